//! What a list of instructions needs around it: its columns, frame and constants, and which of them
//! stay in registers throughout the loop.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::instruction::{CALL_SLOTS, Instruction, InstructionSet, Place, Register};

/// The memory that some instructions name. It is read off them, so that no mistake in making them
/// can make them reach outside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub(super) inputs: usize,
    pub(super) outputs: usize,
    /// The vectors in the frame.
    pub(super) slots: usize,
}

impl Extent {
    /// The outputs are numbered after the inputs.
    pub(super) fn column(&self, place: Place) -> Option<usize> {
        match place {
            Place::Input(position) => Some(position as usize),
            Place::Output(position) => Some(self.inputs + position as usize),
            Place::Frame(_) | Place::Constant(_) => None,
        }
    }
}

pub(super) struct Layout {
    pub(super) extent: Extent,
    /// The columns, the most used first.
    pub(super) columns: Vec<usize>,
    /// The bits of the constants, the most used first.
    pub(super) constants: Vec<u64>,
    /// The vector registers that no instruction writes. They can keep the first constants.
    pub(super) idle_registers: std::ops::Range<Register>,
}

impl Layout {
    pub(super) fn new(instructions: &[Instruction], set: InstructionSet) -> Self {
        let places = || instructions.iter().filter_map(|instruction| instruction.place());
        let mut extent = Extent { inputs: 0, outputs: 0, slots: CALL_SLOTS as usize };
        let mut constant_uses: FxHashMap<u64, u32> = FxHashMap::default();
        for place in places() {
            let (count, position) = match place {
                Place::Input(position) => (&mut extent.inputs, position),
                Place::Output(position) => (&mut extent.outputs, position),
                Place::Frame(slot) => (&mut extent.slots, slot),
                Place::Constant(bits) => {
                    *constant_uses.entry(bits).or_default() += 1;
                    continue;
                }
            };
            *count = (position as usize + 1).max(*count);
        }
        let mut constants: Vec<u64> = constant_uses.keys().copied().collect();
        constants.sort_by_cached_key(|bits| (Reverse(constant_uses[bits]), *bits));

        let mut accesses = vec![0u32; extent.inputs + extent.outputs];
        places().filter_map(|place| extent.column(place)).for_each(|column| accesses[column] += 1);
        let mut columns: Vec<usize> = (0..accesses.len()).collect();
        columns.sort_by_key(|&column| Reverse(accesses[column]));

        let registers = set.registers() as Register;
        let first_idle = |instruction: &Instruction| match instruction {
            Instruction::Call { .. } => registers,
            other => other.written().map_or(0, |register| register + 1),
        };
        let idle_registers = instructions.iter().map(first_idle).max().unwrap_or(0)..registers;
        Self { extent, columns, constants, idle_registers }
    }
}
