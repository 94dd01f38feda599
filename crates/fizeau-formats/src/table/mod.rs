//! Layouts as tables, from spreadsheets and from observatories' software.

mod cells;
mod columns;
mod grid;
mod header;
mod lines;
mod numbers;
mod plausibility;

use fizeau_core::{Error, Layout, Pupil, Result, check_length};

use crate::units::{LENGTH_UNITS, METRE, Unit, parse_length};
use crate::{Decimal, Frame, LayoutReader, Reading, earth, excerpt};
use columns::Clues;
use grid::{Grid, Row};
use header::{Header, Role};
use lines::{Line, Lines, Separator};

pub(crate) fn read(text: &str, reader: &LayoutReader, is_casa: bool) -> Result<Reading> {
    let lines = Lines::of(text)?;
    let mut grid = Grid::of(&lines)?;
    let common_radius = common_radius(&lines)?.or(reader.pupil_radius);
    let coordsys = lines.keys.get("coordsys");
    let clues = Clues { is_casa: is_casa || coordsys.is_some(), has_size: common_radius.is_some() };
    plausibility::check_rows(&grid)?;
    if grid.header.is_none() && reader.columns.is_none() && !clues.is_casa {
        plausibility::check_guess(&grid, &lines)?;
    }
    let (mut header, remark) = columns::choose(&mut grid, reader.columns.as_deref(), &clues)?;
    take_ecsv_units(&mut header, &lines);
    let table = Table::new(&grid, &header, &lines, reader)?;

    let mut positions: Vec<[f64; 3]> =
        grid.rows.iter().map(|row| table.position(row)).collect::<Result<_>>()?;
    let stated = coordsys.map(|line| line.text.parse::<Frame>().map_err(|error| error.at(place(line))));
    let frame = match (reader.frame, stated) {
        (Some(frame), _) => frame,
        (None, Some(stated)) => stated?,
        _ if positions.iter().copied().all(earth::is_on_the_ground) => Frame::EarthCentred,
        _ => plausibility::check_local(&grid, &positions).map(|()| Frame::Local)?,
    };
    let mut warnings = Vec::new();
    if frame == Frame::EarthCentred {
        if table.height.is_none() {
            return Err(Error::input(
                "Earth-centred positions need X, Y and Z; pass --columns x,y,z or --frame local",
            ));
        }
        earth::to_local(&mut positions);
        let extent = |axis: usize| positions.iter().map(|position| position[axis].abs()).fold(0.0, f64::max);
        if extent(2) > 0.05 * extent(0).max(extent(1)) {
            warnings.push(format!(
                "the pupils lie up to {:.0} m out of the tangent plane, so their baselines hold only for the zenith there",
                extent(2)
            ));
        }
    }
    let pupils = grid.rows.iter().zip(positions).map(|(row, [x, y, _])| {
        let radius = table.radius(row)?.or(common_radius).ok_or_else(|| {
            Error::input(
                "it gives no pupil size; pass --pupil-radius, or name a radius or diameter with --columns",
            )
        })?;
        let pupil = Pupil::new(x, y, radius);
        pupil.validate().map(|()| pupil).map_err(|error| error.at(format_args!("line {}", row.line)))
    });
    let layout = Layout::new(pupils.collect::<Result<_>>()?)?;
    if !table.has_stated_unit && !clues.is_casa {
        plausibility::check_not_degrees(&layout)?;
        warnings.extend(unit_in_passing(&grid, &lines));
    }
    if !clues.is_casa {
        warnings.extend(rows_in_comments(&grid, &lines));
    }
    let notes = [table.describe(frame, common_radius)].into_iter().chain(remark).collect();
    Ok(Reading { layout, notes, warnings, json: None })
}

fn place(line: &Line) -> String {
    format!("line {}", line.number)
}

