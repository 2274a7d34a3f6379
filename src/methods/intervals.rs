//! Cutting a Fibonacci graph into intervals, which `decomposition` and `gd` share.
//!
//! A path from p to q either passes a cut vertex i or bypasses it by the edge `b_{i-1}`. The path
//! sum has one summand for each choice at each cut, a product of the sums of the parts between.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::WrittenSize;
use super::fibonacci::Fibonacci;
use crate::expr::{Expr, ExprBuilder, NodeId};
use crate::{Limit, LimitError, Limits};

/// Builds the path sum. For each interval from p to q ≥ p + 2, `choose` is asked once to append
/// its cuts: at least one, rising, and strictly between p and q.
pub(super) fn build(
    graph: &Fibonacci<'_>,
    limits: &Limits,
    mut choose: impl FnMut(usize, usize, &mut Vec<usize>),
) -> Result<Expr, LimitError> {
    enum Task {
        Cut,
        /// The interval's cuts start at this position of the stack of cuts.
        Join(usize),
    }
    let mut sums = Sums::new(graph);
    let sink = graph.order() - 1;
    let mut cuts = Vec::new();
    let mut tasks = vec![(0, sink, Task::Cut)];
    while let Some((p, q, task)) = tasks.pop() {
        match task {
            Task::Cut if sums.has(p, q) => {}
            Task::Cut => {
                let first = cuts.len();
                choose(p, q, &mut cuts);
                tasks.push((p, q, Task::Join(first)));
                let missing = parts(p, q, &cuts[first..]).filter(|&(p, q)| !sums.has(p, q));
                let waiting = tasks.len();
                tasks.extend(missing.map(|(p, q)| (p, q, Task::Cut)));
                tasks[waiting..].reverse();
            }
            Task::Join(first) => {
                sums.join(p, q, &cuts[first..], limits)?;
                cuts.truncate(first);
            }
        }
    }
    let root = sums.get(0, sink);
    // The tables go before the expression is copied out.
    let builder = { sums }.builder;
    Ok(builder.finish(root))
}

/// The intervals that the summands need, from left to right.
fn parts(p: usize, q: usize, cuts: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    (0..=cuts.len()).flat_map(move |k| {
        let (start, end) = (k.checked_sub(1).map(|k| cuts[k]), cuts.get(k).copied());
        let starts = start.map_or(p..=p, |cut| cut..=cut + 1);
        let ends = end.map_or(q..=q, |cut| cut - 1..=cut);
        let pairs = starts.flat_map(move |from| ends.clone().rev().map(move |to| (from, to)));
        pairs.filter(|(from, to)| from <= to)
    })
}

/// The path sums of the intervals built so far.
struct Sums<'a> {
    graph: &'a Fibonacci<'a>,
    builder: ExprBuilder,
    one: NodeId,
    /// Most intervals are short, and a table by position keeps neighbours together in the cache.
    short: Vec<[Option<NodeId>; SHORT]>,
    long: FxHashMap<(u32, u32), NodeId>,
    /// The summands so far: each one's product, and the vertex that it has reached.
    summands: Vec<(NodeId, usize)>,
}

/// How many lengths, from two edges up, count as short.
const SHORT: usize = 14;

impl<'a> Sums<'a> {
    fn new(graph: &'a Fibonacci<'a>) -> Self {
        let mut builder = graph.builder();
        let one = builder.integer(1);
        let short = vec![[None; SHORT]; graph.order()];
        Self { graph, builder, one, short, long: FxHashMap::default(), summands: Vec::new() }
    }

    fn stored(&self, p: usize, q: usize) -> Option<NodeId> {
        match self.short[p].get(q - p - 2) {
            Some(&slot) => slot,
            None => self.long.get(&(p as u32, q as u32)).copied(),
        }
    }

    fn has(&self, p: usize, q: usize) -> bool {
        q - p < 2 || self.stored(p, q).is_some()
    }

    fn get(&mut self, p: usize, q: usize) -> NodeId {
        match q - p {
            0 => self.one,
            1 => self.graph.a(&mut self.builder, p),
            _ => self.stored(p, q).expect("parts are joined before the interval that holds them"),
        }
    }

    /// `product` times the path sum from `from` to `to`.
    fn extend(&mut self, product: NodeId, from: usize, to: usize) -> NodeId {
        let part = self.get(from, to);
        self.times(product, part)
    }

    /// Unlike the builder's own, this need not fetch the operands to know a 1.
    fn times(&mut self, left: NodeId, right: NodeId) -> NodeId {
        match (left == self.one, right == self.one) {
            (true, _) => right,
            (_, true) => left,
            _ => self.builder.mul(left, right),
        }
    }

    fn join(
        &mut self,
        p: usize,
        q: usize,
        cuts: &[usize],
        limits: &Limits,
    ) -> Result<(), LimitError> {
        let mut summands = std::mem::take(&mut self.summands);
        summands.push((self.one, p));
        for &cut in cuts {
            for position in 0..summands.len() {
                let (product, reached) = summands[position];
                summands[position] = (self.extend(product, reached, cut), cut);
                // No path bypasses two vertices in a row.
                if reached < cut {
                    let before = self.extend(product, reached, cut - 1);
                    let bypass = self.graph.b(&mut self.builder, cut - 1);
                    summands.push((self.times(before, bypass), cut + 1));
                }
            }
            limits.check(Limit::Subexpressions, self.builder.len().max(summands.len()) as u64)?;
        }
        for (product, reached) in &mut summands {
            *product = self.extend(*product, *reached, q);
        }
        let sum = self.builder.sum(summands.drain(..).map(|(product, _)| product));
        match self.short[p].get_mut(q - p - 2) {
            Some(slot) => *slot = Some(sum),
            None => _ = self.long.insert((p as u32, q as u32), sum),
        }
        self.summands = summands;
        self.builder.check_size(limits)
    }
}

