//! `min_gap`: pupils stand apart by at least this much, unless `allow_overlap` is set.

use super::roles::{Condition, Iterate, Requirement, Rows, Stock};
use super::worst::{Worst, slack};
use crate::differences::{baselines, pull_back};
use crate::gradient::Slope;
use crate::{Constraints, Layout, Monitor, Problem, Result, Violation};

impl Constraints {
    /// The gap to be kept between pupils as drawn, with room for their misplacement; `None` where they may overlap.
    pub fn gap(&self) -> Option<f64> {
        (!self.allow_overlap).then_some(self.min_gap + 2.0 * self.misplacement)
    }
}

pub struct MinGap;

impl Condition for MinGap {
    fn key(&self) -> &'static str {
        "min_gap"
    }

    /// Two pupils keep the gap when their difference disk is that far from the origin.
    fn rows(&self, at: &Iterate, within: f64, rows: Rows) -> Result<f64> {
        let gap = at.limits.gap().unwrap_or(f64::NEG_INFINITY);
        baselines(at.pupils).for_each(|disk| {
            let wanted = disk.radius + gap;
            if disk.centre.dot(disk.centre) < (wanted + within).max(0.0).powi(2) {
                let apart = disk.centre.direction(disk.pair[1] + 7 * disk.pair[0]);
                rows(wanted - disk.centre.length(), Slope::of(&pull_back(disk.pair, apart * -1.0, [1.0; 2])));
            }
        });
        Ok(f64::NEG_INFINITY)
    }
}

impl Requirement for MinGap {
    fn is_set(&self, limits: &Constraints) -> bool {
        limits.gap().is_some()
    }

    fn judge(&self, problem: &Problem, layout: &Layout, _: &dyn Monitor) -> Result<Option<Violation>> {
        let Some(wanted) = problem.constraints.gap() else { return Ok(None) };
        let mut worst = Worst::default();
        layout.for_each_close_pair(wanted - slack(problem, layout), |i, j, gap| {
            worst.add(&[i, j], wanted - gap)
        });
        Ok(worst.into_violation(
            self.key(),
            if problem.constraints.min_gap == 0.0 { "overlap" } else { "miss min_gap" },
        ))
    }

    fn room(&self, problem: &Problem, layout: &Layout, _: &dyn Monitor) -> Result<f64> {
        Ok(layout
            .min_gap()
            .zip(problem.constraints.gap())
            .map_or(f64::INFINITY, |(gap, wanted)| gap - wanted))
    }

    /// No other disk comes nearer to the origin than the gap, so a gap wider than the central
    /// disk's radius leaves a ring uncovered.
    fn greatest_reach(&self, limits: &Constraints, stock: Stock) -> f64 {
        let central = 2.0 * stock.largest_radius;
        if stock.observing.is_plain() && limits.gap().is_some_and(|gap| gap > central * (1.0 + 1e-2)) {
            central
        } else {
            f64::INFINITY
        }
    }
}
