//! Sequential linear programs in a trust region, on an exact penalty.
//!
//! The *merit* is the goal's cost plus a price on the worst miss of each nature. A program finds the
//! step that lowers it most if the rows were straight, and short corrections undo what their
//! curvature broke.

use std::collections::BTreeMap;

use fizeau_core::gradient::Gradient;
use fizeau_core::requirements::{Condition, Nature};
use fizeau_core::{Monitor, Pupil, Result, unless_cancelled};

use super::candidate::Candidate;
use super::model::Model;
use super::shape::Shape;
use crate::goals::Unknown;
use crate::requirements::{self, Covering};
use crate::search::tuning::exact::{
    BINDING_PRICE, CORRECTIONS, FIRST_STRETCH, FIRST_TRUST, HOLE_PRICE, HORIZON, KEPT_PROMISE,
    LAST_CORRECTIONS, LEAST_PROMISE, LEAST_TRUST, MOST_TRUST, MUCH_LEFT, ON_BOUND, PATIENCE, PLACEMENT_PRICE,
    PULL, SPARE, STALLED_GAIN, STALLED_PROMISE, STRETCH_FACTOR, TRUST_FACTORS,
};
use crate::solver::{Program, Solver};

const NATURES: [Nature; 2] = [Nature::Performance, Nature::Placement];

/// Takes a shape that is near an optimum to the optimum itself, in at most `iterations` steps.
///
/// Once `monitor` cancels it takes no further step, but mends what it has until `finishing` does.
pub fn tighten(
    model: &Model,
    shape: Shape,
    iterations: u32,
    monitor: &dyn Monitor,
    finishing: &dyn Monitor,
) -> Result<Candidate> {
    let mut tightener =
        Tightener { model, monitor: finishing, price_scale: shape.objective.max(1.0), binding: None };
    let mut state = tightener.measure(model.at_own_level(shape, finishing)?, FIRST_TRUST)?;
    let is_settled = unless_cancelled(tightener.descend(&mut state, iterations, monitor))?.unwrap_or(false);
    unless_cancelled(tightener.correct(&mut state, FIRST_TRUST, LAST_CORRECTIONS, f64::NEG_INFINITY))?;
    let judge = |shape: &Shape| {
        model
            .leave(shape)
            .and_then(|(layout, objective)| Candidate::judge(model, layout, objective, finishing))
    };
    let (mut best, hole) = (judge(&state.shape)?, state.miss(Nature::Performance));
    if let Some(shape) = closed(model, state.shape, hole).filter(|_| hole > SPARE) {
        best = unless_cancelled(judge(&shape))?.into_iter().fold(best, Candidate::better);
    }
    Ok(Candidate { binding: tightener.binding, is_settled, ..best })
}

/// Closes holes of `depth` at a stroke: by larger pupils, or by drawing equal ones together.
fn closed(model: &Model, mut shape: Shape, depth: f64) -> Option<Shape> {
    let (scale, growth) = match model.unknown {
        Unknown::Radii(_) => (1.0, 0.5 * depth),
        Unknown::Level(_) | Unknown::Nothing => return None,
        _ => ((1.0 + depth).recip(), 0.0),
    };
    shape.seeds.iter_mut().for_each(|seed| *seed = Pupil::at(seed.centre() * scale, seed.radius + growth));
    Some(Shape { hub: shape.hub.map(|radius| radius + growth), objective: shape.objective * scale, ..shape })
}

/// One inequality: its miss and its slope by the variables.
struct Row {
    /// The requirement that it comes from; `None` for coverage and for what the goal pushes.
    key: Option<&'static str>,
    nature: Nature,
    miss: f64,
    slope: BTreeMap<usize, f64>,
}

/// A shape, and the problem as a linear program sees it from there.
struct State {
    shape: Shape,
    rows: Vec<Row>,
    cost_slope: Vec<f64>,
    /// The worst miss of each of the [`NATURES`].
    misses: [f64; NATURES.len()],
    merit: f64,
}

impl State {
    fn miss(&self, nature: Nature) -> f64 {
        self.misses[nature as usize]
    }

    fn worst_miss(&self) -> f64 {
        self.misses.into_iter().fold(0.0, f64::max)
    }
}

