//! The nearest local optimum.

use fizeau_core::{
    Answer, Context, CoverageOracle, Error, Layout, Monitor, Needs, Outcome, Problem, Pupil, Random, Result,
    Stage,
};
use schemars::JsonSchema;
use serde::Deserialize;

use super::local::{Aim, Candidate, Descent, Model, tighten};

/// Beyond this, one linear program takes minutes.
pub const MOST_PUPILS: usize = 1000;

/// Moves and resizes the pupils together to a local optimum, and never makes a valid layout worse.
#[derive(Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Polish {
    /// The least area, the least sum of radii, or the greatest reach with the radii as they are.
    goal: Aim,
    /// Gives every pupil the same radius.
    equal_radii: bool,
    /// The most linear programs in the exact phase.
    #[schemars(range(min = 1, max = 1_000_000))]
    iterations: u32,
}

impl Default for Polish {
    fn default() -> Self {
        Self { goal: Aim::Area, equal_radii: false, iterations: 100 }
    }
}

impl Stage for Polish {
    fn run(
        &self,
        problem: &Problem,
        layout: Option<&Layout>,
        context: &mut Context,
    ) -> Result<Answer<Layout>> {
        let layout = super::given(layout)?;
        if layout.count() > MOST_PUPILS {
            return Err(Error::input(format!(
                "{} pupils are past its limit of {MOST_PUPILS}; `prune` first",
                layout.count()
            )));
        }
        if self.goal == Aim::Reach && layout.largest_radius() == 0.0 {
            return Ok(Answer::new(layout.clone(), Outcome::Infeasible)
                .with_note("every pupil has radius 0, so nothing is covered"));
        }
        let model = Model::new(problem, self.goal, self.equal_radii, layout.pupils());
        let best = polish(&model, layout, self.iterations, context.oracle(), context.monitor())?;
        let outcome = if best.is_settled { Outcome::Converged } else { Outcome::OutOfBudget };
        let answer = super::conclude(best.layout, best.score[0] == 0.0, best.binding, outcome, context);
        Ok(if self.goal == Aim::Reach { answer.with_objective(best.objective) } else { answer })
    }

    fn needs(&self, _: &Problem) -> Result<Needs> {
        Ok(Needs::LAYOUT
            | Needs::WITNESSES
            | if self.goal == Aim::Reach { Needs::SETS_OBJECTIVE } else { Needs::OBJECTIVE })
    }
}

pub fn polish(
    model: &Model,
    layout: &Layout,
    iterations: u32,
    oracle: &dyn CoverageOracle,
    monitor: &dyn Monitor,
) -> Result<Candidate> {
    let given =
        Candidate::judge(model, layout.clone(), model.problem.objective_radius.unwrap_or(0.0), oracle)?;
    let start = model.enter(layout.pupils(), given.objective);
    let is_admissible =
        !model.has_equal_radii || layout.radii().all(|radius| radius == layout.largest_radius());
    // A soft start may cross to a better optimum, and a hard one stays near. The nudge
    // splits the baselines that a regular layout repeats, which no gradient would.
    let softnesses: &[f64] = if layout.count() <= 100 { &[2.0, 0.1] } else { &[1.0] };
    let mut found = Vec::new();
    for (round, &softness) in softnesses.iter().enumerate() {
        monitor.progress(round as f64 / (softnesses.len() + 1) as f64, "");
        let (mut shape, mut random) = (start.clone(), Random::new(0));
        for seed in &mut shape.seeds {
            let radius = if model.aim == Aim::Reach {
                seed.radius
            } else {
                seed.radius.max(1e-2).min(0.49 * shape.objective)
            };
            *seed = Pupil::at(seed.centre() + random.in_disk(1e-3), radius);
        }
        found.push(tighten(
            model,
            Descent::new(model, monitor).harden(shape, softness),
            iterations,
            oracle,
            monitor,
        )?);
    }
    let best = found.into_iter().reduce(Candidate::better).unwrap_or_else(|| given.clone());
    if !is_admissible || best.score <= given.score {
        return Ok(best);
    }
    let near = tighten(model, start, iterations, oracle, monitor)?;
    Ok(Candidate { binding: near.binding, is_settled: near.is_settled, ..given }.better(near))
}
