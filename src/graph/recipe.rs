//! A path sum as sums and products of prime networks, which no cut vertex or parallel branch divides.

use super::{Label, Link, Network};

/// Nesting beyond this is left inside a prime, since every level reads all of its links again.
const MAX_NESTING: usize = 32;

/// One instruction of a stack machine.
#[derive(Clone, Debug)]
pub(crate) enum Step<T> {
    /// Pushes a finished formula.
    Label(Label<T>),
    /// Pushes the path sum of a network.
    Prime(Network<T>),
    /// Replaces the top two by their product, the deeper one on the left.
    Product,
    /// Replaces the top two by their sum.
    Sum,
}

/// Appends steps that push the path sum of a reduced network.
pub(crate) fn push_factored<T: Copy>(network: Network<T>, recipe: &mut Vec<Step<T>>) {
    let mut pending = vec![(Step::Prime(network), 0)];
    while let Some((step, nesting)) = pending.pop() {
        let Step::Prime(network) = step else {
            recipe.push(step);
            continue;
        };
        if let [only] = network.links() {
            recipe.push(Step::Label(only.label));
            continue;
        }
        let divided = || {
            series_pieces(&network)
                .zip(Some(Step::Product))
                .or_else(|| parallel_pieces(&network).zip(Some(Step::Sum)))
        };
        let Some((pieces, join)) = (nesting < MAX_NESTING).then(divided).flatten() else {
            recipe.push(Step::Prime(network));
            continue;
        };
        for (position, links) in pieces.into_iter().enumerate().rev() {
            pending.extend((position > 0).then(|| (join.clone(), nesting)));
            pending.push((Step::Prime(network.piece(links)), nesting + 1));
        }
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
            let (a, b) = (find_leader(&mut leader, from), find_leader(&mut leader, to));
            leader[a.max(b)] = a.min(b);
            branches -= usize::from(a != b);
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

/// Union-find look-up with path halving.
pub(crate) fn find_leader(leader: &mut [usize], mut member: usize) -> usize {
    while leader[member] != member {
        leader[member] = leader[leader[member]];
        member = leader[member];
    }
    member
}
