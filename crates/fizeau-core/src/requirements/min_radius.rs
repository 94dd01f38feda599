//! `min_radius`: no pupil is smaller.

use std::ops::RangeInclusive;

use super::roles::{Condition, Requirement};
use super::worst::Worst;
use crate::{Constraints, Layout, Monitor, Problem, Result, Violation};

pub struct MinRadius;

impl Condition for MinRadius {
    fn key(&self) -> &'static str {
        "min_radius"
    }
}

impl Requirement for MinRadius {
    fn is_set(&self, limits: &Constraints) -> bool {
        limits.min_radius > 0.0
    }

    fn judge(&self, problem: &Problem, layout: &Layout, _: &dyn Monitor) -> Result<Option<Violation>> {
        let worst = Worst::of_each(problem, layout, |pupil| problem.constraints.min_radius - pupil.radius);
        Ok(worst.into_violation(self.key(), "is below min_radius"))
    }

    fn radii(&self, limits: &Constraints) -> RangeInclusive<f64> {
        limits.min_radius..=f64::INFINITY
    }
}
