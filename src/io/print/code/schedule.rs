//! The order of a generated function's statements, and where their values are kept.

use crate::expr::{Expr, Node, NodeId};

/// From this many statements on, the time to compile matters more than the loads and stores between parts.
const LONG_PROGRAM: usize = 10_000;
/// On random arithmetic, `gcc -O2` took 0.6 times as long with parts of this length as with parts of 1,000.
const SHORT_PART: usize = 200;

/// How a language keeps the values of statements.
#[derive(Clone, Copy)]
pub(in crate::io::print) enum Storage {
    /// Each in a variable of its own, with about this many at most in one function.
    Locals(usize),
    /// In as few variables as possible, since each may hold a large array.
    Reused,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Input(NodeId),
    Define(NodeId),
    /// With a slot of the scratch array.
    Load(NodeId, usize),
    Store(NodeId, usize),
    Output(usize),
}

pub(super) struct Schedule {
    pub(super) parts: Vec<Vec<Step>>,
    pub(super) scratch_slots: usize,
    /// For each node, the number in its name, or 0 if it has none.
    numbers: Vec<usize>,
}

/// Hands out small numbers, and takes them back.
#[derive(Default)]
struct Slots {
    free: Vec<usize>,
    count: usize,
}

impl Slots {
    fn take(&mut self) -> usize {
        self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }
}

/// A definition or an output, with the variables and named operations that it reads.
type Line = (Step, Vec<NodeId>);

impl Schedule {
    pub(super) fn new(expr: &Expr, roots: &[NodeId], named: &[bool], storage: Storage) -> Self {
        let defined = expr.numbered_nodes().filter(|(id, _)| named[id.index()]);
        let definitions = defined
            .map(|(id, node)| (Step::Define(id), reads(expr, named, node.children().collect())));
        let outputs = roots
            .iter()
            .enumerate()
            .map(|(at, &root)| (Step::Output(at), reads(expr, named, vec![root])));
        let mut lines: Vec<Line> = definitions.chain(outputs).collect();
        let most_locals = if let Storage::Locals(most) = storage { most } else { usize::MAX };
        let locals = lines.len() + expr.variables().len();
        let is_split = locals > most_locals;
        if is_split || matches!(storage, Storage::Reused) {
            // An output is given as soon as it can be, so that its operands need not be kept.
            lines.sort_by_key(|(step, _)| match *step {
                Step::Output(at) => roots[at],
                Step::Define(id) | Step::Input(id) | Step::Load(id, _) | Step::Store(id, _) => id,
            });
        }
        let numbers = numbers(&lines, named, matches!(storage, Storage::Reused));
        let part_length = match locals {
            _ if !is_split => usize::MAX,
            LONG_PROGRAM.. => SHORT_PART,
            _ => most_locals,
        };
        let parts = cut(&lines, named, part_length);
        let (parts, scratch_slots) = with_stores(&parts, named.len());
        Self { parts, scratch_slots, numbers }
    }

    pub(super) fn number(&self, id: NodeId) -> Option<usize> {
        Some(self.numbers[id.index()]).filter(|&number| number > 0)
    }
}

/// The variables and named operations that appear when these nodes are written, each once.
fn reads(expr: &Expr, named: &[bool], mut pending: Vec<NodeId>) -> Vec<NodeId> {
    let mut reads = Vec::new();
    while let Some(id) = pending.pop() {
        if named[id.index()] || matches!(expr[id], Node::Var(_)) {
            reads.push(id);
        } else {
            pending.extend(expr[id].children());
        }
    }
    reads.sort_unstable();
    reads.dedup();
    reads
}

/// With `reuses`, a definition takes over the name of a value that is no longer needed.
fn numbers(lines: &[Line], named: &[bool], reuses: bool) -> Vec<usize> {
    let mut last_read = vec![0; named.len()];
    for (position, (_, reads)) in lines.iter().enumerate() {
        reads.iter().for_each(|id| last_read[id.index()] = position);
    }
    let (mut numbers, mut slots) = (vec![0; named.len()], Slots::default());
    for (position, (step, reads)) in lines.iter().enumerate() {
        let is_freed =
            |id: &&NodeId| reuses && named[id.index()] && last_read[id.index()] == position;
        slots.free.extend(reads.iter().filter(is_freed).map(|id| numbers[id.index()] - 1));
        if let Step::Define(id) = step {
            numbers[id.index()] = slots.take() + 1;
        }
    }
    numbers
}

/// The lines in parts, each of which loads what it reads just before it first needs it. Slots are left at 0.
fn cut(lines: &[Line], named: &[bool], most_locals: usize) -> Vec<Vec<Step>> {
    let (mut parts, mut part) = (Vec::new(), Vec::new());
    let mut known_in = vec![usize::MAX; named.len()];
    for (step, reads) in lines {
        if part.len() >= most_locals {
            parts.push(std::mem::take(&mut part));
        }
        for &id in reads {
            if std::mem::replace(&mut known_in[id.index()], parts.len()) != parts.len() {
                part.push(if named[id.index()] { Step::Load(id, 0) } else { Step::Input(id) });
            }
        }
        if let Step::Define(id) = step {
            known_in[id.index()] = parts.len();
        }
        part.push(*step);
    }
    parts.push(part);
    parts
}

/// Stores each value that a later part loads, in a slot that is free. Also gives the number of slots.
fn with_stores(parts: &[Vec<Step>], nodes: usize) -> (Vec<Vec<Step>>, usize) {
    let mut loads_left = vec![0u32; nodes];
    for step in parts.iter().flatten() {
        if let Step::Load(id, _) = step {
            loads_left[id.index()] += 1;
        }
    }
    let (mut slot_of, mut slots) = (vec![0; nodes], Slots::default());
    let mut complete = |step: &Step| match *step {
        Step::Define(id) if loads_left[id.index()] > 0 => {
            slot_of[id.index()] = slots.take();
            [Some(*step), Some(Step::Store(id, slot_of[id.index()]))]
        }
        Step::Load(id, _) => {
            loads_left[id.index()] -= 1;
            slots.free.extend((loads_left[id.index()] == 0).then_some(slot_of[id.index()]));
            [Some(Step::Load(id, slot_of[id.index()])), None]
        }
        _ => [Some(*step), None],
    };
    let parts =
        parts.iter().map(|part| part.iter().flat_map(&mut complete).flatten().collect()).collect();
    (parts, slots.count)
}
