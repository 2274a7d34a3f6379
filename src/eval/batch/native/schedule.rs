//! The order of the operations.
//!
//! Two things make straight-line code slow: more live values than registers, and chains of
//! dependent operations too long for the processor to see past. The first pass takes an order and
//! pulls forward whatever frees a register. The second interleaves neighbouring chains, as far as
//! the registers allow. Both take time in step with the number of operations.

use super::select::{Kind, Operation, Value};
use super::users::Users;
use crate::eval::math::Binary;

/// The operations that are needed, leaves aside, in the order of the tape.
pub(super) fn as_written(operations: &[Operation]) -> Vec<Value> {
    let mut is_needed: Vec<bool> = operations.iter().map(Operation::has_effect).collect();
    for (value, operation) in operations.iter().enumerate().rev() {
        if is_needed[value] {
            operation.distinct_operands().for_each(|operand| is_needed[operand] = true);
        }
    }
    (0..operations.len())
        .filter(|&value| is_needed[value] && !operations[value].is_leaf())
        .collect()
}

/// The same operations, output by output, with the operand that needs more registers first, as Sethi
/// and Ullman order a tree.
pub(super) fn depth_first(operations: &[Operation], backwards: bool) -> Vec<Value> {
    let mut needs = vec![0u32; operations.len()];
    for (value, operation) in operations.iter().enumerate() {
        let mut below = [0; 3];
        below.iter_mut().zip(operation.distinct_operands()).for_each(|(it, of)| *it = needs[of]);
        below.sort_unstable();
        needs[value] = if operation.is_leaf() { 0 } else { below[2].max(below[1] + 1) };
    }
    let is_store = |&value: &Value| matches!(operations[value].kind, Kind::Store(_));
    let effects = (0..operations.len()).filter(|&value| operations[value].has_effect());
    let (mut stores, checks): (Vec<Value>, Vec<Value>) = effects.partition(is_store);
    if !backwards {
        stores.reverse();
    }
    let mut pending: Vec<_> = checks.into_iter().chain(stores).map(|root| (root, false)).collect();
    let mut is_opened: Vec<bool> = operations.iter().map(Operation::is_leaf).collect();
    let mut order = Vec::with_capacity(operations.len());
    while let Some((value, operands_done)) = pending.pop() {
        if operands_done {
            order.push(value);
        } else if !std::mem::replace(&mut is_opened[value], true) {
            pending.push((value, true));
            let first = pending.len();
            pending.extend(operations[value].distinct_operands().rev().map(|it| (it, false)));
            pending[first..].sort_by_key(|&(operand, _)| needs[operand]);
        }
    }
    order
}

/// A new order being drawn from an old one.
struct Progress<'a> {
    operations: &'a [Operation],
    old: &'a [Value],
    users: &'a Users,
    /// By value: it is a leaf, or has its place in the new order.
    is_done: Vec<bool>,
    uses_left: Vec<u32>,
    /// The results that are computed and still needed.
    live: i32,
    new: Vec<Value>,
}

impl<'a> Progress<'a> {
    fn new(operations: &'a [Operation], old: &'a [Value], users: &'a Users) -> Self {
        let is_done = operations.iter().map(Operation::is_leaf).collect();
        let (uses_left, new) = (users.counts(), Vec::with_capacity(old.len()));
        Self { operations, old, users, is_done, uses_left, live: 0, new }
    }

    fn is_ready(&self, value: Value) -> bool {
        !self.is_done[value]
            && self.operations[value].distinct_operands().all(|it| self.is_done[it])
    }

    /// What running an operation now would add to the live values.
    fn growth(&self, value: Value) -> i32 {
        let dies = |&it: &Value| self.uses_left[it] == 1 && !self.operations[it].is_leaf();
        let deaths = self.operations[value].distinct_operands().filter(dies).count();
        i32::from(self.uses_left[value] > 0) - deaths as i32
    }

    /// Whether an operation takes over an operand's register, or has a result that is only stored.
    fn is_free(&self, value: Value) -> bool {
        let is_only_stored = self.uses_left[value] == 1
            && self.users_of(value).all(|user| self.operations[user].has_effect());
        is_only_stored || self.growth(value) <= 0
    }

    fn run(&mut self, value: Value) {
        self.live += self.growth(value);
        self.is_done[value] = true;
        self.operations[value].distinct_operands().for_each(|it| self.uses_left[it] -= 1);
        self.new.push(value);
    }

