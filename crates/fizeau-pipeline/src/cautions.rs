//! Reasons for care that are no part of the verdict.

use fizeau_core::differences::Difference;
use fizeau_core::requirements::Nature;
use fizeau_core::{CoverageOracle, Layout, Monitor, Observation, Problem, Result, figure, unless_cancelled};
use fizeau_formats::unknown_north;
use fizeau_optics::{Sight, longest_baseline};
use fizeau_stages::{WatchedApollonius, requirements};

use crate::evaluation::{Evaluation, StageEntry};

/// The ionosphere lets no longer wave through.
const LONGEST_WAVELENGTH: f64 = 30.0;
/// A margin under this share of the objective is what a solver's tolerance leaves.
const NO_MARGIN: f64 = 1e-7;

const UNUSED: &str = "no stage used";

/// The mean radius of the Earth, in metres.
const EARTH_RADIUS: f64 = 6.371e6;
/// Verticals that differ by more degrees than this no longer share one elevation.
const MOST_TILT: f64 = 1.0;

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
    let layout = &result.pupils;
    Ok([
        dark,
        no_margin(result, problem),
        long_wavelength(layout, sight),
        idle_elevation(problem),
        shadowing(layout, problem)?,
        great_width(layout, problem),
        problem.observation.hour_angles.as_ref().and_then(|_| unknown_north(&problem.site, layout)),
    ]
    .into_iter()
    .flatten()
    .chain(unjudged)
    .collect())
}

impl Evaluation {
    /// The first warning of a setting that no stage used.
    #[doc(hidden)]
    pub fn unused_setting(&self) -> Option<&String> {
        self.warnings.iter().find(|warning| warning.starts_with(UNUSED))
    }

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

fn idle_elevation(problem: &Problem) -> Option<String> {
    let observation = &problem.observation;
    (observation.hour_angles.is_none() && observation.min_elevation != Observation::default().min_elevation)
        .then(|| "min_elevation makes no difference without hour_angles".into())
}

/// A warning, if the wavelength most likely lacks its unit.
pub fn long_wavelength(layout: &Layout, sight: Sight) -> Option<String> {
    let longest = LONGEST_WAVELENGTH.min(2.0 * layout.largest_radius());
    let wavelength = figure(sight.wavelength.filter(|&wavelength| wavelength > longest)?);
    Some(format!(
        "the wavelength of {wavelength} m is very long for these pupils; if metres are not meant, give the unit, as in {wavelength}nm or {wavelength}um"
    ))
}

/// A warning, if one dish stands between another and the source.
fn shadowing(layout: &Layout, problem: &Problem) -> Result<Option<String>> {
    let hours = problem.observation.kept_hours(problem.site.latitude);
    if hours.is_empty() {
        return Ok(None);
    }
    let (observing, channels) = (problem.observing()?, problem.observation.channels);
    let overlap = |disk: &Difference| 1.0 - disk.centre.length() / disk.radius;
    let shadows =
        observing.disks(layout).baselines().filter(|disk| disk.view % channels == 0 && overlap(disk) > 1e-6);
    let (mut is_shadowed, mut worst) = (vec![false; hours.len()], None::<Difference>);
    for disk in shadows {
        is_shadowed[disk.view / channels] = true;
        worst = worst.filter(|worst| overlap(worst) >= overlap(&disk)).or(Some(disk));
    }
    Ok(worst.map(|disk| {
        let [first, second] = disk.pair.map(|index| layout.name(index).map_or((index + 1).to_string(), str::to_owned));
        let mend = if is_shadowed.contains(&false) { "raise min_elevation to leave those exposures out" } else { "the coverage may be less" };
        format!(
            "dishes shadow each other at {} of the {} hour angles, worst of all {first} and {second} at {} hours; \
             their baselines still count, so {mend}",
            is_shadowed.iter().filter(|&&is_shadowed| is_shadowed).count(),
            hours.len(),
            figure(hours[disk.view / channels])
        )
    }))
}

/// A warning, if the source stands at different elevations for different dishes.
fn great_width(layout: &Layout, problem: &Problem) -> Option<String> {
    let width = problem.observation.hour_angles.as_ref().map(|_| longest_baseline(layout))?;
    let tilt = (width / EARTH_RADIUS).to_degrees();
    (tilt > MOST_TILT).then(|| {
        format!(
            "the array is {:.0} km wide, so one elevation does not serve it: the source's differs by up to {tilt:.1}° between \
             dishes, and min_elevation is judged only at the centre",
            width / 1e3
        )
    })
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
    let count = count.map(|count| format!("{UNUSED} the count of {count} pupils (--pupils)"));
    count
        .into_iter()
        .chain(radius.map(|radius| format!("{UNUSED} the pupil radius of {} m", figure(radius))))
        .collect()
}

/// A warning, if the coverage needs pupils that collect no light.
fn dark_pupils(result: &Evaluation, problem: &Problem, monitor: &dyn Monitor) -> Result<Option<String>> {
    let radius = result.objective_radius.unwrap_or(result.reach);
    let least = 1e-6 * result.pupils.largest_radius();
    let Ok(lit) = result.pupils.subset(|index| result.pupils.pupils()[index].radius > least) else {
        return Ok(None);
    };
    let dark = result.pupil_count - lit.count();
    if dark == 0 || result.covered == Some(false) || result.reach_is_lower_bound {
        return Ok(None);
    }
    let reach = WatchedApollonius::new(problem, monitor)?.reach(&lit, problem.tolerance)?;
    Ok((reach < radius * (1.0 - 1e-6)).then(|| {
        format!(
            "the coverage rests on pupils of radius 0, which collect no light ({dark} of them); the others reach \
             only {} m. Set min_radius to forbid this",
            figure(reach)
        )
    }))
}
