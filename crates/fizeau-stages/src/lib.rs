//! Fizeau's built-in oracles and stages.
//!
//! This crate is a part of Fizeau's implementation. The stable interface is the `fizeau`
//! crate, where stages are reached by name.

mod bounds;
mod catalogue;
mod layout;
mod oracle;
mod position;
mod radius;
mod search;

pub use catalogue::{Builtin, builtins};
pub use oracle::{Apollonius, Interval, Proof, prove};
