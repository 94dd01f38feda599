//! The modulation transfer function, from the exact overlaps of the pupils.

use std::ops::Range;

use fizeau_core::{Error, Layout, Point, Result, differences};
use rustc_hash::FxHashMap;

use crate::Overlap;

/// The most pupils whose optics are computed; their pairs take about 200 MB.
pub const MOST_PUPILS: usize = 2_000;

/// Whether pupils overlap by more than a tolerance explains, so that the MTF counts some glass twice.
pub fn has_overlaps(layout: &Layout) -> bool {
    layout.min_gap().is_some_and(|gap| gap < -1e-6 * layout.largest_radius())
}

/// The pairs of pupils that have one baseline and the same two sizes.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub centre: Point,
    pub radii: [f64; 2],
    /// How much further off than `centre` the pair may be.
    pub slip: f64,
    /// Their number, over the area of glass.
    pub weight: f64,
}

/// The overlap of a layout with a shifted copy of itself, over its area.
pub struct Mtf {
    /// Those that touch the right half of the plane, in order of cell.
    pub(crate) terms: Vec<Term>,
    cells: FxHashMap<[i64; 2], Range<usize>>,
    /// The largest diameter, which is the side of a cell.
    pub(crate) diameter: f64,
}

impl Mtf {
    /// The MTF at baselines no longer than `range`.
    pub fn new(layout: &Layout, range: f64) -> Result<Self> {
        Self::misplaced(layout, range, 0.0)
    }

    /// A lower bound on that MTF, wherever each centre lands within `misplacement`.
    pub fn misplaced(layout: &Layout, range: f64, misplacement: f64) -> Result<Self> {
        if layout.count() > MOST_PUPILS {
            return Err(Error::input(format!(
                "the optics of {} pupils are past the limit of {MOST_PUPILS}; leave out --optics and min_mtf",
                layout.count()
            )));
        }
        let diameter = 2.0 * layout.largest_radius();
        let weight = layout.area().recip();
        let pairs = differences::all(layout.pupils()).filter_map(|disk| {
            let [a, b] = disk.pair.map(|index| layout.pupils()[index].radius);
            let is_near = disk.centre.x > -disk.radius && disk.centre.length() < range + disk.radius;
            (is_near && a.min(b) > 0.0).then_some(Term {
                centre: disk.centre,
                radii: [a.max(b), a.min(b)],
                slip: disk.slip(misplacement),
                weight,
            })
        });
        let mut terms: Vec<Term> = pairs.collect();
        // Merging moves a term by under 1e-12 of its size, which the floor's margin covers.
        let place = |term: &Term| {
            let step = 1e-12 * term.radii[1];
            [
                (term.centre.x / step).round() + 0.0,
                (term.centre.y / step).round() + 0.0,
                term.radii[0],
                term.radii[1],
                term.slip,
            ]
            .map(f64::to_bits)
        };
        terms.sort_unstable_by_key(|term| (cell(term.centre, diameter), place(term)));
        terms.dedup_by(|later, earlier| {
            let is_same = place(later) == place(earlier);
            earlier.weight += if is_same { later.weight } else { 0.0 };
            is_same
        });
        let mut cells: FxHashMap<_, Range<usize>> = FxHashMap::default();
        for (index, term) in terms.iter().enumerate() {
            cells.entry(cell(term.centre, diameter)).or_insert(index..index).end = index + 1;
        }
        Ok(Self { terms, cells, diameter })
    }

    /// The MTF at `baseline`: 1 at the origin, and 0 in a hole.
    pub fn at(&self, baseline: Point) -> f64 {
        let point = if baseline.x < 0.0 { baseline * -1.0 } else { baseline };
        let [column, row] = cell(point, self.diameter);
        let near = (0..9).filter_map(|k| {
            self.cells.get(&[column.saturating_add(k / 3 - 1), row.saturating_add(k % 3 - 1)])
        });
        near.flat_map(|range| &self.terms[range.clone()]).fold(0.0, |sum, term| sum + term.at(point))
    }
}

impl Term {
    pub fn at(&self, point: Point) -> f64 {
        self.weight * Overlap::of(self.radii[0], self.radii[1], point.distance(self.centre) + self.slip).area
    }
}

fn cell(point: Point, side: f64) -> [i64; 2] {
    [point.x, point.y].map(|value| (value / side).floor() as i64)
}
