//! What identifies the code that made a result.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// The version of this release.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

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

pub(crate) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
