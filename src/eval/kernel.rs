//! The vector interpreter: each step of a program sweeps a block of points before the next begins,
//! so the cost of decoding it is spread over the block.
//!
//! Products and sums are never fused into one rounding. The sweeps wait on loads and not on
//! arithmetic, and this way every instruction set gives the bits that the scalar interpreter gives.

use std::cell::Cell;
use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::program::{Operation, Product, Program, Register};
use super::recurrence::{Recurrence, STEPS};
use super::semiring::repeat;

/// Vectors in one turn of a sweep's loop.
const UNROLL: usize = 4;

/// A block's length is a multiple of this, which is one turn of the widest vectors.
pub(super) const GRAIN: usize = 8 * UNROLL;

/// One run of a program over a block of points.
pub(super) struct Block<'a> {
    pub(super) program: &'a Program,
    pub(super) recurrences: &'a [Recurrence],
    pub(super) literals: &'a [f64],
    pub(super) columns: &'a [&'a [f64]],
    pub(super) points: Range<usize>,
    /// A value for each point, for each slot in turn.
    pub(super) slots: &'a mut [f64],
}

/// Some divisor in the block is zero.
pub(super) struct ZeroDivisor;

impl<'a> WithSimd for Block<'a> {
    type Output = Result<&'a [f64], ZeroDivisor>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { program, mut recurrences, literals, columns, points, slots } = self;
        let length = points.len();
        let mut next = 0;
        while let Some(step) = program.steps.get(next) {
            if let Some(recurrence) = recurrences.first().filter(|first| first.first_step == next) {
                sweep_recurrence(simd, recurrence, columns, points.clone(), slots);
                (next, recurrences) = (next + STEPS, &recurrences[1..]);
                continue;
            }
            next += 1;
            let (below, rest) = slots.split_at_mut(step.slot as usize * length);
            let (target, above) = rest.split_at_mut(length);
            let operands = Operands { columns, start: points.start, length, below, above };
            sweep_step(simd, &step.operation, literals, &operands, target)?;
        }
        let all = Operands { columns, start: points.start, length, below: slots, above: &[] };
        Ok(all.read(program.result))
    }
}

/// Every register but the one being written, which lies between `below` and `above`.
struct Operands<'a> {
    columns: &'a [&'a [f64]],
    start: usize,
    length: usize,
    below: &'a [f64],
    above: &'a [f64],
}

impl<'a> Operands<'a> {
    #[inline(always)]
    fn read(&self, register: Register) -> &'a [f64] {
        let values = match self.columns.get(register.index()) {
            Some(column) => &column[self.start..],
            None => match (register.index() - self.columns.len()) * self.length {
                offset if offset < self.below.len() => &self.below[offset..],
                offset => &self.above[offset - self.below.len() - self.length..],
            },
        };
        &values[..self.length]
    }
}

#[inline(always)]
fn sweep_recurrence<S: Simd>(
    simd: S,
    recurrence: &Recurrence,
    columns: &[&[f64]],
    points: Range<usize>,
    slots: &mut [f64],
) {
    let length = points.len() / S::F64_LANES;
    // Cells, because a slot may be both read and written.
    let slots = Cell::from_mut(S::as_mut_simd_f64s(slots).0).as_slice_of_cells();
    let slot = |index: usize| &slots[index * length..][..length];
    let before = [slot(recurrence.before[0]), slot(recurrence.before[1])];
    let after = [slot(recurrence.after[0]), slot(recurrence.after[1])];
    let mut factors: [[&[S::f64s]; 2]; STEPS] = [[&[]; 2]; STEPS];
    for (factors, &column) in
        factors.as_flattened_mut().iter_mut().zip(recurrence.columns.as_flattened())
    {
        *factors = &S::as_simd_f64s(&columns[column][points.clone()]).0[..length];
    }
    for at in 0..length {
        let (mut older, mut newer) = (before[0][at].get(), before[1][at].get());
        for [of_older, of_newer] in factors {
            let (left, right) =
                (simd.mul_f64s(of_older[at], older), simd.mul_f64s(of_newer[at], newer));
            (older, newer) = (newer, simd.add_f64s(left, right));
        }
        after[0][at].set(older);
        after[1][at].set(newer);
    }
}

