//! A numbering of a network's vertices that depends on its shape alone.
//!
//! The search breaks ties by vertex number, and that moves its result by a percent or two. So each
//! network is numbered anew, and turned round if its mirror image sorts first. Then the result does not
//! depend on names, on the order of a file's lines, or on whether the graph was read back from a formula.
//!
//! The order is topological. Of the vertices that may come next it takes the one whose predecessors came
//! earliest, as Coffman and Graham do, so that like regions of a regular graph are numbered alike and
//! are solved once. Ties go by a hash of all that lies around a vertex. It takes O(m log m) for m links.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::graph::{Link, Network};

/// Each round carries what is known of every vertex to both ends of the network. One tells nearly all
/// vertices apart, and a tie that is left costs only the independence from names.
const ROUNDS: usize = 3;

/// The network in its canonical numbering, and whether that is a mirror image.
pub(super) fn canonical<T: Copy>(network: &Network<T>) -> (Network<T>, bool) {
    let sink = network.sink() as u32;
    let mirror = |link: &Link<T>| Link { from: sink - link.to, to: sink - link.from, ..*link };
    let mirrored = Network::of_distinct(network.links().iter().map(mirror).collect());
    let (forward, backward) = (renumbered(network), renumbered(&mirrored));
    if forward.fingerprint() <= backward.fingerprint() {
        (forward, false)
    } else {
        (backward, true)
    }
}

fn renumbered<T: Copy>(network: &Network<T>) -> Network<T> {
    let (links, colours) = (network.links(), colours(network));
    let mut waiting = vec![0; network.vertex_count()];
    links.iter().for_each(|link| waiting[link.ends().1] += 1);
    // The new numbers of each vertex's predecessors, ascending.
    let mut predecessors = vec![Vec::new(); network.vertex_count()];
    let mut numbers = vec![0; network.vertex_count()];
    let mut ready = BinaryHeap::from([Reverse((Vec::new(), 0, 0))]);
    for number in 0..network.vertex_count() as u32 {
        let Some(Reverse((_, _, vertex))) = ready.pop() else { break };
        numbers[vertex] = number;
        let first = links.partition_point(|link| link.ends().0 < vertex);
        for (_, next) in links[first..].iter().map(Link::ends).take_while(|ends| ends.0 == vertex) {
            predecessors[next].push(number);
            waiting[next] -= 1;
            if waiting[next] == 0 {
                let mut latest_first = std::mem::take(&mut predecessors[next]);
                latest_first.reverse();
                ready.push(Reverse((latest_first, colours[next], next)));
            }
        }
    }
    let renumber =
        |link: &Link<T>| Link { from: numbers[link.ends().0], to: numbers[link.ends().1], ..*link };
    Network::of_distinct(links.iter().map(renumber).collect())
}

/// Colour refinement: a hash for each vertex, equal for two that a symmetry exchanges.
fn colours<T: Copy>(network: &Network<T>) -> Vec<u64> {
    let mut colours = vec![0u64; network.vertex_count()];
    let mut carry = |link: &Link<T>, (from, to): (usize, usize), is_forward: bool| {
        let news = (colours[from], link.label.weight.to_bits().swap_bytes(), is_forward);
        let hash = FxBuildHasher.hash_one(news);
        colours[to] = colours[to].wrapping_add(FxBuildHasher.hash_one((hash, hash >> 32)));
    };
    for _ in 0..ROUNDS {
        network.links().iter().for_each(|link| carry(link, link.ends(), true));
        network
            .links()
            .iter()
            .rev()
            .for_each(|link| carry(link, (link.ends().1, link.ends().0), false));
    }
    colours
}
