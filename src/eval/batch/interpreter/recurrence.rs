//! Three-term recurrences in a program, which the vector interpreter runs several steps at a time.
//!
//! `t[k] = u[k]*t[k-1] + w[k]*t[k-2]` is the sweep of a graph of width two, a continuant and a
//! tridiagonal determinant. One step at a time it reads two columns and stores every value. Four at a
//! time it keeps the values in registers, and eight columns at once draw more from memory than two.

use super::steps::Sweep;
use crate::eval::program::{Operands, Product, Program, Register, Step};

/// The steps in one [`Recurrence`].
pub(super) const STEPS: usize = 4;

/// Consecutive steps of a recurrence, of which only the last two are read again.
#[derive(Clone, Copy, Debug)]
pub(super) struct Recurrence {
    pub(super) first_step: usize,
    /// The slots of the two values before the first step, the older first.
    pub(super) before: [usize; 2],
    /// For each step, the columns that multiply the older and the newer value.
    pub(super) columns: [[usize; 2]; STEPS],
    /// The slots of the last two steps. They may be those of `before`.
    pub(super) after: [usize; 2],
}

/// In order, and with no step in two of them.
pub(super) fn recurrences(program: &Program<Sweep>, variable_count: usize) -> Vec<Recurrence> {
    let reads = read_counts(program, variable_count);
    let (mut found, mut first_step) = (Vec::new(), 0);
    while let Some(steps) = program.steps[first_step..].first_chunk() {
        let is_closed = reads[first_step..][..STEPS - 2].iter().all(|&count| count == 2);
        let recurrence = is_closed.then(|| recognise(steps, first_step, variable_count)).flatten();
        first_step += if recurrence.is_some() { STEPS } else { 1 };
        found.extend(recurrence);
    }
    found
}

/// How often the result of each step is read.
fn read_counts(program: &Program<Sweep>, variable_count: usize) -> Vec<u32> {
    let mut counts = vec![0; program.steps.len()];
    let mut last_writers = vec![0; program.slot_count];
    let mut count = |register: Register, last_writers: &[usize]| {
        if let Some(slot) = register.index().checked_sub(variable_count) {
            counts[last_writers[slot]] += 1;
        }
    };
    for (index, step) in program.steps.iter().enumerate() {
        step.operation.for_each_operand(|operand| count(operand, &last_writers));
        last_writers[step.slot as usize] = index;
    }
    counts
}

fn recognise(
    steps: &[Step<Sweep>; STEPS],
    first_step: usize,
    variable_count: usize,
) -> Option<Recurrence> {
    let slots_of = |step| Some(summands(step, variable_count)?.map(|summand| summand.slot));
    let ([one, other], read_next) = (slots_of(&steps[0])?, slots_of(&steps[1])?);
    let before = if read_next.contains(&other) { [one, other] } else { [other, one] };

    let (mut latest, mut columns) = (before, [[0; 2]; STEPS]);
    for (step, columns) in steps.iter().zip(&mut columns) {
        // Floating-point sums and products commute, so the order in the step makes no difference.
        *columns = match summands(step, variable_count)? {
            [a, b] if [a.slot, b.slot] == latest => [a.column, b.column],
            [a, b] if [b.slot, a.slot] == latest => [b.column, a.column],
            _ => return None,
        };
        latest = [latest[1], step.slot as usize];
    }
    Some(Recurrence { first_step, before, columns, after: latest })
}

/// An input times an earlier result.
#[derive(Clone, Copy)]
struct Summand {
    column: usize,
    slot: usize,
}

fn summands(step: &Step<Sweep>, variable_count: usize) -> Option<[Summand; 2]> {
    let Sweep::Sum(Product::Two(left), Product::Two(right)) = step.operation else {
        return None;
    };
    let summand = |[a, b]: [Register; 2]| {
        let column = Some(a.index().min(b.index())).filter(|&column| column < variable_count)?;
        Some(Summand { column, slot: a.index().max(b.index()).checked_sub(variable_count)? })
    };
    Some([summand(left)?, summand(right)?])
}
