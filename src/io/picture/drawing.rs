//! What a layout decides about the picture of a graph.

use super::svg::{Point, point, text_width};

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
