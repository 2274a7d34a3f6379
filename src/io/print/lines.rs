//! Lines of `t1 = …`, one for each subexpression that has a name, and then the outputs.

use rustc_hash::FxHashSet;

use super::layout::{Notation, Printer};
use crate::expr::{Callee, Expr, Function, Node, NodeId, Program};
use crate::io::number::is_digits;
use crate::io::syntax::functions;
use crate::{Limit, LimitError, Limits};

/// What is to be written.
pub(super) struct Outputs<'a> {
    pub(super) expr: &'a Expr,
    pub(super) roots: Vec<NodeId>,
    /// One for each root, or none if a lone output goes without.
    pub(super) names: Vec<&'a str>,
    /// Whether a variable named `?a` is written bare.
    pub(super) is_pattern: bool,
}

impl<'a> Outputs<'a> {
    pub(super) fn of(program: &'a Program, shows_names: bool) -> Self {
        let names = program.names().filter(|_| shows_names).collect();
        Self { expr: program.body(), roots: program.roots(), names, is_pattern: false }
    }

    /// Each call, with its list of arguments.
    pub(super) fn calls(&self) -> impl Iterator<Item = (NodeId, Callee, NodeId)> + Clone {
        self.expr.nodes().iter().enumerate().filter_map(|(index, node)| match *node {
            Node::Call(callee, arguments) => Some((NodeId::new(index), callee, arguments)),
            _ => None,
        })
    }

    /// The variables that would be read as a constant or as an output if they were written bare.
    pub(super) fn shadowed_variables(&self) -> FxHashSet<&'a str> {
        let expr = self.expr;
        let mut shadowed: FxHashSet<_> = self.names.iter().copied().collect();
        if self.calls().any(|(_, callee, _)| matches!(callee, Callee::Known(_))) {
            shadowed.extend(expr.variables().filter(|name| functions::is_pi(name)));
        }
        for (_, _, arguments) in self.calls().filter(|call| call.1 == Callee::Known(Function::Pow))
        {
            if let Node::Var(base) = expr[expr.items(arguments)[0]] {
                shadowed.extend(
                    Some(expr.names().name(base)).filter(|name| ["e", "E", "ℯ"].contains(name)),
                );
            }
        }
        shadowed.retain(|name| expr.names().find(name).is_some());
        shadowed
    }

    /// Whether `pi` would be read back as π. That takes some other call, and no output of that name.
    pub(super) fn can_name_pi(&self) -> bool {
        let is_read_as_call = |(id, callee, arguments): (NodeId, Callee, NodeId)| match callee {
            Callee::Known(Function::Pow) => match self.expr[self.expr.items(arguments)[1]] {
                Node::Const(exponent) => !self.expr.constant(exponent).is_integer(),
                exponent => matches!(exponent, Node::Var(_)),
            },
            _ => matches!(callee, Callee::Known(_)) && !self.expr.is_pi(id),
        };
        self.calls().any(is_read_as_call) && !self.names.iter().any(|name| functions::is_pi(name))
    }

    /// `t1`, `t2`, …, or with more `t`s if any such name is in use.
    pub(super) fn fresh_names(&self) -> impl Iterator<Item = String> + use<> {
        let functions = self.calls().map(|(_, callee, _)| self.expr.callee_name(callee));
        let prefix =
            unused_prefix(self.expr.variables().chain(self.names.iter().copied()).chain(functions));
        (1u32..).map(move |number| format!("{prefix}{number}"))
    }
}

/// For each node, whether it gets a line of its own: if it is repeated, or has grown to `longest` operands.
pub(super) fn named_operations(expr: &Expr, longest: usize) -> Vec<bool> {
    // A list is written wherever it is used, and its items with it.
    let mut uses = vec![0u32; expr.nodes().len()];
    uses[expr.root().index()] = 1;
    for (id, node) in expr.numbered_nodes().rev() {
        let each = if matches!(node, Node::Comma(..)) { uses[id.index()] } else { 1 };
        node.children()
            .for_each(|child| uses[child.index()] = uses[child.index()].saturating_add(each));
    }
    let is_leaf = |id: NodeId| expr[id].children().next().is_none() || expr.is_pi(id);
    let mut operands: Vec<usize> = Vec::with_capacity(expr.nodes().len());
    let is_named = |(id, node): (NodeId, Node)| {
        let is_trivial = is_leaf(id)
            || matches!(node, Node::Comma(..))
            || matches!(node, Node::Neg(operand) if is_leaf(operand));
        // A sign, an exponent or a function counts as an operand, so that towers of them are cut too.
        let count =
            node.children().map(|child| operands[child.index()]).fold(0, usize::saturating_add);
        let count = count.saturating_add(usize::from(node.children().count() < 2));
        let is_named =
            !is_trivial && (uses[id.index()] > 1 || (id != expr.root() && count >= longest));
        operands.push(if is_named { 1 } else { count });
        is_named
    };
    expr.numbered_nodes().map(is_named).collect()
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

/// The text around and between the lines.
#[derive(Default)]
pub(super) struct Lines<'a> {
    /// Before the first line and after the last.
    pub(super) frame: [&'a str; 2],
    pub(super) separator: &'a str,
    /// Before a line's name, between the name and its value, and after the value.
    pub(super) definition: [&'a str; 3],
    /// Lines that come first, as names and values.
    pub(super) aliases: Vec<[String; 2]>,
    /// The outputs' names as they are written, unless a lone output goes without.
    pub(super) targets: Vec<String>,
}

impl Lines<'_> {
    pub(super) fn write(
        &self,
        printer: &Printer<'_, impl Notation>,
        roots: &[NodeId],
        limits: &Limits,
    ) -> Result<String, LimitError> {
        let [before, between, after] = self.definition;
        let names =
            printer.named().map(|(_, name)| name.len()).chain(self.targets.iter().map(String::len));
        let names = names.chain(self.aliases.iter().map(|[name, value]| name.len() + value.len()));
        let per_line = self.definition.concat().len() + self.separator.len();
        let length = names.map(|length| length + per_line).sum::<usize>()
            + self.frame.concat().len()
            - if self.targets.is_empty() { 0 } else { self.separator.len() };
        limits.check(Limit::OutputBytes, printer.length(roots).saturating_add(length as u64))?;

        let mut text = self.frame[0].to_owned();
        for [name, value] in &self.aliases {
            text.extend([before, name, between, value, after, self.separator]);
        }
        for (id, name) in printer.named() {
            text.extend([before, name, between]);
            printer.write_out(id, &mut text);
            text.extend([after, self.separator]);
        }
        for (position, (name, &root)) in self.targets.iter().zip(roots).enumerate() {
            text.extend([if position == 0 { "" } else { self.separator }, before, name, between]);
            printer.write(root, &mut text);
            text.push_str(after);
        }
        if self.targets.is_empty() {
            printer.write(roots[0], &mut text);
        }
        Ok(text + self.frame[1])
    }
}
