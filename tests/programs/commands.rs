//! `check`, `stats`, `shorten` and `jacobian` on programs, through the real binary.

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::{Value, json};

use crate::{check, parse};

/// The exit code, and standard output followed by standard error.
pub fn run(arguments: &[&str]) -> (i32, String) {
    let output = cargo_bin_cmd!("pathsum").args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

pub fn json_of(arguments: &[&str]) -> Value {
    let output = cargo_bin_cmd!("pathsum").args(arguments).arg("--json").output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

#[track_caller]
pub fn assert_says(arguments: &[&str], code: i32, phrases: &[&str]) {
    let (found, text) = run(arguments);
    assert!(found == code && phrases.iter().all(|phrase| text.contains(phrase)), "{found}: {text}");
}

#[test]
fn pastes_that_only_look_equal_are_different() {
    assert_says(&["check", "x(1)*y(2)", "x(2)*y(1)"], 1, &["different"]);
    assert_says(&["check", "f(x+y)", "f(x)+f(y)"], 1, &["different", "with f(u) = "]);
    assert_says(&["check", "f = a; g = b", "f = c; g = b"], 1, &["different\n  in f\n"]);
    assert_eq!(json_of(&["check", "f = a; g = b", "f = a; g = c"])["witness"]["output"], "g");
}

#[test]
fn one_argument_may_be_an_equation() {
    for equation in
        ["(a+b)^2 = a^2+2*a*b+b^2", "(a+b)^2 == a^2+2*a*b+b^2", "Eq((a+b)**2, a**2+2*a*b+b**2)"]
    {
        assert_eq!(run(&["check", equation]), (0, "proved: the two are equal\n".into()));
        assert_says(&["check", &equation.replace("2*a", "3*a")], 1, &["different"]);
    }
    assert_says(&["check", "a + b"], 2, &["nothing to compare", "equation"]);
}

#[test]
fn a_likely_slip_gets_a_hint() {
    assert_says(
        &["check", "(a+b)^2", "a^2+2ab+b^2"],
        1,
        &["`ab` is read as one plain variable", "`a*b`"],
    );
    assert_says(
        &["check", "(x+I*y)*(x-I*y)", "x^2+y^2"],
        1,
        &["`I` is read as one plain variable", "--assume"],
    );
    assert_says(&["check", "x/3", "0.3333333333333333*x"], 1, &["agree to 16 digits"]);
    assert_says(&["check", "f = a; g = b", "g = a; h = b"], 0, &["paired by position"]);
    assert!(!run(&["check", "a*b + ab", "a*b - ab"]).1.contains("note"));
}

#[test]
fn equal_inputs_with_other_domains_are_said_to_have_them() {
    assert_says(
        &["check", "x/x", "1"],
        0,
        &["equal as rational functions", "the left is undefined where x = 0"],
    );
    assert_says(&["check", "sqrt(x)^2", "x"], 0, &["wherever both are defined"]);
    assert!(!run(&["check", "(a + b)/c", "a/c + b/c"]).1.contains("note"));
    assert!(!run(&["check", "sqrt(2)*sqrt(3)", "sqrt(6)"]).1.contains("note"));
}

#[test]
fn rounded_results_come_with_their_bound() {
    let witness = &json_of(&["check", "sin(x)", "-cos(x)/1000"])["witness"];
    assert_eq!(witness["point"], json!({"x": "1"}));
    let shown = ["left", "right", "error_bound"].map(|key| witness[key].as_str().unwrap());
    assert_eq!(shown, ["0.8414709848", "-0.0005403023", "1e-10"]);
    assert_says(&["check", "exp(100*x)", "0"], 1, &["left  ≈ 2.688117142e43"]);
}

#[test]
fn what_is_undecided_exits_with_3_and_says_why() {
    let arguments = ["check", "log(x*y)", "log(x) + log(y)"];
    assert_says(&arguments, 3, &["undecided", "no known identity"]);
    assert_eq!(json_of(&arguments)["verdict"], "undecided");
    assert_says(&["check", "sqrt(-1)", "1"], 2, &["no real value", "`sqrt(-1)`"]);
    assert_says(&["check", "f = a; g = b", "b"], 2, &["2 output", "--outputs"]);
}

#[test]
fn relations_are_assumed_or_refused() {
    let check = |relations: &[&'static str]| {
        let flags = relations.iter().flat_map(|relation| ["--assume", relation]);
        Vec::from_iter(["check", "(x+I*y)*(x-I*y)", "x^2+y^2"].into_iter().chain(flags))
    };
    assert_says(&check(&["I^2 = -1"]), 0, &["proved"]);
    assert_says(&check(&["I^2 = 4"]), 1, &["different"]);
    assert_says(&check(&["I^2 = -1", "I^4 = 2"]), 2, &["contradiction", "`I^4 = 2`"]);
    assert_says(&check(&["I^2 + 1"]), 2, &["`I^2 + 1 = 0`"]);
}

#[test]
fn stats_count_the_whole_program() {
    let stats = json_of(&["stats", "t = a*b; f = t + 1; g = sin(t)"]);
    assert_eq!([&stats["operations"], &stats["outputs"]], [&json!(3), &json!(["f", "g"])]);
}

#[test]
fn shorten_keeps_every_output_and_call() {
    let result = json_of(&["shorten", "f = a*x+a*y; g = b*x+b*y", "--cost", "operations"]);
    assert_eq!(
        [&result["outputs"], &result["after"]["operations"]],
        [&json!(["f", "g"]), &json!(3)]
    );
    assert_eq!(parse(result["expression"].as_str().unwrap()).size().operations, 3);
    assert_eq!(json_of(&["shorten", "q(t)**2 + q(t)*u(t)"])["expression"], "q(t)*(q(t) + u(t))");
}

#[test]
fn jacobian_prints_a_program_that_reads_back() {
    let result = json_of(&["jacobian", "x = r*cos(a); y = r*sin(a)"]);
    let expected = "x = r*cos(a); y = r*sin(a); d_x_r = cos(a); d_x_a = -r*sin(a); d_y_r = sin(a); d_y_a = r*cos(a)";
    assert!(check(result["expression"].as_str().unwrap(), expected).unwrap().is_equal());
    assert_eq!(
        json_of(&["jacobian", "x10*x2*y", "--by", "y"])["outputs"],
        json!(["out", "d_out_y"])
    );
    assert_eq!(
        json_of(&["jacobian", "x10*x2"])["outputs"],
        json!(["out", "d_out_x2", "d_out_x10"])
    );
    assert_says(&["jacobian", "x*y", "--by", "z"], 2, &["no variable `z`", "x, y"]);

    let sweep = json_of(&["stats", "fib:200", "--method", "dfs"])["operations"].as_u64().unwrap();
    assert!(
        json_of(&["jacobian", "fib:200"])["after"]["operations"].as_u64().unwrap() <= 4 * sweep
    );
}

#[test]
fn the_commands_of_other_tools_point_to_ours() {
    assert_says(&["simplify", "x + x"], 2, &["`pathsum shorten`"]);
    assert_says(&["cse", "x + x"], 2, &["`pathsum shorten --cost operations`"]);
    assert_says(&["optimize", "x + x"], 2, &["`pathsum shorten --cost operations`"]);
}
