//! The four roles and the general stage.
//!
//! Every argument and answer is a number, a flat array or text, so each trait has a twin
//! in the plugin ABI. `needs` is called before the run, when the objective may still be
//! unset; an error from it refuses the design.

use crate::{
    Answer, Context, Coverage, Error, Layout, Monitor, Needs, Point, Problem, Result, View, Witnesses,
};

/// Decides how well a layout covers an objective.
///
/// ```
/// # use fizeau_core::*;
/// # struct Central;
/// # impl CoverageOracle for Central {
/// #     fn coverage(&self, layout: &Layout, radius: f64) -> Result<Coverage> {
/// #         Ok(Coverage::new(radius - 2.0 * layout.largest_radius(), Point::new(radius, 0.0)))
/// #     }
/// # }
/// # let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)])?;
/// // `Central` implements `coverage` alone, and `layout` is one pupil of radius 1.
/// assert_eq!(Central.coverage(&layout, 3.0)?.alpha, 1.0);
/// assert!((Central.reach(&layout, 1e-9)? - 2.0).abs() < 1e-8);
/// assert!(!Central.gives_witnesses() && Central.witnesses(&layout, 3.0).is_err());
/// # Ok::<(), Error>(())
/// ```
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

    /// The same oracle for the disks of all these `views`, and for the ring outside `inner_radius`.
    ///
    /// That one must heed a layout's [heights](Layout::heights), and give an α* of 0 for a radius
    /// that leaves no ring. An oracle that has none is refused for such a problem, before the run.
    fn with_views(&self, views: &[View], inner_radius: f64) -> Option<Box<dyn CoverageOracle + '_>> {
        let _ = (views, inner_radius);
        None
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
    // The areas of one view's disks add up to less than this disk's.
    let mut high = 1.01 * low * layout.count() as f64;
    while (f64::MIN_POSITIVE..1e29).contains(&high) && covers(high)? {
        (low, high) = (high, 2.0 * high);
    }
    while high - low > 1e-11 * high {
        let middle = 0.5 * (low + high);
        if covers(middle)? { low = middle } else { high = middle }
    }
    Ok(low)
}

/// Makes a layout from nothing.
///
/// ```
/// # use fizeau_core::*;
/// # struct Oracle;
/// # impl CoverageOracle for Oracle {
/// #     fn coverage(&self, _: &Layout, _: f64) -> Result<Coverage> { Err(Error::failure("unused")) }
/// # }
/// # let (problem, mut context) = (Problem::default(), Context::new(&Oracle, &Silent, 0));
/// # struct Single;
/// # impl InitialLayout for Single {
/// #     fn layout(&self, _: &Problem, _: &mut Context) -> Result<Answer<Layout>> {
/// #         Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)]).map(Answer::converged)
/// #     }
/// # }
/// // `Single` makes one pupil.
/// assert_eq!(Single.layout(&problem, &mut context)?.value.count(), 1);
/// assert_eq!(Single.needs(&problem)?, Needs::NOTHING);
/// # Ok::<(), Error>(())
/// ```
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
///
/// ```
/// # use fizeau_core::*;
/// # struct Oracle;
/// # impl CoverageOracle for Oracle {
/// #     fn coverage(&self, _: &Layout, _: f64) -> Result<Coverage> { Err(Error::failure("unused")) }
/// # }
/// # let (problem, mut context) = (Problem::default(), Context::new(&Oracle, &Silent, 0));
/// # let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0), Pupil::new(5.0, 0.0, 2.0)])?;
/// # struct Level;
/// # impl RadiusOptimizer for Level {
/// #     fn radii(&self, _: &Problem, layout: &Layout, _: &mut Context) -> Result<Answer<Vec<f64>>> {
/// #         Ok(Answer::converged(vec![layout.largest_radius(); layout.count()]))
/// #     }
/// # }
/// // `Level` gives every pupil the largest radius, here of 1 and 2.
/// assert_eq!(Level.radii(&problem, &layout, &mut context)?.value, [2.0, 2.0]);
/// assert_eq!(Level.needs(&problem)?, Needs::OBJECTIVE);
/// # Ok::<(), Error>(())
/// ```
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
///
/// ```
/// # use fizeau_core::*;
/// # struct Oracle;
/// # impl CoverageOracle for Oracle {
/// #     fn coverage(&self, _: &Layout, _: f64) -> Result<Coverage> { Err(Error::failure("unused")) }
/// # }
/// # let (problem, mut context) = (Problem::default(), Context::new(&Oracle, &Silent, 0));
/// # let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0), Pupil::new(5.0, 0.0, 2.0)])?;
/// # struct Spread;
/// # impl PositionOptimizer for Spread {
/// #     fn centres(&self, _: &Problem, layout: &Layout, _: &mut Context) -> Result<Answer<Vec<Point>>> {
/// #         Ok(Answer::converged(layout.centres().map(|centre| centre * 2.0).collect()))
/// #     }
/// # }
/// // `Spread` doubles the centres, here (0, 0) and (5, 0).
/// assert_eq!(Spread.centres(&problem, &layout, &mut context)?.value[1], Point::new(10.0, 0.0));
/// assert_eq!(Spread.needs(&problem)?, Needs::OBJECTIVE);
/// # Ok::<(), Error>(())
/// ```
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
///
/// ```
/// # use fizeau_core::*;
/// # struct Oracle;
/// # impl CoverageOracle for Oracle {
/// #     fn coverage(&self, _: &Layout, _: f64) -> Result<Coverage> { Err(Error::failure("unused")) }
/// # }
/// # let (problem, mut context) = (Problem::default(), Context::new(&Oracle, &Silent, 0));
/// # let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0), Pupil::new(5.0, 0.0, 2.0)])?;
/// # struct DropFirst;
/// # impl Stage for DropFirst {
/// #     fn run(&self, _: &Problem, layout: Option<&Layout>, _: &mut Context) -> Result<Answer<Layout>> {
/// #         Layout::new(layout.unwrap().pupils()[1..].to_vec()).map(Answer::converged)
/// #     }
/// # }
/// // `DropFirst` drops the first pupil, here of two.
/// assert_eq!(DropFirst.run(&problem, Some(&layout), &mut context)?.value.count(), 1);
/// assert_eq!(DropFirst.needs(&problem)?, Needs::LAYOUT | Needs::OBJECTIVE);
/// # Ok::<(), Error>(())
/// ```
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
