//! `count`: the fewest pupils of one size.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Iterate;
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use super::reach::Reach;
use super::role::{Goal, Unknown};
use crate::bounds::bounds;

/// The fewest pupils of one size.
pub struct Count;

impl Goal for Count {
    fn name(&self) -> &'static str {
        "count"
    }

    fn unknown(&self) -> Unknown {
        Unknown::Count
    }

    fn measure(&self, _: &Problem, layout: &Layout, _: &dyn CoverageOracle, _: &dyn Monitor) -> Result<f64> {
        Ok(layout.count() as f64)
    }

    /// A count has no slope. The search tries counts in turn, and makes each reach as far as it can.
    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        Reach.cost(at, weight, gradient)
    }

    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        Some(bounds(problem, layout).ok()?.fewest_pupils.unwrap_or(1) as f64)
    }
}
