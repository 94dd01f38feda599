//! Local optimization of the centres together with a goal's unknown.
//!
//! It has two phases. L-BFGS on the uncovered area is cheap, and slides past the places
//! where cells change (`descent`). Linear programs on the witness points then make the result
//! exact (`tighten`).

mod candidate;
mod descent;
mod energy;
mod model;
mod refine;
mod shape;
mod tighten;
mod validity;

pub use candidate::Candidate;
pub use descent::{Descent, Minimum};
pub use model::{Model, free, span};
pub use refine::refine;
pub use shape::{Shape, centroid};
pub use tighten::tighten;
pub use validity::Validity;
