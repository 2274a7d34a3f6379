//! A layered drawing, after Sugiyama: columns, then an order in each, then heights.
//!
//! Vertices take the even columns. An edge has a slot in each column that it crosses, and its label
//! sits in the slot of an odd one, so that labels never overlap anything.

use std::ops::Range;

use super::curve::curve;
use super::drawing::{Arrow, Disc, Drawing, LABEL_RISE, MARGIN, VERTEX_HALF_HEIGHT};
use super::placement::{Wish, spread};
use super::svg::{Point, point, text_width};
use crate::graph::Dag;
use crate::random::Rng;
use crate::{Limit, LimitError, Limits};

const LEFT: usize = 0;
const RIGHT: usize = 1;
/// The least markup that a slot takes.
const BYTES_PER_SLOT: u64 = 40;
/// The slots that any graph may take: enough for a complete graph of 40 vertices, past which no
/// edge can be followed by eye.
const FREE_SLOTS: u64 = 20_000;
/// Further slots for each edge, which let it span four layers on average.
const SLOTS_PER_EDGE: u64 = 8;
/// Slots visited in all sweeps of one kind, which bounds the time on a large graph.
const WORK: usize = 2_000_000;

struct Slot {
    column: usize,
    width: f64,
    height: f64,
    y: f64,
    neighbours: [Vec<usize>; 2],
}

struct Layers {
    /// The vertices first.
    slots: Vec<Slot>,
    vertex_count: usize,
    /// The slots of each column, from the top.
    columns: Vec<Vec<usize>>,
    /// The slots of each edge.
    routes: Vec<Range<usize>>,
}

/// `None` if the edges are so long that the slots would far outnumber them.
pub(super) fn lay_out(dag: &Dag, limits: &Limits) -> Result<Option<Drawing>, LimitError> {
    let ranks = ranks(dag);
    let spans =
        dag.named_edges().iter().map(|edge| ranks[edge.to.index()] - ranks[edge.from.index()]);
    let slots = spans.map(|span| 2 * span as u64 - 1).sum::<u64>();
    if slots > FREE_SLOTS + SLOTS_PER_EDGE * dag.edge_count() as u64 {
        return Ok(None);
    }
    limits.check(Limit::OutputBytes, slots.saturating_mul(BYTES_PER_SLOT))?;
    let mut layers = Layers::new(dag, &ranks);
    layers.untangle();
    layers.straighten();
    Ok(Some(layers.drawing(dag)))
}

/// Each vertex as early as it can be, and then as late as it can be if that shortens its edges.
fn ranks(dag: &Dag) -> Vec<usize> {
    let mut ends: Vec<_> =
        dag.named_edges().iter().map(|e| (e.from.index(), e.to.index())).collect();
    ends.sort_unstable();
    let mut ranks = vec![0; dag.vertex_count()];
    let mut incoming = vec![0; dag.vertex_count()];
    for &(from, to) in &ends {
        ranks[to] = ranks[to].max(ranks[from] + 1);
        incoming[to] += 1;
    }
    for outgoing in ends.chunk_by(|one, other| one.0 == other.0).rev() {
        let vertex = outgoing[0].0;
        if outgoing.len() > incoming[vertex] {
            ranks[vertex] = outgoing.iter().map(|&(_, to)| ranks[to] - 1).min().unwrap_or(0);
        }
    }
    ranks
}

/// The odd column nearest to the middle of a route.
fn label_slot(route: &Range<usize>) -> usize {
    route.start + route.len() / 4 * 2
}

impl Layers {
    fn new(dag: &Dag, ranks: &[usize]) -> Self {
        let slot = |column, width, height| Slot {
            column,
            width,
            height,
            y: 0.0,
            neighbours: Default::default(),
        };
        let vertex = |(name, rank): (&str, &usize)| {
            slot(2 * rank, 2.0 * Disc::half_width_for(name), 2.0 * VERTEX_HALF_HEIGHT + 16.0)
        };
        let mut slots: Vec<Slot> = dag.vertex_names().zip(ranks).map(vertex).collect();
        let mut routes = Vec::with_capacity(dag.edge_count());
        for (edge, (.., label)) in dag.named_edges().iter().zip(dag.labelled_edges()) {
            let (from, to, first) = (edge.from.index(), edge.to.index(), slots.len());
            slots
                .extend((2 * ranks[from] + 1..2 * ranks[to]).map(|column| slot(column, 0.0, 10.0)));
            let route = first..slots.len();
            let labelled = &mut slots[label_slot(&route)];
            (labelled.width, labelled.height) = (text_width(label), 28.0);
            let mut previous = from;
            for next in route.clone().chain([to]) {
                slots[previous].neighbours[RIGHT].push(next);
                slots[next].neighbours[LEFT].push(previous);
                previous = next;
            }
            routes.push(route);
        }
        let columns = depth_first_columns(&slots);
        Self { slots, vertex_count: ranks.len(), columns, routes }
    }

    /// The columns that each sweep visits, with the side that it comes from.
    fn sweeps(&self, most: usize) -> impl Iterator<Item = (usize, Vec<usize>)> + use<> {
        let count = self.columns.len();
        (0..(WORK / self.slots.len()).clamp(2, most)).map(move |sweep| match sweep % 2 {
            LEFT => (LEFT, (0..count).collect()),
            _ => (RIGHT, (0..count).rev().collect()),
        })
    }

    fn number_column(&mut self, column: usize) {
        for (position, &slot) in self.columns[column].iter().enumerate() {
            self.slots[slot].y = position as f64;
        }
    }

