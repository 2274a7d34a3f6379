//! A function in a programming language that computes each distinct subexpression once.
//!
//! The program becomes a list of short statements. Compilers take more than linear time, or overflow
//! their stacks, on a long function, so [`schedule`] cuts a long list into parts that pass values
//! through a scratch array. Each [`Language`] then puts its own frame around the parts.

mod c;
mod fortran;
mod identifiers;
mod python;
mod range;
mod rust;
mod schedule;

use std::borrow::Cow;

use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::Writer;
use super::infix::{Grouping, Infix, Signs, Words};
use super::layout::Printer;
use super::lines::{Outputs, named_operations, unused_prefix};
use crate::expr::{Callee, Expr, ExprBuilder, Function, Node, NodeId};
use crate::io::error::abridged;
use crate::io::{Note, Noted};
use crate::power::by_squaring;
use crate::{Limit, LimitError};
pub(super) use c::C;
pub(super) use fortran::Fortran;
use identifiers::Identifiers;
pub use identifiers::{FunctionName, FunctionNameError};
pub(super) use python::{Numpy, Python};
pub(super) use rust::Rust;
use schedule::{Schedule, Step, Storage};

/// Keeps lines readable, and their nesting within what every compiler takes.
const MOST_OPERANDS_IN_A_LINE: usize = 12;

pub(super) trait Language {
    const STORAGE: Storage;
    const PI: &'static str;
    /// Whether it computes with whatever numbers it is given, and so keeps constants and powers exact.
    const IS_EXACT: bool = false;
    /// Whether a name may have letters beyond ASCII.
    const HAS_UNICODE_NAMES: bool = false;

    /// `is_rational` if even an integer must be of a type that divides exactly.
    fn constant(&self, value: &BigRational, is_rational: bool) -> String;

    /// What is called for a known function. `own` is the name of the generated one.
    fn function(&self, function: Function, own: &str) -> String;

