//! Fractions that are reduced once, at the end.
//!
//! A gcd costs far more than a product, but fractions that are never reduced explode: a sum that
//! multiplies its denominators doubles their length wherever its operands share a part. So a
//! denominator is kept as a product of powers of the inputs' denominators. A sum then takes the
//! larger exponent of each with no gcd, and the last reduction splits into many small gcds.

use std::cmp::Ordering;
use std::sync::OnceLock;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::{Fault, Fraction, Semiring};
use crate::eval::big::{add_products, div_rem, gcd, multiply, multiply_unsigned};
use crate::eval::waves::Sizable;
use crate::eval::{EvalError, Tape};
use crate::{Limit, Limits};

/// The outputs of a tape that neither divides nor calls.
pub(super) fn evaluate(
    tape: &Tape,
    inputs: &[Fraction],
    literals: &[Fraction],
    limits: &Limits,
    in_waves: bool,
) -> Result<Vec<Fraction>, EvalError> {
    let mut ring = Unreduced::default();
    let [inputs, literals] = [inputs, literals]
        .map(|leaves| leaves.iter().map(|leaf| ring.factor(leaf)).collect::<Vec<_>>());
    let results = tape.run_within(&ring, &inputs, &literals, limits, in_waves)?;
    let fewest_bits = |power: &Power| (ring.bases[power.base].bit_len() - 1) * power.exponent;
    for result in &results {
        let bits: usize = result.powers.iter().map(fewest_bits).sum();
        limits.check(Limit::NumberBits, bits as u64)?;
    }
    Ok(results.into_iter().map(|result| ring.reduce(result)).collect())
}

#[derive(Clone, Copy)]
struct Power {
    base: usize,
    exponent: usize,
}

#[derive(Clone)]
struct Factored {
    numerator: IBig,
    /// The denominator, in order of base.
    powers: Vec<Power>,
    /// The denominator multiplied out, once a sum has needed it.
    denominator: OnceLock<UBig>,
}

impl Factored {
    fn new(numerator: IBig, powers: Vec<Power>) -> Self {
        Self { numerator, powers, denominator: OnceLock::new() }
    }
}

#[derive(Default)]
struct Unreduced {
    bases: Vec<UBig>,
    positions: FxHashMap<UBig, usize>,
}

impl Unreduced {
    /// The primes 2 and 5 are split off, or decimals would bring a base for each divisor of 10^k.
    fn factor(&mut self, leaf: &Fraction) -> Factored {
        let mut rest = leaf.denominator.clone();
        let [two, five] = [2u8, 5].map(|prime| {
            let divides = &rest % prime == 0;
            let exponent = divides.then(|| rest.remove(&prime.into())).flatten().unwrap_or(0);
            (UBig::from(prime), exponent)
        });
        let mut powers = Vec::new();
        for (base, exponent) in [two, five, (rest, 1)] {
            if exponent > 0 && !base.is_one() {
                let base = *self.positions.entry(base).or_insert_with_key(|base| {
                    self.bases.push(base.clone());
                    self.bases.len() - 1
                });
                powers.push(Power { base, exponent });
            }
        }
        powers.sort_by_key(|power| power.base);
        Factored::new(leaf.numerator.clone(), powers)
    }

    /// Multiplies by halves, so the recursion is shallow.
    fn expand(&self, powers: &[Power]) -> UBig {
        match powers {
            [] => UBig::ONE,
            [Power { base, exponent: 1 }] => self.bases[*base].clone(),
            [power] => self.bases[power.base].pow(power.exponent),
            _ => {
                let (left, right) = powers.split_at(powers.len() / 2);
                multiply_unsigned(&self.expand(left), &self.expand(right))
            }
        }
    }

    /// Multiplies out `own`, the part of a value's denominator beyond the `shared` part. A long sum
    /// of unrelated fractions needs nearly all of it at every step, so there it is remembered.
    fn expand_own(&self, value: &Factored, own: &[Power], shared: &[Power]) -> UBig {
        if own.len() < 16 + 2 * shared.len() {
            return self.expand(own);
        }
        value.denominator.get_or_init(|| self.expand(&value.powers)) / self.expand(shared)
    }

