//! What is said of a rule that is not shown to be sound.

use std::fmt::Display;

use num_traits::ToPrimitive;

use super::write::pattern_text;
use crate::equiv::{CheckError, StandIn, Value, Witness};
use crate::io::ReadError;
use crate::shorten::{Flaw, Rule};

pub(super) fn objection(rule: &Rule, flaw: &Flaw) -> ReadError {
    let said = |verdict: &str, cause: String| {
        ReadError::new(format!("the rule `{}` {verdict}: {cause}", rule.name()))
    };
    let unsound = |cause| said("is unsound", cause);
    match flaw {
        Flaw::Unequal(witness) => unsound(difference(witness)),
        Flaw::UnguardedDivisor(divisor) => {
            let divisor = pattern_text(divisor);
            unsound(format!("it brings in a divisor, and so breaks at {divisor} = 0"))
                .with_hint(format!("add `if nonzero({divisor})`"))
        }
        Flaw::UndefinedCall { call, point } => unsound(format!(
            "{}it brings in `{}`, which has no value there, though what it matches has",
            at(point.iter().map(|(name, value)| (name, value))),
            pattern_text(call)
        )),
        Flaw::DoubtfulCall(call) => said(
            "is undecided",
            format!(
                "it brings in `{}`, which is not shown to have a value wherever what it matches has",
                pattern_text(call)
            ),
        ),
        Flaw::Unchecked(CheckError::ZeroDivisor { divisor, .. }) => {
            unsound(format!("it divides by `{}`, which is always zero", pattern_text(divisor)))
        }
        Flaw::Unchecked(CheckError::UndefinedCall { call, .. }) => {
            unsound(format!("`{}` has no real value", pattern_text(call)))
        }
        Flaw::Unchecked(CheckError::Undecided { doubt, .. }) => {
            said("is undecided", doubt.to_string())
        }
        Flaw::Unchecked(error) => said("cannot be tested", error.to_string()),
    }
}

fn at(point: impl Iterator<Item = (impl Display, impl Display)>) -> String {
    let point: Vec<_> = point.map(|(name, value)| format!("{name} = {value}")).collect();
    if point.is_empty() { String::new() } else { format!("at {} ", point.join(", ")) }
}

fn difference(witness: &Witness) -> String {
    let function = |StandIn { name, parameters, formula, .. }: &StandIn| {
        format!("with {name}({}) = {formula}, ", parameters.join(", "))
    };
    let functions: String = witness.functions().iter().map(function).collect();
    let [left, right] = [witness.left(), witness.right()].map(|value| match value {
        Value::Number(number) if witness.error_bound().is_some() => {
            format!("about {:?}", number.to_f64().unwrap_or(f64::NAN))
        }
        exact => exact.to_string(),
    });
    let modulus = witness.modulus().map(|prime| format!(", modulo {prime}")).unwrap_or_default();
    let place = at(witness.point());
    format!("{functions}{place}the left side is {left} and the right side is {right}{modulus}")
}
