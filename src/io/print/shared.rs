//! Lines of `t1 = …`, one for each repeated subexpression, and then the result.

use rustc_hash::FxHashSet;

use super::infix::{Grouping, Infix};
use super::layout::Printer;
use super::write_label;
use crate::expr::{Expr, Node};
use crate::io::number::is_digits;
use crate::{Limit, LimitError, Limits};

pub(super) fn write(expr: &Expr, limits: &Limits) -> Result<String, LimitError> {
    let is_leaf = |node: Node| node.children().next().is_none();
    let is_trivial =
        |node| is_leaf(node) || matches!(node, Node::Neg(operand) if is_leaf(expr[operand]));
    let uses = expr.nodes().iter().zip(expr.use_counts());
    let named: Vec<bool> = uses.map(|(&node, uses)| uses > 1 && !is_trivial(node)).collect();

    let prefix = unused_prefix(expr);
    let mut names = (1u32..).map(|number| format!("{prefix}{number}"));
    let notation = Infix::plain(expr, Grouping::Kept, write_label).with_named(&named);
    let printer =
        Printer::with_names(expr, notation, |id| named[id.index()].then(|| names.next())?);
    let heads: usize = printer.named().map(|(_, name)| name.len() + " = \n".len()).sum();
    limits.check(Limit::OutputBytes, printer.length().saturating_add(heads as u64))?;

    let mut text = String::new();
    for (id, name) in printer.named() {
        text.extend([name, " = "]);
        printer.write(id, &mut text);
        text.push('\n');
    }
    printer.write(expr.root(), &mut text);
    Ok(text)
}

/// The shortest of `t`, `tt`, … that no label starts with before a number.
fn unused_prefix(expr: &Expr) -> String {
    let taken: FxHashSet<usize> = (expr.variables())
        .filter_map(|label| {
            let rest = label.trim_start_matches('t');
            is_digits(rest).then_some(label.len() - rest.len())
        })
        .collect();
    "t".repeat((1..).find(|length| !taken.contains(length)).unwrap_or(1))
}
