//! How the algebra counts its work, and why it may stop.

use crate::expr::NodeId;
use crate::work::Budget;

/// Why a computation gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    /// The budget ended.
    OutOfWork,
    /// An exponent would pass [`Monomial::MAX_EXPONENT`](super::Monomial::MAX_EXPONENT), or a table
    /// with a place for every power would not fit in memory.
    DegreeTooHigh,
    /// A polynomial would not fit in memory.
    TooLong,
    /// This node of the expression is a divisor, and is the zero function.
    ZeroDivisor(NodeId),
    /// The expression has a call or a divisor that the reader was not told how to treat.
    NotPolynomial,
}

/// The most places in a table that has one for every power: 128 MiB of machine words.
const LARGEST_TABLE: usize = 1 << 24;

/// The greatest [`weight`](super::Polynomial::weight) of a result, which is then about 2 GiB.
const HEAVIEST_RESULT: u64 = 1 << 27;

/// The prices below are nanoseconds, rounded from profiles of `benches/algebra.py`.
const NANOSECONDS_PER_UNIT: u64 = 15;

/// The prices of the steps that the algorithms are made of. Each is paid before the step is taken.
pub(super) trait Meter {
    fn nanoseconds(&mut self, time: u64) -> Result<(), Failure>;

    /// Multiplications of machine words, plain or modular, each with its addition.
    fn word_products(&mut self, count: usize) -> Result<(), Failure> {
        self.nanoseconds((count as u64).saturating_mul(2))
    }

    /// Multiplications of integers of these sizes, each with its addition.
    fn integer_products(&mut self, count: usize, bits: [usize; 2]) -> Result<(), Failure> {
        let [short, long] = [bits[0].min(bits[1]), bits[0].max(bits[1])].map(|b| b as u64 / 64 + 1);
        // Past 32 words the time for each word of the longer grows about as a square root.
        let each = long.saturating_mul(1 + short.min((32 * short).isqrt()));
        self.nanoseconds(each.saturating_add(40).saturating_mul(count as u64))
    }

    /// Making or copying terms of this total [`weight`](super::Polynomial::weight).
    fn terms(&mut self, weight: u64) -> Result<(), Failure> {
        self.nanoseconds(weight.saturating_mul(30))
    }

    /// Adding terms of this weight to a result, whose weight so far is `total`.
    fn growth(&mut self, total: &mut u64, weight: u64) -> Result<(), Failure> {
        *total = total.saturating_add(weight);
        if *total > HEAVIEST_RESULT { Err(Failure::TooLong) } else { self.terms(weight) }
    }

    /// A table with a place for every power.
    fn table(&mut self, places: usize) -> Result<(), Failure> {
        if places > LARGEST_TABLE {
            Err(Failure::DegreeTooHigh)
        } else {
            self.word_products(places)
        }
    }
}

impl Meter for Budget {
    fn nanoseconds(&mut self, time: u64) -> Result<(), Failure> {
        self.spend(time.div_ceil(NANOSECONDS_PER_UNIT)).ok_or(Failure::OutOfWork)
    }
}
