//! The position optimizers.

mod barycentric;
mod least_squares;

pub use barycentric::Move;
