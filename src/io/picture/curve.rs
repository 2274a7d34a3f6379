//! The line of an edge through the columns of a layered drawing.

use std::fmt::Write;

use super::drawing::Disc;
use super::svg::{Point, point};

/// How far a line may climb in half a column and still clear the labels and discs there.
const CLEARANCE: f64 = 5.0;

/// SVG path data for a smooth line through the stops, each given as its column's two sides.
pub(super) fn curve([from, to]: [Disc; 2], stops: &[[Point; 2]]) -> String {
    let middle = |&[left, right]: &[Point; 2]| point(left.x.midpoint(right.x), left.y);
    let middles: Vec<Point> =
        [from.centre].into_iter().chain(stops.iter().map(middle)).chain([to.centre]).collect();
    let mut path = String::new();
    // Where the line has got to, and its slope there.
    let mut pen: Option<(Point, f64)> = None;
    for (around, [left, right]) in middles.windows(3).zip(stops) {
        let half_width = (right.x - left.x) / 2.0;
        let steepest = CLEARANCE / half_width.max(CLEARANCE);
        let slope = slope_through(around).clamp(-steepest, steepest);
        let [enters, leaves] = [-half_width, half_width].map(|run| along(around[1], slope, run));
        // Writing to a string cannot fail.
        let _ = match pen {
            None => {
                let bend =
                    along(enters, slope, -0.4 * (enters.x - from.centre.x - from.half_width));
                write!(path, "M{}Q{bend} {enters}", from.rim_towards(bend))
            }
            Some((at, earlier)) => {
                let run = 0.4 * (enters.x - at.x);
                write!(path, "C{} {} {enters}", along(at, earlier, run), along(enters, slope, -run))
            }
        };
        let _ = write!(path, "L{leaves}");
        pen = Some((leaves, slope));
    }
    if let Some((at, slope)) = pen {
        let bend = along(at, slope, 0.4 * (to.centre.x - to.half_width - at.x));
        let _ = write!(path, "Q{bend} {}", to.rim_towards(bend));
    }
    path
}

fn along(start: Point, slope: f64, run: f64) -> Point {
    point(start.x + run, start.y + slope * run)
}

/// The harmonic mean of the slopes on each side of the middle point, which never overshoots.
fn slope_through(points: &[Point]) -> f64 {
    let [before, after] =
        [0, 1].map(|at| (points[at + 1].y - points[at].y) / (points[at + 1].x - points[at].x));
    if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
}
