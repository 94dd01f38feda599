//! A goal that asks for nothing, so that a layout moves only as far as it must to become valid.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::{Condition, Iterate};
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use crate::goals::{Goal, Level, Unknown};

pub struct Validity;

/// It has no rows, so its level is idle, and every requirement is held at the level that was asked for.
impl Condition for Validity {
    fn key(&self) -> &'static str {
        "validity"
    }
}

impl Goal for Validity {
    fn name(&self) -> &'static str {
        self.key()
    }

    fn unknown(&self) -> Unknown {
        Unknown::Level(Level {
            condition: &Validity,
            per_figure: 1.0,
            is_diluted: false,
            stride: 1.0,
            likely: |_| 0.0,
            range: |_| -1.0..=1.0,
            raised: |level, _, _| level,
        })
    }

    fn measure(&self, _: &Problem, _: &Layout, _: &dyn CoverageOracle, _: &dyn Monitor) -> Result<f64> {
        Ok(0.0)
    }

    fn cost(&self, _: &Iterate, _: f64, _: &mut Gradient) -> f64 {
        0.0
    }
}
