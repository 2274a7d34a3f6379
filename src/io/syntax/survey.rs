//! How each name is used in one text, found from its tokens alone.

use rustc_hash::FxHashMap;

use super::assembler::Operator;
use super::lexer::Lexer;
use super::token::{Gap, Kind, Numeral, Style};
use super::vocabulary::Vocabulary;
use super::{Source, sexpr};
use crate::expr::{Names, VarId};

/// What the bracket directly after a name holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Holds {
    Other,
    LoneName,
    Sum,
    Comma,
}

/// The ways in which one name occurs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Uses {
    /// With no bracket directly after it.
    pub(super) as_variable: bool,
    /// Before a bracket that holds a comma or a lone name, or where it can only be a function.
    pub(super) as_function: bool,
    pub(super) bare: bool,
    pub(super) typeset: bool,
    pub(super) indexed: bool,
    pub(super) quoted: bool,
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    pub(super) names: Names,
    /// For each of `names`.
    pub(super) uses: Vec<Uses>,
    /// By the offset of the bracket.
    pub(super) brackets: FxHashMap<usize, Holds>,
    pub(super) has_decimals: bool,
}

/// A bracket that has been opened.
struct Bracket {
    offset: usize,
    /// The name directly before it.
    name: Option<VarId>,
    holds: Holds,
    is_empty: bool,
}

impl Survey {
    /// Covers the text up to its first fault, which the parser will report.
    pub(super) fn of(source: Source<'_>) -> Self {
        let mut survey = Self::default();
        if sexpr::starts(source.content()) {
            survey.note_atoms(source);
            return survey;
        }
        let vocabulary = Vocabulary::default();
        let mut lexer = Lexer::new(source, &vocabulary);
        let mut open: Vec<Bracket> = Vec::new();
        let (mut before_bracket, mut follows_operand) = (None, false);
        while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
            let is_name = matches!(token.kind, Kind::Name(..) | Kind::Label(_));
            if let Some(bracket) = open.last_mut().filter(|_| !matches!(token.kind, Kind::Close(_)))
            {
                bracket.holds = match token.kind {
                    _ if is_name && bracket.is_empty => Holds::LoneName,
                    Kind::Comma => Holds::Comma,
                    Kind::Operator(Operator::Add | Operator::Sub) if follows_operand => {
                        bracket.holds.max(Holds::Sum)
                    }
                    _ if bracket.holds == Holds::LoneName => Holds::Other,
                    _ => bracket.holds,
                };
                bracket.is_empty = false;
            }
            follows_operand = is_name
                || matches!(token.kind, Kind::Number(..) | Kind::Constant(_) | Kind::Close(_));
            match &token.kind {
                Kind::Name(name, _) | Kind::Label(name) => {
                    let (id, uses) = survey.entry(name);
                    *match token.kind {
                        Kind::Name(_, Style::Bare) => &mut uses.bare,
                        Kind::Name(_, Style::Typeset) => &mut uses.typeset,
                        Kind::Name(_, Style::Indexed) => &mut uses.indexed,
                        _ => &mut uses.quoted,
                    } = true;
                    let is_applied = lexer.peek(0).is_ok_and(|next| {
                        next.gap == Gap::None && matches!(next.kind, Kind::Open(')' | ']'))
                    });
                    uses.as_variable |= !is_applied;
                    before_bracket =
                        is_applied.then_some((id, matches!(token.kind, Kind::Name(..))));
                }
                Kind::Function(name) => {
                    let (_, uses) = survey.entry(name);
                    (uses.as_function, uses.typeset) = (true, true);
                }
                Kind::Number(_, Numeral::Decimal) => survey.has_decimals = true,
                Kind::Open(_) => {
                    // A quoted name before a lone name is a factor, so it is no evidence.
                    let name = before_bracket.take();
                    let is_empty = name.is_some_and(|(_, is_unquoted)| is_unquoted);
                    let (offset, name) = (token.span.start, name.map(|(id, _)| id));
                    open.push(Bracket { offset, name, holds: Holds::Other, is_empty });
                }
                Kind::Close(_) => {
                    if let Some(Bracket { offset, name: Some(name), holds, .. }) = open.pop() {
                        survey.brackets.insert(offset, holds);
                        survey.uses[name.index()].as_function |=
                            matches!(holds, Holds::Comma | Holds::LoneName);
                    }
                }
                _ => {}
            }
        }
        survey
    }

    fn note_atoms(&mut self, source: Source<'_>) {
        for atom in sexpr::operands(source.content()) {
            let (_, uses) = self.entry(atom);
            (uses.as_variable, uses.bare) = (true, true);
        }
    }

    fn entry(&mut self, name: &str) -> (VarId, &mut Uses) {
        let id = self.names.intern(name);
        self.uses.resize(self.names.len(), Uses::default());
        (id, &mut self.uses[id.index()])
    }

    pub(super) fn uses_of(&self, name: &str) -> Uses {
        self.names.find(name).map_or_else(Uses::default, |id| self.uses[id.index()])
    }
}
