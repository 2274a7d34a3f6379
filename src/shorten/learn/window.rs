//! Cutting patterns out of terms.
//!
//! A window is the top of a term: some of its nodes are open, and what hangs from those becomes holes,
//! with equal parts in the same hole. Only a window in which a hole comes twice can be shortened. One
//! kind opens just the two ways down to a repeated part, and so is as general as can be. The other
//! opens the heaviest part again and again, and so comes to show several repeated parts at once. Each
//! is also taken with the products among its holes opened, since a rule may need to regroup them.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::expr::{Callee, Expr, ExprBuilder, Node, NodeId};

/// The most symbols in a window, so that its rule can still be read. It bounds the recursion here too.
const MOST_SYMBOLS: usize = 31;
/// How far down a repeated part is looked for.
const DEEPEST: usize = 6;
/// The most nodes that windows are cut from in one round.
const MOST_SITES: usize = 1500;
/// How much less a node counts that is in no input's best term.
const WEIGHT_ELSEWHERE: f64 = 0.2;

/// Terms in one arena.
pub(super) struct Forest {
    arena: ExprBuilder,
    /// The inputs' best terms.
    roots: Vec<NodeId>,
    /// Their nodes come first, and are this many.
    in_roots: usize,
    terms: Vec<f64>,
}

/// A pattern, and what its holes stood for where it promised most.
pub(super) struct Window {
    /// Equal for equal patterns.
    pub(super) shape: String,
    pub(super) pattern: Expr,
    /// In the order of their first occurrence.
    pub(super) holes: Vec<Hole>,
    /// The share of the terms that its repeated parts take, summed over its sites, and divided by its size.
    pub(super) promise: f64,
}

pub(super) struct Hole {
    pub(super) name: String,
    pub(super) terms: f64,
    pub(super) occurrences: usize,
}

impl Forest {
    pub(super) fn new(arena: ExprBuilder, roots: Vec<NodeId>, in_roots: usize) -> Self {
        let mut terms: Vec<f64> = Vec::with_capacity(arena.len());
        for node in (0..arena.len()).map(|index| arena[NodeId::new(index)]) {
            let below: f64 = node.children().map(|child| terms[child.index()]).sum();
            terms.push(if matches!(node, Node::Var(_)) { 1.0 } else { below.min(f64::MAX) });
        }
        Self { arena, roots, in_roots, terms }
    }

    pub(super) fn terms_of_roots(mut self) -> BigUint {
        let list = self.arena.list(self.roots);
        list.map(|list| self.arena.finish(list).size().terms).unwrap_or_default()
    }

    /// For each part that comes on both sides of the site, the nodes on the two ways down to it.
    fn around_repeats(&self, site: NodeId) -> Vec<Vec<NodeId>> {
        let ways_down = |top: NodeId| {
            let mut ways = vec![vec![site, top]];
            let mut next = 0;
            while let Some(way) = ways.get(next).cloned().filter(|way| way.len() <= DEEPEST) {
                let operands = self.arena[way[way.len() - 1]].children();
                ways.extend(operands.map(|operand| [&way[..], &[operand]].concat()));
                next += 1;
            }
            ways
        };
        let sides: Vec<_> = self.arena[site].children().map(ways_down).collect();
        let [left, right] = &sides[..] else { return Vec::new() };
        let pairs = left.iter().flat_map(|one| right.iter().map(move |other| (one, other)));
        let opened = pairs.filter_map(|(one, other)| {
            let ((end, one), (other_end, other)) = (one.split_last()?, other.split_last()?);
            // If the nodes above are equal too, those are the repeated part.
            let is_whole = one.last() != other.last() || one.len() == 1;
            (end == other_end && is_whole && self.terms[end.index()] > 0.0)
                .then(|| [one, other].concat())
        });
        opened.collect()
    }

    /// The open nodes after each opening of the heaviest hole. Numbers stay as they are.
    fn heaviest_first(&self, site: NodeId) -> Vec<Vec<NodeId>> {
        let (mut opened, mut all) = (vec![site], Vec::new());
        while let Some(cut) = Cut::new(self, site, &opened) {
            let holes = cut.holes.iter().map(|&(id, _)| id);
            let is_number = |id: &NodeId| self.terms[id.index()] == 0.0;
            if let Some(number) = holes.clone().find(is_number) {
                opened.push(number);
                continue;
            }
            all.push(opened.clone());
            let closed = holes.filter(|&id| !matches!(self.arena[id], Node::Var(_)));
            let weight = |id: &NodeId| self.terms[id.index()];
            let Some(heaviest) = closed.max_by(|a, b| weight(a).total_cmp(&weight(b))) else {
                break;
            };
            opened.push(heaviest);
        }
        all
    }
}

