//! `max_radius`: no pupil is larger.

use std::ops::RangeInclusive;

use super::roles::{Condition, Requirement};
use super::worst::Worst;
use crate::{Constraints, Error, Layout, Monitor, Problem, Result, Violation};

pub struct MaxRadius;

impl Condition for MaxRadius {
    fn key(&self) -> &'static str {
        "max_radius"
    }
}

impl Requirement for MaxRadius {
    fn is_set(&self, limits: &Constraints) -> bool {
        limits.max_radius.is_some()
    }

    fn judge(&self, problem: &Problem, layout: &Layout, _: &dyn Monitor) -> Result<Option<Violation>> {
        let most = *self.radii(&problem.constraints).end();
        Ok(Worst::of_each(problem, layout, |pupil| pupil.radius - most)
            .into_violation(self.key(), "exceeds max_radius"))
    }

    fn validate(&self, limits: &Constraints) -> Result<()> {
        let (least, most) = (limits.min_radius, *self.radii(limits).end());
        if least > most {
            return Err(Error::input(format!("min_radius ({least}) exceeds max_radius ({most}); relax one")));
        }
        Ok(())
    }

    fn radii(&self, limits: &Constraints) -> RangeInclusive<f64> {
        0.0..=limits.max_radius.unwrap_or(f64::INFINITY)
    }
}
