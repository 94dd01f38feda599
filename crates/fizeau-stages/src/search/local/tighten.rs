//! Sequential linear programs in a trust region, on an exact penalty.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use fizeau_core::{CoverageOracle, Layout, Monitor, Pupil, Result, Silent};
use fizeau_optics::Mtf;

use super::contrast::dips;
use super::limits::near_limits;
use super::model::{Aim, Model, Shape};
use super::vertices::vertices;
use crate::shortfall;
use crate::solver::{Program, Solver};

/// Every constraint is met with this much to spare, so that rounding cannot break it.
const MARGIN: f64 = 2e-11;
/// The price of a hole, then of a broken limit, for each unit of the objective's radius.
const PRICES: [f64; 2] = [30.0, 3000.0];
/// A constraint further than this many trust radii from binding is left out.
const HORIZON: f64 = 6.0;
/// Steps that together gain next to nothing, after which it stops.
const PATIENCE: usize = 6;

/// A layout in the user's units, judged.
#[derive(Clone)]
pub struct Candidate {
    pub layout: Layout,
    pub objective: f64,
    /// How far it is from valid, then its cost.
    pub score: [f64; 2],
    /// The constraint that costs most, if any does.
    pub binding: Option<&'static str>,
    pub is_settled: bool,
}

impl Candidate {
    /// Where the aim is reach, the objective becomes as large as the layout allows.
    pub fn judge(
        model: &Model,
        layout: Layout,
        mut objective: f64,
        oracle: &dyn CoverageOracle,
    ) -> Result<Self> {
        let mut problem = model.problem.clone();
        if model.aim == Aim::Reach {
            let (mut reach, level) = (oracle.reach(&layout, problem.tolerance)?, problem.constraints.min_mtf);
            if level > 0.0 {
                reach = Mtf::new(&layout, reach)?.reach(aimed_level(level, 2.0), reach);
            }
            // The reach uses up the tolerance, so an objective just short of it is the safer one.
            if !(reach * (1.0 - 1e-7)..reach).contains(&objective) {
                objective = reach;
            }
        }
        problem.objective_radius = Some(objective);
        let alpha = oracle.coverage(&layout, objective)?.alpha;
        let cost = match model.aim {
            Aim::Reach => -objective,
            Aim::Area => layout.area(),
            Aim::Radii => layout.radii().sum(),
        };
        Ok(Self {
            score: [shortfall(&problem, &layout, Some(alpha))?, cost],
            layout,
            objective,
            binding: None,
            is_settled: true,
        })
    }

    pub fn better(self, other: Self) -> Self {
        if other.score < self.score { other } else { self }
    }
}

/// A level from which the guaranteed floor, which is a little low, still reaches `level`.
fn aimed_level(level: f64, times: f64) -> f64 {
    level + times * (1e-6 * level + 1e-9)
}

/// Takes a shape that is near an optimum to the optimum itself, in at most `iterations` steps.
pub fn tighten(
    model: &Model,
    shape: Shape,
    iterations: u32,
    oracle: &dyn CoverageOracle,
    monitor: &dyn Monitor,
) -> Result<Candidate> {
    let mut tightener = Tightener {
        model,
        oracle,
        monitor,
        prices: PRICES.map(|price| price * shape.objective.max(1.0)),
        binding: None,
    };
    let (mut trust, mut is_settled, mut merits) = (0.02, false, Vec::new());
    let mut state = tightener.measure(shape, trust)?;
    for _ in (0..iterations).take_while(|_| !monitor.is_cancelled()) {
        let Some((shape, promised)) = tightener.step(&state, trust, true)? else { break };
        merits.push(state.merit);
        let is_stalled = merits
            .iter()
            .nth_back(PATIENCE)
            .is_some_and(|earlier| earlier - state.merit < 1e-8 * state.merit.abs());
        is_settled = promised < 1e-10 || trust < 1e-9 || (is_stalled && promised < 1e-7 * state.merit.abs());
        if is_settled {
            break;
        }
        let trial = tightener.measure(shape, trust)?;
        let trial = tightener.correct(trial, trust, 3, state.merit - 0.75 * promised)?;
        let gained = state.merit - trial.merit;
        if gained > 0.0 {
            state = trial;
        }
        trust = (trust
            * if gained > 0.5 * promised {
                2.0
            } else if gained > 0.0 {
                0.7
            } else {
                0.2
            })
        .min(0.2);
    }
    // Even a cancelled run hands back a valid layout, if that is quick.
    if state.shape.count() <= super::QUICK_PUPILS {
        tightener.monitor = &Silent;
    }
    let state = tightener.correct(state, 0.02, 8, f64::NEG_INFINITY)?;
    let judge = |shape: &Shape| {
        model.leave(shape).and_then(|(layout, objective)| Candidate::judge(model, layout, objective, oracle))
    };
    let mut best = judge(&state.shape)?;
    if state.misses[0] > MARGIN {
        best = best.better(judge(&closed(model.aim, state.shape, state.misses[0]))?);
    }
    Ok(Candidate { binding: tightener.binding, is_settled, ..best })
}

