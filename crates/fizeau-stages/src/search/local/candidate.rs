//! A layout in the user's units, judged as the verdict will judge it.

use fizeau_core::requirements::Nature;
use fizeau_core::{Layout, Monitor, Result, Score};

use super::model::Model;
use crate::goals::{Goal, Unknown};
use crate::requirements::{self, shortfall};
use crate::search::tuning::exact::SAFER_SHARE;

#[derive(Clone)]
pub struct Candidate {
    pub layout: Layout,
    pub objective: f64,
    pub score: Score,
    /// The requirement that costs most, if any does.
    pub binding: Option<&'static str>,
    /// Whether the optimizer that made it converged.
    pub is_settled: bool,
}

impl Candidate {
    /// Where the objective is free, it becomes as large as the layout allows.
    pub fn judge(model: &Model, layout: Layout, mut objective: f64, monitor: &dyn Monitor) -> Result<Self> {
        let (mut problem, oracle) = (model.problem.clone(), model.oracle);
        if model.frees_objective() {
            let reach =
                requirements::reach(&problem, &layout, oracle.reach(&layout, problem.tolerance)?, monitor)?;
            if !(reach * (1.0 - SAFER_SHARE)..reach).contains(&objective) {
                objective = reach;
            }
            objective = model.as_objective(objective);
        }
        problem.objective_radius = model.covers.then_some(objective);
        let alpha = problem
            .objective_radius
            .map(|radius| oracle.coverage(&layout, radius))
            .transpose()?
            .map(|found| found.alpha);
        let cost = if model.frees_objective() {
            -objective
        } else {
            model.goal.as_cost(model.goal.measure(&problem, &layout, oracle, monitor)?)
        };
        // A goal that takes the place of coverage ranks the layouts that miss by its own figure.
        let by_figure = |alpha: f64| {
            if problem.is_covered(alpha) {
                alpha
            } else {
                (1.0 + cost).max(2.0 * problem.tolerance) * objective
            }
        };
        let alpha = if let Unknown::Nothing = model.unknown { alpha.map(by_figure) } else { alpha };
        let score = Score { shortfall: shortfall(&problem, &layout, alpha, monitor)?, cost };
        Ok(Self { layout, objective, score, binding: None, is_settled: true })
    }

    /// A layout that there was no time to judge. It loses to any that was judged.
    pub fn unjudged(model: &Model, layout: Layout) -> Self {
        // The central disk is covered, whatever else is.
        let objective = model
            .problem
            .objective_radius
            .filter(|_| !model.frees_objective())
            .unwrap_or(model.as_objective(2.0 * layout.largest_radius()));
        Self {
            layout,
            objective,
            score: Score { cost: 0.0, ..Score::WORST },
            binding: None,
            is_settled: false,
        }
    }

    /// A layout that covers `objective` by construction, scored without asking the oracle.
    pub fn known_to_cover(model: &Model, layout: Layout, objective: f64) -> Self {
        let is_geometric = requirements::of(&model.problem.constraints)
            .all(|requirement| requirement.nature() == Nature::Placement);
        let cost = match model.unknown {
            _ if !is_geometric
                || !model.observing.is_plain()
                || !model.problem.violations(&layout).is_empty() =>
            {
                return Self::unjudged(model, layout);
            }
            Unknown::Radii(price) => price.of(layout.radii()),
            Unknown::Level(_) | Unknown::Nothing => return Self::unjudged(model, layout),
            _ => -objective,
        };
        Self { layout, objective, score: Score { shortfall: 0.0, cost }, binding: None, is_settled: false }
    }

    /// For one that was judged by its margin. That is less than a `radius`, so it only decides between equal counts.
    pub fn scored_by_count(self, radius: f64) -> Self {
        let cost = self.layout.count() as f64 + 0.5 + 0.49 * (self.score.cost / radius).clamp(-1.0, 1.0);
        Self { score: Score { cost, ..self.score }, ..self }
    }

    /// Adds its figure to the stage's trace, unless that would pass off a miss as a result.
    pub fn trace(&self, model: &Model, monitor: &dyn Monitor) {
        let goal = model.goal;
        let is_buildable = self.score != Score { cost: 0.0, ..Score::WORST }
            && model.problem.violations(&self.layout).is_empty();
        if self.score.is_valid() || (goal.ranks_misses() && is_buildable) {
            monitor.trace(goal.name(), self.figure(goal));
        }
    }

    /// The goal's figure for it.
    pub fn figure(&self, goal: &dyn Goal) -> f64 {
        if let Unknown::Count = goal.unknown() {
            self.layout.count() as f64
        } else {
            goal.as_cost(self.score.cost)
        }
    }

    pub fn better(self, other: Self) -> Self {
        if other.score < self.score { other } else { self }
    }
}
