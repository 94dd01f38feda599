//! Local optimization of centres, radii and the objective together.
//!
//! It has two phases. L-BFGS on the uncovered area is cheap, and slides past the places
//! where cells change. Linear programs on the witness points then make the result exact.

mod contrast;
mod descent;
mod energy;
mod limits;
mod model;
mod tighten;
mod vertices;

pub use descent::{Descent, Rest};
pub use model::{Aim, Model, Shape};
pub use tighten::{Candidate, tighten};
