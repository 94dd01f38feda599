//! The reach: how far from the origin the differences leave no hole.
//!
//! A hole is made of points deeper than a threshold. Its nearest point is one of its
//! corners, or lies on the central disk's edge. Capping each cell at the threshold's depth
//! brings out those corners.

use std::ops::Range;

use crate::cell::{CellReader, Corner, read_cells};
use crate::differences::{Site, TooManyDisks, gather};
use crate::frame::Frame;
use crate::survey::{Quarry, Suspects, survey};
use crate::tree::Tree;
use crate::{Disk, largest_radius};

/// The share of the tolerance that is used, so that the reach itself is safely covered.
const TOLERANCE_USED: f64 = 0.99;

/// The largest `R` such that no point within `R` of the origin is deeper than `tolerance·R`.
pub fn reach(disks: &[Disk], tolerance: f64) -> Result<f64, TooManyDisks> {
    let central = 2.0 * largest_radius(disks);
    if central == 0.0 {
        return Ok(0.0);
    }
    let share = TOLERANCE_USED * tolerance;
    let bound = 1.01 * upper_bound(disks);
    let (mut range, mut clear) = (bound, 0.0);
    while disks.len() > 12 && range > 16.0 * central {
        range /= 4.0;
    }
    loop {
        let frame = Frame::new(disks, range);
        let (rim, mut guess) = (range / frame.unit, bound / frame.unit);
        let tree = Tree::of_visible(gather(disks, &frame, rim + share * guess)?);
        // No threshold is lower than this one, so what it finds clear need not be traced again.
        let first = nearest_hole(&tree, clear / frame.unit..rim, share * central / frame.unit);
        clear = first.unwrap_or(rim) * frame.unit;
        // The threshold depends on the answer, so approach their fixed point from above.
        while let Some(distance) = first.and_then(|first| nearest_hole(&tree, first..rim, share * guess)) {
            if distance >= 0.995 * guess {
                return Ok(distance * frame.unit);
            }
            guess = distance;
        }
        range *= 4.0;
    }
}

/// Neither the differences' extent nor their total area allows a greater reach.
fn upper_bound(disks: &[Disk]) -> f64 {
    let count = disks.len() as f64;
    let x = disks.iter().map(|disk| disk.x).sum::<f64>() / count;
    let y = disks.iter().map(|disk| disk.y).sum::<f64>() / count;
    let extent = disks.iter().map(|disk| (disk.x - x).hypot(disk.y - y) + disk.radius).fold(0.0, f64::max);
    let sum: f64 = disks.iter().map(|disk| disk.radius).sum();
    let squares: f64 = disks.iter().map(|disk| disk.radius * disk.radius).sum();
    (2.0 * extent).min((2.0 * count * squares + 2.0 * sum * sum).sqrt())
}

/// The distance to the nearest point deeper than `depth`, if it is within the ring.
/// There must be none inside the ring.
fn nearest_hole(tree: &Tree, ring: Range<f64>, depth: f64) -> Option<f64> {
    let (clear, rim) = (ring.start * (1.0 - 1e-9), ring.end);
    let suspects = survey(tree, rim, Quarry::NearestHole { depth, clear });
    let distances = read_cells(tree, &HoleFinder { suspects, clear, rim, depth });
    distances.into_iter().flatten().filter(|&distance| distance <= rim).reduce(f64::min)
}

struct HoleFinder {
    suspects: Suspects,
    clear: f64,
    rim: f64,
    depth: f64,
}

impl CellReader for HoleFinder {
    type Output = Option<f64>;

    fn cap_distance(&self, index: usize, site: &Site) -> Option<f64> {
        let radius = site.radius + self.depth;
        let distance = site.centre.length();
        (self.suspects.contains(index) && distance - radius <= self.rim && distance + radius >= self.clear)
            .then_some(radius)
    }

    fn read(&self, site: &Site, corners: &[Corner], nearest: &mut Option<f64>) {
        let mut record = |distance: f64| *nearest = Some(nearest.map_or(distance, |old| old.min(distance)));
        // A disk that touches no other has no corner, and the central one shows a nearer hole.
        if corners.is_empty() && site.is_central() {
            record(site.radius + self.depth);
        }
        for (k, corner) in corners.iter().enumerate().filter(|(_, corner)| corner.neighbour.is_none()) {
            for end in [corner, &corners[(k + 1) % corners.len()]] {
                record((site.centre + end.offset).length());
            }
        }
    }
}
