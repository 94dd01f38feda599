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

/// Up to this many pupils, closing the holes takes about a second at most.
pub const QUICK_PUPILS: usize = 64;

pub use descent::{Descent, Rest};
pub use model::{Aim, Model, Shape, centroid, likely_reach};
pub use tighten::{Candidate, tighten};
