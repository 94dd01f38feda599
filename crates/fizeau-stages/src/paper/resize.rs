//! The paper's Algorithm 1.

use fizeau_core::{Answer, Context, Layout, Outcome, Problem, RadiusOptimizer, Result};
use schemars::JsonSchema;
use serde::Deserialize;

/// Adds α*/2 to every radius, so that the objective is just covered. Algorithm 1.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Resize {}

impl RadiusOptimizer for Resize {
    fn radii(&self, problem: &Problem, layout: &Layout, context: &mut Context) -> Result<Answer<Vec<f64>>> {
        let alpha = context.oracle().coverage(layout, problem.objective()?)?.alpha
            + 2.0 * problem.constraints.misplacement;
        // Stopping at the least radius only adds coverage.
        let least = *problem.constraints.radii().start();
        let radii: Vec<f64> = layout.radii().map(|radius| (radius + 0.5 * alpha).max(least)).collect();
        Ok(match problem.violations(&layout.with_radii(&radii)?).first() {
            None => Answer::converged(radii),
            Some(violation) => Answer::new(radii, Outcome::Infeasible).with_note(&violation.message),
        })
    }
}
