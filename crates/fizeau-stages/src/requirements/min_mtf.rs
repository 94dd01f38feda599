//! `min_mtf`: the MTF is nowhere lower within the objective.
//!
//! The verdict rests on the guaranteed floor. The search compares the overlaps' total with the
//! level times the glass, both of which are areas of about 1 in its units: at fixed samples for the
//! penalty, and at the MTF's local minima for the rows.

use std::f64::consts::{PI, TAU};

use fizeau_core::gradient::{PupilSlope, Slope};
use fizeau_core::requirements::{Condition, Iterate, Nature, Penalty, Requirement, Rows, Stock, Tally};
use fizeau_core::{Constraints, Layout, Monitor, Point, Problem, Result, Violation};
use fizeau_optics::{Floor, Mtf, Overlap};

use super::mtf_samples::{MtfDeficit, dips, glass, overlap_at};
use super::tallies::Shortage;
use crate::background::abandonable;

/// Beyond this many pupils, the floor may take longer than a cancellation should wait.
const QUICK_PUPILS: usize = 60;

pub struct MinMtf;

/// A level from which the guaranteed floor, which is a little low, still reaches `level`.
fn aimed_level(level: f64, times: f64) -> f64 {
    level + times * (1e-6 * level + 1e-9)
}

/// Asks a question of the MTF within `range`.
fn ask<T: Send + 'static>(
    problem: &Problem,
    layout: &Layout,
    range: f64,
    monitor: &dyn Monitor,
    question: impl FnOnce(Mtf) -> T + Send + 'static,
) -> Result<T> {
    let (layout, misplacement, observing) =
        (layout.clone(), problem.constraints.misplacement, problem.observing()?);
    abandonable(observing.disks(&layout).workload() > QUICK_PUPILS, monitor, move || {
        Mtf::misplaced(observing.disks(&layout), range, misplacement).map(question)
    })
}

/// The least MTF within the objective, wherever the pupils are misplaced to.
pub fn floor(problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Floor> {
    let radius = problem.objective()?;
    ask(problem, layout, radius, monitor, move |mtf| mtf.floor(radius))
}

impl Requirement for MinMtf {
    fn is_set(&self, limits: &Constraints) -> bool {
        limits.min_mtf > 0.0
    }

    fn judge(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Option<Violation>> {
        let (wanted, floor) = (problem.constraints.min_mtf, floor(problem, layout, monitor)?);
        let (bound, Point { x, y }) = (floor.bound, floor.point);
        Ok((bound < wanted).then(|| {
            let message =
                format!("the MTF falls to {bound:.6} at ({x:.4}, {y:.4}), below min_mtf = {wanted}");
            Violation::new(self.key(), Vec::new(), wanted - bound, message)
        }))
    }

    fn room(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<f64> {
        Ok(floor(problem, layout, monitor)?.bound - problem.constraints.min_mtf)
    }

    /// The MTF's integral is the area of glass, which must hold the level over the objective.
    fn greatest_reach(&self, limits: &Constraints, stock: Stock) -> f64 {
        let radius_of_glass = (stock.largest_radius * (stock.count as f64).sqrt()).min(limits.extent());
        let mean_square = stock.observing.area_factor() / stock.observing.views.len() as f64;
        libm::hypot(radius_of_glass * (mean_square / limits.min_mtf).sqrt(), stock.observing.inner_radius)
    }

    fn reach(&self, problem: &Problem, layout: &Layout, covered: f64, monitor: &dyn Monitor) -> Result<f64> {
        let level = aimed_level(problem.constraints.min_mtf, 2.0);
        ask(problem, layout, covered, monitor, move |mtf| mtf.reach(level, covered))
    }

    /// At this share of its radius, one pair of `count` equal pupils gives the level alone.
    fn usable_share(&self, limits: &Constraints, count: usize) -> f64 {
        let of_a_pair = |share: f64| Overlap::of(1.0, 1.0, 2.0 * share).area / PI;
        let mut shares = (0..100).rev().map(|per_cent| 0.01 * f64::from(per_cent));
        shares.find(|&share| of_a_pair(share) > limits.min_mtf * count as f64).unwrap_or(0.0)
    }

    fn is_optical(&self) -> bool {
        true
    }
}

impl Condition for MinMtf {
    fn key(&self) -> &'static str {
        "min_mtf"
    }

    fn nature(&self) -> Nature {
        Nature::Performance
    }

    fn rows(&self, at: &Iterate, within: f64, rows: Rows) -> Result<f64> {
        let (radius, pushed, glass) = (at.objective, at.level_for(self), glass(at));
        let level = pushed.unwrap_or(aimed_level(at.limits.min_mtf, 4.0) * at.multiplicity);
        for (point, disks) in dips(at, level * glass + within)? {
            // At a minimum, how the point itself moves makes no difference, unless the rim moves it.
            let by_glass = at.pupils.iter().map(|pupil| PupilSlope::by_radius(level * TAU * pupil.radius));
            let mut terms: Vec<_> = by_glass.enumerate().collect();
            let (mut deficit, mut by_point) = (level * glass, Point::default());
            for disk in disks {
                let (overlap, push) = overlap_at(at, &disk, point);
                (deficit, by_point) = (deficit - overlap.area, by_point + push);
                terms.extend(at.disks().pull_back(&disk, push * -1.0, overlap.arcs.map(|arc| -arc)));
            }
            let level = pushed.map_or(0.0, |_| glass);
            let is_near_rim = point.length() > 0.5 * (at.observing.inner_radius + radius);
            let objective = if is_near_rim { by_point.dot(point) / radius } else { 0.0 };
            rows(deficit, Slope { pupils: &terms, objective, level });
        }
        Ok(f64::NEG_INFINITY)
    }

    fn penalty(&self) -> Option<Box<dyn Penalty>> {
        Some(Box::new(MtfDeficit::of(&MinMtf)))
    }

    fn tally(&self, at: &Iterate) -> Option<Box<dyn Tally>> {
        Some(Box::new(Shortage::new(at, at.level_for(self).unwrap_or(at.limits.min_mtf * at.multiplicity))))
    }

    fn slowdown(&self, _: &Constraints, _: usize) -> f64 {
        5.0
    }
}
