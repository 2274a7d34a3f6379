//! Methods as they are written on the command line.

use std::fmt;
use std::num::IntErrorKind;
use std::str::FromStr;

use super::{Cut, Method, NodeReduction};

/// The methods that are named by a word alone.
const WORDS: [(&str, Method); 10] = [
    ("paths", Method::Paths),
    ("dfs", Method::Dfs),
    ("dfs-opposite", Method::DfsOpposite),
    ("dls", Method::Dls),
    ("dls-opposite", Method::DlsOpposite),
    ("reduction", Method::Reduction),
    ("decomposition", Method::Decomposition),
    ("gd", Method::Gd(3)),
    ("greedy", Method::Greedy),
    ("quotient", Method::Quotient),
];

/// A text does not name a [`Method`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{}` is not a method; {hint}", given.escape_debug())]
pub struct ParseMethodError {
    given: String,
    hint: String,
}

impl FromStr for Method {
    type Err = ParseMethodError;

    fn from_str(text: &str) -> Result<Self, ParseMethodError> {
        let lower = text.trim().to_ascii_lowercase();
        let (word, parameter) = match lower.split_once(':') {
            Some((word, parameter)) => (word, Some(parameter)),
            None => (lower.as_str(), None),
        };
        let error = |hint: String| ParseMethodError { given: text.to_owned(), hint };
        let Some((_, plain)) = WORDS.into_iter().find(|(name, _)| *name == word) else {
            return Err(error(suggest(word)));
        };
        let Some(parameter) = parameter else { return Ok(plain) };
        let (method, hint) = match plain {
            Self::Reduction => (
                count(parameter).map(Self::ReductionForks).or_else(|| sequence(parameter)),
                "write a number of forks, as in reduction:3, or a sequence, as in reduction:FJJF",
            ),
            Self::Decomposition => (
                cut(parameter).map(Self::DecompositionAt),
                "the rules are floor, ceil, random, left=K and right=K, as in decomposition:left=2",
            ),
            Self::Gd(_) => (
                count(parameter).filter(|&parts| parts >= 2).map(Self::Gd),
                "write a number of parts from 2 up, as in gd:3",
            ),
            _ => (None, "only reduction, decomposition and gd take a parameter"),
        };
        method.ok_or_else(|| error(hint.to_owned()))
    }
}

fn suggest(word: &str) -> String {
    let names = WORDS.map(|(name, _)| name);
    let nearest = names.iter().map(|name| (strsim::damerau_levenshtein(word, name), name)).min();
    match nearest {
        Some((distance, name)) if distance * 3 <= name.len() => format!("did you mean `{name}`?"),
        _ => format!("the methods are {}", names.join(", ")),
    }
}

/// A count beyond `usize` is well formed, and means more than any graph has.
fn count(digits: &str) -> Option<usize> {
    match digits.parse::<usize>() {
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => Some(usize::MAX),
        parsed => parsed.ok(),
    }
}

fn sequence(letters: &str) -> Option<Method> {
    let steps = letters.chars().map(|letter| match letter {
        'f' => Some(NodeReduction::Fork),
        'j' => Some(NodeReduction::Joint),
        _ => None,
    });
    steps
        .collect::<Option<Vec<_>>>()
        .filter(|steps| !steps.is_empty())
        .map(Method::ReductionSequence)
}

fn cut(rule: &str) -> Option<Cut> {
    match (rule, rule.split_once('=')) {
        ("floor", _) => Some(Cut::Floor),
        ("ceil", _) => Some(Cut::Ceil),
        ("random", _) => Some(Cut::Random(0)),
        (_, Some(("left", distance))) => count(distance).map(Cut::Left),
        (_, Some(("right", distance))) => count(distance).map(Cut::Right),
        _ => None,
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::ReductionForks(forks) => format!("reduction:{forks}"),
            Self::ReductionSequence(steps) if steps.is_empty() => "reduction:0".to_owned(),
            Self::ReductionSequence(steps) => {
                let letter = |step: &NodeReduction| match step {
                    NodeReduction::Fork => 'F',
                    NodeReduction::Joint => 'J',
                };
                "reduction:".chars().chain(steps.iter().map(letter)).collect()
            }
            Self::DecompositionAt(Cut::Floor) => "decomposition:floor".to_owned(),
            Self::DecompositionAt(Cut::Ceil) => "decomposition:ceil".to_owned(),
            Self::DecompositionAt(Cut::Random(_)) => "decomposition:random".to_owned(),
            Self::DecompositionAt(Cut::Left(distance)) => format!("decomposition:left={distance}"),
            Self::DecompositionAt(Cut::Right(distance)) => {
                format!("decomposition:right={distance}")
            }
            Self::Gd(parts) => format!("gd:{parts}"),
            plain => {
                WORDS.iter().filter(|(_, method)| method == plain).map(|word| word.0).collect()
            }
        };
        f.pad(&name)
    }
}
