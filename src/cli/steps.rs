//! Showing an explanation.

use pathsum::expr::Expr;
use pathsum::io::write_pattern;
use pathsum::shorten::{Explanation, Step};
use pathsum::{Limit, Limits};
use serde_json::{Value, json};

use super::number::brief;
use super::style::{Palette, Style};
use super::table::{Align, Cell, Table};
use super::{CliError, Output};

/// Text stops after this many steps. JSON has them all.
const MOST_LISTED: usize = 100;
/// Where the whole expression is longer than this, a step shows only the part that changes.
const LINE_BYTES: u64 = 110;
/// A longer part is cut to this many characters.
const PART_LENGTH: usize = 56;
/// A longer expression is not written out even to be cut, and is `null` in JSON.
const MOST_BYTES: u64 = 20_000;

fn written(expr: &Expr, bytes: u64) -> Option<String> {
    write_pattern(expr, &Limits::default().with(Limit::OutputBytes, bytes)).ok()
}

fn abridged(expr: &Expr) -> String {
    match written(expr, MOST_BYTES) {
        Some(text) if text.chars().count() <= PART_LENGTH => text,
        text => {
            let head: String = text.unwrap_or_default().chars().take(PART_LENGTH * 2 / 3).collect();
            format!("{head}… [{} terms]", brief(&expr.size().terms))
        }
    }
}

impl Output {
    pub fn steps(&mut self, explanation: &Explanation) -> Result<(), CliError> {
        self.line(text(explanation, self.palette()).trim_end())
    }
}

/// A line for the start, and one for each step.
pub fn text(explanation: &Explanation, palette: Palette) -> String {
    let mut table = Table::new([("", Align::Right), ("", Align::Left), ("", Align::Left)]);
    let start = explanation.start();
    let start = written(&start, LINE_BYTES).unwrap_or_else(|| abridged(&start));
    table.row(["".into(), Cell::styled("start", Style::Strong), format!("  {start}").into()]);
    for (number, step) in (1..=MOST_LISTED).zip(explanation.steps()) {
        let change = match written(&step.whole, LINE_BYTES) {
            Some(whole) => format!("= {whole}"),
            None => format!("  {}  →  {}", abridged(&step.before), abridged(&step.after)),
        };
        let name = if step.is_backward { format!("{}, backwards", step.rule) } else { step.rule };
        table.row([number.into(), Cell::styled(name, Style::Strong), change.into()]);
    }
    let rest =
        match (explanation.steps().len().saturating_sub(MOST_LISTED), explanation.is_complete()) {
            (0, true) => String::new(),
            (rest, true) => format!("… and {rest} more steps, which `--json` lists"),
            (_, false) => "… and more steps than can be listed".to_owned(),
        };
    table.render(palette) + &rest
}

/// An object with the keys `steps` and `steps_complete`.
pub fn json(explanation: &Explanation) -> Value {
    let step = |Step { rule, is_backward, before, after, whole, .. }| {
        let [before, after, whole] = [before, after, whole].map(|expr| written(&expr, MOST_BYTES));
        json!({ "rule": rule, "backwards": is_backward, "before": before, "after": after, "expression": whole })
    };
    json!({
        "steps": explanation.steps().map(step).collect::<Vec<_>>(),
        "steps_complete": explanation.is_complete(),
    })
}
