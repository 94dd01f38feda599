//! What a design asks for.

use crate::layout::MAX_LENGTH;
use crate::{Constraints, Error, Layout, Result, Violation};

/// The objective, the pupils to be used, and the limits on them.
///
/// ```
/// let mut problem = fizeau_core::Problem::default();
/// problem.objective_radius = Some(20.0);
/// problem.constraints.min_gap = 0.05;
/// assert!(problem.validate().is_ok());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// The radius of the disk of baselines to be covered; the paper's `R`.
    pub objective_radius: Option<f64>,
    /// The radius of the pupils that a stage makes.
    pub pupil_radius: Option<f64>,
    /// The number of pupils that a stage makes.
    pub pupil_count: Option<usize>,
    /// The limits on the pupils.
    pub constraints: Constraints,
    /// A layout covers when α* is at most this share of the objective's radius.
    pub tolerance: f64,
}

impl Default for Problem {
    fn default() -> Self {
        Self {
            objective_radius: None,
            pupil_radius: None,
            pupil_count: None,
            constraints: Constraints::default(),
            tolerance: 1e-9,
        }
    }
}

impl Problem {
    /// The objective's radius, or an error that says how to give one.
    pub fn objective(&self) -> Result<f64> {
        self.objective_radius
            .ok_or_else(|| missing("an objective", "`radius` under [objective]", "--objective"))
    }

    /// The radius of new pupils, or an error that says how to give one.
    pub fn radius(&self) -> Result<f64> {
        self.pupil_radius.ok_or_else(|| missing("a pupil size", "`radius` under [pupils]", "--pupil-radius"))
    }

    /// The number of new pupils, or an error that says how to give one.
    pub fn count(&self) -> Result<usize> {
        self.pupil_count.ok_or_else(|| missing("a number of pupils", "`count` under [pupils]", "--pupils"))
    }

    /// Whether `alpha` is within the tolerance. Without an objective nothing is covered.
    pub fn is_covered(&self, alpha: f64) -> bool {
        self.objective_radius.is_some_and(|radius| alpha <= self.tolerance * radius)
    }

    /// The geometric constraints that `layout` breaks, one entry for each.
    ///
    /// A length may miss its limit by the tolerance times the largest pupil's diameter.
    pub fn violations(&self, layout: &Layout) -> Vec<Violation> {
        self.constraints.violations(layout, self.tolerance * 2.0 * layout.largest_radius())
    }

    /// Refuses NaN, sizes that are not positive, and limits that contradict each other.
    pub fn validate(&self) -> Result<()> {
        if let Some(radius) = self.objective_radius {
            check_length("the objective's radius", radius)?;
        }
        if let Some(radius) = self.pupil_radius {
            check_length("the pupil radius", radius)?;
        }
        if let Some(count) = self.pupil_count {
            Layout::check_count(count).map_err(|error| error.at("the pupil count"))?;
        }
        // Below 1e-11 rounding would decide; above 1e-3 a visible hole would pass.
        if !(1e-11..=1e-3).contains(&self.tolerance) {
            return Err(Error::input(format!("tolerance is {:?}; give 1e-11 to 1e-3", self.tolerance)));
        }
        self.constraints.validate()
    }
}

fn missing(what: &str, key: &str, flag: &str) -> Error {
    Error::input(format!("it needs {what}; set {key}, or pass {flag}"))
}

/// Refuses a length that is NaN or not from 1e-30 to 1e30, calling it `name`.
pub fn check_length(name: &str, value: f64) -> Result<()> {
    if (1e-30..=MAX_LENGTH).contains(&value) {
        return Ok(());
    }
    let fault = if value < 0.0 { format!("negative ({value:?})") } else { format!("{value:?}") };
    Err(Error::input(format!("{name} is {fault}; give a positive length, from 1e-30 to {MAX_LENGTH:e}")))
}
