//! A graph as SVG: what a layout decides, and how that is painted.

use super::svg::{INK, MUTED, Point, Svg, point, text_width};
use super::{layers, row};
use crate::graph::Dag;
use crate::{Limit, LimitError, Limits};

pub(super) const MARGIN: f64 = 16.0;
pub(super) const VERTEX_HALF_HEIGHT: f64 = 14.0;
/// From an edge up to the middle of its label.
pub(super) const LABEL_RISE: f64 = 9.0;

/// An ellipse around a name.
#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub(super) centre: Point,
    pub(super) half_width: f64,
}

impl Disc {
    pub(super) fn half_width_for(name: &str) -> f64 {
        (text_width(name) / 2.0 + 6.0).max(VERTEX_HALF_HEIGHT)
    }

    /// Where the ray from the centre to `target` leaves the disc.
    pub(super) fn rim_towards(self, target: Point) -> Point {
        let (dx, dy) = (target.x - self.centre.x, target.y - self.centre.y);
        let reach = (dx / self.half_width).hypot(dy / VERTEX_HALF_HEIGHT);
        point(self.centre.x + dx / reach, self.centre.y + dy / reach)
    }
}

pub(super) struct Arrow {
    /// SVG path data.
    pub(super) path: String,
    pub(super) label_at: Point,
}

/// A disc for each vertex and an arrow for each edge, in the graph's order.
pub(super) struct Drawing {
    /// The bottom right corner.
    pub(super) size: Point,
    pub(super) discs: Vec<Disc>,
    pub(super) arrows: Vec<Arrow>,
}

/// The least markup that a vertex or an edge takes.
const BYTES_PER_ITEM: u64 = 80;

/// A picture of the graph, flowing from left to right.
///
/// A Fibonacci graph, or one like it, is a row with arcs; any other is drawn in layers.
pub fn draw_svg(dag: &Dag, limits: &Limits) -> Result<String, LimitError> {
    let items = (dag.vertex_count() + dag.edge_count()) as u64;
    limits.check(Limit::OutputBytes, items * BYTES_PER_ITEM)?;
    let drawing = if row::suits(dag) { row::lay_out(dag) } else { layers::lay_out(dag, limits)? };
    let svg = paint(dag, &drawing);
    limits.check(Limit::OutputBytes, svg.len() as u64)?;
    Ok(svg)
}

fn paint(dag: &Dag, Drawing { size, discs, arrows }: &Drawing) -> String {
    let title = format!("A graph of {} vertices and {} edges", discs.len(), arrows.len());
    let mut svg = Svg::new(size.x, size.y, &title);
    svg.line(format_args!(
        r#"<marker id="head" viewBox="0 0 10 8" refX="9.5" refY="4" markerWidth="8" markerHeight="6" orient="auto"><path d="M0,0L10,4L0,8z" fill="{MUTED}"/></marker>"#
    ));
    svg.group(
        format_args!(r#"fill="none" stroke="{MUTED}" stroke-width="1.1" marker-end="url(#head)""#),
        |svg| {
            arrows.iter().for_each(|arrow| svg.line(format_args!(r#"<path d="{}"/>"#, arrow.path)));
        },
    );
    svg.group(format_args!(r##"fill="#eef2f7" stroke="{INK}""##), |svg| {
        let inner = dag.sources().len()..discs.len() - dag.sinks().len();
        for (vertex, &Disc { centre: Point { x, y }, half_width }) in discs.iter().enumerate() {
            let fill = if inner.contains(&vertex) { "" } else { r##" fill="#ffe8a3""## };
            svg.line(format_args!(
                r#"<ellipse cx="{x:.1}" cy="{y:.1}" rx="{half_width:.1}" ry="{VERTEX_HALF_HEIGHT}"{fill}/>"#
            ));
        }
    });
    svg.group(format_args!(r#"text-anchor="middle" fill="{INK}""#), |svg| {
        discs.iter().zip(dag.vertex_names()).for_each(|(disc, name)| svg.text(disc.centre, name));
    });
    let halo = r#"stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke""#;
    svg.group(format_args!(r##"text-anchor="middle" fill="#0b5cad" {halo}"##), |svg| {
        for (arrow, (.., label)) in arrows.iter().zip(dag.labelled_edges()) {
            svg.text(arrow.label_at, label);
        }
    });
    svg.finish()
}
