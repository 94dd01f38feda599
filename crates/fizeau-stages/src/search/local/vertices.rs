//! The exact derivative of the depth at each vertex of the cells.
//!
//! A vertex is equally deep from three disks, or from two and held by the rim. Its depth
//! changes as the weighted mean of theirs, with the weights under which their pulls on
//! the vertex cancel.

use fizeau_core::{Layout, Point, Pupil, Witnesses};
use nalgebra::{Matrix3, Vector3};

use super::model::Slope;

/// Witness points this close are one vertex.
const SAME_VERTEX: f64 = 1e-9;
/// Beyond this many disks through a vertex, more add nothing.
const MOST_DISKS: usize = 10;
/// A vertex with a weight below this is no summit, and moves too fast to be of use.
const LEAST_WEIGHT: f64 = -2.0;

#[derive(Clone, Copy)]
struct Touch {
    /// Slanted, so that a lattice's vertices sort apart.
    key: f64,
    point: Point,
    pair: (usize, usize),
    outward: Point,
    depth: f64,
}

/// α*, and the depth and slope of each vertex deeper than `-within` in a sector of
/// `angle` radians.
pub fn vertices(
    layout: &Layout,
    radius: f64,
    witnesses: &Witnesses,
    within: f64,
    angle: f64,
) -> (f64, Vec<(f64, Slope)>) {
    let (mut alpha, mut touches) = (f64::NEG_INFINITY, Vec::new());
    for witness in witnesses.iter() {
        let ((i, j), offset) = (witness.pair(), witness.offset(layout));
        let depth = offset.length() - layout.pupils()[i].radius - layout.pupils()[j].radius;
        alpha = alpha.max(depth);
        for (sign, pair) in [(1.0, (i, j)), (-1.0, (j, i))].into_iter().filter(|_| depth > -within) {
            let (point, outward) = (witness.point * sign, offset * (sign / offset.length().max(1e-300)));
            if (-1e-6..angle + 1e-6).contains(&libm::atan2(point.y, point.x)) {
                touches.push(Touch { key: point.x + 0.618_034 * point.y, point, pair, outward, depth });
            }
        }
    }
    touches.sort_by(|a, b| a.key.total_cmp(&b.key));
    let groups = touches.chunk_by(|a, b| a.point.distance(b.point) < SAME_VERTEX * radius);
    (alpha, groups.filter_map(|group| vertex(&group[..group.len().min(MOST_DISKS)], radius)).collect())
}

/// Where more than three meet, the three that hold the vertex most firmly are taken.
/// Closing their hole closes the vertex, whatever the others do.
fn vertex(touches: &[Touch], radius: f64) -> Option<(f64, Slope)> {
    let point = touches[0].point;
    let normal = point * radius.recip();
    // The rim pulls inward and has no share in the mean.
    let mut pulls: Vec<Vector3<f64>> =
        touches.iter().map(|touch| Vector3::new(touch.outward.x, touch.outward.y, 1.0)).collect();
    if point.length() > radius * (1.0 - SAME_VERTEX) {
        pulls.push(Vector3::new(-normal.x, -normal.y, 0.0));
    }
    let count = pulls.len();
    let triples = (0..count).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
    let weighed = triples.filter_map(|triple| {
        Some((triple, Matrix3::from_columns(&triple.map(|k| pulls[k])).lu().solve(&Vector3::z())?))
    });
    let firmest =
        weighed.filter(|(_, weights)| weights.iter().all(|weight| (LEAST_WEIGHT..10.0).contains(weight)));
    let terms: Vec<(usize, f64)> = match firmest.max_by(|a, b| a.1.min().total_cmp(&b.1.min())) {
        Some((triple, weights)) => triple.into_iter().zip(weights.iter().copied()).collect(),
        // The central disk alone holds the rim.
        None if touches.iter().all(|touch| touch.pair.0 == touch.pair.1) => {
            vec![(0, 1.0), (touches.len(), 1.0)]
        }
        None => return None,
    };
    let mut slope = Slope::default();
    for (index, weight) in terms {
        match touches.get(index) {
            Some(&Touch { pair: (i, j), outward, .. }) => {
                slope.pupils.extend([
                    (i, Pupil::at(outward * -weight, -weight)),
                    (j, Pupil::at(outward * weight, -weight)),
                ]);
            }
            None => slope.objective = weight,
        }
    }
    Some((touches.iter().map(|touch| touch.depth).fold(f64::NEG_INFINITY, f64::max), slope))
}
