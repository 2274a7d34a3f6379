//! Turning a random point at which the inputs differ into one that a person can check.

use std::sync::Arc;

use num_bigint::BigUint;

use super::point::Point;
use super::{Exposure, Sampler};
use crate::equiv::algebra::Budget;
use crate::equiv::proof::Term;
use crate::equiv::{Monomial, Value, Witness};

/// The bits in each entry of the random points that are tried, in turn.
const ENTRY_BITS: [u64; 22] =
    [1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 8, 10, 13, 16, 24, 32, 48];

/// Tried in turn where the exact results are too large.
const SMALL_PRIMES: [u32; 5] = [11, 101, 1009, 10_007, 1_000_003];

impl Sampler<'_> {
    pub(in crate::equiv) fn witness(&mut self, exposure: Exposure, term: Option<Term>) -> Witness {
        let Exposure { point, modulus, results } =
            self.smaller(&exposure, term.as_ref()).unwrap_or(exposure);
        let (modulus, results) = self.plainest_results(&point, modulus, results);
        let names = Arc::clone(self.pair.difference.names());
        let monomial = term.map(|Term { factors, coefficients }| Monomial {
            factors: factors
                .iter()
                .map(|&(id, power)| (names.name(id).to_owned(), power))
                .collect(),
            coefficients,
            graph: self.pair.graph,
        });
        Witness { modulus, monomial, ..Witness::new(names, point.values(), results) }
    }

    /// The first of a series of ever larger points that also exposes the difference.
    fn smaller(&mut self, exposure: &Exposure, term: Option<&Term>) -> Option<Exposure> {
        let (pair, rows) = (self.pair, exposure.point.rows);
        // With ones along one path and zeros elsewhere, a graph's value is that path's count.
        let indicator = term.into_iter().map(|term| {
            let mut occurs = vec![false; pair.variable_count()];
            term.factors.iter().for_each(|(variable, _)| occurs[variable.index()] = true);
            Point::new(pair, 1, |variable| occurs[variable.index()].into())
        });
        let uniform = [1u8, 0, 2].into_iter().map(|value| Point::new(pair, 1, |_| value.into()));
        // Among many numbers some would be zero, and would wipe out every long product.
        let least = u64::from(rows == 1);
        let random = ENTRY_BITS
            .into_iter()
            .map(|bits| Point::new(pair, rows, |_| (least + self.draws.word(bits)).into()));
        indicator.chain(uniform).chain(random).find_map(|point| {
            let results = point.evaluate_modulo(pair, &exposure.modulus).ok()?;
            let differ = results[0] != results[1];
            differ.then(|| Exposure { point, modulus: exposure.modulus.clone(), results })
        })
    }

    /// Results that differ modulo a prime differ exactly too. They are given exactly if they can
    /// be, and otherwise modulo a prime as small as will tell them apart.
    fn plainest_results(
        &self,
        point: &Point,
        modulus: BigUint,
        results: [Value; 2],
    ) -> (Option<BigUint>, [Value; 2]) {
        let per_node = 4 * (point.rows as u64).pow(3);
        let budget = Budget((1 << 22) + per_node * self.pair.nodes().len() as u64);
        if let Ok(exact) = point.evaluate_exactly(self.pair, budget) {
            return (None, exact);
        }
        let small = SMALL_PRIMES.into_iter().map(BigUint::from).find_map(|prime| {
            let results = point.evaluate_modulo(self.pair, &prime).ok()?;
            (results[0] != results[1]).then_some((Some(prime), results))
        });
        small.unwrap_or((Some(modulus), results))
    }
}
