//! Ratios of path sums, which in a narrow graph are far shorter than the sums themselves.
//!
//! Write F(v) for the path sum from the source to v, and B(v) for that from v to the sink. Every
//! path passes a given vertex v or takes one link p→q over it, so for any such link u→w
//!
//! ```text
//! E = F(u) · [ F(v)/F(u) · B(v)/B(w)  +  Σ F(p)/F(u) · label(p→q) · B(q)/B(w) ] · B(w)
//! ```
//!
//! A ratio F(v)/F(u) unrolls by the links into the later of its two vertices, which gives a
//! continued fraction. B is the mirror image.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{Algebra, Formulas, Label, Link, Network};

/// Each bypass costs two more ratios, and beyond a few they never pay.
const MAX_BYPASSES: usize = 3;
/// A graph that needs more distinct ratios than this for each vertex is too wide to gain.
const MAX_RATIOS_PER_VERTEX: usize = 3;

/// The bracket above, as a link from u to w.
pub(super) fn middle_factor<F: Formulas>(
    network: &Network<F::Value>,
    vertex: usize,
    algebra: &mut Algebra<F>,
) -> Option<Link<F::Value>> {
    let sink = network.sink();
    let passes_over = |link: &&Link<F::Value>| link.ends().0 < vertex && vertex < link.ends().1;
    let bypasses: Vec<_> =
        network.links().iter().filter(passes_over).take(MAX_BYPASSES + 1).copied().collect();
    let pivot = *bypasses
        .iter()
        .min_by_key(|link| link.to - link.from)
        .filter(|_| bypasses.len() <= MAX_BYPASSES)?;
    let mirror = |link: &Link<F::Value>| Link {
        from: sink as u32 - link.to,
        to: sink as u32 - link.from,
        ..*link
    };
    let mirrored: Vec<_> = bypasses.iter().map(mirror).collect();

    let forward =
        Ratios::new(network.links().iter().copied(), vertex, pivot.ends().0, &bypasses, algebra)?;
    let backward = Ratios::new(
        network.links().iter().map(mirror),
        sink - vertex,
        mirror(&pivot).ends().0,
        &mirrored,
        algebra,
    )?;
    let through = *forward.known.get(&(vertex, pivot.ends().0))?;
    let mut label = backward.scale(through, sink - vertex, mirror(&pivot).ends().0, algebra)?;
    for (bypass, image) in bypasses.iter().zip(&mirrored) {
        let scaled = forward.scale(bypass.label, bypass.ends().0, pivot.ends().0, algebra)?;
        let scaled = backward.scale(scaled, image.ends().0, mirror(&pivot).ends().0, algebra)?;
        label = algebra.sum(label, scaled);
    }
    Some(Link { label, ..pivot })
}

/// F(later)/F(earlier) for some pairs of vertices.
struct Ratios<T> {
    known: BTreeMap<(usize, usize), Label<T>>,
}

impl<T: Copy> Ratios<T> {
    /// The ratios between `base` and each of `vertex` and the starts of `bypasses`.
    fn new<F: Formulas<Value = T>>(
        links: impl Iterator<Item = Link<T>>,
        vertex: usize,
        base: usize,
        bypasses: &[Link<T>],
        algebra: &mut Algebra<F>,
    ) -> Option<Self> {
        let mut links: Vec<Link<T>> = links.filter(|link| link.ends().1 <= vertex).collect();
        links.sort_by_key(|link| (link.to, std::cmp::Reverse(link.from)));
        let entering = |vertex: usize| {
            let first = links.partition_point(|link| link.ends().1 < vertex);
            links[first..].iter().take_while(move |link| link.ends().1 == vertex)
        };
        let pair = |a: usize, b: usize| (a != b).then_some((a.max(b), a.min(b)));

        let starts = bypasses.iter().map(|link| link.ends().0);
        let mut pending: BTreeSet<_> =
            starts.chain([vertex]).filter_map(|start| pair(start, base)).collect();
        let mut needed = Vec::new();
        while let Some((later, earlier)) = pending.pop_last() {
            needed.push((later, earlier));
            if needed.len() > MAX_RATIOS_PER_VERTEX * vertex {
                return None;
            }
            pending.extend(entering(later).filter_map(|link| pair(link.ends().0, earlier)));
        }

        let mut ratios = Self { known: BTreeMap::new() };
        for (later, earlier) in needed.into_iter().rev() {
            let mut total = None;
            for link in entering(later) {
                let summand = ratios.scale(link.label, link.ends().0, earlier, algebra)?;
                total = Some(total.map_or(summand, |total| algebra.sum(total, summand)));
            }
            ratios.known.insert((later, earlier), total?);
        }
        Some(ratios)
    }

    /// `label` times F(above)/F(below).
    fn scale<F: Formulas<Value = T>>(
        &self,
        label: Label<T>,
        above: usize,
        below: usize,
        algebra: &mut Algebra<F>,
    ) -> Option<Label<T>> {
        Some(match above.cmp(&below) {
            std::cmp::Ordering::Equal => label,
            std::cmp::Ordering::Greater => {
                algebra.product(label, *self.known.get(&(above, below))?)
            }
            std::cmp::Ordering::Less => algebra.quotient(label, *self.known.get(&(below, above))?),
        })
    }
}
