//! A tape on all cores, for values so large that one step is worth handing over.
//!
//! The steps are taken a window at a time. Within a window, a step's wave is one more than the
//! latest among its operands, so the steps of one wave are independent. Waves keep more values
//! alive than the tape's order does, and past a bound on that the window is finished in order.

use rayon::prelude::*;

use super::program::{Operands, Operation, Register, Step};
use super::tape::Machine;
use super::{EvalError, Fault, Semiring, Tape};
use crate::{Limit, Limits};

/// Enough steps for a balanced plan to have wide waves, and few enough to stay in cache.
const WINDOW: usize = 1 << 13;
/// The bits that a window may hold before it is finished in order: 256 MiB.
const MOST_HELD_BITS: u64 = 1 << 31;
/// A wave with operands of so many bits takes some tens of microseconds, which pays for a handover.
const BITS_WORTH_A_THREAD: u64 = 1 << 17;

/// A semiring of big numbers.
pub(super) trait Sizable: Semiring<Value: Send + Sync> + Sync {
    /// The bits that [`Limit::NumberBits`] bounds.
    fn bits(value: &Self::Value) -> u64;
}

impl Tape {
    /// As [`Self::run`] under a limit on each value. Waves change neither the values nor the error.
    pub(super) fn run_within<S: Sizable>(
        &self,
        ring: &S,
        inputs: &[S::Value],
        literals: &[S::Value],
        limits: &Limits,
        in_waves: bool,
    ) -> Result<Vec<S::Value>, EvalError> {
        if !in_waves {
            return self
                .run(ring, inputs, literals, |it| limits.check(Limit::NumberBits, S::bits(it)));
        }
        let slot_count = self.program.slot_count;
        let mut machine = Machine { ring, inputs, literals, slots: vec![ring.zero(); slot_count] };
        for (index, steps) in self.program.steps.chunks(WINDOW).enumerate() {
            let window = Window::new(&mut machine, steps, limits);
            window.run().map_err(|(fault, step)| {
                self.error(fault, ring.name(), Some(index * WINDOW + step))
            })?;
        }
        Ok(self.program.results.iter().map(|&result| machine.read(result).clone()).collect())
    }
}

/// Some steps, each of which has a slot of its own after those of the tape.
struct Window<'a, 'b, S: Semiring> {
    machine: &'a mut Machine<'b, S>,
    limits: &'a Limits,
    steps: &'a [Step],
    operations: Vec<Operation>,
    /// The register of the first step's result.
    first: usize,
    waves: Vec<u32>,
    /// The last step to write a slot of the tape has one use more, after the window.
    uses_left: Vec<u32>,
    is_done: Vec<bool>,
    held_bits: u64,
}

impl<'a, 'b, S: Sizable> Window<'a, 'b, S> {
    fn new(machine: &'a mut Machine<'b, S>, steps: &'a [Step], limits: &'a Limits) -> Self {
        let (input_count, slot_count) = (machine.inputs.len(), machine.slots.len());
        let first = input_count + slot_count;
        let mut writers = rustc_hash::FxHashMap::<usize, usize>::default();
        let (mut waves, mut uses_left) = (vec![0; steps.len()], vec![0; steps.len()]);
        let mut operations = Vec::with_capacity(steps.len());
        for (index, &Step { mut operation, slot }) in steps.iter().enumerate() {
            for operand in operation.operands_mut().filter(|it| it.index() >= input_count) {
                let Some(&writer) = writers.get(&operand.index()) else { continue };
                *operand = Register::new(first + writer);
                uses_left[writer] += 1;
                waves[index] = waves[index].max(waves[writer] + 1);
            }
            writers.insert(input_count + slot as usize, index);
            operations.push(operation);
        }
        writers.values().for_each(|&writer| uses_left[writer] += 1);
        machine.slots.resize(slot_count + steps.len(), machine.ring.zero());
        let is_done = vec![false; steps.len()];
        Self { machine, limits, steps, operations, first, waves, uses_left, is_done, held_bits: 0 }
    }

    fn run(mut self) -> Result<(), (Fault, usize)> {
        let mut order: Vec<usize> = (0..self.steps.len()).collect();
        let waves = std::mem::take(&mut self.waves);
        order.sort_by_key(|&step| waves[step]);
        // Whatever a wave leaves undone, for an error or for its size, is met again in order.
        order.chunk_by(|&a, &b| waves[a] == waves[b]).try_for_each(|wave| self.run_wave(wave));
        for step in 0..self.steps.len() {
            if !self.is_done[step] {
                let value = self.compute(step).map_err(|fault| (fault, step))?;
                self.keep(step, value);
            }
        }
        let slots = &mut self.machine.slots;
        let slot_count = slots.len() - self.steps.len();
        for (index, step) in self.steps.iter().enumerate().filter(|it| self.uses_left[it.0] > 0) {
            slots.swap(step.slot as usize, slot_count + index);
        }
        slots.truncate(slot_count);
        Ok(())
    }

    /// `None` if it leaves some step undone.
    fn run_wave(&mut self, wave: &[usize]) -> Option<()> {
        let (mut operand_bits, mut most_bits) = (0u64, self.held_bits);
        for &step in wave {
            let factor = match self.operations[step] {
                Operation::Power(_, exponent) => exponent.unsigned_abs(),
                Operation::Call(..) => self.limits.get(Limit::NumberBits),
                _ => 1,
            };
            self.operations[step].for_each_operand(|operand| {
                let bits = S::bits(self.machine.read(operand));
                operand_bits += bits;
                most_bits = most_bits.saturating_add(bits.saturating_mul(factor));
            });
        }
        if wave.len() > 1 && most_bits > MOST_HELD_BITS {
            return None;
        }
        if wave.len() == 1 || operand_bits < BITS_WORTH_A_THREAD {
            return wave
                .iter()
                .try_for_each(|&step| self.compute(step).ok().map(|it| self.keep(step, it)));
        }
        let values: Vec<_> = wave.par_iter().map(|&step| self.compute(step)).collect();
        wave.iter()
            .zip(values)
            .try_for_each(|(&step, value)| value.ok().map(|it| self.keep(step, it)))
    }

    fn compute(&self, step: usize) -> Result<S::Value, Fault> {
        let value = self.machine.compute(&self.operations[step])?;
        self.limits.check(Limit::NumberBits, S::bits(&value))?;
        Ok(value)
    }

    /// Stores a result, and frees the operands that it was the last to need.
    fn keep(&mut self, step: usize, value: S::Value) {
        let Machine { ring, inputs, slots, .. } = &mut *self.machine;
        let own_slots = &mut slots[self.first - inputs.len()..];
        self.held_bits += S::bits(&value);
        (own_slots[step], self.is_done[step]) = (value, true);
        self.operations[step].for_each_operand(|operand| {
            let Some(writer) = operand.index().checked_sub(self.first) else { return };
            self.uses_left[writer] -= 1;
            if self.uses_left[writer] == 0 {
                self.held_bits -= S::bits(&std::mem::replace(&mut own_slots[writer], ring.zero()));
            }
        });
    }
}
