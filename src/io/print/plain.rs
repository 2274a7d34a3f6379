//! Plain text, written so that each name reads back as what it is.

use std::borrow::Cow;

use num_rational::BigRational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::decimal;
use super::infix::{Grouping, Infix, Signs, Words};
use super::layout::Printer;
use super::lines::{Lines, Outputs, named_operations};
use super::{Constants, Writer, is_bare, write_label};
use crate::LimitError;
use crate::expr::{Callee, Expr, Node, NodeId};
use crate::io::escape::quote;
use crate::io::syntax::{functions, is_plain_name};

/// `shares` if repeated subexpressions get lines of their own.
pub(super) fn write(
    outputs: &Outputs<'_>,
    writer: &Writer,
    grouping: Grouping,
    shares: bool,
) -> Result<String, LimitError> {
    let expr = outputs.expr;
    let mut fresh = outputs.fresh_names();
    let (mut aliases, mut renamed) = (Vec::new(), FxHashMap::default());
    // Quotes tell a variable from an output of the same name, unless the output needs them too.
    let shadowed = outputs.shadowed_variables();
    for name in expr.variables().filter(|name| shadowed.contains(name)) {
        let alias = if is_bare(name) { None } else { fresh.next() };
        aliases.extend(alias.clone().map(|alias| [alias, quote(name)]));
        renamed.insert(name, alias.unwrap_or_else(|| quote(name)));
    }
    let is_like_exponent = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit()) == "e";
    let words = Plain {
        expr,
        renamed,
        is_pattern: outputs.is_pattern,
        constants: writer.constants,
        has_exponents: !expr.variables().chain(outputs.names.iter().copied()).any(is_like_exponent),
        names_pi: outputs.can_name_pi(),
        calls: calls(outputs),
    };
    let named = if shares { named_operations(expr, usize::MAX) } else { Vec::new() };
    let infix = Infix { expr, words: &words, signs: Signs::PLAIN, grouping, named: &named };
    let printer = Printer::new(expr, infix, |id| named.get(id.index())?.then(|| fresh.next())?);
    let targets = outputs.names.iter().map(|name| write_label(name).into()).collect();
    let lines = Lines {
        separator: "\n",
        definition: ["", " = ", ""],
        aliases,
        targets,
        ..Lines::default()
    };
    lines.write(&printer, &outputs.roots, &writer.limits)
}

/// How a function is called.
struct Call {
    opening: String,
    /// Whether its name before any bracket is read as a call. If not, it takes a comma, as in `g(x + y,)`.
    is_evident: bool,
}

fn calls(outputs: &Outputs<'_>) -> FxHashMap<Callee, Call> {
    let expr = outputs.expr;
    let targets: FxHashSet<_> = outputs.names.iter().collect();
    let mut calls = FxHashMap::default();
    for (_, callee, arguments) in outputs.calls() {
        let name = expr.callee_name(callee);
        let is_known = matches!(callee, Callee::Known(_));
        let needs_quotes =
            !is_known && (!is_bare(name) || functions::is_taken(name) || targets.contains(&name));
        let call = calls.entry(callee).or_insert_with(|| Call {
            opening: if needs_quotes { quote(name) } else { name.to_owned() } + "(",
            is_evident: is_known,
        });
        let is_word = name.chars().filter(|c| c.is_alphabetic()).nth(1).is_some();
        call.is_evident |= (is_word || matches!(expr[arguments], Node::Var(_) | Node::Comma(..)))
            && !(needs_quotes || expr.names().find(name).is_some());
    }
    calls
}

struct Plain<'a> {
    expr: &'a Expr,
    /// The variables that cannot be written in the usual way.
    renamed: FxHashMap<&'a str, String>,
    is_pattern: bool,
    constants: Constants,
    /// Whether `1e-9` can be written, which it cannot beside a variable `e`.
    has_exponents: bool,
    names_pi: bool,
    calls: FxHashMap<Callee, Call>,
}

impl Plain<'_> {
    fn decimal(&self, value: &BigRational) -> Option<String> {
        (self.constants == Constants::Decimals).then(|| decimal(value, self.has_exponents))?
    }

    fn is_integer(&self, id: NodeId) -> bool {
        let magnitude = if let Node::Neg(magnitude) = self.expr[id] { magnitude } else { id };
        matches!(self.expr[magnitude], Node::Const(constant) if self.expr.constant(constant).is_integer())
    }
}

impl Words for Plain<'_> {
    fn variable<'a>(&'a self, label: &'a str) -> Cow<'a, str> {
        let is_hole = |word: &str| self.is_pattern && is_plain_name(&format!("_{word}"));
        match self.renamed.get(label) {
            Some(renamed) => renamed.into(),
            None if label.strip_prefix('?').is_some_and(is_hole) => label.into(),
            None => write_label(label),
        }
    }

    fn constant(&self, value: &BigRational) -> String {
        self.decimal(value).unwrap_or_else(|| value.to_string())
    }

    fn is_fraction(&self, value: &BigRational) -> bool {
        !value.is_integer() && self.decimal(value).is_none()
    }

    fn pi(&self) -> Option<&str> {
        self.names_pi.then_some("pi")
    }

    fn call(&self, callee: Callee, arguments: NodeId) -> [&str; 2] {
        let Call { opening, is_evident } = &self.calls[&callee];
        let items = self.expr.items(arguments);
        let is_like_element =
            matches!(callee, Callee::Unknown(_)) && items.iter().all(|&item| self.is_integer(item));
        let takes_comma = is_like_element || (items.len() == 1 && !is_evident);
        [opening, if takes_comma { ",)" } else { ")" }]
    }
}
