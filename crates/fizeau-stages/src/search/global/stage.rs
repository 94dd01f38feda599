//! The stage `search`. It asks the runner for its starts, as any plugin may.

use std::time::Duration;

use fizeau_core::requirements::{Requirement, Rule};
use fizeau_core::settings::Settings;
use fizeau_core::{
    Answer, Budget, Context, Error, Grace, Layout, Needs, Outcome, Problem, Result, Score, Silent, Stage,
};
use schemars::JsonSchema;
use serde::Deserialize;

use super::fewest::fewest;
use super::start::{Options, Start};
use crate::bounds::announce;
use crate::choice::{Choice, Seeker};
use crate::goals::{Reach, Unknown};
use crate::search::conclusion::conclude;
use crate::search::polish::objective_for;
use crate::search::tuning::start::{GRACE, GRACE_SHARE, STARTS_FOR_A_MISS, USUAL_STARTS};
use crate::{Apollonius, requirements};

/// Searches for the best layout from many starts, on all cores.
#[derive(Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Search {
    /// What to seek: the greatest reach for these pupils, the fewest pupils of this size, and so on.
    goal: Choice<Search>,
    /// The time to search for.
    #[schemars(extend("exclusiveMinimum" = 0))]
    seconds: Option<f64>,
    /// The number of starts; 32 if no time is given. Without `seconds`, the result depends on the seed alone.
    #[schemars(range(min = 1))]
    starts: Option<u64>,
    /// Imposes this rotational symmetry about the origin; 1 tries none.
    #[schemars(range(min = 1, max = 64))]
    symmetry: Option<usize>,
    /// Gives every pupil the same radius.
    equal_radii: bool,
    /// Never returns less than `hex-grid`, `bent-arms` and `two-scale`, nor with `seconds` than `atlas`, where those fit.
    constructions: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            goal: Choice::of(&Reach),
            seconds: None,
            starts: None,
            symmetry: None,
            equal_radii: false,
            constructions: true,
        }
    }
}

impl Seeker for Search {
    fn solves_for(_: Unknown) -> bool {
        true
    }
}

impl Search {
    fn options(&self) -> Options {
        Options {
            goal: self.goal.0,
            symmetry: self.symmetry,
            has_equal_radii: self.equal_radii,
            uses_constructions: self.constructions,
            uses_atlas: self.constructions && self.seconds.is_some(),
        }
    }
}

impl Stage for Search {
    fn run(
        &self,
        problem: &Problem,
        layout: Option<&Layout>,
        context: &mut Context,
    ) -> Result<Answer<Layout>> {
        let (goal, share) = (
            self.goal.0,
            self.seconds.and_then(|seconds| Duration::try_from_secs_f64(GRACE_SHARE * seconds).ok()),
        );
        let finishing = Grace::new(context.monitor(), share.map_or(GRACE, |share| share.min(GRACE)));
        let start = Start::new(self.options(), problem, layout, context, &finishing)?;
        announce(problem, start.obstacle.as_ref(), context);
        let found = match goal.unknown() {
            _ if problem.constraints.sites.is_some() => Some(start.on_sites()?),
            Unknown::Count => fewest(&start)?,
            _ => start.for_fixed_count()?,
        };
        let Some(best) = found else {
            let rival =
                context.best().ok_or_else(|| Error::failure("a start gave up with nothing to beat"))?;
            return Ok(rival.clone().with_score(Score::WORST));
        };
        best.trace(&start.model, context.monitor());
        let figure = best.figure(goal);
        let validity = if best.score.is_valid() { "" } else { " (not valid)" };
        context.progress(1.0, &format!("{} {}{validity}", goal.name(), fizeau_core::figure(figure)));
        let (bound, objective) = (goal.bound(problem, &best.layout), best.objective);
        let mut answer = conclude(problem, best, Outcome::OutOfBudget, start.obstacle.clone(), context);
        if self.seconds.is_some() && context.is_cancelled() && context.best().is_none() {
            answer.notes.push(
                "it was cut short in its first start; more seconds may give a far better layout".into(),
            );
        }
        answer
            .figures
            .extend(bound.map(|bound| {
                (if goal.is_maximized() { "upper_bound" } else { "lower_bound" }.into(), bound)
            }));
        Ok(if let Unknown::Objective = goal.unknown() { answer.with_objective(objective) } else { answer })
    }

    fn needs(&self, problem: &Problem) -> Result<Needs> {
        let (has_count, has_size, unknown) =
            (problem.pupil_count.is_some(), problem.radius().is_ok(), self.goal.0.unknown());
        let (is_posed, needs) = match unknown {
            Unknown::Objective => (has_count && has_size, Needs::SETS_OBJECTIVE),
            Unknown::Count => (has_size, Needs::OBJECTIVE),
            Unknown::Radii(_) => (has_count, Needs::OBJECTIVE),
            Unknown::Level(_) | Unknown::Nothing => {
                (has_count && has_size, objective_for(self.goal.0, problem)?)
            }
        };
        if let Some(radius) = problem.pupil_radius.filter(|_| !matches!(unknown, Unknown::Radii(_))) {
            check_size(problem, radius)?;
        }
        let mut budget = Budget {
            starts: self.starts.or(self.seconds.is_none().then_some(USUAL_STARTS)),
            seconds: self.seconds,
        };
        if is_posed && (needs != Needs::OBJECTIVE || problem.objective_radius.is_some()) {
            let oracle = Apollonius::default();
            if Start::new(self.options(), problem, None, &mut Context::new(&oracle, &Silent, 0), &Silent)?
                .is_hopeless
            {
                budget.starts = Some(budget.starts.unwrap_or(u64::MAX).min(STARTS_FOR_A_MISS));
            }
        }
        Ok(needs | Needs::WITNESSES | budget.into() | if is_posed { Needs::NOTHING } else { Needs::LAYOUT })
    }
}

/// Refuses a size of pupil that the limits allow nowhere.
fn check_size(problem: &Problem, radius: f64) -> Result<()> {
    let limits = &problem.constraints;
    requirements::check_radius(limits, radius)?;
    let forbids = |requirement: &&dyn Requirement| {
        let mut regions = requirement.regions(limits).into_iter();
        !requirement.radii(limits).contains(&radius)
            || regions.any(|region| region.rule == Rule::Bounds && region.zone.extent() < radius)
    };
    requirements::of(limits).find(forbids).map_or(Ok(()), |requirement| {
        Err(Error::input(format!(
            "the pupil radius of {radius} contradicts {}; change one",
            limits.stated(requirement.key())
        )))
    })
}
