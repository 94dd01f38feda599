//! The limits on a layout, and the check against them.

use serde::{Deserialize, Serialize};

use crate::{Error, Layout, Point, Pupil, Result, check_length};

const MAX_ZONES: usize = 1000;

/// A disk that no pupil may enter.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[repr(C)]
pub struct KeepOut {
    /// The centre's abscissa.
    pub x: f64,
    /// The centre's ordinate.
    pub y: f64,
    /// The radius.
    pub radius: f64,
}

impl KeepOut {
    /// The distance from `point` to the zone, negative inside it.
    pub fn clearance(&self, point: Point) -> f64 {
        point.distance(Point::new(self.x, self.y)) - self.radius
    }
}

/// The limits on a layout. By default pupils may not overlap, and nothing else is asked.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Constraints {
    /// The least radius of a pupil.
    pub min_radius: f64,
    /// The greatest radius of a pupil.
    pub max_radius: Option<f64>,
    /// The least distance from edge to edge.
    pub min_gap: f64,
    /// Lets pupils overlap, as the paper's unconstrained problem does.
    pub allow_overlap: bool,
    /// Every pupil lies within this distance of the origin.
    pub envelope_radius: Option<f64>,
    /// The zones that no pupil may enter.
    pub keep_out: Vec<KeepOut>,
    /// The least MTF anywhere in the objective; 0 asks only for coverage.
    pub min_mtf: f64,
}

/// A constraint that a layout breaks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Violation {
    /// The constraint's key in a design file.
    pub constraint: String,
    /// The pupils that break it most, as indices from 0.
    pub pupils: Vec<usize>,
    /// By how much they miss.
    pub amount: f64,
    /// The same in words, with the pupils numbered from 1.
    pub message: String,
}

impl Violation {
    /// A miss of `constraint` by `amount`.
    pub fn new(constraint: &str, pupils: Vec<usize>, amount: f64, message: String) -> Self {
        Self { constraint: constraint.to_owned(), pupils, amount, message }
    }
}

impl Constraints {
    /// The gap to be kept between pupils; `None` where they may overlap.
    pub fn gap(&self) -> Option<f64> {
        (!self.allow_overlap).then_some(self.min_gap)
    }

    /// The greatest radius that `max_radius`, the envelope and the keep-out zones allow at
    /// `centre`. It may be infinite or negative.
    pub fn room_at(&self, centre: Point) -> f64 {
        let within = self.envelope_radius.map(|envelope| envelope - centre.length());
        let clear = self.keep_out.iter().map(|zone| zone.clearance(centre));
        clear.chain(within).chain(self.max_radius).fold(f64::INFINITY, f64::min)
    }

    pub(crate) fn violations(&self, layout: &Layout, slack: f64) -> Vec<Violation> {
        let mut found = Vec::new();
        let mut check = |key: &str, fault: &str, miss: &dyn Fn(&Pupil) -> Option<f64>| {
            let mut tally = Tally::default();
            for (index, pupil) in layout.pupils().iter().enumerate() {
                if let Some(amount) = miss(pupil).filter(|&amount| amount > slack) {
                    tally.add(&[index], amount);
                }
            }
            found.extend(tally.into_violation(key, fault));
        };
        check("min_radius", "is below min_radius", &|pupil| Some(self.min_radius - pupil.radius));
        check("max_radius", "exceeds max_radius", &|pupil| Some(pupil.radius - self.max_radius?));
        check("envelope_radius", "leaves the envelope", &|pupil| {
            Some(pupil.centre().length() + pupil.radius - self.envelope_radius?)
        });
        check("keep_out", "enters a keep-out zone", &|pupil| {
            self.keep_out.iter().map(|zone| pupil.radius - zone.clearance(pupil.centre())).reduce(f64::max)
        });
        if let Some(wanted) = self.gap() {
            let mut tally = Tally::default();
            layout.for_each_close_pair(wanted - slack, |i, j, gap| tally.add(&[i, j], wanted - gap));
            let fault = if wanted == 0.0 { "overlap" } else { "miss min_gap" };
            found.extend(tally.into_violation("min_gap", fault));
        }
        found
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let unless_zero = |value: f64| (value != 0.0).then_some(value);
        for (name, value) in [
            ("min_radius", unless_zero(self.min_radius)),
            ("min_gap", unless_zero(self.min_gap)),
            ("max_radius", self.max_radius),
            ("envelope_radius", self.envelope_radius),
        ] {
            value.map_or(Ok(()), |value| check_length(name, value))?;
        }
        for (name, limit) in [("max_radius", self.max_radius), ("envelope_radius", self.envelope_radius)] {
            if let Some(limit) = limit.filter(|&limit| limit < self.min_radius) {
                let least = self.min_radius;
                return Err(Error::input(format!(
                    "min_radius ({least}) exceeds {name} ({limit}); relax one"
                )));
            }
        }
        if !(0.0..1.0).contains(&self.min_mtf) {
            return Err(Error::input(format!(
                "min_mtf is {:?}; give 0 or more, and less than 1",
                self.min_mtf
            )));
        }
        if self.allow_overlap && self.min_mtf > 0.0 {
            return Err(Error::input(
                "min_mtf contradicts allow_overlap = true, since overlapping pupils have no MTF; remove one",
            ));
        }
        if self.allow_overlap && self.min_gap > 0.0 {
            return Err(Error::input("min_gap contradicts allow_overlap = true; remove one"));
        }
        if self.keep_out.len() > MAX_ZONES {
            return Err(Error::input(format!("keep_out has more than the limit of {MAX_ZONES} zones")));
        }
        for (index, zone) in self.keep_out.iter().enumerate() {
            self.validate_zone(zone)
                .map_err(|error| error.at(format_args!("keep_out zone {}", index + 1)))?;
        }
        Ok(())
    }

    fn validate_zone(&self, zone: &KeepOut) -> Result<()> {
        check_length("radius", zone.radius)?;
        Pupil::new(zone.x, zone.y, zone.radius).validate()?;
        let clearance = zone.clearance(Point::default());
        if self.envelope_radius.is_some_and(|envelope| envelope + clearance < 2.0 * self.min_radius) {
            return Err(Error::input("it leaves no room for a pupil within envelope_radius; relax one"));
        }
        Ok(())
    }
}

/// The worst of the misses of one constraint.
#[derive(Default)]
struct Tally {
    count: usize,
    pupils: Vec<usize>,
    amount: f64,
}

impl Tally {
    fn add(&mut self, pupils: &[usize], amount: f64) {
        self.count += 1;
        if amount > self.amount {
            (self.pupils, self.amount) = (pupils.to_vec(), amount);
        }
    }

    fn into_violation(self, key: &str, fault: &str) -> Option<Violation> {
        let who = match self.pupils[..] {
            [i] => format!("pupil {}", i + 1),
            [i, j] => format!("pupils {} and {}", i + 1, j + 1),
            _ => return None,
        };
        let amount =
            if self.amount < 1e-3 { format!("{:.2e}", self.amount) } else { format!("{:.4}", self.amount) };
        let others = if self.count > 1 { format!(", the worst of {}", self.count) } else { String::new() };
        Some(Violation::new(key, self.pupils, self.amount, format!("{who} {fault} by {amount} m{others}")))
    }
}
