//! From infix text, plain or LaTeX or Unicode, to tokens.

mod commands;
mod idioms;
mod names;
mod numbers;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt::Display;

use super::Source;
use super::assembler::Operator;
use super::guesses::{Guess, Guesses};
use super::host::Dialect;
use super::token::{
    Gap, Kind, Numeral, SUPERSCRIPTS, Style, Token, leading_word, sign, starts_name,
};
use super::vocabulary::Vocabulary;
use crate::io::escape::unquote;
use crate::io::number::{Decimal, leading_digits};
use crate::io::{ReadError, Span};

pub(super) struct Lexer<'a> {
    source: Source<'a>,
    vocabulary: &'a Vocabulary,
    /// Where the token being scanned starts, and how far it has got.
    start: usize,
    position: usize,
    gap: Gap,
    ahead: VecDeque<Token<'a>>,
    /// Where the last token ended, which is where a missing one is reported.
    last_end: usize,
    follows_integer: bool,
    is_skimming: bool,
    /// For each open LaTeX environment, whether it is a matrix.
    environments: Vec<bool>,
    /// Literals such as `2e1`, each with the name that it would hold if it were a product.
    pub(super) scientific: Vec<(Span, &'a str)>,
    pub(super) guesses: Guesses,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: Source<'a>, vocabulary: &'a Vocabulary) -> Self {
        Self {
            source,
            vocabulary,
            start: source.start,
            position: source.start,
            gap: Gap::None,
            ahead: VecDeque::new(),
            last_end: source.start,
            follows_integer: false,
            is_skimming: false,
            environments: Vec::new(),
            scientific: Vec::new(),
            guesses: Guesses::default(),
        }
    }

    /// A lexer that gives every number as zero, for those who need only the kinds of the tokens:
    /// a literal as short as `1e33333333` takes seconds to work out.
    pub(super) fn skimming(source: Source<'a>, vocabulary: &'a Vocabulary) -> Self {
        Self { is_skimming: true, ..Self::new(source, vocabulary) }
    }

    /// The token after `skipped` others.
    pub(super) fn peek(&mut self, skipped: usize) -> Result<&Token<'a>, ReadError> {
        while self.ahead.len() <= skipped {
            self.scan()?;
        }
        Ok(&self.ahead[skipped])
    }

    pub(super) fn next(&mut self) -> Result<Token<'a>, ReadError> {
        loop {
            match self.ahead.pop_front() {
                Some(token) => return Ok(token),
                None => self.scan()?,
            }
        }
    }

    /// Takes the next token if it is of this kind, and says whether it was.
    pub(super) fn next_is(&mut self, kind: &Kind<'_>) -> Result<bool, ReadError> {
        Ok(self.peek(0)?.kind == *kind && self.ahead.pop_front().is_some())
    }

    pub(super) fn put_back(&mut self, token: Token<'a>) {
        self.ahead.push_front(token);
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.position..self.source.end]
    }

    /// Moves on to where only this much of the text is left.
    fn leave(&mut self, rest: &str) {
        self.position = self.source.end - rest.len();
    }

    fn scanned(&self) -> &'a str {
        &self.source.text[self.start..self.position]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn error(&self, message: impl Display, hint: impl Display) -> ReadError {
        self.source.error(self.start..self.position, message, hint)
    }

    fn emit(&mut self, kind: Kind<'a>) {
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        self.follows_integer = matches!(kind, Kind::Number(_, Numeral::Integer));
        self.ahead.push_back(Token { kind, span: self.start..self.position, gap });
        self.last_end = self.position;
    }

    fn widen_gap(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    /// Reads one piece of the text, which may give no token or several.
    fn scan(&mut self) -> Result<(), ReadError> {
        if self.rest().as_bytes().first() == Some(&b' ') {
            self.position += 1;
            self.widen_gap(Gap::Space);
        }
        self.start = self.position;
        let rest = self.rest();
        let Some(c) = rest.chars().next() else {
            let span = self.last_end..self.last_end;
            self.ahead.push_back(Token { kind: Kind::End, span, gap: self.gap });
            return Ok(());
        };
        if starts_name(c) {
            return self.name();
        }
        if let Some(scanned) = Decimal::scan(rest) {
            return self.number(scanned);
        }
        if c == '⁻' || SUPERSCRIPTS.contains(&c) {
            return self.superscript();
        }
        self.position += c.len_utf8();
        let is_latex = self.source.dialect == Dialect::Latex;
        match c {
            '\n' | '\r' => self.widen_gap(Gap::Line),
            '$' => self.widen_gap(Gap::Formula),
            '\u{200b}' | '\u{feff}' => self.widen_gap(Gap::Space),
            _ if c.is_whitespace() || (c == '~' && is_latex) => self.widen_gap(Gap::Space),
            '&' if self.is_in_matrix() => self.emit(Kind::Comma),
            '&' if !self.source.dialect.is_compiled() => self.widen_gap(Gap::Alignment),
            '#' | '%' if c == '#' || is_latex => {
                self.position += self.rest().find('\n').unwrap_or(self.rest().len());
            }
            '{' if self.eat("}") => {}
            '{' if self.braced_stem()? => {}
            '\\' => self.command()?,
            '"' => self.quoted('"')?,
            '“' => self.quoted('”')?,
            '?' if self.source.is_pattern && !leading_word(self.rest()).is_empty() => {
                self.position += leading_word(self.rest()).len();
                self.emit(Kind::Label(self.scanned().into()));
            }
            // CasADi and Maple number their shared parts.
            '@' | '%' if !leading_digits(self.rest()).is_empty() && self.is_numbered_part(c) => {
                self.position += leading_digits(self.rest()).len();
                self.emit(Kind::Name(self.scanned().into(), Style::Bare));
            }
            _ => {
                let kind = self.sign(c)?;
                self.emit(kind);
            }
        }
        Ok(())
    }

    /// `x%2` is a remainder.
    fn is_numbered_part(&self, mark: char) -> bool {
        let before = self.source.text[..self.start].trim_end_matches(' ');
        mark == '@' || !before.ends_with(|c: char| c.is_alphanumeric() || ")]_".contains(c))
    }

    /// The token that starts with this sign, which has been passed.
    fn sign(&mut self, c: char) -> Result<Kind<'a>, ReadError> {
        let dialect = self.source.dialect;
        Ok(match c {
            '*' if self.eat("*") => Kind::Operator(Operator::Pow),
            '=' if self.eat("=") => Kind::Equation,
            '≡' => Kind::Equation,
            ':' if self.eat("=") || dialect == Dialect::Maxima => Kind::Equals,
            // Maple ends a statement so.
            ':' if self.rest().trim_start_matches(' ').starts_with(['\n', '\r'])
                || self.rest().trim_start().is_empty() =>
            {
                Kind::Semicolon
            }
            '/' if self.eat("/") => self.ratio()?,
            '.' => self.after_point(),
            '%' => self.maxima_constant().ok_or_else(|| self.meaningless(c))?,
            '+' | '-'
                if self.rest().starts_with(c)
                    && (dialect == Dialect::C || (dialect == Dialect::LikeC && c == '+')) =>
            {
                self.position += 1;
                return Err(self
                    .error("in C, this changes a variable", "write that as a statement: i += 1"));
            }
            '^' | '|' if dialect == Dialect::C => {
                let message = format!("in C, `{c}` works on the bits of integers");
                return Err(self.error(message, "write pow(x, 2) or fabs(x)"));
            }
            _ => match sign(c).ok_or_else(|| self.meaningless(c))? {
                Kind::Operator(operator) if self.eat("=") => Kind::Update(operator),
                kind => kind,
            },
        })
    }

    fn meaningless(&self, c: char) -> ReadError {
        let hint = match c {
            '%' if leading_word(self.rest()) == "i" => {
                "there are no complex numbers; write I, and give `--assume 'I^2 = -1'`"
            }
            '%' => "there are no remainders or percentages; a comment starts with `#`",
            '!' => "there are no factorials or negations; a comment starts with `#`",
            '<' | '>' | '?' | '≤' | '≥' | '≠' => {
                "there are no comparisons or branches; try min, max, abs or sign"
            }
            '\'' | '′' => {
                "there are no transposes or derivatives; a label with a prime goes in double quotes"
            }
            _ => "the operators are + - * / ^; a label with other signs goes in double quotes",
        };
        self.error(format!("`{c}` has no meaning in an expression"), hint)
    }

    fn ratio(&mut self) -> Result<Kind<'a>, ReadError> {
        let rest = self.rest().trim_start_matches(' ');
        let digits = leading_digits(rest);
        if !self.follows_integer || digits.is_empty() || rest[digits.len()..].starts_with('.') {
            let message = "`//` could be a rounding division, a fraction or a comment";
            return Err(self.error(message, "write `/` to divide, and `#` before a comment"));
        }
        if self.source.dialect != Dialect::Elementwise {
            self.guesses.add(Guess::Ratio, "//");
        }
        Ok(Kind::Ratio)
    }

    /// The `.*` of MATLAB and Julia, a method, or a full stop.
    fn after_point(&mut self) -> Kind<'a> {
        let rest = self.rest();
        if let Some(kind @ Kind::Operator(_)) =
            rest.chars().next().filter(char::is_ascii).and_then(sign)
        {
            self.position += 1;
            return kind;
        }
        let word = leading_word(rest);
        if word.is_empty() || !rest[word.len()..].starts_with('(') {
            return Kind::Stop;
        }
        self.position += word.len();
        Kind::Method(word)
    }

    fn quoted(&mut self, closing: char) -> Result<(), ReadError> {
        let (label, length) = self.source.quoted_label(self.start..self.position, closing)?;
        self.position += length;
        self.emit(Kind::Label(label));
        Ok(())
    }
}

impl<'a> Source<'a> {
    /// The label after the quote at `opening`, and the bytes that it and its closing quote take.
    pub(super) fn quoted_label(
        &self,
        opening: Span,
        closing: char,
    ) -> Result<(Cow<'a, str>, usize), ReadError> {
        match unquote(&self.text[opening.end..self.end], closing) {
            None => {
                let hint = format!("end the label with {closing}");
                Err(self.error(opening, "this quote is never closed", hint))
            }
            Some((label, _)) if self.is_pattern && label.starts_with('?') => {
                let hint = "write a pattern variable without quotes";
                Err(self.error(opening, "a label in a rule cannot start with `?`", hint))
            }
            Some(read) => Ok(read),
        }
    }
}
