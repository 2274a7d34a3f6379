//! Inputs that once came out longer, uglier or not at all.

use pathsum::egg::{AstDepth, AstSize};
use pathsum::shorten::{Rules, Shortener};

use crate::commands::{json, run};
use crate::{counts, parse};

fn shortened(arguments: &[&str]) -> String {
    let result = json(&[&["shorten"], arguments].concat());
    assert_eq!(result["verdict"], "proved");
    result["expression"].as_str().unwrap().to_owned()
}

fn value(text: &str, weight: &str) -> f64 {
    run(&["eval", text, "--all", weight, "--domain", "f64"]).1.trim().parse().unwrap()
}

#[test]
fn numbers_stay_as_they_were_written() {
    assert_eq!(shortened(&["0.5*m*v^2 + 9.81*m*h"]), "m*(0.5*v^2 + 9.81*h)");
    assert_eq!(shortened(&["2^1000*x + y"]), "2^1000*x + y");
}

#[test]
#[ignore = "slow"]
fn a_long_series_gets_no_longer_and_stays_in_range() {
    let series = (1..=800).map(|k| format!("x^{k}/{k}")).collect::<Vec<_>>().join(" + ");
    let result = shortened(&[&series, "--iter-limit", "1", "--effort", "quick"]);
    assert!(result.len() <= series.len());
    assert!((value(&result, "0.5") - 2f64.ln()).abs() < 1e-12);
}

#[test]
fn constants_stay_within_the_range_of_floats_if_they_were() {
    let inputs = [
        ("1e-200*(1e-200*x + 1e-200*y)", "1e250", 2e-150),
        ("1e200*(1e200*x + 1e200*y)", "1e-250", 2e150),
    ];
    for (input, weight, expected) in inputs {
        for cost in ["terms", "operations", "depth"] {
            let result = shortened(&[input, "--cost", cost]);
            assert!((value(&result, weight) / expected - 1.0).abs() < 1e-12, "{cost}: {result}");
        }
    }
    assert_eq!(shortened(&["1e400*x/1e399"]), "10*x");
}

#[test]
fn a_difference_of_squares_cancels() {
    let rule = "squares: ?a^2 - ?b^2 => (?a + ?b)*(?a - ?b)".parse().unwrap();
    let shortener = Shortener::new().rules(Rules::default().and(rule));
    assert_eq!(counts(&shortener.run(&parse("(x^2-y^2)/((x+y)*z)")).unwrap()).0, 3);
}

#[test]
fn quotients_are_factored_in_order() {
    let (code, out, errors) = run(&["shorten", "--noncommutative", "a/c + b/c"]);
    assert_eq!((code, out.as_str()), (0, "(a + b)/c\n"));
    assert!(errors.contains("in order") && !errors.contains("commute"), "{errors}");

    let fractions: String = (0..8).map(|k| format!("p{k}/q{k} + ")).collect();
    let result = shortened(&["--noncommutative", &format!("{fractions}b*a0 + b*a1")]);
    assert_eq!(result, format!("{fractions}b*(a0 + a1)"));
}

#[test]
fn no_row_of_a_dense_graph_is_longer_than_decomposition() {
    let rows = json(&["compare", "complete:14", "--method", "dfs,decomposition"])["rows"].clone();
    let terms =
        |sizes: &serde_json::Value| sizes["terms"].as_str().unwrap().parse::<u64>().unwrap();
    assert!(terms(&rows[0]["shortened"]) <= terms(&rows[1]));
    assert_eq!(rows[0]["shortened_from"], "dfs");
}

#[test]
fn the_cost_functions_of_egg_can_be_used() {
    let input = parse("a*b + a*c");
    let by_size = Shortener::new().cost_function(AstSize).run(&input).unwrap();
    assert_eq!(*by_size.expr(), parse("a*(b + c)"));
    assert_eq!(*Shortener::new().cost_function(AstDepth).run(&input).unwrap().expr(), input);
}
