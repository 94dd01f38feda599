//! Bounds that no layout can beat.

use std::f64::consts::{PI, TAU};

use fizeau_core::{Layout, Problem};
use serde::{Deserialize, Serialize};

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

/// How far a layout may be from the optimum. Each bound holds for any centres.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// No layout of pupils of these sizes reaches further.
    pub greatest_reach: f64,
    /// No fewer pupils, none larger than the largest here, cover the objective.
    pub fewest_pupils: Option<u64>,
    /// No layout of this many pupils covers the objective with less glass.
    pub least_area: Option<f64>,
}

/// The bounds that apply to `layout`.
pub fn bounds(problem: &Problem, layout: &Layout) -> Bounds {
    let is_within =
        problem.violations(layout).iter().all(|violation| violation.constraint != "envelope_radius");
    let span = problem
        .constraints
        .envelope_radius
        .filter(|_| is_within)
        .map_or(f64::INFINITY, |envelope| 2.0 * envelope);
    let diameter = 2.0 * layout.largest_radius();
    let objective = problem.objective_radius;
    Bounds {
        greatest_reach: greatest_reach(&layout.radii().collect::<Vec<_>>()).min(span),
        fewest_pupils: objective
            .filter(|&radius| radius < 1e15 * diameter)
            .map(|radius| fewest_pupils(radius / diameter) as u64),
        least_area: objective.map(|radius| least_area(layout.count(), radius)),
    }
}
