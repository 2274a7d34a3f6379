//! Exponentials, logarithms, roots and real powers.
//!
//! A power uᵛ is exp(v·log u). The logarithm is a letter, but the exponential of a rational multiple of
//! it is a power of a root of u, so √u·√u = u needs no logarithm to exist. A logarithm is split only over
//! factors that cannot be negative, since log(a·b) = log a + log b fails where both are.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::lattice::{Count, Family};
use super::linear::Atom;
use super::multiples::Multiples;
use super::signs::never_negative;
use super::tower::Surd;
use super::translator::Translator;
use crate::equiv::algebra::{Algebra, Halt};
use crate::expr::{Expr, Function, Node, NodeId};

/// Prime factors are looked for up to here, which factors every number of 32 bits. What is left is
/// taken as a prime: that is sound, and misses only identities between its roots and its factors'.
const LARGEST_TRIAL_DIVISOR: u32 = 1 << 16;

pub(super) struct Logarithms {
    of_values: Multiples<Surd>,
    of_integers: FxHashMap<BigUint, Surd>,
    /// For the calls in the source that cannot be negative.
    of_calls: FxHashMap<NodeId, Surd>,
    /// What each letter is the logarithm of.
    radicands: FxHashMap<Atom, Surd>,
    /// By node of the source.
    never_negative: Vec<bool>,
}

impl Logarithms {
    pub(super) fn new(source: &Expr) -> Self {
        Self {
            of_values: Multiples::new(),
            of_integers: FxHashMap::default(),
            of_calls: FxHashMap::default(),
            radicands: FxHashMap::default(),
            never_negative: never_negative(source),
        }
    }
}

