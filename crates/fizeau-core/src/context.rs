//! What a stage may use while it runs.

use crate::{Answer, CoverageOracle, Layout, Random};

/// Watches a run, and may stop it. It is called from several threads.
///
/// ```
/// # use fizeau_core::*;
/// struct Stop;
/// impl Monitor for Stop { fn is_cancelled(&self) -> bool { true } }
/// assert!(Stop.is_cancelled());
/// ```
pub trait Monitor: Sync {
    /// The stage at work has done `fraction` of it, from 0 to 1. `status` is a few words.
    fn progress(&self, fraction: f64, status: &str) {
        let _ = (fraction, status);
    }

    /// A line for the user, which is not kept in the result.
    fn log(&self, message: &str) {
        let _ = message;
    }

    /// The stage has a layout whose `figure` is `value`. See [`Context::trace`].
    fn trace(&self, figure: &str, value: f64) {
        let _ = (figure, value);
    }

    /// Whether the stage should hand back its best so far, soon.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// A monitor that shows nothing and never cancels.
///
/// ```
/// # use fizeau_core::*;
/// Silent.progress(0.5, "moving");
/// Silent.log("half way");
/// assert!(!Silent.is_cancelled());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Silent;

impl Monitor for Silent {}

/// The oracle, the seeded generator, progress and cancellation.
///
/// ```
/// # use fizeau_core::*;
/// # struct Oracle;
/// # impl CoverageOracle for Oracle {
/// #     fn coverage(&self, _: &Layout, _: f64) -> Result<Coverage> { Err(Error::failure("unused")) }
/// # }
/// let mut context = Context::new(&Oracle, &Silent, 7);
/// assert_eq!((context.start(), context.best(), context.random().seed()), (0, None, 7));
/// assert!(!context.oracle().gives_witnesses() && !context.monitor().is_cancelled());
/// ```
pub struct Context<'a> {
    oracle: &'a dyn CoverageOracle,
    monitor: &'a dyn Monitor,
    random: Random,
    start: u64,
    best: Option<&'a Answer<Layout>>,
}

impl<'a> Context<'a> {
    /// A context for running a stage by hand, as in a test.
    pub fn new(oracle: &'a dyn CoverageOracle, monitor: &'a dyn Monitor, seed: u64) -> Self {
        Self { oracle, monitor, random: Random::new(seed), start: 0, best: None }
    }

    /// The same context, for one of a stage's starts.
    #[doc(hidden)]
    #[must_use]
    pub fn for_start(self, start: u64, best: Option<&'a Answer<Layout>>) -> Self {
        Self { start, best, ..self }
    }

    /// Which of the stage's [starts](crate::Needs::starts) this is, from 0.
    pub fn start(&self) -> u64 {
        self.start
    }

    /// The layout, objective and score of the best start so far.
    ///
    /// It is given only under a budget of [time](crate::Needs::seconds). Otherwise a start must
    /// depend on nothing but its number and its generator, so that the result repeats.
    pub fn best(&self) -> Option<&'a Answer<Layout>> {
        self.best
    }

    /// The design's oracle.
    pub fn oracle(&self) -> &'a dyn CoverageOracle {
        self.oracle
    }

    /// The monitor, to share between threads.
    pub fn monitor(&self) -> &'a dyn Monitor {
        self.monitor
    }

    /// The generator of this stage, or of this start.
    pub fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// See [`Monitor::progress`].
    ///
    /// ```
    /// # use fizeau_core::*;
    /// # struct Oracle;
    /// # impl CoverageOracle for Oracle {
    /// #     fn coverage(&self, _: &Layout, _: f64) -> Result<Coverage> { Err(Error::failure("unused")) }
    /// # }
    /// # struct Lines(std::sync::mpsc::Sender<String>);
    /// # impl Monitor for Lines {
    /// #     fn progress(&self, _: f64, status: &str) { self.log(status) }
    /// #     fn log(&self, message: &str) { self.0.send(message.into()).unwrap() }
    /// # }
    /// # let (sender, shown) = std::sync::mpsc::channel();
    /// # let monitor = Lines(sender);
    /// # let context = Context::new(&Oracle, &monitor, 0);
    /// context.progress(0.5, "moving");
    /// context.log("half way");
    /// assert!(shown.try_iter().eq(["moving", "half way"]) && !context.is_cancelled());
    /// ```
    pub fn progress(&self, fraction: f64, status: &str) {
        self.monitor.progress(fraction, status);
    }

    /// Adds to the stage's trace, which the result holds and a study plots against time.
    ///
    /// `figure` is the name of a goal, such as `alpha` or `reach`, or any other name for something to
    /// minimize. The trace keeps each new best value of the first figure that it is given.
    ///
    /// ```
    /// # fn step(context: &fizeau_core::Context, alpha: f64) {
    /// context.trace("alpha", alpha);
    /// # }
    /// ```
    pub fn trace(&self, figure: &str, value: f64) {
        self.monitor.trace(figure, value);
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
