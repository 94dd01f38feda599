//! Finds a table's header and its rows of data.

use fizeau_core::{Error, Layout, Result};

use super::cells::Cells;
use super::header::{Header, Role};
use super::lines::{Line, Lines, Separator};
use super::numbers::looks_numeric;
use crate::excerpt;
use crate::units::Unit;

pub struct Row {
    pub line: usize,
    pub cells: Cells,
}

impl Row {
    pub fn numbers(&self) -> usize {
        self.cells.iter().filter(|cell| looks_numeric(cell)).count()
    }

    /// Spreadsheets pad rows with empty cells.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

pub struct Grid {
    pub separator: Separator,
    pub header: Option<Header>,
    /// A line above the data with a name for each column, none of them known.
    pub strange_header: Option<Row>,
    pub titles: Vec<Row>,
    /// Never empty.
    pub rows: Vec<Row>,
}

impl Grid {
    pub fn of(lines: &Lines) -> Result<Self> {
        let separator = Separator::of(&lines.rows);
        let cut = |line: &Line| Row { line: line.number, cells: separator.split(&line.text) };
        let mut rows: Vec<Row> = lines.rows.iter().map(cut).collect();
        let is_header = |row: &Row| row.numbers() == 0 && Header::of(row.cells.iter()).has_position();
        // A title such as "x and y of the holes" is a header only in looks.
        let is_sentence = |row: &Row| {
            separator == Separator::Spaces
                && rows.last().is_some_and(|last| last.width() != row.width())
                && !Header::of(row.cells.iter()).is_plain()
        };
        let place = rows.iter().position(|row| is_header(row) && !is_sentence(row));
        let usual_width = rows.last().map_or(0, Row::width);
        let is_title = |row: &&Row| {
            row.numbers() == 0
                || (row.width() != usual_width
                    && row.numbers() < 2
                    && !looks_numeric(row.cells.get(0).unwrap_or_default()))
        };
        let start = place.map_or_else(|| rows.iter().take_while(is_title).count(), |place| place + 1);
        let mut titles: Vec<Row> = rows.drain(..start).collect();
        let mut header = place.and_then(|_| titles.pop()).map(|row| Header::of(row.cells.iter()));
        if let Some(row) = titles.iter().find(|row| row.numbers() > 1 && row.numbers() == row.width()) {
            return Err(Error::input(format!(
                "line {}: numbers stand above the header; move or remove them",
                row.line
            )));
        }
        if let Some(header) = &mut header {
            take_unit_row(header, &mut rows);
        }
        let has_digits = |row: &&Row| row.cells.joined().contains(|c: char| c.is_ascii_digit());
        if let Some(last) = titles.last().filter(has_digits).filter(|_| rows.is_empty() && header.is_none()) {
            return Err(Error::input(format!(
                "line {}: `{}` is not a row of plain numbers, nor is any above it; give x, y and radius, with units in the header",
                last.line,
                excerpt(&last.cells.joined())
            )));
        }
        Layout::check_count(rows.len())?;
        let strange_header =
            titles.pop_if(|row| header.is_none() && row.width() == usual_width && usual_width > 1);
        let header = header.or_else(|| header_in_comments(lines, &rows[0], separator));
        let grid = Self { separator, header, strange_header, titles, rows };
        grid.check_widths()?;
        Ok(grid)
    }

    fn check_widths(&self) -> Result<()> {
        let first = &self.rows[0];
        let fault = |row: &Row, wanted: String| {
            let text = excerpt(&row.cells.joined());
            Err(Error::input(format!(
                "line {}: `{text}` has {} cells, but {wanted}; mend the row, or start it with #",
                row.line,
                row.width()
            )))
        };
        for row in &self.rows {
            let names = self.header.as_ref().map_or(usize::MAX, |header| header.0.len());
            // Between spaces a missing cell shifts the rest, and a decimal comma between commas adds one.
            if row.cells.iter().skip(names).any(looks_numeric) && self.separator != Separator::Spaces {
                return fault(row, format!("the header has {names}"));
            }
            let is_ragged = row.numbers() != first.numbers() && row.width() != first.width();
            if is_ragged && (self.separator == Separator::Spaces || self.header.is_none()) {
                return fault(row, format!("line {} has {}", first.line, first.width()));
            }
        }
        Ok(())
    }
}

/// Takes a row such as `mm,mm,mm` from under the header.
fn take_unit_row(header: &mut Header, rows: &mut Vec<Row>) {
    let bare = |cell: &str| cell.trim_matches(['[', ']', '(', ')']).to_owned();
    let is_units =
        |row: &Row| row.numbers() == 0 && row.cells.iter().any(|cell| Unit::named(&bare(cell)).is_some());
    if rows.first().is_some_and(is_units) {
        for (column, cell) in
            header.0.iter_mut().zip(rows.remove(0).cells.iter()).filter(|(_, cell)| !cell.is_empty())
        {
            column.unit = Some(bare(cell));
        }
    }
}

/// The last comment above the data whose names fit its numbers.
fn header_in_comments(lines: &Lines, first: &Row, separator: Separator) -> Option<Header> {
    let above = lines.comments.iter().rev().filter(|comment| comment.number < first.line).take(100);
    let mut headers = above.flat_map(|comment| {
        let names = comment.text.rsplit(':').next().unwrap_or_default();
        [separator]
            .into_iter()
            .chain(Separator::ALL)
            .map(move |each| (each, Header::of(each.split(names).iter())))
    });
    let fits = |(each, header): &(Separator, Header)| {
        let is_length = |role| matches!(role, Role::X | Role::Y | Role::Radius | Role::Diameter);
        let mut lengths = header.0.iter().enumerate().filter(|(_, column)| is_length(column.role));
        header.has_position()
            && (header.is_plain() || (*each != Separator::Spaces && header.0.len() == first.cells.len()))
            && lengths.all(|(index, _)| first.cells.get(index).is_some_and(looks_numeric))
    };
    headers.find(fits).map(|(_, header)| header)
}
