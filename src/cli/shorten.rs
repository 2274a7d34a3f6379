//! `pathsum shorten`.

use std::time::Instant;

use pathsum::expr::Program;
use pathsum::io::{Format, write_expr, write_label};
use pathsum::shorten::{Cost, Explanation, Shortened};
use pathsum::{Limit, Limits};
use serde_json::{Value, json};

use super::accuracy::AccuracyArgs;
use super::args::{FormatArgs, MethodArgs, result_json};
use super::assume::AssumeArgs;
use super::input::{INPUT_HELP, InputArgs};
use super::inspect::InspectArgs;
use super::number::counted;
use super::operation_costs::weighed;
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
  pathsum shorten 'f = a*x + a*y; g = b*x + b*y' --cost operations --format c
  pathsum shorten 'x^2*z + y^2*z' --assume 'x^2 + y^2 = 1'
  pathsum shorten 'a/d + b/d^2' --cost time --accuracy
  pathsum shorten fib:64 --rules default,quotient
  pathsum shorten 'a*b + c*a' --rules my.rules --explain --report

With --cost operations or time the format is `shared` unless it is given.")]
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
    assumed: AssumeArgs,
    #[command(flatten)]
    reading: InputArgs,
    #[command(flatten)]
    inspect: InspectArgs,
    #[command(flatten)]
    accuracy: AccuracyArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let (started, limits) = (Instant::now(), &context.limits);
        self.search.budget.threads.start();
        let rules = self.loading.load(&self.rules, limits)?;
        let inspection = self.inspect.open()?;
        let inputs = self.reading.open(&[&self.input], limits)?.among(self.assumed.texts());
        let (relations, constants) = (self.assumed.relations(&inputs)?, inputs.constants());
        let input = inputs.load_first()?;
        let start = self.method.program(&input, limits)?;
        let gauge =
            self.accuracy.open(&start, self.method.seed(), &self.reading.layout(), limits)?;
        let shortener = self.search.shortener_since(started).rules(rules).assume(relations);
        let shortener = shortener.seed(self.method.seed()).explain(self.inspect.explain);
        let result = self.search.run(shortener, &input, &start)?;
        inspection.write(&result, self.search.cost, limits)?;

        let text = self.format.write_as(result.program(), self.format(), constants, limits)?;
        let undefined_where = undefined_where(result.program());
        let weighed = weighed(self.search.operation_costs(), [&start, result.program()]);
        if context.json {
            let cost = weighed
                .map(|[before, after]| json!({ "cost": { "before": before, "after": after } }));
            let parts = cost.into_iter().chain([gauge.report(&result)]);
            context.out.json(
                parts.fold(to_json(&result, &text, undefined_where.as_deref()), json::joined),
            )?;
        } else {
            for (name, explanation) in result.program().names().zip(result.explanations()) {
                if result.program().as_expr().is_none() {
                    context.out.line(format_args!("{}:", write_label(name)))?;
                }
                context.out.steps(explanation)?;
                context.out.line("")?;
            }
            context.out.line(text)?;
            let cost = weighed.map(|[before, after]| format!("cost {before} → {after}, "));
            note(cost.unwrap_or_default() + &self.summary(&result));
            gauge.report(&result);
            if let Some(witness) = result.verdict().witness() {
                warn("the result differs from the input");
                verdict::witness_text(witness).lines().for_each(|line| note(line.trim_start()));
            }
        }
        if let Some(reason) = result.unchecked() {
            warn(format_args!(
                "a cheaper form was found but could not be checked, so this is the input: {reason}"
            ));
        }
        if let Some(condition) = undefined_where {
            let is_for_numbers = !result.keeps_order();
            let proviso = if is_for_numbers { ", so it needs weights that commute" } else { "" };
            note(format_args!("the result divides{proviso}; it is undefined where {condition}"));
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
fn undefined_where(program: &Program) -> Option<String> {
    const SHOWN: usize = 4;
    let short = Limits::default().with(Limit::OutputBytes, 200);
    let divisors = program.divisors();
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
    Some(if program.subtracts() || program.has_calls() {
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
            "improved_by": iteration.improved_by,
            "seconds": iteration.time.as_secs_f64(),
        })
    });
    let rules = result.rules().iter().map(|rule| {
        json!({
            "name": rule.name,
            "matches": rule.matches,
            "applied": rule.applied,
            "improvements": rule.improvements,
            "seconds": rule.time.as_secs_f64(),
        })
    });
    let object = json!({
        "before": json::size(result.before()),
        "after": json::size(result.after()),
        "keeps_order": result.keeps_order(),
        "divides": undefined_where.is_some(),
        "undefined_where": undefined_where,
        "unchecked": result.unchecked().map(ToString::to_string),
        "stop_reason": result.stop_reason().to_string(),
        "nodes": result.egraph().total_number_of_nodes(),
        "iterations": iterations.collect::<Vec<_>>(),
        "rules": rules.collect::<Vec<_>>(),
    });
    let parts = [object, verdict::json(result.verdict())].into_iter().chain(steps_json(result));
    parts.fold(result_json(result.program(), text), json::joined)
}

/// With several outputs, the steps of all follow one another, and each names its `output`.
fn steps_json(result: &Shortened) -> Option<Value> {
    let [_, _, ..] = result.explanations() else { return result.explanation().map(steps::json) };
    let mut all = Vec::new();
    for (name, explanation) in result.program().names().zip(result.explanations()) {
        if let Value::Array(steps) = steps::json(explanation)["steps"].take() {
            all.extend(steps.into_iter().map(|step| json::joined(step, json!({ "output": name }))));
        }
    }
    let is_complete = result.explanations().iter().all(Explanation::is_complete);
    Some(json!({ "steps": all, "steps_complete": is_complete }))
}
