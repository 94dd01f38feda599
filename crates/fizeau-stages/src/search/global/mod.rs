//! The global search.

mod annealing;
mod attempts;
mod explorer;
mod hopping;

use fizeau_core::{Answer, Context, Error, Layout, Needs, Outcome, Problem, Random, Result, Stage};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Apollonius, Budget, Shard, Starts, Tally, bounds, run_starts};
use attempts::Attempts;

const USUAL_STARTS: u64 = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(inline)]
enum Goal {
    #[default]
    Reach,
    Count,
    Area,
}

/// Searches for the best layout from many starts, on all cores.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Search {
    /// The greatest reach for these pupils, the fewest pupils of this size, or the least area for this count.
    goal: Goal,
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
}

impl Search {
    /// When it stops.
    pub fn budget(&self) -> Budget {
        Budget {
            starts: self.starts.or(self.seconds.is_none().then_some(USUAL_STARTS)),
            seconds: self.seconds,
        }
    }

    /// As [`Stage::run`], with `schedule` to run the starts.
    pub fn run_with(
        &self,
        problem: &Problem,
        layout: Option<&Layout>,
        context: &mut Context,
        schedule: &dyn Fn(&dyn Starts) -> Result<Tally>,
    ) -> Result<Answer<Layout>> {
        let tally =
            schedule(&Attempts::new(self, problem, layout, context.oracle(), context.random().clone())?)?;
        let best = tally.best.ok_or_else(|| Error::failure("no start finished"))?;
        let bounds = bounds(problem, &best.layout);
        let answer = super::conclude(
            problem,
            best.layout,
            best.score[0] == 0.0,
            best.detail.as_str(),
            Outcome::OutOfBudget,
            context,
        );
        let answer = answer.with_figure("starts", tally.done as f64);
        Ok(match self.goal {
            Goal::Reach => {
                answer.with_objective(-best.score[1]).with_figure("upper_bound", bounds.greatest_reach)
            }
            Goal::Count => answer.with_figure("lower_bound", bounds.fewest_pupils.unwrap_or(1) as f64),
            Goal::Area => answer.with_figure("lower_bound", bounds.least_area.unwrap_or(0.0)),
        })
    }
}

impl Stage for Search {
    fn run(
        &self,
        problem: &Problem,
        layout: Option<&Layout>,
        context: &mut Context,
    ) -> Result<Answer<Layout>> {
        let monitor = context.monitor();
        self.run_with(problem, layout, context, &|starts| {
            let (tally, ending) = run_starts(starts, Shard::WHOLE, Tally::default(), monitor, &|_, _| {});
            ending.map(|()| tally)
        })
    }

    fn needs(&self, problem: &Problem) -> Result<Needs> {
        let (has_count, has_size) = (problem.pupil_count.is_some(), problem.pupil_radius.is_some());
        let (is_posed, needs) = match self.goal {
            Goal::Reach => (has_count && has_size, Needs::SETS_OBJECTIVE),
            Goal::Count => (has_size, Needs::OBJECTIVE),
            Goal::Area => (has_count, Needs::OBJECTIVE),
        };
        let limits = &problem.constraints;
        let allowed = limits.min_radius
            ..=limits.max_radius.unwrap_or(f64::MAX).min(limits.envelope_radius.unwrap_or(f64::MAX));
        if problem.pupil_radius.is_some_and(|radius| self.goal != Goal::Area && !allowed.contains(&radius)) {
            return Err(Error::input(
                "the pupil size contradicts min_radius, max_radius or envelope_radius; change one",
            ));
        }
        if is_posed && (self.goal == Goal::Reach || problem.objective_radius.is_some()) {
            Attempts::new(self, problem, None, &Apollonius::default(), Random::new(0))?;
        }
        Ok(needs | Needs::WITNESSES | if is_posed { Needs::NOTHING } else { Needs::LAYOUT })
    }
}
