//! The host's side of the plugin border.

mod adapter;
mod call;
mod conformance;
mod library;

use serde::{Deserialize, Serialize};

pub use conformance::{Finding, conformance};
pub(crate) use library::load;

/// What a result records of a plugin.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PluginInfo {
    /// The name that it gives itself.
    pub name: String,
    /// The version that it gives.
    pub version: String,
    /// The SHA-256 hash of its file, in hexadecimal.
    pub sha256: String,
}
