//! The smooth stand-in for the problem: uncovered area, plus penalties, plus a share of the cost.
//!
//! A hole's area grows as the square of its depth, so this is a quadratic penalty method.
//! As the `softness` that multiplies the cost goes to 0, its minima go to the problem's.

use fizeau_core::Pupil;
use fizeau_core::gradient::Gradient;
use fizeau_geometry::Exposure;

use super::contrast::Dimness;
use super::limits::near_limits;
use super::model::{Aim, Model, Shape};

/// About as stiff as a few holes.
const STIFFNESS: f64 = 8.0;

#[derive(Default)]
pub struct Energy {
    exposure: Exposure,
    pub dimness: Dimness,
}

impl Energy {
    /// The energy; its derivatives by the variables are added to `gradient`.
    pub fn of(&mut self, model: &Model, shape: &Shape, softness: f64, gradient: &mut [f64]) -> f64 {
        let pupils = shape.pupils();
        let disks: Vec<Pupil> = pupils
            .iter()
            .map(|pupil| Pupil { x: pupil.x, y: pupil.y, radius: pupil.radius.max(0.0) })
            .collect();
        // A wild trial step must not make the grid of cells huge.
        let radius = shape.objective.min(1e4);
        let mut bare = Gradient::zero(pupils.len());
        let mut energy = self.exposure.uncovered(&disks, radius, orbit_weight(shape), &mut bare);
        let mut by_objective = bare.objective;
        let mut slopes: Vec<_> =
            bare.pupils.iter().map(|slope| Pupil::at(slope.centre, slope.radius)).collect();
        energy += (shape.objective - radius).powi(2);
        if model.limits.min_mtf > 0.0 {
            let (dimness, slope) = self.dimness.of(&disks, radius, model.limits.min_mtf, &mut slopes);
            (energy, by_objective) = (energy + dimness, by_objective + slope);
        }
        for (slope, _) in slopes.iter_mut().zip(&pupils).filter(|(_, pupil)| pupil.radius < 0.0) {
            slope.radius = 0.0;
        }
        let mut add = |factor: f64, terms: &[(usize, Pupil)]| {
            for &(index, term) in terms {
                slopes[index].x += factor * term.x;
                slopes[index].y += factor * term.y;
                slopes[index].radius += factor * term.radius;
            }
        };
        let (cost, slope) = model.cost(&pupils, shape.objective);
        add(softness, &slope.pupils);
        let mut penalize = |miss: f64, terms: &[(usize, Pupil)]| {
            energy += STIFFNESS * miss * miss;
            add(2.0 * STIFFNESS * miss, terms);
        };
        near_limits(&model.limits, &pupils, 0.0, |_, miss, terms| penalize(miss, terms));
        for (index, pupil) in pupils.iter().enumerate().filter(|_| model.aim != Aim::Reach) {
            let allowed =
                pupil.radius.clamp(model.limits.min_radius, model.limits.max_radius.unwrap_or(f64::MAX));
            penalize(3.0 * (pupil.radius - allowed), &[(index, Pupil::new(0.0, 0.0, 3.0))]);
        }
        let slopes = slopes.iter().map(|slope| Pupil::new(slope.x, slope.y, slope.radius)).enumerate();
        model.chain(shape, slopes, by_objective + softness * slope.objective, |variable, term| {
            gradient[variable] += term
        });
        energy + softness * cost
    }
}

/// Picks one pair of each orbit of pairs. With an even fold, baselines coincide and all are kept.
fn orbit_weight(shape: &Shape) -> impl Fn(usize, usize) -> f64 {
    let fold = if shape.fold % 2 == 1 { shape.fold } else { 1 };
    move |i, j| match fold {
        1 => 1.0,
        _ if i % fold == 0 && (j - i <= fold / 2 || j - i >= fold) => fold as f64,
        _ => 0.0,
    }
}

#[cfg(test)]
mod tests {
    use fizeau_core::{Point, Problem, Random};

    use super::*;

    fn case(seed: u64) -> (Problem, Aim, Shape) {
        let random = &mut Random::new(seed);
        let mut problem = Problem::default();
        problem.objective_radius = Some(3.0);
        problem.constraints.envelope_radius = Some(2.0);
        problem.constraints.min_mtf = [0.0, 0.05][random.below(2)];
        let fold = [1, 2, 3, 5][random.below(4)];
        let seeds = (0..6 / fold).map(|_| Pupil::at(random.in_disk(2.0), random.between(0.1, 0.6))).collect();
        let hub = (random.below(2) == 0).then_some(0.31);
        (
            problem,
            [Aim::Reach, Aim::Area, Aim::Radii][random.below(3)],
            Shape { fold, seeds, hub, objective: 3.0 },
        )
    }

    #[test]
    fn the_gradient_is_that_of_finite_differences() {
        for seed in 0..200 {
            let (problem, aim, shape) = case(seed);
            let model = Model::new(&problem, aim, false, &shape.pupils());
            let (values, mut energy) = (model.variables(&shape), Energy::default());
            energy.dimness.fit(3.0);
            let mut gradient = vec![0.0; values.len()];
            energy.of(&model, &shape, 0.5, &mut gradient);
            for (k, slope) in gradient.into_iter().enumerate() {
                let mut at = |step: f64| {
                    let (mut values, mut moved) = (values.clone(), shape.clone());
                    values[k] += step;
                    model.assign(&mut moved, &values);
                    energy.of(&model, &moved, 0.5, &mut values)
                };
                let expected = (at(1e-6) - at(-1e-6)) / 2e-6;
                assert!(
                    (slope - expected).abs() < 1e-4 * (1.0 + slope.abs()),
                    "seed {seed}: {slope} against {expected}"
                );
            }
        }
    }

    #[test]
    fn the_uncovered_area_is_that_of_a_fine_grid() {
        for seed in 0..12 {
            let (_, _, shape) = case(seed);
            let pupils = shape.pupils();
            let is_bare = |point: &Point| {
                let misses =
                    |a: &Pupil, b: &Pupil| point.distance(a.centre() - b.centre()) > a.radius + b.radius;
                point.length() < 3.0 && pupils.iter().all(|a| pupils.iter().all(|b| misses(a, b)))
            };
            let grid = (0..90_000)
                .map(|k| Point::new(f64::from(k / 300) - 149.7, f64::from(k % 300) - 149.4) * 0.02);
            let expected = grid.filter(is_bare).count() as f64 * 4e-4;
            let disks: Vec<_> =
                pupils.iter().map(|pupil| Pupil { x: pupil.x, y: pupil.y, radius: pupil.radius }).collect();
            let area = Exposure::default().uncovered(
                &disks,
                3.0,
                orbit_weight(&shape),
                &mut Gradient::zero(disks.len()),
            );
            assert!((area - expected).abs() < 0.04, "seed {seed}: {area} against {expected}");
        }
    }
}
