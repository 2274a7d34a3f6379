//! Comparing forms as the search will compare its results.

use std::cmp::Ordering;

use crate::expr::{Expr, Size};
use crate::shorten::extract::tie_break;
use crate::shorten::{Cost, OperationCosts};

#[derive(Clone, Copy)]
pub(super) struct Ranking {
    pub(super) cost: Cost,
    pub(super) operation_costs: OperationCosts,
}

pub(super) struct Score {
    /// The weighted operations, or 0 if they are not the cost.
    weight: u64,
    size: Size,
    tie_break: (u64, u64),
}

impl Ranking {
    pub(super) fn score(self, form: &Expr) -> Score {
        let weight = if self.cost == Cost::Operations { self.operation_costs.of(form) } else { 0 };
        Score { weight, size: form.size(), tie_break: tie_break(form) }
    }

    /// The cheaper first, and `Equal` where only the ties differ.
    pub(super) fn by_cost(self, left: &Score, right: &Score) -> Ordering {
        left.weight.cmp(&right.weight).then(self.cost.compare(&left.size, &right.size))
    }

    pub(super) fn by_cost_and_ties(self, left: &Score, right: &Score) -> Ordering {
        self.by_cost(left, right).then(left.tie_break.cmp(&right.tie_break))
    }
}
