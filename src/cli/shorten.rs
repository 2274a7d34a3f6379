//! `pathsum shorten`.

use clap::ValueEnum;
use pathsum::expr::Expr;
use pathsum::io::{Format, Input, write_expr};
use pathsum::shorten::{Cost, Effort, Rules, Shortened, Shortener};
use pathsum::{Limit, Limits};
use serde_json::{Value, json};

use super::args::{FormatArgs, MethodArgs};
use super::input::{INPUT_HELP, InputArgs};
use super::search::{BudgetArgs, CostName, with_progress};
use super::style::{note, warn};
use super::{Answer, CliError, Context, json, verdict};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Switch {
    On,
    Off,
}

/// Search for a shorter form by equality saturation, and check it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  pathsum shorten fib:16 --method dfs
  pathsum shorten 'p*r + p*s + q*r + q*s + 7'
  pathsum shorten fib:64 --rules default,quotient")]
pub struct Args {
    #[arg(help = INPUT_HELP, allow_hyphen_values = true)]
    input: String,
    #[command(flatten)]
    method: MethodArgs,
    #[command(flatten)]
    format: FormatArgs,
    /// What to minimise
    #[arg(long, value_enum, default_value = "terms", ignore_case = true, help_heading = "Search")]
    cost: CostName,
    /// Rule sets, separated by commas
    #[arg(
        long,
        value_name = "SETS",
        value_delimiter = ',',
        default_value = "default",
        help_heading = "Search"
    )]
    rules: Vec<String>,
    /// Merge classes with equal values at a random point [default: on beside `default` or `quotient`]
    #[arg(long, value_enum, value_name = "SWITCH", help_heading = "Search")]
    merge_by_value: Option<Switch>,
    /// Keep factors in their order, for matrices or letters [default on a graph]
    #[arg(long, help_heading = "Search")]
    noncommutative: bool,
    /// Let factors change places [default on an expression]
    #[arg(long, conflicts_with = "noncommutative", help_heading = "Search")]
    commutative: bool,
    #[command(flatten)]
    budget: BudgetArgs,
    #[command(flatten)]
    reading: InputArgs,
}

impl Args {
    pub fn run(self, context: &mut Context) -> Result<Answer, CliError> {
        let rules = self
            .rules
            .iter()
            .try_fold(Rules::none(), |rules, name| Ok::<_, CliError>(rules.and(rule_set(name)?)))?;
        let input = self.reading.load(&self.input, &context.limits)?;
        let start = self.method.expression(&input, &context.limits)?;
        let result = {
            let shortener = with_progress(self.shortener().rules(rules), self.cost);
            match &input {
                Input::Graph(dag) => shortener.run_on_graph(dag, &start)?,
                Input::Expr(_) => shortener.run(&start)?,
            }
        };

        let format =
            if self.cost.cost() == Cost::Operations { Format::Shared } else { Format::Text };
        let text = self.format.write(result.expr(), format, &context.limits)?;
        let undefined_where = undefined_where(result.expr());
        if context.json {
            context.out.json(to_json(&result, &text, undefined_where.as_deref()))?;
        } else {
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
        Ok(result.verdict().into())
    }

    fn shortener(&self) -> Shortener {
        let mut shortener =
            self.budget.shortener(Effort::Normal).cost(self.cost.cost()).seed(self.method.seed());
        if self.noncommutative || self.commutative {
            shortener = shortener.keep_order(self.noncommutative);
        }
        self.merge_by_value
            .map(|switch| switch == Switch::On)
            .into_iter()
            .fold(shortener, Shortener::merge_by_value)
    }

    fn summary(&self, result: &Shortened) -> String {
        let change = |cost: CostName| {
            format!("{} → {} {}", cost.of(result.before()), cost.of(result.after()), cost.unit())
        };
        let second = if self.cost.cost() == Cost::Terms { CostName::Plus } else { CostName::Terms };
        format!(
            "{}, {}; {}{}; {} after {} iterations with {} nodes",
            change(self.cost),
            change(second),
            result.verdict(),
            if result.keeps_order() { ", with factors in order" } else { "" },
            result.stop_reason(),
            result.iterations().len(),
            result.egraph().total_number_of_nodes(),
        )
    }
}

fn rule_set(name: &str) -> Result<Rules, CliError> {
    match name {
        "default" => Ok(Rules::default()),
        "quotient" => Ok(Rules::quotient()),
        "fold" => Ok(Rules::fold()),
        "none" => Ok(Rules::none()),
        _ => Err(CliError::bad_input(format!("there is no rule set `{name}`"))),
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
    json::joined(object, verdict::json(result.verdict()))
}
