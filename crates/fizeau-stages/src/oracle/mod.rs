//! The coverage oracles.

mod apollonius;
mod interval;

pub use apollonius::Apollonius;
pub use interval::{Interval, Proof, prove};
