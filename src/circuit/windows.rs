//! Improving a large program piece by piece, on all cores.
//!
//! The operations are cut into stretches in the order in which they are computed. What a stretch takes
//! from earlier ones becomes its variables, and what later ones take from it becomes its outputs. So each
//! is a small program that can be replaced by any equal one, whatever happens to the others, and that
//! fits in the processor's cache. Time and memory are linear in the whole.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::expr::{Expr, ExprBuilder, Node, NodeId};
use crate::work::Context;

/// The operations in a window. From 200 to 2,000 the results on large Jacobians differ by under 2%.
const WINDOW: usize = 500;

/// Where a node belongs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Home {
    Window(usize),
    /// A variable, which is an input to every window that has it.
    Outside,
    /// A constant, a sign or a list, which is free, and is copied to wherever it is needed.
    Anywhere,
}

/// A program cut into windows.
struct Cut<'a> {
    program: &'a Expr,
    homes: Vec<Home>,
    /// Begins the names of the variables that stand for results of earlier windows.
    prefix: String,
    /// For each window, the nodes that later windows or the program's outputs need.
    outputs: Vec<Vec<NodeId>>,
}

impl<'a> Cut<'a> {
    /// The first window is shorter by `offset`.
    fn new(program: &'a Expr, offset: usize) -> Self {
        let (is_constant, mut count) = (program.constant_nodes(), offset);
        let home = |(id, node): (NodeId, Node)| match node {
            Node::Var(_) => Home::Outside,
            Node::Neg(_) | Node::Comma(..) => Home::Anywhere,
            _ if is_constant[id.index()] => Home::Anywhere,
            _ => {
                count += 1;
                Home::Window(count / WINDOW)
            }
        };
        let homes: Vec<Home> = program.numbered_nodes().map(home).collect();
        let mut outputs = vec![Vec::new(); count / WINDOW + 1];
        let mut last_user = vec![0; homes.len()];
        last_user[program.root().index()] = usize::MAX;
        for (id, node) in program.numbered_nodes().rev() {
            let mut user = last_user[id.index()];
            if let Home::Window(own) = homes[id.index()] {
                outputs[own].extend((user > own).then_some(id));
                user = own;
            }
            node.children().for_each(|it| last_user[it.index()] = user.max(last_user[it.index()]));
        }
        outputs.retain(|nodes| !nodes.is_empty());
        outputs.iter_mut().for_each(|nodes| nodes.reverse());
        Self { program, homes, prefix: program.names().unused_prefix("n"), outputs }
    }

    /// Copies `root` and what it needs, down to the nodes that `copies` has or that `input` gives.
    fn copy(
        &self,
        root: NodeId,
        builder: &mut ExprBuilder,
        copies: &mut FxHashMap<NodeId, NodeId>,
        mut input: impl FnMut(&mut ExprBuilder, NodeId) -> Option<NodeId>,
    ) -> NodeId {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if copies.contains_key(&id) {
                continue;
            }
            let node = self.program[id];
            if let Some(variable) = input(builder, id) {
                copies.insert(id, variable);
            } else if let Some(child) = node.children().find(|it| !copies.contains_key(it)) {
                pending.extend([id, child]);
            } else {
                let copy = builder.copy_node(self.program, node, |child| copies[&child]);
                copies.insert(id, copy);
            }
        }
        copies[&root]
    }

    /// The window with these outputs, and the node that each of its variables stands for.
    fn window(&self, outputs: &[NodeId]) -> Option<(Expr, FxHashMap<String, NodeId>)> {
        let home = self.homes[outputs.first()?.index()];
        let (mut builder, mut copies, mut inputs) =
            (ExprBuilder::new(), FxHashMap::default(), FxHashMap::default());
        let mut input = |builder: &mut ExprBuilder, id: NodeId| {
            (![home, Home::Anywhere].contains(&self.homes[id.index()])).then(|| {
                // A variable keeps its name, so that what is assumed of it still applies.
                let name = match self.program[id] {
                    Node::Var(variable) => self.program.names().name(variable).to_owned(),
                    _ => format!("{}{}", self.prefix, id.index()),
                };
                let variable = builder.named(&name);
                inputs.insert(name, id);
                variable
            })
        };
        let roots: Vec<NodeId> = outputs
            .iter()
            .map(|&it| self.copy(it, &mut builder, &mut copies, &mut input))
            .collect();
        let root = builder.list(roots)?;
        Some((builder.finish(root), inputs))
    }
}

/// The program with each window replaced by what `improve` makes of it, if anything. The context's work
/// is shared among the windows, and their borders fall at random.
pub(super) fn improve_windows(
    program: &Expr,
    context: &mut Context,
    improve: impl Fn(&Expr, &mut Context) -> Option<Expr> + Sync,
) -> Option<Expr> {
    let cut = Cut::new(program, context.rng.below(WINDOW));
    let share = context.work_left() / cut.outputs.len().max(1) as u64;
    let contexts: Vec<Context> = cut.outputs.iter().map(|_| context.fork(share)).collect();
    let improved = cut.outputs.par_iter().zip(contexts).map(|(outputs, mut context)| {
        let (window, inputs) = cut.window(outputs)?;
        let better = (!context.is_stopped()).then(|| improve(&window, &mut context));
        Some((better.flatten().unwrap_or(window), inputs))
    });
    let improved: Vec<_> = improved.collect::<Option<_>>()?;

    let (mut builder, mut copies) =
        (ExprBuilder::with_names(program.names()), FxHashMap::default());
    for ((window, inputs), outputs) in improved.iter().zip(&cut.outputs) {
        let list = builder.import_with(window, |builder, name| {
            cut.copy(inputs[name], builder, &mut copies, |_, _| None)
        });
        copies.extend(outputs.iter().copied().zip(builder.items(list)));
    }
    let root = cut.copy(program.root(), &mut builder, &mut copies, |_, _| None);
    Some(builder.finish(root))
}
