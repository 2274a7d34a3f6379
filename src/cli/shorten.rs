//! `pathsum shorten`.

use std::time::Instant;

use pathsum::expr::Expr;
use pathsum::io::{Format, write_expr};
use pathsum::shorten::{Cost, Shortened};
use pathsum::{Limit, Limits};
use serde_json::{Value, json};

use super::args::{FormatArgs, MethodArgs, write_result};
use super::input::{INPUT_HELP, InputArgs};
use super::inspect::InspectArgs;
use super::number::counted;
use super::rule_sets::{LoadingArgs, SETS_HELP};
use super::search::{CostName, SearchArgs};
use super::style::{note, warn};
use super::{Answer, CliError, Context, json, steps, verdict};

/// Search for a shorter form by equality saturation, and check it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum shorten fib:16 --method dfs
  pathsum shorten 'p*r + p*s + q*r + q*s + 7'
  pathsum shorten fib:64 --rules default,quotient
  pathsum shorten 'a*b + c*a' --rules my.rules --explain --report

With --cost operations the format is `shared` unless it is given.")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    format: FormatArgs,
    #[arg(long, help = SETS_HELP, value_name = "SETS", default_value = "default", help_heading = "Search")]
    rules: Vec<String>,
    #[command(flatten)]
    loading: LoadingArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    reading: InputArgs,
    #[command(flatten)]
    inspect: InspectArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let started = Instant::now();
        let rules = self.loading.load(&self.rules, &context.limits)?;
        let inspection = self.inspect.open()?;
        let input = self.reading.load(&self.input, &context.limits)?;
        let start = self.method.expression(&input, &context.limits)?;
        let shortener = self.search.shortener_since(started).rules(rules).seed(self.method.seed());
        let result = self.search.run(shortener.explain(self.inspect.explain), &input, &start)?;
        inspection.write(&result, self.search.cost, &context.limits)?;

        let text = write_result(result.expr(), self.format(), &context.limits)?;
        let undefined_where = undefined_where(result.expr());
        if context.json {
            context.out.json(to_json(&result, &text, undefined_where.as_deref()))?;
        } else {
            if let Some(explanation) = result.explanation() {
                context.out.steps(explanation)?;
                context.out.line("")?;
            }
            context.out.line(text)?;
            note(self.summary(&result));
            if let Some(witness) = result.verdict().witness() {
                warn("the result differs from the input");
                verdict::witness_text(witness).lines().for_each(|line| note(line.trim_start()));
            }
        }
        if let Some(condition) = undefined_where {
            note(format_args!(
                "the result divides, so it needs weights that commute; it is undefined where {condition}"
            ));
        }
        let answer = result.verdict().into();
        // The program is about to end, and freeing a large e-graph would overrun a time limit.
        std::mem::forget(result);
        Ok(answer)
    }

    fn format(&self) -> Format {
        let cost = self.search.cost.cost();
        match self.format.or(if cost == Cost::Operations { Format::Shared } else { Format::Text }) {
            // Without its brackets the text would not have the cost that was reached.
            Format::Text if matches!(cost, Cost::Operations | Cost::Depth) => Format::Grouped,
            format => format,
        }
    }

    fn summary(&self, result: &Shortened) -> String {
        let change = |cost: CostName| {
            format!("{} → {} {}", cost.of(result.before()), cost.of(result.after()), cost.unit())
        };
        let second =
            if self.search.cost.cost() == Cost::Terms { CostName::Plus } else { CostName::Terms };
        format!(
            "{}, {}; {}{}; {} after {} with {}",
            change(self.search.cost),
            change(second),
            result.verdict(),
            if result.keeps_order() { ", with factors in order" } else { "" },
            result.stop_reason(),
            counted(result.iterations().len(), "iteration"),
            counted(result.egraph().total_number_of_nodes(), "node"),
        )
    }
}

/// Which divisors must not be zero, if there are any with a variable in them.
fn undefined_where(expr: &Expr) -> Option<String> {
    const SHOWN: usize = 4;
    let short = Limits::default().with(Limit::OutputBytes, 200);
    let divisors = expr.divisors();
    let count = divisors.len();
    let shown: Vec<String> = divisors
        .take(SHOWN)
        .filter_map(|divisor| write_expr(&divisor, Format::Text, &short).ok())
        .collect();
    let condition = match count - shown.len() {
        _ if count == 0 => return None,
        0 => format!("{} is zero", shown.join(" or ")),
        _ if shown.is_empty() => format!("one of its {count} divisors is zero"),
        others => format!("{} or one of {others} more divisors is zero", shown.join(", ")),
    };
    Some(if expr.subtracts() {
        condition
    } else {
        condition + ", which never happens with positive weights"
    })
}

fn to_json(result: &Shortened, text: &str, undefined_where: Option<&str>) -> Value {
    let iterations = result.iterations().iter().map(|iteration| {
        json!({
            "nodes": iteration.nodes,
            "classes": iteration.classes,
            "best": json::size(&iteration.best),
            "seconds": iteration.time.as_secs_f64(),
        })
    });
    let rules = result.rules().iter().map(|rule| {
        json!({ "name": rule.name, "matches": rule.matches, "applied": rule.applied, "seconds": rule.time.as_secs_f64() })
    });
    let object = json!({
        "expression": text,
        "before": json::size(result.before()),
        "after": json::size(result.after()),
        "keeps_order": result.keeps_order(),
        "divides": undefined_where.is_some(),
        "undefined_where": undefined_where,
        "stop_reason": result.stop_reason().to_string(),
        "nodes": result.egraph().total_number_of_nodes(),
        "iterations": iterations.collect::<Vec<_>>(),
        "rules": rules.collect::<Vec<_>>(),
    });
    let object = json::joined(object, verdict::json(result.verdict()));
    result.explanation().map(steps::json).into_iter().fold(object, json::joined)
}