/// [`build`] where `offsets` gives the cuts of an interval from its length alone. That allows
/// counting first, so that too large an expression is refused before any of it is made.
pub(super) fn build_uniform(
    graph: &Fibonacci<'_>,
    limits: &Limits,
    offsets: impl Fn(usize, &mut Vec<usize>),
) -> Result<Expr, LimitError> {
    check_subexpressions(graph.order() - 1, limits, &offsets)?;
    build(graph, limits, |p, q, cuts| {
        let first = cuts.len();
        offsets(q - p, cuts);
        cuts[first..].iter_mut().for_each(|cut| *cut += p);
    })
}

/// Each summand of each distinct interval needs a product of its own, and all but one a plus sign.
fn check_subexpressions(
    length: usize,
    limits: &Limits,
    offsets: impl Fn(usize, &mut Vec<usize>),
) -> Result<(), LimitError> {
    let mut starts_by_length = BTreeMap::from([(length, vec![0u32])]);
    let mut cuts = Vec::new();
    let mut total = 0u64;
    while let Some((length @ 2.., mut starts)) = starts_by_length.pop_last() {
        // The starts arrive as a few sorted runs, which the stable sort merges in linear time.
        starts.sort();
        starts.dedup();
        cuts.clear();
        offsets(length, &mut cuts);
        // Only in an interval of two edges is a summand no product.
        let each = count_summands(&cuts).saturating_mul(2) - 1 - u64::from(length == 2);
        total = total.saturating_add(each.saturating_mul(starts.len() as u64));
        limits.check(Limit::Subexpressions, total)?;
        for (from, to) in parts(0, length, &cuts).filter(|(from, to)| to - from >= 2) {
            let shifted = starts.iter().map(|start| start + from as u32);
            starts_by_length.entry(to - from).or_default().extend(shifted);
        }
    }
    Ok(())
}

/// Saturates.
fn count_summands(cuts: &[usize]) -> u64 {
    // Each cut multiplies the count by at least the golden ratio, so 100 of them saturate it.
    let cuts = &cuts[..cuts.len().min(100)];
    let end = cuts.last().map_or(0, |cut| cut + 1);
    let nothing = WrittenSize::default();
    tally(end, cuts, |_| &nothing).summands.to_u64().unwrap_or(u64::MAX)
}

/// The size of what [`build_uniform`] makes of a graph of `n` vertices.
pub(super) fn uniform_size(n: usize, offsets: impl Fn(usize, &mut Vec<usize>)) -> WrittenSize {
    let cuts_of = |length: usize| {
        let mut cuts = Vec::new();
        offsets(length, &mut cuts);
        cuts
    };
    // Each length that occurs, with the longest interval that has it as a part.
    let mut last_user = BTreeMap::from([(n - 1, n)]);
    let mut below = n;
    while let Some((&length @ 2.., _)) = last_user.range(..below).next_back() {
        for (from, to) in parts(0, length, &cuts_of(length)) {
            last_user.entry(to - from).or_insert(length);
        }
        below = length;
    }
    let mut sizes = FxHashMap::default();
    for &length in last_user.keys() {
        if length < 2 {
            sizes.insert(length, WrittenSize::new(length, 0u8));
            continue;
        }
        let cuts = cuts_of(length);
        let Tally { summands, size } = tally(length, &cuts, |part| &sizes[&part]);
        sizes.insert(length, WrittenSize::new(size.terms, size.plus + summands - 1u8));
        // A count can have as many bits as the graph has vertices, so none outstays its last use.
        for part in parts(0, length, &cuts).map(|(from, to)| to - from) {
            if last_user[&part] == length {
                sizes.remove(&part);
            }
        }
    }
    sizes.remove(&(n - 1)).unwrap_or_default()
}

/// Some summands, and the size of them all without the plus signs between them.
#[derive(Default)]
struct Tally {
    summands: BigUint,
    size: WrittenSize,
}

impl Tally {
    /// Adds the summands of `other`, each with one more factor and `edges` more edges.
    fn absorb(&mut self, other: &Self, factor: &WrittenSize, edges: u8) {
        self.summands += &other.summands;
        self.size.terms += &other.summands * (&factor.terms + edges) + &other.size.terms;
        self.size.plus += &other.summands * &factor.plus + &other.size.plus;
    }
}

/// The summands of the interval from 0 to `length`, given the size of a part of each length.
fn tally<'a>(length: usize, cuts: &[usize], part: impl Fn(usize) -> &'a WrittenSize) -> Tally {
    let mut reached = vec![(0, Tally { summands: 1u8.into(), ..Tally::default() })];
    for &cut in cuts {
        let (mut passing, mut bypassing) = (Tally::default(), Tally::default());
        for (vertex, summands) in &reached {
            passing.absorb(summands, part(cut - vertex), 0);
            if *vertex < cut {
                bypassing.absorb(summands, part(cut - 1 - vertex), 1);
            }
        }
        reached = vec![(cut, passing), (cut + 1, bypassing)];
    }
    let mut all = Tally::default();
    reached.iter().for_each(|(vertex, summands)| all.absorb(summands, part(length - vertex), 0));
    all
}