#[inline(always)]
fn sweep_step<S: Simd>(
    simd: S,
    operation: &Operation,
    literals: &[f64],
    operands: &Operands<'_>,
    target: &mut [f64],
) -> Result<(), ZeroDivisor> {
    use Product::{One, Three, Two};
    let one = simd.splat_f64s(1.0);
    let sweep = Sweep { simd, operands, target };
    match *operation {
        Operation::Literal(position) => sweep.target.fill(literals[position as usize]),
        Operation::Product(One(factors)) => sweep.products::<1, 0>(factors),
        Operation::Product(Two(factors)) => sweep.products::<2, 0>(factors),
        Operation::Product(Three(factors)) => sweep.products::<3, 0>(factors),
        // A floating-point sum commutes, so six shapes cover all nine.
        Operation::Sum(left, right) => match (left, right) {
            (One([a]), One([b])) => sweep.products::<2, 1>([a, b]),
            (One([a]), Two([b, c])) | (Two([b, c]), One([a])) => sweep.products::<3, 1>([a, b, c]),
            (One([a]), Three([b, c, d])) | (Three([b, c, d]), One([a])) => {
                sweep.products::<4, 1>([a, b, c, d]);
            }
            (Two([a, b]), Two([c, d])) => sweep.products::<4, 2>([a, b, c, d]),
            (Two([a, b]), Three([c, d, e])) | (Three([c, d, e]), Two([a, b])) => {
                sweep.products::<5, 2>([a, b, c, d, e]);
            }
            (Three([a, b, c]), Three([d, e, f])) => sweep.products::<6, 3>([a, b, c, d, e, f]),
        },
        Operation::Negate(a) => sweep.map([a], |[a]| simd.neg_f64s(a)),
        Operation::Subtract(a, b) => sweep.map([a, b], |[a, b]| simd.sub_f64s(a, b)),
        Operation::Divide(_, divisor) | Operation::Power(divisor, ..0)
            if operands.read(divisor).contains(&0.0) =>
        {
            return Err(ZeroDivisor);
        }
        Operation::Divide(a, b) => sweep.map([a, b], |[a, b]| simd.div_f64s(a, b)),
        Operation::Power(_, 0) => sweep.target.fill(1.0),
        Operation::Power(a, 2) => sweep.products::<2, 0>([a, a]),
        Operation::Power(a, exponent) => sweep.map(
            [a],
            #[inline(always)]
            |[a]| {
                let base = if exponent < 0 { simd.div_f64s(one, a) } else { a };
                let count = exponent.unsigned_abs();
                let is_set = |bit| count >> bit & 1 == 1;
                repeat(&base, count.ilog2().into(), is_set, |&a, &b| simd.mul_f64s(a, b))
            },
        ),
    }
    Ok(())
}

struct Sweep<'a, S> {
    simd: S,
    operands: &'a Operands<'a>,
    target: &'a mut [f64],
}

impl<S: Simd> Sweep<'_, S> {
    /// The product of the first `SPLIT` registers, if any, plus the product of the rest.
    #[inline(always)]
    fn products<const N: usize, const SPLIT: usize>(self, registers: [Register; N]) {
        let simd = self.simd;
        self.map(
            registers,
            #[inline(always)]
            |values| match values.split_at(SPLIT) {
                ([], all) => product(simd, all),
                (left, right) => simd.add_f64s(product(simd, left), product(simd, right)),
            },
        );
    }

    #[inline(always)]
    fn map<const N: usize>(
        self,
        registers: [Register; N],
        compute: impl Fn([S::f64s; N]) -> S::f64s,
    ) {
        let target = S::as_mut_simd_f64s(self.target).0.as_chunks_mut::<UNROLL>().0;
        let mut sources: [&[[S::f64s; UNROLL]]; N] = [&[]; N];
        for operand in 0..N {
            let vectors = S::as_simd_f64s(self.operands.read(registers[operand])).0;
            sources[operand] = &vectors.as_chunks().0[..target.len()];
        }
        for (turn, results) in target.iter_mut().enumerate() {
            for (vector, result) in results.iter_mut().enumerate() {
                *result = compute(std::array::from_fn(|operand| sources[operand][turn][vector]));
            }
        }
    }
}

#[inline(always)]
fn product<S: Simd>(simd: S, factors: &[S::f64s]) -> S::f64s {
    let mut product = factors[0];
    for &factor in &factors[1..] {
        product = simd.mul_f64s(product, factor);
    }
    product
}
