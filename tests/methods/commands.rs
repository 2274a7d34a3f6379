//! `growth` and `draw`, through the real binary.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

use crate::pictures::texts;

/// The exit code, and standard output followed by standard error.
fn run(arguments: &[&str]) -> (i32, String) {
    let output = cargo_bin_cmd!("pathsum").args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

fn rows(arguments: &[&str]) -> Vec<Value> {
    let (code, text) = run(&[&["growth", "--json"], arguments].concat());
    assert_eq!(code, 0, "{text}");
    serde_json::from_str::<Value>(&text).unwrap()["rows"].as_array().unwrap().clone()
}

#[test]
fn growth_lists_every_method_at_every_size() {
    let rows = rows(&["fib:2..64"]);
    assert_eq!(rows.len(), 63 * 9);
    assert!(rows.contains(&json!({"n": 9, "method": "paths", "terms": "201", "plus": "33"})));
    assert!(
        rows.contains(&json!({"n": 64, "method": "decomposition", "terms": "1621", "plus": "597"}))
    );
    assert_eq!(rows[rows.len() - 1]["terms"], "496");
}

#[test]
fn growth_takes_other_families_steps_and_methods() {
    let terms =
        |arguments| rows(arguments).iter().map(|row| row["terms"].clone()).collect::<Vec<_>>();
    assert_eq!(terms(&["grid:2x2..6", "--step", "2", "-m", "paths"]), ["4", "16", "36"]);
    assert_eq!(terms(&["fib:3..4,1", "-m", "dfs,dfs"]), ["2", "3"]);
    assert_eq!(terms(&["fib:4..=6", "-m", "reduction:2"]), ["11", "14"]);
    assert_eq!(terms(&["fib:9", "-m", "dls"]), ["39"]);
}

#[test]
fn growth_refuses_what_it_cannot_list() {
    for (arguments, code, cause) in [
        (&["growth", "fib:9..2"][..], 2, "rising range"),
        (&["growth", "fib:2.."], 2, "rising range"),
        (&["growth", "a+b"], 2, "fib:2..64"),
        (&["growth", "fib:0..3"], 2, "at least 1"),
        (&["growth", "grid:3x2..5", "-m", "dls"], 2, "needs a Fibonacci graph"),
        (&["growth", "fib:2..99999999999"], 3, "--max-edges"),
        (&["growth", "fib:2..200000"], 3, "--step"),
    ] {
        let (status, message) = run(arguments);
        assert!(status == code && message.contains(cause), "{arguments:?}: {status}, {message}");
    }
}

#[test]
fn the_plot_in_the_docs_is_current() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("growth.svg");
    assert_eq!(run(&["growth", "fib:2..64", "--plot", path.to_str().unwrap()]).0, 0);
    let plot = fs::read_to_string(path).unwrap();
    for name in ["paths", "dfs, dfs-opposite", "reduction", "decomposition", "gd:3", "quotient"] {
        assert!(texts(&plot).iter().any(|text| text == name), "{name}");
    }
    assert!(plot.lines().eq(include_str!("../../docs/growth.svg").lines()));
}

#[test]
fn a_plot_survives_zeros_and_counts_beyond_floats() {
    for range in ["fib:1..1", "fib:1..3", "fib:4000..4002"] {
        let (code, text) = run(&["growth", range, "--plot", "-"]);
        let plot = &text[..text.find("</svg>").unwrap() + "</svg>".len()];
        assert!(
            code == 0 && !texts(plot).is_empty() && !plot.contains("NaN") && !plot.contains("inf")
        );
    }
}

#[test]
fn draw_picks_its_format_from_the_file_name() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("g.svg", "<svg"), ("g.DOT", "digraph"), ("g", "<svg")] {
        let path = folder.path().join(name);
        assert_eq!(run(&["draw", "fib:5", "-o", path.to_str().unwrap()]).0, 0);
        assert!(fs::read_to_string(path).unwrap().starts_with(start));
    }
    let png = folder.path().join("g.png");
    assert_eq!(run(&["draw", "fib:5", "-o", png.to_str().unwrap()]).0, 2);
    assert!(!png.exists());
    assert!(run(&["draw", "fib:5", "--format", "dot"]).1.contains(r#""3" -> "5" [label="b3"]"#));
    assert_eq!(run(&["draw", "a*b"]).0, 2);
}
