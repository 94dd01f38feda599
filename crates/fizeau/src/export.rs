//! A result as a file for another tool.

use std::path::Path;

use fizeau_core::{Error, Result, check_length};
use fizeau_formats::{to_casa, to_csv, to_dxf, to_fits, write_atomically};
use fizeau_pipeline::Evaluation;
use fizeau_report::{picture, report, to_png};

/// Writes a result as CSV, JSON, a CASA `.cfg`, SVG, PNG, DXF, FITS or the HTML report.
///
/// ```
/// use fizeau::{Checker, Exporter, Layout, Problem, Pupil};
///
/// let layout = Layout::new(vec![Pupil::new(1.0, 2.0, 0.5)])?;
/// let result = Checker::default().check(&layout, &Problem::default())?;
/// assert_eq!(Exporter::default().render(&result, "csv")?, b"x,y,radius\n1.0,2.0,0.5\n");
/// # Ok::<(), fizeau::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Exporter {
    /// The width of an image: by default 1,024 for FITS and 2,000 for PNG.
    pub pixels: Option<usize>,
    /// The size of a DXF drawing over that of the layout; 1 by default.
    pub scale: Option<f64>,
    /// The report's heading.
    pub title: Option<String>,
}

impl Exporter {
    /// Writes the file atomically, in the format that its extension names.
    ///
    /// ```
    /// # use fizeau::*;
    /// # let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)])?;
    /// # let result = Checker::default().check(&layout, &Problem::default())?;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("layout.csv");
    /// Exporter::default().write(&result, &path)?;
    /// assert_eq!(std::fs::read_to_string(&path)?, "x,y,radius\n0.0,0.0,1.0\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write(&self, result: &Evaluation, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let contents = self.render(result, &path.extension().unwrap_or_default().to_string_lossy());
        write_atomically(path, &contents.map_err(|error| error.at(path.display()))?)
    }

    /// The contents of a file with this extension.
    pub fn render(&self, result: &Evaluation, extension: &str) -> Result<Vec<u8>> {
        let (layout, extension) = (&result.pupils, extension.to_lowercase());
        if self.scale.is_some() && extension != "dxf" {
            return Err(Error::input("--scale is for DXF alone; drop it"));
        }
        self.scale.map_or(Ok(()), |scale| check_length("--scale", scale))?;
        Ok(match extension.as_str() {
            "csv" => to_csv(layout).into(),
            "json" => result.to_json().into(),
            "cfg" => to_casa(layout).into(),
            "svg" => picture(result)?.into(),
            "png" => to_png(&picture(result)?, self.pixels.unwrap_or(2000))?,
            "dxf" => to_dxf(layout, self.scale.unwrap_or(1.0)).into(),
            "fits" => to_fits(layout, self.pixels.unwrap_or(1024))?,
            "html" => report(result, self.title.as_deref().unwrap_or("Layout"))?.into(),
            _ => {
                return Err(Error::input(
                    "the extension chooses the format; use csv, json, cfg, svg, png, dxf, fits or html",
                ));
            }
        })
    }
}
