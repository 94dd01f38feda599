//! Turns definitions into the ABI's tables. Panics stop here.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::panic::catch_unwind;
use std::sync::OnceLock;

use fizeau_core::{
    Answer, Component, Context, CoverageOracle, Error, Layout, Needs, Problem, Result, Stage, View,
    without_panic,
};

use crate::abi::{self, Call, Table, c_text};
use crate::definition::Definition;
use crate::host::{Host, ask};
use crate::in_turn::run_in_turn;

/// Exports [`Definition`]s from a `cdylib`, under the crate's name and version.
///
/// See the [crate's example](crate).
///
/// ```
/// # use fizeau_plugin::*;
/// # #[derive(serde::Deserialize, schemars::JsonSchema)]
/// # struct Mine {}
/// # impl CoverageOracle for Mine {
/// #     fn coverage(&self, _: &Layout, _: f64) -> Result<Coverage> { todo!() }
/// # }
/// export!(Definition::coverage_oracle::<Mine>("mine"));
/// assert!(!fizeau_plugin().is_null()); // The entry point that Fizeau looks up.
/// ```
#[macro_export]
macro_rules! export {
    ($($definition:expr),+ $(,)?) => {
        #[doc(hidden)]
        #[unsafe(no_mangle)]
        pub extern "C" fn fizeau_plugin() -> *const $crate::abi::Plugin {
            static TABLES: $crate::Tables = $crate::Tables::new();
            TABLES.get(env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION"), || vec![$($definition),+])
        }
    };
}

/// A plugin's tables, made once and never freed.
#[derive(Default)]
pub struct Tables(OnceLock<Leaked>);

struct Leaked(*const abi::Plugin);

// SAFETY: the tables never change, and a definition is `Send` and `Sync`.
unsafe impl Send for Leaked {}
// SAFETY: as above.
unsafe impl Sync for Leaked {}

impl Tables {
    /// None yet.
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// Null if `define` panics.
    pub fn get(&self, name: &str, version: &str, define: fn() -> Vec<Definition>) -> *const abi::Plugin {
        let make = || {
            let stages = define().into_iter().map(stage_table).collect::<Vec<_>>().leak();
            Box::into_raw(Box::new(abi::Plugin {
                abi_version: abi::ABI_VERSION,
                size: size_of::<abi::Plugin>() as u32,
                name: c_text(name).into_raw(),
                version: c_text(version).into_raw(),
                stages: stages.as_ptr(),
                stage_count: stages.len(),
            }))
        };
        self.0.get_or_init(|| Leaked(catch_unwind(make).unwrap_or(std::ptr::null_mut()))).0
    }
}

fn stage_table(definition: Definition) -> *const abi::Stage {
    Box::into_raw(Box::new(abi::Stage {
        size: size_of::<abi::Stage>(),
        name: c_text(definition.name()).into_raw(),
        schema: c_text(&definition.schema().to_string()).into_raw(),
        kind: abi::KINDS
            .iter()
            .position(|&kind| kind == definition.kind())
            .map_or(0, |index| index as u32 + 1),
        flags: if definition.is_thread_safe() { abi::THREAD_SAFE } else { 0 },
        needs: 0,
        reserved: 0,
        honours: definition.honours().map_or(std::ptr::null(), |keys| c_text(&keys.join(" ")).into_raw()),
        data: Box::into_raw(Box::new(definition)).cast(),
        prepare: Some(enter::<Prepare>),
        run: Some(enter::<Run>),
        reach: Some(enter::<Reach>),
        witnesses: Some(enter::<ListWitnesses>),
    }))
}

struct Inputs {
    component: Component,
    problem: Problem,
    layout: Option<Layout>,
    best: Option<Answer<Layout>>,
}

impl Inputs {
    fn layout(&self) -> Result<&Layout> {
        self.layout.as_ref().ok_or_else(Error::no_layout)
    }

    fn oracle(&self) -> Result<&dyn CoverageOracle> {
        match &self.component {
            Component::CoverageOracle(oracle) => Ok(oracle.as_ref()),
            _ => Err(Error::failure("it is not an oracle")),
        }
    }

    /// Puts a question to the oracle, as that is for the problem's views and ring.
    fn consult<T>(&self, question: impl FnOnce(&dyn CoverageOracle, &Layout) -> Result<T>) -> Result<T> {
        let (oracle, observing) = (self.oracle()?, self.problem.observing()?);
        if observing.is_plain() {
            return question(oracle, self.layout()?);
        }
        let viewed = oracle.with_views(&observing.views, observing.inner_radius);
        question(
            viewed.ok_or_else(|| Error::input("it cannot take these views or this ring"))?.as_ref(),
            self.layout()?,
        )
    }
}

trait Task {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()>;
}

unsafe extern "C" fn enter<T: Task>(call: *const Call, data: *const c_void) -> i32 {
    // SAFETY: the host passes a live call, and the `data` of `stage_table`.
    let (Ok(table), definition) = (unsafe { (Call::read_sized(call), &*data.cast::<Definition>()) }) else {
        return abi::FAILED;
    };
    let host = Host { pointer: call, call: table };
    let perform = || {
        // SAFETY: the call's pointers are good until it returns.
        let (parameters, problem, pupils, heights, best) = unsafe {
            (
                abi::text(table.parameters),
                abi::Problem::read_sized(table.problem)?.to_owned()?,
                abi::slice(table.pupils, table.pupil_count),
                abi::slice(table.heights, table.pupil_count),
                (!table.best.is_null()).then(|| abi::Best::read_sized(table.best)?.to_owned()).transpose()?,
            )
        };
        let component = definition.build(&serde_json::from_str(&parameters).map_err(Error::failure)?)?;
        let layout = (!pupils.is_empty()).then(|| Layout::new(pupils.to_vec())).transpose()?;
        let layout = layout
            .map(|layout| if heights.is_empty() { Ok(layout) } else { layout.with_heights(heights) })
            .transpose()?;
        T::perform(&Inputs { component, problem, layout, best }, &host)
    };
    let Err(error) = without_panic(perform) else { return abi::OK };
    ask!(host, give_error, c_text(&error.to_string()).as_ptr());
    if error.is_input() { abi::BAD_INPUT } else { abi::FAILED }
}

struct Prepare;

impl Task for Prepare {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        let needs = match inputs.oracle() {
            Ok(oracle) => {
                let takes_views = oracle.with_views(&[View::SNAPSHOT], 0.0).is_some();
                Needs::from_bits(
                    u32::from(oracle.gives_witnesses()) * abi::GIVES_WITNESSES
                        + u32::from(takes_views) * abi::TAKES_VIEWS,
                )
            }
            Err(_) => inputs.component.needs(&inputs.problem)?,
        };
        ask!(host, give_needs, needs.bits());
        if let (Some(give_starts), Some(budget)) = (host.call.give_starts, needs.budget()) {
            let seconds = budget.seconds.map_or(0.0, |seconds| seconds.max(f64::MIN_POSITIVE));
            // SAFETY: the call is live.
            unsafe { give_starts(host.pointer, budget.starts.unwrap_or(0), seconds) }
        }
        Ok(())
    }
}

