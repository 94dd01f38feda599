//! The way in for every layout file.

use std::fs::File;
use std::path::Path;

use fizeau_core::settings::{Field, Value};
use fizeau_core::{Error, Layout, Result, Site, check_length, figure};

use crate::files::{MEBIBYTE, decode, read_bytes};
use crate::kinds::{self, Kind, Route};
use crate::table::Source;
use crate::{arrays, excerpt, json, table, workbook};

const MOST_BYTES: u64 = 64 * MEBIBYTE;
/// Heights that differ by less than this share of a pupil's diameter hardly matter.
const LEVEL_ENOUGH: f64 = 0.1;

/// What a table's coordinates are measured from.
///
/// ```
/// # use fizeau_formats::*;
/// assert_eq!("ITRF".parse(), Ok(Frame::EarthCentred));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// A plane: x to the east or right, y to the north or up.
    Local,
    /// Earth-centred X, Y and Z, as in ITRF.
    EarthCentred,
    /// Easting and northing on the UTM grid, taken as flat.
    Utm,
    /// Longitude and latitude in degrees, on the WGS84 ellipsoid.
    Geodetic,
}

impl std::str::FromStr for Frame {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_lowercase().as_str() {
            name if name.starts_with("loc") || name == "enu" => Ok(Self::Local),
            "wgs84" => Ok(Self::Geodetic),
            "xyz" | "itrf" | "ecef" => Ok(Self::EarthCentred),
            "utm" => Ok(Self::Utm),
            _ => Err(Error::input(format!(
                "`{}` is not a frame; give local, xyz, utm or wgs84",
                excerpt(name)
            ))),
        }
    }
}

/// The mark between a number's whole part and its fraction.
///
/// ```
/// # use fizeau_formats::*;
/// assert_eq!("comma".parse(), Ok(Decimal::Comma));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl std::str::FromStr for Decimal {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::input(format!("`{}` is not a decimal mark; give point or comma", excerpt(name)))),
        }
    }
}

impl Field for Frame {
    fn to_value(&self) -> Option<Value> {
        let name = match self {
            Self::Local => "local",
            Self::EarthCentred => "xyz",
            Self::Utm => "utm",
            Self::Geodetic => "wgs84",
        };
        Some(Value::Text(name.into()))
    }

    fn from_value(value: Value) -> Result<Self> {
        String::from_value(value)?.parse()
    }
}

impl Field for Decimal {
    fn to_value(&self) -> Option<Value> {
        Some(Value::Text(if *self == Self::Point { "point" } else { "comma" }.into()))
    }

    fn from_value(value: Value) -> Result<Self> {
        String::from_value(value)?.parse()
    }
}

fizeau_core::settings! {
    /// Reads tables, observatories' files and result files. Its fields settle what a file leaves open.
    ///
    /// ```
    /// # use fizeau_formats::*;
    /// let mut reader = LayoutReader::default();
    /// reader.pupil_radius = Some(0.5);
    /// assert!(reader.parse("x,y\n0,0\n3,4")?.layout.radii().eq([0.5, 0.5]));
    /// # Ok::<(), fizeau_core::Error>(())
    /// ```
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct LayoutReader in "pupils" {
        /// The columns of the layout's file, such as `name,x,y,diameter`; `-` skips one.
        columns: Option<String> = None => Text("NAMES");
        /// The unit of the columns that name none, if it is not the metre.
        unit: Option<String> = None => Text("UNIT");
        /// The file's frame: `local`, `xyz` (Earth-centred), `utm`, or `wgs84` (longitude and latitude).
        frame: Option<Frame> = None => Text("FRAME");
        /// The file's decimal mark: `point` or `comma`.
        decimal: Option<Decimal> = None => Text("MARK");
        /// The file has a pupil in each column.
        transposed: bool = false => Switch;
        /// The sheet to read, in a workbook that has several.
        sheet: Option<String> = None => Text("NAME");
    }
    {
        /// The radius in metres, for a file that gives no size.
        pupil_radius: Option<f64>;
        /// The origin for Earth-centred positions, and the place that such offsets are measured from.
        #[doc(hidden)]
        site: Site;
        /// Whether a pupil without a size gets the radius 0.
        #[doc(hidden)]
        needs_no_size: bool;
    }
}

/// A layout, with what was assumed in reading it.
///
/// ```
/// # use fizeau_formats::*;
/// let reading = LayoutReader::default().parse("x,y,diameter\n0,0,3")?;
/// assert_eq!((reading.layout.largest_radius(), reading.warnings.len()), (1.5, 0));
/// # Ok::<(), fizeau_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The pupils, in metres.
    pub layout: Layout,
    /// The columns, unit and frame that were assumed.
    pub notes: Vec<String>,
    /// Reasons to doubt the reading.
    pub warnings: Vec<String>,
    /// What the file says of where the array stands.
    pub site: Site,
    /// The whole file, where it is JSON.
    #[doc(hidden)]
    pub json: Option<String>,
}

