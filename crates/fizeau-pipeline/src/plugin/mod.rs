//! The host's side of the plugin border.

mod adapter;
mod call;
mod conformance;
mod library;

pub use conformance::{Finding, conformance};
pub(crate) use library::load;
