//! The scheduler of starts.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use fizeau_core::{Layout, Monitor, Pupil, Result, Silent};
use fizeau_stages::{Budget, Shard, Starts, Tally, Trial, run_starts};

/// Cancels itself in its third start, which then looks better than it would have ended.
struct Flattering(AtomicBool);

impl Monitor for Flattering {
    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }
}

impl Starts for Flattering {
    fn budget(&self) -> Budget {
        Budget { starts: Some(5), seconds: None }
    }

    fn attempt(&self, start: u64, _: Option<&Trial>, monitor: &dyn Monitor) -> Result<Trial> {
        self.0.fetch_or(start == 2, Ordering::SeqCst);
        let score = [0.0, if monitor.is_cancelled() { 0.0 } else { 10.0 - start as f64 }];
        Ok(Trial {
            start,
            score,
            layout: Layout::new(vec![Pupil::new(0.0, 0.0, 1.0)])?,
            objective: None,
            detail: ().into(),
        })
    }

    fn describe(&self, _: &Trial) -> String {
        String::new()
    }
}

#[test]
fn a_start_that_was_cut_short_is_handed_back_but_does_not_outlive_a_resume() {
    let (starts, saved) = (Flattering(AtomicBool::new(false)), Mutex::new(Tally::default()));
    let (cut, _) = run_starts(&starts, Shard::WHOLE, Tally::default(), &starts, &|tally, _| {
        *saved.lock().unwrap() = tally.clone()
    });
    assert!(!cut.is_finished && cut.best.unwrap().score[1] == 0.0);
    let (resumed, _) = run_starts(&starts, Shard::WHOLE, saved.into_inner().unwrap(), &Silent, &|_, _| {});
    assert_eq!((resumed.done, resumed.best.unwrap().score[1]), (5, 6.0));
}
