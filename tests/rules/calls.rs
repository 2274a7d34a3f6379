//! Rules with calls: their verdicts, and what they match.

use pathsum::expr::Expr;
use pathsum::shorten::{Flaw, Rules, Shortener};

use crate::{expr, rule};

#[test]
fn a_rule_is_sound_only_if_it_keeps_the_domain() {
    let sound = [
        "sin(?a)^2 + cos(?a)^2 => 1",
        "sqrt(?a^2) <=> abs(?a)",
        "sqrt(?a)^2 => ?a",
        "sqrt(?a)*sqrt(?b) => sqrt(?a*?b)",
        "log(?a) + log(?b) => log(?a*?b)",
        "log(1/?a) => -log(?a)",
        "exp(-?a) <=> 1/exp(?a)",
        "tan(?a) <=> sin(?a)/cos(?a)",
        "tan(-?a) => -tan(?a)",
        "cos(asin(?a)) => sqrt(1 - ?a^2)",
        "?a^?b*?a^?c => ?a^(?b + ?c)",
        "2*acos(0) => pi",
        "f(?a + ?b, ?c) => f(?b + ?a, ?c)",
        "(f (+ ?a ?b)) => (f (+ ?b ?a))",
        "?a => ?a*max(?a, 1)/max(?a, 1) if nonzero(max(?a, 1)), constant(?a)",
    ];
    let unsound = [
        "sqrt(?a^2) => ?a",
        "sqrt(?a)^2 <=> ?a",
        "sqrt(?a*?b) => sqrt(?a)*sqrt(?b)",
        "log(?a*?b) => log(?a) + log(?b)",
        "log(?a^2) => 2*log(?a)",
        "?a => sin(asin(?a))",
        "abs(?a) => exp(log(abs(?a)))",
        "sign(?a) => ?a/abs(?a)",
        "(?a^?b)^?c => ?a^(?b*?c)",
        "?a^(?b + ?c) => ?a^?b*?a^?c",
        "f(?a + ?b) => f(?a) + f(?b)",
        "(f (* ?a ?b) ?c) => (f ?c (* ?a ?b))",
    ];
    let undecided = ["sin(2*?a) => 2*tan(?a)*cos(?a)^2", "erf(?a)^2 => min(erf(?a)^2, 1)"];
    for (texts, doubt) in [(&sound[..], None), (&unsound, Some(false)), (&undecided, Some(true))] {
        for text in texts {
            assert_eq!(rule(text).flaw().map(Flaw::is_undecided), doubt, "{text}");
            assert_eq!(text.parse::<Rules>().is_ok(), doubt.is_none(), "{text}");
        }
    }
}

#[test]
fn a_lost_domain_is_shown_by_values() {
    let rule = rule("log(?a/?b) => log(?a) - log(?b)");
    let Some(Flaw::UndefinedCall { point, .. }) = rule.flaw() else { panic!("{:?}", rule.flaw()) };
    let zero = Default::default();
    assert!(point.len() == 2 && point.iter().all(|(_, value)| *value < zero), "{point:?}");
}

#[test]
fn a_name_before_a_bracket_is_still_a_factor_if_the_rule_has_it_as_one() {
    for text in [
        "k(?a) => k*?a",
        "rate(?a + ?b) => rate*?a + rate*?b",
        "x(2)*?a => 2*x*?a",
        "(k ?a) => k*?a",
    ] {
        let rule = rule(text);
        assert!(rule.flaw().is_none() && rule.fixed_variables().count() == 1, "{text}");
    }
}

fn shortened(rules: &str, start: &str) -> Expr {
    Shortener::new().rules(rules.parse().unwrap()).run(&expr(start)).unwrap().expr().clone()
}

#[test]
fn a_call_matches_calls_of_the_same_function() {
    let rules = "sin(?a)^2 + cos(?a)^2 => 1\nf(?a, ?b) + f(?a, ?b) => 2*f(?a, ?b)";
    for (start, result) in [
        ("z*(sin(x*y)^2 + cos(x*y)^2)", "z*1"),
        ("sin(x)^2 + cos(y)^2", "sin(x)^2 + cos(y)^2"),
        ("f(x, y) + f(x, y)", "2*f(x, y)"),
        ("g(x, y) + g(x, y)", "g(x, y) + g(x, y)"),
        ("f(x, y, z) + f(x, y, z)", "f(x, y, z) + f(x, y, z)"),
    ] {
        assert_eq!(shortened(rules, start), expr(result));
    }
}

#[test]
fn nonzero_passes_no_call_that_is_zero_on_an_interval() {
    let shortener = Shortener::new().rules("?a*z => z*?a if nonzero(?a)".parse().unwrap());
    for (operand, passes) in [
        ("sin(x) + y", true),
        ("sqrt(x^2 + y^2)*f(x, y)", true),
        ("sin(x)^2 + cos(x)^2 - 1", false),
        ("abs(x) - x", false),
        ("sqrt(x^2) + x", false),
    ] {
        let result = shortener.run(&expr(&format!("({operand})*z"))).unwrap();
        assert_eq!(result.rules()[0].applied > 0, passes, "{operand}");
    }
}
