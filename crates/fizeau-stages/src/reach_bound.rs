//! What the area of the difference disks allows, wherever the pupils stand.

use std::f64::consts::{PI, TAU};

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

/// The greatest reach of pupils of these radii, wherever they stand.
pub fn greatest_reach(radii: &[f64]) -> f64 {
    let count = radii.len() as f64;
    let diameter = 2.0 * radii.iter().copied().fold(0.0, f64::max);
    let (sum, squares) = radii.iter().fold((0.0, 0.0), |(sum, squares), r| (sum + r, squares + r * r));
    let by_area = (2.0 * (count - 2.0) * squares + 2.0 * sum * sum + diameter * diameter).sqrt();
    let by_density = diameter * ((count * (count - 1.0) + 1.0) / covering_density()).sqrt().max(1.0);
    by_area.min(by_density)
}

/// The least glass with which `count` pupils can cover `objective`.
///
/// The difference disks' total area is a quadratic form in the radii, and the divisor is
/// its largest eigenvalue.
pub fn least_area(count: usize, objective: f64) -> f64 {
    let n = count as f64;
    PI * objective * objective / (3.0 * n - 2.0 + (n * n - 4.0 * n + 12.0).sqrt())
}
