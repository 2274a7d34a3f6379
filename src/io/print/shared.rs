//! Lines of `t1 = …`, one for each repeated subexpression, and then the result.

use rustc_hash::FxHashSet;

use super::infix::{Grouping, Infix};
use super::layout::{Notation, Printer};
use super::write_label;
use crate::expr::{Expr, Node};
use crate::io::number::is_digits;
use crate::{Limit, LimitError, Limits};

pub(super) fn write(expr: &Expr, limits: &Limits) -> Result<String, LimitError> {
    let named = named_operations(expr, usize::MAX);
    let notation = Infix::plain(expr, Grouping::Kept, write_label).with_named(&named);
    let prefix = unused_prefix(expr.variables());
    Lines { head: String::new(), prefix, definition: ["", "\n"], result: ["", ""] }
        .write(expr, notation, &named, limits)
}

/// For each node, whether it gets a line of its own: if it is repeated, or has grown to `longest` operands.
pub(super) fn named_operations(expr: &Expr, longest: usize) -> Vec<bool> {
    let is_leaf = |node: Node| node.children().next().is_none();
    let mut operands: Vec<usize> = Vec::with_capacity(expr.nodes().len());
    let is_named = |(&node, uses): (&Node, u32)| {
        let is_trivial =
            is_leaf(node) || matches!(node, Node::Neg(operand) if is_leaf(expr[operand]));
        // A sign or an exponent counts as an operand, so that towers of them are cut too.
        let count = node.children().map(|child| operands[child.index()]).sum::<usize>()
            + usize::from(node.children().count() < 2);
        let is_named = !is_trivial && (uses > 1 || (uses == 1 && count >= longest));
        operands.push(if is_named { 1 } else { count });
        is_named
    };
    expr.nodes().iter().zip(expr.use_counts()).map(is_named).collect()
}

/// The shortest of `t`, `tt`, … that no name starts with before a number.
pub(super) fn unused_prefix<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let length = |name: &str| {
        let rest = name.trim_start_matches('t');
        is_digits(rest).then_some(name.len() - rest.len())
    };
    let taken: FxHashSet<usize> = names.filter_map(length).collect();
    "t".repeat((1..).find(|length| !taken.contains(length)).unwrap_or(1))
}

/// The text around the definitions and the result.
pub(super) struct Lines {
    pub(super) head: String,
    /// Starts the name of each definition.
    pub(super) prefix: String,
    /// Before and after each definition.
    pub(super) definition: [&'static str; 2],
    /// Before and after the result.
    pub(super) result: [&'static str; 2],
}

impl Lines {
    pub(super) fn write(
        self,
        expr: &Expr,
        notation: impl Notation,
        named: &[bool],
        limits: &Limits,
    ) -> Result<String, LimitError> {
        let mut names = (1u32..).map(|number| format!("{}{number}", self.prefix));
        let printer =
            Printer::with_names(expr, notation, |id| named[id.index()].then(|| names.next())?);
        let per_definition = self.definition.concat().len() + " = ".len();
        let frame = printer.named().map(|(_, name)| name.len() + per_definition).sum::<usize>()
            + self.head.len()
            + self.result.concat().len();
        limits.check(Limit::OutputBytes, printer.length().saturating_add(frame as u64))?;

        let mut text = self.head;
        for (id, name) in printer.named() {
            text.extend([self.definition[0], name, " = "]);
            printer.write(id, &mut text);
            text.push_str(self.definition[1]);
        }
        text.push_str(self.result[0]);
        printer.write(expr.root(), &mut text);
        Ok(text + self.result[1])
    }
}
