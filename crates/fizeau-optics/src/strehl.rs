//! What path errors cost on the axis.

use std::f64::consts::TAU;

use fizeau_core::Layout;

use crate::Sight;

/// The expected intensity on the axis over that of pupils in phase, where each pupil's path has an
/// independent Gaussian error, if `sight` gives its size. The layout must have some glass.
///
/// Each pair's fringe keeps exp(−σ²) of its height on average, and a pupil with itself loses nothing.
pub fn strehl(layout: &Layout, sight: Sight) -> Option<f64> {
    let waves = sight.piston? / sight.wavelength?;
    let sum = |power: i32| layout.radii().map(|radius| radius.powi(power)).sum::<f64>();
    let (incoherent, kept) = (sum(4) / sum(2).powi(2), libm::exp(-(TAU * waves).powi(2)));
    Some(kept + (1.0 - kept) * incoherent)
}
