//! Runs a study, for the command and for Python alike.

mod folder;

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use fizeau_core::{Error, Monitor, Result};
use fizeau_pipeline::{Design, Layer, Registry, Runner, Shard, Study};
use fizeau_report::StudyTable;

pub use folder::StudyFolder;
use folder::{Listed, RunList};

/// Of the list of runs.
const FORMAT: u64 = 1;
/// Each run's own are in its result.
const MOST_WARNINGS: usize = 5;

/// A study whose every combination has passed its check.
pub struct CheckedStudy {
    list: RunList,
    designs: Vec<Design>,
    registry: Registry,
    optics: bool,
    /// Where its files go.
    pub folder: StudyFolder,
    /// What the user should hear before it runs.
    pub warnings: Vec<String>,
}

impl CheckedStudy {
    /// Checks every combination, and only then makes the folder.
    pub fn new(
        study: &Study,
        title: &str,
        flags: &Layer,
        runner: Runner,
        folder: StudyFolder,
    ) -> Result<Self> {
        let keys = study.keys();
        if let Some(key) = keys.iter().find(|key| StudyTable::is_column(key)) {
            return Err(Error::input(format!(
                "`{key}` is a column of the table, and cannot name what is varied; choose another name"
            )));
        }
        let (mut runs, mut designs, mut unversioned) = (Vec::new(), Vec::new(), Vec::new());
        let mut warnings = Vec::new();
        for run in study.runs(flags, |design| runner.fingerprint(design).map(drop))? {
            let (fingerprint, is_versioned, cautions) = runner.fingerprint(&run.design)?;
            for warning in run.warnings.into_iter().chain(cautions) {
                if warnings.len() < MOST_WARNINGS && !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
            // The optical figures are no part of the design, but a result with them is another result.
            let name = fingerprint[if runner.optics { 16..32 } else { 0..16 }].to_owned();
            unversioned.extend((!is_versioned).then(|| name.clone()));
            runs.push(Listed { name, seed: run.design.seed, values: run.values });
            designs.push(run.design);
        }
        let list = RunList { format: FORMAT, title: title.to_owned(), keys, runs };
        if let left_out @ 1.. = folder.begin(&list)? {
            warnings.push(format!("this study differs from the one in its folder; the table leaves out {left_out} earlier run(s), which stay in `runs`"));
        }
        // Code without a version may have changed since its runs were stored.
        if unversioned.iter().any(|name| folder.has_ended(name)) {
            warnings.push(
                "a stage has no version, so its stored runs are run again; give it one to resume".into(),
            );
        }
        unversioned.iter().for_each(|name| folder.forget(name));
        Ok(Self { list, designs, registry: runner.registry, optics: runner.optics, folder, warnings })
    }

    /// The name and the design of each run of a shard. Combinations that come to the same design are one run.
    fn share(&self, shard: Shard) -> impl Iterator<Item = (&str, &Design)> {
        let (all, mut seen) =
            (self.list.runs.iter().map(|run| run.name.as_str()).zip(&self.designs), HashSet::new());
        all.skip(shard.index as usize)
            .step_by(shard.count as usize)
            .filter(move |(name, _)| seen.insert(*name))
    }

    /// Those that have yet to end.
    pub fn pending(&self, shard: Shard) -> Vec<(&str, &Design)> {
        self.share(shard).filter(|(name, _)| !self.folder.has_ended(name)).collect()
    }

    /// Runs what is pending of a shard on all threads, until `monitor` cancels.
    pub fn run(&self, shard: Shard, monitor: &dyn Monitor) -> Result<()> {
        let (pending, threads) = (self.pending(shard), rayon::current_num_threads());
        let all = self.share(shard).count();
        if pending.len() < all {
            monitor.log(&format!("resuming: {} of {all} runs are done", all - pending.len()));
        }
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(all - pending.len()));
        let work = || {
            let (mut runner, quiet) = (Runner::default(), Quiet(monitor));
            (runner.registry, runner.monitor, runner.optics) = (self.registry.clone(), &quiet, self.optics);
            // Each run has as many threads as every other, so that their times compare.
            (runner.threads, runner.progress_folder) =
                (Some((threads / all).max(1)), Some(self.folder.runs()));
            while let Some((name, design)) =
                pending.get(next.fetch_add(1, Ordering::Relaxed)).filter(|_| !monitor.is_cancelled())
            {
                let stored = match runner.run(design) {
                    Ok(result) if !result.interrupted => self.folder.store(name, Ok(&result)),
                    Err(failure) if !monitor.is_cancelled() => {
                        self.folder.store(name, Err(&failure.to_string()))
                    }
                    _ => break,
                };
                stored.inspect_err(|_| next.store(pending.len(), Ordering::Relaxed))?;
                let done = done.fetch_add(1, Ordering::Relaxed) + 1;
                monitor.progress(done as f64 / all as f64, &format!("{done} of {all} runs"));
            }
            Ok(())
        };
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..threads.min(pending.len())).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|worker| {
                worker.join().unwrap_or_else(|_| Err(Error::failure("a run of the study panicked")))
            })
        })
    }

    /// Writes the table and the page of the runs that have ended.
    pub fn finish(&self) -> Result<StudyTable> {
        self.folder.finish(&self.list)
    }
}

/// Passes on a cancellation alone, since many runs speak at once.
struct Quiet<'a>(&'a dyn Monitor);

impl Monitor for Quiet<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}
