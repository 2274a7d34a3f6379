//! Nesting polynomials by a given order of variables.
//!
//! Sorted by that order, the terms of every bracket are neighbours, and the first variable in which two
//! neighbours differ says how deep in the nest they are added. So one pass with a stack builds it.

use std::ops::Range;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::scheme::Scheme;
use super::sink::{Magnitude, Sink};
use crate::circuit::system::System;

/// A variable, as its place in the order, and its exponent, packed so that rows compare quickly.
/// Outer variables are greater.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct PlacedPower(u64);

impl PlacedPower {
    fn new(place: usize, exponent: u32) -> Self {
        Self(u64::from(!(place as u32)) << 32 | u64::from(exponent))
    }

    fn place(self) -> usize {
        !(self.0 >> 32) as u32 as usize
    }

    fn exponent(self) -> u32 {
        self.0 as u32
    }
}

struct TermRow {
    /// Its part of [`TermTable::powers`].
    row: Range<usize>,
    magnitude: Magnitude,
    negative: bool,
}

/// Some neighbouring terms, as `± magnitude * powers * value`.
struct Bracket<T> {
    value: T,
    powers: Range<usize>,
    magnitude: Magnitude,
    negative: bool,
}

/// The terms of a system, laid out to be nested many times.
pub(super) struct TermTable {
    terms: Vec<TermRow>,
    /// The terms of each polynomial, as last sorted.
    polynomials: Vec<Vec<usize>>,
    /// For each variable, the terms that have it and its exponent there.
    columns: Vec<Vec<(usize, u32)>>,
    numbers: Vec<BigRational>,
    /// A row for each term, outermost variable first. Common factors of brackets follow.
    powers: Vec<PlacedPower>,
}

impl TermTable {
    pub(super) fn new(system: &System) -> Self {
        let (mut terms, mut polynomials, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
        let mut columns = vec![Vec::new(); system.variable_count()];
        let mut positions = FxHashMap::default();
        let mut end = 0;
        for polynomial in system.polynomials() {
            polynomials.push((terms.len()..terms.len() + polynomial.len()).collect());
            for (monomial, number) in polynomial.terms() {
                for &(variable, exponent) in monomial.powers() {
                    columns[variable.index()].push((terms.len(), exponent));
                }
                let key = (number.numer().magnitude(), number.denom());
                let magnitude = match key.0.to_u64().filter(|_| number.is_integer()) {
                    Some(integer) => Magnitude::Integer(integer),
                    None => Magnitude::Other(*positions.entry(key).or_insert_with(|| {
                        numbers.push(number.abs());
                        numbers.len() - 1
                    })),
                };
                let row = end..end + monomial.powers().len();
                end = row.end;
                terms.push(TermRow { row, magnitude, negative: number.is_negative() });
            }
        }
        Self { terms, polynomials, columns, numbers, powers: vec![PlacedPower::default(); end] }
    }

    /// The work of one nesting, with factors fitted to its measured time.
    pub(super) fn weight(&self) -> u64 {
        (self.powers.len() + 8 * self.terms.len() + 2 * self.columns.len() + 8) as u64
    }

    /// Hands the steps of each polynomial in turn to `sink`.
    pub(super) fn nest<S: Sink>(&mut self, scheme: &Scheme, sink: &mut S) {
        let mut ends: Vec<usize> = self.terms.iter().map(|term| term.row.start).collect();
        for (place, variable) in scheme.order.iter().enumerate() {
            for &(term, exponent) in &self.columns[variable.index()] {
                self.powers[ends[term]] = PlacedPower::new(place, exponent);
                ends[term] += 1;
            }
        }
        let rows_end = self.powers.len();
        let (terms, numbers) = (&self.terms, &self.numbers);
        let mut nester = Nester { scheme, numbers, powers: &mut self.powers, sink };
        for polynomial in &mut self.polynomials {
            polynomial.sort_by_key(|&term| &nester.powers[terms[term].row.clone()]);
            nester.nest(polynomial.iter().map(|&term| &terms[term]));
            nester.powers.truncate(rows_end);
        }
    }
}

struct Nester<'a, S> {
    scheme: &'a Scheme,
    numbers: &'a [BigRational],
    powers: &'a mut Vec<PlacedPower>,
    sink: &'a mut S,
}

