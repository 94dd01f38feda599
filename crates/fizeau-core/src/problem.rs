//! What a design asks for.

use crate::requirements::{GEOMETRIC, violation};
use crate::settings::Settings;
use crate::{
    Constraints, Error, Layout, MAX_PUPILS, Observation, Observing, Result, Silent, Site, View, Violation,
};

crate::settings! {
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
    pub struct Problem in "" {
        /// The radius R of the disk of baselines to cover.
        objective_radius: Option<f64> = None => Length.named("objective").at("objective", "radius");
        /// Baselines shorter than this are not asked for, which makes the objective a ring.
        inner_radius: f64 = 0.0 => LengthOrZero.at("objective", "inner_radius");
        /// The radius of new pupils, and of those in a file that gives no sizes.
        pupil_radius: Option<f64> = None => Length.at("pupils", "radius");
        /// The number of pupils to make.
        pupil_count: Option<usize> = None => Whole(1, MAX_PUPILS as u64).named("pupils").at("pupils", "count").for_runs();
        /// A layout covers when α* is at most this share of the objective's radius.
        // Below 1e-11 rounding would decide; above 1e-3 a visible hole would pass.
        tolerance: f64 = 1e-9 => Number(1e-11, 1e-3).always_recorded();
    }
    {
        /// The limits on the pupils.
        constraints: Constraints;
        /// Where the array stands.
        site: Site;
        /// The exposures and the channels.
        observation: Observation;
    }
}

impl Problem {
    /// The objective's radius, or an error that says how to give one.
    ///
    /// ```
    /// # use fizeau_core::*;
    /// # let mut problem = Problem::default();
    /// (problem.objective_radius, problem.pupil_radius) = (Some(20.0), Some(0.5));
    /// assert_eq!((problem.objective()?, problem.radius()?), (20.0, 0.5));
    /// assert!(problem.count().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn objective(&self) -> Result<f64> {
        self.objective_radius
            .ok_or_else(|| missing("an objective", "`radius` under [objective]", "--objective"))
    }

    /// The radius of new pupils, or an error that says how to give one. Where it is unset, it is the one
    /// that all the sites have, or else all the fixed pupils.
    pub fn radius(&self) -> Result<f64> {
        let common = |layout: &Layout| {
            Some(layout.largest_radius())
                .filter(|&largest| largest > 0.0 && layout.radii().all(|radius| radius == largest))
        };
        let known = || self.constraints.sites.iter().chain(&self.constraints.fixed).find_map(common);
        self.pupil_radius
            .or_else(known)
            .ok_or_else(|| missing("a pupil size", "`radius` under [pupils]", "--pupil-radius"))
    }

    /// The number of new pupils, or an error that says how to give one.
    pub fn count(&self) -> Result<usize> {
        self.pupil_count.ok_or_else(|| missing("a number of pupils", "`count` under [pupils]", "--pupils"))
    }

    /// Every exposure in every channel, or an error that says which setting is missing.
    ///
    /// ```
    /// # use fizeau_core::{Problem, View};
    /// assert_eq!(Problem::default().views()?, [View::SNAPSHOT]);
    /// # Ok::<(), fizeau_core::Error>(())
    /// ```
    pub fn views(&self) -> Result<Vec<View>> {
        Ok(self.observing()?.views.to_vec())
    }

    /// The views, with the inner radius.
    #[doc(hidden)]
    pub fn observing(&self) -> Result<Observing> {
        Ok(Observing { views: self.observation.views(&self.site)?, inner_radius: self.inner_radius })
    }

    /// How far `misplacement` can move a baseline, in the highest channel.
    #[doc(hidden)]
    pub fn slip(&self) -> f64 {
        2.0 * self.constraints.misplacement * self.observation.largest_scale()
    }

    /// Whether `alpha` is within the tolerance. Without an objective nothing is covered.
    ///
    /// ```
    /// # use fizeau_core::*;
    /// # let mut problem = Problem::default();
    /// (problem.objective_radius, problem.tolerance) = (Some(20.0), 1e-9);
    /// assert!(problem.is_covered(1e-8) && !problem.is_covered(1e-7));
    /// ```
    pub fn is_covered(&self, alpha: f64) -> bool {
        self.objective_radius.is_some_and(|radius| alpha <= self.tolerance * radius)
    }

    /// Whether `alpha` leaves the margin that `misplacement` asks for.
    #[doc(hidden)]
    pub fn has_margin(&self, alpha: f64) -> bool {
        self.is_covered(alpha + self.slip())
    }

    /// The geometric constraints that `layout` breaks, one entry for each.
    ///
    /// A length may miss its limit by the tolerance times the largest pupil's diameter.
    ///
    /// ```
    /// # use fizeau_core::*;
    /// # let mut problem = Problem::default();
    /// problem.constraints.max_radius = Some(1.5);
    /// let broken = problem.violations(&Layout::new(vec![Pupil::new(0.0, 0.0, 2.0)])?);
    /// assert_eq!((broken[0].constraint.as_str(), broken[0].amount), ("max_radius", 0.5));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn violations(&self, layout: &Layout) -> Vec<Violation> {
        let set = GEOMETRIC.iter().filter(|requirement| requirement.is_set(&self.constraints));
        // Only a judge that is cancelled or needs the optics can fail.
        set.filter_map(|requirement| violation(*requirement, self, layout, &Silent).ok()?).collect()
    }

    /// Refuses NaN, sizes that are not positive, and limits that contradict each other.
    pub fn validate(&self) -> Result<()> {
        self.check_ranges()?;
        self.constraints.check_ranges()?;
        self.site.check_ranges()?;
        self.site.zone()?;
        self.site.origin()?;
        self.observation.validate()?;
        if let Some(radius) = self.objective_radius.filter(|&radius| radius <= self.inner_radius) {
            return Err(Error::input(format!(
                "inner_radius ({}) is not less than the objective's radius ({radius}), so nothing is left to cover; change one",
                self.inner_radius
            )));
        }
        GEOMETRIC.iter().try_for_each(|requirement| requirement.validate(&self.constraints))
    }

    /// The same problem, for judging only where the pupils stand.
    #[doc(hidden)]
    pub fn without_objective(&self) -> Self {
        Self { objective_radius: None, ..self.clone() }
    }

    /// The same problem with every length as a multiple of `unit`.
    #[doc(hidden)]
    pub fn in_units_of(&self, unit: f64) -> Result<Self> {
        let mut scaled = self.clone();
        scaled.rescale(unit)?;
        scaled.constraints.rescale(unit)?;
        Ok(scaled)
    }
}

fn missing(what: &str, key: &str, flag: &str) -> Error {
    Error::input(format!("it needs {what}; set {key}, or pass {flag}"))
}
