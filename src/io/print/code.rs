//! A function in C, Rust or Python that computes each distinct subexpression once.

use std::borrow::Cow;

use num_rational::BigRational;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::infix::Infix;
use super::layout::{Notation, Piece, Position};
use super::shared::{self, Lines};
use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::{LimitError, Limits};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    C,
    Rust,
    Python,
}

/// Keeps lines readable, and their nesting within what every compiler takes.
const MOST_OPERANDS_IN_A_LINE: usize = 12;

pub(super) fn write(
    expr: &Expr,
    language: Language,
    limits: &Limits,
) -> Result<String, LimitError> {
    let mut labels: Vec<&str> = expr.variables().collect();
    labels.sort_by_cached_key(|label| natural_order(label));
    let identifiers = identifiers(&labels);
    let body = if language == Language::Python { expr.clone() } else { without_powers(expr) };
    let named = shared::named_operations(&body, MOST_OPERANDS_IN_A_LINE);
    let code = Code {
        infix: Infix::code(&body).with_named(&named),
        language,
        identifiers: labels.iter().copied().zip(identifiers.iter().map(String::as_str)).collect(),
        has_exact_division: divides_numbers(&body),
    };

    let count = labels.len();
    let listed = |quote: fn(&str) -> String| {
        labels.iter().map(|label| format!("    {},\n", quote(label))).collect::<String>()
    };
    let bound = |keyword: &str| {
        let used = labels
            .iter()
            .zip(&identifiers)
            .enumerate()
            .filter(|(_, (label, _))| body.names().find(label).is_some());
        used.map(|(index, (_, name))| format!("    {keyword} {name} = values[{index}];\n"))
            .collect::<String>()
    };
    let has_values = body.variables().len() > 0;
    let (head, definition, result) = match language {
        Language::C => (
            format!(
                "/* values[i] is the value of pathsum_variables[i]. The list ends with a null pointer. */\n\
                 const char *const pathsum_variables[] = {{\n{}    0,\n}};\n\n\
                 double pathsum(const double *values) {{\n{}",
                listed(c_string),
                if has_values { bound("const double") } else { "    (void)values;\n".into() },
            ),
            ["    const double ", ";\n"],
            ["    return ", ";\n}"],
        ),
        Language::Rust => (
            format!(
                "/// The variables, in the order that [`pathsum`] takes their values.\n\
                 pub static PATHSUM_VARIABLES: [&str; {count}] = [\n{}];\n\n\
                 /// The value of the expression.\n\
                 pub fn pathsum({}values: &[f64; {count}]) -> f64 {{\n{}",
                listed(|label| format!("{label:?}")),
                if has_values { "" } else { "_" },
                bound("let"),
            ),
            ["    let ", ";\n"],
            ["    ", "\n}"],
        ),
        Language::Python => (
            format!(
                "{}# The variables, in the order that pathsum takes their values.\n\
                 PATHSUM_VARIABLES = (\n{})\n\n\n\
                 def pathsum({}):\n",
                if code.has_fractions(&body) { "from fractions import Fraction\n\n" } else { "" },
                listed(python_string),
                identifiers.join(", "),
            ),
            ["    ", "\n"],
            ["    return ", ""],
        ),
    };
    let prefix = shared::unused_prefix(identifiers.iter().map(String::as_str));
    Lines { head, prefix, definition, result }.write(&body, code, &named, limits)
}

