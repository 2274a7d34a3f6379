//! What a user may want to know beside the verdict of a check.

use std::collections::BTreeSet;

use pathsum::equiv::Checker;
use pathsum::expr::{Function, Part, Program};

use super::style::note;
use super::verdict::quoted;

/// Fewer digits in common than this can be chance.
const TELLING_DIGITS: u32 = 3;

/// How many divisors of a side are quoted, and how many names get a hint.
const MOST_LISTED: usize = 3;

/// Longer names are not tried as products.
const LONGEST_PRODUCT: usize = 40;

/// Says so if two lists of named outputs are not paired by name.
pub fn on_pairing([left, right]: [&Program; 2]) {
    let is_numbered = |program: &Program| {
        program.names().zip(1..).all(|(name, number)| name == format!("out{number}"))
    };
    let names: BTreeSet<&str> = right.names().collect();
    let is_positional = left.as_expr().is_some() || is_numbered(left) || is_numbered(right);
    let stray = left.names().find(|name| !names.contains(name));
    if let Some(stray) = stray.filter(|_| !is_positional && left.names().len() == names.len()) {
        note(format_args!(
            "the right has no output `{stray}`, so outputs are paired by position; `--outputs` chooses them"
        ));
    }
}

/// Says where equal inputs may have different domains.
pub fn on_equality(sides: [&Program; 2]) {
    let divisors = sides.map(|side| Vec::from_iter(side.divisors().take(MOST_LISTED + 1)));
    let [left, right] = &divisors;
    let is_within = |some: &[_], others: &[_]| some.iter().all(|it| others.contains(it));
    if sides.iter().any(|side| side.has_calls()) {
        if partial_calls(sides[0]) != partial_calls(sides[1])
            || !is_within(left, right)
            || !is_within(right, left)
        {
            note(
                "they are equal wherever both are defined; one may be defined where the other is not",
            );
        }
    } else if !is_within(left, right) || !is_within(right, left) {
        let places =
            ["left", "right"].iter().zip(&divisors).filter(|(_, divisors)| !divisors.is_empty());
        let places = places.map(|(side, divisors)| {
            let shown =
                divisors.iter().take(MOST_LISTED).map_while(quoted).map(|it| format!("{it} = 0"));
            let mut zeros = Vec::from_iter(shown);
            zeros.extend(
                (zeros.len() < divisors.len()).then(|| "a further divisor is 0".to_owned()),
            );
            format!("the {side} is undefined where {}", zeros.join(" or "))
        });
        note(format_args!(
            "they are equal as rational functions; {}",
            Vec::from_iter(places).join(", and ")
        ));
    }
}

/// How many calls have an argument that varies and can leave their domain.
fn partial_calls(program: &Program) -> usize {
    use Function::{Acos, Asin, Log, Pow, Sqrt, Tan};
    let (mut varies, mut count) = (Vec::new(), 0);
    for part in program.view().parts {
        let is_partial = matches!(part, Part::Call(Acos | Asin | Log | Pow | Sqrt | Tan, _));
        let is_varying =
            matches!(part, Part::Variable(_)) || part.operands().iter().any(|&it| varies[it]);
        count += usize::from(is_partial && is_varying);
        varies.push(is_varying);
    }
    count
}

/// Points out what may have made two inputs differ that were meant to be equal.
pub fn on_difference(checker: &Checker, [left, right]: [&Program; 2]) {
    let [on_left, on_right] = [left, right].map(|side| BTreeSet::from_iter(side.variables()));
    let all = &on_left | &on_right;
    let hints = on_left.symmetric_difference(&on_right).filter_map(|&name| {
        match name {
            "I" | "im" | "ⅈ" => {
                Some(format!("`--assume '{name}^2 = -1'` makes it the imaginary unit"))
            }
            "e" | "E" if left.has_calls() || right.has_calls() => {
                Some("Euler's number is `exp(1)`".to_owned())
            }
            _ => as_product(name, &all)
                .map(|factors| format!("for a product, write `{}`", factors.join("*"))),
        }
        .map(|remedy| format!("`{name}` is read as one plain variable; {remedy}"))
    });
    hints.take(MOST_LISTED).for_each(note);
    if let Some(digits @ TELLING_DIGITS..) = checker.agreeing_digits(left, right) {
        note(format_args!(
            "the two agree to {digits} digits at the points tried; a decimal is read as an exact fraction"
        ));
    }
}

/// Other variables that spell this one when they are written side by side.
fn as_product<'a>(name: &'a str, variables: &BTreeSet<&str>) -> Option<Vec<&'a str>> {
    if name.len() > LONGEST_PRODUCT {
        return None;
    }
    // For each length, some factors that spell so much of the name.
    let mut spellings: Vec<Option<Vec<&str>>> = vec![Some(Vec::new())];
    for end in 1..=name.len() {
        spellings.push((0..end).find_map(|start| {
            let factor = name.get(start..end).filter(|&it| it != name && variables.contains(it))?;
            Some([spellings[start].as_deref()?, &[factor]].concat())
        }));
    }
    spellings.pop().flatten().filter(|factors| !factors.is_empty())
}
