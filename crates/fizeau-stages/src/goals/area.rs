//! `area`: the least glass for this count.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Iterate;
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use super::role::{Goal, PowerSum, Unknown};
use crate::bounds::bounds;

/// The least glass for this count.
pub struct Area;

impl Area {
    /// What radii cost.
    pub const PRICE: PowerSum =
        PowerSum { power: 2, factor: std::f64::consts::PI, goal: "area", title: "area" };
}

impl Goal for Area {
    fn name(&self) -> &'static str {
        Self::PRICE.goal
    }

    fn unknown(&self) -> Unknown {
        Unknown::Radii(Self::PRICE)
    }

    fn measure(&self, _: &Problem, layout: &Layout, _: &dyn CoverageOracle, _: &dyn Monitor) -> Result<f64> {
        Ok(layout.area())
    }

    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        Self::PRICE.cost(at, weight, gradient)
    }

    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        bounds(problem, layout).ok()?.least_area
    }
}
