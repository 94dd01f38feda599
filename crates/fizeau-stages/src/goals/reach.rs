//! `reach`: the largest objective for these pupils.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Iterate;
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use super::role::{Goal, Unknown};
use crate::bounds::bounds;

/// The largest objective for these pupils.
pub struct Reach;

impl Goal for Reach {
    fn name(&self) -> &'static str {
        "reach"
    }

    fn unknown(&self) -> Unknown {
        Unknown::Objective
    }

    fn measure(
        &self,
        problem: &Problem,
        layout: &Layout,
        oracle: &dyn CoverageOracle,
        _: &dyn Monitor,
    ) -> Result<f64> {
        oracle.reach(layout, problem.tolerance)
    }

    fn is_maximized(&self) -> bool {
        true
    }

    fn measures_coverage(&self) -> bool {
        true
    }

    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        gradient.objective -= weight;
        -at.objective
    }

    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        Some(bounds(problem, layout).ok()?.greatest_reach)
    }
}
