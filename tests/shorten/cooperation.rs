//! The built-in passes, a user's rules and a user's passes, building on one another.

use pathsum::equiv::{Relations, Verdict};
use pathsum::expr::Expr;
use pathsum::shorten::{Context, Equalities, Pass, Progress, Rules, Seeds, Shortened, Shortener};

use crate::{counts, parse};

fn credited(result: &Shortened) -> Vec<&str> {
    result.iterations().iter().flat_map(|it| &it.improved_by).map(String::as_str).collect()
}

/// The terms with the default rules, with `own`, and with both; and the search with both.
fn apart_and_together(input: &str, own: Rules) -> ([u64; 3], Shortened) {
    let sets = [Rules::default(), own.clone(), Rules::default().and(own)];
    let results = sets.map(|rules| Shortener::new().rules(rules).run(&parse(input)).unwrap());
    let terms = results.each_ref().map(|result| counts(result).0);
    (terms, results.into_iter().last().unwrap())
}

#[test]
fn a_rule_finishes_the_work_of_a_pass() {
    let rule = "join: exp(?a)*exp(?b) => exp(?a + ?b)".parse().unwrap();
    let (terms, both) = apart_and_together("exp(x)*exp(x + y)*z + w*exp(x)*exp(x + y)", rule);
    assert!(terms[2] < terms[0].min(terms[1]), "{terms:?}");
    assert!(credited(&both).contains(&"join"), "{:?}", credited(&both));

    // The pattern matches nothing until the sum has been factored.
    let rule = "one: ?k*(sin(?a)^2 + cos(?a)^2) => ?k".parse().unwrap();
    let (terms, both) = apart_and_together("p*sin(x)^2 + q + p*cos(x)^2", rule);
    assert_eq!(terms, [4, 5, 2]);
    assert_eq!(credited(&both), ["vertex-split", "one"]);
}

#[test]
fn a_pass_finishes_the_work_of_a_rule_that_makes_the_term_dearer() {
    let rule = "double: sin(2*?a) => 2*sin(?a)*cos(?a)".parse().unwrap();
    let (terms, both) = apart_and_together("y*sin(2*x)/(z*cos(x))", rule);
    assert_eq!(terms, [4, 4, 3]);
    assert!(
        credited(&both).contains(&"double") && credited(&both).len() > 1,
        "{:?}",
        credited(&both)
    );
}

/// Replaces one term by another, and only where some relation is assumed if it `needs_relations`.
#[derive(Clone)]
struct Replace {
    terms: [Expr; 2],
    needs_relations: bool,
}

impl Pass for Replace {
    fn name(&self) -> &str {
        "replace"
    }

    fn run(&mut self, seeds: &Seeds, _: &mut Context, found: &mut Equalities) -> Progress {
        let [from, to] = &self.terms;
        let may_replace = !self.needs_relations || !seeds.relations().is_empty();
        if may_replace && seeds.iter().any(|seed| seed == from) {
            found.equate(from, to);
        }
        Progress::Done
    }
}

#[test]
fn a_built_in_pass_finishes_the_work_of_a_users_pass() {
    let terms = ["exp(x + y)", "exp(x)*exp(y)"].map(parse);
    let own = Rules::none().with_pass(Replace { terms, needs_relations: false });
    let (terms, both) = apart_and_together("exp(x + y) + z*exp(x)", own);
    assert_eq!(terms, [4, 4, 3]);
    let replace = both.rules().iter().find(|rule| rule.name == "replace").unwrap();
    assert_eq!(replace.improvements, 1);
}

#[test]
fn assumptions_reach_a_users_pass_and_the_final_check() {
    let terms = ["x^2 + y^2", "1"].map(parse);
    let rules = Rules::none().with_pass(Replace { terms, needs_relations: true });
    let (shortener, input) = (Shortener::new().rules(rules), parse("z*(x^2 + y^2)"));
    assert_eq!(counts(&shortener.run(&input).unwrap()).0, 3);
    let assuming = |right: &str| {
        let relations = Relations::new([(parse("x^2 + y^2"), parse(right))]).unwrap();
        shortener.clone().assume(relations).run(&input).unwrap()
    };
    assert_eq!(counts(&assuming("1")).0, 1);
    assert!(matches!(assuming("2").verdict(), Verdict::Different(_)));
}
