//! `expand` and `factor` through the real binary.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

/// The exit code, and standard output followed by standard error.
fn run(arguments: &[&str]) -> (i32, String) {
    let output = cargo_bin_cmd!("pathsum").args(arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn formulas_programs_and_graphs_are_taken() {
    for (arguments, expected) in [
        (["factor", "-x^2 + y^2"], "-(x - y)*(x + y)\n"),
        (["expand", "(0.5*x + 1)^2"], "0.25*x^2 + x + 1\n"),
        (["expand", "fib:4"], "a1*a2*a3 + a1*b2 + a3*b1\n"),
        (["factor", "f = a*x + a*y; g = x^2 - 1"], "f = a*(x + y)\ng = (x - 1)*(x + 1)\n"),
    ] {
        assert_eq!(run(&arguments), (0, expected.to_owned()));
    }
}

#[test]
fn json_has_the_result_and_both_sizes() {
    let result: Value =
        serde_json::from_str(&run(&["factor", "[x*x - 1, y]", "--json"]).1).unwrap();
    assert_eq!(result["expression"], "out1 = (x - 1)*(x + 1)\nout2 = y");
    assert_eq!(result["outputs"], json!(["out1", "out2"]));
    assert_eq!([&result["before"]["operations"], &result["after"]["operations"]], [2, 3]);
}

#[test]
fn a_failure_names_its_cause_and_remedy() {
    for (arguments, code, phrase) in [
        (&["factor", "1/(x*y - y*x)"][..], 2, "the divisor is `x*y - y*x`"),
        (&["factor", "x^500 + x + 1", "--budget", "1k"], 3, "`--budget`"),
        (&["expand", "(x + y)^50", "--max-subexpressions", "40"], 3, "`--max-subexpressions`"),
    ] {
        let (found, text) = run(arguments);
        assert!(found == code && text.contains(phrase), "{found}: {text}");
    }
}