    /// Sorts each column by the mean position of its neighbours, and keeps the best order seen.
    /// That soon settles, so every few sweeps it starts again from a shuffle.
    fn untangle(&mut self) {
        (0..self.columns.len()).for_each(|column| self.number_column(column));
        let mut best = (self.crossings(), self.columns.clone());
        let mut rng = Rng::new(0);
        for (sweep, (side, columns)) in (1..).zip(self.sweeps(400)) {
            if best.0 == 0 {
                break;
            }
            if sweep % 9 == 0 {
                self.columns.iter_mut().for_each(|column| rng.shuffle(column));
                (0..self.columns.len()).for_each(|column| self.number_column(column));
            }
            for column in columns {
                let key = |slot: &Slot| match &slot.neighbours[side][..] {
                    [] => slot.y,
                    all => {
                        all.iter().map(|&other| self.slots[other].y).sum::<f64>() / all.len() as f64
                    }
                };
                // The bits of floats that are not negative sort as the floats do.
                self.columns[column].sort_by_cached_key(|&slot| key(&self.slots[slot]).to_bits());
                self.number_column(column);
            }
            let crossings = self.crossings();
            if crossings < best.0 {
                best = (crossings, self.columns.clone());
            }
        }
        self.columns = best.1;
    }

    /// The inversions among the right ends of the links between each two columns, by a Fenwick tree.
    fn crossings(&self) -> usize {
        let mut total = 0;
        for pair in self.columns.windows(2) {
            let mut tree = vec![0; pair[1].len() + 1];
            for &slot in &pair[0] {
                let from_bottom = |&other: &usize| pair[1].len() - self.slots[other].y as usize;
                let ends = self.slots[slot].neighbours[RIGHT].iter().map(from_bottom);
                for mut below in ends.clone().map(|end| end - 1) {
                    while below > 0 {
                        total += tree[below];
                        below &= below - 1;
                    }
                }
                for mut end in ends {
                    while end < tree.len() {
                        tree[end] += 1;
                        end += end & end.wrapping_neg();
                    }
                }
            }
        }
        total
    }

    /// Moves each slot towards its neighbours, and most of all along a long edge.
    fn straighten(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.y = 0.0);
        for column in self.sweeps(200).flat_map(|(_, columns)| columns) {
            let wish = |&id: &usize| {
                let (mut moment, mut weight) = (0.0, 0.0);
                for &other in self.slots[id].neighbours.iter().flatten() {
                    let pull = if id.min(other) < self.vertex_count { 1.0 } else { 4.0 };
                    moment += pull * self.slots[other].y;
                    weight += pull;
                }
                Wish { position: moment / weight, weight, extent: self.slots[id].height }
            };
            let wishes: Vec<Wish> = self.columns[column].iter().map(wish).collect();
            for (&slot, y) in self.columns[column].iter().zip(spread(&wishes)) {
                self.slots[slot].y = y;
            }
        }
    }

    /// The left and right side of each column. A gap widens with the steepest link across it.
    fn column_sides(&self) -> Vec<[f64; 2]> {
        let mut x = MARGIN;
        let sides = |column: &Vec<usize>| {
            let slots = column.iter().map(|&slot| &self.slots[slot]);
            let width = slots.clone().map(|slot| slot.width).fold(0.0, f64::max);
            let climbs = slots.flat_map(|slot| {
                slot.neighbours[RIGHT].iter().map(|&other| (self.slots[other].y - slot.y).abs())
            });
            let left = x;
            x += width + (0.45 * climbs.fold(0.0, f64::max)).clamp(22.0, 240.0);
            [left, left + width]
        };
        self.columns.iter().map(sides).collect()
    }

    fn drawing(&self, dag: &Dag) -> Drawing {
        let top = self.slots.iter().map(|slot| slot.y - slot.height / 2.0).fold(f64::MAX, f64::min);
        let bottom =
            self.slots.iter().map(|slot| slot.y + slot.height / 2.0).fold(f64::MIN, f64::max);
        let sides = self.column_sides();
        let ports = |slot: usize| {
            let Slot { column, y, .. } = self.slots[slot];
            sides[column].map(|x| point(x, y - top + MARGIN))
        };
        let centre = |slot: usize| {
            let [left, right] = ports(slot);
            point(left.x.midpoint(right.x), left.y)
        };
        let disc =
            |vertex| Disc { centre: centre(vertex), half_width: self.slots[vertex].width / 2.0 };
        let discs: Vec<Disc> = (0..self.vertex_count).map(disc).collect();
        let arrows = dag.named_edges().iter().zip(&self.routes).map(|(edge, route)| {
            let Point { x, y } = centre(label_slot(route));
            let stops: Vec<_> = route.clone().map(ports).collect();
            let ends = [edge.from.index(), edge.to.index()];
            let path = curve(ends.map(|vertex| discs[vertex]), &stops);
            Arrow { path, label_at: point(x, y - LABEL_RISE) }
        });
        let arrows = arrows.collect();
        let width = sides.last().map_or(0.0, |sides| sides[RIGHT]) + MARGIN;
        Drawing { size: point(width, bottom - top + 2.0 * MARGIN), discs, arrows }
    }
}

/// The order of first visits, in which a tree or a series-parallel graph tends to have no crossings.
fn depth_first_columns(slots: &[Slot]) -> Vec<Vec<usize>> {
    let mut columns = vec![Vec::new(); slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0)];
    let mut seen = vec![false; slots.len()];
    let is_source = |&slot: &usize| slots[slot].neighbours[LEFT].is_empty();
    let mut pending: Vec<usize> = (0..slots.len()).rev().filter(is_source).collect();
    while let Some(slot) = pending.pop() {
        if !std::mem::replace(&mut seen[slot], true) {
            columns[slots[slot].column].push(slot);
            pending.extend(slots[slot].neighbours[RIGHT].iter().rev());
        }
    }
    columns
}
