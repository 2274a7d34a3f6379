//! What the rules of egg and of egglog have in common.
//!
//! Each pattern is written anew as one of our s-expressions, and read by the reader of those. So the
//! functions have all the spellings here that they have anywhere else.

use rustc_hash::FxHashMap;

use super::draft::{Draft, GuardKind, MOST_SYMBOLS};
use super::tree::Tree;
use crate::Limits;
use crate::io::error::abridged;
use crate::io::escape::quote;
use crate::io::number::{no_room, parse_rational};
use crate::io::syntax::{Lists, is_plain_name};
use crate::io::{Noted, Span};
use crate::shorten::Equation;

/// Why a rule cannot be carried over. It completes "the rule is left out: …".
pub(super) type Reason = String;

/// A rule in another tool's form.
pub(super) struct Foreign {
    pub(super) name: Option<String>,
    pub(super) span: Span,
    pub(super) equation: Result<Noted<Equation>, Reason>,
}

/// What one tool's s-expression stands for.
pub(super) enum Reading<'a> {
    /// A pattern variable, with or without a `?`.
    Hole(&'a str),
    /// A number, or else a variable that matches only itself.
    Atom(&'a str),
    /// A number, by its numerator and its denominator.
    Fraction(i64, i64),
    /// A variable, even if it is named like a number.
    Variable(&'a str),
    /// The head as we write it, and the operands.
    List(String, Vec<Tree<'a>>),
    /// Whatever this other one does.
    Same(Tree<'a>),
}

/// A rule that is being written anew. Its first two patterns are its sides.
#[derive(Default)]
pub(super) struct Translation {
    text: String,
    patterns: Vec<Span>,
    guards: Vec<GuardKind>,
    /// Our name for each hole.
    holes: FxHashMap<String, String>,
}

impl Translation {
    pub(super) fn add_side<'a>(
        &mut self,
        pattern: Tree<'a>,
        mut read: impl FnMut(Tree<'a>) -> Result<Reading<'a>, Reason>,
    ) -> Result<(), Reason> {
        let start = self.text.len();
        // `None` closes a list.
        let mut pending = vec![Some(pattern)];
        for _ in 0..4 * MOST_SYMBOLS {
            let Some(next) = pending.pop() else {
                self.patterns.push(start..self.text.len());
                return Ok(());
            };
            let word = match next.map(&mut read).transpose()? {
                None => ")".to_owned(),
                Some(Reading::Hole(name)) => self.hole(name),
                Some(Reading::Fraction(above, below)) => format!("{above}/{below}"),
                Some(Reading::Atom(word)) if is_plain_name(word) || is_number(word) => word.into(),
                Some(Reading::Atom(name) | Reading::Variable(name)) => quote(name),
                Some(Reading::List(head, operands)) => {
                    pending.push(None);
                    pending.extend(operands.into_iter().rev().map(Some));
                    format!("({head}")
                }
                Some(Reading::Same(other)) => {
                    pending.push(Some(other));
                    continue;
                }
            };
            self.text += &(word + " ");
        }
        Err(format!("a pattern has more than {MOST_SYMBOLS} symbols"))
    }

    pub(super) fn add_guard<'a>(
        &mut self,
        kind: GuardKind,
        operand: Tree<'a>,
        read: impl FnMut(Tree<'a>) -> Result<Reading<'a>, Reason>,
    ) -> Result<(), Reason> {
        self.guards.push(kind);
        self.add_side(operand, read)
    }

    /// Other tools allow signs in a name that we do not.
    fn hole(&mut self, name: &str) -> String {
        if let Some(known) = self.holes.get(name) {
            return known.clone();
        }
        let plain = |c: char| if is_plain_name(&format!("_{c}")) { c } else { '_' };
        let mut ours: String =
            "?".chars().chain(name.trim_start_matches('?').chars().map(plain)).collect();
        while ours == "?" || self.holes.values().any(|taken| *taken == ours) {
            ours.push('_');
        }
        self.holes.insert(name.to_owned(), ours.clone());
        ours
    }

    pub(super) fn finish(
        self,
        both_ways: bool,
        limits: &Limits,
    ) -> Result<Noted<Equation>, Reason> {
        let guards = self.guards.into_iter().zip(self.patterns[2..].iter().cloned()).collect();
        let [left, right] = [0, 1].map(|side| self.patterns[side].clone());
        let draft = Draft { text: &self.text, left, right, both_ways, guards };
        let mut read = draft.read(Lists::Always, limits).map_err(|it| it.message().to_owned())?;
        let mut guards = Vec::new();
        for guard in read.value.guards {
            guards.extend((!guards.contains(&guard)).then_some(guard));
        }
        read.value.guards = guards;
        Ok(read)
    }
}

pub(super) fn is_number(word: &str) -> bool {
    parse_rational(word, &no_room()) != Ok(None)
}

/// Our head for another tool's operator or constructor.
pub(super) fn head(name: &str, operands: usize) -> Result<String, Reason> {
    let shown = abridged(name);
    let ours = match (name.to_lowercase().as_str(), operands) {
        ("+" | "add" | "plus", _) => "+",
        ("-" | "sub" | "minus" | "subtract", _) => "-",
        ("neg" | "negate", _) => "neg",
        ("*" | "mul" | "mult" | "times", _) => "*",
        ("/" | "div" | "divide", _) => "/",
        ("^" | "**" | "pow" | "power", _) => "^",
        ("inv" | "inverse", 1) => "recip",
        ("d" | "diff" | "deriv" | "derivative" | "i" | "integral" | "integrate", 2..)
        | ("sum" | "prod" | "lam" | "lambda" | "λ" | "let" | "fix" | "subst", 2..)
        | ("forall" | "exists", _) => {
            return Err(format!("`{shown}` binds a variable, and formulas here have no binders"));
        }
        ("var" | "app" | "apply", _) => {
            return Err(format!("`{shown}` goes with binders, and formulas here have none"));
        }
        ("if" | "ite" | "select" | "and" | "or" | "not" | "xor" | "implies", _)
        | ("eq" | "ne" | "lt" | "le" | "gt" | "ge", _) => {
            return Err(format!("`{shown}` is logic, and not arithmetic"));
        }
        _ if is_plain_name(name) => name,
        _ if name.starts_with(char::is_alphabetic) => return Ok(quote(name)),
        _ => return Err(format!("`{shown}` is not an operator of arithmetic")),
    };
    Ok(ours.to_owned())
}

/// The guard that a condition is, to judge by its name.
pub(super) fn guard_named(name: &str) -> Option<GuardKind> {
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).collect();
    let letters = letters.to_ascii_lowercase();
    match letters.strip_prefix("is").unwrap_or(&letters) {
        "nonzero" | "notzero" => Some(GuardKind::Nonzero),
        "const" | "constant" | "num" | "number" => Some(GuardKind::Constant),
        _ => None,
    }
}

pub(super) fn unknown_condition(source: &str) -> Reason {
    format!("the condition `{}` is neither of the guards nonzero and constant", in_brief(source))
}

/// The start of some source, on one line.
pub(super) fn in_brief(source: &str) -> String {
    abridged(&source.split_whitespace().take(40).collect::<Vec<_>>().join(" "))
}
