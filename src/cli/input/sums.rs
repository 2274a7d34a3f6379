//! The form in which a graph's several sums, or its sums of formulas, are shown.

use pathsum::Limits;
use pathsum::expr::Program;
use pathsum::graph::PathSums;
use pathsum::methods::Method;

use crate::cli::CliError;
use crate::cli::progress::Progress;

/// Outputs times edges, past which `auto` does not decompose each output's graph: that takes about a second.
const MOST_EDGES_TO_DECOMPOSE: usize = 5_000;

/// The sums by the method that is `named`. With none, several outputs stay as their definition has
/// them, which shares the most, unless decomposition writes them out in less than half the terms.
pub fn by_method(
    sums: &PathSums,
    by_definition: &Program,
    named: Option<Method>,
    limits: &Limits,
) -> Result<Program, CliError> {
    let apply = |method: Method| {
        let _progress = Progress::start(format!("applying {method}"));
        sums.program_by(|dag| method.apply_within(dag, limits).map_err(CliError::from), limits)
    };
    let (outputs, edges) = (by_definition.names().len(), sums.dag().edge_count());
    if named.is_some() || outputs == 1 {
        return apply(named.unwrap_or(Method::Decomposition));
    }
    let terms = by_definition.size().terms;
    let is_short = terms <= (2 * outputs * edges).into();
    if is_short || outputs * edges > MOST_EDGES_TO_DECOMPOSE {
        return Ok(by_definition.clone());
    }
    let decomposed = apply(Method::Decomposition)?;
    Ok(if decomposed.size().terms * 2u8 < terms { decomposed } else { by_definition.clone() })
}
