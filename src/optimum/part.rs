//! Settling one set of monomials: a lower bound, and a formula if the search gets that far.

use std::collections::BTreeMap;

use super::incidence::{Column, Incidence};
use super::monomials::Monomials;
use super::rows::Rows;
use super::search::{Count, Solver};
use crate::expr::{Expr, ExprBuilder, NodeId, VarId};
use crate::work::Budget;

/// The most monomials that the search takes at once.
pub(super) const MOST_MONOMIALS: usize = Rows::<4>::CAPACITY;

/// A factor of the input that shares no variable with the others.
pub(super) struct Part {
    /// The best that is known.
    pub(super) formula: Expr,
    /// A lower bound.
    pub(super) excess: u32,
}

/// The terms on which a [`Part`] is searched.
pub(super) struct Job<'a> {
    pub(super) count: Count,
    /// What is left of it after the search stays here.
    pub(super) budget: Budget,
    /// Hears of each new lower bound on the excess.
    pub(super) on_bound: &'a dyn Fn(u32),
}

impl Part {
    /// `monomials` are those of the formula.
    pub(super) fn settle(&mut self, monomials: &Monomials, job: &mut Job<'_>) {
        let formula_excess = match u32::try_from(job.count.of(&self.formula)) {
            Ok(cost) => cost - monomials.least_cost(job.count) as u32,
            Err(_) => u32::MAX,
        };
        let face = monomials.face_within(MOST_MONOMIALS);
        let is_whole = face.len() == monomials.len();
        match face.len().div_ceil(64) {
            0 | 1 => self.search::<1>(&face, is_whole, formula_excess, job),
            2 => self.search::<2>(&face, is_whole, formula_excess, job),
            _ => self.search::<4>(&face, is_whole, formula_excess, job),
        }
    }

    /// Raises the bound until it meets the formula's excess, or is found to be the face's own.
    fn search<const W: usize>(
        &mut self,
        face: &[&[VarId]],
        is_whole: bool,
        formula_excess: u32,
        job: &mut Job<'_>,
    ) {
        let mut occurrences: BTreeMap<VarId, Rows<W>> = BTreeMap::new();
        for (row, monomial) in face.iter().enumerate() {
            for &variable in *monomial {
                occurrences.entry(variable).or_insert(Rows::EMPTY).insert(row);
            }
        }
        let all: Rows<W> = (0..face.len()).collect();
        let columns =
            Vec::from_iter(occurrences.values().map(|&rows| Column { rows, variables: 1 }));
        let table = Incidence::new(all, &columns);
        let mut search = Solver::new(&table, job.count, job.budget.clone());

        let mut is_exact = false;
        while self.excess < formula_excess && !is_exact {
            let Some(excess) = search.excess(all, self.excess) else { break };
            (is_exact, self.excess) = (excess <= self.excess, excess);
            (job.on_bound)(excess);
        }
        job.budget = search.budget;
        if is_exact && is_whole {
            // The hard part is done, and the result is not to be lost for want of a few steps.
            search.budget = Budget::new(u64::MAX);
            let builder = ExprBuilder::with_names(self.formula.names());
            let mut retracer = Retracer { search, occurrences, builder };
            if let Some(root) = retracer.product(all, None) {
                self.formula = retracer.builder.finish(root);
            }
        }
    }
}

/// Retraces a finished search. Calls nest only on ever smaller sets of rows.
struct Retracer<'a, const W: usize> {
    search: Solver<'a, W>,
    occurrences: BTreeMap<VarId, Rows<W>>,
    builder: ExprBuilder,
}

impl<const W: usize> Retracer<'_, W> {
    /// A best formula for the rows, without the variables that all rows of the sum `around` have.
    fn product(&mut self, rows: Rows<W>, around: Option<Rows<W>>) -> Option<NodeId> {
        let is_in_all = |having: Rows<W>, rows: Rows<W>| (rows - having).is_empty();
        let common = self.occurrences.iter().filter(|&(_, &having)| {
            is_in_all(having, rows) && around.is_none_or(|around| !is_in_all(having, around))
        });
        let mut factors: Vec<(VarId, NodeId)> =
            common.map(|(&variable, _)| (variable, self.builder.variable(variable))).collect();
        for sum in self.irreducible_factors(rows) {
            let varies = |having: Rows<W>| having.meets(sum) && !is_in_all(having, sum);
            let (&first, _) = self.occurrences.iter().find(|&(_, &having)| varies(having))?;
            let mut summands = Vec::new();
            self.list_summands(sum, sum, &mut summands)?;
            factors.push((first, self.builder.sum(summands)));
        }
        factors.sort_unstable();
        Some(self.builder.product(factors.into_iter().map(|(_, factor)| factor)))
    }

    /// Appends formulas that add up to `rows`, a part of `sum` that is no product.
    fn list_summands(
        &mut self,
        rows: Rows<W>,
        sum: Rows<W>,
        summands: &mut Vec<NodeId>,
    ) -> Option<()> {
        let one = self.search.best_split(&self.search.table(rows))?;
        let mut sides = [one, rows - one];
        sides.sort_by_key(|side| side.positions().next());
        for side in sides {
            let has_own_variable =
                |&having: &Rows<W>| (side - having).is_empty() && having & sum != sum;
            if self.occurrences.values().any(has_own_variable)
                || self.irreducible_factors(side).len() != 1
            {
                summands.push(self.product(side, Some(sum))?);
            } else {
                self.list_summands(side, sum, summands)?;
            }
        }
        Some(())
    }

    /// Each factor that is a sum, times one monomial of each other factor.
    fn irreducible_factors(&self, rows: Rows<W>) -> Vec<Rows<W>> {
        let (mut factors, mut rest) = (Vec::new(), rows);
        while let Some([factor, others]) = self.search.table(rest).factors() {
            factors.push(factor);
            rest = others;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        factors
    }
}
