//! The general stages.

mod global;
mod local;
mod maximize_objective;
mod polish;
mod prune;

pub use global::Search;
pub use maximize_objective::MaximizeObjective;
pub use polish::Polish;
pub use prune::Prune;

use fizeau_core::{Answer, Context, Error, Layout, Outcome, Problem, Result};

fn given(layout: Option<&Layout>) -> Result<&Layout> {
    layout.ok_or_else(|| Error::input("it needs a layout to start from"))
}

/// The answer of an optimizer that ended as `outcome`, unless it missed or was cancelled.
fn conclude(
    problem: &Problem,
    layout: Layout,
    is_valid: bool,
    binding: Option<&str>,
    outcome: Outcome,
    context: &Context,
) -> Answer<Layout> {
    let outcome = match (context.is_cancelled(), is_valid) {
        (true, _) => Outcome::Interrupted,
        (false, true) => outcome,
        (false, false) => Outcome::Infeasible,
    };
    let broken = problem.violations(&layout).into_iter().next().map(|violation| violation.constraint);
    let answer = Answer::new(layout, outcome);
    let cause = match binding.or(broken.as_deref()) {
        Some(key) => format!("the constraint that binds is {key}"),
        None if is_valid => return answer,
        // Where only the central disk covers, no small step helps, and so none meets a constraint.
        None if problem.constraints.min_gap > 0.0 => {
            "the constraint that binds is probably min_gap".to_owned()
        }
        None => "no constraint binds, so try more starts".to_owned(),
    };
    answer.with_note(if is_valid {
        cause
    } else {
        format!("no valid layout was found, and this is the nearest miss; {cause}")
    })
}
