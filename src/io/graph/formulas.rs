//! Labels that are formulas, such as `1-p` or `cos(x)`.

use crate::expr::{ExprBuilder, Program};
use crate::io::error::abridged;
use crate::io::{Note, ReadError, Reader};

/// How many labels are tried as formulas for the sake of a note.
const MOST_TRIED: usize = 100;

/// A program with an output for each label, named by it. `None` if there are no labels.
pub(super) fn read(
    labels: &[&str],
    reader: &Reader<'_>,
    notes: &mut Vec<Note>,
) -> Result<Option<Program>, ReadError> {
    let (mut builder, mut roots) = (ExprBuilder::new(), Vec::new());
    for label in labels {
        let read = match label.contains('=') {
            true => Err(ReadError::new("it has an `=`")),
            false => reader.read_expr(label),
        };
        let formula = read.map_err(|error| match error.limit() {
            Some(limit) => limit.clone().into(),
            None => ReadError::new(format!(
                "the label `{}` is not a formula: {}",
                abridged(label),
                error.message()
            ))
            .with_hint(error.hint().unwrap_or("without `--labels formulas`, a label is a name")),
        })?;
        roots.push(builder.import(&formula));
    }
    // Read as one list, the labels agree on what is a function and on whether `pi` is π.
    let list = format!("[{}]", labels.join(", "));
    if let Ok(together) = reader.read_program(&list)
        && together.value.names().len() == labels.len()
    {
        let list = builder.import(together.value.body());
        roots = builder.items(list);
        notes.extend(together.notes);
    }
    let outputs = labels.iter().map(|&label| label.to_owned()).zip(roots);
    Ok(Program::from_builder(&mut builder, outputs.collect()).ok())
}

/// A note on a label that is read as a name, and was more likely meant as a formula.
pub(super) fn note<'a>(labels: impl Iterator<Item = &'a str>) -> Option<Note> {
    let mut candidates = labels.filter(|label| has_operator(label)).take(MOST_TRIED);
    let label = candidates.find(|label| looks_like_one(label))?;
    let note = Note::new(format_args!("the label `{}` is read as one name", abridged(label)));
    Some(note.with_remedy("`--labels formulas` reads labels as formulas"))
}

pub(super) fn looks_like_one(text: &str) -> bool {
    let has_variables = || {
        Reader::new()
            .read_expr(text)
            .is_ok_and(|formula| formula.variables().len() > 0 || text.contains('('))
    };
    has_operator(text) && has_variables()
}

/// `1-p`, `a/b`, `2k` and `cos(x)` do. `on-time`, `Main St` and `Route 9 (north)` do not.
fn has_operator(text: &str) -> bool {
    let is_call = |(at, _)| text[..at].ends_with(char::is_alphanumeric);
    let is_short = |part: &str| part.chars().filter(|c| c.is_alphabetic()).count() <= 1;
    let starts_with_number = text.starts_with(|c: char| c.is_ascii_digit() || "-−".contains(c));
    text.contains(['+', '*', '^', '·', '×', '²', '³'])
        || text.match_indices('(').any(is_call)
        || (text.contains(['-', '−', '/'])
            && (starts_with_number || text.split(['-', '−', '/']).all(is_short)))
        || (starts_with_number && is_short(text) && text.ends_with(char::is_lowercase))
}
