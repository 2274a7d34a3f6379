//! Running machine code. This is the only `unsafe` of evaluation.
//!
//! # Why it is sound
//!
//! - The code comes from [`encode`] and from nowhere else. It is written to memory that cannot be
//!   executed, which is then made executable and read-only, and stays mapped while `self` lives.
//! - It uses only the instructions of a set that [`Executable::new`] has found on this processor.
//! - It is one loop with no other branch. It keeps the System V convention, and calls only [`helper`].
//! - An [`Instruction`] can name memory only as a [`Place`](super::instruction::Place), and writes
//!   only to outputs and to the frame. The [`Extent`] of that memory is read off the instructions,
//!   and [`Executable::run`] checks the slices that it is given against it. So a
//!   mistake in selection, scheduling or allocation can give a wrong number, but no stray access.
//!
//! What has to be trusted is that `encode` and the assembler write the bytes they mean to. The tests
//! check that against a disassembler.

#![allow(unsafe_code)]

use memmap2::{Mmap, MmapMut};

use super::encode::{Code, encode};
use super::instruction::{Instruction, InstructionSet, Target};
use super::layout::Extent;
use crate::eval::batch::columns::{LINE, aligned};
use crate::eval::math;
use crate::expr::Function;

type Entry = unsafe extern "sysv64" fn(*const usize, *mut f64, usize) -> usize;

#[derive(Debug)]
pub(super) struct Executable {
    memory: Mmap,
    entry: usize,
    set: InstructionSet,
    extent: Extent,
}

/// The memory that one run needs besides its columns.
#[derive(Clone, Debug, Default)]
pub(super) struct Frame {
    addresses: Vec<usize>,
    slots: Vec<f64>,
}

impl Executable {
    pub(super) fn new(instructions: &[Instruction], target: Target) -> Result<Self, String> {
        let set = target.set;
        let is_supported = match set {
            InstructionSet::Avx2 => pulp::x86::V3::is_available(),
            InstructionSet::Avx512 => pulp::x86::V4::is_available(),
        };
        if !is_supported {
            return Err(format!("the processor lacks {set:?}"));
        }
        let Code { bytes, entry, extent } =
            encode(instructions, target, helper).ok_or("the program is too large")?;
        let mapped = MmapMut::map_anon(bytes.len()).and_then(|mut memory| {
            memory.copy_from_slice(&bytes);
            memory.make_exec()
        });
        let memory = mapped.map_err(|error| format!("executable memory is refused: {error}"))?;
        Ok(Self { memory, entry, set, extent })
    }

    pub(super) fn lanes(&self) -> usize {
        self.set.lanes()
    }

    /// Computes the whole vectors among the first `points` of the columns, and returns how many
    /// points are done. It stops before a vector at which a guard gives up.
    pub(super) fn run<'a>(
        &self,
        inputs: impl Iterator<Item = &'a [f64]>,
        outputs: impl Iterator<Item = &'a mut [f64]>,
        points: usize,
        frame: &mut Frame,
    ) -> usize {
        let points = points - points % self.lanes();
        if points == 0 {
            return 0;
        }
        let Frame { addresses, slots } = frame;
        addresses.clear();
        addresses.extend(
            inputs.take(self.extent.inputs).map(|it| it[..points].as_ptr().expose_provenance()),
        );
        assert_eq!(addresses.len(), self.extent.inputs);
        addresses.extend(outputs.map(|it| it[..points].as_mut_ptr().expose_provenance()));
        assert_eq!(addresses.len(), self.extent.inputs + self.extent.outputs);
        // The helper sees two of the widest vectors, whatever the set.
        let length = (self.extent.slots * self.lanes()).max(2 * LINE);
        slots.resize(slots.len().max(length + LINE), 0.0);
        let slots = &mut aligned(slots)[..length];

        // SAFETY: the module's argument applies. `entry` is the start of a function of this type.
        // Each address is that of `points` values, borrowed for `'a`, and exclusively if the code
        // writes them. `points` is a positive multiple of the lanes, so the loop stays within them.
        let bytes_done = unsafe {
            let entry = std::mem::transmute::<*const u8, Entry>(self.memory[self.entry..].as_ptr());
            entry(addresses.as_ptr(), slots.as_mut_ptr(), points * size_of::<f64>())
        };
        bytes_done / size_of::<f64>()
    }
}

/// See [`Helper`](super::encode::Helper).
pub(super) extern "sysv64" fn helper(frame: &mut [f64; 2 * LINE], lanes: usize, position: usize) {
    let function = Function::ALL[position];
    let (xs, ys) = frame.split_at_mut(lanes);
    // A single point fills every lane, and is computed once.
    let mut previous: Option<([u64; 2], f64)> = None;
    for (x, &mut y) in xs.iter_mut().zip(ys) {
        let arguments = [*x, y];
        let bits = arguments.map(f64::to_bits);
        let repeated = previous.filter(|&(earlier, _)| earlier == bits);
        *x = repeated.map_or_else(|| math::call(function, arguments), |(_, result)| result);
        previous = Some((bits, *x));
    }
}
