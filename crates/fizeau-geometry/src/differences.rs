//! Lists the distinct differences near the origin, one of each mirrored pair.
//!
//! The plane is cut into strips, each merged on its own, so that memory follows the
//! distinct differences and not the pairs.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::distinct::{Distinct, ROUNDER};
use crate::frame::Frame;
use crate::vector::{Vector, vector};
use crate::{Disk, largest_radius};

/// Mirrored pairs kept at most; they take about 4 GB.
const MOST_SITES: usize = 50_000_000;
/// Keeps a strip's hash table in the processor's cache.
const PAIRS_PER_STRIP: usize = 16_384;
const MOST_STRIPS: usize = 512;

/// More distinct differences matter to the question than fit in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyDisks;

impl fmt::Display for TooManyDisks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let millions = 2 * MOST_SITES / 1_000_000;
        write!(f, "more than {millions} million distinct difference disks are in range")
    }
}

impl std::error::Error for TooManyDisks {}

/// The difference `pair[0] - pair[1]` in the working frame. It stands for its mirror too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub centre: Vector,
    pub radius: f64,
    pub pair: [u32; 2],
}

impl Site {
    #[inline(always)]
    pub fn mirrored(&self) -> Self {
        Self { centre: -self.centre, ..*self }
    }

    pub fn is_central(&self) -> bool {
        self.pair[0] == self.pair[1]
    }
}

/// The distinct differences that come within `range` of the origin, each with the
/// indices of its two disks. Of a difference and its mirror image, one is listed; of
/// concentric ones, the largest.
pub fn distinct_differences(disks: &[Disk], range: f64) -> Result<Vec<([u32; 2], Disk)>, TooManyDisks> {
    let frame = Frame::new(disks, range);
    let sites = gather(disks, &frame, range / frame.unit)?;
    let in_user_units = |site: &Site| {
        let [x, y] = frame.leave(site.centre);
        (site.pair, Disk { x, y, radius: site.radius * frame.unit })
    };
    Ok(sites.iter().map(in_user_units).collect())
}

/// As [`distinct_differences`], in the working frame.
pub(crate) fn gather(disks: &[Disk], frame: &Frame, range: f64) -> Result<Vec<Site>, TooManyDisks> {
    let sweep = Sweep::new(disks, frame, range);
    let edges = sweep.strip_edges();
    if let [from, to] = edges[..] {
        return Ok(sweep.strip(from, to));
    }
    let total = AtomicUsize::new(0);
    let strips = edges.par_windows(2).map(|edge| {
        let mut sites = sweep.strip(edge[0], edge[1]);
        sites.shrink_to_fit();
        let so_far = total.fetch_add(sites.len(), Ordering::Relaxed) + sites.len();
        if so_far > MOST_SITES { Err(TooManyDisks) } else { Ok(sites) }
    });
    let strips: Vec<Vec<Site>> = strips.collect::<Result<_, _>>()?;
    let mut sites = Vec::with_capacity(total.into_inner());
    for strip in strips {
        sites.par_extend(strip.into_par_iter().with_min_len(PAIRS_PER_STRIP / 4));
    }
    Ok(sites)
}

struct Entrant {
    abscissa: f64,
    disk: Disk,
    index: u32,
}

struct Sweep<'a> {
    /// In order of abscissa.
    entrants: Vec<Entrant>,
    frame: &'a Frame,
    range: f64,
    /// No difference beyond this abscissa is in range.
    window: f64,
    central: Site,
}

impl<'a> Sweep<'a> {
    fn new(disks: &[Disk], frame: &'a Frame, range: f64) -> Self {
        let mut extent: f64 = 0.0;
        let entrant = |(&disk, index): (&Disk, u32)| {
            let position = frame.enter(vector(disk.x - disks[0].x, disk.y - disks[0].y));
            extent = extent.max(position.x.abs() + position.y.abs());
            Entrant { abscissa: position.x, disk, index }
        };
        let mut entrants: Vec<_> = disks.iter().zip(0..).map(entrant).collect();
        entrants.sort_by(|a, b| a.abscissa.total_cmp(&b.abscissa));
        let largest = largest_radius(disks);
        let owner = disks.iter().position(|disk| disk.radius == largest).unwrap_or(0) as u32;
        let radius = 2.0 * largest / frame.unit;
        let central = Site { centre: Vector::default(), radius, pair: [owner; 2] };
        let window = (range + radius) * (1.0 + 1e-9) + 1e-14 * extent;
        Self { entrants, frame, range, window, central }
    }

    /// For each entrant, the earlier ones whose abscissa is less by `from..to`.
    fn partners(&self, from: f64, to: f64) -> impl Iterator<Item = (&Entrant, &[Entrant])> {
        let (mut start, mut end) = (0, 0);
        self.entrants.iter().enumerate().map(move |(k, entrant)| {
            while start < k && entrant.abscissa - self.entrants[start].abscissa >= to {
                start += 1;
            }
            while end < k && entrant.abscissa - self.entrants[end].abscissa >= from {
                end += 1;
            }
            (entrant, &self.entrants[start..end])
        })
    }

    fn pair_count(&self, from: f64, to: f64) -> usize {
        self.partners(from, to).map(|(_, partners)| partners.len()).sum()
    }

    /// Edges that share the pairs about evenly, from a sample of them.
    fn strip_edges(&self) -> Vec<f64> {
        let pairs = self.pair_count(0.0, self.window);
        let strips = pairs.div_ceil(PAIRS_PER_STRIP).min(MOST_STRIPS);
        let mut edges = vec![0.0];
        if strips > 1 {
            let stride = pairs / (16 * strips);
            let (mut sample, mut skip) = (Vec::new(), 0);
            for (entrant, partners) in self.partners(0.0, self.window) {
                while skip < partners.len() {
                    sample.push(entrant.abscissa - partners[skip].abscissa);
                    skip += stride;
                }
                skip -= partners.len();
            }
            sample.sort_by(f64::total_cmp);
            // The shift keeps an edge off a lattice's columns, which it would split.
            edges.extend(sample.iter().step_by(16).skip(1).map(|x| x + 1.234_567e-8));
            edges.dedup_by(|later, earlier| *later - *earlier < 1e-9);
            edges.retain(|&edge| edge < self.window);
        }
        edges.push(self.window);
        edges
    }

    fn strip(&self, from: f64, to: f64) -> Vec<Site> {
        let expected = self.pair_count(from, to).min(2 * PAIRS_PER_STRIP) + 1;
        let mut distinct = Distinct::with_capacity(expected);
        if from == 0.0 {
            distinct.add(self.central);
        }
        for (first, partners) in self.partners(from, to) {
            for second in partners {
                if let Some(site) = self.site(first, second) {
                    distinct.add(site);
                }
            }
        }
        distinct.sites
    }

    #[inline(always)]
    fn site(&self, first: &Entrant, second: &Entrant) -> Option<Site> {
        let (a, b) = (first.disk, second.disk);
        let centre = self.frame.enter(vector(a.x - b.x, a.y - b.y));
        let radius = (a.radius + b.radius) * self.frame.unit.recip();
        if centre.dot(centre) > (self.range + radius).powi(2) {
            return None;
        }
        let column = centre.x + ROUNDER;
        Some(if column < ROUNDER || (column == ROUNDER && centre.y < 0.0) {
            Site { centre: -centre, radius, pair: [second.index, first.index] }
        } else {
            Site { centre, radius, pair: [first.index, second.index] }
        })
    }
}
