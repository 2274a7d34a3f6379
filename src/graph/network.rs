//! A small, self-contained st-dag whose labels are formulas: the unit that searches cut up.

use std::hash::Hasher;

use rustc_hash::{FxHashMap, FxHasher};

use super::{Algebra, Dag, Formulas, Label};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link<T> {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) label: Label<T>,
}

impl<T> Link<T> {
    pub(crate) fn ends(&self) -> (usize, usize) {
        (self.from as usize, self.to as usize)
    }
}

/// An st-dag with at least one link. Vertices are numbered in topological order and all lie on a
/// path; links are sorted by their ends, and no two have the same ends.
#[derive(Clone, Debug)]
pub(crate) struct Network<T> {
    links: Vec<Link<T>>,
    /// For each vertex, its rank in a good elimination order. Parts inherit the order of the whole.
    ranks: Vec<u32>,
}

impl<T: Copy> Network<T> {
    /// Sums parallel links. The links lead upwards, and each lies on a path from 0 to the highest vertex.
    pub(crate) fn new<F: Formulas<Value = T>>(
        mut links: Vec<Link<T>>,
        algebra: &mut Algebra<F>,
    ) -> Option<Self> {
        links.sort_by_key(Link::ends);
        links.dedup_by(|later, first| {
            let parallel = later.ends() == first.ends();
            if parallel {
                first.label = algebra.sum(first.label, later.label);
            }
            parallel
        });
        (!links.is_empty()).then(|| Self::of_distinct(links))
    }

    /// The graph with a formula of one term on each edge, unless it has no edges.
    pub(crate) fn of_dag<F: Formulas<Value = T>>(
        dag: &Dag,
        values: Vec<T>,
        algebra: &mut Algebra<F>,
    ) -> Option<Self> {
        let links = dag.edges().iter().zip(values).map(|(edge, value)| Link {
            from: edge.from.index() as u32,
            to: edge.to.index() as u32,
            label: Label { weight: algebra.measure.term, value },
        });
        Self::new(links.collect(), algebra)
    }

    /// As [`Self::new`], for one or more links of which none are parallel.
    pub(crate) fn of_distinct(mut links: Vec<Link<T>>) -> Self {
        links.sort_by_key(Link::ends);
        let sink = links.last().map_or(0, |link| link.to);
        Self { links, ranks: (0..=sink).collect() }
    }

    pub(crate) fn links(&self) -> &[Link<T>] {
        &self.links
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.ranks.len()
    }

    pub(crate) fn sink(&self) -> usize {
        self.ranks.len() - 1
    }

    pub(crate) fn ranks(&self) -> &[u32] {
        &self.ranks
    }

    /// The inner vertices by their rank.
    pub(crate) fn elimination_order(ranks: &[u32]) -> Vec<usize> {
        let mut order: Vec<usize> = (1..ranks.len() - 1).collect();
        order.sort_by_key(|&vertex| ranks[vertex]);
        order
    }

    pub(crate) fn set_elimination_order(&mut self, order: &[usize]) {
        for (rank, &vertex) in order.iter().enumerate() {
            self.ranks[vertex] = rank as u32;
        }
    }

    /// The same network with its costs alone.
    pub(crate) fn shape(&self) -> Network<()> {
        let bare = |link: &Link<T>| Link {
            from: link.from,
            to: link.to,
            label: Label { weight: link.label.weight, value: () },
        };
        Network { links: self.links.iter().map(bare).collect(), ranks: self.ranks.clone() }
    }

