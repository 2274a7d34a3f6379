//! Showing a verdict, for every command that checks something.

use std::collections::BTreeMap;

use pathsum::equiv::{CheckError, Monomial, PathFault, StandIn, Value, Verdict, Witness};
use pathsum::expr::Expr;
use pathsum::io::{Format, printable, write_expr, write_label};
use pathsum::num_rational::BigRational;
use pathsum::{Limit, Limits};
use serde_json::{Map, json};

use super::style::{Palette, Style};
use super::{Answer, CliError};

/// Longer lists of variables are cut short in text. JSON has them whole.
const MOST_LISTED: usize = 300;

/// A longer expression is not quoted in a message.
const MOST_QUOTED_BYTES: u64 = 200;

impl From<&Verdict> for Answer {
    fn from(verdict: &Verdict) -> Self {
        if verdict.is_equal() { Self::Yes } else { Self::No }
    }
}

impl From<CheckError> for CliError {
    fn from(error: CheckError) -> Self {
        match &error {
            CheckError::ZeroDivisor { divisor, .. }
            | CheckError::ScalarZeroDivisor { divisor, .. } => {
                let hint = quoted(divisor).map(|text| format!("the divisor is `{text}`"));
                hint.into_iter().fold(Self::bad_input(&error), Self::with_hint)
            }
            CheckError::UndefinedCall { call, .. } => {
                let hint = quoted(call).map(|text| format!("the call is `{text}`"));
                hint.into_iter().fold(Self::bad_input(&error), Self::with_hint)
            }
            CheckError::OutputCount { .. } | CheckError::NoncommutativeRelations => {
                Self::bad_input(error)
            }
            _ => Self::limit_reached(error),
        }
    }
}

/// The text of an expression, if it is short enough for a message.
pub fn quoted(expr: &Expr) -> Option<String> {
    let limits = Limits::default().with(Limit::OutputBytes, MOST_QUOTED_BYTES);
    write_expr(expr, Format::Text, &limits).ok()
}

pub fn style(verdict: &Verdict) -> Style {
    match verdict {
        Verdict::Proved => Style::Good,
        Verdict::Probable { .. } => Style::Doubtful,
        Verdict::Different(_) => Style::Bad,
    }
}

/// A line that starts with the verdict, and for a difference the lines of [`witness_text`].
pub fn text(verdict: &Verdict, palette: Palette) -> String {
    let word = palette.paint(style(verdict), &verdict.to_string());
    match verdict {
        Verdict::Proved => format!("{word}: the two are equal"),
        Verdict::Probable { error_bound_log2 } => format!(
            "{word}: equal at random points; the chance of error is at most 2^{error_bound_log2}"
        ),
        Verdict::Different(witness) => format!("{word}\n{}", witness_text(witness)),
    }
}

/// Indented lines, with no line break after the last.
pub fn witness_text(witness: &Witness) -> String {
    let mut lines =
        Vec::from_iter(witness.output().map(|name| format!("in {}", write_label(name))));
    if let Some(monomial) = witness.monomial() {
        let heading = match monomial.path_fault() {
            None => "term".to_owned(),
            Some(PathFault::Miscounted) => "path".to_owned(),
            Some(fault) => format!("{fault} path"),
        };
        lines.push(format!("{heading}: {}", product(monomial, MOST_LISTED)));
        let (left, right) = (monomial.left(), monomial.right());
        lines.push(format!("its coefficient is {left} on the left and {right} on the right"));
    }
    lines.extend(
        witness.functions().iter().map(|it| format!("with {} = {}", heading(it), it.formula)),
    );
    if witness.point().len() > 0 {
        lines.push(format!("at {}", point_text(witness)));
    }
    let modulus = witness.modulus().map(|prime| format!(" (mod {prime})")).unwrap_or_default();
    for (side, result) in [("left ", witness.left()), ("right", witness.right())] {
        lines.push(match rounded(witness, result) {
            Some(digits) => format!("{side} ≈ {digits}"),
            None => format!("{side} = {result}{modulus}"),
        });
    }
    lines.iter().map(|line| format!("  {}", printable(line))).collect::<Vec<_>>().join("\n")
}

fn heading(function: &StandIn) -> String {
    format!("{}({})", write_label(&function.name), function.parameters.join(", "))
}

