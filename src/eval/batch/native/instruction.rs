//! Vector instructions on registers: what the allocator writes and the encoder reads.

use crate::eval::math::{Binary, Comparison, Shift, Signs};
use crate::expr::Function;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InstructionSet {
    /// With FMA.
    Avx2,
    /// The parts F and DQ.
    Avx512,
}

impl InstructionSet {
    pub(super) fn lanes(self) -> usize {
        if self == Self::Avx2 { 4 } else { 8 }
    }

    pub(super) fn vector_bytes(self) -> usize {
        self.lanes() * size_of::<f64>()
    }

    pub(super) fn registers(self) -> usize {
        if self == Self::Avx2 { 16 } else { 32 }
    }
}

/// What machine code is made for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Target {
    pub(super) set: InstructionSet,
    /// The columns come from memory, and are too many for the processor to prefetch by itself.
    pub(super) prefetches: bool,
}

/// The number of a vector register.
pub(super) type Register = u8;

/// A vector in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// The current points of an input.
    Input(u32),
    /// The current points of an output.
    Output(u32),
    /// A slot of the thread's frame. The first [`CALL_SLOTS`] are for [`Instruction::Call`].
    Frame(u32),
    /// These bits in every lane.
    Constant(u64),
}

pub(super) const CALL_SLOTS: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Register(Register),
    Memory(Place),
}

/// What the three operands of a fused instruction stand for, by Intel's digits. The first is
/// overwritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// The first times the third, with the second.
    F132,
    /// The second times the first, with the third.
    F213,
    /// The second times the third, with the first.
    F231,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Instruction {
    Load {
        to: Register,
        from: Operand,
    },
    Spill {
        slot: u32,
        from: Register,
    },
    Store {
        output: u32,
        from: Register,
    },
    Binary {
        operation: Binary,
        to: Register,
        left: Register,
        right: Operand,
    },
    Fused {
        signs: Signs,
        form: Form,
        first: Register,
        second: Register,
        third: Operand,
    },
    SquareRoot {
        to: Register,
        from: Operand,
    },
    Shift {
        shift: Shift,
        to: Register,
        from: Register,
    },
    Compare {
        comparison: Comparison,
        to: Register,
        left: Register,
        right: Operand,
    },
    Select {
        to: Register,
        condition: Register,
        set: Register,
        clear: Register,
    },
    /// Gives up the current points if the comparison holds in any lane.
    Guard {
        comparison: Comparison,
        scratch: Register,
        left: Register,
        right: Operand,
    },
    /// Applies a function to the first two slots of the frame, leaves the result in the first, and
    /// overwrites every register.
    Call {
        function: Function,
    },
}

impl Instruction {
    /// The register that it writes, unless it is a call.
    pub(super) fn written(self) -> Option<Register> {
        match self {
            Self::Load { to, .. }
            | Self::Binary { to, .. }
            | Self::SquareRoot { to, .. }
            | Self::Shift { to, .. }
            | Self::Compare { to, .. }
            | Self::Select { to, .. }
            | Self::Fused { first: to, .. }
            | Self::Guard { scratch: to, .. } => Some(to),
            Self::Spill { .. } | Self::Store { .. } | Self::Call { .. } => None,
        }
    }

    /// The memory that it names.
    pub(super) fn place(self) -> Option<Place> {
        match self {
            Self::Spill { slot, .. } => Some(Place::Frame(slot)),
            Self::Store { output, .. } => Some(Place::Output(output)),
            Self::Load { from: operand, .. }
            | Self::SquareRoot { from: operand, .. }
            | Self::Binary { right: operand, .. }
            | Self::Compare { right: operand, .. }
            | Self::Guard { right: operand, .. }
            | Self::Fused { third: operand, .. } => match operand {
                Operand::Memory(place) => Some(place),
                Operand::Register(_) => None,
            },
            Self::Shift { .. } | Self::Select { .. } | Self::Call { .. } => None,
        }
    }
}
