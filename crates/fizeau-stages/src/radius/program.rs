//! One step of Algorithm 2: the cheapest radii with which each disk holds its witness points.

use std::collections::BTreeSet;

use fizeau_core::{Constraints, Layout, Monitor, Result, Witnesses};

use super::Cost;
use crate::solver::{Program, Solver};

/// A limit on the sum of two radii. A pupil may be paired with itself.
#[derive(Clone, Copy)]
struct PairLimit {
    i: usize,
    j: usize,
    sum: f64,
}

impl PairLimit {
    fn terms(&self, sign: f64) -> impl Iterator<Item = (usize, f64)> {
        let (first, second) =
            if self.i == self.j { (2.0 * sign, None) } else { (sign, Some((self.j, sign))) };
        std::iter::once((self.i, first)).chain(second)
    }
}

pub enum Step {
    /// Every disk holds its points, within all the limits.
    Feasible(Vec<f64>),
    /// The radii within the limits that miss by least, and the pupils in conflict.
    Nearest { radii: Vec<f64>, conflict: BTreeSet<usize> },
    /// The run was cancelled, or the solver gave up.
    Unsolved,
}

pub struct RadiusProgram {
    least: f64,
    greatest: Vec<f64>,
    needs: Vec<PairLimit>,
    rooms: Vec<PairLimit>,
    /// A typical radius, by which the solver's numbers are divided.
    unit: f64,
    /// By how much a need may be missed.
    slack: f64,
}

impl RadiusProgram {
    /// The layout must be able to meet the constraints with every radius at its least.
    pub fn new(layout: &Layout, witnesses: &Witnesses, limits: &Constraints, slack: f64) -> Result<Self> {
        let least = limits.min_radius;
        let mut needs = Vec::new();
        // No optimum gives a pupil more than its greatest need, which bounds the pairs that can touch.
        let mut wanted = vec![least; layout.count()];
        for cell in witnesses.cells() {
            let (i, j) = cell[0].pair();
            let sum = cell.iter().map(|witness| witness.offset(layout).length()).fold(0.0, f64::max);
            if sum > 2.0 * least {
                needs.push(PairLimit { i, j, sum });
                for k in [i, j] {
                    wanted[k] = wanted[k].max(sum - least);
                }
            }
        }
        let greatest: Vec<f64> = layout
            .centres()
            .zip(wanted)
            .map(|(centre, wanted)| limits.room_at(centre).min(wanted).max(least))
            .collect();
        let mut rooms = Vec::new();
        if let Some(wanted_gap) = limits.gap() {
            layout.with_radii(&greatest)?.for_each_close_pair(wanted_gap, |i, j, _| {
                let distance = layout.pupils()[i].centre().distance(layout.pupils()[j].centre());
                // A hair less, so that rounding cannot turn touching into overlap.
                rooms.push(PairLimit {
                    i,
                    j,
                    sum: ((distance - wanted_gap) * (1.0 - 1e-14)).max(2.0 * least),
                });
            });
        }
        let unit = needs.iter().map(|need| need.sum).sum::<f64>() / needs.len() as f64;
        Ok(Self { least, greatest, needs, rooms, unit, slack })
    }

    pub fn solve(&self, cost: Cost, solver: Solver, monitor: &dyn Monitor) -> Result<Step> {
        if self.needs.is_empty() {
            return Ok(Step::Feasible(vec![self.least; self.greatest.len()]));
        }
        if let Some((mut radii, _)) = self.optimize(Some(cost), solver, monitor)?
            && self.repair(&mut radii)
        {
            self.trim(&mut radii);
            return Ok(Step::Feasible(radii));
        }
        let Some((mut radii, conflict)) = self.optimize(None, solver, monitor)? else {
            return Ok(Step::Unsolved);
        };
        let unrepaired = radii.clone();
        if self.repair(&mut radii) {
            self.trim(&mut radii);
            return Ok(Step::Feasible(radii));
        }
        radii = unrepaired;
        self.enforce_limits(&mut radii);
        Ok(Step::Nearest { radii, conflict })
    }