/// Closes holes of `depth` at a stroke: by larger pupils, or by drawing equal ones together.
fn closed(aim: Aim, mut shape: Shape, depth: f64) -> Shape {
    let (scale, growth) = if aim == Aim::Reach { ((1.0 + depth).recip(), 0.0) } else { (1.0, 0.5 * depth) };
    shape.seeds.iter_mut().for_each(|seed| *seed = Pupil::at(seed.centre() * scale, seed.radius + growth));
    Shape { hub: shape.hub.map(|radius| radius + growth), objective: shape.objective * scale, ..shape }
}

/// A constraint: its miss and its slope by the variables.
struct Row {
    key: Option<&'static str>,
    is_limit: bool,
    miss: f64,
    slope: BTreeMap<usize, f64>,
}

struct State {
    shape: Shape,
    rows: Vec<Row>,
    cost_slope: Vec<f64>,
    /// The worst miss of the coverage, and of the limits.
    misses: [f64; 2],
    merit: f64,
}

struct Tightener<'a> {
    model: &'a Model<'a>,
    oracle: &'a dyn CoverageOracle,
    monitor: &'a dyn Monitor,
    prices: [f64; 2],
    binding: Option<&'static str>,
}

impl Tightener<'_> {
    fn bounds(&self, shape: &Shape, variable: usize) -> (f64, f64) {
        let limits = &self.model.limits;
        match self.model.aim {
            _ if variable < 2 * shape.seeds.len() => (f64::MIN, f64::MAX),
            Aim::Reach => (1e-3, f64::MAX),
            _ => (limits.min_radius, limits.max_radius.unwrap_or(f64::MAX)),
        }
    }

    fn measure(&self, mut shape: Shape, trust: f64) -> Result<State> {
        let (model, within) = (self.model, 2.0 * HORIZON * trust);
        let mut values = model.variables(&shape);
        for (variable, value) in values.iter_mut().enumerate() {
            let (least, most) = self.bounds(&shape, variable);
            *value = if *value < least + 1e-13 { least } else { value.min(most) };
        }
        model.assign(&mut shape, &values);
        let (layout, radius) = (Layout::new(shape.pupils())?, shape.objective);
        let mut rows = Vec::new();
        let mut add = |key, is_limit, miss: f64, pupils: &[(usize, Pupil)], objective: f64| {
            let mut slope = BTreeMap::new();
            model.chain(&shape, pupils.iter().copied(), objective, |variable, term| {
                *slope.entry(variable).or_insert(0.0) += term
            });
            slope.retain(|_, term| *term != 0.0);
            rows.push(Row { key, is_limit, miss: miss + MARGIN, slope });
        };
        let sector = PI / if shape.fold % 2 == 1 { shape.fold } else { shape.fold / 2 } as f64;
        let (alpha, vertices) =
            vertices(&layout, radius, &self.oracle.witnesses(&layout, radius)?, within, sector);
        vertices.iter().for_each(|(depth, slope)| add(None, false, *depth, &slope.pupils, slope.objective));
        if model.limits.min_mtf > 0.0 {
            for (deficit, slope) in dips(&layout, radius, aimed_level(model.limits.min_mtf, 4.0), within)? {
                add(Some("min_mtf"), false, deficit, &slope.pupils, slope.objective);
            }
        }
        near_limits(&model.limits, layout.pupils(), within, |key, miss, slope| {
            add(Some(key), true, miss, slope, 0.0)
        });
        let mut misses = [(alpha + MARGIN).max(0.0), 0.0];
        for row in &rows {
            misses[usize::from(row.is_limit)] = misses[usize::from(row.is_limit)].max(row.miss);
        }
        let (cost, slope) = model.cost(layout.pupils(), radius);
        let mut cost_slope = vec![0.0; values.len()];
        model.chain(&shape, slope.pupils.into_iter(), slope.objective, |variable, term| {
            cost_slope[variable] += term
        });
        // Half of the margin is free, so that rounding has no price.
        let penalty: f64 =
            misses.iter().zip(self.prices).map(|(miss, price)| price * (miss - 0.5 * MARGIN).max(0.0)).sum();
        Ok(State { shape, rows, cost_slope, misses, merit: cost + penalty })
    }

    /// The best step within `trust` by the linear model, and the fall in merit that it promises.
    fn step(&mut self, state: &State, trust: f64, is_main: bool) -> Result<Option<(Shape, f64)>> {
        let mut values = self.model.variables(&state.shape);
        let count = values.len();
        // In units of `trust`, with each miss as its change, the solver's tolerance shrinks with the step.
        let mut program = Program::new(count + 2);
        program.linear = state.cost_slope.iter().copied().chain(self.prices).collect();
        // A slight pull to where it stands keeps idle pupils from wandering.
        program.quadratic[..count].fill(1e-5);
        let mut keys = Vec::new();
        for row in &state.rows {
            let class = usize::from(row.is_limit);
            let room = (state.misses[class] - row.miss) / trust;
            if room < 2.0 * HORIZON {
                let terms = row
                    .slope
                    .iter()
                    .map(|(&variable, &term)| (variable, term))
                    .chain([(count + class, -1.0)]);
                keys.push((program.add_row(terms, room), row.key));
            }
        }
        for (variable, value) in values.iter().enumerate() {
            let (least, most) = self.bounds(&state.shape, variable);
            let (down, up) = ((value - least) / trust, (most - value) / trust);
            keys.push((
                program.add_row([(variable, -1.0)], down.min(1.0)),
                (down < 1.0 && least > 0.0).then_some("min_radius"),
            ));
            keys.push((program.add_row([(variable, 1.0)], up.min(1.0)), (up < 1.0).then_some("max_radius")));
        }
        for (class, miss) in state.misses.iter().enumerate() {
            program.add_row([(count + class, -1.0)], (miss / trust).min(HORIZON));
        }
        let Some(solution) = Solver::Clarabel.solve(&program, self.monitor)? else { return Ok(None) };
        if is_main {
            let mut totals: BTreeMap<&'static str, f64> = BTreeMap::new();
            keys.into_iter()
                .filter_map(|(row, key)| Some((key?, solution.prices[row])))
                .for_each(|(key, price)| *totals.entry(key).or_default() += price);
            self.binding = totals
                .into_iter()
                .filter(|(_, price)| *price > 1e-3)
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(key, _)| key);
        }
        let promised = -trust
            * program.linear.iter().zip(&solution.values).map(|(price, step)| price * step).sum::<f64>();
        let free: f64 =
            state.misses.iter().zip(self.prices).map(|(miss, price)| price * miss.min(0.5 * MARGIN)).sum();
        values.iter_mut().zip(&solution.values).for_each(|(value, step)| *value += trust * step);
        let mut shape = state.shape.clone();
        self.model.assign(&mut shape, &values);
        Ok(Some((shape, promised - free)))
    }

    /// Short steps that undo what curvature broke, until the merit is down to `enough`.
    fn correct(&mut self, mut state: State, trust: f64, rounds: u32, enough: f64) -> Result<State> {
        let mut stretch = 5.0;
        for _ in 0..rounds {
            let miss = state.misses[0].max(state.misses[1]);
            if miss <= 0.5 * MARGIN || state.merit <= enough {
                break;
            }
            let Some((shape, _)) = self.step(&state, trust.min(stretch * miss), false)? else { break };
            let next = self.measure(shape, trust)?;
            stretch *= if next.merit >= state.merit {
                0.25
            } else if next.misses[0].max(next.misses[1]) > 0.2 * miss {
                4.0
            } else {
                1.0
            };
            if next.merit < state.merit {
                state = next;
            }
        }
        Ok(state)
    }
}
