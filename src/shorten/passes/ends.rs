//! Factoring that keeps every product in order: like terms, common prefixes and common suffixes.
//!
//! Each summand is spelt as a word. The words are grouped by their first letters, or by their last if
//! that makes fewer groups, and each group is factored in turn. That builds a trie from both ends, in
//! O(n log n) for n letters.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::chains::{factors, heads, is_sum, summands};
use super::writer::Scaled;
use crate::expr::{Expr, Node, NodeId};
use crate::poly::{add_numbers, mul_numbers};
use crate::shorten::pass::{Placed, Setting};
use crate::shorten::{Context, Equalities, Pass, Progress, Seeds};
use crate::work::Budget;

/// Where factors may move, the cofactor split does all this and more.
pub(super) fn factor_ends(setting: &Setting<'_>) -> Option<Box<dyn Pass>> {
    (!setting.reorders).then(|| Box::new(FactorEnds) as _)
}

struct FactorEnds;

/// A factor, or a divisor: `a/c` is the word `a·c⁻¹`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Letter {
    node: NodeId,
    is_divisor: bool,
}

/// A summand: a number and letters.
type Word<'a> = (BigRational, &'a [Letter]);

enum Task<'a> {
    /// Pushes the sum of these.
    Factor(Vec<Word<'a>>),
    Push(Scaled),
    /// Multiplies the top value by a letter, on the right.
    Append(Letter),
    Product,
    Sum,
}

impl Pass for FactorEnds {
    fn name(&self) -> &str {
        "factor-ends"
    }

    fn run(&mut self, seeds: &Seeds, context: &mut Context, found: &mut Equalities) -> Progress {
        for expr in seeds.whole_terms() {
            let seed = found.place(expr);
            let mut sums = heads(expr, is_sum).into_iter().rev();
            sums.try_for_each(|sum| factor_sum(&seed, sum, found, &mut context.budget));
        }
        Progress::Done
    }
}

/// A product or quotient as a number and letters.
fn spell(expr: &Expr, product: NodeId, budget: &mut Budget) -> Option<(BigRational, Vec<Letter>)> {
    let (mut number, mut letters) = (BigRational::one(), Vec::new());
    // Each is a letter, and whether it is yet to be taken apart.
    let mut pending = vec![(Letter { node: product, is_divisor: false }, true)];
    while let Some((letter, is_open)) = pending.pop() {
        if !is_open {
            letters.push(letter);
            continue;
        }
        let (constant, factors) = factors(expr, letter.node, budget)?;
        number = mul_numbers(&number, &constant);
        for node in factors.into_iter().rev() {
            match expr[node] {
                Node::Div(above, below) => pending.extend([
                    (Letter { node: below, is_divisor: true }, false),
                    (Letter { node: above, is_divisor: false }, true),
                ]),
                _ => pending.push((Letter { node, is_divisor: false }, false)),
            }
        }
    }
    Some((number, letters))
}

fn factor_sum(
    seed: &Placed<'_>,
    sum: NodeId,
    found: &mut Equalities,
    budget: &mut Budget,
) -> Option<()> {
    let mut like_terms: BTreeMap<Vec<Letter>, BigRational> = BTreeMap::new();
    let summands = summands(seed.expr, sum, budget)?;
    for &(negative, summand) in &summands {
        let (number, word) = spell(seed.expr, summand, budget)?;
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
            _ if found.is_full() => return None,
            Task::Push(value) => values.push(value),
            Task::Append(Letter { node, is_divisor }) => {
                let left = values.pop()?;
                values.push(match is_divisor {
                    true => found.over(left, seed.copy(node)),
                    false => found.times(&left, &Scaled::of(seed, node)),
                });
            }
            Task::Product | Task::Sum => {
                let (right, left) = (values.pop()?, values.pop()?);
                values.push(if matches!(task, Task::Sum) {
                    found.plus(&left, &right)
                } else {
                    found.times(&left, &right)
                });
            }
            Task::Factor(words) => {
                budget.spend(words.len() as u64)?;
                tasks.extend(steps(words).into_iter().rev());
            }
        }
    }
    found.offer(seed.copy(sum), &values.pop()?);
    Some(())
}

/// Tasks that push the sum of distinct words.
fn steps(words: Vec<Word<'_>>) -> Vec<Task<'_>> {
    match &words[..] {
        [] => return vec![Task::Push(Scaled::number(BigRational::zero()))],
        [(number, word)] => {
            let factors = word.iter().copied().map(Task::Append);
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
            Some(end) if is_prefix => steps.extend([
                Task::Push(Scaled::one()),
                Task::Append(end),
                Task::Factor(rests),
                Task::Product,
            ]),
            Some(end) => steps.extend([Task::Factor(rests), Task::Append(end)]),
        }
        steps.extend((position > 0).then_some(Task::Sum));
    }
    steps
}

/// A word's letter at one end, and the rest of it.
type TakeEnd = fn(&[Letter]) -> Option<(&Letter, &[Letter])>;

type Groups<'a> = BTreeMap<Option<Letter>, Vec<Word<'a>>>;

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
