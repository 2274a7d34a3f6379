//! Reading rule files, and the test of soundness.

use pathsum::Limits;
use pathsum::io::{Format, RuleFile, RuleSet, write_expr};
use pathsum::shorten::{Flaw, Rules};
use proptest::prelude::*;

use crate::common::{self, expand, expand_in_order, value_at};
use crate::{expr, rule};

#[test]
fn every_way_to_write_a_rule_is_read() {
    let text = "# a comment\r\n\
        factor: ?a*?b + ?a*?c => ?a*(?b + ?c)  # why\r\n\
        \r\n\
        commute: (+ ?a ?b) <=> (+ ?b ?a) ; why\n\
        ?if/?if=>1 if nonzero(?if)\n\
        two guards: ?a/?b*?b => ?a if (nonzero ?b), constant(?b + 1) and nonzero(2*?b)\n\
        label: \"a: #=> if\"*1 => \"a: #=> if\"";
    let file = RuleFile::read(text, &Limits::default()).unwrap();
    let names: Vec<_> = file.entries().map(|(rule, _)| rule.name()).collect();
    assert_eq!(names, ["factor", "commute", "line-5", "two guards", "label"]);
    assert!(file.to_rules().is_ok());
    assert_eq!(rule(text).to_string(), "?a*?b + ?a*?c => ?a*(?b + ?c)");
}

#[test]
fn an_error_has_its_line_and_column() {
    let long = format!("r: {} => ?a", vec!["?a"; 300].join("*"));
    for (line, column, cause) in [
        ("r: ?a + ?b -> ?b + ?a", 12, "no `=>`"),
        ("r: ?a => ?a => ?a", 13, "second arrow"),
        ("r: ?a + => ?a", 8, "ends too soon"),
        ("r: ?a =>", 9, "pattern is missing"),
        ("é: ?a => ?a + ?b - ?b", 15, "nothing gives `?b` a value"),
        ("r: ?a*0 <=> 0", 4, "`<=>`"),
        ("r: ?a => ?a if nonzero(?z)", 24, "nothing gives `?z` a value"),
        ("r: ?a => ?a if positive(?a)", 16, "no guard `positive`"),
        ("r: ?a => ?a if", 15, "not a guard"),
        ("r: ?f(?a, ?a) => ?a", 4, "cannot stand for a function"),
        (": ?a => ?a", 1, "no name"),
        ("first: ?b => ?b", 1, "line 1 already"),
        (&long, 4, "symbols"),
    ] {
        let error = format!("first: ?a => ?a\n\n{line}\n").parse::<Rules>().unwrap_err();
        let place = error.place().unwrap();
        assert_eq!((place.line(), place.column()), (3, column), "{line}: {error}");
        assert!(error.message().contains(cause), "{line}: {error}");
    }
}

#[test]
fn an_unsound_rule_is_refused_with_values_that_break_it() {
    let text = "?a + ?b*?c => (?a + ?b)*?c";
    let Some(Flaw::Unequal(witness)) = rule(text).flaw().cloned() else { panic!("it is unsound") };
    let weight = |name: &str| {
        witness.point().find(|(hole, _)| hole[1..] == *name).unwrap().1.to_string().parse().unwrap()
    };
    assert_ne!(value_at(&expr("a + b*c"), weight), value_at(&expr("(a + b)*c"), weight));
    assert!(text.parse::<Rules>().unwrap_err().message().contains("at ?a = "));
}

#[test]
fn a_new_divisor_needs_a_guard() {
    for (text, missing) in [
        ("?a*?b + ?c => ?a*(?b + ?c/?a)", Some("?a")),
        ("?a*?b + ?c => ?a*(?b + ?c/?a) if nonzero(?a)", None),
        ("?a*?b + ?c => ?a*(?b + ?c/?a) if nonzero(?b)", Some("?a")),
        ("?a*?b + ?c => ?a*(?b + ?c/?a) if constant(?a)", Some("?a")),
        ("?a*?b + ?c => ?a*(?b + ?c*?a^-1) if nonzero(?a*?c)", None),
        ("?a*(?b + ?c/?a) => ?a*?b + ?c", None),
        ("?a*(?b + ?c/?a) <=> ?a*?b + ?c", Some("?a")),
        ("?a/?b + ?c/?d => (?a*?d + ?c*?b)/(?b*?d)", None),
        ("?a/?b => 1/(?b/?a)", Some("?a")),
        ("?a/?b^0 => ?a*?b/?b", Some("?b")),
        ("?a + ?b => (?a^2 - ?b^2)/(?a - ?b) if nonzero(?a), nonzero(?b)", Some("?a - ?b")),
        ("?a + ?b => (?a^2 - ?b^2)/(?a - ?b) if nonzero(?b - ?a)", None),
        ("?a => (?a + ?a)/(1 + 1)", None),
    ] {
        let hint = text.parse::<Rules>().err().map(|error| error.hint().unwrap().to_owned());
        assert_eq!(hint, missing.map(|divisor| format!("add `if nonzero({divisor})`")), "{text}");
    }
    assert!(matches!(rule("?a => ?a*0/(?a - ?a)").flaw(), Some(Flaw::Unchecked(_))));
}

#[test]
fn a_rule_says_what_it_needs() {
    for (text, needs) in [
        ("?a*?b + ?a*?c => ?a*(?b + ?c)", [false, false, false]),
        ("?a*?b + ?c*?a => ?a*(?b + ?c)", [true, false, false]),
        ("?a*?c => ?c*?a if constant(?c)", [false, false, false]),
        ("?a - ?a => 0", [false, true, false]),
        ("?a/?a => 1", [false, false, true]),
        ("0.5*(?a + ?a) => ?a", [false, false, true]),
        ("?a*?b/?a - ?b => 0", [true, true, true]),
    ] {
        let rule = rule(text);
        assert_eq!(
            [rule.needs_commuting(), rule.needs_subtraction(), rule.needs_division()],
            needs,
            "{text}"
        );
    }
}

#[test]
fn the_built_in_sets_are_sound_rule_files() {
    for set in RuleSet::ALL {
        assert!(set.text().parse::<Rules>().is_ok() && !set.summary().is_empty(), "{}", set.name());
    }
}

proptest! {
    #![proptest_config(common::config(100))]

    #[test]
    fn soundness_agrees_with_expansion(a in common::polynomial(2), b in common::polynomial(2), form in 0..3usize) {
        let [a, b] = [a, b].map(|side| write_expr(&side, Format::Text, &Limits::default()).unwrap());
        let left = format!("({a})*({b})");
        let right = [format!("({b})*({a})"), format!("({a})*({a})"), format!("({a}) + ({b})")][form].clone();
        let holes = |text: &str| "wxyz".chars().fold(text.to_owned(), |text, c| text.replace(c, &format!("?{c}")));
        let rule = rule(&format!("{} => {}", holes(&left), holes(&right)));
        let (left, right) = (expr(&left), expr(&right));
        prop_assert_eq!(rule.flaw().is_none(), expand(&left) == expand(&right));
        prop_assert_eq!(rule.needs_commuting(), expand_in_order(&left) != expand_in_order(&right));
    }
}
