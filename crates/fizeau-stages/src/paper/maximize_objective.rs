//! The paper's R*.

use fizeau_core::{Answer, Context, Error, Layout, Needs, Outcome, Problem, Result, Stage};
use schemars::JsonSchema;
use serde::Deserialize;

use crate::requirements;

/// Keeps the pupils, and makes their reach the objective.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct MaximizeObjective {}

impl Stage for MaximizeObjective {
    fn run(
        &self,
        problem: &Problem,
        layout: Option<&Layout>,
        context: &mut Context,
    ) -> Result<Answer<Layout>> {
        let layout = layout.ok_or_else(Error::no_layout)?;
        // R* is about coverage, so it heeds the margin and the spares, but not the MTF.
        let mut geometric = requirements::of(&problem.constraints).filter(|each| !each.is_optical());
        let reach = geometric
            .try_fold(context.oracle().reach(layout, problem.tolerance)?, |reach, requirement| {
                requirement.reach(problem, layout, reach, context.monitor())
            })?;
        Ok(if reach > problem.inner_radius {
            let mut answer = Answer::converged(layout.clone()).with_objective(reach);
            answer.notes.extend(requirements::of(&problem.constraints).filter(|each| each.is_optical()).map(
                |each| {
                    format!(
                        "it ignores {}; `polish(goal = reach)` finds the objective at which that holds",
                        each.key()
                    )
                },
            ));
            answer
        } else {
            Answer::new(layout.clone(), Outcome::Infeasible)
                .with_note("the pupils are too small or too few to cover anything")
        })
    }

    fn needs(&self, _: &Problem) -> Result<Needs> {
        Ok(Needs::LAYOUT | Needs::SETS_OBJECTIVE)
    }
}
