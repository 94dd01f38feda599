//! Python objects behind the traits. `_adapters.py` is the other half.

use std::collections::BTreeMap;

use fizeau::{
    Answer, Context, Coverage, CoverageOracle, Definition, Error, Kind, Layout, Needs, Point, Problem,
    Result, Stage, Witness, Witnesses,
};
use fizeau_core::Component;
use pyo3::prelude::*;
use serde_json::json;

use crate::context::lend;
use crate::convert::{layout, layout_bytes, rows};

/// Its name, whether it is an oracle, its schema, its needs, and what makes it from parameters.
#[derive(FromPyObject)]
pub struct Description(String, bool, String, u32, Py<PyAny>);

/// The exception itself is kept on the Python side, and raised again from there.
fn in_python<T>(work: impl FnOnce(Python) -> PyResult<T>) -> Result<T> {
    Python::attach(|python| work(python).map_err(Error::failure))
}

impl Description {
    pub fn define(self) -> Result<Definition> {
        let Self(name, is_oracle, schema, needs, factory) = self;
        let kind = if is_oracle { Kind::CoverageOracle } else { Kind::Stage };
        Ok(Definition::new(
            &name,
            kind,
            serde_json::from_str(&schema).map_err(Error::input)?,
            move |parameters| {
                let object = in_python(|python| factory.call1(python, (parameters.to_string(),)))?;
                let foreign = Box::new(Foreign { object, needs: Needs::from_bits(needs) });
                Ok(if is_oracle { Component::CoverageOracle(foreign) } else { Component::Stage(foreign) })
            },
        ))
    }
}

struct Foreign {
    object: Py<PyAny>,
    needs: Needs,
}

impl Foreign {
    fn has(&self, flag: &str) -> bool {
        in_python(|python| self.object.getattr(python, flag)?.extract(python)).unwrap_or(false)
    }
}

type Reply = (Vec<u8>, String, Option<f64>, BTreeMap<String, f64>, Vec<String>);

impl Stage for Foreign {
    fn run(
        &self,
        problem: &Problem,
        given: Option<&Layout>,
        context: &mut Context,
    ) -> Result<Answer<Layout>> {
        let limits = &problem.constraints;
        let problem = json!({
            "objective": problem.objective_radius, "pupil_radius": problem.pupil_radius, "count": problem.pupil_count,
            "tolerance": problem.tolerance, "min_radius": limits.min_radius, "max_radius": limits.max_radius, "min_gap": limits.min_gap,
            "allow_overlap": limits.allow_overlap, "envelope_radius": limits.envelope_radius, "min_mtf": limits.min_mtf,
            "keep_out": limits.keep_out.iter().map(|zone| [zone.x, zone.y, zone.radius]).collect::<Vec<_>>(),
        });
        let (pupils, outcome, objective, figures, notes): Reply = lend(context, |context| {
            in_python(|python| {
                self.object
                    .call_method1(python, "run", (problem.to_string(), given.map(layout_bytes), context))?
                    .extract(python)
            })
        })?;
        let faulty = |error: &dyn std::fmt::Display| Error::failure(error).at("its answer is faulty");
        let outcome = serde_json::from_value(outcome.into()).map_err(|error| faulty(&error))?;
        let mut answer = Answer::new(layout(&pupils).map_err(|error| faulty(&error))?, outcome);
        (answer.objective_radius, answer.figures, answer.notes) = (objective, figures, notes);
        Ok(answer)
    }

    fn needs(&self, _: &Problem) -> Result<Needs> {
        Ok(self.needs)
    }
}

impl CoverageOracle for Foreign {
    fn coverage(&self, layout: &Layout, radius: f64) -> Result<Coverage> {
        let [alpha, x, y] = in_python(|python| {
            self.object.call_method1(python, "coverage", (layout_bytes(layout), radius))?.extract(python)
        })?;
        Ok(Coverage::new(alpha, Point::new(x, y)))
    }

    fn reach(&self, layout: &Layout, tolerance: f64) -> Result<f64> {
        if !self.has("has_reach") {
            return fizeau_core::reach_by_bisection(self, layout, tolerance);
        }
        in_python(|python| {
            self.object.call_method1(python, "reach", (layout_bytes(layout), tolerance))?.extract(python)
        })
    }

    fn gives_witnesses(&self) -> bool {
        self.has("has_witnesses")
    }

    fn witnesses(&self, layout: &Layout, radius: f64) -> Result<Witnesses> {
        let bytes: Vec<u8> = in_python(|python| {
            self.object.call_method1(python, "witnesses", (layout_bytes(layout), radius))?.extract(python)
        })?;
        // A negative index must not pass for pupil 0.
        let index = |value: f64| if value >= 0.0 { value as u32 } else { u32::MAX };
        let points = rows(&bytes).map(|[i, j, x, y]| Witness {
            first: index(i),
            second: index(j),
            point: Point::new(x, y),
        });
        Ok(points.collect::<Vec<_>>().into())
    }
}
