//! The tape back end: a vector interpreter, for any processor.
//!
//! Each step sweeps a block of points before the next begins, so the cost of decoding it is spread
//! over the block. The sweeps wait on loads and stores and not on arithmetic, so a step does as much
//! as it can: a sum carries its products, which never go through memory.

mod kernel;
mod recurrence;
mod steps;

use std::ops::Range;

use pulp::Arch;

use super::columns::{Columns, LINE, aligned};
use super::dataflow::Dataflow;
use crate::eval::program::Program;
use kernel::Block;
pub(super) use kernel::GRAIN;
use recurrence::{Recurrence, recurrences};
use steps::Sweep;

#[derive(Clone, Debug)]
pub(super) struct Interpreter {
    program: Program<Sweep>,
    recurrences: Vec<Recurrence>,
}

impl Interpreter {
    pub(super) fn new(dataflow: &Dataflow) -> Self {
        let program = steps::program(dataflow);
        Self { recurrences: recurrences(&program, dataflow.input_count), program }
    }

    /// A block must be long enough to hide the decoding of a step, and short enough for its slots to
    /// stay in cache. Inputs that come from memory want long runs, for the prefetcher's sake.
    pub(super) fn block_length(&self, is_in_cache: bool) -> usize {
        const SLOT_BYTES: usize = 256 << 10;
        let wanted = if is_in_cache { 256 } else { 4096 };
        let fitting = SLOT_BYTES / size_of::<f64>() / self.program.slot_count.max(1);
        (fitting.min(wanted) / GRAIN).max(1) * GRAIN
    }

    /// Computes one block, and returns `false` if it could not: a check fails, or there are too few
    /// points for a vector.
    pub(super) fn run(
        &self,
        arch: Arch,
        columns: &mut Columns<'_, '_>,
        points: Range<usize>,
        slots: &mut Vec<f64>,
    ) -> bool {
        // A ragged block is made up with points beside it, which are computed twice.
        let length = points.len().next_multiple_of(GRAIN);
        let start = points.end.saturating_sub(length);
        if start + length > columns.input_length {
            return false;
        }
        slots.resize(slots.len().max(self.program.slot_count * length + LINE), 0.0);
        let (swept, slots) = (start..start + length, aligned(slots));
        arch.dispatch(Block { interpreter: self, columns, swept, wanted: points, slots }).is_ok()
    }

    #[cfg(test)]
    pub(super) fn recurrence_count(&self) -> usize {
        self.recurrences.len()
    }
}
