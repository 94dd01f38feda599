//! The paper's oracle.

use fizeau_core::{Coverage, CoverageOracle, Error, Layout, Result, Witness, Witnesses, check_length};
use fizeau_geometry::{Disk, TooManyDisks};
use schemars::JsonSchema;
use serde::Deserialize;

/// Traces the Apollonius cells of the difference disks. Fast, and gives witness points.
#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Apollonius {}

impl CoverageOracle for Apollonius {
    fn coverage(&self, layout: &Layout, radius: f64) -> Result<Coverage> {
        check_length("the objective's radius", radius)?;
        let deepest = fizeau_geometry::deepest_point(&disks(layout), radius).map_err(too_many)?;
        Ok(Coverage::new(deepest.depth, deepest.point.into()))
    }

    fn reach(&self, layout: &Layout, tolerance: f64) -> Result<f64> {
        if !(1e-13..=1e-3).contains(&tolerance) {
            return Err(Error::input(format!("tolerance is {tolerance:?}; give 1e-13 to 1e-3")));
        }
        fizeau_geometry::reach(&disks(layout), tolerance).map_err(too_many)
    }

    fn gives_witnesses(&self) -> bool {
        true
    }

    fn witnesses(&self, layout: &Layout, radius: f64) -> Result<Witnesses> {
        check_length("the objective's radius", radius)?;
        let witness =
            |[first, second]: [u32; 2], point: [f64; 2]| Witness { first, second, point: point.into() };
        fizeau_geometry::witness_points(&disks(layout), radius, witness)
            .map(Witnesses::from_runs)
            .map_err(too_many)
    }
}

fn disks(layout: &Layout) -> Vec<Disk> {
    layout.pupils().iter().map(|pupil| Disk { x: pupil.x, y: pupil.y, radius: pupil.radius }).collect()
}

fn too_many(error: TooManyDisks) -> Error {
    Error::input(format!("{error}; use fewer pupils or a smaller objective"))
}
