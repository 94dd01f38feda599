//! The nearest local optimum.

use std::f64::consts::TAU;

use fizeau_core::{
    Answer, Context, CoverageOracle, Error, Layout, Monitor, Needs, Outcome, Point, Problem, Pupil, Random,
    Result, Stage,
};
use schemars::JsonSchema;
use serde::Deserialize;

use super::local::{Aim, Candidate, Descent, Model, Shape, centroid, likely_reach, tighten};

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
        let answer =
            super::conclude(problem, best.layout, best.score[0] == 0.0, best.binding, outcome, context);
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
    // A soft start may cross to a better optimum, and a hard one stays near.
    let softnesses: &[f64] = if layout.count() <= 100 { &[2.0, 0.1] } else { &[1.0] };
    let mut starts: Vec<_> = softnesses.iter().map(|&softness| (start.clone(), softness)).collect();
    let is_poor = given.score[0] > 0.0
        || (model.aim == Aim::Reach && start.objective < 0.6 * likely_reach(layout.count()));
    if is_poor && layout.count() <= 100 {
        starts
            .extend([0.0, 0.7].map(|roundness| (refitted(model, &start, roundness), layout.count() as f64)));
    }
    let (rounds, mut found) = (starts.len() as f64, Vec::new());
    for (round, (mut shape, softness)) in starts.into_iter().enumerate() {
        monitor.progress(round as f64 / rounds, "");
        // The nudge splits the baselines that a regular layout repeats, which no gradient would.
        let mut random = Random::new(0);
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

/// The same figure, about the origin and at the size of a covering. A layout that is too wide,
/// flat or far from its envelope has no slope that leads there. `roundness` draws it towards a ring.
fn refitted(model: &Model, shape: &Shape, roundness: f64) -> Shape {
    let (count, mut random) = (shape.seeds.len(), Random::new(1));
    let objective = if model.aim == Aim::Reach { 0.9 * likely_reach(count) } else { shape.objective };
    let middle = centroid(&shape.seeds);
    let spread = (shape.seeds.iter().map(|seed| seed.centre().distance(middle).powi(2)).sum::<f64>()
        / count as f64)
        .sqrt();
    let scale = 0.45 * objective / spread.max(1e-9);
    let seeds = shape.seeds.iter().zip(0..).map(|(seed, k)| {
        let on_ring = Point::polar(0.45 * objective, TAU * f64::from(k) / count as f64);
        Pupil::at(
            (seed.centre() - middle) * (scale * (1.0 - roundness))
                + on_ring * roundness
                + random.in_disk(0.3),
            if model.aim == Aim::Reach { seed.radius } else { 0.5 },
        )
    });
    Shape::plain(seeds.collect(), objective)
}
