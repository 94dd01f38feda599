//! Basin hopping: disturb a layout, let it settle, and keep it if it is not much worse.

use fizeau_core::{Point, Pupil, Random};

use crate::search::local::{Descent, Rest, Shape, centroid};

/// The share of hops that shake every pupil. The others move one pupil far.
const SHAKES: f64 = 0.15;
/// A hop that loses this share of the objective is kept about one time in three.
const HEAT: f64 = 0.005;
/// The places tried for a moved pupil, for each of the others. With more, hops grow too alike.
const TRIES: usize = 40;

pub struct Hopper<'a, 'd> {
    pub descent: &'d mut Descent<'a>,
    pub random: &'d mut Random,
    /// For each pupil.
    pub softness: f64,
}

impl Hopper<'_, '_> {
    pub fn settle(&mut self, shape: &Shape, rival: f64) -> Rest {
        let softness = self.softness * shape.count() as f64;
        self.descent.run(shape, softness, 1e-3 * softness, rival)
    }

    /// The lowest rest found from `start` in about `evaluations`.
    pub fn hop(&mut self, start: Rest, evaluations: u64) -> Rest {
        let until = self.descent.evaluations + evaluations;
        let heat = HEAT * (self.softness * start.shape.count() as f64) * start.shape.objective;
        let (mut best, mut current) = (start.clone(), start);
        while self.descent.evaluations < until
            && !self.descent.monitor.is_cancelled()
            && !current.shape.seeds.is_empty()
        {
            let bar = current.energy - heat * libm::log(self.random.uniform().max(1e-9));
            let disturbed = self.disturb(&current.shape);
            let rest = self.settle(&disturbed, bar);
            if rest.energy < best.energy {
                best = rest.clone();
            }
            if rest.energy < bar {
                current = rest;
            }
        }
        best
    }

    fn disturb(&mut self, shape: &Shape) -> Shape {
        let mut shape = shape.clone();
        if self.random.uniform() < SHAKES {
            let stride = self.random.between(0.75, 1.5);
            shape
                .seeds
                .iter_mut()
                .for_each(|seed| *seed = Pupil::at(seed.centre() + self.random.in_disk(stride), seed.radius));
            return shape;
        }
        let index = self.random.below(shape.seeds.len());
        self.relocate(&mut shape, index);
        shape
    }

    /// Moves one seed to where its baselines fall into the most holes.
    pub fn relocate(&mut self, shape: &mut Shape, index: usize) {
        let moved = shape.seeds.remove(index);
        let others = shape.pupils();
        let holes = HoleMap::of(&others, moved.radius, shape.objective);
        let middle = if shape.fold > 1 { Point::default() } else { centroid(&others) };
        let limits = &self.descent.model.limits;
        let mut best = (f64::NEG_INFINITY, moved.centre());
        for _ in 0..TRIES * others.len() {
            let centre = middle + self.random.in_disk(0.9 * shape.objective + 1.0);
            let score = others.iter().map(|other| holes.at(centre - other.centre())).sum::<f64>();
            if score > best.0
                && centre.distance(moved.centre()) > 1.0
                && limits.room_at(centre) > 0.5 * moved.radius
            {
                best = (score, centre);
            }
        }
        shape.seeds.insert(index, Pupil::at(best.1, moved.radius));
        self.descent.evaluations += 2;
    }
}

/// On a coarse grid, how far each baseline is from every difference disk's centre.
struct HoleMap {
    half: i64,
    per_step: f64,
    values: Vec<f32>,
}

impl HoleMap {
    fn of(pupils: &[Pupil], radius: f64, objective: f64) -> Self {
        let per_step = 3f64.min(300.0 / objective);
        let half = ((objective + 1.0) * per_step) as i64 + 1;
        let side = 2 * half + 1;
        let point = |index: i64| {
            Point::new((index % side - half) as f64, (index / side - half) as f64) * per_step.recip()
        };
        let mut values: Vec<f32> = (0..side * side)
            .map(|index| (objective + 0.5 - point(index).length()).clamp(0.0, 1.0) as f32)
            .collect();
        for (a, b) in pupils.iter().flat_map(|a| pupils.iter().map(move |b| (a, b))) {
            let (centre, size) =
                ((a.centre() - b.centre()) * per_step, (a.radius + b.radius + 0.8 * radius) * per_step);
            let span = |middle: f64| {
                ((middle - size).ceil() as i64).max(-half)..=((middle + size).floor() as i64).min(half)
            };
            for row in span(centre.y) {
                for column in span(centre.x) {
                    let share = ((column as f64 - centre.x).powi(2) + (row as f64 - centre.y).powi(2))
                        / (size * size);
                    values[((row + half) * side + column + half) as usize] *= share.min(1.0) as f32;
                }
            }
        }
        Self { half, per_step, values }
    }

    fn at(&self, baseline: Point) -> f64 {
        let [column, row] =
            [baseline.x, baseline.y].map(|value| (value * self.per_step + self.half as f64 + 1.5) as i64 - 1);
        let side = 2 * self.half + 1;
        if (0..side).contains(&column) && (0..side).contains(&row) {
            self.values[(row * side + column) as usize].into()
        } else {
            0.0
        }
    }
}
