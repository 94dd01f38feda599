//! Fizeau's built-in oracles and stages.
//!
//! This crate is a part of Fizeau's implementation. The stable interface is the `fizeau`
//! crate, where stages are reached by name.

mod bounds;
mod catalogue;
mod lattice;
mod layout;
mod oracle;
mod position;
mod radius;
mod search;
mod solver;
mod starts;
mod validity;

pub use bounds::{Bounds, bounds};
pub use catalogue::{Builtin, builtins};
pub use oracle::{Apollonius, Interval, Proof, WatchedApollonius, prove};
pub use search::Search;
pub use starts::{Budget, Shard, Starts, Tally, Trial, run_starts};
pub use validity::{shortfall, violations};
