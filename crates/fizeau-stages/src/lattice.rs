//! The hexagonal lattice on which disks of radius 1 just cover the plane.

use fizeau_core::Point;

/// A column and a row.
pub type Site = [i64; 2];

/// The distance between two rows.
pub const ROW_HEIGHT: f64 = 1.5;

pub fn place([column, row]: Site) -> Point {
    Point::new(3f64.sqrt() * (column as f64 + 0.5 * row as f64), ROW_HEIGHT * row as f64)
}
