//! Line charts of counts, side by side, with each line named at its end.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::placement::{Wish, spread};
use super::svg::{INK, MUTED, Point, Svg, point, text_width};

/// After Okabe and Ito, whose colours stay apart for colour-blind readers.
const COLOURS: [&str; 8] =
    ["#4d4d4d", "#d55e00", "#b8860b", "#009e73", "#0072b2", "#7b5ea7", "#c2508f", "#3a9bd1"];
const PLOT: Point = Point { x: 330.0, y: 330.0 };
const PLOT_TOP: f64 = 72.0;
const AXIS_ROOM: f64 = 66.0;
/// A line of more points than this has no dots on them.
const MOST_DOTS: usize = 24;

#[derive(Clone)]
pub(super) struct Series<'a> {
    pub(super) name: String,
    pub(super) colour: usize,
    pub(super) points: Vec<(usize, &'a BigUint)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    /// The counts must fit a float.
    Linear,
    /// It leaves out zeros.
    Log,
}

pub(super) struct Panel<'a> {
    pub(super) title: &'a str,
    pub(super) x_label: &'a str,
    pub(super) scale: Scale,
    pub(super) series: Vec<Series<'a>>,
}

pub(super) fn chart(title: &str, panels: &[Panel<'_>]) -> String {
    let width = panels.iter().map(Panel::width).sum::<f64>().max(text_width(title) * 1.3 + 32.0);
    let mut svg = Svg::new(width, PLOT_TOP + PLOT.y + 56.0, title);
    svg.group(format_args!(r#"font-size="16" font-weight="bold" fill="{INK}""#), |svg| {
        svg.text(point(16.0, 22.0), title);
    });
    let mut left = 0.0;
    for panel in panels {
        panel.paint(&mut svg, left + AXIS_ROOM);
        left += panel.width();
    }
    svg.finish()
}

/// Exact enough for a count of any size; -∞ for 0.
pub(super) fn log10(count: &BigUint) -> f64 {
    let dropped = count.bits().saturating_sub(64);
    (count >> dropped).to_f64().unwrap_or(f64::MAX).log10() + dropped as f64 * 2f64.log10()
}

/// A range with round marks.
struct Axis {
    low: f64,
    high: f64,
    step: f64,
}

impl Axis {
    /// Its marks are whole numbers, and at most nine.
    fn covering(values: impl Iterator<Item = f64> + Clone) -> Self {
        let low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let high = values.fold(low + 1.0, f64::max);
        let steps = (0..).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
        let step = steps.into_iter().find(|step| (high - low) / step <= 8.0).unwrap_or(high);
        Self { low, high, step }
    }

    fn rounded_out(self) -> Self {
        let (low, high) = ((self.low / self.step).floor(), (self.high / self.step).ceil());
        Self { low: low * self.step, high: high * self.step, ..self }
    }

    fn marks(&self) -> impl Iterator<Item = f64> + Clone {
        let first = (self.low / self.step).ceil();
        (0..12).map(move |k| (first + f64::from(k)) * self.step).filter(|&mark| mark <= self.high)
    }

    fn fraction(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

impl Scale {
    fn height(self, count: &BigUint) -> f64 {
        match self {
            Self::Linear => count.to_f64().unwrap_or(f64::MAX),
            Self::Log => log10(count),
        }
    }

    fn paint_mark(self, svg: &mut Svg, at: Point, mark: f64, axis: &Axis) {
        match self {
            Self::Linear => svg.text(at, &mark.to_string()),
            Self::Log if axis.high <= 5.0 => svg.text(at, &10f64.powf(mark).round().to_string()),
            Self::Log => svg.line(format_args!(
                r#"<text x="{:.1}" y="{:.1}">10<tspan dy="-5" font-size="10">{mark}</tspan></text>"#,
                at.x,
                at.y + 4.5
            )),
        }
    }
}

impl Panel<'_> {
    fn width(&self) -> f64 {
        let names = self.series.iter().map(|series| text_width(&series.name)).fold(0.0, f64::max);
        AXIS_ROOM + PLOT.x + names + 20.0
    }

    fn paint(&self, svg: &mut Svg, left: f64) {
        let values = |series: &Series<'_>| {
            let all = series.points.iter().map(|&(x, y)| point(x as f64, self.scale.height(y)));
            all.filter(|value| value.y.is_finite()).collect()
        };
        let mut lines: Vec<Vec<Point>> = self.series.iter().map(values).collect();
        let across = Axis::covering(lines.iter().flatten().map(|value| value.x));
        let zero = (self.scale == Scale::Linear).then_some(0.0);
        let up =
            Axis::covering(lines.iter().flatten().map(|value| value.y).chain(zero)).rounded_out();
        let place = |x, y| {
            point(left + PLOT.x * across.fraction(x), PLOT_TOP + PLOT.y * (1.0 - up.fraction(y)))
        };

        svg.group(format_args!(r##"stroke="#e1e5ea""##), |svg| {
            for start in up.marks().map(|mark| place(across.low, mark)) {
                svg.line(format_args!(r#"<path d="M{start}h{}"/>"#, PLOT.x));
            }
            for foot in across.marks().map(|mark| place(mark, up.low)) {
                svg.line(format_args!(r#"<path d="M{foot}v5" stroke="{MUTED}"/>"#));
            }
            svg.line(format_args!(
                r#"<path d="M{}h{}" stroke="{MUTED}"/>"#,
                place(across.low, up.low),
                PLOT.x
            ));
        });
        svg.group(format_args!(r#"fill="{MUTED}" text-anchor="end""#), |svg| {
            for mark in up.marks() {
                self.scale.paint_mark(svg, point(left - 8.0, place(0.0, mark).y), mark, &up);
            }
        });
        svg.group(format_args!(r#"fill="{MUTED}" text-anchor="middle""#), |svg| {
            let floor = PLOT_TOP + PLOT.y;
            across.marks().for_each(|mark| {
                svg.text(point(place(mark, 0.0).x, floor + 16.0), &mark.to_string())
            });
            svg.text(point(left + PLOT.x / 2.0, floor + 38.0), self.x_label);
        });
        svg.group(format_args!(r#"fill="{INK}""#), |svg| {
            svg.text(point(left, PLOT_TOP - 18.0), self.title)
        });

        lines.iter_mut().flatten().for_each(|value| *value = place(value.x, value.y));
        self.paint_lines(svg, &lines, left + PLOT.x + 8.0);
    }

    fn paint_lines(&self, svg: &mut Svg, lines: &[Vec<Point>], names_at: f64) {
        let ending =
            |(series, line): (_, &'_ Vec<Point>)| Some((line.last()?.y, series, line.clone()));
        let mut drawn: Vec<_> = self.series.iter().zip(lines).filter_map(ending).collect();
        drawn.sort_by(|one, other| one.0.total_cmp(&other.0));
        let wishes: Vec<Wish> = drawn
            .iter()
            .map(|&(position, ..)| Wish { position, weight: 1.0, extent: 15.0 })
            .collect();
        for ((_, series, line), y) in drawn.iter().zip(spread(&wishes)) {
            let colour = COLOURS[series.colour % COLOURS.len()];
            let points: Vec<String> = line.iter().map(Point::to_string).collect();
            svg.group(format_args!(r#"fill="{colour}""#), |svg| {
                svg.line(format_args!(
                    r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2" stroke-linejoin="round"/>"#,
                    points.join(" ")
                ));
                for Point { x, y } in line.iter().filter(|_| line.len() <= MOST_DOTS) {
                    svg.line(format_args!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.5"/>"#));
                }
                svg.text(point(names_at, y), &series.name);
            });
        }
    }
}
