//! A design with its stages, run whole or in shards.

use std::path::PathBuf;

use fizeau::folder::Folder;
use fizeau::{Design, Error, Registry, Result, Runner};
use fizeau_pipeline::{Merged, Progress, Purpose, Shard, ShardFile, merge};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::control::Control;
use crate::convert::{GivenLayout, data, layer, raise};
use crate::result::Evaluation;
use crate::stages::Description;

/// A design file, or a mapping with its keys.
#[derive(FromPyObject)]
pub enum GivenDesign<'py> {
    File(PathBuf),
    Keys(Bound<'py, PyAny>),
}

#[pyclass(module = "fizeau._native")]
pub struct Job {
    design: Design,
    /// Reasons to doubt how its layout was read.
    #[pyo3(get)]
    warnings: Vec<String>,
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

/// The built-ins, the plugins and the Python stages.
pub fn registry(stages: Vec<Description>, plugins: &[PathBuf]) -> Result<Registry> {
    let mut registry = Registry::default();
    registry.load_plugin_path()?;
    plugins.iter().try_for_each(|file| registry.load_plugin(file).map(drop))?;
    stages.into_iter().try_for_each(|stage| registry.add(stage.define()?))?;
    Ok(registry)
}

fn progress(known: &str) -> Result<Progress> {
    serde_json::from_str(known).map_err(Error::failure)
}

#[pymethods]
impl Job {
    #[new]
    fn new(
        design: Option<GivenDesign>,
        keywords: &Bound<PyDict>,
        layout: Option<GivenLayout>,
        stages: Vec<Description>,
        plugins: Vec<PathBuf>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let file = match design {
            Some(GivenDesign::File(path)) => Some(Design::read(path)),
            Some(GivenDesign::Keys(keys)) => Some(Design::from_keys(&data(&keys, 0)?, "the design")),
            None => None,
        };
        let flags = layer(keywords, layout, true)?;
        let make = || {
            let Merged { mut design, warnings, .. } = merge(file.transpose()?, &flags, Purpose::Run)?;
            design.notes.extend(warnings.iter().cloned());
            Ok(Self { design, warnings, registry: registry(stages, &plugins)?, threads })
        };
        make().map_err(raise)
    }

    /// The design's keys, for a worker.
    fn design(&self) -> String {
        self.design.to_json().to_string()
    }

    fn prepare(&self, folder: PathBuf) -> PyResult<()> {
        Folder(&folder).prepare(self.design.layout_file.as_deref()).map_err(raise)
    }

    /// The starts and the seconds of each stage that can be shared out.
    fn fan_outs(&self) -> PyResult<Vec<(Option<u64>, Option<f64>)>> {
        let budgets = self.runner(&Control::default()).fan_outs(&self.design).map_err(raise)?;
        Ok(budgets.into_iter().map(|budget| (budget.starts, budget.seconds)).collect())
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
        share: (u64, u64, Option<f64>),
        control: &Control,
    ) -> PyResult<String> {
        let (index, count, seconds_left) = share;
        let run = || {
            self.runner(control).run_shard(
                &self.design,
                progress(known)?,
                Shard { index, count, seconds_left },
            )
        };
        python
            .detach(run)
            .and_then(|share| serde_json::to_string(&share).map_err(Error::failure))
            .map_err(raise)
    }

    fn merge(&self, known: &str, shards: Vec<String>, is_finished: bool) -> PyResult<String> {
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
                Some(is_finished),
            )?;
            serde_json::to_string(&merged).map_err(Error::failure)
        };
        merge().map_err(raise)
    }
}
