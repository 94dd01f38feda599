//! The `best-of` block.

use fizeau_core::{CoverageOracle, Error, Monitor, Random, Result};
use fizeau_stages::{Apollonius, Budget, Starts, Trial, shortfall};
use serde::Deserialize;

use super::flow::{Flow, Track};
use super::plan::Step;
use crate::figure;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    Area,
    Radii,
    Count,
    Reach,
    Alpha,
}

pub struct BestOf<'a> {
    pub oracle: &'a dyn CoverageOracle,
    pub starts: u64,
    pub by: Measure,
    pub body: &'a [Step],
    pub before: &'a Track,
    pub random: &'a Random,
}

impl Starts for BestOf<'_> {
    fn budget(&self) -> Budget {
        Budget { starts: Some(self.starts), seconds: None }
    }

    fn attempt(&self, start: u64, _: Option<&Trial>, monitor: &dyn Monitor) -> Result<Trial> {
        let mut track = Track::new(self.before.problem.clone(), self.before.layout.clone());
        let flow = Flow { oracle: self.oracle, monitor, ledger: None };
        flow.run(self.body, &self.random.branch(start), &mut track)?;
        let (problem, layout) =
            (track.problem, track.layout.ok_or_else(|| Error::failure("no layout was made"))?);
        let alpha = track.entries.last().and_then(|entry| entry.alpha);
        let cost = match self.by {
            Measure::Area => layout.area(),
            Measure::Radii => layout.radii().sum(),
            Measure::Count => layout.count() as f64,
            Measure::Reach => -Apollonius::default().reach(&layout, problem.tolerance)?,
            Measure::Alpha => alpha.unwrap_or(f64::MAX),
        };
        // These two measure the coverage themselves.
        let counted = alpha.filter(|_| !matches!(self.by, Measure::Reach | Measure::Alpha));
        let score = [shortfall(&problem, &layout, counted)?, cost];
        let detail = serde_json::to_value(track.entries).map_err(Error::failure)?;
        Ok(Trial { start, score, layout, objective: problem.objective_radius, detail })
    }

    fn describe(&self, trial: &Trial) -> String {
        let value = if self.by == Measure::Reach { -trial.score[1] } else { trial.score[1] };
        let validity = if trial.score[0] > 0.0 { " (not valid)" } else { "" };
        format!("{} {}{validity}", format!("{:?}", self.by).to_lowercase(), figure(value))
    }
}
