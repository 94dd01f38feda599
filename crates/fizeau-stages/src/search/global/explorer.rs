//! One start of a search, for a given number of pupils.

use std::f64::consts::FRAC_PI_3;

use Figure::{Arms, Lattice, Scatter};
use fizeau_core::{Monitor, Point, Pupil, Random, Silent};

use super::annealing::Annealing;
use super::hopping::Hopper;

use crate::search::local::{Aim, Descent, Model, QUICK_PUPILS, Rest, Shape, centroid, likely_reach};

/// Leaves shallow holes open, which smooths away the least of the local minima.
const SOFTNESS: f64 = 0.25;

/// How a start begins.
#[derive(Clone, Copy, Debug)]
pub struct Opening {
    pub fold: usize,
    pub figure: Figure,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    Scatter,
    /// Annealed on the hexagonal lattice.
    Lattice,
    /// Three arms with a bend in each, which is how the best large layouts look.
    Arms,
}

pub struct Explorer<'a> {
    pub descent: Descent<'a>,
    pub random: Random,
    /// The symmetry that the result must keep.
    pub imposed: Option<usize>,
    /// For each pupil.
    softness: f64,
}

impl<'a> Explorer<'a> {
    pub fn new(
        model: &'a Model<'a>,
        monitor: &'a dyn Monitor,
        random: Random,
        imposed: Option<usize>,
    ) -> Self {
        Self { descent: Descent::new(model, monitor), random, imposed, softness: SOFTNESS }
    }

    fn hopper(&mut self) -> Hopper<'a, '_> {
        Hopper { descent: &mut self.descent, random: &mut self.random, softness: self.softness }
    }

    /// The openings take turns by the start's number, so that a few starts try them all.
    pub fn opening(&self, turn: u64, radii: &[f64]) -> Opening {
        let count = radii.len();
        let is_uniform = radii.iter().all(|&radius| radius == radii[0]);
        let openings: &[(usize, Figure)] = match (self.imposed, count) {
            (Some(fold @ (1 | 3)), _) => &[(fold, Scatter), (fold, Lattice)],
            (Some(fold), _) => &[(fold, Scatter)],
            _ if !is_uniform || count < 3 => &[(1, Scatter)],
            (_, ..=16) => &[
                (3, Scatter),
                (1, Lattice),
                (1, Scatter),
                (5, Scatter),
                (1, Lattice),
                (3, Lattice),
                (1, Scatter),
            ],
            (_, ..=26) => &[
                (3, Lattice),
                (3, Scatter),
                (5, Scatter),
                (3, Lattice),
                (3, Scatter),
                (1, Lattice),
                (3, Scatter),
                (1, Lattice),
                (7, Scatter),
            ],
            _ => &[
                (3, Lattice),
                (3, Scatter),
                (3, Lattice),
                (5, Scatter),
                (3, Lattice),
                (3, Scatter),
                (3, Lattice),
                (3, Arms),
                (3, Arms),
                (3, Arms),
            ],
        };
        let (mut fold, figure) = openings[turn as usize % openings.len()];

        // A symmetric core must be within a pupil or two of the count.
        if self.imposed.is_none() && fold > 3 && (count < fold || !matches!((count + 1) % fold, 0..=2)) {
            fold = if count > 16 { 3 } else { 1 };
        }
        Opening {
            fold,
            figure: if figure == Lattice && (!is_uniform || count > 200) { Scatter } else { figure },
        }
    }

    /// A good shape with these radii, largest first. `objective` is a guess where the aim is reach.
    pub fn explore(&mut self, opening: Opening, radii: &[f64], objective: f64) -> Shape {
        let (count, fold) = (radii.len(), opening.fold);
        // With few pupils every start finds the same soft optimum, which need not harden into the best.
        if count <= 12 {
            self.softness *= libm::pow(0.05, self.random.uniform().powi(2));
        }
        let mut core = count;
        if self.imposed.is_none() && fold > 1 {
            let (below, above) = (count - count % fold, count.next_multiple_of(fold));
            let cores = [below, below + 1, above]
                .into_iter()
                .filter(|&core| core >= fold && core.abs_diff(count) <= 2);
            let mut cores: Vec<_> = cores.collect();
            cores.retain(|&core| count % fold != 0 || core == count);
            core = cores.get(self.random.below(cores.len())).copied().unwrap_or(below.max(fold));
        }
        let core_radii = if core == count { radii.to_vec() } else { vec![radii[0]; core] };
        self.descent.expect_objective(objective);
        let work = self.work(count);
        let mut rest = self.open(opening, &core_radii, objective);
        rest = self.hopper().hop(rest, if opening.figure != Scatter && fold > 1 { work / 4 } else { work });
        if self.imposed.is_none() && fold > 1 {
            rest = self.resize(&rest.shape.without_symmetry(), count);
            rest = self.hopper().hop(rest, if core == count { work / 20 } else { work / 4 });
        }
        rest.shape
    }

    /// The evaluations that a start may spend on hopping.
    pub fn work(&self, count: usize) -> u64 {
        let share = if self.descent.model.limits.min_mtf > 0.0 { 0.2 } else { 1.0 };
        let pairs = (count * count) as f64;
        // An evaluation takes time in proportion to the pairs, so the last term caps a start's time.
        (share * (40.0 * pairs).min(1e4).min(2e7 / pairs)) as u64
    }

