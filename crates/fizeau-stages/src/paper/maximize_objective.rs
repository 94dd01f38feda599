//! The paper's R*.

use fizeau_core::{Answer, Context, Error, Layout, Needs, Outcome, Problem, Result, Stage};
use schemars::JsonSchema;
use serde::Deserialize;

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
        let layout = layout.ok_or_else(|| Error::input("it needs a layout to start from"))?;
        let reach = context.oracle().reach(layout, problem.tolerance)?;
        Ok(if reach > 0.0 {
            Answer::converged(layout.clone()).with_objective(reach)
        } else {
            Answer::new(layout.clone(), Outcome::Infeasible)
                .with_note("every pupil has radius 0, so nothing is covered")
        })
    }

    fn needs(&self, _: &Problem) -> Result<Needs> {
        Ok(Needs::LAYOUT | Needs::SETS_OBJECTIVE)
    }
}