/// The windows of a forest, one for each shape.
pub(super) fn all(forest: &Forest) -> Vec<Window> {
    let sites = (0..forest.arena.len()).map(NodeId::new);
    let sites = sites.filter(|&id| forest.terms[id.index()] > 1.0);
    let sites = sites.filter(|&id| !matches!(forest.arena[id], Node::Comma(..)));
    // For each shape: its position, its promise so far, and its best cut with the promise of that.
    let mut found: FxHashMap<String, (usize, f64, f64, Cut)> = FxHashMap::default();
    for site in sites.clone().step_by(sites.count().div_ceil(MOST_SITES).max(1)) {
        let mut cuts = Vec::new();
        for mut opened in [forest.around_repeats(site), forest.heaviest_first(site)].concat() {
            let Some(cut) = Cut::new(forest, site, &opened) else { continue };
            let lone = cut.holes.iter().filter(|&&(_, count)| count == 1).map(|&(id, _)| id);
            opened.extend(lone.filter(|&id| matches!(forest.arena[id], Node::Mul(..))));
            cuts.extend([Some(cut), Cut::new(forest, site, &opened)].into_iter().flatten());
        }
        cuts.sort_by(|one, other| one.shape.cmp(&other.shape));
        cuts.dedup_by(|one, other| one.shape == other.shape);
        let weight = if site.index() < forest.in_roots { 1.0 } else { WEIGHT_ELSEWHERE };
        for cut in cuts {
            let copies = |&(id, count): &(NodeId, usize)| {
                (count - 1) as f64 * (forest.terms[id.index()] / forest.terms[site.index()])
            };
            let share: f64 = cut.holes.iter().map(copies).sum();
            let promise = weight * share / (cut.symbols as f64).powi(2);
            let position = found.len();
            match found.get_mut(&cut.shape) {
                Some((_, total, most, best)) => {
                    *total += promise;
                    if promise > *most {
                        (*most, *best) = (promise, cut);
                    }
                }
                None if promise > 0.0 => {
                    found.insert(cut.shape.clone(), (position, promise, promise, cut));
                }
                None => {}
            }
        }
    }
    let mut found: Vec<_> = found.into_values().collect();
    found.sort_by_key(|&(position, ..)| position);
    found.into_iter().map(|(_, promise, _, cut)| cut.into_window(forest, promise)).collect()
}

/// A window at one site.
struct Cut {
    site: NodeId,
    shape: String,
    symbols: usize,
    /// What is in each hole, and how often that comes.
    holes: Vec<(NodeId, usize)>,
}

impl Cut {
    /// `None` if it would be too large.
    fn new(forest: &Forest, site: NodeId, opened: &[NodeId]) -> Option<Self> {
        let mut cut = Self { site, shape: String::new(), symbols: 0, holes: Vec::new() };
        let mut pending = vec![site];
        while let Some(id) = pending.pop() {
            cut.symbols += 1;
            if cut.symbols > MOST_SYMBOLS {
                return None;
            }
            let node = forest.arena[id];
            if !opened.contains(&id) && !matches!(node, Node::Comma(..)) {
                let known = cut.holes.iter().position(|&(hole, _)| hole == id);
                let position = known.unwrap_or(cut.holes.len());
                cut.holes.extend(known.is_none().then_some((id, 0)));
                cut.holes[position].1 += 1;
                cut.shape.push(letter(position));
                continue;
            }
            match node {
                Node::Neg(_) => cut.shape.push('~'),
                Node::Add(..) => cut.shape.push('+'),
                Node::Sub(..) => cut.shape.push('-'),
                Node::Mul(..) => cut.shape.push('*'),
                Node::Div(..) => cut.shape.push('/'),
                Node::Comma(..) | Node::Var(_) => cut.shape.push(','),
                Node::Pow(_, exponent) => cut.shape += &format!("^{exponent} "),
                Node::Call(callee, _) => {
                    cut.shape += &format!("{:?}", forest.arena.callee_name(callee))
                }
                Node::Const(_) => cut.shape += &format!("{} ", forest.arena.as_constant(id)?),
            }
            pending.extend(node.children().rev());
        }
        Some(cut)
    }

    fn into_window(self, forest: &Forest, promise: f64) -> Window {
        let hole = |(position, &(id, occurrences)): (usize, &(NodeId, usize))| Hole {
            name: hole_name(position),
            terms: forest.terms[id.index()],
            occurrences,
        };
        let holes: Vec<Hole> = self.holes.iter().enumerate().map(hole).collect();
        let mut builder = ExprBuilder::new();
        let root = self.copy(&forest.arena, self.site, &mut builder);
        Window { shape: self.shape, pattern: builder.finish(root), holes, promise }
    }

    fn copy(&self, arena: &ExprBuilder, id: NodeId, builder: &mut ExprBuilder) -> NodeId {
        if let Some(position) = self.holes.iter().position(|&(hole, _)| hole == id) {
            return builder.named(&hole_name(position));
        }
        if let Some(number) = arena.as_constant(id) {
            return builder.constant(number);
        }
        match arena[id].map_children(|operand| self.copy(arena, operand, builder)) {
            Node::Call(callee @ Callee::Unknown(_), arguments) => {
                builder.call_unknown(arena.callee_name(callee), arguments)
            }
            node => builder.node(node),
        }
    }
}

pub(super) fn hole_name(position: usize) -> String {
    format!("?{}", letter(position))
}

/// A window has fewer holes than there are letters.
fn letter(position: usize) -> char {
    char::from(b'a' + position as u8)
}
