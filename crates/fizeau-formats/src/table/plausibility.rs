//! Refuses a table that reads without a fault, but most likely not as it was meant.

use fizeau_core::{Error, Layout, Point, Pupil, Result, figure};

use super::grid::{Grid, Row};
use super::lines::Lines;
use super::numbers::looks_numeric;
use crate::LayoutReader;

const ANGLES: [&str; 10] =
    ["theta", "θ", "phi", "φ", "angle", "azimuth", "lon", "long", "longitude", "latitude"];

fn refuse(row: &Row, fault: String) -> Result<()> {
    Err(Error::input(format!("{}: {fault}", row.place)))
}

/// A last row without a name may still be the sum or the mean of the others.
pub fn check_no_sum(grid: &Grid, layout: &Layout) -> Result<()> {
    let ([others @ .., last], [rows @ .., last_row]) = (layout.pupils(), &grid.rows[..]) else {
        return Ok(());
    };
    let sum = |part: fn(&Pupil) -> f64| others.iter().map(part).sum::<f64>();
    let size = others.iter().map(|pupil| pupil.centre().length()).fold(0.0, f64::max);
    let is_at = |share: f64| {
        (Point::new(sum(|pupil| pupil.x), sum(|pupil| pupil.y)) * share).distance(last.centre())
            <= 1e-4 * size
    };
    let lacks_name =
        layout.name(others.len()).is_none() && (0..others.len()).all(|index| layout.name(index).is_some());
    let lacks_cell = |index: usize| {
        last_row.cells.get(index) == Some("") && rows.iter().all(|row| row.cells.get(index) != Some(""))
    };
    let adds_sizes = (sum(|pupil| pupil.radius) - last.radius).abs() <= 1e-4 * last.radius;
    let is_bare = lacks_name || lacks_cell(0);
    if others.len() > 2
        && ((is_at(1.0) && (adds_sizes || is_bare)) || (is_bare && is_at((others.len() as f64).recip())))
    {
        return refuse(
            last_row,
            "this is the sum or the mean of the rows above; start it with #, or if it is a pupil move it up"
                .into(),
        );
    }
    Ok(())
}

/// Without a header, columns are taken in the usual order, unless something speaks against that.
pub fn check_guess(grid: &Grid, lines: &Lines, reader: &LayoutReader) -> Result<()> {
    let first = &grid.rows[0];
    let above = lines.comments.iter().rfind(|comment| first.place.is_below(comment.number));
    let words = above.map_or(String::new(), |comment| comment.text.to_lowercase());
    let is_heading = words.split_whitespace().count() <= 2 * first.width()
        && !words.contains(|c: char| c.is_ascii_digit());
    if let Some(word) = words
        .split(|c: char| !c.is_alphabetic())
        .find(|word| is_heading && reader.frame.is_none() && ANGLES.contains(word))
    {
        return refuse(
            first,
            format!(
                "the comment above names `{word}`, so the columns may be angles; name them, as in --columns r,theta_deg, --columns longitude,latitude or --columns x,y"
            ),
        );
    }
    // What follows a position, such as its errors, is mostly alike from row to row.
    let varies = |index: usize| grid.rows.iter().any(|row| row.cells.get(index) != first.cells.get(index));
    let is_wide = first.width() > grid.rows.len().max(3)
        && first.cells.iter().all(looks_numeric)
        && (3..first.width()).all(varies)
        && (first.width() > 4 || reader.pupil_radius.is_some());
    if grid.rows.len() <= 4 && is_wide && !reader.transposed {
        return refuse(
            first,
            format!(
                "{} rows of {} numbers may hold a pupil in each column; if so pass --transposed, and if not name the columns with --columns",
                grid.rows.len(),
                first.width()
            ),
        );
    }
    Ok(())
}

/// Degrees that are read as metres put every pupil on one spot, well away from the origin.
pub fn check_not_degrees(layout: &Layout) -> Result<()> {
    let first = layout.pupils()[0].centre();
    let spread = layout.centres().map(|centre| centre.distance(first)).fold(0.0, f64::max);
    let could_be = |Point { x, y }| x.abs().max(y.abs()) <= 360.0 && x.abs().min(y.abs()) <= 90.0;
    if spread > 0.0 && spread < layout.largest_radius() && 10.0 * spread < first.length() && could_be(first) {
        return Err(Error::input(format!(
            "all the centres lie within {} of each other, so they may be degrees; if so name them, as in --columns longitude,latitude, and if they are metres pass --unit m",
            figure(spread)
        )));
    }
    Ok(())
}
