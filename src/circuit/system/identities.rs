//! Shortening a polynomial by `sin² + cos² = 1`, and by the relations that are assumed.
//!
//! An identity can be solved for any of its terms, and that gives a rewrite. Applying one fixed rewrite
//! of each identity lets everything cancel that can. The others are then tried in turn, and kept if they
//! leave fewer terms.

use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::binomials::substitute;
use crate::equiv::Relations;
use crate::expr::{Callee, Expr, Function, Lifted, Names, Node, NodeId, VarId};
use crate::poly::{Abbreviations, Monomial, Polynomial};
use crate::work::Budget;

/// An identity is solved for at most this many of its terms, since each rewrite holds all the others.
const MAX_REWRITES: usize = 16;

/// A monomial, and a polynomial that equals it.
type Rewrite = (Monomial, Polynomial);

#[derive(Default)]
pub(super) struct Identities {
    /// The rewrites of each identity, the one for its leading term first.
    rewrites: Vec<Vec<Rewrite>>,
    /// The identities that have each variable.
    by_variable: FxHashMap<VarId, Vec<usize>>,
}

impl Identities {
    /// A relation is left out if it has a variable that the source lacks.
    pub(super) fn new(source: &Lifted, relations: &Relations, budget: &mut Budget) -> Self {
        let (mut identities, body) = (Self::default(), source.body());
        let (roots, mut by_angle) = (body.items(body.root()), FxHashMap::default());
        for (index, name) in body.variables().enumerate() {
            if let Some(call) = source.call(name)
                && let Callee::Known(Function::Sin | Function::Cos) = call.callee
                && let Some(other) = by_angle.insert(roots[call.arguments.start], VarId::new(index))
            {
                let square = |it| (Monomial::power(it, 2), BigRational::one());
                let squares =
                    Polynomial::from_terms(vec![square(other), square(VarId::new(index))]);
                identities.add(&squares.minus(Polynomial::one()));
            }
        }
        let names = body.names();
        for relation in relations.polynomials() {
            if relation.variables().all(|name| names.find(name).is_some())
                && let Some(zero) =
                    Polynomial::expand_around(relation, &mut Renaming { relation, names }, budget)
            {
                identities.add(&zero);
            }
        }
        identities
    }

    /// Adds the identity that a polynomial is zero.
    fn add(&mut self, zero: &Polynomial) {
        let mut terms = Vec::from_iter(zero.terms().iter().filter(|term| !term.0.is_one()));
        terms.sort_by_key(|term| std::cmp::Reverse(term.0.degree()));
        let solve = |(monomial, number): &(Monomial, BigRational)| {
            let whole = zero.scaled(&Monomial::default(), &number.recip());
            (monomial.clone(), Polynomial::term(monomial.clone(), BigRational::one()).minus(whole))
        };
        for variable in zero.variables() {
            self.by_variable.entry(variable).or_default().push(self.rewrites.len());
        }
        self.rewrites.push(terms.into_iter().take(MAX_REWRITES).map(solve).collect());
    }

    /// An equal polynomial with no more terms.
    pub(super) fn shortened(&self, polynomial: Polynomial, budget: &mut Budget) -> Polynomial {
        if self.rewrites.is_empty() {
            return polynomial;
        }
        let degrees = polynomial.degrees();
        let met = degrees.powers().iter().filter_map(|power| self.by_variable.get(&power.0));
        let mut met: Vec<usize> = met.flatten().copied().collect();
        met.sort_unstable();
        met.dedup();
        let applicable = met.into_iter().map(|identity| self.rewrites[identity].as_slice());
        let applicable =
            Vec::from_iter(applicable.filter(|all| all.iter().any(|it| it.0.divides(&degrees))));
        let reduced = (!applicable.is_empty()).then(|| reduced(&polynomial, &applicable, budget));
        reduced.flatten().filter(|it| it.len() <= polynomial.len()).unwrap_or(polynomial)
    }
}

fn reduced(
    polynomial: &Polynomial,
    identities: &[&[Rewrite]],
    budget: &mut Budget,
) -> Option<Polynomial> {
    let mut reduced = polynomial.clone();
    for (monomial, replacement) in identities.iter().map(|rewrites| &rewrites[0]) {
        reduced = substitute(&reduced, monomial, replacement, budget)?;
    }
    for (monomial, replacement) in identities.iter().flat_map(|rewrites| &rewrites[1..]) {
        let other = substitute(&reduced, monomial, replacement, budget)?;
        if other.len() < reduced.len() {
            reduced = other;
        }
    }
    Some(reduced)
}

/// Reads a relation in the variables of another expression.
struct Renaming<'a> {
    relation: &'a Expr,
    names: &'a Names,
}

impl Abbreviations for Renaming<'_> {
    fn atom(&mut self, node: NodeId) -> Option<Polynomial> {
        let Node::Var(variable) = self.relation[node] else { return None };
        self.names.find(self.relation.names().name(variable)).map(Polynomial::variable)
    }
}
