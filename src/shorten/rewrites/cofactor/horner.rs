//! Horner's rule with the most frequent variable first: the quick estimate that guides the search.

use std::cmp::Reverse;

use super::recipe::Step;
use crate::expr::{Budget, Monomial, Polynomial, VarId};
use crate::graph::Measure;

/// A sparse sum of n terms can take n rounds, so the rounds stop after this many looks at each variable.
const MAX_PASSES: u64 = 200;

/// What is left of a term, as a range of a flat array in which used-up powers have exponent 0.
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
    Rows(usize, usize),
    Emit(Event<'static>),
}

/// The cost of the scheme, and the work of finding it.
pub(super) fn cost(polynomial: &Polynomial, measure: Measure) -> (f64, u64) {
    let mut terms = 0;
    let work = walk(polynomial, |event| match event {
        Event::Rest(_, powers) => terms += powers.iter().filter(|power| power.1 > 0).count(),
        Event::Power(..) => terms += 1,
        Event::Product | Event::Sum => {}
    });
    (measure.term * terms as f64 + measure.plus * (polynomial.len() - 1) as f64, work)
}

pub(super) fn recipe(polynomial: &Polynomial) -> Vec<Step> {
    let mut steps = Vec::new();
    walk(polynomial, |event| {
        steps.push(match event {
            Event::Rest(term, powers) => Step::Term(
                Monomial::from_sorted(powers.iter().copied()),
                polynomial.terms()[term].1.clone(),
            ),
            Event::Power(variable, exponent) => {
                Step::Term(Monomial::power(variable, exponent), num_traits::One::one())
            }
            Event::Product => Step::Product,
            Event::Sum => Step::Sum,
        });
    });
    steps
}

/// Reports the scheme in postfix order, and returns the work done.
fn walk(polynomial: &Polynomial, mut emit: impl FnMut(Event<'_>)) -> u64 {
    let mut powers: Vec<(VarId, u32)> = polynomial.powers().collect();
    let mut end = 0;
    let row = |(term, (monomial, _)): (usize, &(Monomial, _))| {
        end += monomial.powers().len();
        Row { term, start: end - monomial.powers().len(), end }
    };
    let mut rows: Vec<Row> = polynomial.terms().iter().enumerate().map(row).collect();
    let mut counts = vec![0u32; powers.iter().map(|power| power.0.index() + 1).max().unwrap_or(0)];
    let allowance = MAX_PASSES * powers.len() as u64;
    let mut budget = Budget::new(allowance);

    let mut tasks = vec![Task::Rows(0, rows.len())];
    while let Some(task) = tasks.pop() {
        let (first, last) = match task {
            Task::Rows(first, last) => (first, last),
            Task::Emit(event) => {
                emit(event);
                continue;
            }
        };
        let group = &mut rows[first..last];
        let affordable = group.len() > 1
            && budget.spend(group.iter().map(|row| (row.end - row.start) as u64).sum()).is_some();
        let Some(variable) =
            affordable.then(|| most_frequent(group, &powers, &mut counts)).flatten()
        else {
            for (position, row) in group.iter().enumerate() {
                emit(Event::Rest(row.term, &powers[row.start..row.end]));
                if position > 0 {
                    emit(Event::Sum);
                }
            }
            continue;
        };
        let mut places = Vec::new();
        for position in 0..group.len() {
            let Row { start, end, .. } = group[position];
            if let Some(place) =
                (start..end).find(|&place| powers[place].0 == variable && powers[place].1 > 0)
            {
                group.swap(places.len(), position);
                places.push(place);
            }
        }
        let exponent = places.iter().map(|&place| powers[place].1).min().unwrap_or(0);
        places.iter().for_each(|&place| powers[place].1 -= exponent);
        let middle = first + places.len();
        if middle < last {
            tasks.extend([Task::Emit(Event::Sum), Task::Rows(middle, last)]);
        }
        tasks.extend([
            Task::Emit(Event::Product),
            Task::Rows(first, middle),
            Task::Emit(Event::Power(variable, exponent)),
        ]);
    }
    allowance - budget.left() + counts.len() as u64 / 8
}

/// The variable in most rows, if any is in two. `counts` is all zero before and after.
fn most_frequent(rows: &[Row], powers: &[(VarId, u32)], counts: &mut [u32]) -> Option<VarId> {
    let occurrences = || rows.iter().flat_map(|row| &powers[row.start..row.end]);
    occurrences().for_each(|power| counts[power.0.index()] += u32::from(power.1 > 0));
    let counted =
        occurrences().map(|power| (std::mem::take(&mut counts[power.0.index()]), Reverse(power.0)));
    counted.max().filter(|most| most.0 > 1).map(|most| most.1.0)
}
