//! Independent starts, of which the best is kept: the shape of `search` and `best-of`.
//!
//! A start depends on its number alone, and ties go to the lower number, so the best does
//! not depend on which thread or machine ran what.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use fizeau_core::{Error, Layout, Monitor, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// What one start found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    /// The start's number.
    pub start: u64,
    /// How far it is from valid, then its cost. Less is better.
    pub score: [f64; 2],
    /// The layout.
    pub layout: Layout,
    /// The objective that goes with it.
    pub objective: Option<f64>,
    /// Whatever else the owner of the starts wants kept.
    pub detail: Value,
}

/// The state of a set of starts, from which they can go on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    /// The starts finished, counting those of this shard in order.
    pub done: u64,
    /// The time spent.
    pub seconds: f64,
    /// Whether the budget is used up.
    pub is_finished: bool,
    /// The best so far.
    pub best: Option<Trial>,
}

impl Tally {
    /// Keeps `trial` if it is the best so far.
    pub fn offer(&mut self, trial: Trial) {
        let rank = |trial: &Trial| (trial.score, trial.start);
        if self.best.as_ref().is_none_or(|best| rank(&trial) < rank(best)) {
            self.best = Some(trial);
        }
    }
}

/// When to stop; whichever comes first.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// A number of starts.
    pub starts: Option<u64>,
    /// A time on the clock.
    pub seconds: Option<f64>,
}

/// Every `count`-th start, from number `index` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// From 0.
    pub index: u64,
    /// The number of shards.
    pub count: u64,
}

impl Shard {
    /// All the starts.
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

/// A set of starts.
pub trait Starts: Sync {
    /// When to stop.
    fn budget(&self) -> Budget;

    /// Runs one start. `best` is given only under a budget of time, where nothing repeats anyway.
    fn attempt(&self, start: u64, best: Option<&Trial>, monitor: &dyn Monitor) -> Result<Trial>;

    /// A few words on a trial, for the progress bar.
    fn describe(&self, trial: &Trial) -> String;
}

/// Runs a shard's starts on all threads, from where `tally` stands. `save` sees each
/// change, and whether it is the last.
pub fn run_starts(
    starts: &dyn Starts,
    shard: Shard,
    tally: Tally,
    monitor: &dyn Monitor,
    save: &(dyn Fn(&Tally, bool) + Sync),
) -> (Tally, Result<()>) {
    let budget = starts.budget();
    let pool = Pool {
        starts,
        shard,
        monitor,
        save,
        most: budget.starts.map_or(u64::MAX, |most| most.saturating_sub(shard.index).div_ceil(shard.count)),
        seconds: budget.seconds.unwrap_or(f64::INFINITY),
        began: Instant::now(),
        spent_before: tally.seconds,
        state: Mutex::new(State {
            next: tally.done,
            tally,
            ahead: BTreeSet::new(),
            cut_short: Tally::default(),
            failure: None,
        }),
    };
    let threads = (rayon::current_num_threads() as u64).min(pool.most);
    if threads <= 1 {
        pool.work();
    } else {
        // Each worker has a thread pool of its own. In a shared one, a start that waits for
        // the oracle could pick up another start, and so wait for a lock that it holds.
        std::thread::scope(|scope| {
            for _ in 0..threads {
                scope.spawn(|| match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
                    Ok(own) => own.install(|| pool.work()),
                    Err(_) => pool.work(),
                });
            }
        });
    }
    let seconds = pool.spent();
    let State { mut tally, cut_short, failure, .. } =
        pool.state.into_inner().unwrap_or_else(PoisonError::into_inner);
    tally.seconds = seconds;
    tally.is_finished = failure.is_none() && (tally.done >= pool.most || !monitor.is_cancelled());
    save(&tally, true);
    if let Some(trial) = cut_short.best {
        tally.offer(trial);
    }
    (tally, failure.map_or(Ok(()), |(_, error)| Err(error)))
}

struct Pool<'a> {
    starts: &'a dyn Starts,
    shard: Shard,
    monitor: &'a dyn Monitor,
    save: &'a (dyn Fn(&Tally, bool) + Sync),
    most: u64,
    seconds: f64,
    began: Instant,
    spent_before: f64,
    state: Mutex<State>,
}

struct State {
    tally: Tally,
    next: u64,
    /// Finished while an earlier one was still running.
    ahead: BTreeSet<u64>,
    /// What was cancelled half way is handed back but never saved, since a resumed run does it again.
    cut_short: Tally,
    failure: Option<(u64, Error)>,
}

impl Pool<'_> {
    fn spent(&self) -> f64 {
        self.spent_before + self.began.elapsed().as_secs_f64()
    }

    fn work(&self) {
        let lock = || self.state.lock().unwrap_or_else(PoisonError::into_inner);
        loop {
            let mut state = lock();
            let turn = state.next;
            // The first start always runs, so that there is something to hand back.
            if turn >= self.most || state.failure.is_some() || (turn > 0 && self.is_cancelled()) {
                return;
            }
            state.next += 1;
            let best = state.tally.best.clone().filter(|_| self.seconds.is_finite());
            drop(state);
            let trial = self.starts.attempt(self.shard.index + turn * self.shard.count, best.as_ref(), self);
            self.record(&mut lock(), turn, trial);
        }
    }

    fn record(&self, state: &mut State, turn: u64, trial: Result<Trial>) {
        let was_cut_short = self.monitor.is_cancelled();
        match trial {
            Ok(trial) if was_cut_short => state.cut_short.offer(trial),
            Ok(trial) => state.tally.offer(trial),
            Err(error) if state.failure.as_ref().is_none_or(|(first, _)| turn < *first) => {
                state.failure = Some((turn, error));
                return;
            }
            Err(_) => return,
        }
        if !was_cut_short {
            state.ahead.insert(turn);
        }
        while state.ahead.remove(&state.tally.done) {
            state.tally.done += 1;
        }
        state.tally.seconds = self.spent();
        let fraction = (state.tally.done as f64 / self.most as f64).max(state.tally.seconds / self.seconds);
        let best = state.tally.best.as_ref().map(|best| self.starts.describe(best)).unwrap_or_default();
        self.monitor.progress(fraction.min(1.0), &format!("{best} after {} starts", state.tally.done));
        if !was_cut_short {
            (self.save)(&state.tally, false);
        }
    }
}

/// What a start sees: its own progress is not shown, and it stops when time is up.
impl Monitor for Pool<'_> {
    fn log(&self, message: &str) {
        self.monitor.log(message);
    }

    fn is_cancelled(&self) -> bool {
        self.monitor.is_cancelled() || self.spent() >= self.seconds
    }
}
