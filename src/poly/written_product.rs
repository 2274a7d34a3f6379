//! Factoring an expression part by part, so that what is a product already is never multiplied out.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::work::Meter;
use super::{Abbreviations, Factored, Failure, Fraction};
use crate::expr::{Expr, Node, NodeId};
use crate::work::Budget;

impl Factored {
    /// The values of any nodes but lists. The abbreviations are to keep divisors.
    pub(crate) fn read_each(
        expr: &Expr,
        roots: &[NodeId],
        abbreviations: &mut impl Abbreviations,
        budget: &mut Budget,
    ) -> Result<Vec<Self>, Failure> {
        let products = roots.iter().map(|&root| Product::new(expr, root, budget));
        let products: Vec<Product> = products.collect::<Result<_, _>>()?;
        let mut bases: Vec<NodeId> = products.iter().flat_map(Product::bases).collect();
        bases.sort_unstable();
        bases.dedup();
        let values = Fraction::read_each(expr, &bases, abbreviations, budget)?;
        let values = values.iter().map(|value| Self::of_fraction(value, budget));
        let values = bases.into_iter().zip(values.collect::<Result<Vec<_>, _>>()?).collect();
        products.iter().map(|product| product.value(&values, budget)).collect()
    }
}

/// A node as a product of powers of sums, calls, variables and numbers, as it is written.
struct Product {
    is_negated: bool,
    powers: Vec<(NodeId, Role)>,
}

#[derive(Clone, Copy, Default)]
struct Role {
    exponent: i64,
    /// Whether it is part of a divisor, even if that cancels.
    divides: bool,
}

impl Product {
    fn new(expr: &Expr, root: NodeId, budget: &mut Budget) -> Result<Self, Failure> {
        let mut product = Self { is_negated: false, powers: Vec::new() };
        // Taking the last node first settles each exponent before it is passed on.
        let mut pending = BTreeMap::from([(root, Role { exponent: 1, divides: false })]);
        while let Some((id, role)) = pending.pop_last() {
            budget.terms(4)?;
            let operands = match expr[id] {
                Node::Mul(a, b) => vec![(a, 1), (b, 1)],
                Node::Div(a, b) => vec![(a, 1), (b, -1)],
                Node::Pow(base, exponent) if exponent != 0 => vec![(base, exponent)],
                Node::Neg(a) => {
                    product.is_negated ^= role.exponent % 2 != 0;
                    vec![(a, 1)]
                }
                _ => {
                    product.powers.push((id, role));
                    continue;
                }
            };
            for (operand, exponent) in operands {
                let own = pending.entry(operand).or_default();
                let total =
                    role.exponent.checked_mul(exponent).and_then(|it| it.checked_add(own.exponent));
                own.exponent = total.ok_or(Failure::DegreeTooHigh)?;
                own.divides |= role.divides || exponent < 0;
            }
        }
        Ok(product)
    }

    fn bases(&self) -> impl Iterator<Item = NodeId> {
        self.powers.iter().map(|power| power.0)
    }

    fn value(
        &self,
        bases: &BTreeMap<NodeId, Factored>,
        budget: &mut Budget,
    ) -> Result<Factored, Failure> {
        let divides_by_zero = |it: &&(NodeId, Role)| it.1.divides && bases[&it.0].number.is_zero();
        if let Some(&(divisor, _)) = self.powers.iter().find(divides_by_zero) {
            return Err(Failure::ZeroDivisor(divisor));
        }
        let powers = self.powers.iter().map(|(base, role)| (&bases[base], role.exponent));
        let Factored { number, powers } = Factored::product(powers, budget)?;
        Ok(Factored { number: if self.is_negated { -number } else { number }, powers })
    }
}
