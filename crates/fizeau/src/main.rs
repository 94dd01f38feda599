//! The `fizeau` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    let program = std::env::current_exe().unwrap_or_else(|_| "fizeau".into());
    fizeau::cli::main(&[program.into()], std::env::args_os().skip(1)).into()
}
