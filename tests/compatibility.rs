//! What was stored or compiled against the first version of each format must go on working.

use fizeau::Evaluation;
use serde_json::Value;

use crate::common::{Desk, number, repository};

#[test]
fn a_plugin_built_against_abi_1_runs() {
    let desk = Desk::new();
    // The frozen header lies beside the source, and so is found first.
    desk.compile("tests/compatibility/abi-1/plugin.c", "old.so", &[]);
    let result = desk
        .fizeau("run @/tests/compatibility/abi-1/design.toml --plugin old.so --json")
        .exits(0)
        .says("survey: surveyed")
        .json();
    assert_eq!(result["pupils"], serde_json::json!([{ "x": 1.0, "y": 2.0, "radius": 1.0 }]));
    let survey = &result["stages"][3];
    assert_eq!(survey["notes"][0], "data {\"level\":2.5} 2.5 0.75 3 0.25 4 0.5 9 0 1 -6 0");
    assert_eq!(
        ["found_alpha", "worst", "points", "objective_radius"].map(|key| number(&survey[key])),
        [3.0, 5.0, 1.0, 2.0]
    );
    assert_eq!(survey["outcome"], "out-of-budget");
}

/// Whether all that `old` has is in `new`, which may have more.
fn is_within(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().all(|(key, value)| new.get(key).is_some_and(|other| is_within(value, other)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(a, b)| is_within(a, b))
        }
        _ => old == new,
    }
}

#[test]
fn a_design_and_a_result_of_format_1_open_whole() {
    let file = repository().join("tests/compatibility/result-1.json");
    let stored: Value = serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap();
    assert!(is_within(&stored, &serde_json::from_str(&Evaluation::read(&file).unwrap().to_json()).unwrap()));
    let desk = Desk::new();
    for line in [
        "run @/tests/compatibility/design-1.toml",
        "run @/tests/compatibility/result-1.json",
        "check @/tests/compatibility/result-1.json",
    ] {
        let result = desk.fizeau(&format!("{line} --json")).exits(1).json();
        assert_eq!(
            (&result["covered"], &result["violations"][0]["constraint"]),
            (&true.into(), &"min_mtf".into())
        );
        assert!((number(&result["reach"]) - 2.0).abs() < 1e-6);
        assert!(line.starts_with("check") || is_within(&stored["design"], &result["design"]));
    }
}
