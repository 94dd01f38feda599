//! The smooth stand-in for the problem: every condition's penalty, plus a share of the goal's cost.
//!
//! A hole's area grows as the square of its depth, so this is a quadratic penalty method.
//! As the `softness` that multiplies the cost goes to 0, its minima go to the problem's.

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::Penalty;
use fizeau_core::{Monitor, Result};

use super::model::Model;
use super::shape::Shape;
use crate::search::tuning::descent::{RANGE_STIFFNESS, STIFFNESS};

pub struct Energy<'a> {
    model: &'a Model<'a>,
    /// For each of the model's conditions, its own penalty if it has one.
    penalties: Vec<Option<Box<dyn Penalty>>>,
}

impl<'a> Energy<'a> {
    pub fn new(model: &'a Model<'a>) -> Self {
        Self { model, penalties: model.conditions.iter().map(|condition| condition.penalty()).collect() }
    }

    /// See [`Penalty::fit`].
    pub fn fit(&mut self, objective: f64) {
        self.penalties.iter_mut().flatten().for_each(|penalty| penalty.fit(objective));
    }

    /// The energy of `shape`, whose variables are `values`, and its derivative by each of them.
    pub fn of(
        &mut self,
        shape: &Shape,
        values: &[f64],
        softness: f64,
        monitor: &dyn Monitor,
    ) -> Result<(f64, Vec<f64>)> {
        let (model, pupils, heights) = (self.model, shape.pupils(), self.model.heights(shape));
        let (at, mut gradient) =
            (model.iterate(shape, (&pupils, &heights), monitor), Gradient::zero(pupils.len()));
        let mut energy = softness * model.goal.cost(&at, softness, &mut gradient);
        for (condition, penalty) in model.conditions.iter().zip(&mut self.penalties) {
            match penalty {
                Some(penalty) => energy += penalty.add(&at, &mut gradient)?,
                None => {
                    condition.rows(&at, 0.0, &mut |miss, slope| {
                        energy += STIFFNESS * miss * miss;
                        gradient.add(2.0 * STIFFNESS * miss, slope);
                    })?;
                }
            }
        }
        let mut slopes = vec![0.0; values.len()];
        let (by_pupils, by_rest) =
            (gradient.pupils.into_iter().enumerate(), (gradient.objective, gradient.level));
        model.chain((shape, &shape.turns()), by_pupils, by_rest, |variable, term| slopes[variable] += term);
        let (first, range) = (2 * shape.seeds.len(), model.range_of_unknown());
        // Each variable stands for this many pupils, whose pairs all pull at it.
        let stiffness =
            RANGE_STIFFNESS * model.multiplicity * pupils.len() as f64 / (values.len() - first) as f64;
        for (slope, value) in slopes.iter_mut().zip(values).skip(first) {
            let excess = value - value.clamp(*range.start(), *range.end());
            energy += stiffness * excess * excess;
            *slope += 2.0 * stiffness * excess;
        }
        Ok((energy, slopes))
    }
}

#[cfg(test)]
mod tests {
    use fizeau_core::{Problem, Pupil, Random, Silent};

    use super::*;
    use crate::{Apollonius, goals};

    /// Each term has a test of its own; this one is of the chain rule through symmetry and the unknowns.
    #[test]
    fn the_gradient_is_that_of_finite_differences_for_every_goal() {
        for (seed, &goal) in (0..300).zip(goals::ALL.iter().cycle()) {
            let (random, mut problem, oracle) =
                (&mut Random::new(seed), Problem::default(), Apollonius::default());
            problem.objective_radius = Some(3.0);
            (problem.constraints.envelope_radius, problem.constraints.min_radius) = (Some(2.0), 0.15);
            problem.constraints.min_mtf = [0.0, 0.05][random.below(2)];
            let fold = [1, 2, 3, 5][random.below(4)];
            let seeds =
                (0..6 / fold).map(|_| Pupil::at(random.in_disk(2.0), random.between(0.1, 0.6))).collect();
            let hub = (random.below(2) == 0).then_some(0.31);
            let mut shape = Shape {
                fold,
                seeds,
                hub,
                fixed: Vec::new(),
                objective: 3.0,
                level: random.between(0.01, 0.08),
            };
            let model = Model::new(&problem, goal, random.below(4) == 0, &shape.pupils(), &oracle).unwrap();
            let (values, mut energy) = (model.variables(&shape), Energy::new(&model));
            energy.fit(3.0);
            let mut at = |k: usize, step: f64| {
                let mut values = values.clone();
                values[k] += step;
                model.assign(&mut shape, &values);
                energy.of(&shape, &values, 0.5, &Silent).unwrap()
            };
            for (k, slope) in at(0, 0.0).1.into_iter().enumerate() {
                let expected = (at(k, 1e-6).0 - at(k, -1e-6).0) / 2e-6;
                assert!(
                    (slope - expected).abs() < 1e-4 * (1.0 + slope.abs()),
                    "seed {seed}: {slope} against {expected}"
                );
            }
        }
    }
}
