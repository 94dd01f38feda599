//! The general stages.

mod maximize_objective;

pub use maximize_objective::MaximizeObjective;

use fizeau_core::{Error, Layout, Result};

fn given(layout: Option<&Layout>) -> Result<&Layout> {
    layout.ok_or_else(|| Error::input("it needs a layout to start from"))
}
