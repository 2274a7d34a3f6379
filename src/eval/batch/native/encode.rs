//! From instructions to a function in machine code: a table of constants, and a loop that runs the
//! instructions once for each vector of points.
//!
//! The function follows the System V convention on every system. It takes the addresses of the
//! inputs and then the outputs, the frame, and the bytes to do of each column. It returns the bytes
//! done, which are fewer if a guard gave up.

use rustc_hash::FxHashMap;

use super::instruction::{Form, Instruction, InstructionSet, Operand, Place, Register, Target};
use super::layout::{Extent, Layout};
use super::x86::{Assembler, General, Opcode, RAX, RBP, RBX, RCX, RDI, RDX, RSI, Rm};
use crate::eval::math::{Binary, Comparison, Shift, Signs};
use crate::expr::Function;

/// The offset of the current points in every column.
const OFFSET: General = RBX;
const FRAME: General = RBP;
/// Not zero once a guard has given up.
const GIVEN_UP: General = 12;
const END: General = 13;
const ADDRESSES: General = 15;
/// These keep the addresses of the busiest columns. Any other is fetched into `rcx`.
const PINNED: [General; 8] = [RDX, RSI, RDI, 8, 9, 10, 11, 14];
const CALLEE_SAVED: [General; 6] = [RBX, RBP, 12, 13, 14, 15];
/// [`FRAME`] points this many bytes into the frame, since short displacements are signed.
const FRAME_BIAS: i32 = 128;
/// The mask register of AVX-512 that takes every comparison.
const MASK: u8 = 1;
/// From memory, 64 to 512 bytes ahead were tried, and this halves the time of a wide program.
const PREFETCH_DISTANCE: i32 = 256;

const LOAD: Opcode = Opcode::new(1, 0x10);
const STORE: Opcode = Opcode::new(1, 0x11);
const MOVE: &[u8] = &[0x8b];
const VZEROUPPER: &[u8] = &[0xc5, 0xf8, 0x77];

/// Machine code, with all that is needed to run it safely.
pub(super) struct Code {
    pub(super) bytes: Vec<u8>,
    /// Where in `bytes` the function starts.
    pub(super) entry: usize,
    pub(super) extent: Extent,
}

/// Carries out an [`Instruction::Call`]: the frame, its lanes, and a position in [`Function::ALL`].
pub(super) type Helper = extern "sysv64" fn(&mut [f64; 16], usize, usize);

/// `None` if a distance would not fit in 32 bits.
pub(super) fn encode(instructions: &[Instruction], target: Target, helper: Helper) -> Option<Code> {
    const MOST_PLACES: usize = 1 << 24;
    let Layout { extent, mut columns, constants, idle_registers } =
        Layout::new(instructions, target.set);
    if extent.slots.max(columns.len()) > MOST_PLACES {
        return None;
    }
    let bytes = Vec::with_capacity(10 * instructions.len() + 256);
    let mut assembler = Assembler { set: target.set, bytes };
    let mut homes = FxHashMap::default();
    for &bits in &constants {
        homes.insert(bits, Rm::Code(assembler.bytes.len()));
        (0..target.set.lanes()).for_each(|_| assembler.raw(&bits.to_le_bytes()));
    }
    let entry = assembler.bytes.len();
    let wants_prefetch = vec![target.prefetches; columns.len()];
    columns.truncate(PINNED.len());
    let mut encoder = Encoder {
        assembler,
        extent,
        constants: homes,
        pinned: columns,
        fetched: None,
        wants_prefetch,
        helper,
    };
    encoder.prologue();
    for (bits, register) in constants.into_iter().zip(idle_registers) {
        encoder.vector(LOAD, register, 0, Operand::Memory(Place::Constant(bits)));
        encoder.constants.insert(bits, Rm::Register(register));
    }
    let top = encoder.assembler.bytes.len();
    instructions.iter().for_each(|&instruction| encoder.instruction(instruction));
    encoder.epilogue(top);
    let bytes = encoder.assembler.bytes;
    i32::try_from(bytes.len()).is_ok().then_some(Code { bytes, entry, extent })
}