    /// A value over the least common denominator of two. `numerator` is given what each must be
    /// scaled by.
    fn sum(
        &self,
        left: &Factored,
        right: &Factored,
        numerator: impl FnOnce([&IBig; 2]) -> IBig,
    ) -> Factored {
        let is_swapped = left.powers.len() < right.powers.len();
        let (long, short) = if is_swapped { (right, left) } else { (left, right) };
        let mut powers = Vec::with_capacity(long.powers.len() + 4);
        let mut shared = Vec::with_capacity(short.powers.len());
        let (mut only_long, mut only_short) = (Vec::new(), Vec::new());
        merge(&long.powers, &short.powers, |base, a, b| {
            powers.push(Power { base, exponent: a.max(b) });
            if a.min(b) > 0 {
                shared.push(Power { base, exponent: a.min(b) });
            }
            if a != b {
                let only = if a > b { &mut only_long } else { &mut only_short };
                only.push(Power { base, exponent: a.abs_diff(b) });
            }
        });
        let long_scale = self.expand(&only_short);
        let short_scale = self.expand_own(long, &only_long, &shared);
        let scales =
            if is_swapped { [&short_scale, &long_scale] } else { [&long_scale, &short_scale] };
        let numerator = numerator(scales.map(UBig::as_ibig));
        let known = long.denominator.get().map(|it| multiply_unsigned(it, &long_scale));
        Factored { numerator, powers, denominator: known.map(OnceLock::from).unwrap_or_default() }
    }

    fn reduce(&self, value: Factored) -> Fraction {
        let (sign, numerator) = value.numerator.into_parts();
        let tree = self.product_tree(&value.powers);
        let common = tree.gcd(&numerator);
        let cancel = |part| div_rem(part, &common).0;
        let (numerator, denominator) =
            both(tree.is_long(), || cancel(&numerator), || cancel(&tree.product));
        Fraction { numerator: IBig::from_parts(sign, numerator), denominator }
    }

    fn product_tree(&self, powers: &[Power]) -> ProductTree {
        const POWERS_IN_A_LEAF: usize = 16;
        const POWERS_WORTH_A_THREAD: usize = 2048;
        if powers.len() <= POWERS_IN_A_LEAF {
            let bases = powers.iter().map(|power| &self.bases[power.base]).product();
            return ProductTree { product: self.expand(powers), parts: Parts::Bases(bases) };
        }
        let (left, right) = powers.split_at(powers.len() / 2);
        let is_long = powers.len() >= POWERS_WORTH_A_THREAD;
        let halves: [_; 2] =
            both(is_long, || self.product_tree(left), || self.product_tree(right)).into();
        let product = multiply_unsigned(&halves[0].product, &halves[1].product);
        ProductTree { product, parts: Parts::Halves(Box::new(halves)) }
    }
}

/// A number with its factors, in a tree of logarithmic depth.
struct ProductTree {
    product: UBig,
    parts: Parts,
}

enum Parts {
    Halves(Box<[ProductTree; 2]>),
    /// The product of the bases without their exponents.
    Bases(UBig),
}

fn both<T: Send>(
    is_long: bool,
    first: impl FnOnce() -> T + Send,
    second: impl FnOnce() -> T + Send,
) -> (T, T) {
    if is_long { rayon::join(first, second) } else { (first(), second()) }
}

impl ProductTree {
    /// Whether dividing by it takes milliseconds, and there is a thread to share them with.
    fn is_long(&self) -> bool {
        self.product.bit_len() >= 1 << 17 && rayon::current_num_threads() > 1
    }

