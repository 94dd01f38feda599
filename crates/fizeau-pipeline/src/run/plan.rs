//! Checks a whole pipeline and makes its stages, before any of them runs.

use std::panic::{AssertUnwindSafe, catch_unwind};

use fizeau_core::{Component, CoverageOracle, Error, Needs, Problem, Result, Stage};
use fizeau_stages::{Apollonius, Search};
use serde::Deserialize;
use serde_json::{Value, json};

use super::best_of::Measure;
use super::guard::guarded;
use crate::dsl::Call;
use crate::parameters::check_arguments;
use crate::registry::BLOCKS;
use crate::{Design, Pipeline, PluginInfo, Registry};

/// Stages run in all.
const MOST_RUNS: f64 = 1e7;
/// Stages listed in a result.
const MOST_ENTRIES: f64 = 1e4;

pub enum Step {
    Stage {
        name: String,
        title: String,
        component: Component,
        sets_objective: bool,
    },
    /// Apart from the other stages, since the runner schedules its starts.
    Search(Search),
    Repeat {
        times: u64,
        body: Vec<Step>,
    },
    BestOf {
        starts: u64,
        by: Measure,
        body: Vec<Step>,
    },
}

pub struct Plan {
    pub steps: Vec<Step>,
    pub oracle: Box<dyn CoverageOracle>,
    pub plugins: Vec<PluginInfo>,
    /// Whether it uses code that neither the version nor a plugin's hash vouches for.
    pub has_unknown_code: bool,
}

pub fn block_schema(name: &str) -> Value {
    let count = json!({ "type": "integer", "minimum": 1 });
    if name == "repeat" {
        return json!({ "description": "Runs its body several times.", "properties": { "times": count }, "required": ["times"] });
    }
    json!({
        "description": "Runs its body with several seeds, and keeps the best.",
        "properties": { "starts": count, "by": { "enum": ["area", "radii", "count", "reach", "alpha"], "default": "area" } },
        "required": ["starts"],
    })
}

impl Plan {
    pub fn new(design: &Design, registry: &Registry) -> Result<Self> {
        design.validate()?;
        let mut planner = Planner {
            registry,
            problem: design.problem.clone(),
            has_layout: design.layout.is_some(),
            has_objective: design.problem.objective_radius.is_some(),
            blind_oracle: None,
            plugins: Vec::new(),
            has_unknown_code: false,
            runs: 0.0,
            entries: 0.0,
        };
        let oracle = match &design.oracle {
            Some(pipeline) => planner.oracle(pipeline)?,
            None => Box::new(Apollonius::default()),
        };
        let steps = planner.steps(&design.effective_pipeline()?, 1.0, 1.0)?;
        Ok(Self { steps, oracle, plugins: planner.plugins, has_unknown_code: planner.has_unknown_code })
    }
}

/// For each search and `best-of` that can be spread over machines, its budget of starts.
pub fn fan_outs(steps: &[Step]) -> Vec<Option<u64>> {
    let of_step = |step: &Step| match step {
        Step::Stage { .. } => Vec::new(),
        Step::Search(search) => Some(search.budget())
            .map(|budget| budget.starts.filter(|_| budget.seconds.is_none()))
            .into_iter()
            .collect(),
        Step::BestOf { starts, .. } => vec![Some(*starts)],
        Step::Repeat { times, body } => fan_outs(body).repeat(*times as usize),
    };
    steps.iter().flat_map(of_step).collect()
}

pub fn without_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
}

/// What the stages so far will have left.
struct Planner<'a> {
    registry: &'a Registry,
    problem: Problem,
    has_layout: bool,
    has_objective: bool,
    /// The oracle's name, if it gives no witness points.
    blind_oracle: Option<String>,
    plugins: Vec<PluginInfo>,
    has_unknown_code: bool,
    runs: f64,
    entries: f64,
}

