//! Rational expressions under construction, each with its value at two random points.
//!
//! Those values only suggest what is equal. Whatever is concluded from them must still be proved.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::algebra::{Algebra, Halt, operate};
use super::sampling::{Draws, WORD_PRIME_BITS, WordField};
use crate::expr::{Expr, ExprBuilder, Node, NodeId, VarId};

/// Constants are combined up to this many bits: `9^9^9` is short only as it stands.
const MOST_FOLDED_BITS: u64 = 4096;

/// The largest numerator or denominator that is guessed from a residue. A random residue modulo a
/// 63-bit prime passes for such a fraction once in 2³⁰ times.
const LARGEST_GUESS: u64 = 1 << 16;

/// The values at the two points, modulo one random prime.
pub(super) type Fingerprint = [u64; 2];

/// A builder that keeps the order of factors, and simplifies only constants. Its only quotients are
/// powers of −1, and none divides by the zero function.
pub(super) struct Arena {
    pub(super) field: WordField,
    builder: ExprBuilder,
    fingerprints: Vec<Fingerprint>,
    draws: Draws,
    letter_prefix: String,
    letters: usize,
    pub(super) zero: NodeId,
    pub(super) one: NodeId,
}

impl Arena {
    /// An arena in which the variables of `source` are valid.
    pub(super) fn new(source: &Expr, seed: u64) -> Self {
        let mut draws = Draws::new(source, seed);
        let prime = draws.prime(WORD_PRIME_BITS).to_u64().unwrap_or(u64::MAX);
        let mut builder = ExprBuilder::with_names(source.names());
        let (zero, one) = (builder.integer(0), builder.integer(1));
        Self {
            field: WordField(prime),
            builder,
            fingerprints: vec![[0; 2], [1; 2]],
            draws,
            letter_prefix: source.names().unused_prefix("letter"),
            letters: 0,
            zero,
            one,
        }
    }

    pub(super) fn builder(&self) -> &ExprBuilder {
        &self.builder
    }

    pub(super) fn into_builder(self) -> ExprBuilder {
        self.builder
    }

    pub(super) fn fingerprint(&self, id: NodeId) -> Fingerprint {
        self.fingerprints[id.index()]
    }

    pub(super) fn seems_zero(&self, id: NodeId) -> bool {
        self.fingerprint(id) == [0; 2]
    }

    /// The node's value, if it is written as a number.
    pub(super) fn number(&self, id: NodeId) -> Option<BigRational> {
        match self.builder[id] {
            Node::Neg(magnitude) => self.builder.as_constant(magnitude).map(|number| -number),
            _ => self.builder.as_constant(id).cloned(),
        }
    }

    /// A variable that no input has.
    pub(super) fn letter(&mut self) -> Result<NodeId, Halt> {
        self.letters += 1;
        let name = format!("{}{}", self.letter_prefix, self.letters);
        self.build(|builder| builder.named(&name))
    }

    pub(super) fn variable(&mut self, id: VarId) -> Result<NodeId, Halt> {
        self.build(|builder| builder.variable(id))
    }

    pub(super) fn scaled(&mut self, factor: &BigRational, id: NodeId) -> Result<NodeId, Halt> {
        let factor = self.constant(factor)?;
        self.mul(&factor, &id)
    }

    /// The fraction of small integers that has this residue, if there is one.
    pub(super) fn guess_number(&self, residue: u64) -> Option<BigRational> {
        let (numerator, denominator) = self.field.small_multiple(residue, LARGEST_GUESS);
        (denominator.abs() <= LARGEST_GUESS.into())
            .then(|| BigRational::new(numerator.into(), denominator.into()))
    }

    fn build(&mut self, step: impl FnOnce(&mut ExprBuilder) -> NodeId) -> Result<NodeId, Halt> {
        let id = step(&mut self.builder);
        while self.fingerprints.len() < self.builder.len() {
            let new = NodeId::new(self.fingerprints.len());
            let fingerprint = [self.evaluate(new, 0)?, self.evaluate(new, 1)?];
            self.fingerprints.push(fingerprint);
        }
        Ok(id)
    }

    fn evaluate(&mut self, id: NodeId, point: usize) -> Result<u64, Halt> {
        let (field, at) = (&mut self.field, |id: NodeId| &self.fingerprints[id.index()][point]);
        match self.builder[id] {
            Node::Var(_) => Ok(self.draws.word(WORD_PRIME_BITS - 1)),
            Node::Const(_) => field.constant(self.builder.as_constant(id).ok_or(Halt::Undefined)?),
            node => operate(field, node, |operand| Ok(at(operand))),
        }
    }

    /// Both operands as numbers, if they are small ones.
    fn numbers(&self, left: NodeId, right: NodeId) -> Option<[BigRational; 2]> {
        let small = |id| self.number(id).filter(|number| bits(number) <= MOST_FOLDED_BITS);
        Some([small(left)?, small(right)?])
    }
}

fn bits(number: &BigRational) -> u64 {
    number.numer().bits() + number.denom().bits()
}

impl Algebra for Arena {
    type Value = NodeId;

    fn constant(&mut self, value: &BigRational) -> Result<NodeId, Halt> {
        self.build(|builder| builder.constant(value))
    }

    fn neg(&mut self, &value: &NodeId) -> Result<NodeId, Halt> {
        match self.builder[value] {
            Node::Neg(operand) => Ok(operand),
            _ if value == self.zero => Ok(value),
            _ => self.build(|builder| builder.neg(value)),
        }
    }

    fn add(&mut self, &left: &NodeId, &right: &NodeId) -> Result<NodeId, Halt> {
        match self.numbers(left, right) {
            _ if left == self.zero => Ok(right),
            _ if right == self.zero => Ok(left),
            Some([left, right]) => self.constant(&(left + right)),
            None => self.build(|builder| builder.add(left, right)),
        }
    }

    fn sub(&mut self, &left: &NodeId, &right: &NodeId) -> Result<NodeId, Halt> {
        match self.numbers(left, right) {
            _ if left == right => Ok(self.zero),
            _ if right == self.zero => Ok(left),
            Some([left, right]) => self.constant(&(left - right)),
            None => self.build(|builder| builder.sub(left, right)),
        }
    }

    fn mul(&mut self, &left: &NodeId, &right: &NodeId) -> Result<NodeId, Halt> {
        match self.numbers(left, right) {
            _ if left == self.zero || right == self.zero => Ok(self.zero),
            Some([left, right]) => self.constant(&(left * right)),
            None => self.build(|builder| builder.times(left, right)),
        }
    }

    fn invert(&mut self, &value: &NodeId) -> Result<NodeId, Halt> {
        match self.number(value) {
            _ if self.fingerprint(value).contains(&0) => Err(Halt::Undefined),
            Some(number) if !number.is_zero() => self.constant(&number.recip()),
            _ => self.build(|builder| builder.pow(value, -1)),
        }
    }

    fn power(&mut self, &base: &NodeId, exponent: u64) -> Result<NodeId, Halt> {
        let is_small =
            |number: &BigRational| bits(number).saturating_mul(exponent) <= MOST_FOLDED_BITS;
        let signed = i64::try_from(exponent).map_err(|_| Halt::Exhausted)?;
        match self.number(base).filter(is_small) {
            _ if exponent == 0 => self.constant(&BigRational::one()),
            _ if exponent == 1 => Ok(base),
            Some(number) => self.constant(&number.pow(signed as i32)),
            None => self.build(|builder| builder.pow(base, signed)),
        }
    }
}
