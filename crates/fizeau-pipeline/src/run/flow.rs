//! Runs a plan's steps, one after another.

use std::time::Instant;

use fizeau_core::{
    Answer, Context, CoverageOracle, Error, Layout, Monitor, Outcome, Problem, Random, Result, Stage,
    check_length,
};
use fizeau_stages::{Apollonius, Shard, Starts, Tally, run_starts, shortfall};
use serde::Deserialize;

use super::best_of::BestOf;
use super::ledger::Ledger;
use super::plan::{Step, without_panic};
use crate::StageEntry;

/// Keeps a result file to a few megabytes.
const MOST_KEPT_PUPILS: usize = 60_000;

/// What the stages so far have made.
pub struct Track {
    pub problem: Problem,
    pub layout: Option<Layout>,
    /// The last layout that was valid, with its objective and its stage.
    pub last_valid: Option<(Layout, Option<f64>, String)>,
    pub entries: Vec<StageEntry>,
    kept_pupils: usize,
}

impl Track {
    pub fn new(problem: Problem, layout: Option<Layout>) -> Self {
        Self { problem, layout, last_valid: None, entries: Vec::new(), kept_pupils: 0 }
    }

    /// α* of the layout, which is remembered if it is valid.
    pub fn assess(&mut self, maker: &str) -> Result<Option<f64>> {
        let (Some(layout), Some(radius)) = (&self.layout, self.problem.objective_radius) else {
            return Ok(None);
        };
        let alpha = Apollonius::default().coverage(layout, radius)?.alpha;
        if self.problem.is_covered(alpha) && shortfall(&self.problem, layout, None)? == 0.0 {
            self.last_valid = Some((layout.clone(), Some(radius), maker.to_owned()));
        }
        Ok(Some(alpha))
    }

    fn push(&mut self, mut entry: StageEntry) {
        self.kept_pupils += entry.pupil_count;
        entry.pupils = entry.pupils.filter(|_| self.kept_pupils <= MOST_KEPT_PUPILS);
        self.entries.push(entry);
    }

    fn accept(&mut self, name: &str, answer: Answer<Layout>, seconds: f64) -> Result<()> {
        check_answer(&answer).map_err(|fault| Error::failure(fault).at("its answer is faulty"))?;
        self.problem.objective_radius = answer.objective_radius.or(self.problem.objective_radius);
        self.layout = Some(answer.value.clone());
        let alpha = self.assess(&format!("`{name}`"))?;
        self.push(StageEntry {
            name: name.to_owned(),
            outcome: answer.outcome,
            seconds,
            objective_radius: self.problem.objective_radius,
            alpha,
            area: answer.value.area(),
            pupil_count: answer.value.count(),
            figures: answer.figures,
            notes: answer.notes,
            pupils: Some(answer.value),
        });
        Ok(())
    }
}

/// A smaller objective is easier to cover, so only a stage that says so may set one.
pub fn check_objective(answer: &Answer<Layout>, is_declared: bool) -> Result<()> {
    if answer.objective_radius.is_some() && !is_declared {
        return Err(Error::failure(
            "it set the objective without declaring that; add SETS_OBJECTIVE to its needs",
        ));
    }
    Ok(())
}

pub fn check_answer(answer: &Answer<Layout>) -> Result<()> {
    answer.objective_radius.map_or(Ok(()), |radius| check_length("the objective's radius", radius))?;
    for (name, value) in &answer.figures {
        if !value.is_finite() || StageEntry::FIELDS.contains(&name.as_str()) {
            let taken = StageEntry::FIELDS.join(", ");
            return Err(Error::failure(format!(
                "the figure `{name}` is {value}; give a finite number, named none of {taken}"
            )));
        }
    }
    Ok(())
}

pub struct Flow<'a> {
    pub oracle: &'a dyn CoverageOracle,
    pub monitor: &'a dyn Monitor,
    /// `None` within a `best-of`, whose starts are neither saved nor shared out further.
    pub ledger: Option<&'a Ledger>,
}

impl Flow<'_> {
    pub fn run(&self, steps: &[Step], random: &Random, track: &mut Track) -> Result<()> {
        for (step, index) in steps.iter().zip(0..) {
            // Even a cancelled run makes its first layout, so that there is one to write.
            if self.monitor.is_cancelled() && track.layout.is_some() {
                break;
            }
            self.step(step, &random.branch(index), track)?;
        }
        Ok(())
    }

    fn step(&self, step: &Step, random: &Random, track: &mut Track) -> Result<()> {
        let (name, title) = match step {
            Step::Repeat { times, body } => {
                return (0..*times).try_for_each(|round| self.run(body, &random.branch(round), track));
            }
            Step::Stage { name, title, .. } => (name.as_str(), title.as_str()),
            Step::Search(_) => ("search", "`search`"),
            Step::BestOf { .. } => ("best-of", "`best-of`"),
        };
        let monitor = Named { name, inner: self.monitor };
        monitor.progress(0.0, "");
        let context = &mut Context::new(self.oracle, &monitor, random.seed());
        let schedule = |starts: &dyn Starts| match self.ledger {
            Some(ledger) => ledger.schedule(starts, &monitor),
            None => {
                let (tally, ending) =
                    run_starts(starts, Shard::WHOLE, Tally::default(), &monitor, &|_, _| {});
                ending.map(|()| tally)
            }
        };
        let began = Instant::now();
        let answer = without_panic(|| match step {
            Step::Stage { component, sets_objective, .. } => {
                let answer = component.run(&track.problem, track.layout.as_ref(), context)?;
                check_objective(&answer, *sets_objective).map(|()| answer)
            }
            Step::Search(search) => {
                search.run_with(&track.problem, track.layout.as_ref(), context, &schedule)
            }
            Step::BestOf { starts, by, body } => {
                let tally = schedule(&BestOf {
                    oracle: self.oracle,
                    starts: *starts,
                    by: *by,
                    body,
                    before: track,
                    random,
                })?;
                winner(tally, track)
            }
            Step::Repeat { .. } => unreachable!("a repeat returns above"),
        });
        let accepted = answer.and_then(|answer| track.accept(name, answer, began.elapsed().as_secs_f64()));
        accepted.map_err(|error| error.at(format_args!("stage {title}")))
    }
}

/// Lists the winning start's stages, and gives its layout.
fn winner(tally: Tally, track: &mut Track) -> Result<Answer<Layout>> {
    let best = tally.best.ok_or_else(|| Error::failure("no start finished"))?;
    Vec::<StageEntry>::deserialize(&best.detail)
        .map_err(Error::failure)?
        .into_iter()
        .for_each(|entry| track.push(entry));
    let outcome = match (tally.is_finished, best.score[0] == 0.0) {
        (false, _) => Outcome::Interrupted,
        (true, true) => Outcome::Converged,
        (true, false) => Outcome::Infeasible,
    };
    let mut answer = Answer::new(best.layout, outcome).with_figure("starts", tally.done as f64);
    answer.objective_radius = best.objective;
    Ok(answer)
}

/// Puts the stage's name before what it says.
struct Named<'a> {
    name: &'a str,
    inner: &'a dyn Monitor,
}

impl Monitor for Named<'_> {
    fn progress(&self, fraction: f64, status: &str) {
        let fraction = if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) };
        self.inner.progress(
            fraction,
            &format!("{}{}{status}", self.name, if status.is_empty() { "" } else { ": " }),
        );
    }

    fn log(&self, message: &str) {
        self.inner.log(&format!("{}: {message}", self.name));
    }

    fn is_cancelled(&self) -> bool {
        self.inner.is_cancelled()
    }
}
