//! The differences of a set of disks: their Apollonius cells, holes and reach.
//!
//! The difference of two disks has centre `a - b` and the sum of their radii. The
//! *depth* of a point is its signed distance to the nearest difference, negative
//! inside one. Every function expects at least one disk, finite coordinates and radii
//! that are not negative.
//!
//! This crate is a part of Fizeau's implementation. The stable interface is the
//! `fizeau` crate.
//!
//! ```
//! use fizeau_geometry::{Disk, deepest_point};
//!
//! let disks = [Disk { x: 0.0, y: 0.0, radius: 1.0 }];
//! assert_eq!(deepest_point(&disks, 5.0)?.depth, 3.0);
//! # Ok::<(), fizeau_geometry::TooManyDisks>(())
//! ```

mod arcs;
mod cell;
mod differences;
mod distinct;
mod exposure;
mod frame;
mod graph;
mod hiding;
mod lanes;
mod neighbourhood;
mod reach;
mod rim;
mod survey;
mod tracer;
mod tree;
mod vector;
mod witnesses;

pub use differences::{TooManyDisks, distinct_differences};
pub use exposure::Exposure;
pub use reach::reach;
pub use witnesses::{Deepest, deepest_point, witness_points};

/// A disk in the plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disk {
    /// The centre's abscissa.
    pub x: f64,
    /// The centre's ordinate.
    pub y: f64,
    /// The radius.
    pub radius: f64,
}

fn largest_radius(disks: &[Disk]) -> f64 {
    disks.iter().map(|disk| disk.radius).fold(0.0, f64::max)
}
