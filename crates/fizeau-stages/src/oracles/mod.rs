//! The coverage oracles.

mod apollonius;
mod interval;

pub use apollonius::{Apollonius, WatchedApollonius};
pub use interval::{Interval, Proof, prove};

/// The answer for a radius that leaves no ring, which lets a bisection begin there.
fn nothing_to_cover(radius: f64) -> fizeau_core::Coverage {
    fizeau_core::Coverage::new(0.0, fizeau_core::Point::new(radius, 0.0))
}
