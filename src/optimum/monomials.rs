//! An input multiplied out, and the test that it lies within the model.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::One;

use super::OptimumError;
use super::search::Count;
use crate::expr::{Expr, ExprBuilder, Names, VarId};
use crate::poly::Polynomial;
use crate::work::Budget;

/// Enough to multiply out about a hundred thousand monomials of twenty variables.
const EXPANSION_WORK: u64 = 20_000_000;

/// Distinct products of distinct variables, none of which divides another. All are sorted.
pub(super) struct Monomials(Vec<Vec<VarId>>);

impl Monomials {
    pub(super) fn of(expr: &Expr) -> Result<Self, OptimumError> {
        if expr.has_calls() {
            return Err(OptimumError::Calls);
        }
        let Some(polynomial) = Polynomial::expand(expr, &mut Budget::new(EXPANSION_WORK)) else {
            return Err(if expr.divides() {
                OptimumError::Divides
            } else {
                OptimumError::TooLarge
            });
        };
        if polynomial.as_constant().is_some() {
            return Err(OptimumError::Constant);
        }
        let write = |monomial: &[VarId]| match monomial {
            [] => "1".to_owned(),
            _ => Vec::from_iter(monomial.iter().map(|&id| expr.names().name(id))).join("*"),
        };
        let mut monomials = Vec::with_capacity(polynomial.len());
        for (monomial, coefficient) in polynomial.into_terms() {
            let variables: Vec<VarId> = monomial.powers().iter().map(|power| power.0).collect();
            if let Some(&(variable, _)) = monomial.powers().iter().find(|power| power.1 > 1) {
                return Err(OptimumError::Power { variable: write(&[variable]) });
            }
            if !coefficient.is_one() {
                return Err(OptimumError::Coefficient { monomial: write(&variables), coefficient });
            }
            monomials.push(variables);
        }
        monomials.sort_unstable();
        let monomials = Self(monomials);
        for multiple in &monomials.0 {
            if let Some(divisor) = monomials.proper_divisor_of(multiple) {
                let (divisor, multiple) = (write(divisor), write(multiple));
                return Err(OptimumError::Divisible { divisor, multiple });
            }
        }
        Ok(monomials)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The sum of the monomials, as a formula over the names that they were made with.
    pub(super) fn written_out(&self, names: &Arc<Names>) -> Expr {
        let mut builder = ExprBuilder::with_names(names);
        let mut product = |monomial: &Vec<VarId>| {
            let factors: Vec<_> = monomial.iter().map(|&id| builder.variable(id)).collect();
            builder.product(factors)
        };
        let summands: Vec<_> = self.0.iter().map(&mut product).collect();
        let root = builder.sum(summands);
        builder.finish(root)
    }

    /// Walks the sorted list as a trie, along the variables of `multiple` only.
    fn proper_divisor_of(&self, multiple: &[VarId]) -> Option<&[VarId]> {
        let mut pending = vec![(&self.0[..], 0)];
        while let Some((mut alike, depth)) = pending.pop() {
            if alike[0].len() == depth {
                if depth < multiple.len() {
                    return Some(&alike[0]);
                }
                continue;
            }
            while let Some(first) = alike.first() {
                let next = multiple.partition_point(|&variable| variable < first[depth]);
                let Some(&variable) = multiple.get(next) else { break };
                let start = alike.partition_point(|monomial| monomial[depth] < variable);
                let end = alike.partition_point(|monomial| monomial[depth] <= variable);
                pending.extend((start < end).then_some((&alike[start..end], depth + 1)));
                alike = &alike[end..];
            }
        }
        None
    }

    /// What every formula costs at least: a term for each variable, or a plus sign for each
    /// dimension that the monomials span as vectors modulo 2.
    pub(super) fn least_cost(&self, count: Count) -> usize {
        if count == Count::Terms {
            return frequencies(self.0.iter().map(Vec::as_slice)).len();
        }
        let mut basis: BTreeMap<u64, BigUint> = BTreeMap::new();
        for neighbours in self.0.windows(2) {
            let mut vector = BigUint::ZERO;
            for bit in neighbours.iter().flatten().map(|variable| variable.index() as u64) {
                vector.set_bit(bit, !vector.bit(bit));
            }
            while let Some(pivot) = basis.get(&vector.bits()) {
                vector ^= pivot;
            }
            basis.extend((vector.bits() > 0).then(|| (vector.bits(), vector)));
        }
        basis.len()
    }

    /// All the monomials if there are at most so many, and otherwise those that have some of the
    /// commonest variables.
    pub(super) fn face_within(&self, most: usize) -> Vec<&[VarId]> {
        let mut face: Vec<&[VarId]> = self.0.iter().map(Vec::as_slice).collect();
        while face.len() > most {
            let counts = frequencies(face.iter().copied()).into_iter();
            let varying = counts.filter(|&(_, count)| count < face.len());
            let Some((variable, count)) = varying.max_by_key(|&(_, count)| count) else { break };
            // Where even that variable is rare, keeping only its monomials would leave too few.
            let keep = 4 * count >= most;
            face.retain(|monomial| monomial.binary_search(&variable).is_ok() == keep);
        }
        face
    }
}

fn frequencies<'a>(monomials: impl Iterator<Item = &'a [VarId]>) -> BTreeMap<VarId, usize> {
    let mut counts = BTreeMap::new();
    monomials.flatten().for_each(|&variable| *counts.entry(variable).or_default() += 1);
    counts
}