/// The decimal digits of a result, if the witness has rounded it.
fn rounded(witness: &Witness, result: &Value) -> Option<String> {
    /// More places than this are written with an exponent.
    const MOST_PLACES: i64 = 30;
    let (unit, Value::Number(number)) = (witness.error_bound()?, result) else { return None };
    let count = (number / unit).to_integer();
    let (sign, digits) =
        (if *number < BigRational::default() { "-" } else { "" }, count.magnitude().to_string());
    Some(match -decimal_exponent(unit) {
        0 => format!("{sign}{digits}"),
        places @ 1..=MOST_PLACES => {
            let padded = format!("{digits:0>width$}", width = places as usize + 1);
            let (whole, fraction) = padded.split_at(padded.len() - places as usize);
            format!("{sign}{whole}.{fraction}")
        }
        places => {
            let (first, rest) = digits.split_at(1);
            let point = if rest.is_empty() { "" } else { "." };
            format!("{sign}{first}{point}{rest}e{}", rest.len() as i64 - places)
        }
    })
}

fn decimal_exponent(power_of_ten: &BigRational) -> i64 {
    power_of_ten.numer().to_string().len() as i64 - power_of_ten.denom().to_string().len() as i64
}

/// Of many variables, those with the commonest value are not listed.
fn point_text(witness: &Witness) -> String {
    const FEW: usize = 8;
    let point: Vec<_> = witness.point().map(|(name, value)| (name, value.to_string())).collect();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    point.iter().for_each(|(_, value)| *counts.entry(value).or_default() += 1);
    let commonest = counts.into_iter().rev().max_by_key(|&(_, count)| count);
    let usual = commonest.filter(|&(_, count)| count > FEW).map(|(value, _)| value);

    let listed = point.iter().filter(|(_, value)| Some(value.as_str()) != usual);
    let items = listed.map(|(name, value)| format!("{} = {value}", write_label(name)));
    match (usual, shortened(items, ", ", MOST_LISTED)) {
        (None, list) => list,
        (Some(value), list) if list.is_empty() => format!("every variable = {value}"),
        (Some(value), list) => format!("{list}, and every other variable = {value}"),
    }
}

fn product(monomial: &Monomial, most: usize) -> String {
    let factors = monomial.factors().map(|(name, exponent)| match exponent {
        1 => write_label(name).to_string(),
        _ => format!("{}^{exponent}", write_label(name)),
    });
    if monomial.factors().len() == 0 { "1".to_owned() } else { shortened(factors, "*", most) }
}

fn shortened(mut items: impl Iterator<Item = String>, separator: &str, most: usize) -> String {
    let list = items.by_ref().take(most).collect::<Vec<_>>().join(separator);
    match items.count() {
        0 => list,
        rest => format!("{list}{separator}… ({rest} more, which `--json` lists)"),
    }
}

/// An object with the keys `verdict`, `error_bound_log2` and `witness`.
pub fn json(verdict: &Verdict) -> serde_json::Value {
    let bound = match verdict {
        Verdict::Probable { error_bound_log2 } => Some(error_bound_log2),
        Verdict::Proved | Verdict::Different(_) => None,
    };
    json!({
        "verdict": verdict.to_string(),
        "error_bound_log2": bound,
        "witness": verdict.witness().map(witness_json),
    })
}

/// The keys of [`json`], and `reason`.
pub fn undecided_json(error: &CheckError) -> serde_json::Value {
    json!({"verdict": "undecided", "error_bound_log2": null, "witness": null, "reason": error.to_string()})
}

/// The keys `output`, `error_bound` and `functions` appear only where they apply.
pub fn witness_json(witness: &Witness) -> serde_json::Value {
    let point = witness.point().map(|(name, value)| (name.to_owned(), value_json(value)));
    let monomial = witness.monomial().map(|monomial| {
        json!({
            "expression": product(monomial, usize::MAX),
            "left": monomial.left().to_string(),
            "right": monomial.right().to_string(),
            "path": monomial.path_fault().map(|fault| fault.to_string()),
        })
    });
    let result = |value| rounded(witness, value).map_or_else(|| value_json(value), Into::into);
    let mut object = json!({
        "point": Map::from_iter(point),
        "left": result(witness.left()),
        "right": result(witness.right()),
        "modulus": witness.modulus().map(ToString::to_string),
        "monomial": monomial,
    });
    if let Some(output) = witness.output() {
        object["output"] = output.into();
    }
    if let Some(unit) = witness.error_bound() {
        object["error_bound"] = format!("1e{}", decimal_exponent(unit)).into();
    }
    for function in witness.functions() {
        object["functions"][heading(function)] = function.formula.to_string().into();
    }
    object
}

fn value_json(value: &Value) -> serde_json::Value {
    match value {
        Value::Number(number) => number.to_string().into(),
        Value::Matrix(rows) => {
            rows.iter().map(|row| Vec::from_iter(row.iter().map(ToString::to_string))).collect()
        }
    }
}
