//! Why a question about the differences may go unanswered.

use std::time::Duration;

use fizeau_core::{Grace, Monitor};

/// The most distinct difference disks that are kept; they take about 4 GB.
pub const MOST_DISKS: usize = 100_000_000;
/// A question that is answered this soon after a cancellation is still answered.
const GRACE: Duration = Duration::from_millis(100);

/// What ended the work early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// More than [`MOST_DISKS`] matter to the question.
    TooManyDisks,
    /// The monitor cancelled it.
    Cancelled,
}

/// Watches for a cancellation. Each task skips its work once it [is due](Self::is_due), so
/// whoever gathers the tasks' results must [check](Self::check) before using them.
pub(crate) struct Stop<'a>(Grace<'a>);

impl<'a> Stop<'a> {
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        Self(Grace::new(monitor, GRACE))
    }

    pub fn is_due(&self) -> bool {
        self.0.is_cancelled()
    }

    pub fn check(&self) -> Result<(), Halt> {
        if self.is_due() { Err(Halt::Cancelled) } else { Ok(()) }
    }
}