struct Encoder {
    assembler: Assembler,
    extent: Extent,
    /// Where each constant is.
    constants: FxHashMap<u64, Rm>,
    /// The column for each of [`PINNED`].
    pinned: Vec<usize>,
    /// The column whose address is in `rcx`.
    fetched: Option<usize>,
    /// By column. The first access to each brings a later line into the cache.
    wants_prefetch: Vec<bool>,
    helper: Helper,
}

impl Encoder {
    fn fetch_address(&mut self, to: General, column: usize) {
        self.assembler.general(MOVE, to, Rm::Offset(ADDRESSES, 8 * column as i32));
    }

    fn fetch_pinned(&mut self) {
        for (index, register) in PINNED.into_iter().enumerate().take(self.pinned.len()) {
            self.fetch_address(register, self.pinned[index]);
        }
        self.fetched = None;
    }

    fn prologue(&mut self) {
        let code = &mut self.assembler;
        code.raw(&[0xf3, 0x0f, 0x1e, 0xfa]); // endbr64
        // The seventh push aligns the stack for calls.
        CALLEE_SAVED.into_iter().chain([RAX]).for_each(|register| code.stack(0x50, register));
        code.general(MOVE, ADDRESSES, Rm::Register(RDI));
        code.general(&[0x8d], FRAME, Rm::Offset(RSI, FRAME_BIAS)); // lea
        code.general(MOVE, END, Rm::Register(RDX));
        for register in [OFFSET, GIVEN_UP] {
            code.general(&[0x33], register, Rm::Register(register)); // xor
        }
        self.fetch_pinned();
    }

    /// Closes the loop that starts at `top`, and returns.
    fn epilogue(&mut self, top: usize) {
        let code = &mut self.assembler;
        code.general(&[0x85], GIVEN_UP, Rm::Register(GIVEN_UP)); // test
        code.raw(&[0x75, 0]); // jnz, past the end of the loop
        let jump = code.bytes.len();
        code.general(&[0x83], 0, Rm::Register(OFFSET)); // add
        code.raw(&[code.set.vector_bytes() as u8]);
        code.general(&[0x3b], OFFSET, Rm::Register(END)); // cmp
        code.raw(&[0x0f, 0x82]); // jb
        code.relative(top, 0);
        code.bytes[jump - 1] = (code.bytes.len() - jump) as u8;

        code.general(MOVE, RAX, Rm::Register(OFFSET));
        code.raw(VZEROUPPER);
        CALLEE_SAVED.into_iter().chain([RCX]).rev().for_each(|register| code.stack(0x58, register));
        code.raw(&[0xc3]); // ret
    }

    fn address(&mut self, place: Place) -> Rm {
        let column = match place {
            Place::Constant(bits) => return self.constants[&bits],
            Place::Frame(slot) => {
                let offset = slot as usize * self.assembler.set.vector_bytes();
                return Rm::Offset(FRAME, offset as i32 - FRAME_BIAS);
            }
            Place::Input(position) => position as usize,
            Place::Output(position) => self.extent.inputs + position as usize,
        };
        let base = self.pinned.iter().position(|&it| it == column).map_or(RCX, |it| PINNED[it]);
        if base == RCX && self.fetched.replace(column) != Some(column) {
            self.fetch_address(RCX, column);
        }
        if std::mem::take(&mut self.wants_prefetch[column]) {
            self.assembler.prefetch(Rm::Indexed(base, OFFSET, PREFETCH_DISTANCE));
        }
        Rm::Indexed(base, OFFSET, 0)
    }

    fn vector(&mut self, opcode: Opcode, reg: u8, source: Register, operand: Operand) {
        let rm = match operand {
            Operand::Register(register) => Rm::Register(register),
            Operand::Memory(place) => self.address(place),
        };
        self.assembler.vector(opcode, reg, source, rm);
    }