/// The size that a `key = value` line gives every pupil.
fn common_radius(lines: &Lines) -> Result<Option<f64>> {
    let keys = [("diameter_m", 0.5), ("diameter", 0.5), ("radius_m", 1.0), ("radius", 1.0)];
    let size = keys.into_iter().find_map(|(key, share)| Some((key, lines.keys.get(key)?, share)));
    let radius = |(key, line, share): (&str, &Line, f64)| {
        let size = parse_length(&line.text).and_then(|size| check_length(key, size).map(|()| size));
        size.map(|size| share * size).map_err(|error| error.at(place(line)))
    };
    size.map(radius).transpose()
}

/// Astropy's ECSV gives the units in comments such as `- {name: x, unit: mm, datatype: float64}`.
fn take_ecsv_units(header: &mut Header, lines: &Lines) {
    let entries = lines.comments.iter().filter_map(|comment| comment.text.strip_prefix("- {name:"));
    // There is an entry for each column, in order.
    for (column, entry) in header.0.iter_mut().zip(entries) {
        let unit = entry.split([',', '}']).find_map(|field| field.trim().strip_prefix("unit:"));
        column.unit = column.unit.take().or(unit.map(|unit| unit.trim().to_owned()));
    }
}

/// A pupil named `#1` must not vanish without a word.
fn rows_in_comments(grid: &Grid, lines: &Lines) -> Option<String> {
    let is_row = |comment: &&Line| {
        let row = Row { line: comment.number, cells: grid.separator.split(&comment.text) };
        row.width() == grid.rows[0].width() && row.numbers() >= grid.rows[0].numbers()
    };
    let mut rows = lines.comments.iter().filter(is_row);
    let first = rows.next()?.number;
    Some(format!(
        "line {first} looks like a pupil but begins with #, and is left out ({} in all)",
        1 + rows.count()
    ))
}

/// The unit that a column named `unit` gives.
fn unit_in_rows<'g>(grid: &'g Grid, header: &Header) -> Result<Option<&'g str>> {
    let Some(index) = header.find(Role::Unit)? else { return Ok(None) };
    let first = grid.rows[0].cells.get(index);
    match grid.rows.iter().find(|row| row.cells.get(index) != first) {
        Some(row) => Err(Error::input(format!(
            "line {}: its unit differs from the first row's; use one unit",
            row.line
        ))),
        None => Ok(first),
    }
}

fn unit_in_passing(grid: &Grid, lines: &Lines) -> Option<String> {
    let texts = grid
        .titles
        .iter()
        .flat_map(|row| row.cells.iter())
        .chain(lines.comments.iter().map(|line| line.text.as_str()));
    let words =
        texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric())).filter(|word| *word != "in");
    let unit = words.filter_map(Unit::named).find(|unit| !["m", "nm", "um"].contains(&unit.symbol))?.symbol;
    Some(format!("the file mentions {unit} but was read in metres; pass --unit {unit} if that is its unit"))
}

/// A column of lengths.
#[derive(Clone, Copy)]
struct Field<'a> {
    index: usize,
    name: &'a str,
    unit: Unit,
}

struct Table<'a> {
    x: Field<'a>,
    y: Field<'a>,
    height: Option<Field<'a>>,
    radius: Option<Field<'a>>,
    diameter: Option<Field<'a>>,
    decimal: Decimal,
    has_stated_unit: bool,
}

