//! Polynomials in few variables as sorted lists of terms, with all exponents packed into one word.
//!
//! Where a polynomial has no structure to share, this is far faster than a diagram: a product of two
//! terms is one addition and one multiplication of machine words.

use std::rc::Rc;

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_bigint::BigInt;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use super::factored::Polynomials;
use super::store::{Level, Poly, Shape};
use super::weights::Weights;
use crate::equiv::algebra::{Algebra, Budget, Halt, square_and_multiply};
use crate::expr::VarId;

/// What a step of the budget buys, from timing dense and sparse products beside the diagram's steps.
const TERMS_PER_STEP: usize = 8;
const WORD_PRODUCTS_PER_STEP: usize = 32;

/// A factor with up to so many terms is multiplied in by merging, and a longer one by hashing.
const MOST_MERGED: usize = 4;

/// No polynomial has more terms, which keeps each below 200 MB.
const MOST_TERMS: usize = 3_000_000;

/// An exponent for each variable, in fields of equal width whose top bits are clear.
type Monomial = u128;

/// In rising order of monomials, with no coefficient zero.
type Terms = Rc<Vec<(Monomial, IBig)>>;

#[derive(Clone, Debug)]
pub(super) struct Sparse {
    terms: Terms,
    denominator: UBig,
}

pub(super) struct SparseRing {
    weights: Weights,
    field_bits: usize,
    top_bits: Monomial,
    /// By [`Shape`]: coprime coefficients, the first of them positive.
    shapes: Vec<Terms>,
    known: FxHashMap<Terms, Shape>,
}

impl SparseRing {
    /// `None` if the variables are too many for a word.
    pub(super) fn new(variables: usize, steps: u64) -> Option<Self> {
        let field_bits = Some((128 / variables.max(1)).min(64)).filter(|&bits| bits >= 2)?;
        let one: Terms = Rc::new(vec![(0, IBig::ONE)]);
        Some(Self {
            weights: Weights::new(Budget(steps)),
            field_bits,
            top_bits: (1..=variables).map(|field| 1 << (field * field_bits - 1)).sum(),
            shapes: vec![Rc::clone(&one)],
            known: FxHashMap::from_iter([(one, Shape::ONE)]),
        })
    }

    pub(super) fn variable(&mut self, id: VarId) -> Result<Sparse, Halt> {
        self.finish(vec![(1 << (id.index() * self.field_bits), IBig::ONE)], UBig::ONE)
    }

    /// The sum of the summands, of which those marked `true` are subtracted.
    pub(super) fn sum(&mut self, summands: &[(Sparse, bool)]) -> Result<Sparse, Halt> {
        let mut common = UBig::ONE;
        for (Sparse { denominator, .. }, _) in summands {
            self.spend(words(&common) * words(denominator) / WORD_PRODUCTS_PER_STEP)?;
            common = denominator / (&common).gcd(denominator) * common;
        }
        let mut terms = Vec::new();
        for (summand, is_subtracted) in summands {
            let factor = IBig::from(&common / &summand.denominator);
            self.append(
                &mut terms,
                &summand.terms,
                &(0, if *is_subtracted { -factor } else { factor }),
            )?;
        }
        self.finish(terms, common)
    }

    fn append(
        &mut self,
        terms: &mut Vec<(Monomial, IBig)>,
        more: &Terms,
        (shift, factor): &(Monomial, IBig),
    ) -> Result<(), Halt> {
        self.spend(more.len() * (1 + longest(more) * words(factor) / 4) / TERMS_PER_STEP)?;
        if terms.len() + more.len() > 2 * MOST_TERMS {
            return Err(Halt::Exhausted);
        }
        terms.extend(more.iter().map(|(monomial, number)| (monomial + shift, number * factor)));
        Ok(())
    }

    /// Collects like terms. The sort is a merge of the runs that it finds.
    fn finish(
        &mut self,
        mut terms: Vec<(Monomial, IBig)>,
        denominator: UBig,
    ) -> Result<Sparse, Halt> {
        self.spend(1 + terms.len() / TERMS_PER_STEP + words(&denominator) / 4)?;
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let is_like = later.0 == earlier.0;
            if is_like {
                earlier.1 += &later.1;
            }
            is_like
        });
        terms.retain(|term| !term.1.is_zero());
        if terms.len() > MOST_TERMS || terms.iter().any(|term| term.0 & self.top_bits != 0) {
            return Err(Halt::Exhausted);
        }
        Ok(Sparse { terms: Rc::new(terms), denominator })
    }

    fn hashed_product(
        &mut self,
        short: &Terms,
        long: &Terms,
    ) -> Result<Vec<(Monomial, IBig)>, Halt> {
        let products = short.len() * long.len();
        let narrow = |terms: &Terms| -> Option<Vec<(Monomial, i64)>> {
            terms
                .iter()
                .map(|(monomial, number)| Some((*monomial, number.try_into().ok()?)))
                .collect()
        };
        let sum_bits = most_bits(short) + most_bits(long) + short.len().ilog2() as usize + 1;
        if let (Some(short), Some(long), ..127) = (narrow(short), narrow(long), sum_bits) {
            self.spend(products / WORD_PRODUCTS_PER_STEP)?;
            return accumulate(&short, &long, |&a, &b| i128::from(a) * i128::from(b));
        }
        self.spend(
            products.saturating_mul(8 + longest(short) * longest(long)) / WORD_PRODUCTS_PER_STEP,
        )?;
        accumulate(short, long, |a, b| a * b)
    }
}

