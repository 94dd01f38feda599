//! Whether a layout meets every constraint, the optical one included.

use fizeau_core::{Layout, Problem, Result, Violation};
use fizeau_optics::Mtf;

/// The constraints that `layout` breaks. `min_mtf` is checked where there is an objective.
pub fn violations(problem: &Problem, layout: &Layout) -> Result<Vec<Violation>> {
    let mut found = problem.violations(layout);
    let wanted = problem.constraints.min_mtf;
    if let Some(radius) = problem.objective_radius.filter(|_| wanted > 0.0) {
        let floor = Mtf::new(layout, radius)?.floor(radius);
        if floor.bound < wanted {
            let (bound, x, y) = (floor.bound, floor.point.x, floor.point.y);
            let message =
                format!("the MTF falls to {bound:.6} at ({x:.4}, {y:.4}), below min_mtf = {wanted}");
            found.push(Violation::new("min_mtf", Vec::new(), wanted - bound, message));
        }
    }
    Ok(found)
}

/// How far a layout is from valid, as a pure number; 0 if it is valid. Coverage counts
/// only where `alpha` is given.
pub fn shortfall(problem: &Problem, layout: &Layout, alpha: Option<f64>) -> Result<f64> {
    let size = problem.objective_radius.unwrap_or(layout.largest_radius()).max(1e-30);
    let hole = alpha.filter(|&alpha| !problem.is_covered(alpha)).unwrap_or(0.0);
    // A miss that can be built is nearer than one that cannot.
    let miss = |violation: &Violation| {
        if violation.constraint == "min_mtf" { violation.amount } else { 1.0 + violation.amount / size }
    };
    Ok(violations(problem, layout)?.iter().map(miss).fold(hole / size, |sum, miss| sum + miss))
}
