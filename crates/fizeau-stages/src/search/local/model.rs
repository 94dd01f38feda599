//! A problem in units where a difference disk's radius is about 1, and the numbers that vary.

use std::f64::consts::TAU;

use fizeau_core::{Constraints, KeepOut, Layout, Point, Problem, Pupil, Result};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(inline)]
pub enum Aim {
    Reach,
    Area,
    Radii,
}

/// About the reach of a good layout of `count` pupils of diameter 1.
pub fn likely_reach(count: usize) -> f64 {
    let count = count as f64;
    (0.87 * libm::pow(count, 0.92)).max(0.58 * count)
}

pub fn centroid(pupils: &[Pupil]) -> Point {
    pupils.iter().fold(Point::default(), |sum, pupil| sum + pupil.centre())
        * (pupils.len().max(1) as f64).recip()
}

/// A layout with `fold`-fold symmetry about the origin, and its objective.
#[derive(Clone, Debug)]
pub struct Shape {
    pub fold: usize,
    /// One pupil of each orbit.
    pub seeds: Vec<Pupil>,
    /// The radius of a pupil at the origin.
    pub hub: Option<f64>,
    pub objective: f64,
}

impl Shape {
    pub fn plain(pupils: Vec<Pupil>, objective: f64) -> Self {
        Self { fold: 1, seeds: pupils, hub: None, objective }
    }

    pub fn count(&self) -> usize {
        self.fold * self.seeds.len() + usize::from(self.hub.is_some())
    }

    fn turns(&self) -> Vec<Point> {
        (0..self.fold).map(|k| Point::polar(1.0, TAU * k as f64 / self.fold as f64)).collect()
    }

    /// Orbit after orbit, and then the hub.
    pub fn pupils(&self) -> Vec<Pupil> {
        let turns = self.turns();
        let turned = |seed: &Pupil, turn: &Point| {
            Pupil::new(seed.x * turn.x - seed.y * turn.y, seed.x * turn.y + seed.y * turn.x, seed.radius)
        };
        let orbits = self.seeds.iter().flat_map(|seed| turns.iter().map(move |turn| turned(seed, turn)));
        orbits.chain(self.hub.map(|radius| Pupil::new(0.0, 0.0, radius))).collect()
    }

    pub fn without_symmetry(&self) -> Self {
        Self::plain(self.pupils(), self.objective)
    }
}

/// A derivative by some pupils' numbers, and by the objective's radius.
#[derive(Default)]
pub struct Slope {
    pub pupils: Vec<(usize, Pupil)>,
    pub objective: f64,
}

#[derive(Clone)]
pub struct Model<'a> {
    pub problem: &'a Problem,
    pub aim: Aim,
    pub has_equal_radii: bool,
    /// In the model's units.
    pub limits: Constraints,
    unit: f64,
    origin: Point,
    /// The radii that must come back to the bit.
    exact_radii: Vec<f64>,
}

impl<'a> Model<'a> {
    /// `like` has the typical size and place of the pupils.
    pub fn new(problem: &'a Problem, aim: Aim, has_equal_radii: bool, like: &[Pupil]) -> Self {
        let count = like.len() as f64;
        let typical = match like {
            [first, rest @ ..] if rest.iter().all(|pupil| pupil.radius == first.radius) => first.radius,
            _ => (like.iter().map(|pupil| pupil.radius.powi(2)).sum::<f64>() / count).sqrt(),
        };
        let unit = if aim == Aim::Reach {
            2.0 * typical
        } else {
            problem.objective_radius.unwrap_or(1.0) / (0.5 + 0.65 * count)
        };
        let mut limits = problem.constraints.clone();
        limits.min_radius /= unit;
        limits.min_gap /= unit;
        limits.max_radius = limits.max_radius.map(|radius| radius / unit);
        limits.envelope_radius = limits.envelope_radius.map(|radius| radius / unit);
        for zone in &mut limits.keep_out {
            *zone = KeepOut { x: zone.x / unit, y: zone.y / unit, radius: zone.radius / unit };
        }
        let mut model = Self {
            problem,
            aim,
            has_equal_radii,
            limits,
            unit,
            origin: Point::default(),
            exact_radii: Vec::new(),
        };
        if !model.is_anchored() {
            model.origin = centroid(like);
        }
        if aim == Aim::Reach {
            model.exact_radii =
                if has_equal_radii { vec![typical] } else { like.iter().map(|pupil| pupil.radius).collect() };
        }
        model
    }

