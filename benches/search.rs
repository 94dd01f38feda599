//! `search(goal = reach, seconds = 15)` against the reference table, without the help of the atlas.

use std::sync::OnceLock;
use std::time::Instant;

use fizeau::{Monitor, Runner};

use crate::{header, quantile, run};

pub fn reference() -> Vec<(usize, f64)> {
    let rows = include_str!("../crates/fizeau-stages/data/reference-reach.csv")
        .lines()
        .filter_map(|line| line.split_once(','));
    rows.filter_map(|(count, reach)| Some((count.parse().ok()?, reach.parse().ok()?))).collect()
}

/// Stops a search once it is good enough, since its best can only rise.
struct Finish {
    reach: f64,
    began: Instant,
    crossed: OnceLock<f64>,
}

impl Monitor for Finish {
    fn progress(&self, _: f64, status: &str) {
        let best = status
            .strip_prefix("search: reach ")
            .and_then(|rest| rest.split_once(" after")?.0.parse::<f64>().ok());
        if best.is_some_and(|best| best > self.reach + 1e-6) {
            _ = self.crossed.set(self.began.elapsed().as_secs_f64());
        }
    }

    fn is_cancelled(&self) -> bool {
        self.crossed.get().is_some()
    }
}

pub fn against_reference(counts: &[String]) {
    header(&["pupils", "seeds of 5 that reach 99%", "median time to it", "longest"]);
    for (count, reach) in reference().into_iter().filter(|(count, _)| {
        if counts.is_empty() { *count <= 24 } else { counts.contains(&count.to_string()) }
    }) {
        let time =
            |seed: u64| {
                let finish = Finish { reach: 0.99 * reach, began: Instant::now(), crossed: OnceLock::new() };
                let mut runner = Runner::default();
                (runner.monitor, runner.threads) = (&finish, Some(2));
                let result = run(
                    &runner,
                    "search(goal = reach, seconds = 15, constructions = false)",
                    &format!("seed = {seed}\npupils = {{ count = {count}, diameter = 1 }}"),
                );
                finish.crossed.get().copied().filter(|&time| {
                    time <= 15.0 && result.valid == Some(true) && result.reach >= finish.reach
                })
            };
        let times: Vec<f64> = (1..=5).map(|seed| time(seed).unwrap_or(f64::INFINITY)).collect();
        let reached = times.iter().filter(|time| time.is_finite()).count();
        println!(
            "| {count} | {reached} | {:.2} s | {:.2} s |",
            quantile(times.clone(), 0.5),
            quantile(times, 1.0)
        );
    }
}
