//! Design files, pipelines, plugins and the runner.
//!
//! This crate is a part of Fizeau's implementation. The stable interface is the `fizeau`
//! crate.

mod design;
mod dsl;
mod evaluation;
mod parameters;
mod place;
mod plugin;
mod registry;
mod rounding;
mod run;
mod verdict;

pub use design::{Design, design_schema};
pub use dsl::Pipeline;
pub use evaluation::{Evaluation, StageEntry};
pub use parameters::{Parameter, parameters};
pub use plugin::{Finding, PluginInfo, conformance};
pub use registry::Registry;
pub use rounding::{figure, figure_at_most};
pub use run::{Progress, RunError, Runner, ShardFile, on_threads};
pub use verdict::Checker;

/// The version of this release.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

fn sha256(bytes: &[u8]) -> String {
    use sha2::Digest;
    sha2::Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
