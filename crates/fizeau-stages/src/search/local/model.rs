//! A problem in units where a difference disk's radius is about 1, and the numbers that vary.
//!
//! The variables are each seed's x and y, and then the goal's unknown: the objective, the radii or a level.

use std::ops::RangeInclusive;

use fizeau_core::gradient::PupilSlope;
use fizeau_core::requirements::{Condition, Iterate, Nature};
use fizeau_core::{
    Constraints, CoverageOracle, Error, Layout, Monitor, Observing, Point, Problem, Pupil, Result,
};

use fizeau_optics::enclosing_disk;

use super::shape::{Shape, centroid};
use crate::goals::{Goal, Level, Unknown};
use crate::requirements::{self, Covering};
use crate::search::multiplicity::multiplicity;
use crate::search::tuning::exact::{LEAST_OBJECTIVE, ON_BOUND, THINNEST_RING};
use crate::search::tuning::{UNIT_RADIUS, likely_reach, objective_for};

pub struct Model<'a> {
    pub problem: &'a Problem,
    pub goal: &'static dyn Goal,
    pub unknown: Unknown,
    pub oracle: &'a dyn CoverageOracle,
    /// The same for a ring in the model's units, if there is a ring.
    scaled_oracle: Option<Box<dyn CoverageOracle + 'a>>,
    /// The layout whose heights the pupils keep, by their numbers, when they move.
    survey: Option<Layout>,
    /// See [`multiplicity`].
    pub multiplicity: f64,
    pub has_equal_radii: bool,
    /// Whether its goal is the stage's own, so that what it finds belongs in the trace.
    pub is_traced: bool,
    /// In the model's units, as are the fields below.
    pub limits: Constraints,
    pub observing: Observing,
    /// Everything that must hold, coverage first.
    pub conditions: Vec<&'static dyn Condition>,
    /// Whether it matters where the layout stands.
    pub is_anchored: bool,
    /// Whether there is an objective to cover, given or sought.
    pub covers: bool,
    /// The root mean square of the given radii.
    typical_radius: f64,
    radii: RangeInclusive<f64>,
    /// The model's unit and origin, in the user's.
    unit: f64,
    origin: Point,
    /// The radii that must come back to the bit.
    exact_radii: Vec<f64>,
}

fn typical_radius(pupils: &[Pupil]) -> f64 {
    match pupils {
        [first, rest @ ..] if rest.iter().all(|pupil| pupil.radius == first.radius) => first.radius,
        _ => (pupils.iter().map(|pupil| pupil.radius.powi(2)).sum::<f64>() / pupils.len() as f64).sqrt(),
    }
}

/// The pupils after the fixed ones.
pub fn free<'p>(problem: &Problem, pupils: &'p [Pupil]) -> &'p [Pupil] {
    pupils.get(problem.constraints.fixed_pupils().len()..).unwrap_or_default()
}

/// The objective, or for a goal that needs none the longest baseline that there is room for.
pub fn span(problem: &Problem, goal: &dyn Goal) -> Result<f64> {
    if goal.needs_objective() || problem.objective_radius.is_some() {
        return problem.objective();
    }
    let limits = &problem.constraints;
    let of_sites = |sites: &Layout| (enclosing_disk(sites).radius).max(1e-9);
    Some(2.0 * limits.sites.as_ref().map_or(limits.extent(), of_sites))
        .filter(|span| span.is_finite())
        .ok_or_else(|| {
            Error::input(format!(
                "without a bound, the {} would grow for ever; set a telescope, an envelope_radius or sites",
                goal.name()
            ))
        })
}

