//! Every requirement, and what they say together.
//!
//! The geometric ones are in `fizeau-core`, so that plugins have them. Those here need an oracle
//! or the optics.

mod coverage;
#[cfg(test)]
mod gradient_tests;
mod losses;
mod min_mtf;
mod misplacement;
mod mtf_samples;
mod sheet;
mod spares;
mod tallies;
mod vertices;

use fizeau_core::requirements::{GEOMETRIC, Nature, Requirement, violation};
use fizeau_core::{Constraints, Error, Layout, Monitor, Problem, Result, Violation};

pub(crate) use coverage::Covering;
pub use losses::{Loss, worst_loss};
pub(crate) use min_mtf::{MinMtf, floor as mtf_floor};
pub(crate) use misplacement::{check_radius, with_margin, without_misplacement};

/// Those that concern what the instrument sees.
const PERFORMANCE: &[&dyn Requirement] = &[&MinMtf, &misplacement::Misplacement, &spares::Spares];

/// Every requirement, in the order in which violations are listed.
pub fn all() -> impl Iterator<Item = &'static dyn Requirement> {
    GEOMETRIC.iter().chain(PERFORMANCE).copied()
}

/// Those that a design asks for.
pub fn of(limits: &Constraints) -> impl Iterator<Item = &'static dyn Requirement> {
    all().filter(|requirement| requirement.is_set(limits))
}

/// Those that can be judged: without an objective, only where the pupils stand.
pub fn judged(problem: &Problem) -> impl Iterator<Item = &'static dyn Requirement> {
    of(&problem.constraints)
        .filter(|requirement| requirement.nature() == Nature::Placement || problem.objective_radius.is_some())
}

/// The requirements that `layout` breaks.
pub fn violations(problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Vec<Violation>> {
    judged(problem)
        .filter_map(|requirement| violation(requirement, problem, layout, monitor).transpose())
        .collect()
}

/// Whether `layout` meets those that concern what it sees.
pub(crate) fn performs(problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<bool> {
    let concerned = judged(problem).filter(|requirement| requirement.nature() == Nature::Performance);
    let broken =
        concerned.filter_map(|requirement| requirement.judge(problem, layout, monitor).transpose()).next();
    Ok(broken.transpose()?.is_none())
}

/// How far a layout is from valid, as a pure number; 0 if it is valid. Coverage counts
/// only where `alpha` is given.
pub fn shortfall(
    problem: &Problem,
    layout: &Layout,
    alpha: Option<f64>,
    monitor: &dyn Monitor,
) -> Result<f64> {
    let size = problem.objective_radius.unwrap_or(layout.largest_radius()).max(1e-30);
    let mut total = alpha.filter(|&alpha| !problem.is_covered(alpha)).unwrap_or(0.0) / size;
    for requirement in judged(problem) {
        if let Some(violation) = requirement.judge(problem, layout, monitor)? {
            let miss = if !requirement.is_optical() { violation.amount / size } else { violation.amount };
            // A miss that can be built is nearer than one that cannot.
            total += miss + f64::from(requirement.nature() == Nature::Placement);
        }
    }
    Ok(total)
}

/// The largest objective for which `layout` meets them all, given that it covers `covered`.
pub(crate) fn reach(problem: &Problem, layout: &Layout, covered: f64, monitor: &dyn Monitor) -> Result<f64> {
    of(&problem.constraints)
        .try_fold(covered, |reach, requirement| requirement.reach(problem, layout, reach, monitor))
}

/// Refuses pupils that are too few or too small for an optimizer to meet the requirements at any objective.
pub(crate) fn check_size(problem: &Problem, radii: &[f64]) -> Result<()> {
    let spares = problem.constraints.spares;
    if spares > 0 {
        losses::check_cases(radii.len(), spares)?;
    }
    if radii.len() <= spares {
        return Err(Error::input(format!(
            "spares = {spares} leaves none of the {} pupils; use more pupils",
            radii.len()
        )));
    }
    let mut radii = radii.to_vec();
    radii.sort_by(|a, b| b.total_cmp(a));
    check_radius(&problem.constraints, radii[spares])
}
