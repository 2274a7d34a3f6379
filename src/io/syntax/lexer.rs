//! From infix text, plain or LaTeX or Unicode, to tokens.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::Source;
use super::assembler::Operator;
use super::labels::Labels;
use super::latex::{self, Command};
use super::token::{
    Gap, Kind, SUBSCRIPTS, SUPERSCRIPTS, Token, is_function, leading_word, script_digits, sign,
    starts_name,
};
use crate::io::error::abridged;
use crate::io::escape::unquote;
use crate::io::number::{Decimal, is_digits, leading_digits};
use crate::io::{ReadError, Span};

pub(super) struct Lexer<'a> {
    source: Source<'a>,
    pub(super) labels: Option<Labels<'a>>,
    /// Where the token being scanned starts, and how far it has got.
    start: usize,
    position: usize,
    gap: Gap,
    /// Whether a command or a `$` has been met.
    pub(super) is_latex: bool,
    ahead: VecDeque<Token<'a>>,
    /// Where the last token ended, which is where a missing one is reported.
    last_end: usize,
    /// Literals such as `2e1`, each with the name that it would hold if it were a product.
    pub(super) scientific: Vec<(Span, &'a str)>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: Source<'a>) -> Self {
        Self {
            source,
            labels: source.labels.map(Labels::new),
            start: source.start,
            position: source.start,
            gap: Gap::None,
            is_latex: false,
            ahead: VecDeque::new(),
            last_end: source.start,
            scientific: Vec::new(),
        }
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

    pub(super) fn put_back(&mut self, token: Token<'a>) {
        self.ahead.push_front(token);
    }

    fn rest(&self) -> &'a str {
        &self.source.text[self.position..self.source.end]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.position += if found { prefix.len() } else { 0 };
        found
    }

    fn error(&self, message: impl std::fmt::Display, hint: impl std::fmt::Display) -> ReadError {
        self.source.error(self.start..self.position, message).with_hint(hint)
    }

    fn emit(&mut self, kind: Kind<'a>) {
        let gap = std::mem::replace(&mut self.gap, Gap::None);
        self.ahead.push_back(Token { kind, span: self.start..self.position, gap });
        self.last_end = self.position;
    }

    fn widen_gap(&mut self, gap: Gap) {
        self.gap = self.gap.max(gap);
    }

    /// Reads one piece of the text, which may give no token or several.
    fn scan(&mut self) -> Result<(), ReadError> {
        self.start = self.position;
        let rest = self.rest();
        let Some(c) = rest.chars().next() else {
            let span = self.last_end..self.last_end;
            self.ahead.push_back(Token { kind: Kind::End, span, gap: self.gap });
            return Ok(());
        };
        if let Some(scanned) = Decimal::scan(rest) {
            return self.number(scanned);
        }
        if starts_name(c) {
            return self.name();
        }
        if c == '⁻' || SUPERSCRIPTS.contains(&c) {
            return self.superscript();
        }
        self.position += c.len_utf8();
        self.is_latex |= matches!(c, '\\' | '$');
        match c {
            '\n' | '\r' => self.widen_gap(Gap::Line),
            '&' => self.widen_gap(Gap::Alignment),
            '$' | '\u{200b}' | '\u{feff}' => self.widen_gap(Gap::Space),
            '~' if self.is_latex => self.widen_gap(Gap::Space),
            _ if c.is_whitespace() => self.widen_gap(Gap::Space),
            '#' | '%'
                if c == '#'
                    || self.is_latex
                    || self.last_end == self.source.start
                    || self.gap >= Gap::Line =>
            {
                self.position += self.rest().find('\n').unwrap_or(self.rest().len());
            }
            '{' if self.eat("}") => {}
            '*' if self.eat("*") => self.emit(Kind::Operator(Operator::Pow)),
            ':' if self.eat("=") => self.emit(Kind::Equals),
            '\\' => self.command()?,
            '"' => self.quoted('"')?,
            '“' => self.quoted('”')?,
            '?' if self.source.is_pattern && !leading_word(self.rest()).is_empty() => {
                self.position += leading_word(self.rest()).len();
                self.emit(Kind::Label(self.source.text[self.start..self.position].into()));
            }
            _ => {
                let hint =
                    "the operators are + - * / ^; a label with other signs goes in double quotes";
                let kind = sign(c).ok_or_else(|| {
                    self.error(format!("`{c}` has no meaning in an expression"), hint)
                })?;
                self.emit(kind);
            }
        }
        Ok(())
    }

    fn number(&mut self, (decimal, after): (Decimal<'a>, &'a str)) -> Result<(), ReadError> {
        let literal = &self.rest()[..self.rest().len() - after.len()];
        self.position += literal.len();
        if is_digits(literal) && after.starts_with("\\\n") {
            return self.wrapped_integer(literal);
        }
        let exponent = literal.find(['e', 'E']);
        if after.starts_with('_') || (exponent.is_some() && after.starts_with(starts_name)) {
            self.position += leading_word(after).len();
            let hint = "write a product with `*`, and a number with digits alone";
            return Err(self.error("this could be a number or a product", hint));
        }
        if let Some(exponent) = exponent {
            self.scientific.push((self.start..self.position, leading_word(&literal[exponent..])));
        }
        self.emit_number(decimal)
    }

    /// FORM breaks a long integer over lines with backslashes.
    fn wrapped_integer(&mut self, first: &str) -> Result<(), ReadError> {
        let mut digits = first.to_owned();
        while self.eat("\\\n") {
            let line = self.rest().trim_start_matches(' ');
            digits += leading_digits(line);
            self.position = self.source.end - line.len() + leading_digits(line).len();
        }
        self.emit_digits(&digits)
    }

    fn emit_digits(&mut self, digits: &str) -> Result<(), ReadError> {
        let missing = || self.error("a number is missing here", "write it in digits");
        self.emit_number(Decimal::scan(digits).ok_or_else(missing)?.0)
    }

    fn emit_number(&mut self, decimal: Decimal<'_>) -> Result<(), ReadError> {
        let place = |error| ReadError::from(error).at(self.source.text, self.start..self.position);
        let value = decimal.value(self.source.limits).map_err(place)?;
        self.emit(Kind::Number(value));
        Ok(())
    }

    fn superscript(&mut self) -> Result<(), ReadError> {
        let is_negative = self.eat("⁻");
        let (digits, length) = script_digits(self.rest(), SUPERSCRIPTS);
        self.position += length;
        self.emit(Kind::Operator(Operator::Pow));
        if is_negative {
            self.emit(Kind::Operator(Operator::Sub));
        }
        self.emit_digits(&digits)
    }

    fn name(&mut self) -> Result<(), ReadError> {
        let mut stem = leading_word(self.rest());
        if let Some(bare) = stem.strip_suffix('_') {
            match self.rest().as_bytes().get(stem.len()) {
                Some(b'{') => stem = bare,
                Some(b'\\') => return Err(self.unreadable_subscript()),
                _ => {}
            }
        }
        self.position += stem.len();
        let name = self.subscripted(stem)?.map_or(stem.into(), Cow::Owned);
        if stem == "Out" && name != stem && self.eat("=") {
            // The prompt of a Mathematica result.
            return Ok(());
        }
        self.emit(Kind::Name(name));
        Ok(())
    }

    /// The name with the subscript that follows, if one does: `_{1}`, `₁` and `[1]` append `1`.
    fn subscripted(&mut self, stem: &str) -> Result<Option<String>, ReadError> {
        let rest = self.rest();
        let (index, length) = if let Some(inside) = rest.strip_prefix("_{") {
            let end = inside
                .find(['{', '}'])
                .filter(|&end| !stem.is_empty() && inside[end..].starts_with('}'));
            let end = end.ok_or_else(|| self.unreadable_subscript())?;
            (inside[..end].split_whitespace().collect(), end + 3)
        } else if let Some(inside) = rest.strip_prefix('[').filter(|_| !is_function(stem)) {
            let digits = leading_digits(inside);
            if digits.is_empty() || !inside[digits.len()..].starts_with(']') {
                return Ok(None);
            }
            (digits.to_owned(), digits.len() + 2)
        } else if rest.starts_with(SUBSCRIPTS) {
            script_digits(rest, SUBSCRIPTS)
        } else {
            return Ok(None);
        };
        self.position += length;
        let joined = format!("{stem}{index}");
        let is_label =
            |name: &str| self.labels.as_ref().is_some_and(|labels| labels.find(name).is_some());
        let apart = if leading_word(&index) == index {
            format!("{stem}_{index}")
        } else {
            format!("{stem}_{{{index}}}")
        };
        let joins = is_digits(&index) && !stem.ends_with(|c: char| c.is_ascii_digit());
        Ok(Some(if joins && (is_label(&joined) || !is_label(&apart)) { joined } else { apart }))
    }

    fn unreadable_subscript(&self) -> ReadError {
        let hint = "a subscript is plain text in braces after a name, as in a_{12}";
        self.error("this subscript cannot be read", hint)
    }

    fn quoted(&mut self, closing: char) -> Result<(), ReadError> {
        let (label, length) = self.source.quoted_label(self.start..self.position, closing)?;
        self.position += length;
        self.emit(Kind::Label(label));
        Ok(())
    }

    fn command(&mut self) -> Result<(), ReadError> {
        let rest = self.rest();
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &rest[..letters.max(rest.chars().next().map_or(0, char::len_utf8))];
        self.position += name.len();
        if name == "\\" {
            self.skip_row_spacing();
            self.widen_gap(Gap::Row);
            return Ok(());
        }
        let hint = "a formula may have sums, products, \\frac and integer powers";
        let unknown = || self.error(format!("`\\{}` is not supported", abridged(name)), hint);
        match latex::command(name).ok_or_else(unknown)? {
            Command::Token(Kind::Fraction) => self.fraction()?,
            Command::Token(kind) => self.emit(kind),
            Command::Letter(letter) => {
                let mut stem = letter.to_string();
                if self.rest().starts_with('_') && !self.rest().starts_with("_{") {
                    stem += leading_word(self.rest());
                    self.position += leading_word(self.rest()).len();
                }
                let name = self.subscripted(&stem)?.unwrap_or(stem);
                self.emit(Kind::Name(name.into()));
            }
            Command::Text => {
                let label = self.argument()?;
                let label = self.subscripted(&label)?.unwrap_or(label);
                self.emit(Kind::Label(label.into()));
            }
            Command::Space => self.widen_gap(Gap::Space),
            Command::Size => {
                self.eat(".");
                self.widen_gap(Gap::Space);
            }
            Command::Markup => {
                self.eat("*");
                let has_columns =
                    ["array", "alignat", "alignat*"].contains(&self.argument()?.as_str());
                if name == "begin" && has_columns {
                    self.argument()?;
                }
            }
        }
        Ok(())
    }

    fn argument(&mut self) -> Result<String, ReadError> {
        let unreadable = || {
            self.error("this command needs plain text in braces", "write it as in \\text{on time}")
        };
        let (text, length) = latex::read_text(self.rest()).ok_or_else(unreadable)?;
        self.position += length;
        Ok(text)
    }

    /// The `[2pt]` of `\\[2pt]`.
    fn skip_row_spacing(&mut self) {
        let Some(length) = self.rest().strip_prefix('[') else { return };
        if let Some((_, unit)) = Decimal::scan(length.trim_start_matches('-'))
            && ["pt]", "mm]", "cm]", "em]", "ex]"].iter().any(|known| unit.starts_with(known))
        {
            self.position = self.source.end - unit.len() + "pt]".len();
        }
    }

    /// Supplies the braces that `\frac12` leaves out.
    fn fraction(&mut self) -> Result<(), ReadError> {
        self.emit(Kind::Fraction);
        for _ in 0..2 {
            let rest = self.rest().trim_start();
            if !rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
                break;
            }
            self.start = self.source.end - rest.len();
            self.position = self.start + 1;
            self.emit(Kind::Open('}'));
            match &rest[..1] {
                digit if is_digits(digit) => self.emit_digits(digit)?,
                letter => self.emit(Kind::Name(letter.into())),
            }
            self.emit(Kind::Close('}'));
        }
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
            None => Err(self
                .error(opening, "this quote is never closed")
                .with_hint(format!("end the label with {closing}"))),
            Some((label, _)) if self.is_pattern && label.starts_with('?') => Err(self
                .error(opening, "a label in a rule cannot start with `?`")
                .with_hint("write a pattern variable without quotes")),
            Some(read) => Ok(read),
        }
    }
}
