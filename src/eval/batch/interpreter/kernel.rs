//! The loops of the vector interpreter, compiled once for each instruction set.

use std::cell::Cell;
use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::Interpreter;
use super::recurrence::{Recurrence, STEPS};
use super::steps::Sweep;
use crate::eval::batch::columns::Columns;
use crate::eval::math::{self, Scalar, Signs};
use crate::eval::program::{Product, Register};
use crate::expr::Function;

/// Vectors in one turn of a sweep's loop.
const UNROLL: usize = 4;

/// A block's length is a multiple of this, which is one turn of the widest vectors.
pub(in crate::eval::batch) const GRAIN: usize = 8 * UNROLL;

/// One run of a program over a block of points.
pub(super) struct Block<'a, 'b, 'c> {
    pub(super) interpreter: &'a Interpreter,
    pub(super) columns: &'a mut Columns<'b, 'c>,
    pub(super) swept: Range<usize>,
    /// The points among those whose outputs are stored.
    pub(super) wanted: Range<usize>,
    /// A value for each point, for each slot in turn.
    pub(super) slots: &'a mut [f64],
}

/// A check fails at some point of the block.
pub(super) struct Undefined;

impl WithSimd for Block<'_, '_, '_> {
    type Output = Result<(), Undefined>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { interpreter, columns, swept, wanted, slots } = self;
        let (inputs, start, length) = (columns.inputs, swept.start, swept.len());
        let (mut next, mut recurrences) = (0, &interpreter.recurrences[..]);
        while let Some(step) = interpreter.program.steps.get(next) {
            if let Some(recurrence) = recurrences.first().filter(|first| first.first_step == next) {
                sweep_recurrence(simd, recurrence, inputs, swept.clone(), slots);
                (next, recurrences) = (next + STEPS, &recurrences[1..]);
                continue;
            }
            next += 1;
            let (below, rest) = slots.split_at_mut(step.slot as usize * length);
            let (target, above) = rest.split_at_mut(length);
            let operands = Operands { columns: inputs, start, length, below, above };
            if let Sweep::Store(value, output) = step.operation {
                let values = &operands.read(value)[wanted.start - start..wanted.end - start];
                columns.output(output as usize, wanted.clone()).copy_from_slice(values);
            } else {
                Sweeper { simd, operands: &operands, target }.run(&step.operation)?;
            }
        }
        Ok(())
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

/// Fills `target` with a function's values. The loop over the routine has no branch, so it is
/// vectorised, and the arguments that it does not cover are mended afterwards.
#[inline(always)]
fn sweep_routine(function: Function, [xs, ys]: [&[f64]; 2], target: &mut [f64]) {
    let mut is_covered = true;
    for (result, (&x, &y)) in target.iter_mut().zip(xs.iter().zip(ys)) {
        *result = math::routine(&Scalar, function, [x, y]);
        is_covered &= math::is_covered(function, [x, y]);
    }
    if !is_covered {
        for (result, (&x, &y)) in target.iter_mut().zip(xs.iter().zip(ys)) {
            if !math::is_covered(function, [x, y]) {
                *result = math::from_library(function, [x, y]);
            }
        }
    }
}

#[inline(always)]
fn sweep_call(function: Function, arguments: [&[f64]; 2], target: &mut [f64]) {
    // Each arm is a loop of its own, compiled for one function.
    macro_rules! each_of {
        ($($name:ident)*) => {
            match function {
                $(Function::$name => sweep_routine(Function::$name, arguments, target),)*
            }
        };
    }
    each_of!(Sin Cos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Exp Log Sqrt Abs Sign Min Max Erf Pow);
}

struct Sweeper<'a, S> {
    simd: S,
    operands: &'a Operands<'a>,
    target: &'a mut [f64],
}

impl<S: Simd> Sweeper<'_, S> {
    #[inline(always)]
    fn run(self, sweep: &Sweep) -> Result<(), Undefined> {
        use Product::{One, Three, Two};
        let simd = self.simd;
        match *sweep {
            Sweep::Constant(value) => self.target.fill(value),
            Sweep::Store(..) => {}
            Sweep::Product(One(factors)) => self.products::<1, 0>(factors),
            Sweep::Product(Two(factors)) => self.products::<2, 0>(factors),
            Sweep::Product(Three(factors)) => self.products::<3, 0>(factors),
            // A floating-point sum commutes, so six shapes cover all nine.
            Sweep::Sum(left, right) => match (left, right) {
                (One([a]), One([b])) => self.products::<2, 1>([a, b]),
                (One([a]), Two([b, c])) | (Two([b, c]), One([a])) => {
                    self.products::<3, 1>([a, b, c])
                }
                (One([a]), Three([b, c, d])) | (Three([b, c, d]), One([a])) => {
                    self.products::<4, 1>([a, b, c, d]);
                }
                (Two([a, b]), Two([c, d])) => self.products::<4, 2>([a, b, c, d]),
                (Two([a, b]), Three([c, d, e])) | (Three([c, d, e]), Two([a, b])) => {
                    self.products::<5, 2>([a, b, c, d, e]);
                }
                (Three([a, b, c]), Three([d, e, f])) => self.products::<6, 3>([a, b, c, d, e, f]),
            },
            Sweep::Negate(a) => self.map([a], |[a]| simd.neg_f64s(a)),
            Sweep::Subtract(pair) => self.map(pair, |[a, b]| simd.sub_f64s(a, b)),
            Sweep::Divide { operands, is_checked } => {
                if is_checked && self.operands.read(operands[1]).contains(&0.0) {
                    return Err(Undefined);
                }
                self.map(operands, |[a, b]| simd.div_f64s(a, b));
            }
            Sweep::MultiplyAdd { signs, operands, is_fused } => {
                self.multiply_add(signs, operands, is_fused);
            }
            Sweep::Call { function, arguments: [x, y], is_checked } => {
                let (xs, ys) = (self.operands.read(x), self.operands.read(y));
                let fails = |(&x, &y)| math::fault(function, [x, y]).is_some();
                if is_checked && xs.iter().zip(ys).any(fails) {
                    return Err(Undefined);
                }
                sweep_call(function, [xs, ys], self.target);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn multiply_add(self, signs: Signs, operands: [Register; 3], is_fused: bool) {
        let simd = self.simd;
        let sign = |is_negated| simd.splat_f64s(if is_negated { -0.0 } else { 0.0 });
        let (of_product, of_other) =
            (sign(signs == Signs::MinusProduct), sign(signs == Signs::ProductMinus));
        self.map(
            operands,
            #[inline(always)]
            |[a, b, c]| {
                let (a, c) = (simd.xor_f64s(a, of_product), simd.xor_f64s(c, of_other));
                if is_fused {
                    simd.mul_add_f64s(a, b, c)
                } else {
                    simd.add_f64s(simd.mul_f64s(a, b), c)
                }
            },
        );
    }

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