impl<'a> Model<'a> {
    /// `like` has the typical size and place of the pupils, the fixed ones first.
    pub fn new(
        problem: &'a Problem,
        goal: &'static dyn Goal,
        has_equal_radii: bool,
        like: &[Pupil],
        oracle: &'a dyn CoverageOracle,
    ) -> Result<Self> {
        let typical = typical_radius(like);
        let unknown = if let Unknown::Count = goal.unknown() { Unknown::Objective } else { goal.unknown() };
        let mut observing = problem.observing()?;
        let multiplicity = multiplicity(like.len(), &observing.views);
        let unit = match unknown {
            Unknown::Objective | Unknown::Nothing => typical / UNIT_RADIUS,
            _ => span(problem, goal)? / objective_for(like.len() as f64 * multiplicity.sqrt()),
        };
        observing.inner_radius /= unit;
        let limits = problem.in_units_of(unit)?.constraints;
        let covers = goal.needs_objective() || problem.objective_radius.is_some();
        let mut conditions: Vec<&dyn Condition> =
            if covers && !matches!(unknown, Unknown::Nothing) { vec![&Covering] } else { Vec::new() };
        let asked = requirements::of(&limits)
            .filter(|requirement| covers || requirement.nature() == Nature::Placement);
        conditions.extend(asked.map(|requirement| requirement as &dyn Condition));
        if let Unknown::Level(Level { condition, .. }) = unknown
            && conditions.iter().all(|other| other.key() != condition.key())
        {
            conditions.push(condition);
        }
        let scaled = || {
            oracle
                .with_views(&observing.views, observing.inner_radius)
                .ok_or_else(|| Error::input("its oracle cannot take a ring; use oracle = \"apollonius\""))
        };
        let scaled_oracle = (observing.inner_radius > 0.0).then(scaled).transpose()?;
        let is_anchored = !limits.regions().is_empty() || limits.fixed.is_some();
        Ok(Self {
            problem,
            goal,
            unknown,
            oracle,
            scaled_oracle,
            survey: None,
            is_traced: true,
            multiplicity,
            observing,
            has_equal_radii,
            conditions,
            is_anchored,
            covers,
            typical_radius: typical / unit,
            radii: limits.radii(),
            limits,
            unit,
            origin: if is_anchored { problem.constraints.middle() } else { centroid(like) },
            exact_radii: match unknown {
                Unknown::Radii(_) => Vec::new(),
                _ if has_equal_radii => vec![typical_radius(free(problem, like))],
                _ => like.iter().map(|pupil| pupil.radius).collect(),
            },
        })
    }

    /// The same model, for pupils that keep the heights of `layout`'s.
    pub fn following(self, layout: Option<&Layout>) -> Self {
        // Otherwise the layout leaves with no heights at all, and the runner gives them back.
        let is_surveyed_here = self.observing.uses_heights() || self.limits.fixed.is_some();
        Self { survey: layout.filter(|_| is_surveyed_here).cloned(), ..self }
    }

    /// About the reach of a good layout of `count` pupils.
    pub fn likely_reach(&self, count: usize) -> f64 {
        libm::hypot(likely_reach(count as f64 * self.multiplicity.sqrt()), self.observing.inner_radius)
    }

    /// A reach in the user's units as an objective, which must leave a ring.
    pub fn as_objective(&self, reach: f64) -> f64 {
        reach.max(self.problem.inner_radius * (1.0 + THINNEST_RING))
    }

    fn scaled_oracle(&self) -> &dyn CoverageOracle {
        self.scaled_oracle.as_deref().unwrap_or(self.oracle)
    }

    pub fn frees_objective(&self) -> bool {
        matches!(self.unknown, Unknown::Objective)
    }

    pub fn frees_radii(&self) -> bool {
        matches!(self.unknown, Unknown::Radii(_))
    }

    pub fn level(&self) -> Option<Level> {
        if let Unknown::Level(level) = self.unknown { Some(level) } else { None }
    }

    /// The level for a new layout to start from.
    pub fn likely_level(&self) -> f64 {
        self.level().map_or(0.0, |level| (level.likely)(self.typical_radius))
    }

    /// What a radius is multiplied by to give the part of it that covering takes.
    pub fn covering_share(&self) -> f64 {
        if self.frees_radii() { 1.0 } else { UNIT_RADIUS / self.typical_radius }
    }

    /// How many times as long an evaluation takes as it would for coverage alone.
    pub fn slowdown(&self, count: usize) -> f64 {
        self.conditions.iter().map(|condition| condition.slowdown(&self.limits, count)).product()
    }

    pub fn scaled(&self, length: f64) -> f64 {
        length / self.unit
    }

