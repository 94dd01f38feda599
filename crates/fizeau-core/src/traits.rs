//! The four roles and the general stage.
//!
//! Every argument and answer is a number, a flat array or text, so each trait has a twin
//! in the plugin ABI. `needs` is called before the run, when the objective may still be
//! unset; an error from it refuses the design.

use crate::{Answer, Context, Coverage, Error, Layout, Monitor, Needs, Point, Problem, Result, Witnesses};

/// Decides how well a layout covers an objective.
pub trait CoverageOracle: Send + Sync {
    /// α* and the worst point, for the objective of `radius`.
    fn coverage(&self, layout: &Layout, radius: f64) -> Result<Coverage>;

    /// The largest radius `R` whose α* is at most `tolerance · R`; the paper's `R*`.
    ///
    /// By default it is found by bisection on [`coverage`](Self::coverage).
    fn reach(&self, layout: &Layout, tolerance: f64) -> Result<f64> {
        reach_by_bisection(self, layout, tolerance)
    }

    /// Whether [`witnesses`](Self::witnesses) works. If not, a stage that needs it is
    /// refused before the run.
    fn gives_witnesses(&self) -> bool {
        false
    }

    /// The paper's `V_ij`, for the objective of `radius`.
    fn witnesses(&self, layout: &Layout, radius: f64) -> Result<Witnesses> {
        let _ = (layout, radius);
        Err(Error::failure("the oracle gives no witness points; use oracle = \"apollonius\""))
    }

    /// The same oracle, but giving up a long question once `monitor` cancels, if it can do that.
    #[doc(hidden)]
    fn watched<'a>(&'a self, monitor: &'a dyn Monitor) -> Option<Box<dyn CoverageOracle + 'a>> {
        let _ = monitor;
        None
    }
}

/// The default of [`CoverageOracle::reach`].
#[doc(hidden)]
pub fn reach_by_bisection(
    oracle: &(impl CoverageOracle + ?Sized),
    layout: &Layout,
    tolerance: f64,
) -> Result<f64> {
    let covers = |radius: f64| Ok(oracle.coverage(layout, radius)?.alpha <= 0.99 * tolerance * radius);
    let mut low = 2.0 * layout.largest_radius();
    // The difference disks' areas add up to less than this disk's.
    let mut high = 1.01 * low * layout.count() as f64;
    while high - low > 1e-11 * high {
        let middle = 0.5 * (low + high);
        if covers(middle)? { low = middle } else { high = middle }
    }
    Ok(low)
}

/// Makes a layout from nothing.
pub trait InitialLayout: Send + Sync {
    /// The layout.
    fn layout(&self, problem: &Problem, context: &mut Context) -> Result<Answer<Layout>>;

    /// What must be there before this stage. An error refuses the design.
    fn needs(&self, problem: &Problem) -> Result<Needs> {
        let _ = problem;
        Ok(Needs::NOTHING)
    }
}

/// Resizes the pupils, keeping their centres.
pub trait RadiusOptimizer: Send + Sync {
    /// A radius for each pupil.
    fn radii(&self, problem: &Problem, layout: &Layout, context: &mut Context) -> Result<Answer<Vec<f64>>>;

    /// What must be there besides a layout. An error refuses the design.
    fn needs(&self, problem: &Problem) -> Result<Needs> {
        let _ = problem;
        Ok(Needs::OBJECTIVE)
    }
}

/// Moves the pupils, keeping their radii.
pub trait PositionOptimizer: Send + Sync {
    /// A centre for each pupil.
    fn centres(
        &self,
        problem: &Problem,
        layout: &Layout,
        context: &mut Context,
    ) -> Result<Answer<Vec<Point>>>;

    /// What must be there besides a layout. An error refuses the design.
    fn needs(&self, problem: &Problem) -> Result<Needs> {
        let _ = problem;
        Ok(Needs::OBJECTIVE)
    }
}

/// Any step of a pipeline. It may add, drop, move and resize pupils, and set the objective.
pub trait Stage: Send + Sync {
    /// The next layout. `layout` is `None` only at the start of a pipeline, and only for a
    /// stage that does not need [`Needs::LAYOUT`].
    fn run(
        &self,
        problem: &Problem,
        layout: Option<&Layout>,
        context: &mut Context,
    ) -> Result<Answer<Layout>>;

    /// What must be there before this stage. An error refuses the design.
    fn needs(&self, problem: &Problem) -> Result<Needs> {
        let _ = problem;
        Ok(Needs::LAYOUT | Needs::OBJECTIVE)
    }
}
