//! `envelope_radius`: every pupil lies within a circle about the origin.

use super::roles::{Condition, Iterate, Region, Requirement, Rows, Rule, Stock};
use super::worst::Worst;
use crate::gradient::{PupilSlope, Slope};
use crate::{Constraints, Error, Layout, Monitor, Point, Problem, Result, Violation, Zone};

pub struct EnvelopeRadius;

impl Condition for EnvelopeRadius {
    fn key(&self) -> &'static str {
        "envelope_radius"
    }

    fn rows(&self, at: &Iterate, within: f64, rows: Rows) -> Result<f64> {
        for (index, pupil) in at.pupils.iter().enumerate() {
            let miss = pupil.radius - self.room_at(at.limits, pupil.centre());
            if miss > -within {
                let outward = pupil.centre() * pupil.centre().length().max(f64::MIN_POSITIVE).recip();
                rows(miss, Slope::of(&[(index, PupilSlope::new(outward, 1.0))]));
            }
        }
        Ok(f64::NEG_INFINITY)
    }
}

impl Requirement for EnvelopeRadius {
    fn is_set(&self, limits: &Constraints) -> bool {
        limits.envelope_radius.is_some()
    }

    fn judge(&self, problem: &Problem, layout: &Layout, _: &dyn Monitor) -> Result<Option<Violation>> {
        let limits = &problem.constraints;
        let worst =
            Worst::of_each(problem, layout, |pupil| pupil.radius - self.room_at(limits, pupil.centre()));
        Ok(worst.into_violation(self.key(), "leaves the envelope"))
    }

    fn validate(&self, limits: &Constraints) -> Result<()> {
        let (least, room) = (limits.min_radius, limits.misplacement);
        match limits.envelope_radius.filter(|&most| least + room > most) {
            Some(most) if room > 0.0 => Err(Error::input(format!(
                "min_radius ({least}) and misplacement ({room}) together exceed envelope_radius ({most}); relax one"
            ))),
            Some(most) => {
                Err(Error::input(format!("min_radius ({least}) exceeds envelope_radius ({most}); relax one")))
            }
            None => Ok(()),
        }
    }

    fn room_at(&self, limits: &Constraints, centre: Point) -> f64 {
        limits
            .envelope_radius
            .map_or(f64::INFINITY, |envelope| envelope - limits.misplacement - centre.length())
    }

    fn regions(&self, limits: &Constraints) -> Vec<Region> {
        let region = |radius| Region {
            label: "envelope",
            rule: Rule::Bounds,
            zone: Zone::from_parts(vec![Point::default()], radius),
        };
        limits.envelope_radius.map(region).into_iter().collect()
    }

    /// No two points of glass are further apart than the envelope is wide.
    fn greatest_reach(&self, limits: &Constraints, stock: Stock) -> f64 {
        stock.reach_within(2.0 * self.room_at(limits, Point::default()))
    }
}