    fn instruction(&mut self, instruction: Instruction) {
        use Operand::{Memory, Register};
        let has_masks = self.assembler.set == InstructionSet::Avx512;
        let to_or_from_mask = |byte| Opcode { prefix: 2, ..Opcode::new(2, byte) };
        match instruction {
            Instruction::Load { to, from } => self.vector(LOAD, to, 0, from),
            Instruction::Spill { slot, from } => {
                self.vector(STORE, from, 0, Memory(Place::Frame(slot)))
            }
            Instruction::Store { output, from } => {
                self.vector(STORE, from, 0, Memory(Place::Output(output)))
            }
            Instruction::Binary { operation, to, left, right } => {
                self.vector(binary(operation), to, left, right)
            }
            Instruction::Fused { signs, form, first, second, third } => {
                self.vector(fused(signs, form), first, second, third)
            }
            Instruction::SquareRoot { to, from } => self.vector(Opcode::new(1, 0x51), to, 0, from),
            Instruction::Shift { shift, to, from } => {
                let (extension, places) = match shift {
                    Shift::Left(places) => (6, places),
                    Shift::Right(places) => (2, places),
                };
                self.vector(
                    Opcode::new(1, 0x73).with_immediate(places),
                    extension,
                    to,
                    Register(from),
                );
            }
            Instruction::Compare { comparison, to, left, right } if has_masks => {
                self.vector(compare(comparison), MASK, left, right);
                self.vector(to_or_from_mask(0x38), to, 0, Register(MASK)); // vpmovm2q
            }
            Instruction::Compare { comparison, to, left, right } => {
                self.vector(compare(comparison), to, left, right)
            }
            Instruction::Select { to, condition, set, clear } if has_masks => {
                self.vector(to_or_from_mask(0x39), MASK, 0, Register(condition)); // vpmovq2m
                let vblendmpd = Opcode { mask: MASK, ..Opcode::new(2, 0x65) };
                self.vector(vblendmpd, to, clear, Register(set));
            }
            Instruction::Select { to, condition, set, clear } => {
                let vblendvpd = Opcode::new(3, 0x4b).with_immediate(condition << 4);
                self.vector(vblendvpd, to, clear, Register(set));
            }
            Instruction::Guard { comparison, scratch, left, right } => {
                if has_masks {
                    self.vector(compare(comparison), MASK, left, right);
                    self.assembler.raw(&[0xc5, 0xf8, 0x93, 0xc0 | MASK]); // kmovw eax
                } else {
                    self.vector(compare(comparison), scratch, left, right);
                    self.vector(Opcode::new(1, 0x50), RAX, 0, Register(scratch)); // vmovmskpd
                }
                self.assembler.general(&[0x0b], GIVEN_UP, Rm::Register(RAX)); // or
            }
            Instruction::Call { function } => self.call(function),
        }
    }

    fn call(&mut self, function: Function) {
        let code = &mut self.assembler;
        let position = Function::ALL.iter().take_while(|&&other| other != function).count();
        code.raw(VZEROUPPER);
        code.general(&[0x8d], RDI, Rm::Offset(FRAME, -FRAME_BIAS)); // lea
        for (register, value) in [(RSI, code.set.lanes()), (RDX, position)] {
            code.raw(&[0xb8 | register]); // mov, of 32 bits
            code.raw(&(value as u32).to_le_bytes());
        }
        code.raw(&[0x48, 0xb8]); // mov rax, of 64 bits
        code.raw(&(self.helper as usize).to_le_bytes());
        code.raw(&[0xff, 0xd0]); // call rax
        self.fetch_pinned();
    }
}

fn binary(operation: Binary) -> Opcode {
    let byte = match operation {
        Binary::Add => 0x58,
        Binary::Subtract => 0x5c,
        Binary::Multiply => 0x59,
        Binary::Divide => 0x5e,
        Binary::Least => 0x5d,
        Binary::Greatest => 0x5f,
        Binary::And => 0x54,
        Binary::Or => 0x56,
        Binary::Xor => 0x57,
        Binary::AddBits => 0xd4,
        Binary::SubtractBits => 0xfb,
    };
    Opcode::new(1, byte)
}

fn fused(signs: Signs, form: Form) -> Opcode {
    let row = match form {
        Form::F132 => 0x90,
        Form::F213 => 0xa0,
        Form::F231 => 0xb0,
    };
    let column = match signs {
        Signs::ProductPlus => 0x8,
        Signs::ProductMinus => 0xa,
        Signs::MinusProduct => 0xc,
    };
    Opcode::new(2, row | column)
}

fn compare(comparison: Comparison) -> Opcode {
    Opcode::new(1, 0xc2).with_immediate(match comparison {
        Comparison::Equal => 0,
        Comparison::Less => 1,
        Comparison::Unordered => 3,
        Comparison::NotAtMost => 6,
    })
}
