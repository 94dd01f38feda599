//! What a stage may use while it runs.

use crate::{CoverageOracle, Random};

/// Watches a run, and may stop it. It is called from several threads.
pub trait Monitor: Sync {
    /// The stage at work has done `fraction` of it, from 0 to 1. `status` is a few words.
    fn progress(&self, fraction: f64, status: &str) {
        let _ = (fraction, status);
    }

    /// A line for the user, which is not kept in the result.
    fn log(&self, message: &str) {
        let _ = message;
    }

    /// Whether the stage should hand back its best so far, soon.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// A monitor that shows nothing and never cancels.
#[derive(Clone, Copy, Debug)]
pub struct Silent;

impl Monitor for Silent {}

/// The oracle, the seeded generator, progress and cancellation.
pub struct Context<'a> {
    oracle: &'a dyn CoverageOracle,
    monitor: &'a dyn Monitor,
    random: Random,
}

impl<'a> Context<'a> {
    /// A context for running a stage by hand, as in a test.
    pub fn new(oracle: &'a dyn CoverageOracle, monitor: &'a dyn Monitor, seed: u64) -> Self {
        Self { oracle, monitor, random: Random::new(seed) }
    }

    /// The design's oracle.
    pub fn oracle(&self) -> &'a dyn CoverageOracle {
        self.oracle
    }

    /// The monitor, to share between threads.
    pub fn monitor(&self) -> &'a dyn Monitor {
        self.monitor
    }

    /// This stage's own generator.
    pub fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// See [`Monitor::progress`].
    pub fn progress(&self, fraction: f64, status: &str) {
        self.monitor.progress(fraction, status);
    }

    /// See [`Monitor::log`].
    pub fn log(&self, message: &str) {
        self.monitor.log(message);
    }

    /// See [`Monitor::is_cancelled`].
    pub fn is_cancelled(&self) -> bool {
        self.monitor.is_cancelled()
    }
}
