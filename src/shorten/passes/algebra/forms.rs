//! Choosing among the forms of a function by their exact size.
//!
//! A form is made of the cheapest forms of smaller functions, a few levels deep. Multiplied out is
//! always a candidate, so there is an answer wherever the budget ends.

use rustc_hash::FxHashMap;

use super::ranking::{Ranking, Score};
use super::reading::at_most;
use crate::expr::{Expr, NodeId};
use crate::poly::{Factored, Fraction, Polynomial, Writer};
use crate::work::Budget;

/// How many times a function is split into summands, which bounds the recursion. Other passes and later
/// seeds go on from there.
pub(super) const LEVELS: u8 = 2;

pub(super) struct Forms<'a> {
    pub(super) writer: Writer,
    pub(super) ranking: Ranking,
    pub(super) budget: &'a mut Budget,
    /// The cheapest form found of each function, and the levels that were searched for it.
    known: FxHashMap<Fraction, (NodeId, u8)>,
    factors: FxHashMap<Polynomial, Option<Factored>>,
    scores: FxHashMap<NodeId, Score>,
}

impl<'a> Forms<'a> {
    pub(super) fn new(writer: Writer, ranking: Ranking, budget: &'a mut Budget) -> Self {
        let (known, factors, scores) = Default::default();
        Self { writer, ranking, budget, known, factors, scores }
    }

    pub(super) fn finish(&self, form: NodeId) -> Expr {
        self.writer.builder.finish(form)
    }

    pub(super) fn of_polynomial(&mut self, whole: &Polynomial, levels: u8) -> NodeId {
        self.of_fraction(&whole.clone().into(), levels)
    }

    pub(super) fn of_fraction(&mut self, whole: &Fraction, levels: u8) -> NodeId {
        _ = self.budget.spend(4 * (whole.numerator().weight() + whole.denominator().weight()));
        let is_term = whole.numerator().len() <= 1 && whole.denominator().is_one();
        if is_term || self.budget.left() == 0 {
            return self.writer.fraction(whole);
        }
        if let Some(&(form, _)) = self.known.get(whole).filter(|known| known.1 >= levels) {
            return form;
        }
        let factored = self.factors_of_fraction(whole);
        let factored = factored.filter(|it| !matches!(it.powers[..], [(_, 1)]));
        let product = factored.map(|factored| self.of_factored(&factored, levels));
        let unfactored = self.unfactored(whole, levels);
        let form = product.map_or(unfactored, |product| self.cheaper(product, unfactored));
        self.known.insert(whole.clone(), (form, levels));
        form
    }

    /// The cheapest form that is no product of the function's factors.
    pub(super) fn unfactored(&mut self, whole: &Fraction, levels: u8) -> NodeId {
        match whole.denominator().is_one() {
            true => self.as_sum(whole.numerator(), levels),
            false => self.as_fractions(whole, levels),
        }
    }

    /// `None` if that takes more than most of the work that is left.
    pub(super) fn factors_of(&mut self, whole: &Polynomial) -> Option<Factored> {
        let budget = &mut *self.budget;
        let factors = self.factors.entry(whole.clone()).or_insert_with(|| {
            at_most(budget.left() / 4 * 3, budget, |budget| Factored::of_polynomial(whole, budget))
        });
        factors.clone()
    }

    fn factors_of_fraction(&mut self, whole: &Fraction) -> Option<Factored> {
        let (below, above) =
            (self.factors_of(whole.denominator())?, self.factors_of(whole.numerator())?);
        Factored::product([(&above, 1), (&below, -1)], self.budget).ok()
    }

    /// The first, unless the second is cheaper.
    pub(super) fn cheaper(&mut self, first: NodeId, second: NodeId) -> NodeId {
        for form in [first, second] {
            self.scores.entry(form).or_insert_with(|| {
                let expr = self.writer.builder.finish(form);
                _ = self
                    .budget
                    .spend(100 + form.index() as u64 / 4 + 20 * expr.nodes().len() as u64);
                self.ranking.score(&expr)
            });
        }
        let (old, new) = (&self.scores[&first], &self.scores[&second]);
        let order = self.ranking.by_cost_and_ties(new, old);
        if order.is_lt() { second } else { first }
    }

    /// The cheapest way that is found to write some parts together. Two parts are replaced by what
    /// `merge` makes of them for as long as that is cheaper.
    pub(super) fn merge_greedily<T: Clone>(
        &mut self,
        mut parts: Vec<T>,
        mut merge: impl FnMut(&mut Self, &T, &T) -> Option<T>,
        write: impl Fn(&mut Self, &[T]) -> NodeId,
    ) -> NodeId {
        let mut form = write(self, &parts);
        let mut later = 1;
        while later < parts.len() && self.budget.spend(parts.len() as u64).is_some() {
            let merged = (0..later).find_map(|earlier| {
                let part = merge(self, &parts[earlier], &parts[later])?;
                let mut fewer = parts.clone();
                fewer[earlier] = part;
                fewer.remove(later);
                let candidate = write(self, &fewer);
                (self.cheaper(form, candidate) != form).then_some((earlier, fewer, candidate))
            });
            match merged {
                Some((earlier, fewer, cheaper)) => {
                    (later, parts, form) = (earlier.max(1), fewer, cheaper)
                }
                None => later += 1,
            }
        }
        form
    }
}