impl<S: Sink> Nester<'_, S> {
    fn nest<'t>(&mut self, sorted: impl Iterator<Item = &'t TermRow>) {
        let mut sorted = sorted.peekable();
        let mut open: Vec<(Bracket<S::Value>, _)> = Vec::new();
        while let Some(term) = sorted.next() {
            let TermRow { magnitude, negative, .. } = *term;
            let mut bracket =
                Bracket { value: self.sink.one(), powers: term.row.clone(), magnitude, negative };
            let depth = sorted.peek().map(|next| self.depth_between(term, next));
            while let Some((lower, _)) = open.pop_if(|(_, deeper)| *deeper > depth) {
                bracket = self.add(lower, bracket);
            }
            open.push((bracket, depth));
        }
        let whole = open.pop().map(|(Bracket { mut value, powers, magnitude, negative }, _)| {
            for power in powers.rev() {
                value = self.raise(value, self.powers[power], 0);
            }
            (self.scale(value, magnitude), negative)
        });
        self.sink.finish_polynomial(whole);
    }

    /// The place of the first variable in which two terms differ, and its exponent in the lower.
    fn depth_between(&self, lower: &TermRow, higher: &TermRow) -> (usize, u32) {
        let mut lower = self.powers[lower.row.clone()].iter().copied();
        for &power in &self.powers[higher.row.clone()] {
            match lower.next() {
                Some(same) if same == power => {}
                Some(less) if less.place() == power.place() => {
                    return (power.place(), less.exponent());
                }
                _ => return (power.place(), 0),
            }
        }
        (usize::MAX, 0)
    }

    /// Adds two brackets, keeping what they have in common outside.
    fn add(
        &mut self,
        mut left: Bracket<S::Value>,
        mut right: Bracket<S::Value>,
    ) -> Bracket<S::Value> {
        let start = self.powers.len();
        // Innermost variable first, so that a bracket times its inner factors can be shared.
        loop {
            let last = |powers: &Range<usize>| powers.clone().next_back().map(|at| self.powers[at]);
            let (in_left, in_right) = (last(&left.powers), last(&right.powers));
            let Some(place) = in_left.map(PlacedPower::place).max(in_right.map(PlacedPower::place))
            else {
                break;
            };
            let here = |power: Option<PlacedPower>| power.filter(|power| power.place() == place);
            let common = here(in_left).min(here(in_right));
            self.powers.extend(common);
            for (side, power) in [(&mut left, here(in_left)), (&mut right, here(in_right))] {
                if let Some(power) = power {
                    side.value =
                        self.raise(side.value, power, common.map_or(0, PlacedPower::exponent));
                    side.powers.end -= 1;
                }
            }
        }
        self.powers[start..].reverse();
        let [magnitude, left_factor, right_factor] =
            left.magnitude.split(right.magnitude, self.scheme.takes_gcds);
        let summands = (self.scale(left.value, left_factor), self.scale(right.value, right_factor));
        let value = self.sink.sum(summands.0, summands.1, left.negative != right.negative);
        Bracket { value, powers: start..self.powers.len(), magnitude, negative: left.negative }
    }

    /// Multiplies by the part of `power` above the exponent `common`.
    fn raise(&mut self, value: S::Value, power: PlacedPower, common: u32) -> S::Value {
        let variable = self.scheme.order[power.place()];
        match power.exponent() - common {
            0 => value,
            exponent => self.sink.times_power(value, variable, exponent),
        }
    }

    fn scale(&mut self, value: S::Value, factor: Magnitude) -> S::Value {
        match factor {
            Magnitude::ONE => value,
            _ => self.sink.times_number(value, factor, self.numbers),
        }
    }
}
