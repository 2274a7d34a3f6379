//! Shortening a polynomial by `sin² + cos² = 1`.

use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxHashMap;

use super::binomials::substitute;
use crate::expr::{Callee, Function, Lifted, VarId};
use crate::poly::{Monomial, Polynomial};
use crate::work::Budget;

/// For each variable that stands for a sine or a cosine, the one that stands for the other.
pub(super) struct Circles(FxHashMap<VarId, VarId>);

impl Circles {
    pub(super) fn new(source: &Lifted) -> Self {
        let body = source.body();
        let roots = body.items(body.root());
        let (mut by_angle, mut partners) = (FxHashMap::default(), FxHashMap::default());
        for (index, name) in body.variables().enumerate() {
            if let Some(call) = source.call(name)
                && let Callee::Known(Function::Sin | Function::Cos) = call.callee
                && let Some(other) = by_angle.insert(roots[call.arguments.start], VarId::new(index))
            {
                partners.extend([(other, VarId::new(index)), (VarId::new(index), other)]);
            }
        }
        Self(partners)
    }

    /// An equal polynomial with no more terms.
    pub(super) fn shortened(&self, polynomial: Polynomial, budget: &mut Budget) -> Polynomial {
        let squared = polynomial.powers().filter(|power| power.1 > 1);
        let mut squared: Vec<VarId> =
            squared.filter_map(|it| Some(it.0.min(*self.0.get(&it.0)?))).collect();
        squared.sort_unstable();
        squared.dedup();
        let reduced = (!squared.is_empty()).then(|| self.reduced(&polynomial, &squared, budget));
        reduced.flatten().filter(|it| it.len() <= polynomial.len()).unwrap_or(polynomial)
    }

    /// Ridding it of the square of one variable of each circle lets everything cancel that can. Then
    /// each circle in turn gets the other square, if that is shorter.
    fn reduced(
        &self,
        polynomial: &Polynomial,
        circles: &[VarId],
        budget: &mut Budget,
    ) -> Option<Polynomial> {
        let mut reduced = polynomial.clone();
        for &variable in circles {
            reduced = self.without_square(&reduced, variable, budget)?;
        }
        for variable in circles {
            let other = self.without_square(&reduced, self.0[variable], budget)?;
            if other.len() < reduced.len() {
                reduced = other;
            }
        }
        Some(reduced)
    }

    fn without_square(
        &self,
        polynomial: &Polynomial,
        variable: VarId,
        budget: &mut Budget,
    ) -> Option<Polynomial> {
        let other = vec![(Monomial::power(self.0[&variable], 2), BigRational::one())];
        let replacement = Polynomial::one().minus(Polynomial::from_terms(other));
        substitute(polynomial, &Monomial::power(variable, 2), &replacement, budget)
    }
}
