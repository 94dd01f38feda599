//! Ctrl-C, SIGTERM and hang-ups: each asks the work to stop with its best layout.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A flag that is set once the user or the system asks to stop.
#[cfg(not(unix))]
pub fn listen(_: fn()) -> Arc<AtomicBool> {
    use signal_hook::consts::SIGINT;
    let is_asked = Arc::new(AtomicBool::new(false));
    _ = signal_hook::flag::register_conditional_shutdown(
        SIGINT,
        super::status::INTERRUPTED.into(),
        Arc::clone(&is_asked),
    );
    _ = signal_hook::flag::register(SIGINT, Arc::clone(&is_asked));
    is_asked
}

/// A flag that is set once the user or the system asks to stop. `announce` is then called.
#[cfg(unix)]
pub fn listen(announce: fn()) -> Arc<AtomicBool> {
    use std::sync::atomic::Ordering;
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    /// `timeout` and job schedulers send one request twice, so a signal this soon after the first is the same one.
    const ECHO: Duration = Duration::from_millis(500);
    /// Any signal but Ctrl-C ends the process only once the work has had ample time to stop.
    const PATIENCE: Duration = Duration::from_secs(5);

    let is_asked = Arc::new(AtomicBool::new(false));
    // Under `nohup` a hang-up is ignored, and a handler would undo that.
    let wanted = [SIGINT, SIGTERM].into_iter().chain((!is_ignored(SIGHUP)).then_some(SIGHUP));
    if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
        let flag = Arc::clone(&is_asked);
        std::thread::spawn(move || {
            let mut signals = signals.forever();
            signals.next();
            let first = Instant::now();
            flag.store(true, Ordering::Relaxed);
            announce();
            if signals.any(|signal| first.elapsed() > if signal == SIGINT { ECHO } else { PATIENCE }) {
                std::process::exit(super::status::INTERRUPTED.into());
            }
        });
    }
    is_asked
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: zero is a value of the struct, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
