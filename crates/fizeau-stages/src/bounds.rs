//! Bounds that no layout can beat.

use std::f64::consts::TAU;

/// Two or more equal disks cover a convex region with at least this density (Kershner,
/// Fejes Tóth).
fn covering_density() -> f64 {
    TAU / 27f64.sqrt()
}

/// The fewest equal pupils that can cover an objective of `ratio` pupil diameters.
pub fn fewest_pupils(ratio: f64) -> f64 {
    // Keeps the bound true for a layout that covers only within the tolerance.
    let ratio = ratio * (1.0 - 1e-6);
    if ratio <= 1.0 {
        return 1.0;
    }
    // n pupils make n(n - 1) + 1 distinct disks at most.
    let disks = covering_density() * ratio * ratio;
    (0.5 + (disks - 0.75).sqrt()).ceil()
}