    fn open(&mut self, opening: Opening, radii: &[f64], objective: f64) -> Rest {
        let (model, fold) = (self.descent.model, opening.fold);
        let (orbit_radii, hub) = orbits_of(radii, fold).unwrap_or((vec![radii[0]; radii.len() / fold], None));
        let room =
            model.limits.envelope_radius.map_or(f64::INFINITY, |envelope| (envelope - radii[0]).max(0.0));
        let rounds = match opening.figure {
            Scatter => 3,
            Lattice => 8,
            Arms => (1e5 / radii.len().pow(2) as f64).clamp(2.0, 40.0) as usize,
        };
        let rests = (0..rounds).map(|round| {
            let centres = if opening.figure == Arms {
                bent_arm(orbit_radii.len(), objective, &mut self.random)
            } else if opening.figure == Lattice {
                let radius = likely_reach(radii.len()) * self.random.between(0.92, 1.04);
                let extent = (radius * self.random.between(0.62, 0.9)).min(room);
                let size = radii.len() as f64;
                let sweeps =
                    (400.0 * (size / 24.0).min(1.0).powi(2) * (64.0 / size).min(1.0).powi(4)) as u32 + 1;
                Annealing { fold, orbits: orbit_radii.len(), has_hub: hub.is_some(), radius, extent, sweeps }
                    .run(&mut self.random, self.descent.monitor)
            } else {
                orbit_radii.iter().map(|_| self.random.in_disk((0.6 * objective).min(room))).collect()
            };
            // The nudge splits repeated baselines.
            let seeds = centres
                .iter()
                .zip(&orbit_radii)
                .map(|(&centre, &radius)| Pupil::at(centre * 0.97 + self.random.in_disk(0.02), radius));
            let shape = Shape { fold, seeds: seeds.collect(), hub, objective };
            (round == 0 || !self.descent.monitor.is_cancelled())
                .then(|| self.hopper().settle(&shape, f64::INFINITY))
        });
        let lowest = rests.map_while(|rest| rest).min_by(|a, b| a.energy.total_cmp(&b.energy));
        lowest.unwrap_or_else(|| unreachable!("the first round always runs"))
    }

    /// Adds or drops whole orbits, each where that does most good, until there are `count` pupils.
    pub fn resize(&mut self, shape: &Shape, count: usize) -> Rest {
        let mut shape = shape.clone();
        while shape.count() != count {
            let options: Vec<Shape> = if shape.count() < count {
                let radius = shape.seeds.first().map_or(shape.hub.unwrap_or(0.5), |seed| seed.radius);
                let add = |_| {
                    let mut grown = shape.clone();
                    grown.seeds.insert(0, Pupil::at(self.random.in_disk(shape.objective), radius));
                    self.hopper().relocate(&mut grown, 0);
                    grown
                };
                (0..6).map(add).collect()
            } else {
                let drop = |index| {
                    let mut fewer = shape.clone();
                    fewer.seeds.remove(index);
                    (self.descent.energy(&fewer, self.softness * fewer.count() as f64), fewer)
                };
                let mut options: Vec<_> = (0..shape.seeds.len()).map(drop).collect();
                options.sort_by(|a, b| a.0.total_cmp(&b.0));
                options.into_iter().take(4).map(|(_, fewer)| fewer).collect()
            };
            let rests = options.iter().map(|option| self.hopper().settle(option, f64::INFINITY));
            let Some(best) = rests.min_by(|a, b| a.energy.total_cmp(&b.energy)) else { break };
            shape = best.shape;
        }
        self.hopper().settle(&shape, f64::INFINITY)
    }

    /// Hops on from a shape that is already good.
    pub fn improve(&mut self, shape: &Shape, count: usize) -> Shape {
        self.descent.expect_objective(shape.objective);
        let (rest, work) = (self.resize(shape, count), self.work(count));
        self.hopper().hop(rest, work / 2).shape
    }

    /// Closes the holes that hopping leaves open.
    pub fn harden(&mut self, shape: Shape) -> Shape {
        let softness = 0.3 * (self.softness * shape.count() as f64);
        // A layout with open holes is worthless, so this is finished even when time is up, if it is quick.
        let monitor = if shape.count() <= QUICK_PUPILS { &Silent } else { self.descent.monitor };
        let mut shape = Descent::new(self.descent.model, monitor).harden(shape, softness);
        if !self.descent.model.is_anchored() && shape.fold == 1 {
            let middle = centroid(&shape.seeds);
            shape.seeds.iter_mut().for_each(|seed| *seed = Pupil::at(seed.centre() - middle, seed.radius));
        }
        shape
    }

    pub fn aim(&self) -> Aim {
        self.descent.model.aim
    }
}

/// A row of pupils that passes the origin at a distance, and turns towards it by a sixth of a turn.
fn bent_arm(count: usize, objective: f64, random: &mut Random) -> Vec<Point> {
    let (bent, spacing) = ((count as f64 * random.between(0.15, 0.5)).round(), random.between(1.65, 1.8));
    let corner = Point::new(random.between(-0.55, -0.25), random.between(0.35, 0.6)) * objective;
    let place =
        |steps: f64| corner + Point::polar(spacing * steps, if steps < 0.0 { FRAC_PI_3 } else { 0.0 });
    (0..count).map(|k| place(k as f64 - bent) + random.in_disk(0.2)).collect()
}

/// Groups sorted radii into orbits of `fold` and perhaps a hub, if they allow it.
pub fn orbits_of(radii: &[f64], fold: usize) -> Option<(Vec<f64>, Option<f64>)> {
    let (mut orbits, mut hub) = (Vec::new(), None);
    for run in radii.chunk_by(|a, b| a == b) {
        orbits.extend(std::iter::repeat_n(run[0], run.len() / fold));
        match run.len() % fold {
            0 => {}
            1 if hub.is_none() => hub = Some(run[0]),
            _ => return None,
        }
    }
    Some((orbits, hub))
}
