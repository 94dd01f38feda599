//! The commands that start from a layout: `check`, `report` and `export`.

use std::path::Path;

use fizeau_core::{Error, Result};
use fizeau_formats::write_atomically;
use fizeau_pipeline::{Checker, Design, Evaluation};

use super::arguments::{Output, Subject};
use super::output::{is_same_file, status};
use super::terminal::{print, warn};
use crate::Exporter;

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

impl Subject {
    /// A result file brings its objective and constraints, but never its verdict.
    fn evaluate(&self, mut checker: Checker, keeps_history: bool) -> Result<Evaluation> {
        let mut reading = self.table.reader(self.problem.pupil_radius).read(&self.layout)?;
        let in_file = |error: Error| error.at(self.layout.display());
        let document = reading.document.take();
        let stated_objective = document.as_ref().and_then(|document| document["objective_radius"].as_f64());
        let earlier = document
            .filter(|document| document.get("design").is_some())
            .map(Evaluation::from_json)
            .transpose()
            .map_err(in_file)?;
        let mut design =
            earlier.as_ref().map_or_else(|| Ok(Design::default()), Evaluation::design).map_err(in_file)?;
        design.problem.objective_radius = stated_objective;
        let recorded = (design.problem.clone(), design.sight, reading.layout.clone());
        self.problem.apply(&mut design.problem, &mut design.sight)?;
        if let Some(radius) =
            self.problem.pupil_radius.filter(|&radius| reading.layout.radii().any(|other| other != radius))
        {
            reading.layout = reading.layout.with_radii(&vec![radius; reading.layout.count()])?;
            reading
                .warnings
                .push(format!("--pupil-radius replaces the file's sizes with a radius of {radius} m"));
        }
        checker.sight = design.sight;
        let mut result = checker.check(&reading.layout, &design.problem)?;
        result.notes = reading.notes;
        result.warnings.splice(0..0, reading.warnings);
        Ok(match earlier {
            Some(earlier) if keeps_history && recorded == (design.problem, design.sight, reading.layout) => {
                result.with_history_of(earlier)
            }
            _ => result,
        })
    }

    fn check_is_not(&self, out: &Path) -> Result<()> {
        if is_same_file(&self.layout, out) {
            return Err(Error::input(format!(
                "--out {} would overwrite the input; choose another name",
                out.display()
            )));
        }
        Ok(())
    }
}

fn checker(prove: bool, optics: bool) -> Checker {
    let mut checker = Checker::default();
    (checker.prove, checker.optics) = (prove, optics);
    checker
}

pub fn check(subject: &Subject, prove: bool, output: &Output) -> Result<u8> {
    let result = subject.evaluate(checker(prove, output.optics), false)?;
    output.prepare(Some(&subject.layout))?;
    output.deliver(&result, file_name(&subject.layout))
}

fn show_remarks(result: &Evaluation) {
    result.notes.iter().for_each(|note| warn(&format!("note: {note}")));
    result.warnings.iter().for_each(|warning| warn(&format!("warning: {warning}")));
}

pub fn report(subject: &Subject, out: &Path) -> Result<u8> {
    subject.check_is_not(out)?;
    let mut result = subject.evaluate(checker(true, false), true)?;
    let exporter = Exporter { title: Some(file_name(&subject.layout)), ..Exporter::default() };
    write_atomically(out, &exporter.render(&result, "html")?)?;
    show_remarks(&result);
    print(&result.verdict())?;
    // How an earlier run ended is not how this command did.
    (result.interrupted, result.failure) = (false, None);
    Ok(status(&result))
}

pub fn export(subject: &Subject, out: &Path, exporter: Exporter) -> Result<()> {
    subject.check_is_not(out)?;
    let shows_verdict = out.extension().is_some_and(|extension| {
        ["json", "svg", "png", "html"].iter().any(|name| extension.eq_ignore_ascii_case(name))
    });
    let result = subject.evaluate(checker(shows_verdict, false), true)?;
    exporter.write(&result, out)?;
    show_remarks(&result);
    if result.valid == Some(false) || !result.violations.is_empty() {
        warn(&format!("warning: {}", result.verdict()));
    }
    Ok(())
}
