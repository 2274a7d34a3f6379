//! Writing rules, in our own form and for other tools.

mod egg;
mod egglog;

use std::fmt;

pub(super) use self::egglog::{ANY_TERM, UNKNOWN_FUNCTION, is_support};
use super::RuleFormat;
use super::foreign::Reason;
use super::line::is_bare_name;
use crate::expr::{Callee, Expr, Function, Node};
use crate::io::escape::quote;
use crate::io::print::write_pattern;
use crate::io::{Note, Noted, printable};
use crate::shorten::{Guard, Rule};
use crate::{Limit, Limits};

/// Writes a file of rules and comments.
///
/// ```
/// use pathsum::io::{RuleFile, RuleFormat, RuleWriter};
///
/// let file = RuleFile::read("twice: ?a + ?a => 2*?a", &Default::default())?;
/// let mut writer = RuleWriter::new(RuleFormat::Egglog);
/// file.rules().for_each(|rule| writer.rule(rule));
/// assert!(writer.finish().value.ends_with(r#"(rewrite (Add ?a ?a) (Mul (Num 2) ?a) :name "twice")"#));
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct RuleWriter {
    format: RuleFormat,
    lines: Vec<String>,
    declarations: egglog::Declarations,
    notes: Vec<Note>,
}

impl RuleWriter {
    /// A file with nothing in it yet.
    pub fn new(format: RuleFormat) -> Self {
        Self { format, lines: Vec::new(), declarations: Default::default(), notes: Vec::new() }
    }

    /// Adds a comment for each line of the text. An empty line stays empty.
    pub fn comment(&mut self, text: &str) {
        let sign = match self.format {
            RuleFormat::Rules => "#",
            RuleFormat::Egg => "//",
            RuleFormat::Egglog => ";",
        };
        self.lines.extend(text.split('\n').map(|line| match line {
            "" => String::new(),
            _ => format!("{sign} {}", printable(line)),
        }));
    }

    /// Adds a rule, or a comment and a note if the format cannot hold it.
    pub fn rule(&mut self, rule: &Rule) {
        let name = rule.name();
        let line = match self.format {
            RuleFormat::Rules if is_bare_name(name) && name.trim() == name => {
                Ok(format!("{name}: {rule}"))
            }
            RuleFormat::Rules => Ok(format!("{}: {rule}", quote(name))),
            RuleFormat::Egg => egg::statement(rule),
            RuleFormat::Egglog => self.declarations.command(rule),
        };
        match line {
            Ok(line) => self.lines.push(line),
            Err(reason) => {
                let note = Note::new(format!("the rule `{name}` is left out: {reason}")).warning();
                self.comment(note.message());
                self.notes.push(note);
            }
        }
    }

    /// The text, with no line break at the end, and a note for each rule that was left out.
    pub fn finish(self) -> Noted<String> {
        let value = match self.format {
            RuleFormat::Rules => self.lines.join("\n"),
            RuleFormat::Egg => egg::function(&self.lines),
            RuleFormat::Egglog => format!("{}\n{}", self.declarations, self.lines.join("\n")),
        };
        Noted { value, notes: self.notes }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = &self.text {
            return f.pad(text);
        }
        let equation = &self.equation;
        let [left, right] = [&equation.left, &equation.right].map(pattern_text);
        let mut text = format!("{left} {} {right}", if equation.both_ways { "<=>" } else { "=>" });
        for (guard, position) in equation.guards.iter().zip(0..) {
            let name = if matches!(guard, Guard::Nonzero(_)) { "nonzero" } else { "constant" };
            let separator = if position == 0 { " if" } else { "," };
            text += &format!("{separator} {name}({})", pattern_text(guard.operand()));
        }
        f.pad(&text)
    }
}

/// A pattern has few symbols, so there is no need for a limit.
pub(super) fn pattern_text(pattern: &Expr) -> String {
    write_pattern(pattern, &Limits::default().with(Limit::OutputBytes, u64::MAX))
        .unwrap_or_default()
}

/// How another tool writes the parts of a pattern.
trait Dialect {
    /// For `+ - * /`, a sign and a power, in that order.
    const OPERATORS: [&str; 6];

    fn variable(&self, name: &str) -> Result<String, Reason>;

    /// The number is an integer or a fraction, and may have a sign.
    fn number(&self, number: &str) -> Result<String, Reason>;

    fn function(&mut self, name: &str, is_known: bool, arity: usize) -> Result<String, Reason>;

    fn pattern(&mut self, pattern: &Expr) -> Result<String, Reason> {
        let [add, sub, mul, div, neg, pow] = Self::OPERATORS;
        let mut texts: Vec<String> = Vec::with_capacity(pattern.nodes().len());
        for &node in pattern.nodes() {
            let operands: Vec<_> =
                node.children().map(|child| texts[child.index()].as_str()).collect();
            let operands = operands.join(" ");
            let list = |head: &str| format!("({head} {operands})");
            texts.push(match node {
                Node::Var(id) => self.variable(pattern.names().name(id))?,
                Node::Const(id) => self.number(&pattern.constant(id).to_string())?,
                Node::Neg(operand) => match pattern[operand] {
                    Node::Const(id) if *pattern.constant(id) != Default::default() => {
                        self.number(&format!("-{}", pattern.constant(id)))?
                    }
                    _ => list(neg),
                },
                Node::Add(..) => list(add),
                Node::Sub(..) => list(sub),
                Node::Mul(..) => list(mul),
                Node::Div(..) => list(div),
                Node::Pow(_, exponent) => {
                    format!("({pow} {operands} {})", self.number(&exponent.to_string())?)
                }
                Node::Call(Callee::Known(Function::Pow), _) => list(pow),
                Node::Call(callee, arguments) => {
                    let (is_known, arity) =
                        (matches!(callee, Callee::Known(_)), pattern.items(arguments).len());
                    list(&self.function(pattern.callee_name(callee), is_known, arity)?)
                }
                Node::Comma(..) => operands.clone(),
            });
        }
        Ok(texts.swap_remove(pattern.root().index()))
    }
}
