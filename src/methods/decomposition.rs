//! `decomposition` on a Fibonacci graph: `E(p,q) = E(p,i) E(i,q) + E(p,i-1) b_{i-1} E(i+1,q)`.

use super::fibonacci::Fibonacci;
use super::{Method, MethodError, WrittenSize, intervals};
use crate::expr::Expr;
use crate::graph::Dag;
use crate::random::Rng;
use crate::{LimitError, Limits};

/// How [`Method::DecompositionAt`] picks the vertex i between p and q. It is clamped to p < i < q.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cut {
    /// `floor`: the middle, rounded down.
    Floor,
    /// `ceil`: the middle, rounded up.
    Ceil,
    /// `random`: any inner vertex with equal chance, from this seed.
    Random(u64),
    /// `left=K`: p + K.
    Left(usize),
    /// `right=K`: q - K.
    Right(usize),
}

impl Cut {
    /// i - p from q - p, which is at least 2; `None` if it depends on more than that.
    fn offset(self, length: usize) -> Option<usize> {
        let offset = match self {
            Self::Floor => length / 2,
            Self::Ceil => length.div_ceil(2),
            Self::Left(distance) => distance,
            Self::Right(distance) => length.saturating_sub(distance),
            Self::Random(_) => return None,
        };
        Some(offset.clamp(1, length - 1))
    }
}

pub(super) fn build(graph: &Fibonacci<'_>, cut: Cut, limits: &Limits) -> Result<Expr, LimitError> {
    let Cut::Random(seed) = cut else {
        return intervals::build_uniform(graph, limits, |length, cuts| {
            cuts.extend(cut.offset(length))
        });
    };
    // The inner vertex of least random rank is uniform in every interval, as a fresh draw would
    // be. But overlapping intervals then agree, and share their parts.
    let mut rng = Rng::new(seed);
    let ranks: Vec<u64> = (0..graph.order()).map(|_| rng.next_u64()).collect();
    intervals::build(graph, limits, |p, q, cuts| cuts.extend((p + 1..q).min_by_key(|&i| ranks[i])))
}

pub(super) fn size(n: usize, cut: Cut) -> Option<WrittenSize> {
    let is_uniform = !matches!(cut, Cut::Random(_));
    is_uniform.then(|| intervals::uniform_size(n, |length, cuts| cuts.extend(cut.offset(length))))
}

/// Decomposes a Fibonacci graph at the vertices that `choose` picks.
///
/// The vertices are 1 to n. `choose(p, q)` is called once for each interval with q ≥ p + 2 that
/// arises, and its answer is clamped to p < i < q.
///
/// ```
/// use pathsum::{Limits, graph::Family, methods::decompose_with};
///
/// let graph = Family::Fibonacci(9).build()?;
/// let thirds = decompose_with(&graph, &Limits::default(), |p, q| p + (q - p) / 3)?;
/// assert!(thirds.size().terms > 31u8.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn decompose_with(
    dag: &Dag,
    limits: &Limits,
    mut choose: impl FnMut(usize, usize) -> usize,
) -> Result<Expr, MethodError> {
    let method = Method::DecompositionAt(Cut::Floor);
    super::gd::build_chosen(dag, limits, method, |p, q| [choose(p, q)])
}