    fn users_of(&self, value: Value) -> impl DoubleEndedIterator<Item = Value> + use<'a> {
        let old = self.old;
        self.users.of(value).iter().map(move |&position| old[position as usize])
    }
}

/// Follows `order`, but runs at once whatever is ready and needs no further register.
pub(super) fn frugal(operations: &[Operation], order: &[Value]) -> Vec<Value> {
    let users = Users::new(operations, order);
    let mut progress = Progress::new(operations, order, &users);
    let mut candidates = Vec::new();
    for &next in order {
        candidates.push(next);
        while let Some(value) = candidates.pop() {
            if !progress.is_ready(value) || (value != next && !progress.is_free(value)) {
                continue;
            }
            progress.run(value);
            for operand in operations[value].distinct_operands() {
                if progress.uses_left[operand] == 1 && !operations[operand].is_leaf() {
                    candidates.extend(progress.users_of(operand).find(|&it| !progress.is_done[it]));
                }
            }
            candidates.extend(progress.users_of(value).rev());
        }
    }
    progress.new
}

/// Cycles until the result can be used, as on Zen 3 and Skylake, to the nearest one.
fn latency(kind: Kind) -> u32 {
    match kind {
        Kind::Binary(Binary::Divide) => 13,
        Kind::SquareRoot => 20,
        Kind::Binary(Binary::Add | Binary::Subtract | Binary::Multiply) => 3,
        Kind::Fused(_) => 4,
        _ => 1,
    }
}

// The constants below were chosen on twenty programs of 20 to 3,000 operations, on Zen 3. None of
// them moves the mean time by more than a few per cent.

/// How many operations ahead the scheduler looks.
const WINDOW: usize = 96;
/// Time is counted in operations issued, at this many a cycle.
const ISSUE_WIDTH: u32 = 3;
/// A wait of so many operations is left for the processor to hide.
const HIDDEN_WAIT: u32 = 6;
/// Registers that are kept for inputs and constants.
const SPARE_REGISTERS: i32 = 3;
/// Where registers are short anyway, interleaving may add this many live values.
const EXTRA_VALUES: i32 = 3;

/// List scheduling: follows `order`, but where its next operation would wait for an operand, runs a
/// later one that would not, if that leaves registers to spare.
pub(super) fn interleaved(
    operations: &[Operation],
    order: &[Value],
    registers: usize,
) -> Vec<Value> {
    let users = Users::new(operations, order);
    let mut plain = Progress::new(operations, order, &users);
    let allowances: Vec<i32> = order
        .iter()
        .map(|&value| {
            plain.run(value);
            (plain.live + EXTRA_VALUES).max(registers as i32 - SPARE_REGISTERS)
        })
        .collect();

    let mut progress = Progress::new(operations, order, &users);
    let mut available_at = vec![0u32; operations.len()];
    // Positions in `order`, ascending, of the ready operations within the window.
    let mut ready: Vec<usize> = Vec::new();
    let (mut now, mut horizon, mut first) = (0, 0, 0);
    while first < order.len() {
        while horizon < order.len().min(first + WINDOW) {
            ready.extend(progress.is_ready(order[horizon]).then_some(horizon));
            horizon += 1;
        }
        let start = |position: usize| {
            let operands = operations[order[position]].distinct_operands();
            operands.map(|operand| available_at[operand]).fold(now + HIDDEN_WAIT, u32::max)
                - HIDDEN_WAIT
        };
        let (mut chosen, mut earliest) = (0, start(first));
        for (index, &position) in ready.iter().enumerate().skip(1) {
            if earliest == now {
                break;
            }
            let growth = progress.growth(order[position]);
            if start(position) < earliest && (growth <= 0 || progress.live < allowances[first]) {
                (chosen, earliest) = (index, start(position));
            }
        }
        let value = order[ready.remove(chosen)];
        progress.run(value);
        available_at[value] = earliest + latency(operations[value].kind) * ISSUE_WIDTH;
        now = earliest + 1;
        let near = users.of(value).iter().map(|&it| it as usize).take_while(|&it| it < horizon);
        for position in near.filter(|&position| progress.is_ready(order[position])) {
            ready.insert(ready.partition_point(|&other| other < position), position);
        }
        while order.get(first).is_some_and(|&value| progress.is_done[value]) {
            first += 1;
        }
    }
    progress.new
}