/// A program's solution.
struct Step {
    shape: Shape,
    /// The fall in merit, if the rows were straight.
    promise: f64,
    binding: Option<&'static str>,
}

struct Tightener<'a> {
    model: &'a Model<'a>,
    monitor: &'a dyn Monitor,
    price_scale: f64,
    binding: Option<&'static str>,
}

impl Tightener<'_> {
    fn price(&self, nature: Nature) -> f64 {
        self.price_scale * if nature == Nature::Placement { PLACEMENT_PRICE } else { HOLE_PRICE }
    }

    /// Takes steps until it converges, and says whether it did.
    fn descend(&mut self, state: &mut State, iterations: u32, monitor: &dyn Monitor) -> Result<bool> {
        let (mut trust, mut merits) = (FIRST_TRUST, Vec::new());
        for _ in (0..iterations).take_while(|_| !monitor.is_cancelled()) {
            let Some(Step { shape, promise, binding }) = self.step(state, trust)? else { break };
            self.binding = binding;
            merits.push(state.merit);
            let size = state.merit.abs();
            let is_stalled = merits
                .iter()
                .nth_back(PATIENCE)
                .is_some_and(|earlier| earlier - state.merit < STALLED_GAIN * size);
            if promise < LEAST_PROMISE
                || trust < LEAST_TRUST
                || (is_stalled && promise < STALLED_PROMISE * size)
            {
                return Ok(true);
            }
            let mut trial = self.measure(shape, trust)?;
            self.correct(&mut trial, trust, CORRECTIONS, state.merit - KEPT_PROMISE * promise)?;
            let gain = state.merit - trial.merit;
            if gain > 0.0 {
                *state = trial;
            }
            trust = (trust * TRUST_FACTORS[usize::from(gain <= 0.5 * promise) + usize::from(gain <= 0.0)])
                .min(MOST_TRUST);
        }
        Ok(false)
    }

    /// Short steps that undo what curvature broke, until the merit is down to `enough`.
    fn correct(&self, state: &mut State, trust: f64, rounds: u32, enough: f64) -> Result<()> {
        let mut stretch = FIRST_STRETCH;
        for _ in (0..rounds).take_while(|_| !self.monitor.is_cancelled()) {
            let miss = state.worst_miss();
            if miss <= 0.5 * SPARE || state.merit <= enough {
                break;
            }
            let Some(step) = self.step(state, trust.min(stretch * miss))? else { break };
            let next = self.measure(step.shape, trust)?;
            if next.merit >= state.merit {
                stretch /= STRETCH_FACTOR;
                continue;
            }
            if next.worst_miss() > MUCH_LEFT * miss {
                stretch *= STRETCH_FACTOR;
            }
            *state = next;
        }
        Ok(())
    }

    fn measure(&self, mut shape: Shape, trust: f64) -> Result<State> {
        let (model, (least, most)) = (self.model, self.model.range_of_unknown().into_inner());
        let mut values = model.variables(&shape);
        for value in &mut values[2 * shape.seeds.len()..] {
            *value = if *value < least + ON_BOUND { least } else { value.min(most) };
        }
        model.assign(&mut shape, &values);
        let (pupils, heights, turns) = (shape.pupils(), model.heights(&shape), shape.turns());
        let at = model.iterate(&shape, (&pupils, &heights), self.monitor);
        let (mut rows, mut misses) = (Vec::new(), [0.0; NATURES.len()]);
        for &condition in &model.conditions {
            let key = (condition.key() != Covering.key() && at.level_for(condition).is_none())
                .then_some(condition.key());
            let (nature, mut worst) = (condition.nature(), f64::NEG_INFINITY);
            let unlisted = condition.rows(&at, 2.0 * HORIZON * trust, &mut |miss, by| {
                let mut slope = BTreeMap::new();
                model.chain(
                    (&shape, &turns),
                    by.pupils.iter().copied(),
                    (by.objective, by.level),
                    |variable, term| *slope.entry(variable).or_insert(0.0) += term,
                );
                slope.retain(|_, term| *term != 0.0);
                // No step can mend or break a limit on pupils that stay as they are.
                if slope.is_empty() && nature == Nature::Placement {
                    return;
                }
                rows.push(Row { key, nature, miss: miss + SPARE, slope });
                worst = worst.max(miss);
            })?;
            misses[nature as usize] = (worst.max(unlisted) + SPARE).max(misses[nature as usize]);
        }
        let (mut gradient, mut cost_slope) = (Gradient::zero(pupils.len()), vec![0.0; values.len()]);
        let cost = model.goal.cost(&at, 1.0, &mut gradient);
        let (by_pupils, by_rest) =
            (gradient.pupils.into_iter().enumerate(), (gradient.objective, gradient.level));
        model.chain((&shape, &turns), by_pupils, by_rest, |variable, term| cost_slope[variable] += term);
        // Half of what is spare is free, so that rounding has no price.
        let penalties =
            NATURES.map(|nature| self.price(nature) * (misses[nature as usize] - 0.5 * SPARE).max(0.0));
        Ok(State { shape, rows, cost_slope, misses, merit: cost + penalties.iter().sum::<f64>() })
    }

    /// The best step within `trust`, if the solver finds one.
    fn step(&self, state: &State, trust: f64) -> Result<Option<Step>> {
        let mut values = self.model.variables(&state.shape);
        let (count, centres) = (values.len(), 2 * state.shape.seeds.len());
        // In units of `trust`, with each miss as its change, the solver's tolerance shrinks with the step.
        let mut program = Program::new(count + NATURES.len());
        program.linear =
            state.cost_slope.iter().copied().chain(NATURES.map(|nature| self.price(nature))).collect();
        program.quadratic[..count].fill(PULL);
        let mut keys = Vec::new();
        for row in &state.rows {
            let room = (state.miss(row.nature) - row.miss) / trust;
            if room < 2.0 * HORIZON {
                let terms = row.slope.iter().map(|(&variable, &term)| (variable, term));
                keys.push((
                    program.add_row(terms.chain([(count + row.nature as usize, -1.0)]), room),
                    row.key,
                ));
            }
        }
        let (range, [lower_key, upper_key]) = (self.model.range_of_unknown(), self.keys_of_range());
        for (variable, value) in values.iter().enumerate() {
            let (down, up) = if variable < centres {
                (1.0, 1.0)
            } else {
                ((value - range.start()) / trust, (range.end() - value) / trust)
            };
            keys.push((program.add_row([(variable, -1.0)], down.min(1.0)), lower_key.filter(|_| down < 1.0)));
            keys.push((program.add_row([(variable, 1.0)], up.min(1.0)), upper_key.filter(|_| up < 1.0)));
        }
        for nature in NATURES {
            program.add_row([(count + nature as usize, -1.0)], (state.miss(nature) / trust).min(HORIZON));
        }
        let Some(solution) = Solver::Clarabel.solve(&program, self.monitor)? else { return Ok(None) };
        let mut prices: BTreeMap<&'static str, f64> = BTreeMap::new();
        for (row, key) in keys.into_iter().filter_map(|(row, key)| Some((row, key?))) {
            *prices.entry(key).or_default() += solution.prices[row];
        }
        let dearest =
            prices.into_iter().filter(|(_, price)| *price > BINDING_PRICE).max_by(|a, b| a.1.total_cmp(&b.1));
        let fall = -trust
            * program.linear.iter().zip(&solution.values).map(|(price, step)| price * step).sum::<f64>();
        let free: f64 =
            NATURES.iter().map(|&nature| self.price(nature) * state.miss(nature).min(0.5 * SPARE)).sum();
        let first = if self.model.pins_centres() { centres } else { 0 };
        values.iter_mut().zip(&solution.values).skip(first).for_each(|(value, step)| *value += trust * step);
        let mut shape = state.shape.clone();
        self.model.assign(&mut shape, &values);
        Ok(Some(Step { shape, promise: fall - free, binding: dearest.map(|(key, _)| key) }))
    }

    /// The requirements that set the least and the greatest radius, where the radii are free.
    fn keys_of_range(&self) -> [Option<&'static str>; 2] {
        let (limits, range) = (&self.model.limits, self.model.range_of_unknown());
        let set = || requirements::of(limits).filter(|_| self.model.frees_radii());
        let lower = set().find(|each| each.radii(limits).start() == range.start() && *range.start() > 0.0);
        let upper = set().find(|each| each.radii(limits).end() == range.end());
        [lower, upper].map(|requirement| requirement.map(|each| each.key()))
    }
}
