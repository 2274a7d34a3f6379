//! The native back end: a dataflow compiled to a loop of AVX2 or AVX-512 instructions.
//!
//! The interpreter stores the result of every step, and machine code keeps most in registers. The
//! stages are those of any compiler: [select], [schedule], [allocate], [encode]. The code is one
//! basic block, so each stage takes time in step with its length.

mod allocate;
mod encode;
mod executable;
mod instruction;
mod layout;
mod schedule;
mod select;
mod staging;
#[cfg(all(test, target_os = "linux"))]
mod tests;
mod users;
mod x86;

use std::ops::Range;

use pulp::Arch;

use super::columns::{Columns, LINE, aligned};
use super::dataflow::Dataflow;
use executable::{Executable, Frame};
use instruction::{Instruction, InstructionSet, Target};
use select::{Operation, Value};

/// Whether compiling takes less time than it saves on so many points.
pub(super) fn pays(dataflow: &Dataflow, points: usize) -> bool {
    /// Compiling an operation takes about 1.3 µs, and saves about 0.12 ns a point.
    const POINTS_TO_REPAY: usize = 10_000;
    /// Mapping the code takes as long as compiling this many operations.
    const FIXED_COST: usize = 40;
    /// With more inputs than this, and under two operations for each, the time goes into reading
    /// them. The interpreter does that faster, a few long runs at a time.
    const MANY_INPUTS: usize = 64;
    let (inputs, nodes) = (dataflow.input_count, dataflow.nodes.len());
    let only_reads = inputs > MANY_INPUTS && nodes < 3 * inputs;
    !only_reads && points >= POINTS_TO_REPAY * (nodes + FIXED_COST) / nodes
}

/// What a thread keeps from call to call.
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    frame: Frame,
    /// Copies of the inputs and outputs, for a single point or for [staging].
    copies: Vec<f64>,
}

#[derive(Debug)]
pub(super) struct Native {
    code: Executable,
    is_in_cache: bool,
}

impl Native {
    pub(super) fn new(dataflow: &Dataflow, arch: Arch, is_in_cache: bool) -> Result<Self, String> {
        /// The processor prefetches about this many columns by itself.
        const FOLLOWED_STREAMS: usize = 8;
        let set = match arch {
            Arch::V4(_) => InstructionSet::Avx512,
            Arch::V3(_) => InstructionSet::Avx2,
            _ => return Err("the processor lacks AVX2 or FMA".to_owned()),
        };
        let prefetches =
            !is_in_cache && dataflow.input_count + dataflow.outputs.len() > FOLLOWED_STREAMS;
        let code = Executable::new(&compile(dataflow, set), Target { set, prefetches })?;
        Ok(Self { code, is_in_cache })
    }

    /// Computes points in order, and returns the first that it has not done.
    pub(super) fn run(
        &self,
        columns: &mut Columns<'_, '_>,
        points: Range<usize>,
        workspace: &mut Workspace,
    ) -> usize {
        let Workspace { frame, copies } = workspace;
        if staging::is_crowded(columns, self.is_in_cache) {
            staging::run(columns, points, copies, |copies| {
                self.run_in_place(copies, copies.stretch(), frame)
            })
        } else {
            self.run_in_place(columns, points, frame)
        }
    }

    fn run_in_place(
        &self,
        columns: &mut Columns<'_, '_>,
        points: Range<usize>,
        frame: &mut Frame,
    ) -> usize {
        /// Fewer points do not repay a run of their own for the first vector.
        const FEWEST_TO_ALIGN: usize = 256;
        let lanes = self.code.lanes();
        if points.len() < lanes {
            return points.start;
        }
        let mut next = points.start;
        // Columns from one allocator tend to be out of line by the same amount.
        let sample = match columns.inputs.get(columns.outputs.len()) {
            Some(input) => input[next..].as_ptr(),
            None => columns.outputs[0][next - columns.first..].as_ptr(),
        };
        let head = sample.align_offset(lanes * size_of::<f64>());
        let mut run = |Range { start, end }| {
            let inputs = columns.inputs.iter().map(|input| &input[start..]);
            let outputs = columns.outputs.iter_mut().map(|it| &mut it[start - columns.first..]);
            start + self.code.run(inputs, outputs, end - start, frame)
        };
        // The first and last vectors may overlap their neighbours.
        if (1..lanes).contains(&head) && points.len() >= FEWEST_TO_ALIGN {
            if run(next..next + lanes) == next {
                return next;
            }
            next += head;
        }
        next = run(next..points.end);
        if (1..lanes).contains(&(points.end - next)) {
            next = next.max(run(points.end - lanes..points.end));
        }
        next
    }

    /// Computes one point, in every lane. Returns `false` if a guard gave up.
    pub(super) fn run_point(
        &self,
        point: &[f64],
        results: &mut [f64],
        workspace: &mut Workspace,
    ) -> bool {
        let Workspace { frame, copies: buffer } = workspace;
        buffer.resize((point.len() + results.len() + 1) * LINE, 0.0);
        let (inputs, outputs) = aligned(buffer).as_chunks_mut::<LINE>().0.split_at_mut(point.len());
        inputs.iter_mut().zip(point).for_each(|(vector, &value)| *vector = [value; LINE]);
        let (inputs, outputs) = (inputs.iter().map(|it| &it[..]), &mut outputs[..results.len()]);
        let done = self.code.run(
            inputs,
            outputs.iter_mut().map(|it| &mut it[..]),
            self.code.lanes(),
            frame,
        );
        results.iter_mut().zip(outputs).for_each(|(result, vector)| *result = vector[0]);
        done > 0
    }
}

fn compile(dataflow: &Dataflow, set: InstructionSet) -> Vec<Instruction> {
    let (operations, registers) = (select::select(dataflow), set.registers());
    let order = schedule::interleaved(&operations, &best_order(&operations, registers), registers);
    allocate::allocate(&operations, &order, registers)
}

/// No one order suits all programs, so if the tape's own spills, two others are tried.
fn best_order(operations: &[Operation], registers: usize) -> Vec<Value> {
    /// Longer code waits on the fetching of its instructions, whatever their order.
    const LONGEST_TO_RETRY: usize = 20_000;
    let tape_order = schedule::frugal(operations, &schedule::as_written(operations));
    if tape_order.len() > LONGEST_TO_RETRY {
        return tape_order;
    }
    let with_cost = |order: Vec<Value>| {
        let code = allocate::allocate(operations, &order, registers);
        let spills = code.iter().filter(|it| matches!(it, Instruction::Spill { .. })).count();
        let accesses = code.iter().filter_map(|instruction| instruction.place()).count();
        (if spills == 0 { 0 } else { code.len() + accesses + spills }, order)
    };
    let mut best = with_cost(tape_order);
    for backwards in [false, true] {
        if best.0 > 0 {
            let order = schedule::frugal(operations, &schedule::depth_first(operations, backwards));
            best = std::cmp::min_by_key(best, with_cost(order), |&(cost, _)| cost);
        }
    }
    best.1
}
