//! Random numbers that are a cryptographic function of the inputs, so that a run repeats and yet
//! no input can be built against its own primes and points.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::fields::is_word_prime;
use crate::expr::{Expr, Node, NodeId};

/// A composite passes so many rounds of Miller–Rabin with a probability of at most 2⁻¹⁶⁰.
const MILLER_RABIN_ROUNDS: usize = 80;

const BUFFER_BYTES: usize = 1024;

pub(in crate::equiv) struct Draws {
    stream: blake3::OutputReader,
    buffer: [u8; BUFFER_BYTES],
    used: usize,
}

impl Draws {
    pub(in crate::equiv) fn new(expr: &Expr, seed: u64) -> Self {
        let mut hasher = blake3::Hasher::new_derive_key("pathsum equivalence test, version 1");
        let mut bytes = seed.to_le_bytes().to_vec();
        for nodes in expr.nodes().chunks(4096) {
            nodes.iter().for_each(|&node| encode(expr, node, &mut bytes));
            hasher.update(&bytes);
            bytes.clear();
        }
        Self { stream: hasher.finalize_xof(), buffer: [0; BUFFER_BYTES], used: BUFFER_BYTES }
    }

    /// Uniform below `2^bits`, for 1 to 64 bits.
    pub(in crate::equiv) fn word(&mut self, bits: u64) -> u64 {
        if self.used == BUFFER_BYTES {
            self.stream.fill(&mut self.buffer);
            self.used = 0;
        }
        self.used += 8;
        u64::from_le_bytes(std::array::from_fn(|byte| self.buffer[self.used - 8 + byte]))
            >> (64 - bits)
    }

    /// Uniform below `2^bits`.
    fn number(&mut self, bits: u64) -> BigUint {
        let words = (bits - 1) / 64;
        let top = BigUint::from(self.word(bits - 64 * words));
        (0..words).fold(top, |number, _| (number << 64u8) + self.word(64))
    }

    /// Uniform below a positive bound.
    pub(in crate::equiv) fn below(&mut self, bound: &BigUint) -> BigUint {
        loop {
            let number = self.number(bound.bits());
            if number < *bound {
                return number;
            }
        }
    }

    /// Uniform among the primes of exactly so many bits. Each candidate is drawn afresh, since
    /// stepping to the next prime would favour those that follow a gap.
    pub(in crate::equiv) fn prime(&mut self, bits: u64) -> BigUint {
        loop {
            let mut candidate = self.number(bits);
            candidate.set_bit(bits - 1, true);
            candidate.set_bit(0, true);
            if candidate.to_u64().map_or_else(|| self.is_large_prime(&candidate), is_word_prime) {
                return candidate;
            }
        }
    }

    fn is_large_prime(&mut self, odd: &BigUint) -> bool {
        let minus_one = odd - 1u8;
        let twos = minus_one.trailing_zeros().unwrap_or(0);
        let odd_part = &minus_one >> twos;
        let passes = |base: BigUint| {
            let first = base.modpow(&odd_part, odd);
            let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % odd));
            first.bits() == 1 || squares.take(twos as usize).any(|x| x == minus_one)
        };
        (3..500u32).step_by(2).all(|divisor| !(odd % divisor).is_zero())
            && (0..MILLER_RABIN_ROUNDS).all(|_| passes(self.below(&minus_one) + 1u8))
    }
}

/// A prefix-free code, so that different expressions give different bytes.
fn encode(expr: &Expr, node: Node, bytes: &mut Vec<u8>) {
    let mut push = |tag: u8, number: u64| {
        bytes.push(tag);
        bytes.extend(number.to_le_bytes());
    };
    let both = |a: NodeId, b: NodeId| (a.index() as u64) << 32 | b.index() as u64;
    match node {
        Node::Var(id) => push(b'v', id.index() as u64),
        Node::Neg(a) => push(b'~', a.index() as u64),
        Node::Add(a, b) => push(b'+', both(a, b)),
        Node::Sub(a, b) => push(b'-', both(a, b)),
        Node::Mul(a, b) => push(b'*', both(a, b)),
        Node::Div(a, b) => push(b'/', both(a, b)),
        Node::Comma(a, b) => push(b',', both(a, b)),
        Node::Call(callee, arguments) => {
            push(b'(', arguments.index() as u64);
            expr.callee_name(callee).bytes().for_each(|byte| push(b'f', byte.into()));
        }
        Node::Pow(a, exponent) => {
            push(b'^', a.index() as u64);
            push(b'e', exponent as u64);
        }
        Node::Const(id) => {
            let value = expr.constant(id);
            for (tag, part) in [(b'n', value.numer()), (b'd', value.denom())] {
                push(tag, part.bits());
                part.iter_u64_digits().for_each(|digit| push(b'.', digit));
            }
        }
    }
}
