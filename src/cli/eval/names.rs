//! Matching the names that come with weights to the variables of an input.

use pathsum::io::Reader;
use rustc_hash::FxHashSet;

use crate::cli::input::Loaded;
use crate::cli::style::warn;

pub fn variables(input: &Loaded) -> Vec<&str> {
    match input {
        Loaded::Graph(dag) => dag.labels().collect(),
        Loaded::Program(program) | Loaded::Sums(program, _) => program.variables().collect(),
    }
}

/// Gives each value to the variable of its name, or to the one that the name spells in an
/// expression, as `a_{1}` spells `a1`. The rest are dropped with a warning.
pub fn resolve<'a, T>(given: Vec<(String, T)>, variables: &[&'a str]) -> Vec<(&'a str, T)> {
    let known: FxHashSet<&str> = variables.iter().copied().collect();
    let spelled = |name: &str| {
        let expr = Reader::new().read_expr(name).ok()?;
        let variable = known.get(expr.variables().next()?)?;
        (expr.size().operations == 0 && !name.contains(['-', '−'])).then_some(variable)
    };
    let (mut resolved, mut unknown) = (Vec::new(), Vec::new());
    for (name, value) in given {
        match known.get(name.as_str()).or_else(|| spelled(&name)) {
            Some(&variable) => resolved.push((variable, value)),
            None => unknown.push(name),
        }
    }
    warn_of_unknown(unknown.iter().map(String::as_str), variables);
    resolved
}

pub fn warn_of_unknown<'a>(mut unknown: impl Iterator<Item = &'a str>, variables: &[&str]) {
    const NAMED: usize = 5;
    for name in unknown.by_ref().take(NAMED) {
        let folded = name.to_lowercase();
        let distance = |known: &&&str| {
            (strsim::osa_distance(&folded, &known.to_lowercase()), name.len().abs_diff(known.len()))
        };
        match variables.iter().min_by_key(distance) {
            Some(nearest) => warn(format_args!(
                "`{name}` is not a variable, so it is ignored; the nearest is `{nearest}`"
            )),
            None => warn(format_args!("the input has no variables, so `{name}` is ignored")),
        }
    }
    if let more @ 1.. = unknown.count() {
        warn(format_args!("names ignored besides these: {more}"));
    }
}
