//! What a layout must meet besides covering: one file for each requirement.
//!
//! Those here need only the pupils' places, so a plugin can judge them too. The ones that need
//! an oracle or the optics are in `fizeau-stages`, behind the same traits.

mod envelope_radius;
mod fixed;
mod keep_out;
mod max_radius;
mod min_gap;
mod min_radius;
mod min_separation;
mod roles;
mod sites;
mod telescope;
mod worst;

pub use min_separation::MinSeparation;
pub use roles::{
    Certainty, Condition, Iterate, Nature, Penalty, Region, Requirement, Rows, Rule, Stock, Tally,
};

use crate::{Constraints, Layout, Monitor, Point, Problem, Result, Violation, figure};

/// What a stage lists among the requirements that it honours, if it heeds the views.
pub const VIEWS: &str = "views";

/// In the order in which their violations are listed.
pub const GEOMETRIC: &[&dyn Requirement] = &[
    &min_radius::MinRadius,
    &max_radius::MaxRadius,
    &envelope_radius::EnvelopeRadius,
    &keep_out::KeepOutZones,
    &min_gap::MinGap,
    &telescope::OnTelescope,
    &MinSeparation,
    &fixed::Fixed,
    &sites::Sites,
];

/// How `layout` breaks `requirement`. What it breaks only once its pupils are misplaced is laid to that setting.
pub fn violation(
    requirement: &dyn Requirement,
    problem: &Problem,
    layout: &Layout,
    monitor: &dyn Monitor,
) -> Result<Option<Violation>> {
    let (found, misplacement) =
        (requirement.judge(problem, layout, monitor)?, problem.constraints.misplacement);
    let Some(misplaced) = found.clone().filter(|_| misplacement > 0.0) else { return Ok(found) };
    let mut exact = problem.clone();
    exact.constraints.misplacement = 0.0;
    if !requirement.is_set(&exact.constraints) {
        return Ok(found);
    }
    Ok(requirement.judge(&exact, layout, monitor)?.or_else(|| {
        let message = format!("with centres misplaced by {} m, {}", figure(misplacement), misplaced.message);
        Some(Violation { constraint: "misplacement".into(), message, ..misplaced })
    }))
}

impl Constraints {
    /// The greatest radius that `max_radius`, the envelope, the telescope and the keep-out zones allow at
    /// `centre`. It may be infinite or negative.
    pub fn room_at(&self, centre: Point) -> f64 {
        GEOMETRIC.iter().map(|requirement| requirement.room_at(self, centre)).fold(f64::INFINITY, f64::min)
    }

    /// The radii that every requirement allows, wherever a pupil stands.
    #[doc(hidden)]
    pub fn radii(&self) -> std::ops::RangeInclusive<f64> {
        GEOMETRIC
            .iter()
            .map(|requirement| requirement.radii(self))
            .fold(0.0..=f64::MAX, |all, own| all.start().max(*own.start())..=all.end().min(*own.end()))
    }

    /// The parts of the plane that pupils must keep in or out of.
    #[doc(hidden)]
    pub fn regions(&self) -> Vec<Region> {
        GEOMETRIC.iter().flat_map(|requirement| requirement.regions(self)).collect()
    }

    /// No pupil may reach further from the origin. It may be infinite.
    #[doc(hidden)]
    pub fn extent(&self) -> f64 {
        let allowed = self.regions().into_iter().filter(|region| region.rule == Rule::Bounds);
        allowed.map(|region| region.zone.extent()).fold(f64::INFINITY, f64::min)
    }
}
