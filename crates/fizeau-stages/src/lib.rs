//! Fizeau's built-in oracles and stages.
//!
//! | module | holds |
//! |---|---|
//! | `oracles` | The two ways of deciding coverage, and the proof. |
//! | `paper` | The paper's stages, and nothing else. |
//! | `constructions` | The other initial layouts. |
//! | `search` | `search`, `polish`, `prune` and `round`. |
//! | `requirements`, `goals` | What must hold, and what is sought: a file for each. |
//!
//! This crate is a part of Fizeau's implementation. The stable interface is the `fizeau`
//! crate, where stages are reached by name.

mod background;
mod bounds;
mod catalogue;
mod choice;
mod constructions;
pub mod goals;
mod lattice;
mod oracles;
mod paper;
mod reach_bound;
pub mod requirements;
mod search;
mod solver;

pub use background::abandonable;
pub use bounds::{Bounds, bounds, obstacle};
pub use catalogue::{Builtin, builtins};
pub use constructions::atlas_reach;
pub use oracles::{Apollonius, Interval, Proof, WatchedApollonius, prove};
