//! `margin`: the most room for error, for these pupils and this objective. It is −α*/2.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Iterate;
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use super::alpha::Alpha;
use super::role::{Goal, Level, Unknown};

/// The most room for error, for these pupils and this objective.
pub struct Margin;

impl Goal for Margin {
    fn name(&self) -> &'static str {
        "margin"
    }

    fn unknown(&self) -> Unknown {
        Unknown::Level(Level { per_figure: 1.0, ..Alpha::LEVEL })
    }

    fn measure(
        &self,
        problem: &Problem,
        layout: &Layout,
        oracle: &dyn CoverageOracle,
        monitor: &dyn Monitor,
    ) -> Result<f64> {
        Ok(-0.5 * Alpha.measure(problem, layout, oracle, monitor)?)
    }

    fn is_maximized(&self) -> bool {
        true
    }

    fn measures_coverage(&self) -> bool {
        true
    }

    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        Alpha.cost(at, weight, gradient)
    }

    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        Some(-0.5 * Alpha.bound(problem, layout)?)
    }
}
