//! `keep_out`: no pupil enters any of a list of zones.

use super::roles::{Condition, Iterate, Region, Requirement, Rows, Rule};
use super::worst::Worst;
use crate::gradient::{PupilSlope, Slope};
use crate::{
    Constraints, Error, KeepOut, Layout, Monitor, Point, Problem, Pupil, Result, Violation, Zone,
    check_length,
};

pub const MOST_ZONES: usize = 1000;

pub struct KeepOutZones;

impl Condition for KeepOutZones {
    fn key(&self) -> &'static str {
        "keep_out"
    }

    fn rows(&self, at: &Iterate, within: f64, rows: Rows) -> Result<f64> {
        for (index, pupil) in at.pupils.iter().enumerate() {
            for zone in &at.limits.keep_out {
                let miss = pupil.radius + at.limits.misplacement - zone.clearance(pupil.centre());
                if miss > -within {
                    let inward = (Point::new(zone.x, zone.y) - pupil.centre()).direction(index);
                    rows(miss, Slope::of(&[(index, PupilSlope::new(inward, 1.0))]));
                }
            }
            at.limits.keep_out_shapes.iter().for_each(|zone| keep_clear(at, index, zone, 1.0, within, rows));
        }
        Ok(f64::NEG_INFINITY)
    }
}

/// The rows that keep a pupil outside `zone`, or with a `side` of −1 inside it.
pub fn keep_clear(at: &Iterate, index: usize, zone: &Zone, side: f64, within: f64, rows: Rows) {
    let (centre, needed) = (at.pupils[index].centre(), at.pupils[index].radius + at.limits.misplacement);
    if side < 0.0 || zone.least_clearance(centre) < needed + within {
        zone.walls(centre, side, needed + within, index, |room, growing| {
            rows(needed - room, Slope::of(&[(index, PupilSlope::new(growing * -1.0, 1.0))]))
        });
    }
}

/// The distance to the nearest of `zones`, which may be infinite.
pub fn clearance(zones: &[Zone], point: Point) -> f64 {
    Zone::nearest(zones, point).map_or(f64::INFINITY, |(_, clearance)| clearance)
}

impl Requirement for KeepOutZones {
    fn is_set(&self, limits: &Constraints) -> bool {
        !limits.keep_out.is_empty() || !limits.keep_out_shapes.is_empty()
    }

    fn judge(&self, problem: &Problem, layout: &Layout, _: &dyn Monitor) -> Result<Option<Violation>> {
        let limits = &problem.constraints;
        let worst =
            Worst::of_each(problem, layout, |pupil| pupil.radius - self.room_at(limits, pupil.centre()));
        Ok(worst.into_violation(self.key(), "enters a keep-out zone"))
    }

    fn validate(&self, limits: &Constraints) -> Result<()> {
        if limits.keep_out.len() + limits.keep_out_shapes.len() > MOST_ZONES {
            return Err(Error::input(format!("keep_out has more than the limit of {MOST_ZONES} zones")));
        }
        limits.keep_out.iter().zip(1..).try_for_each(|(zone, number)| {
            validate_zone(limits, zone).map_err(|error| error.at(format_args!("keep_out zone {number}")))
        })
    }

    fn room_at(&self, limits: &Constraints, centre: Point) -> f64 {
        limits
            .keep_out
            .iter()
            .map(|zone| zone.clearance(centre))
            .fold(clearance(&limits.keep_out_shapes, centre), f64::min)
            - limits.misplacement
    }

    fn regions(&self, limits: &Constraints) -> Vec<Region> {
        let zones =
            limits.keep_out.iter().map(|&disk| disk.into()).chain(limits.keep_out_shapes.iter().cloned());
        zones.map(|zone| Region { label: "keep-out", rule: Rule::Forbids, zone }).collect()
    }
}

fn validate_zone(limits: &Constraints, zone: &KeepOut) -> Result<()> {
    check_length("radius", zone.radius)?;
    Pupil::new(zone.x, zone.y, zone.radius).validate()?;
    let (clearance, least) = (zone.clearance(Point::default()), limits.min_radius);
    match limits.envelope_radius {
        Some(envelope) if envelope + clearance < 2.0 * least => Err(Error::input(format!(
            "with its radius of {}, it leaves no room within envelope_radius = {envelope} for a pupil of radius {least}; relax one",
            zone.radius
        ))),
        _ => Ok(()),
    }
}
