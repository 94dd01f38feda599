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

use fizeau_core::{Answer, Context, Error, Layout, Outcome, Result};

fn given(layout: Option<&Layout>) -> Result<&Layout> {
    layout.ok_or_else(|| Error::input("it needs a layout to start from"))
}

/// The answer of an optimizer that ended as `outcome`, unless it missed or was cancelled.
fn conclude(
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
    let answer = Answer::new(layout, outcome);
    match (is_valid, binding) {
        (true, None) => answer,
        (true, Some(key)) => answer.with_note(format!("the constraint that binds is {key}")),
        (false, None) => answer.with_note("no valid layout was found, and this is the nearest miss"),
        (false, Some(key)) => answer.with_note(format!(
            "no valid layout was found, and this is the nearest miss; the constraint that binds is {key}"
        )),
    }
}