/// `a2` before `a10`, so that every form of an expression takes its values in the same order.
fn natural_order(label: &str) -> (&str, usize, &str) {
    let (stem, number) = label.split_at(label.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (stem, number.len(), number)
}

/// A distinct identifier for each label. One such as `x`, `a1` or `a_1` stays. Any other could be a
/// keyword or a macro, and becomes `v_` and its letters in lower case, with a number if that is taken.
fn identifiers(labels: &[&str]) -> Vec<String> {
    let (mut taken, mut repeats) = (FxHashSet::default(), FxHashMap::default());
    let identifier = |label: &&str| {
        let index = label.strip_prefix(|c: char| c.is_ascii_lowercase());
        if index.is_some_and(|index| {
            index.strip_prefix('_').unwrap_or(index).bytes().all(|byte| byte.is_ascii_digit())
        }) && !label.starts_with("v_")
        {
            return (*label).to_owned();
        }
        let words =
            label.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let stem = format!("v_{}", words.collect::<Vec<_>>().join("_").to_ascii_lowercase());
        let mut name = stem.clone();
        while !taken.insert(name.clone()) {
            let number = repeats.entry(stem.clone()).or_insert(1usize);
            *number += 1;
            name = format!("{}_{number}", stem.trim_end_matches('_'));
        }
        name
    };
    labels.iter().map(identifier).collect()
}

/// The expression with each power as its square-and-multiply chain.
fn without_powers(expr: &Expr) -> Expr {
    let mut builder = ExprBuilder::with_names(expr.names());
    let mut copies: Vec<NodeId> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        copies.push(match node.map_children(|child| copies[child.index()]) {
            Node::Const(id) => builder.constant(expr.constant(id)),
            Node::Pow(_, 0) => builder.integer(1),
            Node::Pow(base, exponent) => {
                let magnitude = exponent.unsigned_abs();
                let power = (0..magnitude.ilog2()).rev().fold(base, |power, bit| {
                    let square = builder.mul(power, power);
                    if magnitude >> bit & 1 == 1 { builder.mul(square, base) } else { square }
                });
                let one = builder.integer(1);
                if exponent < 0 { builder.div(one, power) } else { power }
            }
            other => builder.node(other),
        });
    }
    builder.finish(copies[expr.root().index()])
}

/// Whether some division has no variable in it, which Python would carry out in floating point.
fn divides_numbers(expr: &Expr) -> bool {
    let mut varies: Vec<bool> = Vec::with_capacity(expr.nodes().len());
    expr.nodes().iter().any(|node| {
        let has_variable =
            matches!(node, Node::Var(_)) || node.children().any(|child| varies[child.index()]);
        varies.push(has_variable);
        !has_variable && matches!(node, Node::Div(..) | Node::Pow(_, ..0))
    })
}

/// Octal escapes end after three digits, and `?` could start a trigraph.
fn c_string(label: &str) -> String {
    let escaped = label.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

fn python_string(label: &str) -> String {
    let escaped = label.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        ' '..='~' => c.into(),
        ..='\u{ffff}' => format!("\\u{:04x}", u32::from(c)),
        _ => format!("\\U{:08x}", u32::from(c)),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

struct Code<'a> {
    infix: Infix<'a>,
    language: Language,
    identifiers: FxHashMap<&'a str, &'a str>,
    has_exact_division: bool,
}

impl Code<'_> {
    fn has_fractions(&self, expr: &Expr) -> bool {
        let is_fraction =
            |node: &Node| matches!(*node, Node::Const(id) if !expr.constant(id).is_integer());
        self.has_exact_division || expr.nodes().iter().any(is_fraction)
    }
}

impl Notation for Code<'_> {
    fn variable<'a>(&self, label: &'a str) -> Cow<'a, str> {
        self.identifiers[label].to_owned().into()
    }

    fn constant(&self, value: &BigRational) -> String {
        // Python refuses a decimal literal of over 4300 digits.
        let integer = |part: &num_bigint::BigInt| {
            if part.bits() > 10_000 { format!("{part:#x}") } else { part.to_string() }
        };
        match (self.language, value.to_f64().filter(|float| float.is_finite())) {
            (Language::Python, _) if !value.is_integer() => {
                format!("Fraction({}, {})", integer(value.numer()), integer(value.denom()))
            }
            (Language::Python, _) if self.has_exact_division => {
                format!("Fraction({})", integer(value.numer()))
            }
            (Language::Python, _) => integer(value.numer()),
            (_, Some(float)) => format!("{float:?}"),
            (Language::C, None) => "(1e308 * 1e308)".to_owned(),
            (Language::Rust, None) => "f64::INFINITY".to_owned(),
        }
    }

    fn operation(&self, id: NodeId, position: Position, pieces: &mut Vec<Piece>) {
        self.infix.operation(id, position, pieces);
    }
}
