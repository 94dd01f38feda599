//! The traits of a requirement. Every method but a few has a default that asks for nothing.

use std::ops::RangeInclusive;

use crate::differences::{Difference, Disks};
use crate::gradient::{Gradient, Slope};
use crate::{
    Constraints, CoverageOracle, Layout, Monitor, Observing, Point, Problem, Pupil, Result, Violation, Zone,
};

/// What is wrong with a layout that misses a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nature {
    /// It sees too little of the objective. This is judged only where there is one.
    Performance,
    /// It cannot be built, which is worse.
    Placement,
}

/// A layout on its way to an optimum, in units where a difference disk's radius is about 1.
#[derive(Clone, Copy)]
pub struct Iterate<'a> {
    /// The limits, in the same units.
    pub limits: &'a Constraints,
    /// The pupils. In a trial step a radius may be negative.
    pub pupils: &'a [Pupil],
    /// A height for each pupil, or none.
    pub heights: &'a [f64],
    /// The views, and the inner radius in the same units.
    pub observing: &'a Observing,
    /// About how many snapshots the views are worth. Levels of the MTF are multiplied by it.
    pub multiplicity: f64,
    /// The objective's radius.
    pub objective: f64,
    /// The key of the condition whose level the goal is pushing, and that level.
    pub pushed: Option<(&'static str, f64)>,
    /// The layout has this rotational symmetry, and lists its pupils orbit by orbit.
    pub fold: usize,
    /// The design's oracle.
    pub oracle: &'a dyn CoverageOracle,
    /// Long work gives up when this cancels.
    pub monitor: &'a dyn Monitor,
}

impl<'a> Iterate<'a> {
    /// The difference disks.
    pub fn disks(&self) -> Disks<'a> {
        self.observing.of(self.pupils, self.heights)
    }

    /// The margin that `misplacement` asks for.
    pub fn margin(&self) -> f64 {
        self.limits.misplacement * self.observing.largest_scale()
    }

    /// The level that takes the place of `condition`'s own setting, if the goal is pushing it.
    pub fn level_for(&self, condition: &dyn Condition) -> Option<f64> {
        self.pushed.filter(|(key, _)| *key == condition.key()).map(|(_, level)| level)
    }
}

/// Takes inequalities `miss ≤ 0`, each as its miss and the slope of that.
pub type Rows<'a> = &'a mut dyn FnMut(f64, Slope);

/// A smooth measure of how far a condition is missed, which may keep buffers between calls.
pub trait Penalty {
    /// Prepares for objectives of about `radius`. Values compare only until the next call.
    fn fit(&mut self, radius: f64) {
        let _ = radius;
    }

    /// The penalty, which is 0 where the condition holds. Its derivative is added to `gradient`.
    fn add(&mut self, at: &Iterate, gradient: &mut Gradient) -> Result<f64>;
}

/// A rough penalty that is kept up to date as baselines come and go, which makes trying a move cheap.
///
/// A penalty of 1 is about as bad as a hole of the size of a difference disk.
pub trait Tally {
    /// Adds or removes a baseline with its mirror image, and gives the change in the penalty.
    /// The baseline is on the ground, and its first pupil is higher than its second by `rise`.
    fn change(&mut self, baseline: &Difference, rise: f64, is_added: bool) -> f64;
}

/// What the search needs to know of something that must hold.
pub trait Condition: Sync {
    /// Its setting's name, under which a violation is listed.
    fn key(&self) -> &'static str;

    /// What missing it means.
    fn nature(&self) -> Nature {
        Nature::Placement
    }

    /// Gives a linear program the inequalities whose miss is above `-within`.
    ///
    /// Returns the worst miss that no row accounts for, or −∞.
    fn rows(&self, at: &Iterate, within: f64, rows: Rows) -> Result<f64> {
        let _ = (at, within, rows);
        Ok(f64::NEG_INFINITY)
    }

    /// A penalty of its own. Without one, the search sums the squares of the rows' misses.
    fn penalty(&self) -> Option<Box<dyn Penalty>> {
        None
    }

    /// A tally for pupils of these sizes, with no baseline in it yet. It has none if a pupil's place settles it.
    fn tally(&self, at: &Iterate) -> Option<Box<dyn Tally>> {
        let _ = at;
        None
    }

    /// How many times as long it makes an evaluation take, for `count` pupils.
    fn slowdown(&self, limits: &Constraints, count: usize) -> f64 {
        let _ = (limits, count);
        1.0
    }
}

