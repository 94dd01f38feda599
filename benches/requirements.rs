//! What the requirements cost a search, and how near it comes to their references.

use fizeau::{Evaluation, Runner};

use crate::{header, quantile, run};

fn search(threads: usize, pipeline: &str, count: usize, seed: u64, rest: &str) -> Evaluation {
    let mut runner = Runner::default();
    (runner.threads, runner.optics) = (Some(threads), true);
    run(&runner, pipeline, &format!("seed = {seed}\npupils = {{ count = {count}, diameter = 1 }}\n{rest}"))
}

pub fn references() {
    header(&["goal", "pupils", "asked", "worst of 3 seeds", "longest time"]);
    for (goal, count, asked) in [
        ("contrast", 6, "objective.radius = 3.3335"),
        ("contrast", 9, "objective.radius = 5.2542"),
        ("reach", 6, "constraints.spares = 1"),
        ("reach", 9, "constraints.spares = 1"),
    ] {
        let results = [1, 2, 3].map(|seed| search(2, &format!("search(goal = {goal})"), count, seed, asked));
        let figure = |result: &Evaluation| match goal {
            _ if result.valid != Some(true) => 0.0,
            "contrast" => result.optics.as_ref().unwrap().mtf_floor,
            _ => result.objective_radius.unwrap(),
        };
        let (worst, longest) = (
            quantile(results.iter().map(figure), 0.0),
            quantile(results.iter().map(|result| result.stages[0].seconds), 1.0),
        );
        println!("| `{goal}` | {count} | `{asked}` | {worst:.4} | {longest:.1} s |");
    }
    header(&["a start with min_mtf = 0.03, over one without", "its worst reach of 5 seeds"]);
    let pairs = [1, 2, 3, 4, 5].map(|seed| {
        ["", "constraints.min_mtf = 0.03"].map(|asked| search(1, "search(starts = 16)", 9, seed, asked))
    });
    let ratio =
        quantile(pairs.iter().map(|[plain, held]| held.stages[0].seconds / plain.stages[0].seconds), 0.5);
    println!(
        "| {ratio:.2} | {:.4} |",
        quantile(pairs.iter().map(|[_, held]| held.objective_radius.unwrap()), 0.0)
    );
}
