//! Horner's rule with the most frequent variable first: the quick estimate that guides the search.
//!
//! Each bracket chooses its own variable, since only the written length counts here. The schemes in
//! [`circuit`](crate::circuit) keep one order for all brackets, so that equal ones can be computed
//! once. It takes a pass over the remaining terms at each level, with a cap on the passes.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::recipe::SplitStep;
use crate::expr::VarId;
use crate::graph::Measure;
use crate::poly::{Monomial, Polynomial};
use crate::work::Budget;

/// Counting anew for every group can take n passes over n terms. After this many, the counts over
/// the whole polynomial have to do, and after as many again the rest stays multiplied out.
const MAX_PASSES: u64 = 50;

/// What is left of a term, as a range of a flat array of powers.
#[derive(Clone, Copy)]
struct Row {
    term: usize,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy)]
enum Event<'a> {
    /// What is left of the term at this position.
    Rest(usize, &'a [(VarId, u32)]),
    Power(VarId, u32),
    Product,
    Sum,
}

enum Task {
    Rows(Range<usize>),
    Emit(Event<'static>),
}

/// The cost of the scheme, and the work of finding it.
pub(super) fn cost(polynomial: &Polynomial, measure: Measure) -> (f64, u64) {
    let mut terms = 0;
    let work = walk(polynomial, |event| match event {
        Event::Rest(_, powers) => terms += powers.len(),
        Event::Power(..) => terms += 1,
        Event::Product | Event::Sum => {}
    });
    (measure.term * terms as f64 + measure.plus * (polynomial.len() - 1) as f64, work)
}

pub(super) fn recipe(polynomial: &Polynomial) -> Vec<SplitStep> {
    let mut steps = Vec::new();
    walk(polynomial, |event| {
        steps.push(match event {
            Event::Rest(term, powers) => SplitStep::Leaf((
                Monomial::from_sorted(BTreeSet::from_iter(powers.iter().copied())),
                polynomial.terms()[term].1.clone(),
            )),
            Event::Power(variable, exponent) => {
                SplitStep::Leaf((Monomial::power(variable, exponent), num_traits::One::one()))
            }
            Event::Product => SplitStep::Product,
            Event::Sum => SplitStep::Sum,
        });
    });
    steps
}

/// Reports the scheme in postfix order, and returns the work done.
fn walk(polynomial: &Polynomial, mut emit: impl FnMut(Event<'_>)) -> u64 {
    let mut remainders = Remainders::new(polynomial);
    let allowance = 2 * MAX_PASSES * remainders.powers.len() as u64;
    let mut budget = Budget::new(allowance);
    let mut tasks = vec![Task::Rows(0..remainders.rows.len())];
    while let Some(task) = tasks.pop() {
        let group = match task {
            Task::Rows(group) => group,
            Task::Emit(event) => {
                emit(event);
                continue;
            }
        };
        let taken = (group.len() > 1).then(|| remainders.take_power(group.clone(), &mut budget));
        if let Some((variable, exponent, middle)) = taken.flatten() {
            if middle < group.end {
                tasks.extend([Task::Emit(Event::Sum), Task::Rows(middle..group.end)]);
            }
            tasks.extend([
                Task::Emit(Event::Product),
                Task::Rows(group.start..middle),
                Task::Emit(Event::Power(variable, exponent)),
            ]);
            continue;
        }
        for (position, row) in remainders.rows[group].iter().enumerate() {
            emit(Event::Rest(row.term, &remainders.powers[row.start..row.end]));
            if position > 0 {
                emit(Event::Sum);
            }
        }
    }
    allowance - budget.left() + remainders.counts.len() as u64 / 8
}

struct Remainders {
    rows: Vec<Row>,
    powers: Vec<(VarId, u32)>,
    /// For each variable; all zero between uses until the rows are sorted.
    counts: Vec<u32>,
    /// Whether the powers in each row are sorted by frequency.
    is_sorted: bool,
}

impl Remainders {
    fn new(polynomial: &Polynomial) -> Self {
        let powers: Vec<(VarId, u32)> = polynomial.powers().collect();
        let mut end = 0;
        let row = |(term, (monomial, _)): (usize, &(Monomial, _))| {
            end += monomial.powers().len();
            Row { term, start: end - monomial.powers().len(), end }
        };
        let variables = powers.iter().map(|power| power.0.index() + 1).max().unwrap_or(0);
        Self {
            rows: polynomial.terms().iter().enumerate().map(row).collect(),
            powers,
            counts: vec![0; variables],
            is_sorted: false,
        }
    }

    /// Takes a power out of some rows of the group, and moves those to its front. Returns the power
    /// and where those rows end.
    fn take_power(
        &mut self,
        group: Range<usize>,
        budget: &mut Budget,
    ) -> Option<(VarId, u32, usize)> {
        let may_count = budget.left() > MAX_PASSES * self.powers.len() as u64;
        let (variable, reach) = if may_count {
            budget.spend(
                self.rows[group.clone()].iter().map(|row| (row.end - row.start) as u64).sum(),
            )?;
            (self.most_frequent(group.clone())?, usize::MAX)
        } else {
            budget.spend(group.len() as u64)?;
            (self.first_in_fixed_order(group.clone())?, 1)
        };
        let mut middle = group.start;
        for position in group.clone() {
            let Row { start, end, .. } = self.rows[position];
            if let Some(place) =
                (start..end).take(reach).find(|&place| self.powers[place].0 == variable)
            {
                self.powers.swap(start, place);
                self.rows.swap(middle, position);
                middle += 1;
            }
        }
        let taken = &mut self.rows[group.start..middle];
        let exponent = taken.iter().map(|row| self.powers[row.start].1).min()?;
        for row in taken {
            self.powers[row.start].1 -= exponent;
            row.start += usize::from(self.powers[row.start].1 == 0);
        }
        Some((variable, exponent, middle))
    }

    /// The variable in most rows, if any is in two.
    fn most_frequent(&mut self, group: Range<usize>) -> Option<VarId> {
        let occurrences =
            || self.rows[group.clone()].iter().flat_map(|row| &self.powers[row.start..row.end]);
        occurrences().for_each(|power| self.counts[power.0.index()] += 1);
        let counted = occurrences()
            .map(|power| (std::mem::take(&mut self.counts[power.0.index()]), Reverse(power.0)));
        counted.max().filter(|most| most.0 > 1).map(|most| most.1.0)
    }

    /// The same by the counts over all rows, looking only at the front of each row.
    fn first_in_fixed_order(&mut self, group: Range<usize>) -> Option<VarId> {
        if !std::mem::replace(&mut self.is_sorted, true) {
            self.rows
                .iter()
                .flat_map(|row| &self.powers[row.start..row.end])
                .for_each(|power| self.counts[power.0.index()] += 1);
            for row in &self.rows {
                self.powers[row.start..row.end]
                    .sort_unstable_by_key(|power| (Reverse(self.counts[power.0.index()]), power.0));
            }
        }
        let fronts = self.rows[group]
            .iter()
            .filter(|row| row.start < row.end)
            .map(|row| self.powers[row.start].0);
        let (count, Reverse(variable)) =
            fronts.map(|variable| (self.counts[variable.index()], Reverse(variable))).max()?;
        (count > 1).then_some(variable)
    }
}
