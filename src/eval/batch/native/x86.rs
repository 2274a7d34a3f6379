//! The bytes of x86-64 instructions, as volume 2 of Intel's manual lays them out.

use super::instruction::InstructionSet;

/// The number of a general register.
pub(super) type General = u8;

pub(super) const RAX: General = 0;
pub(super) const RCX: General = 1;
pub(super) const RDX: General = 2;
pub(super) const RBX: General = 3;
pub(super) const RBP: General = 5;
pub(super) const RSI: General = 6;
pub(super) const RDI: General = 7;

/// The operand that a ModRM byte names in its `r/m` field.
#[derive(Clone, Copy)]
pub(super) enum Rm {
    Register(u8),
    /// A base, which is neither `rsp` nor `r12`, and a displacement.
    Offset(General, i32),
    /// A base, an index other than `rsp`, and a displacement.
    Indexed(General, General, i32),
    /// A position in the code, reached from the instruction pointer.
    Code(usize),
}

impl Rm {
    /// The bits `X` and `B` of a prefix. In EVEX, `X` is also the fifth bit of a register.
    fn extensions(self) -> u8 {
        match self {
            Self::Register(register) => register >> 3,
            Self::Offset(base, _) => base >> 3,
            Self::Indexed(base, index, _) => (index >> 3) << 1 | base >> 3,
            Self::Code(_) => 0,
        }
    }
}

/// A vector opcode, with the fields of the VEX or EVEX prefix that belong to it.
#[derive(Clone, Copy)]
pub(super) struct Opcode {
    /// 1 for `66` and 2 for `F3`.
    pub(super) prefix: u8,
    /// 1 for `0F`, 2 for `0F38` and 3 for `0F3A`.
    pub(super) map: u8,
    pub(super) byte: u8,
    pub(super) immediate: Option<u8>,
    /// The mask register that AVX-512 applies, or 0 for none.
    pub(super) mask: u8,
}

impl Opcode {
    /// With the prefix `66`, as nearly all on packed doubles have.
    pub(super) const fn new(map: u8, byte: u8) -> Self {
        Self { prefix: 1, map, byte, immediate: None, mask: 0 }
    }

    pub(super) fn with_immediate(self, immediate: u8) -> Self {
        Self { immediate: Some(immediate), ..self }
    }
}

pub(super) struct Assembler {
    pub(super) set: InstructionSet,
    pub(super) bytes: Vec<u8>,
}

impl Assembler {
    pub(super) fn raw(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// An instruction on 64-bit general registers. `reg` may extend the opcode.
    pub(super) fn general(&mut self, opcode: &[u8], reg: u8, rm: Rm) {
        self.bytes.push(0x48 | (reg >> 3) << 2 | rm.extensions());
        self.raw(opcode);
        self.operands(reg, rm, 1, 0);
    }

    /// `prefetcht0`, which never faults.
    pub(super) fn prefetch(&mut self, address: Rm) {
        self.bytes.extend(Some(0x40 | address.extensions()).filter(|&prefix| prefix != 0x40));
        self.raw(&[0x0f, 0x18]);
        self.operands(1, address, 1, 0);
    }

    /// `push` and `pop`, which hold their register in the opcode.
    pub(super) fn stack(&mut self, opcode: u8, register: General) {
        self.bytes.extend((register >= 8).then_some(0x41));
        self.bytes.push(opcode | register & 7);
    }

    /// An instruction on whole vectors. `source` is the field `vvvv`, and 0 if there is none.
    pub(super) fn vector(&mut self, opcode: Opcode, reg: u8, source: u8, rm: Rm) {
        let Opcode { prefix, map, byte, immediate, mask } = opcode;
        // The prefixes hold every bit of a register's number inverted.
        let extensions = !((reg >> 3 & 1) << 2 | rm.extensions()) << 5;
        let source_and_prefix = (!source & 15) << 3 | 0b100 | prefix;
        let mut scale = 1;
        if self.set == InstructionSet::Avx512 {
            let last = 0x40 | (!source >> 4 & 1) << 3 | mask;
            self.raw(&[0x62, extensions | !reg & 16 | map, 0x80 | source_and_prefix, last]);
            scale = 64;
        } else if map == 1 && rm.extensions() == 0 {
            self.raw(&[0xc5, extensions & 0x80 | source_and_prefix]);
        } else {
            // Of those in use, just the fused instructions of the second map need the bit `W`.
            self.raw(&[0xc4, extensions | map, u8::from(map == 2) << 7 | source_and_prefix]);
        }
        self.bytes.push(byte);
        self.operands(reg, rm, scale, usize::from(immediate.is_some()));
        self.bytes.extend(immediate);
    }

    /// The ModRM byte and what follows it. A short displacement counts in units of `scale`, and one
    /// from the instruction pointer counts from the end, `trailing` bytes further on.
    fn operands(&mut self, reg: u8, rm: Rm, scale: i32, trailing: usize) {
        let reg = (reg & 7) << 3;
        let (base, index, displacement) = match rm {
            Rm::Register(register) => return self.bytes.push(0xc0 | reg | register & 7),
            Rm::Code(position) => {
                self.bytes.push(reg | 5);
                return self.relative(position, trailing);
            }
            Rm::Offset(base, displacement) => (base & 7, None, displacement),
            Rm::Indexed(base, index, displacement) => (base & 7, Some(index & 7), displacement),
        };
        let short = i8::try_from(displacement / scale).ok().filter(|_| displacement % scale == 0);
        let mode = match short {
            Some(0) if base != RBP => 0x00,
            Some(_) => 0x40,
            None => 0x80,
        };
        match index {
            Some(index) => self.raw(&[mode | reg | 4, index << 3 | base]),
            None => self.raw(&[mode | reg | base]),
        }
        match short {
            Some(_) if mode == 0 => {}
            Some(short) => self.raw(&short.to_le_bytes()),
            None => self.raw(&displacement.to_le_bytes()),
        }
    }

    /// The 32-bit distance to a position from the end of the instruction being written.
    pub(super) fn relative(&mut self, position: usize, trailing: usize) {
        let distance = position.wrapping_sub(self.bytes.len() + 4 + trailing) as i32;
        self.raw(&distance.to_le_bytes());
    }
}
