//! Refuses a table that reads without a fault, but most likely not as it was meant.

use fizeau_core::{Error, Layout, Point, Result, figure};

use super::grid::{Grid, Row};
use super::lines::Lines;
use super::numbers::looks_numeric;
use crate::{earth, excerpt};

const SUMMARIES: [&str; 8] = ["total", "totals", "sum", "subtotal", "mean", "average", "avg", "median"];
const ANGLES: [&str; 10] =
    ["theta", "θ", "phi", "φ", "angle", "azimuth", "lon", "long", "longitude", "latitude"];
/// The cosine of 30°. No array stands on a steeper hillside.
const STEEPEST: f64 = 0.866;

fn refuse(row: &Row, fault: String) -> Result<()> {
    Err(Error::input(format!("line {}: {fault}", row.line)))
}

/// A row that sums up the others, or that numbers the columns, is no pupil.
pub fn check_rows(grid: &Grid) -> Result<()> {
    for row in &grid.rows {
        let is_summary =
            |cell: &&str| SUMMARIES.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word));
        if let Some(word) = row.cells.get(0).filter(is_summary) {
            return refuse(
                row,
                format!(
                    "`{word}` looks like a summary and not a pupil; start the line with #, or rename the pupil"
                ),
            );
        }
    }
    let (first, others) = (&grid.rows[0], &grid.rows[1..]);
    let counts_up =
        first.cells.iter().filter(|cell| !cell.is_empty()).zip(0..).all(|(cell, k)| cell == k.to_string());
    let has_points = |row: &Row| row.cells.iter().skip(1).all(|cell| cell.contains(['.', 'e']));
    if grid.header.is_none() && counts_up && !others.is_empty() && others.iter().all(has_points) {
        let text = excerpt(&first.cells.joined());
        return refuse(
            first,
            format!(
                "`{text}` may number the columns; start the line with #, or for a pupil write its 0 as 0.0"
            ),
        );
    }
    Ok(())
}

/// Without a header, columns are taken in the usual order, unless something speaks against that.
pub fn check_guess(grid: &Grid, lines: &Lines) -> Result<()> {
    let first = &grid.rows[0];
    let above = lines.comments.iter().rfind(|comment| comment.number < first.line);
    let words = above.map_or(String::new(), |comment| comment.text.to_lowercase());
    let is_heading = words.split_whitespace().count() <= 2 * first.width()
        && !words.contains(|c: char| c.is_ascii_digit());
    if let Some(word) =
        words.split(|c: char| !c.is_alphabetic()).find(|word| is_heading && ANGLES.contains(word))
    {
        return refuse(
            first,
            format!(
                "the comment above names `{word}`, and angles are not read; convert them to x and y, or if these are x and y pass --columns"
            ),
        );
    }
    // What follows a position, such as its errors, is mostly alike from row to row.
    let varies = |index: usize| grid.rows.iter().any(|row| row.cells.get(index) != first.cells.get(index));
    let is_wide =
        first.width() > 4 && first.cells.iter().all(looks_numeric) && (3..first.width()).all(varies);
    if grid.rows.len() <= 3 && is_wide {
        return refuse(
            first,
            format!(
                "{} rows of {} numbers may hold a pupil in each column; give a pupil a row, or if they are rows pass --columns",
                grid.rows.len(),
                first.width()
            ),
        );
    }
    Ok(())
}

/// For positions that no one has said the frame of, and that are not all Earth-centred.
pub fn check_local(grid: &Grid, positions: &[[f64; 3]]) -> Result<()> {
    let grounded = positions.iter().filter(|&&position| earth::is_on_the_ground(position)).count();
    let wild = positions.iter().position(|&position| !earth::is_on_the_ground(position));
    if let Some(index) = wild.filter(|_| 2 * grounded >= positions.len()) {
        return refuse(&grid.rows[index], "this position is not on the ground, while the others are Earth-centred; mend the row, or start it with #".into());
    }
    match upright_share(positions).filter(|&cosine| cosine < STEEPEST) {
        Some(cosine) => Err(Error::input(format!(
            "the positions lie in a plane that is tilted by {:.0}°, so they may be Earth-centred offsets; add the array's centre to them, or if they are east and north pass --frame local",
            libm::acos(cosine).to_degrees()
        ))),
        None => Ok(()),
    }
}

/// The cosine of the tilt of the plane that the positions lie in, if they do span one.
fn upright_share(positions: &[[f64; 3]]) -> Option<f64> {
    let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let cross = |a: [f64; 3], b: [f64; 3]| [1, 2, 0].map(|k| a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k]);
    let longest = |a: &[f64; 3], b: &[f64; 3]| dot(*a, *a).total_cmp(&dot(*b, *b));
    let offsets = positions.iter().map(|position| [0, 1, 2].map(|axis| position[axis] - positions[0][axis]));
    let along = offsets.clone().max_by(longest)?;
    let normal = offsets.clone().map(|offset| cross(along, offset)).max_by(longest)?;
    let (length, area) = (dot(along, along).sqrt(), dot(normal, normal).sqrt());
    let (width, thickness) =
        (area / length, offsets.map(|offset| dot(offset, normal).abs() / area).fold(0.0, f64::max));
    // Three points lie in a plane whatever they are, and a line lies in many.
    (positions.len() > 3 && width > 0.1 * length && thickness < 0.2 * width).then(|| normal[2].abs() / area)
}

/// Degrees that are read as metres put every pupil on one spot, well away from the origin.
pub fn check_not_degrees(layout: &Layout) -> Result<()> {
    let first = layout.pupils()[0].centre();
    let spread = layout.centres().map(|centre| centre.distance(first)).fold(0.0, f64::max);
    let could_be = |Point { x, y }| x.abs().max(y.abs()) <= 360.0 && x.abs().min(y.abs()) <= 90.0;
    if spread > 0.0 && spread < layout.largest_radius() && 10.0 * spread < first.length() && could_be(first) {
        return Err(Error::input(format!(
            "all the centres lie within {} of each other, so they may be degrees; convert them to east and north, or if they are metres pass --unit m",
            figure(spread)
        )));
    }
    Ok(())
}
