//! A graph as SVG: choosing a layout, and painting it.

use super::drawing::{Disc, Drawing, VERTEX_HALF_HEIGHT};
use super::svg::{INK, MUTED, Point, Svg};
use super::{layers, row};
use crate::graph::Dag;
use crate::{Limit, LimitError, Limits};

/// The least markup that a vertex or an edge takes.
const BYTES_PER_ITEM: u64 = 80;

/// A picture of the graph, flowing from left to right.
///
/// A Fibonacci graph, or one like it, is a row with arcs; any other is drawn in layers. Where its
/// edges would cross too many layers it is a row too, so time and size stay in step with the edges.
pub fn draw_svg(dag: &Dag, limits: &Limits) -> Result<String, LimitError> {
    let items = (dag.vertex_count() + dag.edge_count()) as u64;
    let texts = dag.vertex_names().chain(dag.labelled_edges().map(|(.., label)| label));
    let text_bytes: u64 = texts.map(|text| text.len() as u64).sum();
    limits.check(Limit::OutputBytes, items * BYTES_PER_ITEM + text_bytes)?;
    let layered = if row::suits(dag) { None } else { layers::lay_out(dag, limits)? };
    let drawing = layered.unwrap_or_else(|| row::lay_out(dag));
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