    /// The shape of a layout and an objective in the user's units.
    pub fn enter(&self, pupils: &[Pupil], objective: f64) -> Shape {
        self.plain(self.seeds(free(self.problem, pupils)), objective / self.unit)
    }

    /// Pupils that are not fixed, in the model's units.
    pub fn seeds(&self, pupils: &[Pupil]) -> Vec<Pupil> {
        let typical = typical_radius(pupils);
        pupils
            .iter()
            .map(|pupil| {
                self.entered(Pupil {
                    radius: if self.has_equal_radii { typical } else { pupil.radius },
                    ..*pupil
                })
            })
            .collect()
    }

    fn entered(&self, pupil: Pupil) -> Pupil {
        Pupil::at((pupil.centre() - self.origin) * self.unit.recip(), pupil.radius / self.unit)
    }

    /// A shape of these seeds and the fixed pupils, with no symmetry.
    pub fn plain(&self, seeds: Vec<Pupil>, objective: f64) -> Shape {
        let fixed =
            self.problem.constraints.fixed_pupils().iter().map(|&pupil| self.entered(pupil)).collect();
        Shape { fold: 1, seeds, hub: None, fixed, objective, level: self.likely_level() }
    }

    /// Whether the centres stay where they are, since they stand on sites.
    pub fn pins_centres(&self) -> bool {
        self.limits.sites.is_some()
    }

    /// The same shape, at the level that it meets.
    pub fn at_own_level(&self, shape: Shape, monitor: &dyn Monitor) -> Result<Shape> {
        let Some(level) = self.level() else { return Ok(shape) };
        let (problem, mut layout, heights) =
            (self.problem.in_units_of(self.unit)?, Layout::new(shape.pupils())?, self.heights(&shape));
        if !heights.is_empty() {
            layout = layout.with_heights(&heights)?;
        }
        let per_figure = level.per_figure * if level.is_diluted { self.multiplicity } else { 1.0 };
        Ok(Shape {
            level: per_figure * self.goal.measure(&problem, &layout, self.scaled_oracle(), monitor)?,
            ..shape
        })
    }

    /// The layout and the objective in the user's units.
    pub fn leave(&self, shape: &Shape) -> Result<(Layout, f64)> {
        let (least, most) = self.problem.constraints.radii().into_inner();
        let limits = &self.problem.constraints;
        let pupils = shape.pupils().into_iter().take(shape.count() - shape.fixed.len()).map(|pupil| {
            let radius = pupil.radius * self.unit;
            let exact = self
                .exact_radii
                .iter()
                .copied()
                .min_by(|a, b| (a - radius).abs().total_cmp(&(b - radius).abs()));
            let bounded = if radius < least + ON_BOUND * self.unit { least } else { radius.min(most) };
            let centre = pupil.centre() * self.unit + self.origin;
            let site = limits
                .sites
                .iter()
                .flat_map(Layout::centres)
                .min_by(|a, b| a.distance(centre).total_cmp(&b.distance(centre)));
            Pupil::at(site.unwrap_or(centre), exact.unwrap_or(bounded))
        });
        let objective = self.problem.objective_radius.filter(|_| !self.frees_objective());
        let layout = Layout::new(limits.fixed_pupils().iter().copied().chain(pupils).collect())?;
        Ok((
            limits.surveyed(layout, self.survey.as_ref(), true)?,
            objective.unwrap_or(self.as_objective(shape.objective * self.unit)),
        ))
    }

    /// The heights that `shape`'s pupils will have when they leave, or none if those make no difference.
    pub fn heights(&self, shape: &Shape) -> Vec<f64> {
        let left = self.observing.uses_heights().then(|| self.leave(shape).ok()).flatten();
        let mut heights: Vec<_> =
            left.iter().flat_map(|(layout, _)| layout.heights()).map(|z| z / self.unit).collect();
        // A shape lists the fixed pupils last.
        let fixed = shape.fixed.len().min(heights.len());
        heights.rotate_left(fixed);
        heights
    }

