//! `optimum`, through the real binary.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// The exit code, standard output and standard error.
fn optimum(arguments: &[&str]) -> (i32, String, String) {
    let output = cargo_bin_cmd!("pathsum").arg("optimum").args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

#[test]
fn prints_the_formula_and_says_that_it_is_optimal() {
    let (code, formula, remark) = optimum(&["a*c + a*d + b*c + b*d"]);
    assert_eq!((code, formula.as_str()), (0, "(a + b)*(c + d)\n"));
    assert!(remark.contains("optimal: 4 terms"), "{remark}");

    let json: Value =
        serde_json::from_str(&optimum(&["fib:8", "--cost", "plus", "--json"]).1).unwrap();
    assert!(json["lower"] == "9" && json["upper"] == "9" && json["optimal"] == true);
    assert_eq!(json["expression"].as_str().unwrap().matches('+').count(), 9);
}

#[test]
fn bounds_are_never_called_optimal() {
    for limit in [["--budget", "1000"], ["--time-limit", "0"]] {
        let (code, _, remark) = optimum(&[&["fib:9"], &limit[..]].concat());
        assert!(
            code == 0 && remark.contains("at least") && !remark.contains("optimal"),
            "{remark}"
        );
    }
}

#[test]
fn other_input_is_refused_with_the_reason() {
    let (code, _, message) = optimum(&["a + a*b"]);
    assert!(code == 2 && message.contains("`a` divides `a*b`"), "{message}");
    assert_eq!(optimum(&["a", "--cost", "depth"]).0, 2);
}
