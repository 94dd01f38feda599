//! The runner: a design in, a verdict out.

mod best_of;
mod flow;
mod guard;
mod ledger;
mod plan;
mod shards;

use std::fmt;
use std::path::PathBuf;

use fizeau_core::{Error, Monitor, Random, Result, Silent};
use fizeau_stages::Shard;
use serde_json::Value;

use crate::{Checker, Design, Evaluation, Registry, VERSION, figure};
use flow::{Flow, Track};
pub(crate) use flow::{check_answer, check_objective};
pub(crate) use guard::guarded;
use ledger::Ledger;
pub use ledger::Progress;
use plan::Plan;
pub(crate) use plan::{block_schema, without_panic};
pub use shards::ShardFile;

const MOST_THREADS: usize = 1024;

/// Runs designs.
#[non_exhaustive]
pub struct Runner<'a> {
    /// The stages that a design can name.
    pub registry: Registry,
    /// Sees the progress, and may cancel.
    pub monitor: &'a dyn Monitor,
    /// The number of threads; by default, one for each core.
    pub threads: Option<usize>,
    /// Where searches save their progress, and resume from, unless they use an [added](Registry::add) stage.
    pub progress_folder: Option<PathBuf>,
    /// Adds the optical figures to the result. A wavelength or `min_mtf` does so too.
    pub optics: bool,
}

impl Default for Runner<'_> {
    fn default() -> Self {
        Self {
            registry: Registry::default(),
            monitor: &Silent,
            threads: None,
            progress_folder: None,
            optics: false,
        }
    }
}

/// A run that was refused, or in which a stage failed.
#[derive(Debug)]
#[non_exhaustive]
pub struct RunError {
    /// The cause.
    pub error: Error,
    /// The best layout from before the failure, if there was one.
    pub best: Option<Box<Evaluation>>,
}

impl From<Error> for RunError {
    fn from(error: Error) -> Self {
        Self { error, best: None }
    }
}

impl From<RunError> for Error {
    fn from(failure: RunError) -> Self {
        failure.error
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for RunError {}

/// Does `work` with this many threads, or with as many as there are cores.
pub fn on_threads<T: Send>(threads: Option<usize>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    match threads {
        None => work(),
        Some(count @ 1..=MOST_THREADS) => {
            rayon::ThreadPoolBuilder::new().num_threads(count).build().map_err(Error::failure)?.install(work)
        }
        Some(count) => Err(Error::input(format!("{count} threads will not do; give 1 to {MOST_THREADS}"))),
    }
}

impl Runner<'_> {
    /// Checks the whole design, runs its stages, and proves the verdict.
    ///
    /// A layout that does not cover is no error; nor is a cancelled run, whose result says so.
    pub fn run(&self, design: &Design) -> Result<Evaluation, RunError> {
        self.run_from(design, Progress::default())
    }

    /// As [`Self::run`], with the first searches already done.
    #[doc(hidden)]
    pub fn run_from(&self, design: &Design, known: Progress) -> Result<Evaluation, RunError> {
        let session = Session::new(self, design)?;
        on_threads(self.threads, || Ok(session.run(known)))?
    }
}

/// A design that has passed its check.
struct Session<'a> {
    runner: &'a Runner<'a>,
    design: &'a Design,
    plan: Plan,
    /// The design as the result records it.
    record: Value,
}

impl<'a> Session<'a> {
    fn new(runner: &'a Runner, design: &'a Design) -> Result<Self> {
        let plan = Plan::new(design, &runner.registry)?;
        let record = Design { pipeline: Some(design.effective_pipeline()?), ..design.clone() }.to_json();
        Ok(Self { runner, design, plan, record })
    }

    fn fingerprint(&self) -> String {
        let plugins: String = self.plan.plugins.iter().map(|plugin| plugin.sha256.as_str()).collect();
        crate::sha256(format!("{VERSION} {} {plugins}", self.record).as_bytes())
    }

    fn ledger(&self, known: Progress, shard: Option<Shard>) -> Ledger {
        let share = shard.map_or(String::new(), |shard| format!("-{}-of-{}", shard.index + 1, shard.count));
        let file =
            |folder: &PathBuf| folder.join(format!("progress-{}{share}.json", &self.fingerprint()[..16]));
        // Such code may have changed since the progress was saved.
        let folder = self.runner.progress_folder.as_ref().filter(|_| !self.plan.has_unknown_code);
        Ledger::new(known, shard, folder.map(file), self.runner.monitor)
    }

    fn flow(&self, ledger: &Ledger) -> (Track, Result<()>) {
        let mut track = Track::new(self.design.problem.clone(), self.design.layout.clone());
        let flow =
            Flow { oracle: self.plan.oracle.as_ref(), monitor: self.runner.monitor, ledger: Some(ledger) };
        let ending = track
            .assess("the design")
            .and_then(|_| flow.run(&self.plan.steps, &Random::new(self.design.seed), &mut track));
        (track, ending)
    }

    fn run(&self, known: Progress) -> Result<Evaluation, RunError> {
        let ledger = self.ledger(known, None);
        let (mut track, ending) = self.flow(&ledger);
        let interrupted = self.runner.monitor.is_cancelled();
        if let Some(trial) = ledger.take_rescued() {
            (track.layout, track.problem.objective_radius) = (Some(trial.layout), trial.objective);
            _ = track.assess("an earlier start");
        }
        let is_cut_short = interrupted || ending.is_err();
        let result = self.conclude(track, is_cut_short).map(|result| Evaluation { interrupted, ..result });
        match ending {
            Ok(()) if interrupted => Ok(result?),
            Ok(()) => Ok(result.inspect(|_| ledger.close())?),
            Err(error) => {
                let best = result
                    .ok()
                    .map(|result| Box::new(Evaluation { failure: Some(error.to_string()), ..result }));
                Err(RunError { error, best })
            }
        }
    }

    fn conclude(&self, mut track: Track, is_cut_short: bool) -> Result<Evaluation> {
        let mut warnings = Vec::new();
        let mut layout = track.layout.ok_or_else(|| Error::failure("no stage made a layout"))?;
        if let Some((valid, objective, maker)) = track.last_valid.filter(|(valid, ..)| *valid != layout) {
            if is_cut_short {
                (layout, track.problem.objective_radius) = (valid, objective);
                warnings
                    .push(format!("the run was cut short, so this is the last valid layout, from {maker}"));
            } else {
                warnings.push(format!("the layout from {maker} was valid, and a later stage lost that"));
            }
        }
        if let (Some(wanted), Some(reached)) =
            (self.design.problem.objective_radius, track.problem.objective_radius)
            && reached < wanted * (1.0 - 1e-9)
        {
            warnings.push(format!(
                "a stage lowered the objective from {} m to {} m",
                figure(wanted),
                figure(reached)
            ));
        }
        let monitor = self.runner.monitor;
        monitor.progress(1.0, "proving the verdict");
        let optics = self.runner.optics || track.problem.constraints.min_mtf > 0.0;
        let checker = Checker { prove: true, optics, sight: self.design.sight };
        // A layout that has no optics is still worth its verdict.
        let mut result = checker.check_watched(&layout, &track.problem, monitor).or_else(|error| {
            warnings.push(error.to_string());
            Checker { prove: true, ..Checker::default() }.check_watched(&layout, &track.problem, monitor)
        })?;
        result.warnings.extend(warnings);
        Ok(Evaluation {
            notes: self.design.notes.clone(),
            stages: track.entries,
            plugins: self.plan.plugins.clone(),
            seed: Some(self.design.seed),
            design: self.record.clone(),
            ..result
        })
    }
}
