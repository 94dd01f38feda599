//! Reads a setting's value in any of its forms. Files, flags and Python all have the same ones.

use fizeau_core::settings::{Field, Form, Value};
use fizeau_core::{KeepOut, Layout, Pupil, Result};
use fizeau_formats::{parse_angle, parse_length};

use super::toml_text::parse_value;
use super::tree::{Data, Item, Node};
use crate::place::{Place, unknown};

const DISK_KEYS: [&str; 3] = ["x", "y", "radius"];

/// The value of `item`, within the range of `form`.
pub fn read(form: Form, item: &Item) -> Result<Value> {
    let located = |error| item.place.locate(error);
    let value = match form {
        Form::Length | Form::LengthOrZero => Value::Number(item.quantity(parse_length)?),
        Form::Angle => Value::Number(item.quantity(parse_angle)?),
        Form::Number(..) | Form::Share => Value::Number(item.number()?),
        Form::Whole(..) => Value::Whole(item.whole()?),
        Form::Switch => Value::Switch(item.boolean()?),
        Form::Text(_) | Form::Pipeline => Value::Text(item.text()?.to_owned()),
        Form::Zones => Value::Zones(zones(item)?),
        Form::Layout => Value::Layout(layout(item)?),
    };
    form.check(&item.subject(), &value).map(|()| value).map_err(located)
}

/// A list of pupils, each of which may have a height and a name.
fn layout(item: &Item) -> Result<Layout> {
    let (mut pupils, mut heights, mut names) = (Vec::new(), Vec::new(), Vec::new());
    for entry in item.list()? {
        pupils.push(disk(&entry, None, &["z", "name"])?);
        let field = |key: &str| entry.table().ok()?.into_iter().find(|field| field.key == key);
        heights.push(field("z").map_or(Ok(0.0), |z| z.quantity(parse_length))?);
        names.push(field("name").map_or(Ok(""), |name| name.text())?.to_owned());
    }
    let layout = Layout::new(pupils).and_then(|layout| layout.with_heights(&heights)?.with_names(names));
    layout.map_err(|error| item.place.locate(error))
}

/// A list of zones, or one. As text, a zone is `radius`, `x,y,radius`, or TOML.
fn zones(item: &Item) -> Result<Vec<KeepOut>> {
    let is_number = |entry: &Item| matches!(entry.data, Data::Whole(_) | Data::Number(_));
    match item.data {
        Data::Text(text) => {
            let place = &item.place;
            let from_text = |data: &Data, read: &dyn Fn(&Item) -> Result<Vec<KeepOut>>| {
                let inner = Item { key: item.key, ..Item::root(data, Place::named("this zone")) };
                read(&inner).map_err(|error| place.locate(error))
            };
            if text.trim_start().starts_with(['{', '[']) {
                return from_text(&parse_value(text.trim()).map_err(|error| place.locate(error))?, &zones);
            }
            let cells = text.split(',').map(|cell| Node::new("", Data::Text(cell.to_owned())));
            from_text(&Data::List(cells.collect()), &zone)
        }
        Data::List(_) => {
            let entries = item.list()?;
            if entries.iter().any(is_number) {
                return Err(item.wrong("a list of zones, such as [{ x = 0, y = 0, radius = 1 }]"));
            }
            let each = entries
                .iter()
                .map(|entry| if let Data::Text(_) = entry.data { zones(entry) } else { zone(entry) });
            Ok(each.collect::<Result<Vec<_>>>()?.concat())
        }
        _ => zone(item),
    }
}

fn zone(item: &Item) -> Result<Vec<KeepOut>> {
    let Pupil { x, y, radius } = disk(item, Some(0.0), &[])?;
    Ok(vec![KeepOut { x, y, radius }])
}

/// A table of `x`, `y` and `radius`, or a list of them. With a default `coordinate`, the radius will do.
fn disk(entry: &Item, coordinate: Option<f64>, other_keys: &[&str]) -> Result<Pupil> {
    let items = match entry.data {
        Data::List(nodes) if nodes.len() == 3 || (nodes.len() == 1 && coordinate.is_some()) => entry
            .list()?
            .into_iter()
            .zip(&DISK_KEYS[3 - nodes.len()..])
            .map(|(item, key)| Item { key, ..item })
            .collect(),
        Data::Table(_) => entry.table()?,
        _ => return Err(entry.wrong("x, y and radius")),
    };
    if let Some(item) =
        items.iter().find(|item| !DISK_KEYS.contains(&item.key) && !other_keys.contains(&item.key))
    {
        return Err(item.key_place.error(unknown(
            "key",
            item.key,
            DISK_KEYS.iter().chain(other_keys).copied(),
        )));
    }
    // One coordinate without the other is more likely a slip than a zone on an axis.
    let default = coordinate.filter(|_| items.iter().all(|item| item.key == "radius"));
    let length = |key: &str, default: Option<f64>| match items.iter().find(|item| item.key == key) {
        Some(item) if key == "radius" => read(Form::LengthOrZero, item).and_then(f64::from_value),
        Some(item) => item.quantity(parse_length),
        None => default.ok_or_else(|| entry.place.error(format!("`{key}` is missing; add it"))),
    };
    Ok(Pupil::new(length("x", default)?, length("y", default)?, length("radius", None)?))
}