    /// `shape`, with its pupils and their heights, as conditions and goals see it.
    pub fn iterate<'i>(
        &'i self,
        shape: &Shape,
        (pupils, heights): (&'i [Pupil], &'i [f64]),
        monitor: &'i dyn Monitor,
    ) -> Iterate<'i> {
        let pushed = self.level().map(|level| (level.condition.key(), shape.level));
        Iterate {
            limits: &self.limits,
            pupils,
            heights,
            observing: &self.observing,
            multiplicity: self.multiplicity,
            objective: shape.objective,
            pushed,
            // Views need not share the layout's symmetry.
            fold: if self.observing.is_snapshot() { shape.fold } else { 1 },
            oracle: self.scaled_oracle(),
            monitor,
        }
    }

    pub fn variables(&self, shape: &Shape) -> Vec<f64> {
        let mut values: Vec<f64> = shape.seeds.iter().flat_map(|seed| [seed.x, seed.y]).collect();
        let radii = shape.seeds.iter().map(|seed| seed.radius).chain(shape.hub);
        match self.unknown {
            Unknown::Radii(_) => values.extend(radii.take(if self.has_equal_radii { 1 } else { usize::MAX })),
            Unknown::Level(level) => values.push(shape.level / level.stride),
            Unknown::Nothing => {}
            _ => values.push(shape.objective),
        }
        values
    }

    /// The values that the variables after the centres may take.
    pub fn range_of_unknown(&self) -> RangeInclusive<f64> {
        match self.unknown {
            Unknown::Radii(_) => self.radii.clone(),
            Unknown::Level(level) => {
                let (least, most) = (level.range)(self.typical_radius).into_inner();
                least / level.stride..=most / level.stride
            }
            _ => LEAST_OBJECTIVE.max(self.observing.inner_radius * (1.0 + THINNEST_RING))..=f64::MAX,
        }
    }

    /// The variable that is the radius of orbit `orbit`, the hub being the last orbit.
    fn radius_variable(&self, shape: &Shape, orbit: usize) -> Option<usize> {
        self.frees_radii().then(|| 2 * shape.seeds.len() + if self.has_equal_radii { 0 } else { orbit })
    }

    pub fn assign(&self, shape: &mut Shape, values: &[f64]) {
        let orbits = shape.seeds.len();
        for orbit in 0..orbits {
            let radius =
                self.radius_variable(shape, orbit).map_or(shape.seeds[orbit].radius, |index| values[index]);
            shape.seeds[orbit] = Pupil::new(values[2 * orbit], values[2 * orbit + 1], radius);
        }
        shape.hub =
            shape.hub.map(|radius| self.radius_variable(shape, orbits).map_or(radius, |index| values[index]));
        match self.unknown {
            Unknown::Radii(_) | Unknown::Nothing => {}
            Unknown::Level(level) => shape.level = values[2 * orbits] * level.stride,
            _ => shape.objective = values[2 * orbits],
        }
    }

    /// Turns a derivative by the pupils, the objective and the level into terms of one by the
    /// variables, which `add` must sum. `turns` are the shape's.
    pub fn chain(
        &self,
        (shape, turns): (&Shape, &[Point]),
        pupils: impl Iterator<Item = (usize, PupilSlope)>,
        (by_objective, by_level): (f64, f64),
        mut add: impl FnMut(usize, f64),
    ) {
        let varied = shape.count() - shape.fixed.len();
        for (index, PupilSlope { centre, radius }) in pupils.filter(|&(index, _)| index < varied) {
            let (orbit, turn) = (index / shape.fold, turns[index % shape.fold]);
            if orbit < shape.seeds.len() && !self.pins_centres() {
                add(2 * orbit, centre.dot(turn));
                add(2 * orbit + 1, centre.y * turn.x - centre.x * turn.y);
            }
            if let Some(variable) = self.radius_variable(shape, orbit) {
                add(variable, radius);
            }
        }
        match self.unknown {
            Unknown::Radii(_) | Unknown::Nothing => {}
            Unknown::Level(level) => add(2 * shape.seeds.len(), by_level * level.stride),
            _ => add(2 * shape.seeds.len(), by_objective),
        }
    }
}