fn accumulate<Factor, Sum: Default + std::ops::AddAssign + Into<IBig>>(
    short: &[(Monomial, Factor)],
    long: &[(Monomial, Factor)],
    multiply: impl Fn(&Factor, &Factor) -> Sum,
) -> Result<Vec<(Monomial, IBig)>, Halt> {
    let mut sums: FxHashMap<Monomial, Sum> = FxHashMap::default();
    for (shift, factor) in short {
        for (monomial, number) in long {
            *sums.entry(monomial + shift).or_default() += multiply(factor, number);
        }
        if sums.len() > MOST_TERMS {
            return Err(Halt::Exhausted);
        }
    }
    Ok(sums.into_iter().map(|(monomial, sum)| (monomial, sum.into())).collect())
}

fn words(number: &impl BitTest) -> usize {
    number.bit_len() / 64 + 1
}

fn most_bits(terms: &Terms) -> usize {
    terms.iter().map(|term| term.1.bit_len() + 1).max().unwrap_or(0)
}

/// The words in the longest coefficient.
fn longest(terms: &Terms) -> usize {
    most_bits(terms) / 64 + 1
}

fn to_ibig(number: &BigInt) -> IBig {
    i64::try_from(number)
        .map_or_else(|_| IBig::from_le_bytes(&number.to_signed_bytes_le()), IBig::from)
}

fn to_bigint(number: &IBig) -> BigInt {
    BigInt::from_signed_bytes_le(&number.to_le_bytes())
}

/// Only constants have an inverse.
impl Algebra for SparseRing {
    type Value = Sparse;

    fn constant(&mut self, value: &BigRational) -> Result<Sparse, Halt> {
        self.finish(vec![(0, to_ibig(value.numer()))], to_ibig(value.denom()).unsigned_abs())
    }

    fn neg(&mut self, value: &Sparse) -> Result<Sparse, Halt> {
        self.sum(&[(value.clone(), true)])
    }

    fn add(&mut self, left: &Sparse, right: &Sparse) -> Result<Sparse, Halt> {
        self.sum(&[(left.clone(), false), (right.clone(), false)])
    }

    fn mul(&mut self, left: &Sparse, right: &Sparse) -> Result<Sparse, Halt> {
        let mut factors = [&left.terms, &right.terms];
        factors.sort_by_key(|terms| terms.len());
        let [short, long] = factors;
        let mut terms = Vec::new();
        if short.len() <= MOST_MERGED {
            short.iter().try_for_each(|term| self.append(&mut terms, long, term))?;
        } else {
            terms = self.hashed_product(short, long)?;
        }
        self.spend(words(&left.denominator) * words(&right.denominator) / WORD_PRODUCTS_PER_STEP)?;
        self.finish(terms, &left.denominator * &right.denominator)
    }

    fn invert(&mut self, value: &Sparse) -> Result<Sparse, Halt> {
        let [(0, number)] = value.terms.as_slice() else { return Err(Halt::Undefined) };
        self.finish(vec![(0, number.signum() * &value.denominator)], number.unsigned_abs())
    }

    /// A sum is multiplied in again and again, which costs less than squaring its large powers.
    fn power(&mut self, base: &Sparse, exponent: u64) -> Result<Sparse, Halt> {
        if base.terms.len() < 2 || exponent < 2 {
            return square_and_multiply(self, base, exponent);
        }
        (1..exponent).try_fold(base.clone(), |power, _| self.mul(base, &power))
    }
}

impl Polynomials for SparseRing {
    fn weights(&mut self) -> &mut Weights {
        &mut self.weights
    }

    fn intern(&mut self, Sparse { terms, denominator }: Sparse) -> Result<Poly, Halt> {
        let Some((_, first)) = terms.first() else { return Ok(Poly::ZERO) };
        // The terms are kept for good, so their memory is paid for too.
        self.spend(terms.len() * longest(&terms) / 2)?;
        let mut content = first.unsigned_abs();
        for (_, number) in terms.iter() {
            if content.is_one() {
                break;
            }
            self.spend(words(&content) * words(number) / TERMS_PER_STEP)?;
            content = (&content).gcd(number);
        }
        let content = first.signum() * content;
        let [above, below] = [&content, &denominator.into()].map(|part| to_bigint(part).into());
        let [above, below] = [self.weights.constant(&above)?, self.weights.constant(&below)?];
        let primitive = terms.iter().map(|(monomial, number)| (*monomial, number / &content));
        let shape = *self.known.entry(Rc::new(primitive.collect())).or_insert_with_key(|terms| {
            self.shapes.push(Rc::clone(terms));
            Shape::new(self.shapes.len() - 1)
        });
        Ok(Poly::new(self.weights.div(above, below)?, shape))
    }

    fn fetch(&mut self, poly: Poly) -> Result<Sparse, Halt> {
        let terms = Rc::clone(&self.shapes[poly.shape.index()]);
        let primitive = Sparse { terms, denominator: UBig::ONE };
        if poly == poly.shape.into() {
            return Ok(primitive);
        }
        let weight = self.constant(&self.weights.value(poly.weight).clone())?;
        self.mul(&weight, &primitive)
    }

    fn level(&self, _: Shape) -> Level {
        0
    }
}
