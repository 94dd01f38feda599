//! Decides which column holds what, and refuses to guess where that could mislead.

use fizeau_core::{Error, Result};

use super::grid::Grid;
use super::header::{Header, Role};
use super::lines::Separator;
use super::numbers::{looks_numeric, parse};
use crate::units::Unit;
use crate::{Decimal, earth, excerpt};

/// What is known from outside the table.
pub struct Clues {
    pub is_casa: bool,
    pub has_size: bool,
}

/// The header to read by, and a remark where part of the table is left aside.
pub fn choose(grid: &mut Grid, named: Option<&str>, clues: &Clues) -> Result<(Header, Option<String>)> {
    let first = &grid.rows[0];
    if let Some(names) = named {
        let mut header = Header::of(names.split(','));
        if let Some(column) = header.0.iter().find(|column| matches!(column.role, Role::Unknown | Role::Size))
        {
            return Err(Error::input(format!(
                "--columns: `{}` is not a column; give x, y, z, radius, diameter, or `-` to skip one",
                column.name
            )));
        }
        if !header.has_position() {
            return Err(Error::input("--columns must name x and y, as in --columns x,y,radius"));
        }
        // The flag says what a column is, and the file still says its unit.
        let own = grid
            .header
            .take()
            .or_else(|| grid.strange_header.as_ref().map(|row| Header::of(row.cells.iter())));
        if let Some(own) =
            own.filter(|own| grid.separator != Separator::Spaces || own.0.len() == first.width())
        {
            for (column, own) in
                header.0.iter_mut().zip(own.0).filter(|(column, _)| column.role != Role::Label)
            {
                column.unit = column.unit.take().or(own.unit.filter(|unit| Unit::named(unit).is_some()));
            }
        }
        return Ok((header, None));
    }
    if let Some(header) = grid.header.take() {
        let extra = first.cells.iter().skip(header.0.len()).any(looks_numeric);
        if extra && grid.separator == Separator::Spaces && !clues.is_casa {
            return Err(Error::input(format!(
                "line {}: it has more numbers than the header has names; name every column with --columns",
                first.line
            )));
        }
        // Between spaces, a heading of two words would shift every column after it.
        let before_x =
            header.0.iter().take_while(|column| matches!(column.role, Role::Label | Role::Unknown)).count();
        let names = first.cells.iter().take_while(|cell| !looks_numeric(cell)).count();
        if grid.separator == Separator::Spaces && header.0.len() > first.width() && before_x > names {
            return Err(Error::input(format!(
                "line {}: it has {} cells, but the header has {} words; name the columns with --columns",
                first.line,
                first.width(),
                header.0.len()
            )));
        }
        return Ok((header, None));
    }
    if let Some(row) = &grid.strange_header {
        return Err(Error::input(format!(
            "line {}: the header `{}` does not name x and y; say what the columns are, as in --columns x,y,radius",
            row.line,
            excerpt(&row.cells.joined())
        )));
    }
    guess(grid, clues)
}

fn guess(grid: &Grid, clues: &Clues) -> Result<(Header, Option<String>)> {
    let first = &grid.rows[0];
    let value = |cell: &str| parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma));
    // One slip must not turn a column of numbers into names.
    let is_numeric = |index: &usize| {
        let numbers = grid.rows.iter().filter(|row| row.cells.get(*index).and_then(value).is_some());
        2 * numbers.count() >= grid.rows.len()
    };
    let numeric: Vec<usize> = (0..first.cells.len()).filter(is_numeric).collect();
    let at = |row: usize, rank: usize| grid.rows[row].cells.get(*numeric.get(rank)?).and_then(value);
    let is_earth = matches!([at(0, 0), at(0, 1), at(0, 2)], [Some(x), Some(y), Some(z)] if earth::is_on_the_ground([x, y, z]));
    let counts_up = [0.0, 1.0].into_iter().any(|start| {
        grid.rows.len() > 1 && (0..grid.rows.len()).all(|row| at(row, 0) == Some(start + row as f64))
    });
    let fault = |cause: &str| Err(Error::input(format!("line {}: {cause}", first.line)));
    let (names, remark): (&[&str], _) = match numeric.len() {
        0 | 1 => return fault("it has no x and y; give at least two numbers a row"),
        2 => (&["x", "y"], None),
        // OSKAR follows a position with its three errors.
        6.. if is_earth && !clues.is_casa => (&["x", "y", "z"], None),
        4.. if clues.is_casa || is_earth => (&["x", "y", "z", "diameter"], None),
        3 if clues.is_casa || is_earth => (&["x", "y", "z"], None),
        _ if counts_up => {
            return fault(
                "the first column may be an index or x; pass --columns index,x,y,radius or the like",
            );
        }
        _ if clues.has_size => (
            &["x", "y", "z"],
            Some("the third column is taken as a height and left aside; --columns changes that"),
        ),
        _ => {
            return fault(
                "the third column may be a radius, a diameter or a height; pass --columns x,y,radius or \
                 --columns x,y,diameter, or --pupil-radius if it is a height",
            );
        }
    };
    let name =
        |index: usize| numeric.iter().zip(names).find(|(at, _)| **at == index).map_or("-", |(_, name)| name);
    Ok((Header::of((0..first.cells.len()).map(name)), remark.map(str::to_owned)))
}