/// A zone that pupils must keep in or out of, as pictures draw it.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    /// Its name in a legend.
    pub label: &'static str,
    /// What it asks of the pupils.
    pub rule: Rule,
    /// Its shape.
    pub zone: Zone,
}

/// What a region asks of the pupils, in the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    /// Each lies in one of the regions with this label.
    Offers,
    /// None enters it.
    Forbids,
    /// All lie in it.
    Bounds,
}

/// What is known of the pupils before any are placed.
#[derive(Clone, Copy, Debug)]
pub struct Stock<'a> {
    /// There are no more than this.
    pub count: usize,
    /// None is larger. It may be infinite.
    pub largest_radius: f64,
    /// How they will be seen.
    pub observing: &'a Observing,
}

impl Stock<'_> {
    /// The greatest reach, if no two points of glass are further apart on the ground than `width`.
    pub fn reach_within(&self, width: f64) -> f64 {
        // From a low source, a difference of height is a baseline too.
        let longest = if self.observing.uses_heights() {
            f64::INFINITY
        } else {
            width * self.observing.largest_scale()
        };
        longest.max(self.observing.inner_radius)
    }
}

/// What a second, independent method says of a requirement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Certainty {
    /// Its judge is exact, or gives a guaranteed bound, and needs no second method.
    NotInDoubt,
    /// It is proven to be met.
    Met,
    /// It is proven to be broken.
    Broken,
    /// The proof ran out of budget, or was stopped.
    Undecided,
}

/// A condition that a design can ask for, and that the verdict judges.
pub trait Requirement: Condition {
    /// Whether the design asks for it.
    fn is_set(&self, limits: &Constraints) -> bool;

    /// How `layout` breaks it, if it does.
    fn judge(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Option<Violation>>;

    /// Confirms what [`Self::judge`] says.
    fn prove(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Certainty> {
        let _ = (problem, layout, monitor);
        Ok(Certainty::NotInDoubt)
    }

    /// By how much `layout` is within it; negative if it is not.
    fn room(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<f64> {
        let (limits, _) = (&problem.constraints, monitor);
        let least =
            Some(*self.radii(limits).start()).filter(|&least| least > 0.0).unwrap_or(f64::NEG_INFINITY);
        let of_pupil =
            |pupil: &Pupil| (self.room_at(limits, pupil.centre()) - pupil.radius).min(pupil.radius - least);
        Ok(layout.pupils().iter().map(of_pupil).fold(f64::INFINITY, f64::min))
    }

    /// Refuses a value that contradicts the other limits.
    fn validate(&self, limits: &Constraints) -> Result<()> {
        let _ = limits;
        Ok(())
    }

    /// Refuses a number or a size of pupils for which it has no place.
    fn admit(&self, problem: &Problem) -> Result<()> {
        let _ = problem;
        Ok(())
    }

    /// The radii that it allows, wherever a pupil stands. Optimizers keep these exactly.
    fn radii(&self, limits: &Constraints) -> RangeInclusive<f64> {
        let _ = limits;
        0.0..=f64::INFINITY
    }

    /// The greatest radius that it allows at `centre`, which is a row of the paper's programs.
    fn room_at(&self, limits: &Constraints, centre: Point) -> f64 {
        let _ = centre;
        *self.radii(limits).end()
    }

    /// What to draw under the pupils. Where any requirement has a region, a layout's place matters.
    fn regions(&self, limits: &Constraints) -> Vec<Region> {
        let _ = limits;
        Vec::new()
    }

    /// No layout of such pupils that meets it covers a larger objective.
    fn greatest_reach(&self, limits: &Constraints, stock: Stock) -> f64 {
        let _ = (limits, stock);
        f64::INFINITY
    }

    /// The largest objective for which `layout` meets it, up to `covered`.
    fn reach(&self, problem: &Problem, layout: &Layout, covered: f64, monitor: &dyn Monitor) -> Result<f64> {
        let _ = (problem, layout, monitor);
        Ok(covered)
    }

    /// If the difference disks of `count` equal pupils cover with this share of their radius, it is met.
    fn usable_share(&self, limits: &Constraints, count: usize) -> f64 {
        let _ = (limits, count);
        1.0
    }

    /// Whether it limits an optical figure, and not a length. A run that is held to it reports those.
    fn is_optical(&self) -> bool {
        false
    }
}
