//! One line of a rule file: `name: left => right if guard(operand), …`.

use crate::Limits;
use crate::expr::Expr;
use crate::io::error::abridged;
use crate::io::escape::unquote;
use crate::io::{ReadError, Span, parse_pattern};
use crate::shorten::{Equation, Guard, Rule, is_hole};

/// egg matches a pattern by recursion over its symbols.
const MOST_SYMBOLS: u64 = 500;
const FORM: &str = "a rule reads `name: left => right`, or has `<=>` to run both ways";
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
    pub(super) fn rule(&self, number: usize) -> Result<Rule, ReadError> {
        let arrow = self.arrow()?;
        let (name, left) = match self.find(self.span.start..arrow.start, ":") {
            Some(colon) => (self.name(self.span.start..colon.start)?, colon.end..arrow.start),
            None => (format!("line-{number}"), self.span.start..arrow.start),
        };
        let condition = self.find_word(arrow.end..self.span.end, "if");
        let right = arrow.end..condition.as_ref().map_or(self.span.end, |word| word.start);
        let equation = Equation {
            left: self.pattern(left.clone())?,
            right: self.pattern(right.clone())?,
            both_ways: &self.text[arrow] == "<=>",
            guards: condition
                .map_or(Ok(Vec::new()), |word| self.guards(word.end..self.span.end))?,
        };
        self.check_filled(
            &equation.right,
            &equation.left,
            right.clone(),
            "the left side lacks it",
        )?;
        if equation.both_ways {
            let cause = "the right side lacks it, and `<=>` matches that side too";
            self.check_filled(&equation.left, &equation.right, left.clone(), cause)?;
        }
        for Guard::Nonzero(operand) | Guard::Constant(operand) in &equation.guards {
            self.check_filled(
                operand,
                &equation.left,
                right.end..self.span.end,
                "the left side lacks it",
            )?;
        }
        Ok(Rule::new(name, self.text[self.trimmed(left.start..self.span.end)].to_owned(), equation))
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

    /// Where the word stands alone, and is not part of a name such as `?if` or `diff`.
    fn find_word(&self, within: Span, word: &str) -> Option<Span> {
        let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '?');
        let text = &self.signs[within.clone()];
        let stands_alone = |&(at, _): &(usize, &str)| {
            !text[..at].ends_with(is_in_name) && !text[at + word.len()..].starts_with(is_in_name)
        };
        let start = within.start + text.match_indices(word).find(stands_alone)?.0;
        Some(start..start + word.len())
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

    fn name(&self, span: Span) -> Result<String, ReadError> {
        let span = self.trimmed(span);
        let name = self.text[span.clone()].trim_matches('"');
        if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || " -_.+*/^'".contains(c))
        {
            return Err(self.error(
                span,
                "this is no name for a rule",
                "use letters, digits, `-` and `_`",
            ));
        }
        Ok(name.to_owned())
    }

    fn pattern(&self, span: Span) -> Result<Expr, ReadError> {
        let span = self.trimmed(span);
        if span.is_empty() {
            return Err(self.error(span, "a pattern is missing here", FORM));
        }
        let pattern = parse_pattern(self.text, span.clone(), self.limits)?;
        let mut symbols: Vec<u64> = Vec::new();
        for node in pattern.nodes() {
            symbols.push(
                node.children().map(|child| symbols[child.index()]).fold(1, u64::saturating_add),
            );
        }
        if symbols[pattern.root().index()] > MOST_SYMBOLS {
            let message = format!("this pattern has more than {MOST_SYMBOLS} symbols");
            return Err(self.error(span, message, "split the rule into smaller ones"));
        }
        Ok(pattern)
    }

    /// Guards may also be joined by `and` or a further `if`.
    fn guards(&self, mut rest: Span) -> Result<Vec<Guard>, ReadError> {
        let mut guards = Vec::new();
        loop {
            let words = ["and", "if"].map(|word| self.find_word(rest.clone(), word));
            let separators =
                words.into_iter().chain([",", "&&"].map(|sign| self.find(rest.clone(), sign)));
            let Some(separator) = separators.flatten().min_by_key(|span| span.start) else {
                guards.push(self.guard(rest)?);
                return Ok(guards);
            };
            guards.push(self.guard(rest.start..separator.start)?);
            rest.start = separator.end;
        }
    }

    /// `nonzero(?a)`, or as an s-expression `(nonzero ?a)`.
    fn guard(&self, span: Span) -> Result<Guard, ReadError> {
        let span = self.trimmed(span);
        let text = &self.signs[span.clone()];
        let malformed = || self.error(span.clone(), "this is not a guard", GUARDS);
        let inside = text.strip_suffix(')').ok_or_else(malformed)?;
        let (name, operand) = match inside.strip_prefix('(') {
            Some(list) => list.trim_start().split_once(char::is_whitespace),
            None => inside.split_once('('),
        }
        .ok_or_else(malformed)?;
        let guard = match name.trim() {
            "nonzero" => Guard::Nonzero,
            "constant" => Guard::Constant,
            other => {
                return Err(self.error(
                    span,
                    format!("there is no guard `{}`", abridged(other)),
                    GUARDS,
                ));
            }
        };
        let end = span.end - ")".len();
        let operand = end - operand.len()..end;
        self.pattern(operand).map(guard)
    }

    /// Every hole of `pattern`, which stands in `span`, must be one that `matched` fills.
    fn check_filled(
        &self,
        pattern: &Expr,
        matched: &Expr,
        span: Span,
        cause: &str,
    ) -> Result<(), ReadError> {
        let is_unfilled = |name: &&str| is_hole(name) && matched.names().find(name).is_none();
        let Some(hole) = pattern.variables().find(is_unfilled) else { return Ok(()) };
        let message = format!("nothing gives `{}` a value: {cause}", abridged(hole));
        let hint = "a rule can use only the pattern variables that it matches";
        Err(self.error(self.find_word(span.clone(), hole).unwrap_or(span), message, hint))
    }
}
