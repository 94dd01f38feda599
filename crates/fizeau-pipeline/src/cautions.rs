//! Reasons for care that are no part of the verdict.

use fizeau_core::requirements::Nature;
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result, figure, unless_cancelled};
use fizeau_optics::Sight;
use fizeau_stages::{WatchedApollonius, requirements};

use crate::evaluation::{Evaluation, StageEntry};

/// The ionosphere lets no longer wave through.
const LONGEST_WAVELENGTH: f64 = 30.0;
/// A margin under this share of the objective is what a solver's tolerance leaves.
const NO_MARGIN: f64 = 1e-7;

/// The warnings about a layout that has been measured.
pub fn cautions(
    result: &Evaluation,
    problem: &Problem,
    sight: Sight,
    monitor: &dyn Monitor,
) -> Result<Vec<String>> {
    let unjudged = requirements::of(&problem.constraints)
        .filter(|each| each.nature() == Nature::Performance && problem.objective_radius.is_none());
    let unjudged = unjudged.map(|each| {
        let hint = if each.is_optical() { "; --optics gives the reach at which it holds" } else { "" };
        format!("{} is not judged without an objective{hint}", each.key())
    });
    let dark = unless_cancelled(dark_pupils(result, problem, monitor))?.flatten();
    Ok([dark, no_margin(result, problem), long_wavelength(result, sight)]
        .into_iter()
        .flatten()
        .chain(unjudged)
        .collect())
}

impl Evaluation {
    /// Whether the objective is covered, but only just.
    #[doc(hidden)]
    pub fn is_marginal(&self) -> bool {
        self.covered == Some(true) && self.margin < self.objective_radius.map(|radius| NO_MARGIN * radius)
    }
}

fn no_margin(result: &Evaluation, problem: &Problem) -> Option<String> {
    (result.is_marginal() && problem.constraints.misplacement == 0.0).then(|| {
        "there is no margin, so the slightest error in placing a pupil can open a hole; ask for one with misplacement".into()
    })
}

fn long_wavelength(result: &Evaluation, sight: Sight) -> Option<String> {
    let longest = LONGEST_WAVELENGTH.min(2.0 * result.pupils.largest_radius());
    let wavelength = figure(sight.wavelength.filter(|&wavelength| wavelength > longest)?);
    Some(format!(
        "the wavelength of {wavelength} m is very long for these pupils; if metres are not meant, give the unit, as in {wavelength}nm or {wavelength}um"
    ))
}

/// The warnings about a count or a size that was given, but that no stage's layout has.
pub fn unused_settings(problem: &Problem, has_own_layout: bool, stages: &[StageEntry]) -> Vec<String> {
    let count = problem.pupil_count.filter(|&count| stages.iter().all(|stage| stage.pupil_count != count));
    let lacks = |stage: &StageEntry, radius: f64| {
        stage.pupils.as_ref().is_some_and(|layout| layout.radii().all(|other| other != radius))
    };
    let radius = problem
        .pupil_radius
        .filter(|&radius| !has_own_layout && stages.iter().all(|stage| lacks(stage, radius)));
    let count = count.map(|count| format!("no stage used the count of {count} pupils (--pupils)"));
    count
        .into_iter()
        .chain(radius.map(|radius| format!("no stage used the pupil radius of {} m", figure(radius))))
        .collect()
}

/// A warning, if the coverage needs pupils that collect no light.
fn dark_pupils(result: &Evaluation, problem: &Problem, monitor: &dyn Monitor) -> Result<Option<String>> {
    let radius = result.objective_radius.unwrap_or(result.reach);
    let least = 1e-6 * result.pupils.largest_radius();
    let lit: Vec<_> = result.pupils.pupils().iter().copied().filter(|pupil| pupil.radius > least).collect();
    let dark = result.pupil_count - lit.len();
    if dark == 0 || lit.is_empty() || result.covered == Some(false) || result.reach_is_lower_bound {
        return Ok(None);
    }
    let reach = WatchedApollonius(monitor).reach(&Layout::new(lit)?, problem.tolerance)?;
    Ok((reach < radius * (1.0 - 1e-6)).then(|| {
        format!(
            "the coverage rests on pupils of radius 0, which collect no light ({dark} of them); the others reach \
             only {} m. Set min_radius to forbid this",
            figure(reach)
        )
    }))
}
