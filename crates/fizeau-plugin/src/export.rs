//! Turns definitions into the ABI's tables. Panics stop here.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use fizeau_core::{Component, Context, CoverageOracle, Error, Layout, Problem, Result, Stage};

use crate::Definition;
use crate::abi::{self, Call, c_text};
use crate::host::{Host, ask};

/// Exports [`Definition`]s from a `cdylib`, under the crate's name and version.
///
/// See the [crate's example](crate).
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
}

impl Inputs {
    fn layout(&self) -> Result<&Layout> {
        self.layout.as_ref().ok_or_else(|| Error::input("it needs a layout to start from"))
    }

    fn oracle(&self) -> Result<&dyn CoverageOracle> {
        match &self.component {
            Component::CoverageOracle(oracle) => Ok(oracle.as_ref()),
            _ => Err(Error::failure("it is not an oracle")),
        }
    }
}

trait Task {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()>;
}

unsafe extern "C" fn enter<T: Task>(call: *const Call, data: *const c_void) -> i32 {
    // SAFETY: the host passes a live call, and the `data` of `stage_table`.
    let (host, definition) = unsafe { (Host(&*call), &*data.cast::<Definition>()) };
    let perform = || {
        let call = host.0;
        // SAFETY: the call's pointers are good until it returns.
        let (parameters, problem, pupils) = unsafe {
            (
                abi::text(call.parameters),
                (*call.problem).to_owned(),
                abi::slice(call.pupils, call.pupil_count),
            )
        };
        let component = definition.build(&serde_json::from_str(&parameters).map_err(Error::failure)?)?;
        let layout = (!pupils.is_empty()).then(|| Layout::new(pupils.to_vec())).transpose()?;
        T::perform(&Inputs { component, problem, layout }, &host)
    };
    let Err(error) =
        catch_unwind(AssertUnwindSafe(perform)).unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
    else {
        return abi::OK;
    };
    ask!(host, give_error, c_text(&error.to_string()).as_ptr());
    if error.is_input() { abi::BAD_INPUT } else { abi::FAILED }
}

struct Prepare;

impl Task for Prepare {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        let needs = match inputs.oracle() {
            Ok(oracle) => u32::from(oracle.gives_witnesses()) * abi::GIVES_WITNESSES,
            Err(_) => inputs.component.needs(&inputs.problem)?.bits(),
        };
        ask!(host, give_needs, needs);
        Ok(())
    }
}

struct Run;

impl Task for Run {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        let (problem, context) = (&inputs.problem, &mut Context::new(host, host, host.0.seed));
        match &inputs.component {
            Component::RadiusOptimizer(stage) => {
                let radii = host.give(stage.radii(problem, inputs.layout()?, context)?);
                ask!(host, give_radii, radii.as_ptr(), radii.len());
            }
            Component::PositionOptimizer(stage) => {
                let centres = host.give(stage.centres(problem, inputs.layout()?, context)?);
                ask!(host, give_centres, centres.as_ptr(), centres.len());
            }
            Component::CoverageOracle(oracle) => {
                let found = oracle.coverage(inputs.layout()?, problem.objective()?)?;
                ask!(host, give_coverage, found.alpha, found.worst_point.x, found.worst_point.y);
            }
            stage => {
                let layout = host.give(stage.run(problem, inputs.layout.as_ref(), context)?);
                ask!(host, give_pupils, layout.pupils().as_ptr(), layout.count());
            }
        }
        Ok(())
    }
}

struct Reach;

impl Task for Reach {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        let reach = inputs.oracle()?.reach(inputs.layout()?, inputs.problem.tolerance)?;
        ask!(host, give_reach, reach);
        Ok(())
    }
}

struct ListWitnesses;

impl Task for ListWitnesses {
    fn perform(inputs: &Inputs, host: &Host) -> Result<()> {
        for cell in inputs.oracle()?.witnesses(inputs.layout()?, inputs.problem.objective()?)?.cells() {
            ask!(host, give_witnesses, cell.as_ptr(), cell.len());
        }
        Ok(())
    }
}
