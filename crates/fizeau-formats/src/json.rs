//! Result files, and layouts in JSON.

use fizeau_core::{Error, Layout, Pupil, Result};
use serde_json::Value;

use crate::units::parse_length;

/// The version of the result file that this release writes.
pub const RESULT_FORMAT: u64 = 1;

/// Parses a file of Fizeau's, refusing one from a later release.
pub fn parse_json(text: &str) -> Result<Value> {
    let value: Value = serde_json::from_str(text)
        .map_err(|error| Error::input(format!("it is not valid JSON: {error}; mend it there")))?;
    match value.get("format") {
        Some(format) if format.as_u64() != Some(RESULT_FORMAT) => Err(Error::input(format!(
            "its format is {}, and this release reads {RESULT_FORMAT}; upgrade Fizeau",
            crate::excerpt(&format.to_string())
        ))),
        _ => Ok(value),
    }
}

pub(crate) fn layout(document: &Value, radius: Option<f64>) -> Result<Layout> {
    let rows = document.get("pupils").unwrap_or(document).as_array().ok_or_else(|| {
        Error::input("it has no list `pupils`; give a result file, or a list of {\"x\", \"y\", \"radius\"}")
    })?;
    Layout::check_count(rows.len())?;
    if ["unit", "units"].iter().any(|key| document.get(key).is_some_and(|unit| unit != "m")) {
        return Err(Error::input("its `unit` is not read; give metres, or lengths such as \"500 mm\""));
    }
    let pupils = rows.iter().zip(1..).map(|(row, number)| {
        let length = |key: &str| match row.get(key) {
            Some(Value::String(text)) => parse_length(text).map(Some),
            Some(Value::Number(number)) => Ok(number.as_f64()),
            Some(_) => Err(Error::input(format!("`{key}` is not a number; give one"))),
            None => Ok(None),
        };
        let missing = |key: &str| Error::input(format!("it has no `{key}`; add it"));
        let pupil = || {
            let (x, y) =
                (length("x")?.ok_or_else(|| missing("x"))?, length("y")?.ok_or_else(|| missing("y"))?);
            let size = length("radius")?.or(length("diameter")?.map(|diameter| 0.5 * diameter)).or(radius);
            Ok(Pupil::new(
                x,
                y,
                size.ok_or_else(|| Error::input("it has no `radius`; add it, or pass --pupil-radius"))?,
            ))
        };
        pupil().map_err(|error: Error| error.at(format_args!("pupil {number}")))
    });
    Layout::new(pupils.collect::<Result<_>>()?)
}
