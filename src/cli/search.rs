//! The options of a saturation, and running one with progress and Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use clap::builder::ArgPredicate;
use clap::{Args, ValueEnum};
use pathsum::expr::{Program, Size};
use pathsum::shorten::{
    Cost, Effort, Iteration, OperationCosts, ShortenError, Shortened, Shortener,
};

use super::CliError;
use super::input::{Loaded, only_output};
use super::number::brief;
use super::operation_costs::OperationCostArgs;
use super::progress::Progress;

/// The exit code that a shell gives a process ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

#[derive(Clone, Copy, ValueEnum)]
pub enum CostName {
    /// Variables as written out
    Terms,
    /// Plus and minus signs as written out
    Plus,
    /// Steps of a program that computes each distinct part once
    Operations,
    /// Those steps, weighed by their time in f64: a division as 8 sums, and a call as 40
    Time,
    /// The longest chain of steps
    Depth,
}

impl CostName {
    pub fn cost(self) -> Cost {
        match self {
            Self::Terms => Cost::Terms,
            Self::Plus => Cost::Plus,
            Self::Operations | Self::Time => Cost::Operations,
            Self::Depth => Cost::Depth,
        }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Terms => "terms",
            Self::Plus => "plus signs",
            Self::Operations | Self::Time => "operations",
            Self::Depth => "steps deep",
        }
    }

    /// This one of the sizes, rounded if it is very large.
    pub fn of(self, size: &Size) -> String {
        match self {
            Self::Terms => brief(&size.terms),
            Self::Plus => brief(&size.plus),
            Self::Operations | Self::Time => size.operations.to_string(),
            Self::Depth => size.depth.to_string(),
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EffortName {
    /// Under a second
    Quick,
    /// A few seconds
    Normal,
    /// Up to about a minute
    Thorough,
}

impl From<EffortName> for Effort {
    fn from(name: EffortName) -> Self {
        match name {
            EffortName::Quick => Self::Quick,
            EffortName::Normal => Self::Normal,
            EffortName::Thorough => Self::Thorough,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Switch {
    On,
    Off,
}

/// What a saturation aims at, and what it may assume.
#[derive(Args)]
pub struct SearchArgs {
    /// What to minimise
    #[arg(
        long,
        value_enum,
        default_value = "terms",
        default_value_if("op_cost", ArgPredicate::IsPresent, "operations"),
        ignore_case = true,
        help_heading = "Search"
    )]
    pub cost: CostName,
    #[command(flatten)]
    weights: OperationCostArgs,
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
    pub budget: BudgetArgs,
}

impl SearchArgs {
    pub fn operation_costs(&self) -> OperationCosts {
        let is_time = matches!(self.cost, CostName::Time);
        self.weights.over(if is_time { OperationCosts::TIME } else { OperationCosts::UNIT })
    }

    pub fn shortener(&self) -> Shortener {
        let mut shortener = self.budget.shortener(Effort::Normal).cost(self.cost.cost());
        shortener = shortener.operation_costs(self.operation_costs());
        if self.noncommutative || self.commutative {
            shortener = shortener.keep_order(self.noncommutative);
        }
        self.merge_by_value
            .map(|switch| switch == Switch::On)
            .into_iter()
            .fold(shortener, Shortener::merge_by_value)
    }

    /// The same, with what the command has taken since it `started` counted against the time limit.
    pub fn shortener_since(&self, started: Instant) -> Shortener {
        let left = self.budget.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
        left.into_iter().fold(self.shortener(), Shortener::time_limit)
    }

    /// Shortens `start`, which is the input or an expression for it, and shows the progress.
    pub fn run(
        &self,
        shortener: Shortener,
        input: &Loaded,
        start: &Program,
    ) -> Result<Shortened, CliError> {
        if self.weights.is_given() && self.cost.cost() != Cost::Operations {
            let error = CliError::bad_input(
                "`--op-cost` weighs operations, and `--cost` names another size",
            );
            return Err(
                error.with_hint("leave out `--cost`, or give `--cost operations` or `--cost time`")
            );
        }
        let shortener = with_progress(shortener, self.cost);
        Ok(match input {
            Loaded::Graph(dag) => shortener.run_on_graph(dag, &only_output(start)?)?,
            _ => shortener.run_program(start)?,
        })
    }
}

/// How long a saturation may go on.
#[derive(Args)]
pub struct BudgetArgs {
    /// How much work to do; it is counted in steps, so a run repeats exactly
    #[arg(long, value_enum, ignore_case = true, help_heading = "Search")]
    effort: Option<EffortName>,
    /// Stop when the e-graph has this many nodes
    #[arg(long, value_name = "N", help_heading = "Search")]
    node_limit: Option<usize>,
    /// Stop after this many iterations, in each of which every rule runs once
    #[arg(long, value_name = "N", help_heading = "Search")]
    iter_limit: Option<usize>,
    /// End a search after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Search")]
    time_limit: Option<Duration>,
    #[command(flatten)]
    pub threads: ThreadArgs,
}

#[derive(Args)]
pub struct ThreadArgs {
    /// How many threads to search on; the result is the same [default: one for each core]
    #[arg(long, value_name = "N", value_parser = thread_count, help_heading = "Search")]
    threads: Option<usize>,
}

impl ThreadArgs {
    /// Sets the threads for all that the command does. It comes before any work.
    pub fn start(&self) {
        if let Some(count) = self.threads {
            // No result depends on the threads, so where these cannot be had any will do.
            let _ = rayon::ThreadPoolBuilder::new().num_threads(count).build_global();
        }
    }
}

fn thread_count(text: &str) -> Result<usize, &'static str> {
    let count = text.parse().ok().filter(|count| (1..=1024).contains(count));
    count.ok_or("write a whole number from 1 to 1024")
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("write a number of seconds, such as 10 or 0.5")
}

impl BudgetArgs {
    /// A search within these limits, which Ctrl-C ends early.
    pub fn shortener(&self, default_effort: Effort) -> Shortener {
        let mut shortener =
            Shortener::new().effort(self.effort.map_or(default_effort, Effort::from));
        shortener = self.node_limit.into_iter().fold(shortener, Shortener::node_limit);
        shortener = self.iter_limit.into_iter().fold(shortener, Shortener::iter_limit);
        shortener = self.threads.threads.into_iter().fold(shortener, Shortener::threads);
        self.time_limit
            .into_iter()
            .fold(shortener, Shortener::time_limit)
            .interrupt(interrupt_flag())
    }
}

/// From now on the first Ctrl-C sets this flag, and the second ends the program.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
        let flag = Arc::new(AtomicBool::new(false));
        let set = Arc::clone(&flag);
        // Without a handler Ctrl-C still ends the program, only with no result.
        let _ = ctrlc::set_handler(move || {
            if set.swap(true, Ordering::Relaxed) {
                std::process::exit(INTERRUPTED);
            }
        });
        flag
    });
    Arc::clone(&FLAG)
}

/// The same search, showing its best size on a terminal for as long as it lives.
fn with_progress(shortener: Shortener, cost: CostName) -> Shortener {
    let progress = Progress::start("saturating");
    shortener.on_iteration(move |Iteration { best, nodes, .. }| {
        progress.set_message(format!(
            "best so far: {} {}, with {nodes} nodes; Ctrl-C prints it",
            cost.of(best),
            cost.unit()
        ));
    })
}

impl From<ShortenError> for CliError {
    fn from(error: ShortenError) -> Self {
        match error {
            ShortenError::Check(error) => error.into(),
            other => Self::bad_input(other),
        }
    }
}
