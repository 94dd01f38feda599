//! Clarabel, an interior-point solver.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus,
};
use fizeau_core::{Error, Monitor, Result};

use super::{Program, Solution, Sparse};

/// A program with fewer rows is solved before anyone could cancel it.
const LONG_ROWS: usize = 20_000;

pub fn solve(program: &Program, monitor: &dyn Monitor) -> Result<Option<Solution>> {
    let (variables, rows) = (program.linear.len(), program.limits.len());
    let matrix =
        |height, sparse: Sparse| CscMatrix::new(height, variables, sparse.starts, sparse.rows, sparse.values);
    let mut solver = DefaultSolver::new(
        &matrix(variables, program.hessian()),
        &program.linear,
        &matrix(rows, program.rows()),
        &program.limits,
        &[NonnegativeConeT(rows)],
        DefaultSettings { verbose: false, ..DefaultSettings::default() },
    )
    .map_err(|error| Error::failure(format!("Clarabel refused the program: {error}")))?;

    if rows < LONG_ROWS {
        solver.solve();
    } else {
        // The callback may not borrow, so a second thread relays the cancellation.
        let stop = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&stop);
        solver.set_termination_callback(move |_: &DefaultInfo<f64>| flag.load(Ordering::Relaxed));
        std::thread::scope(|scope| {
            let (_running, finished) = channel::<()>();
            scope.spawn(move || {
                while finished.recv_timeout(Duration::from_millis(50)) == Err(RecvTimeoutError::Timeout) {
                    stop.store(monitor.is_cancelled(), Ordering::Relaxed);
                }
            });
            solver.solve();
        });
    }
    let solution = solver.solution;
    let solved = matches!(solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved);
    Ok(solved.then_some(Solution { values: solution.x, prices: solution.z }))
}