    /// By gcd(n, a·b) = g·gcd(n/g, b) with g = gcd(n, a), which takes divisions in place of one
    /// long gcd. Since gcd(n, b) can stand for b, the halves need not wait for each other.
    fn gcd(&self, number: &UBig) -> UBig {
        let number = div_rem(number, &self.product).1;
        match &self.parts {
            _ if number.is_zero() => self.product.clone(),
            Parts::Halves(halves) if self.is_long() => {
                let (first, second) =
                    rayon::join(|| halves[0].gcd(&number), || halves[1].gcd(&number));
                let rest = div_rem(&number, &multiply_unsigned(&first, &second)).1;
                multiply_unsigned(&gcd(&div_rem(&rest, &first).0, &second), &first)
            }
            Parts::Halves(halves) => {
                let first = halves[0].gcd(&number);
                halves[1].gcd(&div_rem(&number, &first).0) * first
            }
            Parts::Bases(bases) if *bases == self.product => gcd(&number, bases),
            // The product may be a huge power, of which little cancels: square until no more does.
            Parts::Bases(bases) => {
                let mut common = gcd(&number, bases);
                loop {
                    let more = gcd(&gcd(&common.sqr(), &number), &self.product);
                    if more == common {
                        return common;
                    }
                    common = more;
                }
            }
        }
    }
}

fn product_of_powers(left: &Factored, right: &Factored) -> Vec<Power> {
    let mut powers = Vec::with_capacity(left.powers.len() + right.powers.len());
    merge(&left.powers, &right.powers, |base, a, b| powers.push(Power { base, exponent: a + b }));
    powers
}

/// Visits each base of either list in order, with its exponent in each.
fn merge(left: &[Power], right: &[Power], mut visit: impl FnMut(usize, usize, usize)) {
    let (mut i, mut j) = (0, 0);
    while let (Some(a), Some(b)) = (left.get(i), right.get(j)) {
        match a.base.cmp(&b.base) {
            Ordering::Less => visit(a.base, a.exponent, 0),
            Ordering::Equal => visit(a.base, a.exponent, b.exponent),
            Ordering::Greater => visit(b.base, 0, b.exponent),
        }
        (i, j) = (i + usize::from(a.base <= b.base), j + usize::from(b.base <= a.base));
    }
    left[i..].iter().for_each(|a| visit(a.base, a.exponent, 0));
    right[j..].iter().for_each(|b| visit(b.base, 0, b.exponent));
}

impl Sizable for Unreduced {
    fn bits(value: &Factored) -> u64 {
        value.numerator.bit_len() as u64
    }
}

impl Semiring for Unreduced {
    type Value = Factored;

    fn zero(&self) -> Factored {
        Factored::new(IBig::ZERO, Vec::new())
    }

    fn one(&self) -> Factored {
        Factored::new(IBig::ONE, Vec::new())
    }

    fn add(&self, left: &Factored, right: &Factored) -> Factored {
        self.sum(left, right, |[to_left, to_right]| {
            add_products([&left.numerator, to_left], [&right.numerator, to_right])
        })
    }

    fn multiply(&self, left: &Factored, right: &Factored) -> Factored {
        Factored::new(multiply(&left.numerator, &right.numerator), product_of_powers(left, right))
    }

    /// Each scale goes into the shorter factor, so that a long one is passed over just once.
    fn add_products(&self, first: [&Factored; 2], second: [&Factored; 2]) -> Factored {
        let [left, right] =
            [first, second].map(|[a, b]| Factored::new(IBig::ZERO, product_of_powers(a, b)));
        let [[a, b], [c, d]] = [first, second].map(|factors| {
            let [a, b] = factors.map(|factor| &factor.numerator);
            if a.bit_len() < b.bit_len() { [a, b] } else { [b, a] }
        });
        self.sum(&left, &right, |[to_left, to_right]| {
            add_products([&multiply(a, to_left), b], [&multiply(c, to_right), d])
        })
    }

    fn negate(&self, value: &Factored) -> Result<Factored, Fault> {
        Ok(Factored { numerator: -&value.numerator, ..value.clone() })
    }
}
