//! Reading the patterns of one rule, and checking that they fit together.

use crate::Limits;
use crate::expr::{Expr, Node};
use crate::io::error::abridged;
use crate::io::syntax::{Lists, parse_pattern};
use crate::io::{Noted, ReadError, Span};
use crate::shorten::{Equation, Guard, is_hole, symbols};

/// egg matches a pattern by recursion over its symbols.
pub(super) const MOST_SYMBOLS: u64 = 500;
pub(super) const FORM: &str = "a rule reads `name: left => right`, or has `<=>` to run both ways";

#[derive(Clone, Copy)]
pub(super) enum GuardKind {
    Nonzero,
    Constant,
}

/// A rule whose patterns have been found in a text, and not yet read.
pub(super) struct Draft<'a> {
    pub(super) text: &'a str,
    pub(super) left: Span,
    pub(super) right: Span,
    pub(super) both_ways: bool,
    pub(super) guards: Vec<(GuardKind, Span)>,
}

impl Draft<'_> {
    pub(super) fn read(&self, lists: Lists, limits: &Limits) -> Result<Noted<Equation>, ReadError> {
        let mut notes = Vec::new();
        let mut pattern = |span: &Span| {
            let read = self.pattern(span.clone(), lists, limits)?;
            for note in read.notes {
                notes.extend((!notes.contains(&note)).then_some(note));
            }
            Ok::<_, ReadError>(read.value)
        };
        let (left, right) = (pattern(&self.left)?, pattern(&self.right)?);
        let mut added = vec![(right.clone(), &self.right)];
        let mut guards = Vec::new();
        for (kind, span) in &self.guards {
            let operand = pattern(span)?;
            added.push((operand.clone(), span));
            guards.push(match kind {
                GuardKind::Nonzero => Guard::Nonzero(operand),
                GuardKind::Constant => Guard::Constant(operand),
            });
        }
        for (pattern, span) in added {
            self.check_filled(&pattern, &left, span.clone(), "the left side lacks it")?;
        }
        if self.both_ways {
            let cause = "the right side lacks it, and `<=>` matches that side too";
            self.check_filled(&left, &right, self.left.clone(), cause)?;
        }
        Ok(Noted { value: Equation { left, right, both_ways: self.both_ways, guards }, notes })
    }

    fn pattern(&self, span: Span, lists: Lists, limits: &Limits) -> Result<Noted<Expr>, ReadError> {
        let error = |message: &str, hint: &str| {
            ReadError::new(message).at(self.text, span.clone()).with_hint(hint)
        };
        if span.is_empty() {
            return Err(error("a pattern is missing here", FORM));
        }
        let sides = [self.left.clone(), self.right.clone()];
        let read = parse_pattern(self.text, span.clone(), &sides, lists, limits)?;
        let pattern = &read.value;
        let calls_hole = |node: &Node| matches!(*node, Node::Call(callee, _) if is_hole(pattern.callee_name(callee)));
        if symbols(pattern) > MOST_SYMBOLS {
            let message = format!("this pattern has more than {MOST_SYMBOLS} symbols");
            Err(error(&message, "split the rule into smaller ones"))
        } else if pattern.nodes().iter().any(calls_hole) {
            Err(error("a pattern variable cannot stand for a function", "name the function"))
        } else {
            Ok(read)
        }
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
        let place = find_word(self.text, span.clone(), hole).unwrap_or(span);
        let hint = "a rule can use only the pattern variables that it matches";
        Err(ReadError::new(message).at(self.text, place).with_hint(hint))
    }
}

/// Whether this part of the text is a whole word, and not part of a name such as `?if` or `diff`.
pub(super) fn stands_alone(text: &str, word: Span) -> bool {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '?');
    !text[..word.start].ends_with(is_in_name) && !text[word.end..].starts_with(is_in_name)
}

pub(super) fn find_word(text: &str, within: Span, word: &str) -> Option<Span> {
    let text = &text[..within.end];
    let starts = text[within.start..].match_indices(word).map(|(at, _)| within.start + at);
    starts.map(|at| at..at + word.len()).find(|word| stands_alone(text, word.clone()))
}