impl Translator<'_> {
    pub(super) fn exponential_call(&mut self, call: NodeId, exponent: &Surd) -> Result<Surd, Halt> {
        if self.is_real() {
            self.logarithms.of_calls.insert(call, exponent.clone());
        }
        self.exponential(exponent)
    }

    pub(super) fn power_call(
        &mut self,
        call: NodeId,
        base: NodeId,
        exponent: &Surd,
    ) -> Result<Surd, Halt> {
        let (value, number) = (self.values[base.index()].clone(), self.tower.number(exponent));
        if let Some(integer) =
            number.as_ref().filter(|it| it.is_integer()).and_then(|it| it.to_i64())
        {
            return self.tower.signed_power(&value, integer);
        }
        if value.0.is_empty() {
            return match number {
                Some(number) if number.is_positive() => Ok(value),
                Some(_) => Err(Halt::Undefined),
                None => self.opaque(Function::Pow.name(), &[value, exponent.clone()]),
            };
        }
        let logarithm = self.logarithm_of_node(base)?;
        let exponent = self.tower.mul(exponent, &logarithm)?;
        // With an exponent that may be an integer, the base and the power may be negative.
        let has_positive_base = self.tower.number(&value).is_some_and(|base| base.is_positive());
        if has_positive_base || number.is_some_and(|number| !number.is_integer()) {
            self.exponential_call(call, &exponent)
        } else {
            self.exponential(&exponent)
        }
    }

    /// |u| is √(u²).
    pub(super) fn absolute_call(&mut self, call: NodeId, argument: NodeId) -> Result<Surd, Halt> {
        if self.values[argument.index()].0.is_empty() {
            return Ok(Surd::default());
        }
        let (of_square, half) = (self.logarithm_of_power(argument, 2)?, self.tower.fraction(1, 2)?);
        let exponent = self.tower.mul(&half, &of_square)?;
        self.exponential_call(call, &exponent)
    }

    pub(super) fn square_root(&mut self, radicand: &Surd) -> Result<Surd, Halt> {
        if radicand.0.is_empty() {
            return Ok(Surd::default());
        }
        let (logarithm, half) = (self.logarithm(radicand)?, self.tower.fraction(1, 2)?);
        let exponent = self.tower.mul(&half, &logarithm)?;
        self.exponential(&exponent)
    }

    pub(super) fn hyperbolic(&mut self, function: Function, argument: &Surd) -> Result<Surd, Halt> {
        let negated = self.tower.neg(argument)?;
        let (rising, falling) = (self.exponential(argument)?, self.exponential(&negated)?);
        let tower = &mut self.tower;
        let (odd, even) = (tower.sub(&rising, &falling)?, tower.add(&rising, &falling)?);
        let two = tower.integer(2)?;
        match function {
            Function::Sinh => tower.quotient(&odd, &two),
            Function::Cosh => tower.quotient(&even, &two),
            _ => tower.quotient(&odd, &even),
        }
    }

    fn exponential(&mut self, exponent: &Surd) -> Result<Surd, Halt> {
        let mut product = self.tower.integer(1)?;
        for (atom, coefficient) in self.splitter.split(&mut self.tower, exponent)? {
            let radicand = self.logarithms.radicands.get(&atom).cloned();
            let root = radicand.map(|radicand| self.power_of(atom, &coefficient, Some(&radicand)));
            let power = match root.transpose()?.flatten() {
                Some(power) => power,
                None => self.power_of(atom, &coefficient, None)?.ok_or(Halt::Exhausted)?,
            };
            product = self.tower.mul(&product, &power)?;
        }
        Ok(product)
    }

    /// exp(`coefficient`·`atom`) as a power of a root of the radicand, or else of a letter.
    fn power_of(
        &mut self,
        atom: Atom,
        coefficient: &BigRational,
        radicand: Option<&Surd>,
    ) -> Result<Option<Surd>, Halt> {
        let family = if radicand.is_some() { Family::Root } else { Family::Exponent };
        let (multiple, generator) = match self.lattice.count(family, atom, coefficient) {
            Count::Known(multiple, mut generator) => {
                (multiple, generator.pop().ok_or(Halt::Exhausted)?)
            }
            Count::New(multiple, unit) => {
                let generator = match (radicand, unit.denom().to_u32()) {
                    (Some(radicand), Some(1)) => radicand.clone(),
                    (Some(radicand), Some(degree)) => {
                        self.tower.adjoin(degree, &[(0, radicand.clone())])
                    }
                    _ => self.tower.letter()?,
                };
                self.lattice.add(family, atom, unit, vec![generator.clone()]);
                (multiple, generator)
            }
            Count::TooFine => return Ok(None),
        };
        self.tower.signed_power(&generator, multiple).map(Some)
    }

    pub(super) fn logarithm_of_node(&mut self, node: NodeId) -> Result<Surd, Halt> {
        self.logarithm_of_power(node, 1)
    }

    /// The logarithm of a node of the source, or of its square, split over its factors.
    fn logarithm_of_power(&mut self, top: NodeId, top_exponent: i64) -> Result<Surd, Halt> {
        let value = self.tower.signed_power(&self.values[top.index()], top_exponent)?;
        if let Some(known) = self.known_logarithm(&value)? {
            return Ok(known);
        }
        let (mut sum, mut unsigned) = (Surd::default(), Vec::new());
        let (factors, is_negated) = self.factors(top, top_exponent)?;
        for (id, exponent) in factors {
            let factor = self.values[id.index()].clone();
            let is_positive = self.source.is_pi(id)
                || matches!(self.source[id], Node::Const(_))
                || (self.is_real() && self.logarithms.never_negative[id.index()]);
            let (logarithm, multiple) = match self.logarithms.of_calls.get(&id) {
                Some(logarithm) => (logarithm.clone(), exponent),
                None if is_positive => (self.logarithm(&factor)?, exponent),
                None if exponent.is_even() && self.is_real() => {
                    let square = self.tower.power(&factor, 2)?;
                    (self.logarithm(&square)?, exponent / 2)
                }
                None => {
                    unsigned.push((factor, exponent));
                    continue;
                }
            };
            sum = self.plus_multiple(&sum, multiple, &logarithm)?;
        }
        // A lone factor with an odd exponent has the sign of the whole.
        let (rest, multiple) = match &unsigned[..] {
            [(factor, exponent)] if !is_negated && self.is_real() => (factor.clone(), *exponent),
            _ => {
                let mut product = self.tower.integer(if is_negated { -1 } else { 1 })?;
                for (factor, exponent) in &unsigned {
                    let power = self.tower.signed_power(factor, *exponent)?;
                    product = self.tower.mul(&product, &power)?;
                }
                (product, 1)
            }
        };
        let logarithm = self.logarithm(&rest)?;
        let sum = self.plus_multiple(&sum, multiple, &logarithm)?;
        self.logarithms.of_values.insert(&self.tower, &value, sum.clone());
        Ok(sum)
    }

    /// The distinct factors of a power of a node, with their exponents, and whether it has a minus sign.
    fn factors(&mut self, top: NodeId, exponent: i64) -> Result<(Vec<(NodeId, i64)>, bool), Halt> {
        let mut waiting = BTreeMap::from([(top, exponent)]);
        let (mut factors, mut is_negated) = (Vec::new(), false);
        while let Some((id, exponent)) = waiting.pop_last() {
            self.tower.budget.spend(1)?;
            let operands = match self.source[id] {
                _ if exponent == 0 => continue,
                Node::Mul(a, b) => [(a, 1), (b, 1)],
                Node::Div(a, b) => [(a, 1), (b, -1)],
                Node::Pow(a, power) => [(a, power), (a, 0)],
                Node::Neg(a) => {
                    is_negated ^= exponent.is_odd();
                    [(a, 1), (a, 0)]
                }
                _ => {
                    factors.push((id, exponent));
                    continue;
                }
            };
            for (operand, power) in operands {
                let total = waiting.entry(operand).or_insert(0);
                *total = exponent
                    .checked_mul(power)
                    .and_then(|it| it.checked_add(*total))
                    .ok_or(Halt::Exhausted)?;
            }
        }
        Ok((factors, is_negated))
    }

    fn plus_multiple(&mut self, sum: &Surd, multiple: i64, summand: &Surd) -> Result<Surd, Halt> {
        let summand = self.tower.scaled(&BigRational::from_integer(multiple.into()), summand)?;
        self.tower.add(sum, &summand)
    }

    /// The logarithm of a positive number, or of a positive multiple of an earlier value.
    fn known_logarithm(&mut self, value: &Surd) -> Result<Option<Surd>, Halt> {
        let found = match self.tower.number(value) {
            Some(number) if number.is_zero() => return Err(Halt::Undefined),
            Some(number) if number.is_positive() => Some((number, Surd::default())),
            _ => self.logarithms.of_values.find(&mut self.tower, value, Signed::is_positive)?,
        };
        let Some((ratio, mut sum)) = found else { return Ok(None) };
        for (integer, sign) in [(ratio.numer(), 1), (ratio.denom(), -1)] {
            for (prime, exponent) in self.prime_powers(integer.magnitude().clone())? {
                let logarithm = match self.logarithms.of_integers.get(&prime) {
                    Some(logarithm) => logarithm.clone(),
                    None => {
                        let radicand = self
                            .tower
                            .constant(&BigRational::from_integer(prime.clone().into()))?;
                        let letter = self.new_logarithm(radicand)?;
                        self.logarithms.of_integers.entry(prime).or_insert(letter).clone()
                    }
                };
                sum = self.plus_multiple(&sum, sign * exponent, &logarithm)?;
            }
        }
        Ok(Some(sum))
    }

    fn logarithm(&mut self, value: &Surd) -> Result<Surd, Halt> {
        if let Some(known) = self.known_logarithm(value)? {
            return Ok(known);
        }
        let letter = self.new_logarithm(value.clone())?;
        self.logarithms.of_values.insert(&self.tower, value, letter.clone());
        Ok(letter)
    }

    fn new_logarithm(&mut self, radicand: Surd) -> Result<Surd, Halt> {
        let letter = self.tower.letter()?;
        let atom = self.splitter.add_atom(&self.tower, &letter);
        self.logarithms.radicands.insert(atom, radicand);
        Ok(letter)
    }

    fn prime_powers(&mut self, mut integer: BigUint) -> Result<Vec<(BigUint, i64)>, Halt> {
        let mut powers = Vec::new();
        for divisor in std::iter::once(2).chain((3..LARGEST_TRIAL_DIVISOR).step_by(2)) {
            if integer.to_u32().is_some_and(|rest| rest < divisor * divisor) {
                break;
            }
            let (steps, mut exponent) = (integer.bits() / 512 + u64::from(divisor % 16 == 1), 0);
            while self.tower.budget.spend(steps).map(|()| (&integer % divisor).is_zero())? {
                (integer, exponent) = (integer / divisor, exponent + 1);
            }
            powers.extend((exponent > 0).then(|| (divisor.into(), exponent)));
        }
        let root = integer.sqrt();
        let rest = if &root * &root == integer { (root, 2) } else { (integer, 1) };
        powers.extend((!rest.0.is_one()).then_some(rest));
        Ok(powers)
    }
}
