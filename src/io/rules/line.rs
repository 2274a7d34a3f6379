//! One line of a rule file: `name: left => right if guard(operand), …`.

use super::draft::{Draft, FORM, GuardKind, find_word, stands_alone};
use crate::Limits;
use crate::io::error::abridged;
use crate::io::escape::unquote;
use crate::io::syntax::Lists;
use crate::io::{Noted, ReadError, Span};
use crate::shorten::Rule;

const GUARDS: &str = "the guards are nonzero(…) and constant(…), separated by commas";

pub(super) struct Line<'a> {
    text: &'a str,
    /// The text up to any comment, with quoted labels blanked out, so that signs can be looked for.
    signs: String,
    /// The rule, without its comment and the spaces around it.
    span: Span,
    limits: &'a Limits,
}

impl<'a> Line<'a> {
    /// `None` if there is nothing but a comment.
    pub(super) fn new(text: &'a str, limits: &'a Limits) -> Option<Self> {
        let mut signs = String::new();
        while let Some(c) = text[signs.len()..].chars().next().filter(|c| !matches!(c, '#' | ';')) {
            signs.push(c);
            let label = (c == '"').then(|| unquote(&text[signs.len()..], c)).flatten();
            signs.extend(std::iter::repeat_n('"', label.map_or(0, |(_, length)| length)));
        }
        let mut line = Self { text, span: 0..signs.len(), signs, limits };
        line.span = line.trimmed(line.span.clone());
        (!line.span.is_empty()).then_some(line)
    }

    /// Points the error at the whole rule.
    pub(super) fn blame(&self, error: ReadError) -> ReadError {
        error.at(self.text, self.span.clone())
    }

    /// A rule with no name is called after the number of its line.
    pub(super) fn rule(&self, number: usize) -> Result<Noted<Rule>, ReadError> {
        let arrow = self.arrow()?;
        let (name, left) = match self.find(self.span.start..arrow.start, ":") {
            Some(colon) => (self.name(self.span.start..colon.start)?, colon.end..arrow.start),
            None => (name_by_line(number), self.span.start..arrow.start),
        };
        let condition = self.find_word(arrow.end..self.span.end, "if");
        let right = arrow.end..condition.as_ref().map_or(self.span.end, |word| word.start);
        let draft = Draft {
            text: self.text,
            left: self.trimmed(left.clone()),
            right: self.trimmed(right),
            both_ways: &self.text[arrow] == "<=>",
            guards: condition
                .map_or(Ok(Vec::new()), |word| self.guards(word.end..self.span.end))?,
        };
        // Beside a sure s-expression, `(f ?a)` is no product.
        let has_lists = ["(+ ", "(* ", "(/ ", "(^ "].iter().any(|list| self.signs.contains(list));
        let lists = if has_lists { Lists::Likely } else { Lists::IfEvident };
        let Noted { value: equation, notes } = draft.read(lists, self.limits)?;
        let text = self.text[self.trimmed(left.start..self.span.end)].to_owned();
        Ok(Noted { value: Rule::new(name, Some(text), equation), notes })
    }

    fn error(
        &self,
        span: Span,
        message: impl std::fmt::Display,
        hint: impl std::fmt::Display,
    ) -> ReadError {
        ReadError::new(message).at(self.text, span).with_hint(hint)
    }

    fn trimmed(&self, span: Span) -> Span {
        let rest = self.signs[span.clone()].trim_start();
        let start = span.end - rest.len();
        start..start + rest.trim_end().len()
    }

    fn find(&self, within: Span, sign: &str) -> Option<Span> {
        let start = within.start + self.signs[within].find(sign)?;
        Some(start..start + sign.len())
    }

    fn find_word(&self, within: Span, word: &str) -> Option<Span> {
        find_word(&self.signs, within, word)
    }

    fn arrow(&self) -> Result<Span, ReadError> {
        let first_of =
            |signs: &[&str]| signs.iter().find_map(|sign| self.find(self.span.clone(), sign));
        let Some(arrow) = first_of(&["<=>", "=>"]) else {
            let lookalike = first_of(&["<->", "->", "→", "⇒", "<=", "="]);
            return Err(self.error(
                lookalike.unwrap_or(self.span.clone()),
                "this rule has no `=>`",
                FORM,
            ));
        };
        match self.find(arrow.end..self.span.end, "=>") {
            Some(second) => {
                Err(self.error(second, "this rule has a second arrow", "write one rule to a line"))
            }
            None => Ok(arrow),
        }
    }

    /// In double quotes, a name may have any sign.
    fn name(&self, span: Span) -> Result<String, ReadError> {
        let span = self.trimmed(span);
        let written = &self.text[span.clone()];
        match written.strip_prefix('"').and_then(|rest| unquote(rest, '"')) {
            _ if is_bare_name(written.trim_matches('"')) => {
                Ok(written.trim_matches('"').to_owned())
            }
            Some((name, length)) if !name.is_empty() && length + 1 == written.len() => {
                Ok(name.into())
            }
            _ => Err(self.error(
                span,
                "this is no name for a rule",
                "use letters, digits, `-` and `_`, or put it in double quotes",
            )),
        }
    }

    /// Guards may also be joined by `and` or a further `if`.
    fn guards(&self, all: Span) -> Result<Vec<(GuardKind, Span)>, ReadError> {
        let (mut guards, mut start, mut depth) = (Vec::new(), all.start, 0);
        for (offset, c) in self.signs[all.clone()].char_indices() {
            let at = all.start + offset;
            depth += i64::from(c == '(') - i64::from(c == ')');
            let is_here = |sign: &&str| {
                self.signs[at..].starts_with(sign)
                    && (!c.is_alphabetic() || stands_alone(&self.signs, at..at + sign.len()))
            };
            if let Some(sign) = [",", "&&", "and", "if"].into_iter().find(is_here)
                && depth <= 0
                && at >= start
            {
                guards.push(self.guard(start..at)?);
                start = at + sign.len();
            }
        }
        guards.push(self.guard(start..all.end)?);
        Ok(guards)
    }

    /// `nonzero(?a)`, or as an s-expression `(nonzero ?a)`.
    fn guard(&self, span: Span) -> Result<(GuardKind, Span), ReadError> {
        let span = self.trimmed(span);
        let text = &self.signs[span.clone()];
        let malformed = || self.error(span.clone(), "this is not a guard", GUARDS);
        let inside = text.strip_suffix(')').ok_or_else(malformed)?;
        let (name, operand) = match inside.strip_prefix('(') {
            Some(list) => list.trim_start().split_once(char::is_whitespace),
            None => inside.split_once('('),
        }
        .ok_or_else(malformed)?;
        let kind = match name.trim() {
            "nonzero" => GuardKind::Nonzero,
            "constant" => GuardKind::Constant,
            other => {
                return Err(self.error(
                    span,
                    format!("there is no guard `{}`", abridged(other)),
                    GUARDS,
                ));
            }
        };
        let end = span.end - ")".len();
        Ok((kind, self.trimmed(end - operand.len()..end)))
    }
}

pub(super) fn name_by_line(number: usize) -> String {
    format!("line-{number}")
}

/// Whether a rule can have this name without quotes.
pub(super) fn is_bare_name(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || " -_.+*/^'".contains(c))
}
