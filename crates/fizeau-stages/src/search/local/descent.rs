//! L-BFGS on the energy. The budget and the best point are kept here, since argmin's line
//! search has no cap and loses its state on failure.

use std::cell::RefCell;

use argmin::core::{CostFunction, Error, Executor, Gradient};
use argmin::solver::linesearch::MoreThuenteLineSearch;
use argmin::solver::quasinewton::LBFGS;
use fizeau_core::Monitor;

use super::energy::Energy;
use super::model::{Model, Shape};

/// Evaluations over which a descent must make its gain.
const WINDOW: usize = 8;

/// Where a descent came to rest.
#[derive(Clone)]
pub struct Rest {
    pub shape: Shape,
    pub energy: f64,
}

pub struct Descent<'a> {
    pub model: &'a Model<'a>,
    pub monitor: &'a dyn Monitor,
    energy: Energy,
    /// The energies computed so far, which is the measure of work.
    pub evaluations: u64,
}

impl<'a> Descent<'a> {
    pub fn new(model: &'a Model<'a>, monitor: &'a dyn Monitor) -> Self {
        Self { model, monitor, energy: Energy::default(), evaluations: 0 }
    }

    /// Fixes the samples of the MTF, so that energies can be compared.
    pub fn expect_objective(&mut self, radius: f64) {
        if self.model.limits.min_mtf > 0.0 {
            self.energy.dimness.fit(radius);
        }
    }

    pub fn energy(&mut self, shape: &Shape, softness: f64) -> f64 {
        self.evaluations += 1;
        self.energy.of(self.model, shape, softness, &mut self.model.variables(shape))
    }

    /// Descends until the energy has settled to `precision`, or cannot get below `rival`.
    pub fn run(&mut self, shape: &Shape, softness: f64, precision: f64, rival: f64) -> Rest {
        let start = self.model.variables(shape);
        let walk = RefCell::new(Walk {
            shape: shape.clone(),
            softness,
            precision,
            rival,
            // Makes the first step, which is the bare gradient, about the right length.
            scale: 0.5 / (shape.count() * shape.fold) as f64,
            last: (Vec::new(), 0.0, Vec::new()),
            best: (f64::INFINITY, start.clone()),
            history: Vec::new(),
            descent: self,
        });
        let solver = LBFGS::new(MoreThuenteLineSearch::new(), 6).with_tolerance_cost(0.0);
        // Every way out is an error or a status; the walk knows the best point either way.
        _ = solver.and_then(|solver| {
            Executor::new(Objective(&walk), solver).configure(|state| state.param(start)).ctrlc(false).run()
        });
        let Walk { mut shape, best: (energy, values), .. } = walk.into_inner();
        self.model.assign(&mut shape, &values);
        Rest { shape, energy }
    }

    /// Lowers the softness in steps from `softness`, until the holes are all but closed.
    pub fn harden(&mut self, mut shape: Shape, mut softness: f64) -> Shape {
        self.expect_objective(2.0 * shape.objective);
        while softness > 2e-3 {
            shape = self.run(&shape, softness, 1e-5 * softness, f64::INFINITY).shape;
            softness *= 0.3;
        }
        shape
    }
}

struct Walk<'w, 'a> {
    descent: &'w mut Descent<'a>,
    shape: Shape,
    softness: f64,
    precision: f64,
    rival: f64,
    scale: f64,
    /// argmin asks for the cost and the gradient separately.
    last: (Vec<f64>, f64, Vec<f64>),
    best: (f64, Vec<f64>),
    /// The best energy after each evaluation.
    history: Vec<f64>,
}

impl Walk<'_, '_> {
    fn visit(&mut self, values: &[f64]) -> Result<(), Error> {
        if self.last.0 == values {
            return Ok(());
        }
        let count = self.history.len();
        let gain =
            if count > WINDOW { self.history[count - 1 - WINDOW] - self.best.0 } else { f64::INFINITY };
        let is_done = gain < self.precision || self.best.0 - 4.0 * gain > self.rival || count >= 1500;
        if is_done
            || (count > 0 && self.descent.monitor.is_cancelled())
            || !values.iter().all(|value| value.abs() < 1e12)
        {
            return Err(std::fmt::Error.into());
        }
        let descent = &mut *self.descent;
        descent.evaluations += 1;
        descent.model.assign(&mut self.shape, values);
        let mut gradient = vec![0.0; values.len()];
        let energy = descent.energy.of(descent.model, &self.shape, self.softness, &mut gradient);
        if energy < self.best.0 {
            self.best = (energy, values.to_vec());
        }
        self.history.push(self.best.0);
        gradient.iter_mut().for_each(|slope| *slope *= self.scale);
        self.last = (values.to_vec(), energy * self.scale, gradient);
        Ok(())
    }
}

struct Objective<'o, 'w, 'a>(&'o RefCell<Walk<'w, 'a>>);

impl CostFunction for Objective<'_, '_, '_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, values: &Vec<f64>) -> Result<f64, Error> {
        let mut walk = self.0.borrow_mut();
        walk.visit(values).map(|()| walk.last.1)
    }
}

impl Gradient for Objective<'_, '_, '_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, values: &Vec<f64>) -> Result<Vec<f64>, Error> {
        let mut walk = self.0.borrow_mut();
        walk.visit(values).map(|()| walk.last.2.clone())
    }
}
