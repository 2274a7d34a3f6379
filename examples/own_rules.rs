//! Shortens an expression with a rewrite and a cost function of one's own, beside built-in rules.

use pathsum::egg::{CostFunction, Id, Language, rewrite};
use pathsum::io::{Format, RuleSet, write_expr};
use pathsum::shorten::{Shortener, Term};

/// A machine on which a product takes five times as long as a sum.
#[derive(Clone)]
struct Cycles;

impl CostFunction<Term> for Cycles {
    type Cost = u64;

    fn cost<C: FnMut(Id) -> u64>(&mut self, term: &Term, mut cost_of: C) -> u64 {
        let own = match term {
            Term::Var(_) | Term::Const(_) => 0,
            Term::Add(_) | Term::Sub(_) | Term::Neg(_) => 1,
            _ => 5,
        };
        term.fold(own, |total, child| total.saturating_add(cost_of(child)))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let squares = rewrite!("squares"; "(- (* ?a ?a) (* ?b ?b))" => "(* (+ ?a ?b) (- ?a ?b))");
    let rules = RuleSet::CLASSIC.rules().with(squares).and("double: 2*?a => ?a + ?a".parse()?);

    let start = "x*x - y*y + 2*z".parse()?;
    let result = Shortener::new().rules(rules).cost_function(Cycles).run(&start)?;
    let text = write_expr(result.expr(), Format::Text, &Default::default())?;
    println!("{text} ({})", result.verdict());
    Ok(())
}
