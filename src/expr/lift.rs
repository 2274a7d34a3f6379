//! Calls as variables, for the algorithms that know only arithmetic.
//!
//! Each distinct call becomes a new variable, and its arguments become further roots, so that they
//! can be rewritten together with the rest. Putting the calls back fails if an argument has come to
//! depend on its own call.

use super::{Callee, Expr, ExprBuilder, Names, Node, NodeId};

/// An expression or a list of them, with its calls taken out.
#[derive(Clone, Debug)]
pub(crate) struct Lifted {
    original: Expr,
    /// Has no calls. Its root lists the original's outputs, and then the arguments of each call.
    body: Expr,
    outputs: usize,
    /// Inner calls first.
    calls: Vec<LiftedCall>,
    /// The variable for each of `calls`.
    variables: Names,
}

/// A call that a variable stands for.
#[derive(Clone, Debug)]
pub(crate) struct LiftedCall {
    pub(crate) callee: Callee,
    /// The positions of its arguments in the list at the root of [`Lifted::body`].
    pub(crate) arguments: std::ops::Range<usize>,
}

impl Lifted {
    pub(crate) fn new(original: &Expr) -> Self {
        let prefix = original.names().unused_prefix("call");
        let mut roots = original.items(original.root());
        let outputs = roots.len();
        let (mut calls, mut variables) = (Vec::new(), Names::default());
        let mut builder = ExprBuilder::with_names(original.names());
        let mut copies: Vec<NodeId> = Vec::with_capacity(original.nodes().len());
        for (_, node) in original.numbered_nodes() {
            copies.push(if let Node::Call(callee, arguments) = node {
                let start = roots.len();
                roots.extend(original.items(arguments));
                let name = format!("{prefix}{}", calls.len());
                calls.push(LiftedCall { callee, arguments: start..roots.len() });
                variables.push_new(&name);
                builder.named(&name)
            } else {
                builder.copy_node(original, node, |child| copies[child.index()])
            });
        }
        let root = builder.list(roots.iter().map(|root| copies[root.index()]));
        let body = root.map_or_else(|| original.clone(), |root| builder.finish(root));
        Self { original: original.clone(), body, outputs, calls, variables }
    }

    pub(crate) fn body(&self) -> &Expr {
        &self.body
    }

    /// The call that a variable of the body stands for, if any.
    pub(crate) fn call(&self, variable: &str) -> Option<&LiftedCall> {
        self.variables.find(variable).map(|id| &self.calls[id.index()])
    }

    /// Puts the calls back into a rewritten body, and returns the list of its outputs. `None` if the
    /// list has another length, or if a call's argument depends on that call.
    pub(crate) fn restore(&self, body: &Expr) -> Option<Expr> {
        let roots = body.items(body.root());
        if roots.len() != self.calls.last().map_or(self.outputs, |call| call.arguments.end) {
            return None;
        }
        let call_at = |id: NodeId| match body[id] {
            Node::Var(variable) => self.call(body.names().name(variable)),
            _ => None,
        };
        let mut builder = ExprBuilder::with_names(self.original.names());
        let mut copies: Vec<Option<NodeId>> = vec![None; body.nodes().len()];
        let mut is_open = vec![false; body.nodes().len()];
        let mut stack: Vec<NodeId> = roots[..self.outputs].iter().rev().copied().collect();
        while let Some(&id) = stack.last() {
            let call = call_at(id);
            let arguments = call.map_or(&[][..], |call| &roots[call.arguments.clone()]);
            let operands = body[id].children().chain(arguments.iter().copied());
            let missing: Vec<_> = operands.filter(|it| copies[it.index()].is_none()).collect();
            if !missing.is_empty() {
                if std::mem::replace(&mut is_open[id.index()], true) {
                    return None;
                }
                stack.extend(missing.into_iter().rev());
                continue;
            }
            stack.pop();
            let copy = |operand: NodeId| copies[operand.index()].unwrap_or(operand);
            copies[id.index()] = Some(match call {
                Some(call) => {
                    let list = builder.list(arguments.iter().map(|&argument| copy(argument)))?;
                    builder.copy_node(&self.original, Node::Call(call.callee, list), |list| list)
                }
                None => builder.copy_node(body, body[id], copy),
            });
        }
        let root =
            builder.list(roots[..self.outputs].iter().filter_map(|it| copies[it.index()]))?;
        Some(builder.finish(root))
    }
}
