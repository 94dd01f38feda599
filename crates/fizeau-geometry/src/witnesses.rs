//! The witness points of the cells, and the deepest of them.
//!
//! Within a disk about the origin, a cell is deepest at one of its corners or where its
//! boundary meets the rim. The central cell may meet neither, and then holds the whole rim.

use std::f64::consts::PI;

use crate::cell::{CellReader, Corner, read_cells};
use crate::differences::{Site, TooManyDisks, gather};
use crate::frame::Frame;
use crate::survey::{Quarry, Suspects, survey};
use crate::tree::Tree;
use crate::vector::{Vector, larger, vector};
use crate::{Disk, rim};

/// Points closer than this in the working frame are one point.
const SAME_POINT: f64 = 2e-13;

/// The deepest point of a disk about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Deepest {
    /// Its signed distance to the nearest difference.
    pub depth: f64,
    /// One such point.
    pub point: [f64; 2],
}

/// The deepest point within `radius` of the origin.
pub fn deepest_point(disks: &[Disk], radius: f64) -> Result<Deepest, TooManyDisks> {
    let scene = Scene::new(disks, radius)?;
    let reader = scene.reader(
        survey(&scene.tree, scene.rim, Quarry::DeepestPoint),
        |site: &Site, point: Vector, deepest: &mut Option<(f64, Vector)>| {
            let depth = (point - site.centre).length() - site.radius;
            if deepest.is_none_or(|(record, _)| depth > record) {
                *deepest = Some((depth, point));
            }
        },
    );
    let on_rim = vector(scene.rim, 0.0);
    let (depth, point) = read_cells(&scene.tree, &reader).into_iter().flatten().fold(
        (scene.tree.depth(on_rim), on_rim),
        |record, next| if next.0 > record.0 { next } else { record },
    );
    Ok(Deepest { depth: depth * scene.frame.unit, point: scene.frame.leave(point) })
}

/// The witness points within `radius` of the origin, in runs, each made by `make` from
/// the indices of a difference's two disks and the point.
///
/// A difference's points are consecutive. Of a difference and its mirror image, one is
/// listed. A repeated difference is listed once, for the same pair on every call.
pub fn witness_points<T: Send>(
    disks: &[Disk],
    radius: f64,
    make: impl Fn([u32; 2], [f64; 2]) -> T + Sync,
) -> Result<Vec<Vec<T>>, TooManyDisks> {
    let scene = Scene::new(disks, radius)?;
    let expected = 7 * scene.tree.sites.len().min(1024);
    let reader = scene.reader(Suspects::ALL, |site: &Site, point: Vector, run: &mut Vec<T>| {
        if run.is_empty() {
            run.reserve(expected);
        }
        run.push(make(site.pair, scene.frame.leave(point)));
    });
    Ok(read_cells(&scene.tree, &reader))
}

/// The sites that matter to a disk about the origin.
struct Scene {
    frame: Frame,
    tree: Tree,
    rim: f64,
    /// No point of the rim is deeper, so no site further from it has a cell inside.
    rim_depth: f64,
}

impl Scene {
    fn new(disks: &[Disk], radius: f64) -> Result<Self, TooManyDisks> {
        let frame = Frame::new(disks, radius);
        let rim = radius / frame.unit;
        // The central site alone bounds the rim's depth by `rim`. Few disks are all taken;
        // for many, a narrow margin is tried first.
        let margin = if disks.len() <= 12 { rim } else { rim / 8.0 };
        let mut tree = Tree::of_visible(gather(disks, &frame, rim + margin)?);
        let rim_depth = if disks.len() <= 12 { rim } else { rim_depth(&tree, rim).min(rim) };
        if rim_depth > margin && any_beyond(disks, (rim + margin) * frame.unit) {
            drop(tree);
            tree = Tree::of_visible(gather(disks, &frame, rim + rim_depth)?);
        }
        Ok(Self { frame, tree, rim, rim_depth })
    }

    fn reader<O, F: Fn(&Site, Vector, &mut O)>(&self, suspects: Suspects, record: F) -> Clipper<'_, F, O> {
        Clipper { scene: self, suspects, record, output: std::marker::PhantomData }
    }
}

/// An upper bound on the depth along the rim.
fn rim_depth(tree: &Tree, rim: f64) -> f64 {
    let samples = 4 + tree.sites.len().isqrt();
    let step = PI / samples as f64;
    let depths = (0..samples).map(|k| {
        let (sin, cos) = (k as f64 * step).sin_cos();
        tree.depth(vector(cos, sin) * rim)
    });
    depths.fold(f64::NEG_INFINITY, f64::max) + 0.5 * step * rim + 1e-12
}

/// Whether two centres may be more than `distance` apart.
fn any_beyond(disks: &[Disk], distance: f64) -> bool {
    let span = |coordinate: fn(&Disk) -> f64| {
        let values = || disks.iter().map(coordinate);
        values().fold(f64::NEG_INFINITY, f64::max) - values().fold(f64::INFINITY, f64::min)
    };
    span(|disk| disk.x).hypot(span(|disk| disk.y)) > distance
}

/// Clips cells to the rim and records their witness points.
struct Clipper<'a, F, O> {
    scene: &'a Scene,
    suspects: Suspects,
    record: F,
    output: std::marker::PhantomData<fn() -> O>,
}

impl<O: Default + Send, F: Fn(&Site, Vector, &mut O) + Sync> CellReader for Clipper<'_, F, O> {
    type Output = O;

    #[inline]
    fn cap_distance(&self, index: usize, site: &Site) -> Option<f64> {
        let (distance, rim) = (site.centre.length(), self.scene.rim);
        let matters = distance <= rim || distance - rim - site.radius <= self.scene.rim_depth;
        (matters && self.suspects.contains(index)).then_some(1.01 * (distance + rim))
    }

    #[inline]
    fn read(&self, site: &Site, corners: &[Corner], output: &mut O) {
        let rim = self.scene.rim;
        let room = rim - site.centre.length();
        let inside = (rim + SAME_POINT.min(1e-3 * rim)).powi(2);
        let mut ends: Option<[Vector; 2]> = None;
        let mut report = |point: Vector| {
            let is_new = |old: &Vector| (point.x - old.x).abs() + (point.y - old.y).abs() > SAME_POINT;
            if ends.is_none_or(|ends| ends.iter().all(is_new)) {
                ends = Some([ends.map_or(point, |ends| ends[0]), point]);
                (self.record)(site, point, output);
            }
        };
        for (k, corner) in corners.iter().enumerate() {
            let point = site.centre + corner.offset;
            if point.dot(point) <= inside {
                report(point);
            }
            let next = corners.get(k + 1).unwrap_or(&corners[0]);
            if larger(corner.distance, next.distance) >= room {
                rim::crossings(site.centre, corner, next, rim, &mut report);
            }
        }
        if ends.is_none() && site.is_central() {
            (self.record)(site, vector(rim, 0.0), output);
        }
    }
}
