//! How near a short search comes to the atlas, without its help.

use fizeau::Runner;

use crate::{header, quantile, run};

const COUNTS: [usize; 7] = [6, 9, 12, 15, 18, 21, 24];

pub fn against_atlas(counts: &[String]) {
    header(&["pupils", "the atlas's reach", "median share of it", "worst share"]);
    let asked: Vec<usize> = counts.iter().map(|count| count.parse().unwrap()).collect();
    let mut runner = Runner::default();
    runner.threads = Some(2);
    for count in if asked.is_empty() { COUNTS.to_vec() } else { asked } {
        let reach = |pipeline: &str, seed: u64| {
            let result = run(
                &runner,
                pipeline,
                &format!("seed = {seed}\npupils = {{ count = {count}, diameter = 1 }}"),
            );
            if result.valid == Some(true) { result.reach } else { 0.0 }
        };
        let best = reach("atlas", 0);
        let shares =
            [1, 2, 3].map(|seed| 100.0 * reach("search(seconds = 3, constructions = false)", seed) / best);
        println!("| {count} | {best:.3} | {:.1}% | {:.1}% |", quantile(shares, 0.5), quantile(shares, 0.0));
    }
}
