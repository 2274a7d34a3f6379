//! How each name is used in one text, found from its tokens alone.

use rustc_hash::FxHashMap;

use super::Vocabulary;
use crate::expr::{Names, VarId};
use crate::io::Span;
use crate::io::syntax::assembler::Operator;
use crate::io::syntax::host::Dialect;
use crate::io::syntax::lexer::Lexer;
use crate::io::syntax::token::{Gap, Kind, Numeral, Style, Token, array_name};
use crate::io::syntax::{Source, sexpr};

/// What the bracket after a name holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io::syntax) enum Holds {
    Other,
    Integer,
    LoneName,
    Sum,
    Comma,
}

/// The ways in which one name occurs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Uses {
    /// With no bracket directly after it.
    pub(super) as_variable: bool,
    /// As a variable, and not straight after a number.
    pub(super) alone: bool,
    /// Before a bracket that holds a comma or a lone name, or where it can only be a function.
    pub(super) as_function: bool,
    pub(super) bare: bool,
    pub(super) typeset: bool,
    pub(super) indexed: bool,
    pub(super) quoted: bool,
    /// For an element, the bytes in the name of its array.
    pub(super) array_length: usize,
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    pub(super) names: Names,
    /// For each of `names`.
    pub(super) uses: Vec<Uses>,
    /// By the offset of the bracket.
    pub(super) brackets: FxHashMap<usize, Holds>,

    /// The first element that gets the name of another array's: `a1[2]` after `a[1][2]`.
    pub(super) clash: Option<Span>,
}

/// A bracket that has been opened.
struct Bracket {
    offset: usize,
    /// The name before it, and whether it stands directly before.
    name: Option<(VarId, bool)>,
    holds: Holds,
    is_empty: bool,
}

/// Whether the text is plain arithmetic in which a survey would change no reading. Long texts mostly
/// are, and this look at their bytes takes a small part of a survey's time.
pub(super) fn is_self_evident(source: &Source<'_>, is_among_others: bool) -> bool {
    let text = source.content();
    let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    let (mut word_start, mut previous) = (0, b'=');
    for (at, byte) in text.bytes().chain([b' ']).enumerate() {
        if is_in_word(byte) {
            previous = byte;
            continue;
        }
        let word = &text.as_bytes()[word_start..at];
        let is_doubtful = match word {
            b"e" | b"E" | b"pi" | b"Pi" | b"PI" => true,
            [b'0'..=b'9', ..] => !word.iter().all(u8::is_ascii_digit),
            // `x_1` may have a look-alike in another text.
            _ => is_among_others && word.contains(&b'_'),
        };
        let is_plain = match byte {
            b'(' => !is_in_word(previous) && previous != b'.',
            b'.' => !text[at + 1..].starts_with(char::is_alphabetic),
            _ => b" \t\r\n+-*/^)=;".contains(&byte),
        };
        if is_doubtful || !is_plain {
            return false;
        }
        word_start = at + 1;
        previous = if byte.is_ascii_whitespace() { previous } else { byte };
    }
    matches!(source.dialect, Dialect::Plain | Dialect::LikeC)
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
        let mut lexer = Lexer::skimming(source, &vocabulary);
        let mut open: Vec<Bracket> = Vec::new();
        let (mut before_bracket, mut follows_operand) = (None, false);
        while let Some(token) = lexer.next().ok().filter(|token| token.kind != Kind::End) {
            let is_name = matches!(token.kind, Kind::Name(..) | Kind::Label(_));
            if let Some(bracket) = open.last_mut().filter(|_| !matches!(token.kind, Kind::Close(_)))
            {
                bracket.holds = match token.kind {
                    _ if is_name && bracket.is_empty => Holds::LoneName,
                    Kind::Number(_, Numeral::Integer) if bracket.is_empty => Holds::Integer,
                    Kind::Comma => Holds::Comma,
                    Kind::Operator(Operator::Add | Operator::Sub) if follows_operand => {
                        bracket.holds.max(Holds::Sum)
                    }
                    _ if bracket.holds <= Holds::LoneName => Holds::Other,
                    _ => bracket.holds,
                };
                bracket.is_empty = false;
            }
            follows_operand = is_name
                || matches!(token.kind, Kind::Number(..) | Kind::Constant(_) | Kind::Close(_));
            match &token.kind {
                Kind::Name(name, _) | Kind::Label(name) => {
                    let next = lexer
                        .peek(0)
                        .ok()
                        .filter(|next| matches!(next.kind, Kind::Open(')' | ']')));
                    let is_applied = next.is_some_and(|next| next.gap == Gap::None);
                    let id = survey.note_name(name, &token, source.text);
                    let follows_digit = source.text[..token.span.start]
                        .ends_with(|c: char| c.is_ascii_digit() || c == '.');
                    survey.uses[id.index()].as_variable |= !is_applied;
                    survey.uses[id.index()].alone |= !is_applied && !follows_digit;
                    before_bracket = next.map(|_| (id, is_applied));
                }
                Kind::Function(name) => {
                    let (_, uses) = survey.entry(name);
                    (uses.as_function, uses.typeset) = (true, true);
                }

                Kind::Open(_) => {
                    let (offset, name) = (token.span.start, before_bracket.take());
                    open.push(Bracket { offset, name, holds: Holds::Other, is_empty: true });
                }
                Kind::Close(_) => {
                    if let Some(Bracket { offset, name: Some((name, is_applied)), holds, .. }) =
                        open.pop()
                    {
                        survey.brackets.insert(offset, holds);
                        survey.uses[name.index()].as_function |=
                            is_applied && matches!(holds, Holds::Comma | Holds::LoneName);
                    }
                }
                _ => {}
            }
        }
        survey
    }

    fn note_name(&mut self, name: &str, token: &Token<'_>, text: &str) -> VarId {
        let (id, uses) = self.entry(name);
        match token.kind {
            Kind::Name(_, Style::Bare) => uses.bare = true,
            Kind::Name(_, Style::Typeset) => uses.typeset = true,
            Kind::Name(_, Style::Indexed) => {
                let length = array_name(&text[token.span.clone()]).len();
                let earlier = std::mem::replace(&mut uses.array_length, length);
                if std::mem::replace(&mut uses.indexed, true) && earlier != length {
                    self.clash.get_or_insert_with(|| token.span.clone());
                }
            }
            _ => uses.quoted = true,
        }
        id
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
