//! Rules as an egglog program, with the declarations that they need.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::Dialect;
use crate::expr::{Expr, Node};
use crate::io::error::abridged;
use crate::io::escape::{printable, quote};
use crate::io::rules::foreign::Reason;
use crate::io::syntax::is_plain_name;
use crate::shorten::{Guard, Rule, is_hole};

/// The relation that holds of every term. egglog matches a lone variable only by a relation.
pub(in crate::io::rules) const ANY_TERM: &str = "is-term";
/// What precedes the name of an unknown function, so that it meets none of egglog's own.
pub(in crate::io::rules) const UNKNOWN_FUNCTION: &str = "fn-";
const NONZERO: &str = "non-zero";
const CONSTANT: &str = "is-const";

/// The constructors and relations that the rules so far have used.
#[derive(Clone, Debug, Default)]
pub(super) struct Declarations {
    /// With the number of arguments.
    functions: BTreeMap<String, usize>,
    relations: BTreeSet<&'static str>,
}

impl Dialect for Declarations {
    const OPERATORS: [&str; 6] = ["Add", "Sub", "Mul", "Div", "Neg", "Pow"];

    fn variable(&self, name: &str) -> Result<String, Reason> {
        if is_hole(name) { Ok(name.to_owned()) } else { Ok(format!("(Var {})", string(name)?)) }
    }

    fn number(&self, number: &str) -> Result<String, Reason> {
        let integer = |digits: &str| match digits.parse::<i64>() {
            Ok(value) => Ok(format!("(Num {value})")),
            Err(_) => Err(format!("{} does not fit egglog's i64", abridged(digits))),
        };
        match number.split_once('/') {
            Some((above, below)) => Ok(format!("(Div {} {})", integer(above)?, integer(below)?)),
            None => integer(number),
        }
    }

    fn function(&mut self, name: &str, is_known: bool, arity: usize) -> Result<String, Reason> {
        let constructor = match is_known {
            true => name[..1].to_uppercase() + &name[1..],
            false if is_plain_name(name) => format!("{UNKNOWN_FUNCTION}{name}"),
            false => return Err(format!("`{}` is no name for a constructor", abridged(name))),
        };
        match *self.functions.entry(constructor.clone()).or_insert(arity) {
            earlier if earlier == arity => Ok(constructor),
            earlier => Err(format!("`{name}` has {arity} arguments here, and {earlier} elsewhere")),
        }
    }
}

/// egglog has no escape for the other unprintable characters.
fn string(text: &str) -> Result<String, Reason> {
    match printable(text) == text {
        true => Ok(quote(text)),
        false => Err(format!("egglog cannot read the name `{}`", abridged(text))),
    }
}

impl Declarations {
    pub(super) fn command(&mut self, rule: &Rule) -> Result<String, Reason> {
        let equation = &rule.equation;
        let (left, right) = (self.pattern(&equation.left)?, self.pattern(&equation.right)?);
        let is_lone_hole = |side: &&Expr| {
            matches!(side[side.root()], Node::Var(_)) && side.variables().all(is_hole)
        };
        let lone = equation.directions().map(|(from, _)| from).find(is_lone_hole);
        let guards = equation.guards.iter().map(|guard| match guard {
            Guard::Nonzero(operand) => (NONZERO, operand),
            Guard::Constant(operand) => (CONSTANT, operand),
        });
        let mut facts = Vec::new();
        for (relation, operand) in guards.chain(lone.map(|hole| (ANY_TERM, hole))) {
            facts.push(format!("({relation} {})", self.pattern(operand)?));
            self.relations.insert(relation);
        }
        let keyword = if equation.both_ways { "birewrite" } else { "rewrite" };
        let when =
            if facts.is_empty() { String::new() } else { format!(" :when ({})", facts.join(" ")) };
        Ok(format!("({keyword} {left} {right}{when} :name {})", string(rule.name())?))
    }
}

/// The rule that puts the terms of one shape into a relation.
fn support(relation: &str, query: &str) -> String {
    format!("(rule ({query}) (({relation} e)))")
}

/// Whether a `rule` is one of those that we write to fill the relations.
pub(in crate::io::rules) fn is_support(command: &str) -> bool {
    let query = command.strip_prefix("(rule (").and_then(|rest| rest.rsplit_once(") (("));
    query.filter(|(query, _)| query.starts_with("(= e (")).is_some_and(|(query, _)| {
        [ANY_TERM, NONZERO, CONSTANT].iter().any(|relation| support(relation, query) == command)
    })
}

impl fmt::Display for Declarations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operators = Self::OPERATORS.map(|name| (name, if name == "Neg" { 1 } else { 2 }));
        let functions = self.functions.iter().map(|(name, &arity)| (name.as_str(), arity));
        let constructors: Vec<_> = operators.into_iter().chain(functions).collect();
        write!(f, "(datatype Math\n  (Num i64)\n  (Var String)")?;
        for (name, arity) in &constructors {
            write!(f, "\n  ({name}{})", " Math".repeat(*arity))?;
        }
        writeln!(f, ")")?;
        let shape = |&(name, arity): &(&str, usize)| {
            format!("(= e ({name}{}))", (0..arity).map(|at| format!(" x{at}")).collect::<String>())
        };
        for &relation in &self.relations {
            let queries = match relation {
                CONSTANT => vec!["(= e (Num n))".to_owned()],
                NONZERO => vec!["(= e (Num n)) (!= n 0)".to_owned(), "(= e (Var name))".to_owned()],
                _ => [("Num", 1), ("Var", 1)].iter().chain(&constructors).map(shape).collect(),
            };
            writeln!(f, "\n(relation {relation} (Math))")?;
            queries.iter().try_for_each(|query| writeln!(f, "{}", support(relation, query)))?;
        }
        Ok(())
    }
}
