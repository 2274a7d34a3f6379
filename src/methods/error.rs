//! Why a method gave no expression.

use super::{Method, WrittenSize};
use crate::LimitError;

/// A method gave no expression.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MethodError {
    /// The method is defined on Fibonacci graphs only.
    #[error(
        "`{method}` needs a Fibonacci graph, with edges from each vertex to the next two; \
         paths, dfs, dfs-opposite, reduction, decomposition and greedy take any graph"
    )]
    NotFibonacci {
        /// The method that was asked for.
        method: Method,
    },
    /// The reductions asked for do not take the graph down to three vertices.
    #[error(
        "a Fibonacci graph of {vertices} vertices takes {needed} fork or joint reductions, \
         not {given}"
    )]
    ReductionCount {
        /// The vertices of the graph.
        vertices: usize,
        /// The reductions that it takes.
        needed: usize,
        /// The reductions that were asked for.
        given: usize,
    },
    /// The expression would pass a limit.
    #[error("{}: {limit}; {}", describe(method, size.as_ref()), remedy(method))]
    TooLarge {
        /// The method that was asked for.
        method: Method,
        /// The size that it would have had, where that is quick to count.
        size: Option<WrittenSize>,
        /// The limit that it would pass.
        limit: LimitError,
    },
}

fn describe(method: &Method, size: Option<&WrittenSize>) -> String {
    match size {
        Some(size) => format!("`{method}` would have {size}, too many to build"),
        None => format!("the expression of `{method}` is too large to build"),
    }
}

fn remedy(method: &Method) -> &'static str {
    match method {
        Method::Dfs | Method::DfsOpposite => "no method needs fewer, so raise the limit",
        Method::Decomposition => "try `dfs`, which has the fewest subexpressions",
        _ => "try `decomposition` for a short formula, or `dfs` for the fewest subexpressions",
    }
}
