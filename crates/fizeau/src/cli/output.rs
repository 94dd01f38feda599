//! A result on the screen and on disk.

use std::path::Path;

use fizeau_core::{Error, Outcome, Result};
use fizeau_pipeline::Evaluation;
use fizeau_report::{layout_figures, optical_figures, stage_table};

use super::arguments::Output;
use super::terminal::{columns, print, warn};
use super::{FAILED, INTERRUPTED, NOT_VALID, VALID};
use crate::Exporter;

/// The data first, so that it is there even if the rest is cut off.
const DATA_FILES: [&str; 2] = ["result.json", "layout.csv"];
const PICTURE_FILES: [&str; 2] = ["layout.svg", "report.html"];
/// Of a longer table of stages, the ends are shown.
const MOST_ROWS: usize = 40;

pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

pub fn status(result: &Evaluation) -> u8 {
    match result.valid {
        _ if result.failure.is_some() => FAILED,
        _ if result.interrupted => INTERRUPTED,
        Some(false) => NOT_VALID,
        None if !result.violations.is_empty() => NOT_VALID,
        None if result.stages.last().is_some_and(|stage| stage.outcome == Outcome::Infeasible) => NOT_VALID,
        _ => VALID,
    }
}

impl Output {
    /// Finds out before the work, not after it, that the folder will not do.
    pub fn prepare(&self, input: Option<&Path>) -> Result<()> {
        let Some(folder) = &self.out else { return Ok(()) };
        if let Some(name) =
            DATA_FILES.iter().find(|name| input.is_some_and(|input| is_same_file(input, &folder.join(name))))
        {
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

    /// Writes and prints the result, and gives the exit status.
    pub fn deliver(&self, result: &Evaluation, title: String) -> Result<u8> {
        let exporter = Exporter { title: Some(title), ..Exporter::default() };
        let written = self
            .out
            .iter()
            .flat_map(|folder| DATA_FILES.map(|name| folder.join(name)))
            .try_for_each(|file| exporter.write(result, file));
        print(if self.json { result.to_json() } else { summary(result) }.trim_end())?;
        written?;
        for file in self.out.iter().flat_map(|folder| PICTURE_FILES.map(|name| folder.join(name))) {
            if let Err(error) = exporter.write(result, &file) {
                // An older picture must not pass for this result's.
                _ = std::fs::remove_file(&file);
                warn(&format!("warning: {error}"));
            }
        }
        match &self.out {
            Some(folder) => warn(&format!(
                "wrote {}, {} in {}",
                DATA_FILES.join(", "),
                PICTURE_FILES.join(" and "),
                folder.display()
            )),
            None if !self.json
                && result.seed.is_some()
                && (result.interrupted || result.failure.is_some()) =>
            {
                print(&format!(
                    "\nThe best layout so far:\n{}",
                    fizeau_formats::to_csv(&result.pupils).trim_end()
                ))?;
            }
            None => {}
        }
        Ok(status(result))
    }
}

fn summary(result: &Evaluation) -> String {
    let mut parts = Vec::new();
    if !result.stages.is_empty() {
        let mut rows = stage_table(result);
        if rows.len() > MOST_ROWS {
            rows.splice(MOST_ROWS / 2..rows.len() - MOST_ROWS / 2, [std::array::from_fn(|_| "…".to_owned())]);
        }
        parts.push(columns(&rows, 2));
    }
    let figures = layout_figures(result).into_iter().chain(result.optics.iter().flat_map(optical_figures));
    parts.push(columns(&figures.map(|(name, value)| [name.to_owned(), value]).collect::<Vec<_>>(), 2));
    let stage_notes = result
        .stages
        .iter()
        .flat_map(|stage| stage.notes.iter().map(move |note| format!("{}: {note}", stage.name)));
    let remarks: Vec<String> = (result.notes.iter().map(|note| format!("note: {note}")))
        .chain(stage_notes.take(MOST_ROWS))
        .chain(result.warnings.iter().map(|warning| format!("warning: {warning}")))
        .chain(result.violations.iter().map(|violation| format!("violation: {}", violation.message)))
        .collect();
    parts.extend((!remarks.is_empty()).then(|| remarks.join("\n")));
    parts.push(result.verdict());
    parts.join("\n\n")
}
