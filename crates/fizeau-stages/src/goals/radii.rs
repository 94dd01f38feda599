//! `radii`: the least sum of radii for this count.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Iterate;
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use super::role::{Goal, PowerSum, Unknown};

/// The least sum of radii for this count.
pub struct Radii;

impl Radii {
    /// What radii cost.
    pub const PRICE: PowerSum = PowerSum { power: 1, factor: 1.0, goal: "radii", title: "sum of radii" };
}

impl Goal for Radii {
    fn name(&self) -> &'static str {
        Self::PRICE.goal
    }

    fn unknown(&self) -> Unknown {
        Unknown::Radii(Self::PRICE)
    }

    fn measure(&self, _: &Problem, layout: &Layout, _: &dyn CoverageOracle, _: &dyn Monitor) -> Result<f64> {
        Ok(layout.radii().sum())
    }

    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        Self::PRICE.cost(at, weight, gradient)
    }
}
