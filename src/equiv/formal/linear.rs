//! Angles and exponents as rational combinations of simpler values, such as `w*(t + d)` of `w*t` and `w*d`.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::multiples::Multiples;
use super::tower::{Surd, Tower};
use crate::equiv::algebra::{Algebra, Halt};
use crate::expr::{Node, NodeId};

/// A subexpression with more summands than this is taken whole. It allows the sum of all the joint
/// angles of any real mechanism.
const MOST_SUMMANDS: usize = 128;

/// Higher powers of a sum are taken whole.
const MOST_EXPANDED_POWER: i64 = 8;

/// A value that is not split further. No two are small rational multiples of each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Atom(usize);

/// Atoms with coefficients that are not zero.
pub(super) type Combination = BTreeMap<Atom, BigRational>;

pub(super) struct Splitter {
    atoms: Vec<Surd>,
    /// Each value that has been split, the atoms among them.
    known: Multiples<Combination>,
    by_node: FxHashMap<NodeId, Combination>,
}

impl Splitter {
    pub(super) fn new() -> Self {
        Self { atoms: Vec::new(), known: Multiples::new(), by_node: FxHashMap::default() }
    }

    /// Makes a value that is no multiple of an earlier one an atom.
    pub(super) fn add_atom(&mut self, tower: &Tower, value: &Surd) -> Atom {
        let atom = Atom(self.atoms.len());
        self.atoms.push(value.clone());
        self.known.insert(tower, value, Combination::from([(atom, BigRational::one())]));
        atom
    }

    /// Equal values get equal combinations. That a value is its combination is claimed.
    pub(super) fn split(&mut self, tower: &mut Tower, value: &Surd) -> Result<Combination, Halt> {
        if let Some(combination) = self.recall(tower, value)? {
            return Ok(combination);
        }
        let mut combination = Combination::new();
        for (powers, coefficient) in &value.0 {
            let roots = Surd(vec![(powers.clone(), tower.arena.one)]);
            let factors = [self.whole(tower, &roots)?, self.split_node(tower, *coefficient)?];
            add_multiple(&mut combination, &BigRational::one(), &self.product(tower, &factors)?);
        }
        let mut sum = Surd::default();
        for (atom, coefficient) in &combination {
            let summand = tower.scaled(coefficient, &self.atoms[atom.0])?;
            sum = tower.add(&sum, &summand)?;
        }
        tower.claim_equal(value, &sum);
        self.known.insert(tower, value, combination.clone());
        Ok(combination)
    }

    fn recall(&self, tower: &mut Tower, value: &Surd) -> Result<Option<Combination>, Halt> {
        Ok(self
            .known
            .find(tower, value, |_| true)?
            .map(|(ratio, earlier)| scaled(&ratio, &earlier)))
    }

    fn whole(&mut self, tower: &mut Tower, value: &Surd) -> Result<Combination, Halt> {
        Ok(match self.recall(tower, value)? {
            Some(combination) => combination,
            None if value.0.is_empty() => Combination::new(),
            None => Combination::from([(self.add_atom(tower, value), BigRational::one())]),
        })
    }

    fn product(
        &mut self,
        tower: &mut Tower,
        factors: &[Combination; 2],
    ) -> Result<Combination, Halt> {
        let mut product = Combination::new();
        for (left, left_number) in &factors[0] {
            for (right, right_number) in &factors[1] {
                let value = tower.mul(&self.atoms[left.0], &self.atoms[right.0])?;
                add_multiple(
                    &mut product,
                    &(left_number * right_number),
                    &self.whole(tower, &value)?,
                );
            }
        }
        Ok(product)
    }

    fn split_node(&mut self, tower: &mut Tower, top: NodeId) -> Result<Combination, Halt> {
        let mut waiting = vec![top];
        while let Some(&id) = waiting.last() {
            let operands = tower.arena.builder()[id].children();
            let depth = waiting.len();
            waiting.extend(operands.filter(|operand| !self.by_node.contains_key(operand)));
            if waiting.len() == depth {
                waiting.pop();
                let combination = match self.combine(tower, id)?.filter(is_small) {
                    Some(combination) => combination,
                    None => {
                        let value = tower.rational(id)?;
                        self.whole(tower, &value)?
                    }
                };
                tower.budget.spend(1 + combination.len() as u64)?;
                self.by_node.insert(id, combination);
            }
        }
        Ok(self.by_node[&top].clone())
    }

    /// A node's combination from those of its operands; `None` if it is to be taken whole.
    fn combine(&mut self, tower: &mut Tower, id: NodeId) -> Result<Option<Combination>, Halt> {
        let one = BigRational::one();
        let of = |operand| self.by_node[&operand].clone();
        if let Some(number) = tower.arena.number(id) {
            let unit = tower.integer(1)?;
            return Ok(Some(scaled(&number, &self.whole(tower, &unit)?)));
        }
        let factors = match tower.arena.builder()[id] {
            Node::Neg(a) => return Ok(Some(scaled(&-one, &of(a)))),
            node @ (Node::Add(a, b) | Node::Sub(a, b)) => {
                let mut sum = of(a);
                add_multiple(
                    &mut sum,
                    &if matches!(node, Node::Add(..)) { one } else { -one },
                    &of(b),
                );
                return Ok(Some(sum));
            }
            Node::Pow(a, -1) => {
                let [(atom, number)] = &Vec::from_iter(of(a))[..] else { return Ok(None) };
                let inverse = tower.invert(&self.atoms[atom.0])?;
                return Ok(Some(scaled(&number.recip(), &self.whole(tower, &inverse)?)));
            }
            Node::Mul(a, b) => vec![of(a), of(b)],
            Node::Pow(a, exponent @ 2..=MOST_EXPANDED_POWER) => vec![of(a); exponent as usize],
            _ => return Ok(None),
        };
        let mut product = factors[0].clone();
        for factor in factors.into_iter().skip(1) {
            if product.len() * factor.len() > MOST_SUMMANDS {
                return Ok(None);
            }
            product = self.product(tower, &[product, factor])?;
        }
        Ok(Some(product))
    }
}

/// Repeated squaring would otherwise make the coefficients exponentially long.
fn is_small(combination: &Combination) -> bool {
    let is_short = |number: &BigRational| number.numer().bits() + number.denom().bits() <= 1024;
    combination.len() <= MOST_SUMMANDS && combination.values().all(is_short)
}

fn scaled(factor: &BigRational, combination: &Combination) -> Combination {
    let mut multiple = Combination::new();
    add_multiple(&mut multiple, factor, combination);
    multiple
}

fn add_multiple(sum: &mut Combination, factor: &BigRational, summand: &Combination) {
    for (&atom, coefficient) in summand {
        let total = sum.remove(&atom).unwrap_or_default() + factor * coefficient;
        sum.extend((!total.is_zero()).then_some((atom, total)));
    }
}