struct Run;

impl Task for Run {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        let (problem, stage, given) = (&inputs.problem, &inputs.component, inputs.layout.as_ref());
        if inputs.oracle().is_ok() {
            let found = inputs.consult(|oracle, layout| oracle.coverage(layout, problem.objective()?))?;
            ask!(host, give_coverage, found.alpha, found.worst_point.x, found.worst_point.y);
            return Ok(());
        }
        let mut context =
            Context::new(host, host, host.call.seed).for_start(host.call.start, inputs.best.as_ref());
        let own_budget = if host.call.give_starts.is_none() { stage.needs(problem)?.budget() } else { None };
        let layout = host.give(match own_budget {
            Some(budget) => run_in_turn(stage, budget, problem, given, &mut context)?,
            None => stage.run(problem, given, &mut context)?,
        });
        match stage {
            Component::RadiusOptimizer(_) => {
                let radii: Vec<_> = layout.radii().collect();
                ask!(host, give_radii, radii.as_ptr(), radii.len());
            }
            Component::PositionOptimizer(_) => {
                let centres: Vec<_> = layout.centres().collect();
                ask!(host, give_centres, centres.as_ptr(), centres.len());
            }
            _ => ask!(host, give_pupils, layout.pupils().as_ptr(), layout.count()),
        }
        Ok(())
    }
}

struct Reach;

impl Task for Reach {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        let reach = inputs.consult(|oracle, layout| oracle.reach(layout, inputs.problem.tolerance))?;
        ask!(host, give_reach, reach);
        Ok(())
    }
}

struct ListWitnesses;

impl Task for ListWitnesses {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        for cell in
            inputs.consult(|oracle, layout| oracle.witnesses(layout, inputs.problem.objective()?))?.cells()
        {
            ask!(host, give_witnesses, cell.as_ptr(), cell.len());
        }
        Ok(())
    }
}