    /// A hash of the links and their costs, whatever the formulas on them.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut hasher = FxHasher::default();
        for link in &self.links {
            hasher.write_u64(link.label.weight.to_bits().swap_bytes() ^ hasher.finish());
            hasher.write_u64(u64::from(link.from) << 32 | u64::from(link.to));
        }
        hasher.finish()
    }

    /// The paths from `source` to `sink` that use only links passing `keep`, after series and
    /// parallel reductions; `None` if there is no such path. The vertices take their ranks from `ranks`.
    pub(crate) fn part<F: Formulas<Value = T>>(
        &self,
        (source, sink): (usize, usize),
        keep: impl Fn(&Link<T>) -> bool,
        ranks: &[u32],
        algebra: &mut Algebra<F>,
    ) -> Option<Self> {
        let starting_at = |vertex: usize| self.links.partition_point(|link| link.ends().0 < vertex);
        let candidates = &self.links[starting_at(source)..starting_at(sink)];
        let mut links = Vec::with_capacity(candidates.len());
        let mut degrees = vec![Degrees::default(); sink + 1 - source];
        let last = sink - source;

        degrees[0].reached = true;
        for link in candidates.iter().filter(|link| link.ends().1 <= sink && keep(link)) {
            let link = Link {
                from: link.from - source as u32,
                to: link.to - source as u32,
                label: link.label,
            };
            if degrees[link.ends().0].reached {
                degrees[link.ends().1].reached = true;
                links.push(link);
            }
        }
        let mut alive = vec![false; links.len()];
        for (position, link) in links.iter().enumerate().rev() {
            let (from, to) = link.ends();
            if to == last || degrees[to].outgoing.count > 0 {
                alive[position] = true;
                degrees[from].outgoing.insert(position);
                degrees[to].incoming.insert(position);
            }
        }
        reduce(&mut links, &mut alive, &mut degrees, algebra);
        let mut alive = alive.into_iter();
        links.retain(|_| alive.next().unwrap_or(false));
        links.sort_by_key(Link::ends);
        (!links.is_empty()).then(|| Self::renumbered(links, &ranks[source..=sink]))
    }

    /// Some links of this network that form an st-dag by themselves.
    pub(crate) fn piece(&self, mut links: Vec<Link<T>>) -> Self {
        let (source, sink) = (links[0].from, links[links.len() - 1].to);
        for link in &mut links {
            (link.from, link.to) = (link.from - source, link.to - source);
        }
        Self::renumbered(links, &self.ranks[source as usize..=sink as usize])
    }

    /// Closes the gaps that unused vertices leave.
    fn renumbered(mut links: Vec<Link<T>>, old_ranks: &[u32]) -> Self {
        let mut old_numbers: Vec<u32> = Vec::with_capacity(old_ranks.len().min(links.len() + 1));
        old_numbers.extend(links.chunk_by(|a, b| a.from == b.from).map(|leaving| leaving[0].from));
        old_numbers.push(old_ranks.len() as u32 - 1);
        if old_numbers.len() < old_ranks.len() {
            let new = |old: u32| old_numbers.partition_point(|&kept| kept < old) as u32;
            for link in &mut links {
                (link.from, link.to) = (new(link.from), new(link.to));
            }
        }
        Self { links, ranks: old_numbers.into_iter().map(|old| old_ranks[old as usize]).collect() }
    }
}

/// A set of link positions that can tell its member when it has only one.
#[derive(Clone, Copy, Default)]
struct LinkSet {
    count: u32,
    xor: u32,
}

impl LinkSet {
    fn insert(&mut self, position: usize) {
        self.count += 1;
        self.xor ^= position as u32;
    }

    fn remove(&mut self, position: usize) {
        self.count -= 1;
        self.xor ^= position as u32;
    }
}

#[derive(Clone, Copy, Default)]
struct Degrees {
    incoming: LinkSet,
    outgoing: LinkSet,
    reached: bool,
}

impl Degrees {
    fn is_series(&self) -> bool {
        self.incoming.count == 1 && self.outgoing.count == 1
    }
}

/// Makes every series and parallel reduction, in linear time.
fn reduce<F: Formulas>(
    links: &mut [Link<F::Value>],
    alive: &mut [bool],
    degrees: &mut [Degrees],
    algebra: &mut Algebra<F>,
) {
    let mut pending: Vec<usize> =
        (0..degrees.len()).rev().filter(|&vertex| degrees[vertex].is_series()).collect();
    if pending.is_empty() {
        return;
    }
    // A link between two vertices that both remain is never removed, so these need no upkeep.
    let first_ends: Vec<(usize, usize)> = links.iter().map(Link::ends).collect();
    let mut made: FxHashMap<(usize, usize), usize> = FxHashMap::default();
    while let Some(vertex) = pending.pop() {
        if !degrees[vertex].is_series() {
            continue;
        }
        let Degrees { incoming, outgoing, .. } = std::mem::take(&mut degrees[vertex]);
        let (first, second) = (incoming.xor as usize, outgoing.xor as usize);
        let (from, to) = (links[first].ends().0, links[second].ends().1);
        let label = algebra.product(links[first].label, links[second].label);
        alive[second] = false;
        degrees[to].incoming.remove(second);
        if let Some(twin) =
            first_ends.binary_search(&(from, to)).ok().or_else(|| made.get(&(from, to)).copied())
        {
            links[twin].label = algebra.sum(label, links[twin].label);
            alive[first] = false;
            degrees[from].outgoing.remove(first);
            pending.extend([to, from]);
        } else {
            links[first] = Link { from: from as u32, to: to as u32, label };
            degrees[to].incoming.insert(first);
            made.insert((from, to), first);
        }
    }
}