    /// The whole file.
    fn file(&self, unit: &Unit<'_>) -> String;
}

/// One line of a function's body.
pub(super) enum Statement<'a> {
    /// A name for the variable at this position.
    Input(&'a str, usize),
    Define(&'a str, String),
    /// A name for what an earlier part left in this slot of the scratch array.
    Load(&'a str, usize),
    Store(usize, &'a str),
    /// The value of the output at this position.
    Output(usize, String),
}

/// All that a language needs to write the file.
pub(super) struct Unit<'a> {
    name: &'a str,
    /// The labels in the order in which the function takes their values, and their identifiers.
    variables: Vec<(&'a str, &'a str)>,
    /// Empty for a lone output, which is returned.
    outputs: &'a [&'a str],
    /// At least one.
    parts: Vec<Vec<Statement<'a>>>,
    scratch_slots: usize,
    known_functions: Vec<Function>,
    /// Each identifier with its number of arguments.
    unknown_functions: Vec<(&'a str, usize)>,
    has_pi: bool,
    has_fractions: bool,
    has_infinity: bool,
}

impl Unit<'_> {
    /// Whether a part reads variables, uses the scratch array, and gives outputs.
    fn needs(part: &[Statement<'_>]) -> [bool; 3] {
        let has = |is_kind: fn(&Statement<'_>) -> bool| part.iter().any(is_kind);
        [
            has(|it| matches!(it, Statement::Input(..))),
            has(|it| matches!(it, Statement::Load(..) | Statement::Store(..))),
            has(|it| matches!(it, Statement::Output(..))),
        ]
    }

    /// The arguments of a part, out of those for the values, the scratch array and the outputs.
    fn arguments(part: &[Statement<'_>], all: [&str; 3]) -> String {
        let needed = all
            .into_iter()
            .zip(Self::needs(part))
            .filter_map(|(it, is_needed)| is_needed.then_some(it));
        needed.collect::<Vec<_>>().join(", ")
    }

    fn labels(&self) -> impl Iterator<Item = &str> + Clone {
        self.variables.iter().map(|(label, _)| *label)
    }
}

pub(super) fn write<L: Language>(
    outputs: &Outputs<'_>,
    language: &L,
    writer: &Writer,
) -> Result<Noted<String>, LimitError> {
    let body = if L::IS_EXACT { outputs.expr.clone() } else { without_powers(outputs.expr) };
    let lowered = Outputs {
        expr: &body,
        roots: body.items(body.root()),
        names: Vec::new(),
        is_pattern: false,
    };
    let name = writer.function_name.as_str();
    let identifiers = Identifiers::new(outputs, name, L::HAS_UNICODE_NAMES);
    let words = Code::new(&lowered, language, &identifiers, name);
    let named = named_operations(&body, MOST_OPERANDS_IN_A_LINE);
    let schedule = Schedule::new(&body, &lowered.roots, &named, L::STORAGE);
    let prefix = unused_prefix(identifiers.all().chain([name.to_ascii_lowercase().as_str()]));
    let infix = Infix {
        expr: &body,
        words: &words,
        signs: Signs::CODE,
        grouping: Grouping::Kept,
        named: &named,
    };
    let printer =
        Printer::new(&body, infix, |id| Some(format!("{prefix}{}", schedule.number(id)?)));
    writer.limits.check(Limit::OutputBytes, printer.length(&lowered.roots))?;

    let variables: Vec<_> = identifiers.variables().collect();
    let positions: FxHashMap<_, _> =
        variables.iter().map(|(_, identifier)| *identifier).zip(0..).collect();
    let atom = |id| printer.atom(id).unwrap_or_default();
    let written = |write: &dyn Fn(&mut String)| {
        let mut text = String::new();
        write(&mut text);
        text
    };
    let statement = |step: &Step| match *step {
        Step::Input(id) => Statement::Input(atom(id), positions[atom(id)]),
        Step::Define(id) => {
            Statement::Define(atom(id), written(&|text| printer.write_out(id, text)))
        }
        Step::Load(id, slot) => Statement::Load(atom(id), slot),
        Step::Store(id, slot) => Statement::Store(slot, atom(id)),
        Step::Output(at) => {
            Statement::Output(at, written(&|text| printer.write(lowered.roots[at], text)))
        }
    };
    let mut parts: Vec<Vec<_>> =
        schedule.parts.iter().map(|part| part.iter().map(statement).collect()).collect();
    if let [whole] = parts.as_mut_slice() {
        whole.sort_by_key(|it| {
            if let Statement::Input(_, position) = it { *position } else { usize::MAX }
        });
    }
    let out_of_range = range::out_of_range(&body).filter(|_| !L::IS_EXACT || body.has_calls());
    let unit = Unit {
        name,
        variables,
        outputs: &outputs.names,
        parts,
        scratch_slots: schedule.scratch_slots,
        known_functions: words.known_functions(),
        unknown_functions: identifiers.functions().collect(),
        has_pi: lowered.calls().any(|(id, ..)| body.is_pi(id)),
        has_fractions: words.is_rational || constants(&body).any(|value| !value.is_integer()),
        has_infinity: constants(&body).any(|value| range::float(value).is_none()),
    };
    let value = language.file(&unit);
    writer.limits.check(Limit::OutputBytes, value.len() as u64)?;
    Ok(Noted { value, notes: out_of_range.into_iter().chain(missing_functions(&unit)).collect() })
}

fn constants(expr: &Expr) -> impl Iterator<Item = &BigRational> {
    expr.nodes()
        .iter()
        .filter_map(|node| if let Node::Const(id) = *node { Some(expr.constant(id)) } else { None })
}

fn missing_functions(unit: &Unit<'_>) -> Option<Note> {
    let ((first, _), others) = unit.unknown_functions.split_first()?;
    let others =
        if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
    let note =
        Note::new(format!("the code calls the unknown function `{}`{others}", abridged(first)));
    Some(note.with_remedy("supply a definition where the code is used"))
}

/// The expression with each integer power as its square-and-multiply chain.
fn without_powers(expr: &Expr) -> Expr {
    let mut builder = ExprBuilder::with_names(expr.names());
    let mut copies: Vec<NodeId> = Vec::with_capacity(expr.nodes().len());
    for &node in expr.nodes() {
        copies.push(match node {
            Node::Pow(base, exponent) => {
                let (base, magnitude) = (copies[base.index()], exponent.unsigned_abs());
                let power = by_squaring(&base, magnitude, |&left, &right| builder.mul(left, right));
                let one = builder.integer(1);
                let power = power.unwrap_or(one);
                if exponent < 0 { builder.div(one, power) } else { power }
            }
            _ => builder.copy_node(expr, node, |child| copies[child.index()]),
        });
    }
    builder.finish(copies[expr.root().index()])
}

struct Code<'a, L> {
    expr: &'a Expr,
    language: &'a L,
    identifiers: &'a Identifiers<'a>,
    /// Whether some division has no variable in it, which Python would carry out in floating point.
    is_rational: bool,
    /// By callee and number of arguments.
    openings: FxHashMap<(Callee, usize), String>,
}

impl<'a, L: Language> Code<'a, L> {
    fn new(
        outputs: &Outputs<'a>,
        language: &'a L,
        identifiers: &'a Identifiers<'a>,
        own: &str,
    ) -> Self {
        let expr = outputs.expr;
        let mut openings = FxHashMap::default();
        for (_, callee, arguments) in outputs.calls().filter(|&(id, ..)| !expr.is_pi(id)) {
            let arity = expr.items(arguments).len();
            openings.entry((callee, arity)).or_insert_with(|| match callee {
                Callee::Known(function) => language.function(function, own) + "(",
                Callee::Unknown(_) => {
                    identifiers.function(expr.callee_name(callee), arity).to_owned() + "("
                }
            });
        }
        let is_inexact = expr.above(|node| matches!(node, Node::Var(_) | Node::Call(..)));
        let divides_numbers = |(node, is_inexact): (&Node, bool)| {
            !is_inexact && matches!(node, Node::Div(..) | Node::Pow(_, ..0))
        };
        let is_rational = expr.nodes().iter().zip(is_inexact).any(divides_numbers);
        Self { expr, language, identifiers, is_rational, openings }
    }

    fn known_functions(&self) -> Vec<Function> {
        let is_called = |function: &Function| {
            self.openings.contains_key(&(Callee::Known(*function), function.arity()))
        };
        Function::ALL.iter().copied().filter(is_called).collect()
    }
}

impl<L: Language> Words for Code<'_, L> {
    fn variable<'a>(&'a self, label: &'a str) -> Cow<'a, str> {
        self.identifiers.variable(label).into()
    }

    fn constant(&self, value: &BigRational) -> String {
        self.language.constant(value, self.is_rational)
    }

    fn is_fraction(&self, _: &BigRational) -> bool {
        false
    }

    fn pi(&self) -> Option<&str> {
        Some(L::PI)
    }

    fn call(&self, callee: Callee, arguments: NodeId) -> [&str; 2] {
        [&self.openings[&(callee, self.expr.items(arguments).len())], ")"]
    }
}