    /// Whether it matters where the layout stands.
    pub fn is_anchored(&self) -> bool {
        self.limits.envelope_radius.is_some() || !self.limits.keep_out.is_empty()
    }

    pub fn scaled(&self, length: f64) -> f64 {
        length / self.unit
    }

    pub fn enter(&self, pupils: &[Pupil], objective: f64) -> Shape {
        let typical =
            (pupils.iter().map(|pupil| pupil.radius.powi(2)).sum::<f64>() / pupils.len() as f64).sqrt();
        let entered = pupils.iter().map(|pupil| {
            let radius = if self.has_equal_radii { typical } else { pupil.radius };
            Pupil::at((pupil.centre() - self.origin) * self.unit.recip(), radius / self.unit)
        });
        Shape::plain(entered.collect(), objective / self.unit)
    }

    /// The layout and the objective in the user's units.
    pub fn leave(&self, shape: &Shape) -> Result<(Layout, f64)> {
        let limits = &self.problem.constraints;
        let pupils = shape.pupils().into_iter().map(|pupil| {
            let radius = pupil.radius * self.unit;
            let exact = self
                .exact_radii
                .iter()
                .copied()
                .min_by(|a, b| (a - radius).abs().total_cmp(&(b - radius).abs()));
            // A solver stops a hair short of its bounds.
            let bounded =
                if radius < limits.min_radius + 1e-12 * self.unit { limits.min_radius } else { radius };
            Pupil::at(
                pupil.centre() * self.unit + self.origin,
                exact.unwrap_or(bounded.min(limits.max_radius.unwrap_or(f64::MAX))),
            )
        });
        let objective = self.problem.objective_radius.filter(|_| self.aim != Aim::Reach);
        Ok((Layout::new(pupils.collect())?, objective.unwrap_or(shape.objective * self.unit)))
    }

    /// The variables are each seed's x and y, and then the objective or the radii.
    pub fn variables(&self, shape: &Shape) -> Vec<f64> {
        let mut values: Vec<f64> = shape.seeds.iter().flat_map(|seed| [seed.x, seed.y]).collect();
        let radii = shape.seeds.iter().map(|seed| seed.radius).chain(shape.hub);
        match self.aim {
            Aim::Reach => values.push(shape.objective),
            _ => values.extend(radii.take(if self.has_equal_radii { 1 } else { usize::MAX })),
        }
        values
    }

    /// The variable that is the radius of orbit `orbit`, the hub being the last orbit.
    fn radius_variable(&self, shape: &Shape, orbit: usize) -> Option<usize> {
        (self.aim != Aim::Reach).then(|| 2 * shape.seeds.len() + if self.has_equal_radii { 0 } else { orbit })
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
        if self.aim == Aim::Reach {
            shape.objective = values[2 * orbits];
        }
    }

    /// Turns a derivative by pupils into terms of one by variables, which `add` must sum.
    pub fn chain(
        &self,
        shape: &Shape,
        pupils: impl Iterator<Item = (usize, Pupil)>,
        objective: f64,
        mut add: impl FnMut(usize, f64),
    ) {
        let turns = shape.turns();
        for (index, slope) in pupils {
            let (orbit, turn) = (index / shape.fold, turns[index % shape.fold]);
            if orbit < shape.seeds.len() {
                add(2 * orbit, slope.x * turn.x + slope.y * turn.y);
                add(2 * orbit + 1, slope.y * turn.x - slope.x * turn.y);
            }
            if let Some(variable) = self.radius_variable(shape, orbit) {
                add(variable, slope.radius);
            }
        }
        if self.aim == Aim::Reach {
            add(2 * shape.seeds.len(), objective);
        }
    }

    /// What is minimized, as a length of about the objective's size, and its slope.
    pub fn cost(&self, pupils: &[Pupil], objective: f64) -> (f64, Slope) {
        let scale = 2.0 * objective / pupils.len() as f64;
        let (cost, each): (f64, &dyn Fn(f64) -> f64) = match self.aim {
            Aim::Reach => return (-objective, Slope { pupils: Vec::new(), objective: -1.0 }),
            Aim::Radii => (scale * pupils.iter().map(|pupil| pupil.radius).sum::<f64>(), &|_| scale),
            Aim::Area => (scale * pupils.iter().map(|pupil| pupil.radius.powi(2)).sum::<f64>(), &|radius| {
                2.0 * scale * radius
            }),
        };
        let slopes = pupils.iter().map(|pupil| Pupil::new(0.0, 0.0, each(pupil.radius)));
        (cost, Slope { pupils: slopes.enumerate().collect(), objective: 0.0 })
    }
}
