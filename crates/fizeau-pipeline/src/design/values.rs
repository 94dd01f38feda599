//! Reads a setting's value in any of its forms. Files, flags and Python all have the same ones.

use std::path::Path;

use fizeau_core::settings::{Field, Form, Value};
use fizeau_core::{Layout, Pupil, Result};
use fizeau_formats::{parse_angle, parse_length};

use super::series::series;
use super::tree::{Data, Item};
use super::zones::{telescope, zones};
use crate::place::unknown;

const DISK_KEYS: [&str; 3] = ["x", "y", "radius"];

/// The value of `item`, within the range of `form`. `folder` is where a file is sought.
pub fn read(form: Form, item: &Item, folder: Option<&Path>) -> Result<Value> {
    let value = match form {
        Form::Length | Form::LengthOrZero => Value::Number(item.quantity(parse_length)?),
        Form::Angle => Value::Number(item.quantity(parse_angle)?),
        Form::Number(..) | Form::Share => Value::Number(item.number()?),
        Form::Whole(..) => Value::Whole(item.whole()?),
        Form::Switch => Value::Switch(item.boolean()?),
        Form::Text(_) | Form::Pipeline => Value::Text(item.text()?.to_owned()),
        Form::Series(_) => Value::Series(series(item)?),
        Form::Zones => Value::Zones(zones(item)?),
        Form::Telescope => Value::Telescope(telescope(item, folder)?),
        Form::Layout => Value::Layout(layout(item, None)?),
        Form::Sites => Value::Layout(layout(item, Some(0.0))?),
    };
    form.check(&item.subject(), &value).map(|()| value).map_err(|error| item.place.locate(error))
}

/// The value of `key`, if `item` is a table that has it.
pub fn field<'a>(item: &Item<'a>, key: &str) -> Option<Item<'a>> {
    matches!(item.data, Data::Table(_))
        .then(|| item.table().ok())??
        .into_iter()
        .find(|field| field.key == key)
}

/// Refuses a table with any other key.
pub fn only_keys(item: &Item, keys: &[&str]) -> Result<()> {
    let fields = if let Data::Table(_) = item.data { item.table()? } else { Vec::new() };
    let other = fields.iter().find(|field| !keys.contains(&field.key));
    other.map_or(Ok(()), |field| Err(field.key_place.error(unknown("key", field.key, keys.iter().copied()))))
}

/// A list of pupils, each of which may have a height and a name. `radius` is for those that have none.
fn layout(item: &Item, radius: Option<f64>) -> Result<Layout> {
    let (mut pupils, mut heights, mut names) = (Vec::new(), Vec::new(), Vec::new());
    for entry in item.list()? {
        only_keys(&entry, &["x", "y", "radius", "z", "name"])?;
        pupils.push(disk(&entry, None, radius)?);
        heights.push(field(&entry, "z").map_or(Ok(0.0), |z| z.quantity(parse_length))?);
        names.push(field(&entry, "name").map_or(Ok(""), |name| name.text())?.to_owned());
    }
    let layout = Layout::new(pupils).and_then(|layout| layout.with_heights(&heights)?.with_names(names));
    layout.map_err(|error| item.place.locate(error))
}

/// A table of `x`, `y` and `radius`, or a list of them. What has a default may be left out.
pub fn disk(entry: &Item, coordinate: Option<f64>, radius: Option<f64>) -> Result<Pupil> {
    let named = |keys: &'static [&'static str]| {
        entry
            .list()
            .map(|items| items.into_iter().zip(keys).map(|(item, key)| Item { key, ..item }).collect())
    };
    let items: Vec<_> = match entry.data {
        Data::List(nodes) if nodes.len() == 3 || (nodes.len() == 2 && radius.is_some()) => named(&DISK_KEYS)?,
        Data::List(nodes) if nodes.len() == 1 && coordinate.is_some() => named(&["radius"])?,
        Data::Table(_) => entry.table()?,
        _ => return Err(entry.wrong(if radius.is_some() { "x and y" } else { "x, y and radius" })),
    };
    // One coordinate without the other is more likely a slip than a zone on an axis.
    let default = coordinate.filter(|_| items.iter().all(|item| item.key == "radius"));
    let length = |key: &str, default: Option<f64>| match items.iter().find(|item| item.key == key) {
        Some(item) if key == "radius" => read(Form::LengthOrZero, item, None).and_then(f64::from_value),
        Some(item) => item.quantity(parse_length),
        None => default.ok_or_else(|| entry.place.error(format!("`{key}` is missing; add it"))),
    };
    Ok(Pupil::new(length("x", default)?, length("y", default)?, length("radius", radius)?))
}
