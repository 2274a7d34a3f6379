//! Exact arithmetic on the constants of a circuit.
//!
//! A constant such as `sqrt(5)/(4*sqrt(pi))` costs nothing, so a product of two should become one. Each
//! is kept as a fraction times a square root times powers of atoms. That form is closed under products
//! and quotients, and stays short however often the search moves a factor from one gate to another.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::gate::Op;
use crate::expr::{ExprBuilder, Function, NodeId};
use crate::poly::{Residue, add_numbers, mul_numbers};

/// The primes whose square roots have fingerprints. Their product fits in 64 bits.
const ROOTED_PRIMES: [u64; 15] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47];

/// No constant is folded beyond this length in bits, since `9^9^9` is short only as it stands.
const MAX_LENGTH: u64 = 4096;

/// Nor is one folded out of the range of `f64`, whose exponents reach 1023.
const MAX_EXPONENT: u64 = 1000;

/// The length of a call, in bits: it takes about as much text as a number of three digits.
const CALL_LENGTH: u64 = 8;

/// A position in a circuit's table of constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ConstantId(pub(super) u32);

/// A constant that is not taken apart: a call, or a sum of unlike constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Atom {
    /// Its place in the builder that the circuit keeps for its constants.
    node: NodeId,
    length: u64,
}

/// `fraction * sqrt(radicand) * powers`.
#[derive(Clone, Debug)]
pub(super) struct Constant {
    pub(super) fraction: BigRational,
    /// A product of distinct [`ROOTED_PRIMES`].
    radicand: u64,
    /// Ascending, with no exponent zero.
    powers: Vec<(Atom, i64)>,
}

impl From<BigRational> for Constant {
    fn from(fraction: BigRational) -> Self {
        Self { fraction, radicand: 1, powers: Vec::new() }
    }
}

impl Constant {
    pub(super) fn call(node: NodeId) -> Self {
        Self::atom(Atom { node, length: CALL_LENGTH })
    }

    fn atom(atom: Atom) -> Self {
        Self { fraction: BigRational::one(), radicand: 1, powers: vec![(atom, 1)] }
    }

    pub(super) fn as_fraction(&self) -> Option<&BigRational> {
        (self.radicand == 1 && self.powers.is_empty()).then_some(&self.fraction)
    }

    /// The square root and its fingerprint, if this is a square times some [`ROOTED_PRIMES`].
    pub(super) fn sqrt(&self) -> Option<(Self, Residue)> {
        let fraction = self.as_fraction().filter(|fraction| fraction.is_positive())?;
        (self.length() <= MAX_LENGTH).then_some(())?;
        let mut square = fraction.numer() * fraction.denom();
        let (mut radicand, mut fingerprint) = (1, Residue::ONE);
        for prime in ROOTED_PRIMES {
            let quotients = std::iter::successors(Some(square.clone()), |whole| {
                (whole % prime).is_zero().then(|| whole / prime)
            });
            if quotients.skip(1).count() % 2 == 1 {
                square /= prime;
                radicand *= prime;
                fingerprint = fingerprint * Residue::new(prime).sqrt()?;
            }
        }
        let root = Some(square.sqrt()).filter(|root| root * root == square)?;
        let fraction = BigRational::new(root, fraction.denom().clone());
        let fingerprint = fingerprint * Residue::of_number(&fraction);
        Some((Self { fraction, radicand, powers: Vec::new() }, fingerprint))
    }

    /// Roughly the bits that it takes to write.
    pub(super) fn length(&self) -> u64 {
        let powers =
            self.powers.iter().map(|(atom, exponent)| atom.length * exponent.unsigned_abs());
        let root = u64::from(self.radicand.ilog2());
        self.fraction.numer().bits() + self.fraction.denom().bits() + root + powers.sum::<u64>()
    }

    pub(super) fn negated_if(mut self, negate: bool) -> Self {
        if negate {
            self.fraction = -self.fraction;
        }
        self
    }

    /// The result of an operation, unless it is undefined, too long, or newly out of range.
    pub(super) fn fold(self, op: Op, other: Self, atoms: &mut ExprBuilder) -> Option<Self> {
        (self.length() + other.length() <= MAX_LENGTH).then_some(())?;
        let allowed = MAX_EXPONENT.max(self.binary_exponent()).max(other.binary_exponent());
        let result = match op {
            Op::Sum => self.plus(other, atoms),
            Op::Product => self.times(other),
            Op::Quotient => self.times(other.reciprocal()?),
        };
        (result.binary_exponent() <= allowed).then_some(result)
    }

    fn binary_exponent(&self) -> u64 {
        self.fraction.numer().bits().abs_diff(self.fraction.denom().bits())
    }

    fn plus(self, other: Self, atoms: &mut ExprBuilder) -> Self {
        if (self.radicand, &self.powers) == (other.radicand, &other.powers) {
            return Self { fraction: add_numbers(&self.fraction, &other.fraction), ..self };
        }
        let (left, right) = (self.write_magnitude(atoms), other.write_magnitude(atoms));
        let node = match self.fraction.is_negative() == other.fraction.is_negative() {
            true => atoms.add(left, right),
            false => atoms.sub(left, right),
        };
        let atom = Atom { node, length: self.length() + other.length() };
        Self::atom(atom).negated_if(self.fraction.is_negative())
    }

    fn times(mut self, other: Self) -> Self {
        let common = self.radicand.gcd(&other.radicand);
        let mut fraction = mul_numbers(&self.fraction, &other.fraction);
        if common > 1 {
            fraction *= BigInt::from(common);
        }
        self.powers.extend(other.powers);
        self.powers.sort_unstable();
        let alike = self.powers.chunk_by(|left, right| left.0 == right.0);
        let powers = alike.map(|alike| (alike[0].0, alike.iter().map(|power| power.1).sum()));
        let powers = powers.filter(|power| power.1 != 0).collect();
        Self { fraction, radicand: (self.radicand / common) * (other.radicand / common), powers }
    }

    fn reciprocal(mut self) -> Option<Self> {
        (!self.fraction.is_zero()).then(|| {
            self.fraction = self.fraction.recip() / BigInt::from(self.radicand);
            self.powers.iter_mut().for_each(|power| power.1 = -power.1);
            self
        })
    }

    /// Writes the constant without its fraction's sign, into the builder that has its atoms.
    pub(super) fn write_magnitude(&self, builder: &mut ExprBuilder) -> NodeId {
        if let Some(fraction) = self.as_fraction() {
            return builder.constant(&fraction.abs());
        }
        let mut above = vec![builder.integer(self.fraction.numer().abs())];
        let mut below = vec![builder.integer(self.fraction.denom().clone())];
        if self.radicand > 1 {
            let radicand = builder.integer(self.radicand);
            above.push(builder.call(Function::Sqrt, radicand));
        }
        for &(Atom { node, .. }, exponent) in &self.powers {
            let power = if exponent.abs() == 1 { node } else { builder.pow(node, exponent.abs()) };
            if exponent > 0 { &mut above } else { &mut below }.push(power);
        }
        let (above, below) = (builder.product(above), builder.product(below));
        match builder.as_constant(below).is_some_and(One::is_one) {
            true => above,
            false => builder.div(above, below),
        }
    }
}
