//! A design: the problem, and the pipeline that is to solve it.

mod file;
mod schema;
mod tree;

use std::path::Path;

use fizeau_core::{Error, Layout, Problem, Result};
use fizeau_formats::{MEBIBYTE, parse_json, read_text};
use fizeau_optics::Sight;
use serde_json::{Value, json};

use crate::Pipeline;
pub use schema::design_schema;

/// The version of the design file that this release writes.
const DESIGN_FORMAT: u64 = 1;

/// Everything that a run depends on.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Design {
    /// The stages. Without them, a search is chosen to fit the problem.
    pub pipeline: Option<Pipeline>,
    /// The seed, below 2⁶³.
    pub seed: u64,
    /// The oracle that the stages use, as a pipeline of one name; `apollonius` by default.
    pub oracle: Option<Pipeline>,
    /// The objective, the pupils and the constraints.
    pub problem: Problem,
    /// The layout to start from.
    pub layout: Option<Layout>,
    /// The wavelength and the distance.
    pub sight: Sight,
    /// What was assumed in reading the layout's file.
    #[doc(hidden)]
    pub notes: Vec<String>,
    /// That file.
    #[doc(hidden)]
    pub layout_file: Option<std::path::PathBuf>,
}

impl Design {
    /// Reads a design file, or the design that a result file records.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (name, text) = (path.display().to_string(), read_text(path, 64 * MEBIBYTE)?);
        if text.trim_start().starts_with('{') {
            let document = parse_json(&text).map_err(|error| error.at(&name))?;
            let design = document.get("design").ok_or_else(|| {
                Error::input(format!(
                    "{name}: it records no design; to start from its pupils, pass it to --layout"
                ))
            })?;
            return Self::from_json(design, &format!("the design in {name}"));
        }
        file::parse(&name, &text, Some(path.parent().unwrap_or(Path::new(""))))
    }

    /// The same keys as a design file's, in JSON. It can name no file.
    #[doc(hidden)]
    pub fn from_json(design: &Value, name: &str) -> Result<Self> {
        let text = toml::to_string(design)
            .map_err(|error| Error::input(format!("{name}: it is not a design: {error}")))?;
        file::parse(name, &text, None)
    }

    /// The keys of the design file that would give this design, with the layout written out.
    #[doc(hidden)]
    pub fn to_json(&self) -> Value {
        let (problem, limits) = (&self.problem, &self.problem.constraints);
        let unless_zero = |value: f64| (value != 0.0).then_some(value);
        let mut design = json!({
            "format": DESIGN_FORMAT,
            "pipeline": self.pipeline.as_ref().map(Pipeline::to_string),
            "seed": self.seed,
            "oracle": self.oracle.as_ref().map(Pipeline::to_string),
            "tolerance": problem.tolerance,
            "objective": {
                "radius": problem.objective_radius,
                "wavelength": self.sight.wavelength,
                "distance": self.sight.distance,
            },
            "pupils": { "radius": problem.pupil_radius, "count": problem.pupil_count, "layout": self.layout },
            "constraints": {
                "min_radius": unless_zero(limits.min_radius),
                "max_radius": limits.max_radius,
                "min_gap": unless_zero(limits.min_gap),
                "allow_overlap": limits.allow_overlap.then_some(true),
                "envelope_radius": limits.envelope_radius,
                "keep_out": (!limits.keep_out.is_empty()).then_some(&limits.keep_out),
                "min_mtf": unless_zero(limits.min_mtf),
            },
        });
        drop_unset(&mut design);
        design
    }

    /// The pipeline that will run: the design's own, or one chosen to fit the problem.
    pub fn effective_pipeline(&self) -> Result<Pipeline> {
        if let Some(pipeline) = &self.pipeline {
            return Ok(pipeline.clone());
        }
        let problem = &self.problem;
        let given = (
            problem.objective_radius.is_some(),
            problem.pupil_radius.is_some(),
            problem.pupil_count.is_some(),
        );
        let text = match (self.layout.is_some(), given) {
            (true, (true, ..)) => "polish(goal = area)",
            (true, (false, ..)) => "polish(goal = reach)",
            (false, (true, true, false)) => "search(goal = count)",
            (false, (false, true, true)) => "search(goal = reach)",
            (false, (true, false, true)) => "search(goal = area)",
            _ => {
                return Err(Error::input(
                    "there is no pipeline; give one, or give exactly two of the objective (--objective), \
                     the pupil size (--pupil-radius) and the count (--pupils), and the third is optimized",
                ));
            }
        };
        text.parse()
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if i64::try_from(self.seed).is_err() {
            return Err(Error::input(format!("the seed is {}; give 0 to {}", self.seed, i64::MAX)));
        }
        self.sight.validate()?;
        self.problem.validate()
    }
}

/// Parses the text of a design file. A layout's path is relative to the current folder.
impl std::str::FromStr for Design {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        file::parse("design", &fizeau_formats::decode(text.as_bytes())?, Some(Path::new("")))
    }
}

/// TOML has no null.
fn drop_unset(value: &mut Value) {
    if let Some(fields) = value.as_object_mut() {
        fields.values_mut().for_each(drop_unset);
        fields.retain(|_, field| !field.is_null() && field.as_object().is_none_or(|inner| !inner.is_empty()));
    }
}