    /// Minimizes `cost`, or without one the amount by which the needs are missed.
    fn optimize(
        &self,
        cost: Option<Cost>,
        solver: Solver,
        monitor: &dyn Monitor,
    ) -> Result<Option<(Vec<f64>, BTreeSet<usize>)>> {
        let count = self.greatest.len();
        let miss = cost.is_none().then_some((count, -1.0));
        let mut program = Program::new(count + usize::from(miss.is_some()));
        match cost {
            Some(Cost::Radii) => program.linear.fill(1.0),
            Some(Cost::Area) => program.quadratic.fill(1.0),
            None => program.linear[count] = 1.0,
        }
        let mut pairs = Vec::new();
        for need in &self.needs {
            pairs.push((program.add_row(need.terms(-1.0).chain(miss), -need.sum / self.unit), need));
        }
        for room in &self.rooms {
            pairs.push((program.add_row(room.terms(1.0), room.sum / self.unit), room));
        }
        for (k, greatest) in self.greatest.iter().enumerate() {
            program.add_row([(k, -1.0)], -self.least / self.unit);
            program.add_row([(k, 1.0)], greatest / self.unit);
        }
        Ok(solver.solve(&program, monitor)?.map(|solution| {
            let highest = pairs.iter().map(|&(row, _)| solution.prices[row]).fold(0.0, f64::max);
            let binding = pairs.iter().filter(|&&(row, _)| solution.prices[row] > 1e-3 * highest);
            let radii = solution.values[..count].iter().map(|value| value * self.unit);
            (radii.collect(), binding.flat_map(|(_, pair)| [pair.i, pair.j]).collect())
        }))
    }

    /// Removes what the solver's tolerance left, by projecting onto each limit in turn.
    fn repair(&self, radii: &mut [f64]) -> bool {
        for _ in 0..200 {
            self.enforce_limits(radii);
            if self.needs.iter().all(|need| radii[need.i] + radii[need.j] >= need.sum - self.slack) {
                return true;
            }
            for need in &self.needs {
                let short = need.sum - radii[need.i] - radii[need.j];
                if short > 0.0 {
                    radii[need.i] += 0.5 * short;
                    radii[need.j] += if need.i == need.j { 0.0 } else { 0.5 * short };
                }
            }
        }
        false
    }

    fn enforce_limits(&self, radii: &mut [f64]) {
        for (radius, &greatest) in radii.iter_mut().zip(&self.greatest) {
            *radius = radius.clamp(self.least, greatest);
        }
        for &PairLimit { i, j, sum } in &self.rooms {
            let excess = radii[i] + radii[j] - sum;
            if excess > 0.0 {
                radii[i] = (radii[i] - 0.5 * excess).clamp(self.least, (sum - self.least).max(self.least));
                radii[j] = radii[j].min(sum - radii[i]).max(self.least);
                radii[i] = radii[i].min(sum - radii[j]).max(self.least);
            }
        }
    }

    /// An interior-point solver stops just short of its bounds; this takes each radius down
    /// to what its needs ask, smallest first, so that an idle pupil gets exactly the least.
    fn trim(&self, radii: &mut [f64]) {
        let mut partners = vec![Vec::new(); radii.len()];
        for need in &self.needs {
            partners[need.i].push((need.j, need.sum));
            partners[need.j].push((need.i, need.sum));
        }
        let mut order: Vec<usize> = (0..radii.len()).collect();
        order.sort_by(|&a, &b| radii[a].total_cmp(&radii[b]));
        for k in order {
            let asked = partners[k]
                .iter()
                .map(|&(other, sum)| if other == k { 0.5 * sum } else { sum - radii[other] });
            let asked = asked.fold(self.least, f64::max);
            radii[k] = if asked <= self.least + 0.5 * self.slack { self.least } else { radii[k].min(asked) };
        }
    }
}
