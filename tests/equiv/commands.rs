//! `check`, through the real binary.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

/// The exit code, and standard output followed by standard error.
fn check(arguments: &[&str]) -> (i32, String) {
    let output = cargo_bin_cmd!("pathsum").arg("check").args(arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

fn check_json(arguments: &[&str]) -> Value {
    serde_json::from_str(&check(&[arguments, &["--json"]].concat()).1).unwrap()
}

#[test]
fn equal_inputs_exit_with_0() {
    assert_eq!(check(&["fib:30", "--method", "dls"]), (0, "proved: the two are equal\n".into()));
    assert_eq!(
        check_json(&["-x^2", "0 - x*x"]),
        json!({"format": 1, "verdict": "proved", "error_bound_log2": null, "witness": null})
    );
    let sampled = check_json(&["fib:30", "--budget", "0"]);
    assert_eq!(sampled["verdict"], "probable");
    assert!(sampled["error_bound_log2"].as_i64().unwrap() <= -128);
}

#[test]
fn a_difference_exits_with_1_and_is_explained() {
    let expected = "\
different
  missing path: b1*a3
  its coefficient is 1 on the left and 0 on the right
  at a1 = 0, b1 = 1, a2 = 0, b2 = 0, a3 = 1
  left  = 1
  right = 0
";
    assert_eq!(check(&["fib:4", "a1a2a3 + a1b2"]), (1, expected.into()));
    assert_eq!(
        check_json(&["x^2", "x"])["witness"],
        json!({
            "point": {"x": "2"}, "left": "4", "right": "2", "modulus": null,
            "monomial": {"expression": "x", "left": "0", "right": "1", "path": null},
        })
    );
    assert!(check(&["fib:30", "0"]).1.contains(", and every other variable = "));
    assert!(check(&["x^2305843009213693951", "x"]).1.contains("(mod "));
}

#[test]
fn a_noncommutative_witness_has_matrices() {
    assert_eq!(check(&["a*b", "b*a"]).0, 0);
    let witness = &check_json(&["a*b", "b*a", "--noncommutative"])["witness"];
    assert!(witness["point"]["a"][1][1].is_string());
    assert_ne!(witness["left"], witness["right"]);
}

#[test]
fn bad_input_exits_with_2_and_a_spent_budget_with_3() {
    for (arguments, code, message) in [
        (&["1/(x-x)", "1"][..], 2, "the divisor is `x - x`"),
        (&["x + y"], 2, "nothing to compare"),
        (&["fib:100", "--exact", "--budget", "1000"], 3, "proof budget of 1000 steps ran out"),
    ] {
        let (found, text) = check(arguments);
        assert!(found == code && text.contains(message), "{found}: {text}");
    }
}
