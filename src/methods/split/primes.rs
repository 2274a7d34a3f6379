//! A path sum as sums and products of prime networks, which no cut vertex or parallel branch divides.

use crate::graph::{Label, Link, Measure, Network, find_leader, unite};
use crate::search::recipe::{Instruction, Leaf, joined};

/// Nesting beyond this is left inside a prime, since every level reads all of its links again.
const MAX_NESTING: usize = 32;

/// One instruction of a recipe for a path sum.
pub(super) type CutStep<T> = Instruction<Label<T>, Network<T>>;

impl<T> Leaf for Label<T> {
    fn cost(&self, _: Measure) -> f64 {
        self.weight
    }
}

/// Appends steps that push the path sum of a reduced network.
pub(super) fn push_factored<T: Copy>(network: Network<T>, recipe: &mut Vec<CutStep<T>>) {
    let mut pending = vec![(CutStep::Prime(network), 0)];
    while let Some((step, nesting)) = pending.pop() {
        let CutStep::Prime(network) = step else {
            recipe.push(step);
            continue;
        };
        if let [only] = network.links() {
            recipe.push(CutStep::Leaf(only.label));
            continue;
        }
        let divided = || {
            series_pieces(&network)
                .zip(Some(CutStep::Product))
                .or_else(|| parallel_pieces(&network).zip(Some(CutStep::Sum)))
        };
        let Some((pieces, join)) = (nesting < MAX_NESTING).then(divided).flatten() else {
            recipe.push(CutStep::Prime(network));
            continue;
        };
        let pieces = pieces.into_iter().map(|links| network.piece(links)).collect();
        pending.extend(joined(pieces, join).rev().map(|step| (step, nesting + 1)));
    }
}

/// The links between successive cut vertices, if there are any. No link passes over a cut vertex.
fn series_pieces<T: Copy>(network: &Network<T>) -> Option<Vec<Vec<Link<T>>>> {
    let links = network.links();
    let mut pieces = Vec::new();
    let (mut start, mut farthest) = (0, 0);
    for (position, link) in links.iter().enumerate() {
        if position > 0 && link.from == farthest {
            pieces.push(links[start..position].to_vec());
            start = position;
        }
        farthest = farthest.max(link.to);
    }
    (start > 0).then(|| {
        pieces.push(links[start..].to_vec());
        pieces
    })
}

/// The links of each branch that meets the others only at the source and the sink, if there are several.
fn parallel_pieces<T: Copy>(network: &Network<T>) -> Option<Vec<Vec<Link<T>>>> {
    let sink = network.sink();
    let mut leader: Vec<usize> = (0..=sink).collect();
    let mut branches = sink - 1;
    for (from, to) in network.links().iter().map(Link::ends) {
        if (from, to) == (0, sink) {
            branches += 1;
        } else if from > 0 && to < sink {
            branches -= usize::from(unite(&mut leader, from, to));
        }
    }
    if branches < 2 {
        return None;
    }
    let mut pieces = vec![Vec::new(); sink + 1];
    for link in network.links() {
        let (from, to) = link.ends();
        pieces[find_leader(&mut leader, if from > 0 { from } else { to })].push(*link);
    }
    pieces.retain(|links| !links.is_empty());
    Some(pieces)
}
