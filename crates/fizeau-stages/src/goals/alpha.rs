//! `alpha`: the least α* for these pupils and this objective.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Iterate;
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

use super::role::{Goal, Level, Unknown};
use crate::reach_bound::{disks_across, squared_size};
use crate::requirements::Covering;

/// The least α* for these pupils and this objective.
pub struct Alpha;

impl Alpha {
    /// The search pushes the margin of the coverage.
    pub(super) const LEVEL: Level = Level {
        condition: &Covering,
        per_figure: -0.5,
        is_diluted: false,
        stride: 0.25,
        likely: |radius| radius - 0.5,
        // A margin as large as the pupils would leave no disk to cover with.
        range: |radius| f64::MIN..=radius,
        raised: |level, radius, share| radius - (radius - level) / (1.0 + share),
    };
}

impl Goal for Alpha {
    fn name(&self) -> &'static str {
        "alpha"
    }

    fn unknown(&self) -> Unknown {
        Unknown::Level(Self::LEVEL)
    }

    fn measure(
        &self,
        problem: &Problem,
        layout: &Layout,
        oracle: &dyn CoverageOracle,
        _: &dyn Monitor,
    ) -> Result<f64> {
        Ok(oracle.coverage(layout, problem.objective()?)?.alpha)
    }

    fn measures_coverage(&self) -> bool {
        true
    }

    /// Shrinking every disk by a share is worth the same share of the objective.
    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        let margin = at.level_for(&Covering).unwrap_or(0.0);
        gradient.level -= weight * 2.0 * at.objective;
        gradient.objective += weight * (1.0 - 2.0 * margin);
        at.objective * (1.0 - 2.0 * margin)
    }

    /// Grown by α*, the disks cover, so equal disks of that size must be able to.
    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        let observing = &problem.observing().ok()?;
        let least = squared_size(problem.objective_radius?, observing).sqrt()
            / disks_across(layout.count(), observing);
        Some(least - observing.disks(layout).central().radius)
    }
}
