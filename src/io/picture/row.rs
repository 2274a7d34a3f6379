//! The vertices in a row, with arcs for the edges that skip some.

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::{Arrow, Disc, Drawing, LABEL_RISE, MARGIN, VERTEX_HALF_HEIGHT};
use super::svg::{point, text_width};
use crate::graph::{Dag, Edge};

/// Longer arcs cross too often to be followed.
const LONGEST_ARC: usize = 3;

fn span(edge: &Edge) -> usize {
    edge.to.index() - edge.from.index()
}

/// Whether one path visits every vertex, and the other edges are short and not parallel.
pub(super) fn suits(dag: &Dag) -> bool {
    let edges = dag.named_edges();
    let mut seen = FxHashSet::default();
    edges.iter().filter(|edge| span(edge) == 1).count() + 1 == dag.vertex_count()
        && edges.iter().all(|edge| span(edge) <= LONGEST_ARC && seen.insert((edge.from, edge.to)))
}

/// Arcs go above and below in turn, so those of a Fibonacci graph never cross. An edge that
/// is parallel to earlier ones arches over them.
pub(super) fn lay_out(dag: &Dag) -> Drawing {
    let half_widths: Vec<f64> = dag.vertex_names().map(Disc::half_width_for).collect();
    let widest_half = half_widths.iter().copied().fold(0.0, f64::max);
    let step = 2.0 * widest_half + dag.labels().map(text_width).fold(22.0, f64::max) + 28.0;
    let rise = (22.0 + step / 4.0).min(60.0);
    let mut earlier: FxHashMap<_, usize> = FxHashMap::default();
    let arc_height = |edge: &Edge| {
        let parallel =
            earlier.entry((edge.from, edge.to)).and_modify(|count| *count += 1).or_default();
        // Long arcs rise more slowly, or the picture would be as tall as it is wide.
        let (short, long) = (span(edge).min(LONGEST_ARC), span(edge).saturating_sub(LONGEST_ARC));
        (short - 1) as f64 * rise + (long + 2 * *parallel) as f64 * 1.5 * LABEL_RISE
    };
    let heights: Vec<f64> = dag.named_edges().iter().map(arc_height).collect();
    let middle = MARGIN + heights.iter().copied().fold(0.0, f64::max) + VERTEX_HALF_HEIGHT + 4.0;
    let place = |(vertex, &half_width): (usize, &f64)| Disc {
        centre: point(MARGIN + widest_half + vertex as f64 * step, middle),
        half_width,
    };
    let discs: Vec<Disc> = half_widths.iter().enumerate().map(place).collect();

    let arrow = |(edge, height): (&Edge, f64)| {
        let (from, to) = (discs[edge.from.index()], discs[edge.to.index()]);
        let centre = from.centre.x.midpoint(to.centre.x);
        if height == 0.0 {
            let (start, end) = (from.rim_towards(to.centre), to.rim_towards(from.centre));
            return Arrow {
                path: format!("M{start}L{end}"),
                label_at: point(centre - 2.0, middle - LABEL_RISE),
            };
        }
        let side = if edge.from.index().is_multiple_of(2) { -1.0 } else { 1.0 };
        let pull = middle + side * height * 1.25;
        let [first, second] =
            [from.centre.x + step * 0.55, to.centre.x - step * 0.55].map(|x| point(x, pull));
        let (start, end) = (from.rim_towards(first), to.rim_towards(second));
        let apex = (start.y + end.y + 6.0 * pull) / 8.0;
        Arrow {
            path: format!("M{start}C{first} {second} {end}"),
            label_at: point(centre, apex + side * LABEL_RISE),
        }
    };
    let arrows = dag.named_edges().iter().zip(heights).map(arrow).collect();
    let width = 2.0 * (MARGIN + widest_half) + (discs.len() - 1) as f64 * step;
    Drawing { size: point(width, 2.0 * middle), discs, arrows }
}
