//! `--op-cost`, and the weights of `--cost time`.

use clap::Args;
use pathsum::expr::Program;
use pathsum::shorten::{OperationCosts, OperationCostsError};

#[derive(Args)]
pub struct OperationCostArgs {
    /// Weigh the operations, as in mul=3,div=10: add, mul, scale (by a constant), square, div, call
    #[arg(long, value_name = "WEIGHTS", value_parser = checked, help_heading = "Search")]
    op_cost: Option<String>,
}

fn checked(list: &str) -> Result<String, OperationCostsError> {
    list.parse::<OperationCosts>().map(|_| list.to_owned())
}

impl OperationCostArgs {
    pub fn is_given(&self) -> bool {
        self.op_cost.is_some()
    }

    /// The preset, with the given weights in the place of its own.
    pub fn over(&self, preset: OperationCosts) -> OperationCosts {
        self.op_cost.as_deref().and_then(|list| preset.with(list).ok()).unwrap_or(preset)
    }
}

/// The weighted costs of two programs, unless they are just their operations.
pub fn weighed(costs: OperationCosts, programs: [&Program; 2]) -> Option<[u64; 2]> {
    (costs != OperationCosts::UNIT).then(|| programs.map(|program| costs.of_program(program)))
}
