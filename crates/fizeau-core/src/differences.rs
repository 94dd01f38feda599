//! The difference disks of a layout. Every part of Fizeau gets them from here.
//!
//! Two pupils see the baselines in a disk whose centre is the difference of their centres, and
//! whose radius is the sum of their radii. The pair `(j, i)` gives the mirror image of `(i, j)`,
//! and a pupil with itself gives a disk about the origin.

use crate::gradient::PupilSlope;
use crate::{Point, Pupil};

/// The baselines that one pair of pupils sees; the paper's `D_ij`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Difference {
    /// The first pupil's centre less the second's, rounded once.
    pub centre: Point,
    /// The sum of their radii, rounded once.
    pub radius: f64,
    /// The indices of the two pupils.
    pub pair: [usize; 2],
}

impl Difference {
    /// The disk of the pupils at these two indices.
    #[inline(always)]
    pub fn of(pupils: &[Pupil], pair: [usize; 2]) -> Self {
        Self::between([&pupils[pair[0]], &pupils[pair[1]]], pair)
    }

    /// As [`Self::of`], for a caller that keeps the pupils in an order of its own.
    #[inline(always)]
    pub fn between([first, second]: [&Pupil; 2], pair: [usize; 2]) -> Self {
        let centre = Point::new(first.x - second.x, first.y - second.y);
        Self { centre, radius: first.radius + second.radius, pair }
    }

    /// How far it can move if each centre moves by `misplacement`. A pupil's own disk stays put.
    #[inline]
    pub fn slip(&self, misplacement: f64) -> f64 {
        if self.pair[0] == self.pair[1] { 0.0 } else { 2.0 * misplacement }
    }

    /// The signed distance from the disk to `point`, negative inside it.
    #[inline]
    pub fn depth(&self, point: Point) -> f64 {
        point.distance(self.centre) - self.radius
    }
}

/// The disks of all ordered pairs, each pupil with itself included.
#[inline]
pub fn all(pupils: &[Pupil]) -> impl Iterator<Item = Difference> + '_ {
    (0..pupils.len()).flat_map(move |i| (0..pupils.len()).map(move |j| Difference::of(pupils, [i, j])))
}

/// One of each two mirror images, and none of a pupil with itself. The lower index comes first.
#[inline]
pub fn baselines(pupils: &[Pupil]) -> impl Iterator<Item = Difference> + '_ {
    (0..pupils.len()).flat_map(move |j| (0..j).map(move |i| Difference::of(pupils, [i, j])))
}

/// The signed distance from `point` to the nearest disk, by brute force.
pub fn depth(pupils: &[Pupil], point: Point) -> f64 {
    all(pupils).map(|disk| disk.depth(point)).fold(f64::INFINITY, f64::min)
}

/// The chain rule: turns derivatives by a disk's centre, and by the radii of its two pupils,
/// into derivatives by those pupils.
#[inline(always)]
pub fn pull_back([i, j]: [usize; 2], by_centre: Point, by_radii: [f64; 2]) -> [(usize, PupilSlope); 2] {
    [(i, PupilSlope::new(by_centre, by_radii[0])), (j, PupilSlope::new(by_centre * -1.0, by_radii[1]))]
}
