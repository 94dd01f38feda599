//! `separation`: the greatest distance between the two closest baselines, for these pupils.

use std::f64::consts::PI;

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::{Iterate, MinSeparation};
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use super::role::{Goal, Level, Unknown};

/// The greatest distance between the two closest baselines, for these pupils.
pub struct Separation;

impl Goal for Separation {
    fn name(&self) -> &'static str {
        "separation"
    }

    fn unknown(&self) -> Unknown {
        Unknown::Level(Level {
            condition: &MinSeparation,
            per_figure: 1.0,
            is_diluted: false,
            stride: 0.3,
            likely: |_| 0.9,
            range: |_| 0.0..=f64::MAX,
            raised: |level, radius, share| level.max(radius) * (1.0 + share),
        })
    }

    fn needs_objective(&self) -> bool {
        false
    }

    fn measure(&self, _: &Problem, layout: &Layout, _: &dyn CoverageOracle, _: &dyn Monitor) -> Result<f64> {
        Ok(MinSeparation::of(layout)?.map_or(0.0, |found| found.distance))
    }

    fn is_maximized(&self) -> bool {
        true
    }

    /// A good layout's separation is about 1.
    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        let level = at.level_for(&MinSeparation).unwrap_or(0.0);
        gradient.level -= weight * at.objective;
        gradient.objective -= weight * level;
        -at.objective * level
    }

    /// By Oler's inequality, a disk of radius R holds at most 2πx²/√3 + πx + 1 points that are R/x apart.
    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        let longest = 2.0 * (problem.constraints.extent() - layout.radii().fold(f64::MAX, f64::min));
        let (square, others) = (2.0 * PI / 3f64.sqrt(), (layout.count() * (layout.count() - 1)) as f64);
        Some(longest * 2.0 * square / ((PI * PI + 4.0 * square * others).sqrt() - PI))
            .filter(|bound| bound.is_finite())
    }
}
