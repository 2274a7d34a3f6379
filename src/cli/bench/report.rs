//! The rows of a benchmark, as a table or as JSON.

use pathsum::eval::{Backend, Domain, Plan};
use pathsum::methods::Method;
use serde_json::{Value, json};

use super::timing::show;
use super::workload::Outcome;
use crate::cli::style::Style;
use crate::cli::table::{Align, Cell, Table};

/// How an input became a tape.
#[derive(Clone)]
pub enum Route {
    AsWritten,
    Plan(Plan),
    Method(Method),
}

impl Route {
    pub fn name(&self) -> String {
        match self {
            Self::AsWritten => "as written".to_owned(),
            Self::Plan(_) => "auto".to_owned(),
            Self::Method(method) => method.to_string(),
        }
    }
}

pub struct Row<'a> {
    pub input: &'a str,
    /// The same for inputs with the same variables, which are compared with each other.
    pub group: usize,
    pub route: Route,
    pub domain: &'a Domain,
    /// Only in `f64`.
    pub backend: Option<Backend>,
    pub points: usize,
    pub threads: usize,
    pub operations: u64,
    /// For the method and the tape.
    pub tape_seconds: f64,
    pub outcome: Outcome,
}

impl Row<'_> {
    fn setup_seconds(&self) -> f64 {
        self.tape_seconds + self.outcome.setup_seconds
    }

    fn seconds_per_point(&self) -> f64 {
        self.outcome.timing.median / self.points as f64
    }

    /// The time as a multiple of the best for the same variables and domain.
    fn ratio(&self, rows: &[Self]) -> f64 {
        let rivals = rows.iter().filter(|row| row.group == self.group && row.domain == self.domain);
        self.seconds_per_point() / rivals.map(Self::seconds_per_point).fold(f64::MAX, f64::min)
    }

    fn plan(&self) -> Option<Plan> {
        if let Route::Plan(plan) = self.route { Some(plan) } else { None }
    }
}

pub fn json(rows: &[Row<'_>]) -> Value {
    let object = |row: &Row<'_>| {
        json!({
            "input": row.input,
            "method": row.route.name(),
            "plan": row.plan().map(|plan| plan.to_string()),
            "domain": row.domain.to_string(),
            "backend": row.backend.map(|backend| backend.to_string()),
            "points": row.points,
            "threads": row.threads,
            "operations": row.operations,
            "setup_ms": row.setup_seconds() * 1e3,
            "ns_per_point": row.seconds_per_point() * 1e9,
            "spread_ns": row.outcome.timing.spread.map(|spread| spread * 1e9 / row.points as f64),
            "ratio": row.ratio(rows),
            "verified": row.outcome.is_verified,
        })
    };
    json!({ "rows": Value::from_iter(rows.iter().map(object)) })
}

pub fn table(rows: &[Row<'_>]) -> Table {
    let words = ["input", "method", "domain", "back end"].map(|title| (title, Align::Left));
    let figures = ["points", "threads", "operations", "set-up", "per point", "spread", "ratio"];
    let mut table = Table::new(words.into_iter().chain(figures.map(|title| (title, Align::Right))));
    for row in rows {
        let (timing, ratio) = (&row.outcome.timing, row.ratio(rows));
        let spread = timing.spread.map(|spread| format!("±{:.0}%", 100.0 * spread / timing.median));
        table.row([
            Cell::from(abridged(row.input)),
            row.plan().map_or_else(|| row.route.name(), |plan| format!("auto ({plan})")).into(),
            row.domain.into(),
            row.backend.map_or_else(|| "-".to_owned(), |backend| backend.to_string()).into(),
            row.points.into(),
            row.threads.into(),
            row.operations.into(),
            show(row.setup_seconds()).into(),
            show(row.seconds_per_point()).into(),
            spread.unwrap_or_else(|| "-".to_owned()).into(),
            Cell::styled(
                format!("{ratio:.2}"),
                if ratio > 1.0 { Style::Plain } else { Style::Good },
            ),
        ]);
    }
    table
}

pub fn abridged(input: &str) -> String {
    const KEPT_AT_EACH_END: usize = 18;
    let characters: Vec<char> = input.chars().collect();
    if characters.len() <= 2 * KEPT_AT_EACH_END + 1 {
        return input.to_owned();
    }
    let end = &characters[characters.len() - KEPT_AT_EACH_END..];
    characters[..KEPT_AT_EACH_END].iter().chain(&['…']).chain(end).collect()
}
