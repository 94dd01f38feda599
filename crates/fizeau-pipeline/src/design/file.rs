//! Reads a design file.

use std::path::Path;

use fizeau_core::{Error, KeepOut, Layout, Pupil, Result};
use fizeau_formats::{LayoutReader, MEBIBYTE};
use toml::de::DeTable;

use super::schema::keys_of;
use super::tree::{Item, items};
use super::{DESIGN_FORMAT, Design};
use crate::Pipeline;
use crate::dsl::{Argument, Call, MOST_NESTING};
use crate::place::{Place, unknown};

/// `folder` is where a layout's file is sought; without one, none may be named.
pub fn parse(name: &str, text: &str, folder: Option<&Path>) -> Result<Design> {
    if text.len() as u64 > 8 * MEBIBYTE {
        return Err(Error::input(format!("{name}: it is past the limit of 8 MiB; is it a design file?")));
    }
    let file = Place::start_of(name, text);
    let root = DeTable::parse(text).map_err(|error| {
        let place = file.at(error.span().map_or(0, |span| span.start));
        let line = place.rest().lines().next().unwrap_or_default();
        let hint = if line.contains(['“', '”', '‘', '’', '−', '\u{a0}']) {
            "type plain quotes, spaces and minus signs"
        } else {
            "text and lengths with units need quotes, and decimals a point"
        };
        place.error(format!("it is not valid TOML: {}; {hint}", error.message()))
    })?;
    let top = items(root.get_ref(), &file);
    if let Some(format) = top.iter().find(|item| item.key == "format")
        && format.whole()? != DESIGN_FORMAT
    {
        return Err(format.place.error(format!("this release reads format {DESIGN_FORMAT}; upgrade Fizeau")));
    }
    let mut design = Design::default();
    for item in &top {
        match item.key {
            "format" => {}
            "pipeline" | "stage" if design.pipeline.is_some() => {
                return Err(item.key_place.error("there is both a `pipeline` and a [[stage]]; keep one"));
            }
            "pipeline" => design.pipeline = Some(item.pipeline()?),
            "stage" => design.pipeline = Some(stage_tables(item, 0)?),
            "seed" => design.seed = item.whole()?,
            "oracle" => design.oracle = Some(item.pipeline()?),
            "tolerance" => design.problem.tolerance = item.number()?,
            "objective" => objective(item, &mut design)?,
            "pupils" => pupils(item, &mut design, folder)?,
            "constraints" => constraints(item, &mut design)?,
            _ => return Err(stranger(item, "")),
        }
        design.validate().map_err(|error| item.key_place.locate(error))?;
    }
    Ok(design)
}

/// The error for a key that `section` does not have.
fn stranger(item: &Item, section: &str) -> Error {
    let key = item.key;
    let home = ["", "objective", "pupils", "constraints"]
        .into_iter()
        .find(|other| keys_of(other).iter().any(|known| known == key));
    item.key_place.error(match home {
        Some("") => format!("`{key}` does not belong here; move it above the first [section]"),
        Some(home) => format!("`{key}` does not belong here; move it under [{home}]"),
        None if key.starts_with("plugin") => "a design file cannot load plugins; pass --plugin".into(),
        None => unknown("key", key, keys_of(section).iter().map(String::as_str)),
    })
}

/// Refuses a second way of saying the same thing.
fn only_one<'a>(items: &'a [Item], keys: &[&str]) -> Result<Option<&'a Item<'a>>> {
    let mut found = items.iter().filter(|item| keys.contains(&item.key));
    match (found.next(), found.next()) {
        (Some(first), Some(second)) => {
            Err(second.key_place.error(format!("`{}` repeats `{}`; keep one", second.key, first.key)))
        }
        (first, _) => Ok(first),
    }
}

fn objective(section: &Item, design: &mut Design) -> Result<()> {
    const SIZES: [&str; 3] = ["radius", "angular_resolution", "ground_resolution"];
    let items = section.table()?;
    for item in items.iter().filter(|item| !SIZES.contains(&item.key)) {
        match item.key {
            "wavelength" => design.sight.wavelength = Some(item.length()?),
            "distance" => design.sight.distance = Some(item.length()?),
            _ => return Err(stranger(item, "objective")),
        }
    }
    if let Some(item) = only_one(&items, &SIZES)? {
        let radius = match item.key {
            "radius" => Ok(Some(item.length()?)),
            "angular_resolution" => design.sight.objective(Some(item.angle()?), None),
            _ => design.sight.objective(None, Some(item.length()?)),
        };
        design.problem.objective_radius = radius.map_err(|error| item.key_place.locate(error))?;
    }
    Ok(())
}

