//! Values on their way across the border.

use fizeau::{Error, KeepOut, Layout, Problem, Pupil, Result, Sight};
use fizeau_formats::{parse_angle, parse_length};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pyo3::import_exception!(fizeau._errors, InputError);
pyo3::import_exception!(fizeau._errors, StageError);

pub fn raise(error: Error) -> PyErr {
    if error.is_input() {
        InputError::new_err(error.to_string())
    } else {
        StageError::new_err(error.to_string())
    }
}

pub fn rows<const N: usize>(bytes: &[u8]) -> impl Iterator<Item = [f64; N]> {
    let numbers = bytes.as_chunks::<8>().0.as_chunks::<N>().0;
    numbers.iter().map(|row| row.map(f64::from_ne_bytes))
}

pub fn to_bytes(numbers: impl Iterator<Item = f64>) -> Vec<u8> {
    numbers.flat_map(f64::to_ne_bytes).collect()
}

pub fn layout(bytes: &[u8]) -> Result<Layout> {
    Layout::new(rows(bytes).map(|[x, y, radius]| Pupil::new(x, y, radius)).collect())
}

pub fn layout_bytes(layout: &Layout) -> Vec<u8> {
    to_bytes(layout.pupils().iter().flat_map(|pupil| [pupil.x, pupil.y, pupil.radius]))
}

/// Applies keyword arguments, which have the names of the command's flags.
pub fn apply(settings: &Bound<PyDict>, problem: &mut Problem, sight: &mut Sight) -> PyResult<()> {
    let (mut angle, mut ground, mut objectives) = (None, None, 0);
    for (key, value) in settings.iter().filter(|(_, value)| !value.is_none()) {
        let key: &str = key.extract()?;
        let quantity = |parse: fn(&str) -> Result<f64>| {
            value.extract::<f64>().or_else(|error| {
                parse(value.extract().map_err(|_| error)?).map_err(|error| raise(error.at(key)))
            })
        };
        let (length, limits) = (|| quantity(parse_length), &mut problem.constraints);
        objectives += u32::from(["objective", "angular_resolution", "ground_resolution"].contains(&key));
        match key {
            "objective" => problem.objective_radius = Some(length()?),
            "angular_resolution" => angle = Some(quantity(parse_angle)?),
            "ground_resolution" => ground = Some(length()?),
            "wavelength" => sight.wavelength = Some(length()?),
            "distance" => sight.distance = Some(length()?),
            "pupil_radius" => problem.pupil_radius = Some(length()?),
            "count" => problem.pupil_count = Some(usize::try_from(value.extract::<i64>()?).unwrap_or(0)),
            "tolerance" => problem.tolerance = value.extract()?,
            "min_radius" => limits.min_radius = length()?,
            "max_radius" => limits.max_radius = Some(length()?),
            "min_gap" => limits.min_gap = length()?,
            "allow_overlap" => limits.allow_overlap = value.extract()?,
            "envelope_radius" => limits.envelope_radius = Some(length()?),
            "min_mtf" => limits.min_mtf = value.extract()?,
            "keep_out" => {
                let zone = |row: PyResult<Bound<PyAny>>| {
                    row?.extract().map(|[x, y, radius]: [f64; 3]| KeepOut { x, y, radius })
                };
                limits.keep_out = value.try_iter()?.map(zone).collect::<PyResult<_>>()?;
            }
            _ => return Err(PyTypeError::new_err(format!("unexpected keyword argument '{key}'"))),
        }
    }
    if objectives > 1 {
        return Err(raise(Error::input("the objective is given in two ways; keep one")));
    }
    problem.objective_radius = sight.objective(angle, ground).map_err(raise)?.or(problem.objective_radius);
    Ok(())
}
