//! The paper's oracle, on the cells of `fizeau-geometry`.

use fizeau_core::{
    Coverage, CoverageOracle, Error, Layout, Monitor, Result, Silent, Witnesses, check_length,
};
use fizeau_geometry::{Halt, MOST_DISKS};
use schemars::JsonSchema;
use serde::Deserialize;

/// Traces the Apollonius cells of the difference disks. Fast, and gives witness points.
#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Apollonius {}

/// ```
/// # use {fizeau_core::*, fizeau_stages::*};
/// let layout = Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)])?;
/// assert!((Apollonius::default().coverage(&layout, 3.0)?.alpha - 1.0).abs() < 1e-12);
/// # Ok::<(), Error>(())
/// ```
impl CoverageOracle for Apollonius {
    fn coverage(&self, layout: &Layout, radius: f64) -> Result<Coverage> {
        WatchedApollonius(&Silent).coverage(layout, radius)
    }

    fn reach(&self, layout: &Layout, tolerance: f64) -> Result<f64> {
        WatchedApollonius(&Silent).reach(layout, tolerance)
    }

    fn gives_witnesses(&self) -> bool {
        true
    }

    fn witnesses(&self, layout: &Layout, radius: f64) -> Result<Witnesses> {
        WatchedApollonius(&Silent).witnesses(layout, radius)
    }

    fn watched<'a>(&'a self, monitor: &'a dyn Monitor) -> Option<Box<dyn CoverageOracle + 'a>> {
        Some(Box::new(WatchedApollonius(monitor)))
    }
}

/// [`Apollonius`], giving up a long question once the monitor cancels.
pub struct WatchedApollonius<'a>(pub &'a dyn Monitor);

impl CoverageOracle for WatchedApollonius<'_> {
    fn coverage(&self, layout: &Layout, radius: f64) -> Result<Coverage> {
        check_length("the objective's radius", radius)?;
        fizeau_geometry::deepest_point(layout.pupils(), radius, self.0)
            .map_err(|halt| error(halt, layout, radius))
    }

    fn reach(&self, layout: &Layout, tolerance: f64) -> Result<f64> {
        if !(1e-13..=1e-3).contains(&tolerance) {
            return Err(Error::input(format!("tolerance is {tolerance:?}; give 1e-13 to 1e-3")));
        }
        let found = fizeau_geometry::reach(layout.pupils(), tolerance, self.0);
        found.halt.map_or(Ok(found.radius), |halt| Err(error(halt, layout, 0.0)))
    }

    fn gives_witnesses(&self) -> bool {
        true
    }

    fn witnesses(&self, layout: &Layout, radius: f64) -> Result<Witnesses> {
        check_length("the objective's radius", radius)?;
        fizeau_geometry::witness_points(layout.pupils(), radius, self.0)
            .map_err(|halt| error(halt, layout, radius))
    }
}

/// `objective` is 0 for a question that has none.
fn error(halt: Halt, layout: &Layout, objective: f64) -> Error {
    if halt == Halt::Cancelled {
        return Error::cancelled();
    }
    // The disks that touch the central one matter to any objective, however small.
    let could_shrink = objective > 2.0 * layout.largest_radius();
    Error::input(format!(
        "more than {} million distinct difference disks are in range; use fewer pupils{}",
        MOST_DISKS / 1_000_000,
        if could_shrink { " or a smaller objective" } else { "" }
    ))
}
