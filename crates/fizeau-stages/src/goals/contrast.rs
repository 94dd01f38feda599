//! `contrast`: the highest MTF floor, for these pupils and this objective.

use std::f64::consts::PI;

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Iterate;
use fizeau_core::{CoverageOracle, Error, Layout, Monitor, Problem, Result};

use super::role::{Goal, Level, Unknown};
use crate::reach_bound::squared_size;
use crate::requirements::{MinMtf, mtf_floor};

/// In the best layouts, a floor costs this share of the reach for each pupil, times its level.
const REACH_FOR_A_LEVEL: f64 = 0.75;

/// The highest MTF floor, for these pupils and this objective.
pub struct Contrast;

impl Goal for Contrast {
    fn name(&self) -> &'static str {
        "contrast"
    }

    fn unknown(&self) -> Unknown {
        Unknown::Level(Level {
            condition: &MinMtf,
            per_figure: 1.0,
            is_diluted: true,
            stride: 0.03,
            likely: |_| 0.02,
            range: |_| 0.0..=1.0,
            raised: |level, _, share| level.max(1e-3) * (1.0 + 3.0 * share),
        })
    }

    fn measure(
        &self,
        problem: &Problem,
        layout: &Layout,
        _: &dyn CoverageOracle,
        monitor: &dyn Monitor,
    ) -> Result<f64> {
        if problem.constraints.allow_overlap {
            return Err(Error::input(
                "overlapping pupils have no MTF; leave out allow_overlap, or seek another goal",
            ));
        }
        Ok(mtf_floor(problem, layout, monitor)?.bound)
    }

    fn is_maximized(&self) -> bool {
        true
    }

    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        let (level, rate) =
            (at.level_for(&MinMtf).unwrap_or(0.0), REACH_FOR_A_LEVEL * at.pupils.len() as f64);
        gradient.level -= weight * rate * at.objective;
        gradient.objective += weight * (1.0 - rate * level);
        at.objective * (1.0 - rate * level)
    }

    /// The MTF's integral is the area of glass.
    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        let observing = &problem.observing().ok()?;
        let glass = layout.area() * observing.area_factor() / observing.views.len() as f64;
        Some((glass / (PI * squared_size(problem.objective_radius?, observing))).min(1.0))
    }
}
