//! `spares`: the objective stays covered, with the margin, without any so many pupils.
//!
//! For the search it is coverage itself, once for each loss.

use fizeau_core::gradient::{Gradient, Slope};
use fizeau_core::requirements::{
    Certainty, Condition, Iterate, Nature, Penalty, Requirement, Rows, Stock, Tally,
};
use fizeau_core::{Constraints, Error, Layout, Monitor, Problem, Result, Violation, figure};

use super::coverage::{Covering, UncoveredArea};
use super::losses::{Loss, case_count, cases, check_cases, survivors, worst_loss};
use super::misplacement::{greatest_reach_with_margin, prove_margin, reach_with_margin};

use super::tallies::Lacking;

/// Every loss is proven on its own, while their difference disks number no more than this in all.
const MOST_PROVEN_DISKS: f64 = 3e6;
/// The search's loops over fewer losses end before anyone could cancel them.
const CASES_PER_CHECK: usize = 32;

pub struct Spares;

fn worst(problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Loss> {
    worst_loss(problem, layout, problem.objective()?, monitor)
}

impl Loss {
    /// The lost pupils in words, numbered from 1.
    #[doc(hidden)]
    pub fn pupils_in_words(&self) -> String {
        let numbers: Vec<_> = self.lost.iter().map(|index| (index + 1).to_string()).collect();
        match numbers.split_last() {
            Some((last, others)) if !others.is_empty() => format!("pupils {} and {last}", others.join(", ")),
            _ => format!("pupil {}", numbers.concat()),
        }
    }
}

impl Requirement for Spares {
    fn is_set(&self, limits: &Constraints) -> bool {
        limits.spares > 0
    }

    fn judge(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Option<Violation>> {
        let loss = worst(problem, layout, monitor)?;
        Ok((!problem.has_margin(loss.alpha)).then(|| {
            let depth = loss.alpha + problem.slip();
            let message = format!("losing {} opens a hole {} m deep", loss.pupils_in_words(), figure(depth));
            Violation::new(self.key(), loss.lost, depth, message)
        }))
    }

    fn prove(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<Certainty> {
        let (count, spares) = (layout.count(), problem.constraints.spares);
        let prove = |lost: &[usize]| {
            survivors(layout, lost)
                .map_or(Ok(Certainty::Broken), |rest| prove_margin(problem, &rest, monitor))
        };
        let mut certainty = prove(&worst(problem, layout, monitor)?.lost)?;
        let is_affordable = case_count(count, spares)
            * (count * count * problem.observing()?.views.len()) as f64
            <= MOST_PROVEN_DISKS;
        let mut cases = cases(count, spares);
        while let Some(lost) = cases.next().filter(|_| certainty == Certainty::Met) {
            certainty =
                if is_affordable && !monitor.is_cancelled() { prove(&lost)? } else { Certainty::Undecided };
        }
        Ok(certainty)
    }

    fn room(&self, problem: &Problem, layout: &Layout, monitor: &dyn Monitor) -> Result<f64> {
        Ok(-0.5 * (worst(problem, layout, monitor)?.alpha + problem.slip()))
    }

    fn greatest_reach(&self, limits: &Constraints, stock: Stock) -> f64 {
        greatest_reach_with_margin(
            limits,
            Stock { count: stock.count.saturating_sub(limits.spares), ..stock },
        )
    }

    fn reach(&self, problem: &Problem, layout: &Layout, covered: f64, monitor: &dyn Monitor) -> Result<f64> {
        let mut reach = covered;
        while reach > problem.inner_radius {
            let loss = worst_loss(problem, layout, reach, monitor)?;
            let theirs = survivors(layout, &loss.lost)
                .map_or(Ok(0.0), |rest| reach_with_margin(problem, &rest, monitor))?;
            if theirs >= reach {
                break;
            }
            reach = theirs;
        }
        Ok(reach)
    }
}

/// Shows `visit` each layout that a loss leaves, with the index that each of its pupils had.
fn for_each_loss(at: &Iterate, mut visit: impl FnMut(&Iterate, &[usize]) -> Result<()>) -> Result<()> {
    let count = at.pupils.len();
    check_cases(count, at.limits.spares)?;
    for (lost, done) in cases(count, at.limits.spares.min(count - 1)).zip(1usize..) {
        if done.is_multiple_of(CASES_PER_CHECK) && at.monitor.is_cancelled() {
            return Err(Error::cancelled());
        }
        let kept: Vec<usize> = (0..count).filter(|index| !lost.contains(index)).collect();
        let pupils: Vec<_> = kept.iter().map(|&index| at.pupils[index]).collect();
        let heights: Vec<_> = kept.iter().filter_map(|&index| at.heights.get(index).copied()).collect();
        visit(&Iterate { pupils: &pupils, heights: &heights, pushed: None, fold: 1, ..*at }, &kept)?;
    }
    Ok(())
}

impl Condition for Spares {
    fn key(&self) -> &'static str {
        "spares"
    }

    fn nature(&self) -> Nature {
        Nature::Performance
    }

    fn rows(&self, at: &Iterate, within: f64, rows: Rows) -> Result<f64> {
        let mut worst = f64::NEG_INFINITY;
        for_each_loss(at, |rest, kept| {
            let unlisted = Covering.rows(rest, within, &mut |miss, slope| {
                let pupils: Vec<_> = slope.pupils.iter().map(|&(index, by)| (kept[index], by)).collect();
                rows(miss, Slope { pupils: &pupils, ..slope });
            })?;
            worst = worst.max(unlisted);
            Ok(())
        })?;
        Ok(worst)
    }

    fn penalty(&self) -> Option<Box<dyn Penalty>> {
        Some(Box::new(AreaAfterLosses::default()))
    }

    /// More disks than spares over every point are needed, though not enough.
    fn tally(&self, at: &Iterate) -> Option<Box<dyn Tally>> {
        Some(Box::new(Lacking::new(at, at.margin(), 1 + at.limits.spares)))
    }

    /// Less than the truth, since a start with too few hops finds nothing.
    fn slowdown(&self, limits: &Constraints, count: usize) -> f64 {
        case_count(count, limits.spares).sqrt()
    }
}

/// The uncovered areas that the losses leave, summed.
#[derive(Default)]
struct AreaAfterLosses(UncoveredArea);

impl Penalty for AreaAfterLosses {
    fn add(&mut self, at: &Iterate, gradient: &mut Gradient) -> Result<f64> {
        // A hole of the whole layout is in every case, but a lost disk in only a few.
        let (weight, mut total) = (case_count(at.pupils.len(), at.limits.spares).sqrt().recip(), 0.0);
        for_each_loss(at, |rest, kept| {
            let mut own = Gradient::zero(kept.len());
            total += weight * self.0.add(rest, &mut own)?;
            let pupils: Vec<_> = kept.iter().copied().zip(own.pupils).collect();
            gradient.add(weight, Slope { objective: own.objective, ..Slope::of(&pupils) });
            Ok(())
        })?;
        Ok(total)
    }
}
