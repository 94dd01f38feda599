//! The coverage oracles.

mod apollonius;
mod interval;

pub use apollonius::{Apollonius, WatchedApollonius};
pub use interval::{Interval, Proof, prove};
