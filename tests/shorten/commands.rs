//! `compare` and `shorten` through the binary.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// The exit code, standard output and standard error.
pub fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = cargo_bin_cmd!("pathsum").args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub fn json(arguments: &[&str]) -> Value {
    let (code, out, errors) = run(&[arguments, &["--json"]].concat());
    assert_eq!(code, 0, "{errors}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn compare_gives_the_figures_of_the_paper() {
    let result = json(&["compare", "fib:9"]);
    assert_eq!(result["graph"], serde_json::json!({ "vertices": 9, "edges": 15, "paths": "34" }));
    let rows = result["rows"].as_array().unwrap();
    let pair = |sizes: &Value| {
        format!("{}/{}", sizes["terms"].as_str().unwrap(), sizes["plus"].as_str().unwrap())
    };
    let sizes: Vec<String> = rows.iter().map(pair).collect();
    assert_eq!(sizes[..7], ["201/33", "87/33", "87/33", "39/14", "39/14", "35/13", "31/11"]);
    let value = json(&["eval", "fib:9", "--random"])["value"].clone();
    for row in rows {
        assert_eq!((&row["verdict"], &row["value"]), (&"proved".into(), &value));
        assert_eq!(
            (pair(&row["shortened"]).as_str(), &row["with_division"]["terms"]),
            ("31/11", &"27".into())
        );
    }
}

#[test]
fn compare_counts_what_it_cannot_build() {
    let arguments = ["compare", "fib:90", "--method", "paths,dfs", "--iter-limit", "1"];
    let rows = json(&arguments)["rows"].clone();
    assert_eq!(rows[0]["plus"], "2880067194370816119");
    assert!(
        ["operations", "depth", "verdict", "value", "shortened", "with_division"]
            .iter()
            .all(|key| rows[0][key].is_null())
    );
    assert_eq!(rows[1]["verdict"], "proved");
    let table = run(&arguments).1;
    assert!(
        table.contains("too large to build") && table.contains("2880067194370816119 plus signs"),
        "{table}"
    );
}

#[test]
fn compare_adds_greedy_on_other_graphs() {
    let result = json(&["compare", "grid:3x3"]);
    let methods: Vec<_> =
        result["rows"].as_array().unwrap().iter().map(|row| row["method"].clone()).collect();
    assert_eq!(methods, ["paths", "dfs", "dfs-opposite", "reduction", "decomposition", "greedy"]);
}

#[test]
fn compare_refuses_an_expression_and_a_method_that_does_not_apply() {
    for (arguments, cause) in [
        (&["compare", "a+b"][..], "needs a graph"),
        (&["compare", "grid:3x3", "-m", "dls"], "Fibonacci"),
    ] {
        let (code, out, errors) = run(arguments);
        assert!(code == 2 && out.is_empty() && errors.contains(cause), "{errors}");
    }
}

#[test]
fn shorten_prints_the_expression_alone() {
    let (code, out, errors) = run(&["shorten", "a*b + a*c"]);
    assert_eq!((code, out.as_str()), (0, "a*(b + c)\n"));
    assert!(errors.contains("4 → 3 terms") && errors.contains("proved"), "{errors}");
}

#[test]
fn shorten_has_the_keys_that_scripts_use() {
    let result = json(&["shorten", "fib:12", "--method", "dfs"]);
    assert_eq!([&result["before"]["terms"], &result["after"]["terms"]], ["375", "57"]);
    assert_eq!([&result["verdict"], &result["stop_reason"]], ["proved", "saturated"]);
    assert_eq!(result["nodes"], result["iterations"].as_array().unwrap().last().unwrap()["nodes"]);
    let split = result["rules"]
        .as_array()
        .unwrap()
        .iter()
        .find(|rule| rule["name"] == "vertex-split")
        .unwrap();
    assert!(split["applied"].as_u64().unwrap() > 0 && split["seconds"].is_f64());
    assert_eq!(
        run(&["check", "fib:12", result["expression"].as_str().unwrap(), "--noncommutative"]).0,
        0
    );
}

#[test]
fn shorten_says_where_a_quotient_is_undefined() {
    let (code, out, errors) = run(&["shorten", "fib:6", "--rules", "default,quotient"]);
    assert!(code == 0 && out.contains('/'));
    assert!(errors.contains("divides") && errors.contains("undefined where"), "{errors}");
}

#[test]
fn every_process_prints_the_same_bytes() {
    let first = run(&["shorten", "a*b + b*c + c*a"]);
    assert!((0..19).all(|_| run(&["shorten", "a*b + b*c + c*a"]) == first));
}

#[test]
fn the_printed_result_has_the_cost_that_was_reached() {
    for (input, cost) in [("a+b+c+d+e+f+g+h", "depth"), ("a*b*c + d*b*c*e + b*c", "operations")] {
        let result = json(&["shorten", input, "--cost", cost, "--format", "text"]);
        let reread = json(&["stats", result["expression"].as_str().unwrap()]);
        assert_eq!(reread[cost], result["after"][cost], "{result}");
        assert_ne!(reread[cost], result["before"][cost]);
    }
}

#[test]
fn each_output_has_its_own_steps() {
    let arguments = ["shorten", "f = a*x + a*y; g = sin(b*x + b*y)", "--explain"];
    let steps = json(&arguments)["steps"].clone();
    let mut outputs: Vec<_> = steps.as_array().unwrap().iter().map(|it| &it["output"]).collect();
    outputs.dedup();
    assert_eq!(outputs, ["f", "g"]);
    let out = run(&arguments).1;
    assert!(
        out.starts_with("f:\n") && out.ends_with("f = a*(x + y)\ng = sin(b*(x + y))\n"),
        "{out}"
    );
}

#[test]
fn assumptions_need_factors_to_commute() {
    let (code, _, errors) = run(&["shorten", "x*y", "--assume", "x = 1", "--noncommutative"]);
    assert!(code != 0 && errors.contains("commut"), "{errors}");
    assert_eq!(json(&["shorten", "fib:4", "--assume", "a1 = a2"])["keeps_order"], false);
}