fn pupils(section: &Item, design: &mut Design, folder: Option<&Path>) -> Result<()> {
    let items = section.table()?;
    only_one(&items, &["radius", "diameter"])?;
    let (mut reader, mut layout) = (LayoutReader::default(), None);
    for item in &items {
        let located = |error| item.place.locate(error);
        match item.key {
            "radius" => design.problem.pupil_radius = Some(item.length()?),
            "diameter" => design.problem.pupil_radius = Some(0.5 * item.length()?),
            "count" => {
                let count = usize::try_from(item.whole()?).unwrap_or(usize::MAX);
                Layout::check_count(count).map_err(located)?;
                design.problem.pupil_count = Some(count);
            }
            "layout" => layout = Some(item),
            "columns" => reader.columns = Some(item.text()?.to_owned()),
            "unit" => reader.unit = Some(item.text()?.to_owned()),
            "frame" => reader.frame = Some(item.text()?.parse().map_err(located)?),
            "decimal" => reader.decimal = Some(item.text()?.parse().map_err(located)?),
            _ => return Err(stranger(item, "pupils")),
        }
    }
    let Some(item) = layout else {
        let stray = items.iter().find(|item| !["radius", "diameter", "count"].contains(&item.key));
        return stray.map_or(Ok(()), |item| {
            Err(item
                .key_place
                .error(format!("`{}` describes a layout's file; add `layout`, or remove it", item.key)))
        });
    };
    reader.pupil_radius = design.problem.pupil_radius;
    design.layout = Some(match (item.text(), folder) {
        (Ok(path), Some(folder)) => {
            let reading = reader.read(folder.join(path)).map_err(|error| item.place.locate(error))?;
            design.notes = [reading.notes, reading.warnings].concat();
            design.layout_file = Some(folder.join(path));
            reading.layout
        }
        _ => Layout::new(disks(item)?).map_err(|error| item.place.locate(error))?,
    });
    Ok(())
}

fn disks(list: &Item) -> Result<Vec<Pupil>> {
    const KEYS: [&str; 3] = ["x", "y", "radius"];
    let disk = |entry: &Item| {
        let items = entry.table()?;
        if let Some(item) = items.iter().find(|item| !KEYS.contains(&item.key)) {
            return Err(item.key_place.error(unknown("key", item.key, KEYS)));
        }
        let find = |key: &str| {
            items
                .iter()
                .find(|item| item.key == key)
                .ok_or_else(|| entry.place.error(format!("`{key}` is missing; add it")))
        };
        Ok(Pupil::new(
            find("x")?.signed_length()?,
            find("y")?.signed_length()?,
            find("radius")?.length_or_zero()?,
        ))
    };
    list.list()?.iter().map(disk).collect()
}

fn constraints(section: &Item, design: &mut Design) -> Result<()> {
    let limits = &mut design.problem.constraints;
    for item in &section.table()? {
        match item.key {
            "min_radius" => limits.min_radius = item.length_or_zero()?,
            "max_radius" => limits.max_radius = Some(item.length()?),
            "min_gap" => limits.min_gap = item.length_or_zero()?,
            "allow_overlap" => limits.allow_overlap = item.boolean()?,
            "envelope_radius" => limits.envelope_radius = Some(item.length()?),
            "keep_out" => {
                limits.keep_out =
                    disks(item)?.into_iter().map(|Pupil { x, y, radius }| KeepOut { x, y, radius }).collect()
            }
            "min_mtf" => limits.min_mtf = item.number()?,
            _ => return Err(stranger(item, "constraints")),
        }
    }
    Ok(())
}

/// `[[stage]]` tables. A block's body is its own `pipeline` or `[[stage.stage]]`.
fn stage_tables(list: &Item, depth: usize) -> Result<Pipeline> {
    let call = |table: &Item| {
        let items = table.table()?;
        let name = items.iter().find(|item| item.key == "type");
        let name = name
            .ok_or_else(|| table.place.error("this stage has no `type`; add one, such as type = \"move\""))?;
        let body = only_one(&items, &["pipeline", "stage"])?
            .map(|body| if body.key == "stage" { stage_tables(body, depth + 1) } else { body.pipeline() });
        let arguments =
            items.iter().filter(|item| !["type", "pipeline", "stage"].contains(&item.key)).map(|item| {
                let (key_place, value_place) = (item.key_place.clone(), item.place.clone());
                Ok(Argument { key: Some(item.key.to_owned()), key_place, value: item.json(0)?, value_place })
            });
        let arguments = arguments.collect::<Result<_>>()?;
        Ok(Call {
            name: name.text()?.to_owned(),
            place: name.place.clone(),
            arguments,
            body: body.transpose()?,
        })
    };
    let tables = list.list()?;
    if tables.is_empty() || depth > MOST_NESTING {
        return Err(list
            .place
            .error(format!("give at least one stage, and nest at most {MOST_NESTING} levels")));
    }
    tables.iter().map(call).collect::<Result<_>>().map(Pipeline)
}