#[doc(hidden)]
impl From<Layout> for Reading {
    fn from(layout: Layout) -> Self {
        Self { layout, notes: Vec::new(), warnings: Vec::new(), site: Site::default(), json: None }
    }
}

impl LayoutReader {
    /// Reads a file of at most 64 MiB; `-` stands for standard input.
    ///
    /// ```
    /// # use fizeau_formats::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("layout.csv");
    /// std::fs::write(&path, "x,y,radius\n0,0,1\n5,0,2")?;
    /// assert_eq!(LayoutReader::default().read(&path)?.layout.min_gap(), Some(2.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Reading> {
        let path = path.as_ref();
        if path == Path::new("-") {
            let bytes = read_bytes(Ok(std::io::stdin()), MOST_BYTES);
            return bytes.and_then(|bytes| self.parse(bytes)).map_err(|error| error.at("standard input"));
        }
        let is_casa = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cfg"));
        read_bytes(File::open(path), MOST_BYTES)
            .and_then(|bytes| self.parse_as(&bytes, if is_casa { Source::Casa } else { Source::Text }))
            .map_err(|error| error.at(path.display()))
    }

    /// Reads the contents of a file.
    pub fn parse(&self, contents: impl AsRef<[u8]>) -> Result<Reading> {
        self.parse_as(contents.as_ref(), Source::Text)
    }

    fn parse_as(&self, bytes: &[u8], source: Source) -> Result<Reading> {
        self.pupil_radius.map_or(Ok(()), |radius| check_length("the pupil radius", radius))?;
        let read_cells = |text: &str| table::read(text, self, Source::Cells);
        let mut reading = match kinds::binary(bytes) {
            Some(Kind { route: Route::Workbook, .. }) => {
                workbook::read(bytes, self.sheet.as_deref(), read_cells)
            }
            _ if self.sheet.is_some() => {
                Err(Error::input("--sheet is for workbooks, and this is none; drop it"))
            }
            Some(Kind { route: Route::Array, .. }) => read_cells(&arrays::from_npy(bytes)?),
            Some(Kind { route: Route::Refused(mend), name }) => {
                Err(Error::input(format!("it is {name}, which is not read; {mend}")))
            }
            None => self.parse_text(decode(bytes)?, source),
        }?;
        reading.warnings.extend(ignored_heights(&reading.layout));
        Ok(reading)
    }

    /// The radius for a file that gives none.
    pub(crate) fn common_radius(&self) -> Option<f64> {
        self.pupil_radius.or(self.needs_no_size.then_some(0.0))
    }

    fn parse_text(&self, text: String, source: Source) -> Result<Reading> {
        if let Some(name) = kinds::markup(&text) {
            return Err(Error::input(format!(
                "it is {name}, which is not read; save its table of positions as CSV"
            )));
        }
        if let Some(rows) = arrays::from_nested_list(&text) {
            return table::read(&rows?, self, Source::Cells);
        }
        let start = text.trim_start();
        let is_list = start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', ']']));
        if !start.starts_with('{') && !is_list {
            return table::read(&text, self, source);
        }
        if self.columns.is_some() || self.unit.is_some() || self.frame.is_some() || self.transposed {
            return Err(Error::input(
                "--columns, --unit, --frame and --transposed are for tables, and this is JSON; drop them",
            ));
        }
        let layout = json::layout(&text, self.common_radius())?;
        Ok(Reading { site: json::site(&text), json: Some(text), ..layout.into() })
    }
}

const HEIGHTS_IGNORED: &str = "and are ignored, so the baselines hold only for the zenith";

/// Whether a warning is the one that does not hold for a source that the dishes follow.
pub fn is_about_ignored_heights(warning: &str) -> bool {
    warning.ends_with(HEIGHTS_IGNORED)
}

/// The warning that a layout's heights are ignored, if they are large enough to matter.
fn ignored_heights(layout: &Layout) -> Option<String> {
    let heights = layout.heights().iter().copied();
    let spread = heights.clone().reduce(f64::max)? - heights.reduce(f64::min)?;
    (spread > LEVEL_ENOUGH * 2.0 * layout.largest_radius()).then(|| {
        format!(
            "the heights differ by up to {} m out of the tangent plane, {HEIGHTS_IGNORED}",
            figure(spread)
        )
    })
}
