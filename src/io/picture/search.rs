//! The plot of a search's course.

use num_bigint::BigUint;

use super::chart::{Panel, Scale, Series, chart};
use crate::expr::Size;
use crate::shorten::{Cost, Iteration, Shortened};

/// An SVG plot of the best cost and of the e-graph's size after each iteration.
pub fn plot_search(result: &Shortened, cost: Cost) -> String {
    let measure = |size: &Size| match cost {
        Cost::Terms => ("terms", size.terms.clone()),
        Cost::Plus => ("plus signs", size.plus.clone()),
        Cost::Operations => ("operations", size.operations.into()),
        Cost::Depth => ("depth", size.depth.into()),
    };
    let each = |count: &dyn Fn(&Iteration) -> BigUint| -> Vec<(usize, BigUint)> {
        (1..).zip(result.iterations().iter().map(count)).collect()
    };
    let (unit, start) = measure(result.before());
    let best = [vec![(0, start)], each(&|iteration| measure(&iteration.best).1)].concat();
    let (nodes, classes) =
        (each(&|iteration| iteration.nodes.into()), each(&|iteration| iteration.classes.into()));
    let panels = [
        panel("The best so far", [(unit, 1, &best[..])]),
        panel("The e-graph", [("nodes", 4, &nodes), ("classes", 3, &classes)]),
    ];
    chart(&format!("Saturation by iteration, until it stopped: {}", result.stop_reason()), &panels)
}

/// A name, a colour and points.
type Line<'a> = (&'a str, usize, &'a [(usize, BigUint)]);

fn panel<'a, const LINES: usize>(title: &'a str, lines: [Line<'a>; LINES]) -> Panel<'a> {
    let series = lines.map(|(name, colour, points)| Series {
        name: name.to_owned(),
        colour,
        points: points.iter().map(|(iteration, count)| (*iteration, count)).collect(),
    });
    let bits = series.iter().flat_map(|series| &series.points).map(|point| point.1.bits());
    let (least, most) = (bits.clone().min().unwrap_or(0), bits.max().unwrap_or(0));
    let scale =
        if most > 20 || (least > 0 && most > least + 6) { Scale::Log } else { Scale::Linear };
    Panel { title, x_label: "iteration", scale, series: series.into() }
}