impl<'a> Table<'a> {
    fn new(grid: &Grid, header: &'a Header, lines: &Lines, reader: &LayoutReader) -> Result<Self> {
        let key = lines.keys.get("units").or(lines.keys.get("unit")).map(|line| line.text.as_str());
        let general = reader.unit.as_deref().or(unit_in_rows(grid, header)?).or(key).map(|name| {
            Unit::named(name).ok_or_else(|| {
                Error::input(format!("`{}` is not a unit; pass --unit with {LENGTH_UNITS}", excerpt(name)))
            })
        });
        let general = general.transpose()?;
        let stated = header
            .0
            .iter()
            .filter_map(|column| Unit::named(column.unit.as_ref()?))
            .find(|&unit| unit != METRE);
        let field = |role: Role| -> Result<Option<Field<'a>>> {
            let Some(index) = header.find(role)? else { return Ok(None) };
            let column = &header.0[index];
            let unit = match (column.stated_unit()?.or(general), stated) {
                (None, Some(other)) if role != Role::Height => {
                    return Err(Error::input(format!(
                        "the column `{}` has no unit, while another is in {}; say which with --unit",
                        column.name, other.symbol
                    )));
                }
                (unit, _) => unit.unwrap_or(METRE),
            };
            Ok(Some(Field { index, name: &column.name, unit }))
        };
        let (Some(x), Some(y)) = (field(Role::X)?, field(Role::Y)?) else {
            return Err(Error::input("it has no columns x and y; name them with --columns"));
        };
        let (radius, diameter) = (field(Role::Radius)?, field(Role::Diameter)?);
        if header.has(Role::Size) && radius.or(diameter).is_none() {
            return Err(Error::input("a size may be a radius or a diameter; say which with --columns"));
        }
        let used = [Some(x), Some(y), radius, diameter];
        let cells = grid.rows.iter().flat_map(|row| {
            used.iter().flatten().filter_map(|field| Some((row.line, row.cells.get(field.index)?)))
        });
        // Semicolons are what a spreadsheet separates with where commas mark decimals.
        let likely = (grid.separator == Separator::Mark(b';')).then_some(Decimal::Comma);
        let decimal = reader.decimal.map_or_else(|| numbers::decimal_mark(cells, likely), Ok)?;
        let has_stated_unit = general.is_some() || header.0[x.index].unit.is_some();
        Ok(Self {
            x,
            y,
            height: field(Role::Height).unwrap_or(None),
            radius,
            diameter,
            decimal,
            has_stated_unit,
        })
    }

    fn length(&self, row: &Row, field: Field) -> Result<f64> {
        let cell = row.cells.get(field.index).unwrap_or_default();
        let fault = || {
            let what = if cell.is_empty() { "empty".to_owned() } else { format!("`{}`", excerpt(cell)) };
            let (line, column) = (row.line, field.index + 1);
            Error::input(format!(
                "line {line}, column {column}: {} is {what}; give a number, or start the line with #",
                field.name
            ))
        };
        numbers::parse(cell, self.decimal)
            .filter(|value| value.is_finite())
            .map(|value| field.unit.to_metres(value))
            .ok_or_else(fault)
    }

    fn position(&self, row: &Row) -> Result<[f64; 3]> {
        // Only an Earth-centred frame uses the height, and there NaN is refused later.
        let height = self.height.map_or(0.0, |field| self.length(row, field).unwrap_or(f64::NAN));
        Ok([self.length(row, self.x)?, self.length(row, self.y)?, height])
    }

    fn radius(&self, row: &Row) -> Result<Option<f64>> {
        let read = |field: Option<Field>| field.map(|field| self.length(row, field)).transpose();
        match (read(self.radius)?, read(self.diameter)?) {
            (Some(radius), Some(diameter)) if (2.0 * radius - diameter).abs() > 1e-2 * diameter => {
                Err(Error::input(format!(
                    "line {}: the radius is not half the diameter; choose one with --columns",
                    row.line
                )))
            }
            (radius, diameter) => Ok(radius.or(diameter.map(|diameter| 0.5 * diameter))),
        }
    }

    fn describe(&self, frame: Frame, common_radius: Option<f64>) -> String {
        let column = |what: &str, field: Field| {
            format!("{what} from column {} ({})", field.index + 1, field.unit.symbol)
        };
        let size = match (self.radius, self.diameter) {
            (Some(field), _) => column("radius", field),
            (None, Some(field)) => column("diameter", field),
            (None, None) => format!("radius {} m for all", common_radius.unwrap_or(0.0)),
        };
        let frame = match frame {
            Frame::Local => "local frame",
            Frame::EarthCentred => {
                "Earth-centred frame, turned to east and north at the mean position (WGS84)"
            }
            Frame::Utm => "UTM taken as flat, which errs in scale by up to 0.1%",
        };
        let commas = if self.decimal == Decimal::Comma { "; decimal commas" } else { "" };
        format!("read {}, {}, {size}; {frame}{commas}", column("x", self.x), column("y", self.y))
    }
}
