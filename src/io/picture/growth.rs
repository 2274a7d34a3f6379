//! The plot of how each method's expression grows with the graph.

use super::chart::{Panel, Scale, Series, chart, log10};
use crate::methods::{Method, WrittenSize};

/// Methods that end within this many powers of ten of the shortest get a second, closer look.
const CLOSE: f64 = 1.5;

/// An SVG plot, on a log scale, of terms against n from rows of `(n, method, size)`.
///
/// `family` names the graphs, as in `fib:n`. Methods with the same counts share a line.
pub fn plot_growth(family: &str, rows: &[(usize, Method, WrittenSize)]) -> String {
    let mut methods: Vec<&Method> = Vec::new();
    for (_, method, _) in rows {
        if !methods.contains(&method) {
            methods.push(method);
        }
    }
    let mut series: Vec<Series<'_>> = Vec::new();
    for method in methods {
        let own = rows.iter().filter(|row| row.1 == *method);
        let mut points: Vec<_> = own.map(|(n, _, size)| (*n, &size.terms)).collect();
        points.sort();
        match series.iter_mut().find(|series| series.points == points) {
            Some(twin) => twin.name += &format!(", {method}"),
            None => series.push(Series { name: method.to_string(), colour: series.len(), points }),
        }
    }

    let last = |series: &Series<'_>| series.points.last().map_or(0.0, |point| log10(point.1));
    let least = series.iter().map(last).fold(f64::MAX, f64::min);
    let close: Vec<_> =
        series.iter().filter(|series| last(series) < least + CLOSE).cloned().collect();
    let needs_closer_look = (2..series.len()).contains(&close.len());
    let panel = |title, series| Panel { title, x_label: "n", scale: Scale::Log, series };
    let mut panels = vec![panel("Terms, on a log scale", series)];
    panels.extend(needs_closer_look.then(|| panel("The shortest, close up", close)));
    chart(&format!("The path sum of {family}, written out"), &panels)
}
