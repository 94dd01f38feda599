//! A design with its stages, run whole or in shards.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use fizeau::{Design, Error, Monitor, Registry, Result, Runner};
use fizeau_pipeline::{Progress, ShardFile};
use fizeau_stages::Shard;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::{apply, layout, raise};
use crate::result::Evaluation;
use crate::stages::Description;

/// What Python's main thread shares with the work. It polls, so the work never waits for the GIL.
#[pyclass(frozen, module = "fizeau._native")]
#[derive(Default)]
pub struct Control {
    is_cancelled: AtomicBool,
    news: Mutex<News>,
}

/// The latest progress, and the lines logged.
type News = (Option<(f64, String)>, Vec<String>);

#[pymethods]
impl Control {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    fn take_news(&self) -> News {
        std::mem::take(&mut self.news.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Monitor for Control {
    fn progress(&self, fraction: f64, status: &str) {
        self.news.lock().unwrap_or_else(PoisonError::into_inner).0 = Some((fraction, status.to_owned()));
    }

    fn log(&self, message: &str) {
        self.news.lock().unwrap_or_else(PoisonError::into_inner).1.push(message.to_owned());
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

#[pyclass(module = "fizeau._native")]
pub struct Job {
    design: Design,
    registry: Registry,
    threads: Option<usize>,
}

impl Job {
    fn runner<'a>(&self, control: &'a Control) -> Runner<'a> {
        let mut runner = Runner::default();
        (runner.registry, runner.monitor, runner.threads) = (self.registry.clone(), control, self.threads);
        runner
    }
}

fn progress(known: &str) -> Result<Progress> {
    serde_json::from_str(known).map_err(Error::failure)
}

#[pymethods]
impl Job {
    /// The design comes from `path`, or else from `json`.
    #[new]
    fn new(
        path: Option<PathBuf>,
        json: &str,
        stages: Vec<Description>,
        plugins: Vec<PathBuf>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let make = || {
            let from_json =
                || Design::from_json(&serde_json::from_str(json).map_err(Error::input)?, "the design");
            let (design, mut registry) = (path.map_or_else(from_json, Design::read)?, Registry::default());
            registry.load_plugin_path()?;
            plugins.iter().try_for_each(|file| registry.load_plugin(file).map(drop))?;
            stages.into_iter().try_for_each(|stage| registry.add(stage.define()?))?;
            Ok(Self { design, registry, threads })
        };
        make().map_err(raise)
    }

    fn set(
        &mut self,
        texts: [Option<String>; 2],
        seed: Option<i128>,
        pupils: Option<&[u8]>,
        settings: &Bound<PyDict>,
    ) -> PyResult<()> {
        let design = &mut self.design;
        for (text, slot) in texts.into_iter().zip([&mut design.pipeline, &mut design.oracle]) {
            *slot = text.map(|text| text.parse()).transpose().map_err(raise)?.or(slot.take());
        }
        let seed = seed.map(|seed| {
            u64::try_from(seed)
                .map_err(|_| Error::input(format!("the seed is {seed}; give 0 to {}", i64::MAX)))
        });
        design.seed = seed.transpose().map_err(raise)?.unwrap_or(design.seed);
        design.layout = pupils.map(layout).transpose().map_err(raise)?.or(design.layout.take());
        apply(settings, &mut design.problem, &mut design.sight)
    }

    fn design(&self) -> String {
        self.design.to_json().to_string()
    }

    fn layout_file(&self) -> Option<PathBuf> {
        self.design.layout_file.clone()
    }

    fn fan_outs(&self) -> PyResult<Vec<Option<u64>>> {
        self.runner(&Control::default()).fan_outs(&self.design).map_err(raise)
    }

    /// The best result and the error, of which there is at least one.
    fn run(
        &self,
        python: Python,
        known: &str,
        optics: bool,
        folder: Option<PathBuf>,
        control: &Control,
    ) -> PyResult<(Option<Evaluation>, Option<PyErr>)> {
        let (known, design, job) = (progress(known).map_err(raise)?, &self.design, self);
        let ending = python.detach(|| {
            let mut runner = job.runner(control);
            (runner.optics, runner.progress_folder) = (optics, folder);
            runner.run_from(design, known)
        });
        Ok(match ending {
            Ok(result) => (Some(Evaluation(result)), None),
            Err(failure) => (failure.best.map(|best| Evaluation(*best)), Some(raise(failure.error))),
        })
    }

    fn run_shard(
        &self,
        python: Python,
        known: &str,
        index: u64,
        count: u64,
        control: &Control,
    ) -> PyResult<String> {
        let run = || self.runner(control).run_shard(&self.design, progress(known)?, Shard { index, count });
        python
            .detach(run)
            .and_then(|share| serde_json::to_string(&share).map_err(Error::failure))
            .map_err(raise)
    }

    fn merge(&self, known: &str, shards: Vec<String>) -> PyResult<String> {
        let merge = || {
            let read = |text: &String| {
                Ok((
                    "a worker's shard".to_owned(),
                    serde_json::from_str::<ShardFile>(text).map_err(Error::failure)?,
                ))
            };
            let merged = self.runner(&Control::default()).merge(
                &self.design,
                progress(known)?,
                shards.iter().map(read).collect::<Result<_>>()?,
            )?;
            serde_json::to_string(&merged).map_err(Error::failure)
        };
        merge().map_err(raise)
    }
}
