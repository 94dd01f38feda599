//! The trait of a goal.

use std::ops::RangeInclusive;

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::{Condition, Iterate};
use fizeau_core::{CoverageOracle, Layout, Monitor, Problem, Result};

/// What is measured, which way is better, its gradient and its bound.
pub trait Goal: Sync {
    /// Its name in a pipeline.
    fn name(&self) -> &'static str;

    /// What an optimizer varies for it, besides the centres.
    fn unknown(&self) -> Unknown;

    /// Whether it means nothing without an objective, given or sought.
    fn needs_objective(&self) -> bool {
        true
    }

    /// Its figure for `layout`.
    fn measure(
        &self,
        problem: &Problem,
        layout: &Layout,
        oracle: &dyn CoverageOracle,
        monitor: &dyn Monitor,
    ) -> Result<f64>;

    /// Whether a greater figure is the better.
    fn is_maximized(&self) -> bool {
        false
    }

    /// Whether the figure itself says how well the objective is covered, so that a hole is not
    /// held against a layout twice.
    fn measures_coverage(&self) -> bool {
        false
    }

    /// Whether the best layout is worth seeking even where none can cover.
    fn ranks_misses(&self) -> bool {
        self.measures_coverage() && matches!(self.unknown(), Unknown::Level(_) | Unknown::Nothing)
    }

    /// What the search minimizes for it, as a length of about the objective's size.
    /// `weight` times its derivative is added to `gradient`.
    fn cost(&self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64;

    /// A figure that no layout like this one can beat.
    fn bound(&self, problem: &Problem, layout: &Layout) -> Option<f64> {
        let _ = (problem, layout);
        None
    }

    /// A figure as something to minimize.
    fn as_cost(&self, figure: f64) -> f64 {
        if self.is_maximized() { -figure } else { figure }
    }
}

/// What a goal leaves open. Stages choose their method by this, and never by the goal's name.
#[derive(Clone, Copy)]
pub enum Unknown {
    /// The objective's radius, for given pupils.
    Objective,
    /// The number of pupils, for a given size and objective.
    Count,
    /// The radii, at this price, for a given count and objective.
    Radii(PowerSum),
    /// How far one condition can be pushed, for given pupils and objective.
    Level(Level),
    /// Nothing: the pupils and the objective are given, and the goal's cost takes the place of coverage.
    Nothing,
}

/// A price of radii: `factor · Σ radius^power`.
#[derive(Clone, Copy, Debug)]
pub struct PowerSum {
    /// 1 or 2, so that the paper's programs are linear or quadratic.
    pub power: u32,
    /// Turns the sum into the figure.
    pub factor: f64,
    /// The name of its goal.
    pub goal: &'static str,
    /// The figure in words.
    pub title: &'static str,
}

impl PowerSum {
    /// The price of these radii.
    pub fn of(self, radii: impl IntoIterator<Item = f64>) -> f64 {
        self.factor * radii.into_iter().map(|radius| radius.powi(self.power as i32)).sum::<f64>()
    }

    /// The inverse of the power.
    pub fn root(self, value: f64) -> f64 {
        if self.power == 2 { value.sqrt() } else { value }
    }

    /// As [`Goal::cost`]. Pupils of radius 1/2 cost about the objective's radius.
    pub fn cost(self, at: &Iterate, weight: f64, gradient: &mut Gradient) -> f64 {
        let (scale, power) = (2.0 * at.objective / at.pupils.len() as f64, self.power as i32);
        for (slope, pupil) in gradient.pupils.iter_mut().zip(at.pupils) {
            slope.radius += weight * scale * f64::from(power) * pupil.radius.powi(power - 1);
        }
        let cost = scale * at.pupils.iter().map(|pupil| pupil.radius.powi(power)).sum::<f64>();
        gradient.objective += weight * cost / at.objective;
        cost
    }
}

/// A condition whose level the search treats as one more variable.
///
/// The functions take the typical pupil's radius, in units where a radius of 1/2 would just cover.
#[derive(Clone, Copy)]
pub struct Level {
    /// The condition. It finds the level through [`Iterate::level_for`].
    pub condition: &'static dyn Condition,
    /// The level for each unit of the goal's figure.
    pub per_figure: f64,
    /// Whether the figure is a mean over the views, so that its level is multiplied by [`Iterate::multiplicity`].
    pub is_diluted: bool,
    /// A change of the level that matters about as much as moving a pupil by 1.
    pub stride: f64,
    /// About the level that a good layout reaches.
    pub likely: fn(f64) -> f64,
    /// The levels that make sense.
    pub range: fn(f64) -> RangeInclusive<f64>,
    /// From a level, the largest radius and a share, all in any unit: the level that is better by that share.
    pub raised: fn(f64, f64, f64) -> f64,
}
