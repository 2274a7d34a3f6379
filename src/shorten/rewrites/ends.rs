//! Factoring that keeps every product in order: like terms, common prefixes and common suffixes.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::Zero;

use super::chains::{factors, heads, is_sum, summands};
use super::strategy::{Start, Strategy};
use super::writer::{Scaled, Writer};
use crate::expr::{Budget, NodeId};
use crate::graph::Formulas;
use crate::poly::add_numbers;
use crate::shorten::Rewrite;
use crate::shorten::extract::Best;

/// Where factors may move, the cofactor split does all this and more.
pub(crate) fn factor_ends(start: &Start<'_>) -> Option<Rewrite> {
    (!start.reorders).then(|| FactorEnds.into_rewrite("factor-ends"))?
}

struct FactorEnds;

type Word<'a> = (BigRational, &'a [NodeId]);

enum Task<'a> {
    /// Pushes the sum of these.
    Factor(Vec<Word<'a>>),
    Push(Scaled),
    Product,
    Sum,
}

impl Strategy for FactorEnds {
    fn apply(&mut self, best: &Best, mut writer: Writer<'_>) {
        let mut budget = Budget::new(writer.round().work / 10);
        for sum in heads(&best.expr, is_sum).into_iter().rev() {
            if factor_sum(best, sum, &mut writer, &mut budget).is_none() {
                return;
            }
        }
    }
}

fn factor_sum(
    best: &Best,
    sum: NodeId,
    writer: &mut Writer<'_>,
    budget: &mut Budget,
) -> Option<()> {
    let mut like_terms: BTreeMap<Vec<NodeId>, BigRational> = BTreeMap::new();
    let summands = summands(&best.expr, sum, budget)?;
    for &(negative, summand) in &summands {
        let (number, word) = factors(&best.expr, summand, budget)?;
        let total = like_terms.entry(word).or_default();
        *total = add_numbers(total, &if negative { -number } else { number });
    }
    let words: Vec<Word<'_>> = like_terms
        .iter()
        .filter(|term| !term.1.is_zero())
        .map(|(word, number)| (number.clone(), &word[..]))
        .collect();
    if words.len() == summands.len() && group_by_end(words.clone()).1.len() == words.len() {
        return Some(());
    }

    let (mut tasks, mut values) = (vec![Task::Factor(words)], Vec::new());
    while let Some(task) = tasks.pop() {
        match task {
            _ if writer.is_full() => return None,
            Task::Push(value) => values.push(value),
            Task::Product | Task::Sum => {
                let (right, left) = (values.pop()?, values.pop()?);
                values.push(if matches!(task, Task::Sum) {
                    writer.plus(&left, &right)
                } else {
                    writer.times(&left, &right)
                });
            }
            Task::Factor(words) => {
                budget.spend(words.len() as u64)?;
                tasks.extend(steps(best, words).into_iter().rev());
            }
        }
    }
    writer.offer(best.class(sum), &values.pop()?);
    Some(())
}

/// Tasks that push the sum of distinct words.
fn steps<'a>(best: &Best, words: Vec<Word<'a>>) -> Vec<Task<'a>> {
    let letter = |node: NodeId| Task::Push(Scaled::node(best, node));
    match &words[..] {
        [] => return vec![Task::Push(Scaled::number(BigRational::zero()))],
        [(number, word)] => {
            let factors = word.iter().flat_map(|&node| [letter(node), Task::Product]);
            return [Task::Push(Scaled::number(number.clone()))]
                .into_iter()
                .chain(factors)
                .collect();
        }
        _ => {}
    }
    let (is_prefix, groups) = group_by_end(words);
    let mut steps = Vec::new();
    for (position, (end, rests)) in groups.into_iter().enumerate() {
        match end {
            None => steps.push(Task::Factor(rests)),
            Some(end) if is_prefix => {
                steps.extend([letter(end), Task::Factor(rests), Task::Product])
            }
            Some(end) => steps.extend([Task::Factor(rests), letter(end), Task::Product]),
        }
        steps.extend((position > 0).then_some(Task::Sum));
    }
    steps
}

/// A word's letter at one end, and the rest of it.
type TakeEnd = fn(&[NodeId]) -> Option<(&NodeId, &[NodeId])>;

type Groups<'a> = BTreeMap<Option<NodeId>, Vec<Word<'a>>>;

/// The words without their first letters, or their last if that makes fewer groups; and whether it was the first.
fn group_by_end(words: Vec<Word<'_>>) -> (bool, Groups<'_>) {
    let group = |split: TakeEnd| {
        let mut groups = Groups::new();
        for &(ref number, word) in &words {
            let (end, rest) = split(word).map_or((None, word), |(&end, rest)| (Some(end), rest));
            groups.entry(end).or_default().push((number.clone(), rest));
        }
        groups
    };
    let (by_first, by_last) = (group(<[_]>::split_first), group(<[_]>::split_last));
    if by_first.len() <= by_last.len() { (true, by_first) } else { (false, by_last) }
}
