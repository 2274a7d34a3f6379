//! Rules as Rust source, for egg.

use super::Dialect;
use crate::io::error::abridged;
use crate::io::escape::quote;
use crate::io::rules::foreign::{Reason, head, is_number};
use crate::io::syntax::{functions, is_plain_name};
use crate::shorten::{Guard, Rule, is_hole};

struct Egg;

impl Dialect for Egg {
    const OPERATORS: [&str; 6] = ["+", "-", "*", "/", "-", "pow"];

    fn variable(&self, name: &str) -> Result<String, Reason> {
        match name {
            _ if is_hole(name) || is_plain_name(name) => Ok(name.to_owned()),
            // As `Term` reads it.
            _ if is_number(name) => Ok(format!("'{name}'")),
            _ => Err(format!("egg cannot read the variable `{}`", abridged(name))),
        }
    }

    fn number(&self, number: &str) -> Result<String, Reason> {
        Ok(number.to_owned())
    }

    fn function(&mut self, name: &str, is_known: bool, arity: usize) -> Result<String, Reason> {
        let is_free = || !functions::is_taken(name) && head(name, arity).is_ok_and(|it| it == name);
        match is_known || is_free() {
            true => Ok(name.to_owned()),
            false => Err(format!("the name `{}` would mean something else to egg", abridged(name))),
        }
    }
}

/// A rule that runs both ways is a vector of two.
pub(super) fn statement(rule: &Rule) -> Result<String, Reason> {
    let equation = &rule.equation;
    let (method, arrow) = if equation.both_ways { ("extend", "<=>") } else { ("push", "=>") };
    let (left, right) =
        (quote(&Egg.pattern(&equation.left)?), quote(&Egg.pattern(&equation.right)?));
    let mut text = format!("{}; {left} {arrow} {right}", quote(rule.name()));
    for guard in &equation.guards {
        let name = if matches!(guard, Guard::Nonzero(_)) { "is_not_zero" } else { "is_const" };
        text += &format!(" if {name}({})", quote(&Egg.pattern(guard.operand())?));
    }
    Ok(format!("rules.{method}(egg::rewrite!({text}));"))
}

pub(super) fn function(lines: &[String]) -> String {
    let indented = |line: &String| format!("    {line}").trim_end().to_owned() + "\n";
    format!(
        "// `Rewrite`, and any condition below, are those of your own language.\n\
         pub fn rules() -> Vec<Rewrite> {{\n    let mut rules = Vec::new();\n{}    rules\n}}",
        lines.iter().map(indented).collect::<String>()
    )
}
