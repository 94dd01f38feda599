//! What the user is told of a reading: what was left aside, and the reasons for doubt.

use std::fmt::Display;

use super::grid::{Grid, Row};
use super::lines::{Line, Lines};
use crate::excerpt;
use crate::units::Unit;

#[derive(Default)]
pub struct Remarks {
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// Names the first of some lines, each a place and a text, and counts the rest.
fn skipped(mut lines: impl Iterator<Item = (impl Display, impl AsRef<str>)>, reason: &str) -> Option<String> {
    let (place, text) = lines.next()?;
    let others =
        Some(lines.count()).filter(|&count| count > 0).map(|count| format!(", with {count} more like it"));
    Some(format!(
        "{place}, `{}`, {reason} and is skipped{}",
        excerpt(text.as_ref().trim()),
        others.unwrap_or_default()
    ))
}

impl Remarks {
    pub fn note_skipped(&mut self, rows: &[Row], reason: &str) {
        self.notes.extend(skipped(rows.iter().map(|row| (row.place, row.cells.joined())), reason));
    }

    /// For lines that have the numbers of a pupil.
    pub fn warn_of_skipped(
        &mut self,
        lines: impl Iterator<Item = (impl Display, impl AsRef<str>)>,
        reason: &str,
    ) {
        self.warnings.extend(skipped(lines, reason));
    }

    /// A pupil named `#1` must not vanish without a word.
    pub fn rows_in_comments(&mut self, grid: &Grid, lines: &Lines) {
        let mut rows = lines.comments.iter().filter(|comment| is_row(grid, comment));
        if let Some(first) = rows.next() {
            let (number, count) = (first.number, 1 + rows.count());
            self.warnings.push(format!(
                "line {number} looks like a pupil but begins with #, and is left out ({count} in all)"
            ));
        }
    }

    /// A unit that a title or a comment mentions.
    pub fn unit_in_passing(&mut self, grid: &Grid, lines: &Lines) {
        let comments = lines.comments.iter().filter(|comment| !is_row(grid, comment));
        let texts = grid
            .titles
            .iter()
            .flat_map(|row| row.cells.iter())
            .chain(comments.map(|line| line.text.as_str()));
        // IN, FT and KM are more often stations.
        let is_word = |word: &&str| word.len() > 2 || (*word != "in" && word.chars().all(char::is_lowercase));
        let words = texts.flat_map(|text| text.split(|c: char| !c.is_alphanumeric())).filter(is_word);
        if let Some(unit) = words
            .filter_map(Unit::named)
            .map(|unit| unit.symbol)
            .find(|unit| !["m", "nm", "um"].contains(unit))
        {
            self.warnings.push(format!(
                "the file mentions {unit} but was read in metres; pass --unit {unit} if that is its unit"
            ));
        }
    }
}

fn is_row(grid: &Grid, comment: &Line) -> bool {
    let row = Row::cut(comment, grid.separator);
    row.width() == grid.rows[0].width() && row.numbers() >= grid.rows[0].numbers()
}
