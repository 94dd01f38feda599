//! Checking a layout, and the result.

use std::path::PathBuf;

use fizeau::{Checker, Exporter, LayoutReader, Monitor, Problem, Silent};
use fizeau_formats::parse_json;
use fizeau_pipeline::on_threads;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{apply, layout, layout_bytes, raise};
use crate::job::Control;

#[pyclass(frozen, module = "fizeau._native")]
pub struct Evaluation(pub fizeau::Evaluation);

#[pymethods]
impl Evaluation {
    #[new]
    fn parse(text: &str) -> PyResult<Self> {
        parse_json(text).and_then(fizeau::Evaluation::from_json).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn read(path: PathBuf) -> PyResult<Self> {
        fizeau::Evaluation::read(path).map(Self).map_err(raise)
    }

    /// The figures that a loop asks for, without the cost of JSON.
    #[expect(clippy::type_complexity, reason = "Python names the fields")]
    fn figures(
        &self,
    ) -> (Option<f64>, Option<bool>, Option<bool>, bool, Option<f64>, Option<[f64; 2]>, f64, f64) {
        let result = &self.0;
        let worst_point = result.worst_point.map(Into::into);
        (
            result.objective_radius,
            result.covered,
            result.valid,
            result.proven,
            result.alpha,
            worst_point,
            result.reach,
            result.area,
        )
    }

    fn pupils(&self) -> Vec<u8> {
        layout_bytes(&self.0.pupils)
    }

    fn verdict(&self) -> String {
        self.0.verdict()
    }

    fn render(&self, python: Python, extension: &str, pixels: Option<usize>) -> PyResult<Vec<u8>> {
        python.detach(|| exporter(pixels, None).render(&self.0, extension)).map_err(raise)
    }

    fn write(
        &self,
        python: Python,
        path: PathBuf,
        pixels: Option<usize>,
        scale: Option<f64>,
    ) -> PyResult<()> {
        python.detach(|| exporter(pixels, scale).write(&self.0, path)).map_err(raise)
    }
}

fn exporter(pixels: Option<usize>, scale: Option<f64>) -> Exporter {
    let mut exporter = Exporter::default();
    (exporter.pixels, exporter.scale) = (pixels, scale);
    exporter
}

#[pyfunction]
pub fn check(
    python: Python,
    pupils: &[u8],
    settings: &Bound<PyDict>,
    extras: (bool, bool),
    threads: Option<usize>,
    control: Option<&Control>,
) -> PyResult<Evaluation> {
    let (mut checker, mut problem) = (Checker::default(), Problem::default());
    (checker.prove, checker.optics) = extras;
    apply(settings, &mut problem, &mut checker.sight)?;
    let monitor = control.map_or(&Silent as &dyn Monitor, |control| control);
    python
        .detach(|| on_threads(threads, || checker.check_watched(&layout(pupils)?, &problem, monitor)))
        .map(Evaluation)
        .map_err(raise)
}

/// The pupils, the warnings, and the text of a JSON file.
#[pyfunction]
pub fn read_layout(
    python: Python,
    path: PathBuf,
    pupil_radius: Option<f64>,
    form: [Option<String>; 4],
) -> PyResult<(Vec<u8>, Vec<String>, Option<String>)> {
    let [columns, unit, frame, decimal] = form;
    let mut reader = LayoutReader::default();
    (reader.pupil_radius, reader.columns, reader.unit) = (pupil_radius, columns, unit);
    reader.frame = frame.map(|name| name.parse()).transpose().map_err(raise)?;
    reader.decimal = decimal.map(|name| name.parse()).transpose().map_err(raise)?;
    let reading = python.detach(|| reader.read(path)).map_err(raise)?;
    Ok((
        layout_bytes(&reading.layout),
        reading.warnings,
        reading.document.map(|document| document.to_string()),
    ))
}