impl Planner<'_> {
    /// The component, what messages call it, and its arguments.
    fn build(&mut self, call: &Call) -> Result<(Component, String, Value)> {
        let entry = self.registry.entry(&call.name).map_err(|error| call.place.locate(error))?;
        if call.body.is_some() {
            return Err(call
                .place
                .error(format!("`{}` takes no body; only `repeat` and `best-of` do", call.name)));
        }
        let mut title = format!("`{}`", call.name);
        self.has_unknown_code |= entry.is_added;
        if let Some(plugin) = &entry.plugin {
            title += &format!(" of plugin `{}`", plugin.name);
            if !self.plugins.contains(plugin) {
                self.plugins.push(plugin.clone());
            }
        }
        let arguments = check_arguments(call, entry.definition.schema(), None)?;
        let component = without_panic(|| entry.definition.build(&arguments))
            .map_err(|error| call.place.locate(error.at(&title)))?;
        Ok((guarded(component, &entry.definition, &title), title, arguments))
    }

    fn oracle(&mut self, pipeline: &Pipeline) -> Result<Box<dyn CoverageOracle>> {
        let call = &pipeline.0[pipeline.0.len() - 1];
        match self.build(call)? {
            (Component::CoverageOracle(oracle), title, _) if pipeline.0.len() == 1 => {
                self.blind_oracle = (!oracle.gives_witnesses()).then_some(title);
                Ok(oracle)
            }
            _ => Err(call
                .place
                .error("`oracle` takes the name of one oracle, such as apollonius; see `fizeau stages`")),
        }
    }

    /// Each step will run `runs` times, and stand in the result `entries` times.
    fn steps(&mut self, pipeline: &Pipeline, runs: f64, entries: f64) -> Result<Vec<Step>> {
        let step = |call: &Call| {
            (self.runs, self.entries) = (self.runs + runs, self.entries + entries);
            if self.runs > MOST_RUNS || self.entries > MOST_ENTRIES {
                return Err(call.place.error(format!(
                    "the pipeline is past the limit of {MOST_ENTRIES} stages in a row, or {MOST_RUNS} in all; lower its counts"
                )));
            }
            if BLOCKS.contains(&call.name.as_str()) {
                self.block(call, runs, entries)
            } else {
                self.stage(call)
            }
        };
        pipeline.0.iter().map(step).collect()
    }

    fn block(&mut self, call: &Call, runs: f64, entries: f64) -> Result<Step> {
        let key = if call.name == "repeat" { "times" } else { "starts" };
        let arguments = check_arguments(call, &block_schema(&call.name), Some(key))?;
        let count = arguments[key].as_u64().unwrap_or(1);
        let body = call.body.as_ref().ok_or_else(|| {
            call.place.error(format!("`{0}` needs a body, as in `{0}(3) {{ a → b }}`", call.name))
        })?;
        if call.name == "repeat" {
            return Ok(Step::Repeat {
                times: count,
                body: self.steps(body, runs * count as f64, entries * count as f64)?,
            });
        }
        let by = Measure::deserialize(&arguments["by"]).unwrap_or(Measure::Area);
        let body = self.steps(body, runs * count as f64, entries)?;
        if by == Measure::Alpha && !self.has_objective {
            return Err(call.place.error("`by = alpha` needs an objective; set one, or use `by = reach`"));
        }
        Ok(Step::BestOf { starts: count, by, body })
    }

    fn stage(&mut self, call: &Call) -> Result<Step> {
        let (component, title, arguments) = self.build(call)?;
        let located = |error: Error| call.place.locate(error.at(&title));
        let needs = without_panic(|| component.needs(&self.problem)).map_err(located)?;
        if needs.contains(Needs::LAYOUT) && !self.has_layout {
            let mend = "begin with a stage such as `prime-grid` or `random`, set `layout` under [pupils], or pass --layout";
            return Err(located(Error::input(format!("it needs a layout to start from; {mend}"))));
        }
        if needs.contains(Needs::OBJECTIVE) && !self.has_objective {
            self.problem.objective().map_err(located)?;
        }
        if let Some(oracle) = self.blind_oracle.as_ref().filter(|_| needs.contains(Needs::WITNESSES)) {
            let fault = format!(
                "it needs witness points, and the oracle {oracle} gives none; use oracle = \"apollonius\""
            );
            return Err(located(Error::input(fault)));
        }
        self.has_layout = true;
        if needs.contains(Needs::SETS_OBJECTIVE) {
            (self.has_objective, self.problem.objective_radius) = (true, None);
        }
        Ok(match call.name.as_str() {
            "search" => {
                Step::Search(Search::deserialize(arguments).map_err(|error| located(Error::input(error)))?)
            }
            name => Step::Stage {
                name: name.to_owned(),
                title,
                component,
                sets_objective: needs.contains(Needs::SETS_OBJECTIVE),
            },
        })
    }
}
