//! Multiplication, term by term. Like terms meet in an array if most monomials up to the degrees
//! occur, and otherwise in a hash table.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::packing::{Cleared, Packing, Radix, Unpacked};
use crate::poly::integer::{bits, most_bits};
use crate::poly::work::Meter;
use crate::poly::{Failure, Polynomial};
use crate::work::Budget;

/// The most places in the array: 64 MiB of sums.
const LARGEST_ARRAY: u64 = 1 << 22;
/// Terms of one factor that are taken together, so that their sums stay in the nearest cache.
const TILE: usize = 256;

pub(in crate::poly) fn product(
    left: &Polynomial,
    right: &Polynomial,
    budget: &mut Budget,
) -> Result<Polynomial, Failure> {
    let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    if short.is_zero() {
        return Ok(Polynomial::default());
    }
    if let [(monomial, number)] = short.terms() {
        let weight = short.weight().saturating_mul(long.len() as u64) + long.weight();
        budget.growth(&mut 0, weight / 2)?;
        budget.integer_products(long.len(), [short.height(), long.height()])?;
        let scaled = long.scaled(monomial, number);
        let fits = scaled.terms().iter().all(|term| term.0.is_in_range());
        return if fits { Ok(scaled) } else { Err(Failure::DegreeTooHigh) };
    }
    budget.terms(short.weight() + long.weight())?;
    let degrees = short.degrees().times(&long.degrees());
    if !degrees.is_in_range() {
        return Err(Failure::DegreeTooHigh);
    }
    let factors = [short, long];
    let pairs = (short.len() as u64).saturating_mul(long.len() as u64);
    match Radix::new(&degrees) {
        Some(radix) if radix.volume <= LARGEST_ARRAY.min(pairs.saturating_mul(4)) => {
            multiply(factors, &InArray(radix), budget)
        }
        Some(radix) => multiply(factors, &InTable(radix), budget),
        None => {
            budget.terms(short.weight().saturating_mul(long.len() as u64) / 2)?;
            budget.terms(long.weight().saturating_mul(short.len() as u64) / 2)?;
            multiply(factors, &InTable(Unpacked), budget)
        }
    }
}

fn multiply(
    factors: [&Polynomial; 2],
    collector: &impl Collector,
    budget: &mut Budget,
) -> Result<Polynomial, Failure> {
    let [short, long] = factors.map(Cleared::new);
    let (packing, denominator) = (collector.packing(), &short.denominator * &long.denominator);
    let sizes = [&short, &long].map(|factor| most_bits(&factor.numerators));
    let pairs = factors[0].len().saturating_mul(factors[1].len());
    // What a term of the result weighs, which is paid as it appears so that memory is bounded too.
    let weight = factors.iter().map(|it| it.weight() / it.len() as u64).sum::<u64>()
        + 4
        + bits(&denominator) as u64 / 4;
    let sums_fit = sizes[0] + sizes[1] + factors[0].len().ilog2() as usize + 1 < 128;
    let terms = if sums_fit && let (Some(short), Some(long)) = (words(&short), words(&long)) {
        budget.word_products(pairs)?;
        let (short, long) = (packing.terms(factors[0], short), packing.terms(factors[1], long));
        collector.collect(&short, &long, weight, budget)?
    } else {
        budget.integer_products(pairs, sizes)?;
        let short = packing.terms(factors[0], short.numerators);
        collector.collect(&short, &packing.terms(factors[1], long.numerators), weight, budget)?
    };
    Ok(packing.polynomial(&terms, &denominator))
}

fn words(factor: &Cleared) -> Option<Vec<i64>> {
    factor.numerators.iter().map(|value| value.try_into().ok()).collect()
}

trait Coefficient {
    type Sum: Clone + Default + PartialEq + Into<IBig>;

    fn add_product(&self, other: &Self, sum: &mut Self::Sum);
}

impl Coefficient for i64 {
    type Sum = i128;

    fn add_product(&self, other: &Self, sum: &mut i128) {
        *sum += i128::from(*self) * i128::from(*other);
    }
}

impl Coefficient for IBig {
    type Sum = Self;

    fn add_product(&self, other: &Self, sum: &mut Self) {
        *sum += self * other;
    }
}

type Key<T> = <<T as Collector>::Packing as Packing>::Key;

/// Where like terms meet.
trait Collector {
    type Packing: Packing;

    fn packing(&self) -> &Self::Packing;

    /// The terms of the product, the greatest first. Each is paid for at `weight`.
    fn collect<C: Coefficient>(
        &self,
        short: &[(Key<Self>, C)],
        long: &[(Key<Self>, C)],
        weight: u64,
        budget: &mut Budget,
    ) -> Result<Vec<(Key<Self>, IBig)>, Failure>;
}

struct InArray(Radix);

impl Collector for InArray {
    type Packing = Radix;

    fn packing(&self) -> &Radix {
        &self.0
    }

    fn collect<C: Coefficient>(
        &self,
        short: &[(u64, C)],
        long: &[(u64, C)],
        weight: u64,
        budget: &mut Budget,
    ) -> Result<Vec<(u64, IBig)>, Failure> {
        let zero = C::Sum::default();
        budget.table(self.0.volume as usize)?;
        let mut sums = vec![zero.clone(); self.0.volume as usize];
        for tile in long.chunks(TILE) {
            for (offset, factor) in short {
                let sums = &mut sums[*offset as usize..];
                for (key, value) in tile {
                    factor.add_product(value, &mut sums[*key as usize]);
                }
            }
        }
        let terms = sums.into_iter().enumerate().rev().filter(|term| term.1 != zero);
        let terms: Vec<_> = terms.map(|(key, sum)| (key as u64, sum.into())).collect();
        budget.growth(&mut 0, weight * terms.len() as u64)?;
        Ok(terms)
    }
}

struct InTable<P>(P);

impl<P: Packing> Collector for InTable<P> {
    type Packing = P;

    fn packing(&self) -> &P {
        &self.0
    }

    fn collect<C: Coefficient>(
        &self,
        short: &[(P::Key, C)],
        long: &[(P::Key, C)],
        weight: u64,
        budget: &mut Budget,
    ) -> Result<Vec<(P::Key, IBig)>, Failure> {
        let mut sums: FxHashMap<P::Key, C::Sum> = FxHashMap::default();
        let mut total = 0;
        for tile in long.chunks(TILE) {
            for (offset, factor) in short {
                let known = sums.len();
                for (key, value) in tile {
                    factor.add_product(value, sums.entry(P::times(offset, key)).or_default());
                }
                budget.word_products(4 * tile.len())?;
                budget.growth(&mut total, weight * (sums.len() - known) as u64)?;
            }
        }
        let terms = sums.into_iter().filter(|term| term.1 != C::Sum::default());
        let mut terms: Vec<(_, IBig)> = terms.map(|(key, sum)| (key, sum.into())).collect();
        terms.sort_unstable_by(|left, right| right.0.cmp(&left.0));
        Ok(terms)
    }
}
