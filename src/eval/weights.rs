//! Values for variables.

use std::borrow::Cow;

use dashu_int::UBig;
use dashu_int::ops::BitTest;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::fraction::Fraction;
use crate::expr::{Names, VarId};
use crate::graph::Dag;
use crate::random::Rng;
use crate::{Limit, LimitError, Limits};

/// An exact number that can be a weight: an integer or a [`BigRational`].
pub trait IntoWeight {
    /// The number as a fraction.
    fn into_weight(self) -> BigRational;
}

impl IntoWeight for BigRational {
    fn into_weight(self) -> BigRational {
        self
    }
}

macro_rules! integers_are_weights {
    ($($integer:ty),*) => {$(
        impl IntoWeight for $integer {
            fn into_weight(self) -> BigRational {
                BigInt::from(self).into()
            }
        }
    )*};
}

integers_are_weights!(i32, i64, u32, u64, usize, BigInt, BigUint);

/// Seeded random weights, all positive.
///
/// A variable's weight depends on its name and on these settings alone, so every form of an
/// expression gets the same value, on every machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Random {
    seed: u64,
    bits: u64,
    rational: bool,
}

impl Random {
    /// The size of a weight unless [`Self::bits`] changes it.
    pub const DEFAULT_BITS: u64 = 16;

    /// Integers from 1 to 2^bits - 1.
    pub fn integers(seed: u64) -> Self {
        Self { seed, bits: Self::DEFAULT_BITS, rational: false }
    }

    /// Quotients of two such integers.
    pub fn rationals(seed: u64) -> Self {
        Self { rational: true, ..Self::integers(seed) }
    }

    /// Sets the size of the integers. It is at least 1.
    #[must_use]
    pub fn bits(self, bits: u64) -> Self {
        Self { bits: bits.max(1), ..self }
    }

    fn draw(self, name: &str) -> Fraction {
        let mut rng = Rng::for_name(self.seed, name);
        let numerator = self.positive_integer(&mut rng);
        if self.rational {
            Fraction::reduced(numerator.into(), self.positive_integer(&mut rng))
        } else {
            Fraction::integer(numerator)
        }
    }

    fn positive_integer(self, rng: &mut Rng) -> UBig {
        let words = self.bits.div_ceil(64);
        let excess = (words * 64 - self.bits) as usize;
        loop {
            let drawn = if words == 1 {
                UBig::from(rng.next_u64() >> excess)
            } else {
                let bytes: Vec<u8> =
                    (0..words).flat_map(|_| rng.next_u64().to_le_bytes()).collect();
                UBig::from_le_bytes(&bytes) >> excess
            };
            if !drawn.is_zero() {
                return drawn;
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
enum Rest {
    #[default]
    Missing,
    All(Fraction),
    Random(Random),
}

/// Exact values for variables: some by name, and optionally one rule for all the rest.
///
/// ```
/// use pathsum::eval::{Random, Weights};
///
/// let weights = Weights::new().with("x", 3).random(Random::integers(7).bits(8));
/// assert_eq!(weights.get("x").unwrap().to_string(), "3");
/// assert!(weights.get("y").unwrap().is_integer());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Weights {
    names: Names,
    values: Vec<Fraction>,
    rest: Rest,
}

impl Weights {
    /// No weights at all.
    pub fn new() -> Self {
        Self::default()
    }

    /// The weights that came with a graph.
    pub fn of_graph(dag: &Dag) -> Self {
        dag.weights().map(|(label, weight)| (label, weight.clone())).collect()
    }

    /// Gives one variable a weight, in place of any that it had.
    pub fn set(&mut self, name: &str, weight: impl IntoWeight) {
        let weight = Fraction::from(&weight.into_weight());
        match self.values.get_mut(self.names.intern(name).index()) {
            Some(old) => *old = weight,
            None => self.values.push(weight),
        }
    }

    /// [`Self::set`], for chaining.
    #[must_use]
    pub fn with(mut self, name: &str, weight: impl IntoWeight) -> Self {
        self.set(name, weight);
        self
    }

    /// Gives this weight to every variable that has none by name.
    #[must_use]
    pub fn all(self, weight: impl IntoWeight) -> Self {
        Self { rest: Rest::All(Fraction::from(&weight.into_weight())), ..self }
    }

    /// Gives a random weight to every variable that has none by name.
    #[must_use]
    pub fn random(self, random: Random) -> Self {
        Self { rest: Rest::Random(random), ..self }
    }

    /// The weight of a variable, if it has one.
    pub fn get(&self, name: &str) -> Option<BigRational> {
        self.fraction(name).map(|weight| weight.to_rational())
    }

    /// The variables that have a weight by name.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter()
    }

    pub(super) fn fraction(&self, name: &str) -> Option<Cow<'_, Fraction>> {
        match (self.names.find(name), &self.rest) {
            (Some(id), _) => Some(Cow::Borrowed(&self.values[id.index()])),
            (None, Rest::Missing) => None,
            (None, Rest::All(weight)) => Some(Cow::Borrowed(weight)),
            (None, Rest::Random(random)) => Some(Cow::Owned(random.draw(name))),
        }
    }

    /// Refuses to draw absurd random weights. Large ones count together, since thousands that are
    /// each within the limit would still fill the memory.
    pub(super) fn check_size(&self, variables: usize, limits: &Limits) -> Result<(), LimitError> {
        const LARGE: u64 = 1 << 12;
        let Rest::Random(Random { bits, .. }) = self.rest else { return Ok(()) };
        let count = if bits > LARGE { variables.max(1) as u64 } else { 1 };
        limits.check(Limit::NumberBits, bits.saturating_mul(count))
    }

    /// Roughly how many bits a numerator and a denominator add to a product.
    pub(super) fn typical_bits(&self, variables: &Names) -> (f64, f64) {
        const SAMPLES: usize = 64;
        let bits_of = |index| {
            let name = variables.name(VarId::new(index));
            if let (None, Rest::Random(random)) = (self.names.find(name), &self.rest) {
                return Some((random.bits as f64, f64::from(random.rational) * random.bits as f64));
            }
            let weight = self.fraction(name)?;
            Some((weight.numerator.bit_len() as f64, (weight.denominator.bit_len() - 1) as f64))
        };
        let sample = (0..variables.len()).step_by(variables.len() / SAMPLES + 1);
        let share = 1.0 / sample.len().max(1) as f64;
        let add = |mean: (f64, f64), (above, below): (f64, f64)| {
            (mean.0 + above * share, mean.1 + below * share)
        };
        sample.filter_map(bits_of).fold((0.0, 0.0), add)
    }
}

impl<N: AsRef<str>, W: IntoWeight> Extend<(N, W)> for Weights {
    fn extend<I: IntoIterator<Item = (N, W)>>(&mut self, pairs: I) {
        pairs.into_iter().for_each(|(name, weight)| self.set(name.as_ref(), weight));
    }
}

impl<N: AsRef<str>, W: IntoWeight> FromIterator<(N, W)> for Weights {
    fn from_iter<I: IntoIterator<Item = (N, W)>>(pairs: I) -> Self {
        let mut weights = Self::new();
        weights.extend(pairs);
        weights
    }
}
