//! The folder that a run writes, from the command and from Python alike.

use std::path::Path;
use std::time::Duration;

use fizeau_core::{Error, Grace, Monitor, Result};
use fizeau_formats::write_atomically;
use fizeau_pipeline::Evaluation;
use fizeau_stages::abandonable;

use crate::export::Exporter;

/// These come first, so that they are there even if the rest is cut off.
const DATA_FILES: [&str; 2] = ["result.json", "layout.csv"];
const PICTURE_FILES: [&str; 2] = ["layout.svg", "report.html"];
/// Written for a mask on a telescope.
const DRAWING_FILE: &str = "layout.dxf";
/// After a cancellation, the pictures may take this long.
const PICTURE_GRACE: Duration = Duration::from_millis(450);
/// Up to this many pupils they are quick, and always finished.
const QUICK_PUPILS: usize = 16;

/// Whether two paths lead to one file that exists.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

fn data_files(result: &Evaluation) -> Vec<&'static str> {
    let is_mask = result.design().is_ok_and(|design| design.problem.constraints.telescope.is_some());
    DATA_FILES.into_iter().chain(is_mask.then_some(DRAWING_FILE)).collect()
}

/// A folder for a result and its pictures.
pub struct Folder<'a>(pub &'a Path);

/// What was written into a folder.
pub struct Written {
    /// The files that are there.
    pub names: Vec<&'static str>,
    /// Why a picture was not drawn.
    pub warnings: Vec<String>,
    /// Why one that was drawn could not be written.
    pub error: Option<Error>,
}

impl Folder<'_> {
    /// Makes it, and finds out before the work that it will not do. `input` is the layout's file.
    pub fn prepare(&self, input: Option<&Path>) -> Result<()> {
        let folder = self.0;
        let is_input = |name: &&str| input.is_some_and(|input| is_same_file(input, &folder.join(name)));
        if let Some(name) = DATA_FILES.into_iter().chain(PICTURE_FILES).find(is_input) {
            return Err(Error::input(format!(
                "--out {} would overwrite the input's {name}; choose another folder",
                folder.display()
            )));
        }
        let probe = folder.join(format!(".fizeau-{}", std::process::id()));
        let tried = std::fs::create_dir_all(folder)
            .and_then(|()| std::fs::write(&probe, ""))
            .map(|()| _ = std::fs::remove_file(&probe));
        tried.map_err(|error| {
            Error::input(format!(
                "--out {}: cannot write there: {error}; choose another folder",
                folder.display()
            ))
        })
    }

    /// Writes the result and the layout.
    pub fn write_data(&self, result: &Evaluation) -> Result<()> {
        // An older picture must not pass for this result's, whatever becomes of the new ones.
        PICTURE_FILES
            .iter()
            .map(|name| self.0.join(name))
            .filter(|file| !file.is_symlink())
            .for_each(|file| _ = std::fs::remove_file(file));
        data_files(result).iter().try_for_each(|name| Exporter::default().write(result, self.0.join(name)))
    }

    /// Writes the pictures after the data, unless `monitor` cancels them.
    pub fn write_pictures(&self, result: &Evaluation, title: Option<&str>, monitor: &dyn Monitor) -> Written {
        let mut written = Written { names: data_files(result), warnings: Vec::new(), error: None };
        let grace = Grace::new(monitor, PICTURE_GRACE);
        for name in PICTURE_FILES {
            let (result, exporter) =
                (result.clone(), Exporter { title: title.map(str::to_owned), ..Exporter::default() });
            let (is_long, extension) = (
                result.pupil_count.pow(2) * result.views > QUICK_PUPILS.pow(2),
                name.rsplit('.').next().unwrap_or(name),
            );
            let late = if is_long { grace.check() } else { Ok(()) };
            match late
                .and_then(|()| abandonable(is_long, &grace, move || exporter.render(&result, extension)))
            {
                Ok(contents) => match write_atomically(&self.0.join(name), &contents) {
                    Ok(()) => written.names.push(name),
                    Err(error) => written.error = written.error.or(Some(error)),
                },
                Err(error) if error.is_cancelled() => {
                    written.warnings.push(format!("{name} is not drawn, since the run was stopped; `fizeau export` makes it from result.json"));
                }
                Err(error) => written.warnings.push(format!("{name} is not drawn: {error}")),
            }
        }
        written
    }
}
