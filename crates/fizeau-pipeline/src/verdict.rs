//! The verdict. It rests on the two built-in oracles alone, whatever a stage or a plugin claims.

use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result, Silent};
use fizeau_formats::RESULT_FORMAT;
use fizeau_optics::{Optics, Sight};
use fizeau_stages::{Apollonius, Proof, bounds, prove, violations};

use crate::{Design, Evaluation, VERSION, figure};

/// Measures a layout against a problem.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Checker {
    /// Confirms the verdict by interval arithmetic.
    pub prove: bool,
    /// Adds the optical figures. A wavelength does so too.
    pub optics: bool,
    /// The wavelength and the distance.
    pub sight: Sight,
}

impl Checker {
    /// The verdict on `layout`, and its figures.
    pub fn check(&self, layout: &Layout, problem: &Problem) -> Result<Evaluation> {
        self.check_watched(layout, problem, &Silent)
    }

    /// As [`Self::check`], with a proof that `monitor` can cancel.
    #[doc(hidden)]
    pub fn check_watched(
        &self,
        layout: &Layout,
        problem: &Problem,
        monitor: &dyn Monitor,
    ) -> Result<Evaluation> {
        let design = Design { problem: problem.clone(), sight: self.sight, ..Design::default() };
        design.validate()?;
        let oracle = Apollonius::default();
        let coverage = problem.objective_radius.map(|radius| oracle.coverage(layout, radius)).transpose()?;
        let mut result = Evaluation {
            format: RESULT_FORMAT,
            version: VERSION.to_owned(),
            objective_radius: problem.objective_radius,
            covered: coverage.map(|coverage| problem.is_covered(coverage.alpha)),
            valid: None,
            proven: false,
            alpha: coverage.map(|coverage| coverage.alpha),
            worst_point: coverage.map(|coverage| coverage.worst_point),
            reach: oracle.reach(layout, problem.tolerance)?,
            tolerance: problem.tolerance,
            pupil_count: layout.count(),
            sum_of_radii: layout.radii().sum(),
            area: layout.area(),
            min_gap: layout.min_gap(),
            bounds: bounds(problem, layout),
            violations: violations(problem, layout)?,
            warnings: Vec::new(),
            notes: Vec::new(),
            optics: None,
            pupils: layout.clone(),
            stages: Vec::new(),
            interrupted: false,
            failure: None,
            plugins: Vec::new(),
            seed: None,
            design: design.to_json(),
        };
        if self.prove {
            let radius = problem.objective_radius.unwrap_or(result.reach);
            if radius > 0.0 {
                confirm(&mut result, prove(layout, radius, problem.tolerance * radius, monitor));
            }
        }
        result.valid = result.covered.map(|covered| covered && result.violations.is_empty());
        result.warnings.extend(dark_pupils(&result, problem)?);
        if problem.constraints.min_mtf > 0.0 && problem.objective_radius.is_none() {
            result.warnings.push(
                "min_mtf is not judged without an objective; --optics gives the reach at that MTF".into(),
            );
        }
        if self.optics || self.sight.wavelength.is_some() {
            result.optics = Some(Optics::of(layout, problem, result.reach, self.sight)?);
            if result.min_gap.is_some_and(|gap| gap < -1e-6 * layout.largest_radius()) {
                result
                    .warnings
                    .push("pupils overlap, and the optical figures count the overlaps twice".into());
            }
        }
        Ok(result)
    }
}

/// Without an objective, the proof is that the reach is covered.
fn confirm(result: &mut Evaluation, proof: Proof) {
    let doubt = match (result.covered != Some(false), proof) {
        (true, Proof::Covered) | (false, Proof::Uncovered(_)) => {
            result.proven = true;
            return;
        }
        (_, Proof::Undecided) => {
            "the proof ran out of budget or was stopped, so the verdict is not proven".to_owned()
        }
        (false, Proof::Covered) => {
            "the oracles disagree: the interval one proves the objective covered".to_owned()
        }
        (true, Proof::Uncovered(point)) => {
            result.covered = result.covered.map(|_| false);
            format!("the oracles disagree: the interval one proves ({:?}, {:?}) uncovered", point.x, point.y)
        }
    };
    result.warnings.push(doubt);
}

/// A warning, if the coverage needs pupils that collect no light.
fn dark_pupils(result: &Evaluation, problem: &Problem) -> Result<Option<String>> {
    let radius = result.objective_radius.unwrap_or(result.reach);
    let least = 1e-6 * result.pupils.largest_radius();
    let lit: Vec<_> = result.pupils.pupils().iter().copied().filter(|pupil| pupil.radius > least).collect();
    let dark = result.pupil_count - lit.len();
    if dark == 0 || lit.is_empty() || result.covered == Some(false) {
        return Ok(None);
    }
    let reach = Apollonius::default().reach(&Layout::new(lit)?, problem.tolerance)?;
    Ok((reach < radius * (1.0 - 1e-6)).then(|| {
        format!(
            "the coverage rests on pupils of radius 0, which collect no light ({dark} of them); the others reach \
             only {} m. Set min_radius to forbid this",
            figure(reach)
        )
    }))
}

#[cfg(test)]
mod tests {
    use fizeau_core::{Point, Pupil};

    use super::*;

    #[test]
    fn a_doubtful_proof_leaves_the_verdict_unproven_and_never_makes_it_covered() {
        let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)]).unwrap();
        for (radius, proof, covered) in [
            (1.0, Proof::Uncovered(Point::default()), false),
            (3.0, Proof::Covered, false),
            (1.0, Proof::Undecided, true),
        ] {
            let mut problem = Problem::default();
            problem.objective_radius = Some(radius);
            let mut result = Checker::default().check(&layout, &problem).unwrap();
            confirm(&mut result, proof);
            assert_eq!((result.covered, result.proven, result.warnings.len()), (Some(covered), false, 1));
        }
    }
}
