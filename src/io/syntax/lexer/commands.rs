//! What follows a backslash: LaTeX's commands, and Mathematica's letters.

use super::Lexer;
use crate::io::ReadError;
use crate::io::error::abridged;
use crate::io::number::{Decimal, is_digits};

use crate::io::syntax::guesses::Guess;
use crate::io::syntax::latex::{self, Command};
use crate::io::syntax::token::{Gap, Kind, Style, bracket_length, is_plain_name, leading_word};

/// Closes a matrix. It is no bracket, so that only `\end` can.
const END_OF_MATRIX: char = '⎦';

impl<'a> Lexer<'a> {
    pub(super) fn command(&mut self) -> Result<(), ReadError> {
        let rest = self.rest();
        if let Some((letter, rest)) = latex::mathematica_letter(rest) {
            let word = leading_word(rest);
            self.leave(&rest[word.len()..]);
            return self.finish_name(format!("{letter}{word}").into(), Style::Typeset);
        }
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let name = &rest[..letters.max(rest.chars().next().map_or(0, char::len_utf8))];
        self.position += name.len();
        let hint = "a formula may have sums, products, \\frac, powers, roots and functions";
        let unknown = || self.error(format!("`\\{}` is not supported", abridged(name)), hint);
        match latex::command(name).ok_or_else(unknown)? {
            Command::Token(kind) => self.emit(kind),
            Command::Fraction => {
                self.note_derivative();
                self.with_arguments(Kind::Fraction, 2)?;
            }
            Command::Root => self.with_arguments(Kind::Root, 1)?,
            Command::Function => self.function(name.to_owned())?,
            Command::OperatorName => {
                self.eat("*");
                let name = self.argument()?;
                self.function(name)?;
            }
            // `\alpha{}` is the name `alpha`, and `\alpha` is `α`.
            Command::Letter(_) if self.eat("{}") => self.symbol(name.to_owned(), Style::Bare)?,
            Command::Letter(letter) => self.symbol(letter.to_string(), Style::Typeset)?,
            Command::Accent => {
                let stem = self.accented()?;
                self.symbol(stem + name, Style::Typeset)?;
            }
            Command::Text => self.text(name)?,
            Command::Row if self.is_in_matrix() => {
                self.skip_row_spacing();
                self.emit(Kind::Comma);
            }
            Command::Row => {
                self.skip_row_spacing();
                self.widen_gap(Gap::Row);
            }
            Command::Space(gap) => self.widen_gap(gap),
            Command::Size => self.size(name),
            Command::Markup => self.markup(name)?,
        }
        Ok(())
    }

    /// `\frac{d}{dx}`, `\frac{d y}{d x}` or `\frac{d^{2}}{d t^{2}}`.
    fn note_derivative(&mut self) {
        /// In bytes. It keeps nested fractions from taking quadratic time.
        const LONGEST_NUMERATOR: usize = 40;
        let rest = self.rest();
        let Some(length) = bracket_length(rest.bytes().take(LONGEST_NUMERATOR)) else { return };
        let after_d =
            |part: &'a str| ["{d", r"{\mathrm{d}"].iter().find_map(|d| part.strip_prefix(d));
        if rest.starts_with('{')
            && let (above, below) = rest.split_at(length)
            && after_d(above).is_some_and(|it| !it.contains(['+', '-']) && !it.starts_with('_'))
            && after_d(below).is_some_and(|it| !it.starts_with(['}', '_']))
        {
            self.guesses.add(Guess::Derivative, &format!(r"\frac{above}{{d…}}"));
        }
    }

    /// Reads the rest of SymPy's `{x}_{1}` after its first brace, and says whether it was there.
    pub(super) fn braced_stem(&mut self) -> Result<bool, ReadError> {
        let word = leading_word(self.rest());
        let is_argument = self.source.text[..self.start]
            .ends_with(|c: char| c.is_alphabetic() || "^}".contains(c));
        if is_argument || !is_plain_name(word) || !self.rest()[word.len()..].starts_with("}_{") {
            return Ok(false);
        }
        self.position += word.len() + "}".len();
        self.finish_name(word.into(), Style::Typeset).map(|()| true)
    }

    /// A letter, with any subscript.
    fn symbol(&mut self, mut stem: String, style: Style) -> Result<(), ReadError> {
        self.append_short_subscript(&mut stem);
        self.finish_name(stem.into(), style)
    }

    /// One without braces, as in `\alpha_1`.
    fn append_short_subscript(&mut self, stem: &mut String) {
        if self.rest().starts_with('_') && !self.rest().starts_with("_{") {
            *stem += leading_word(self.rest());
            self.position += leading_word(self.rest()).len();
        }
    }

    /// The letter under an accent: `{x}`, `{\theta}` or ` x`.
    fn accented(&mut self) -> Result<String, ReadError> {
        let rest = self.rest().trim_start();
        let (inside, closing) = rest.strip_prefix('{').map_or((rest, ""), |inside| (inside, "}"));
        let word =
            |text: &'a str| text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        let letter = match inside.strip_prefix('\\').map(word) {
            Some((name, rest)) => latex::greek(name).map(|letter| (letter, rest)),
            None => inside
                .chars()
                .next()
                .filter(|c| c.is_alphabetic())
                .map(|c| (c, &inside[c.len_utf8()..])),
        };
        let letter = letter.and_then(|(letter, rest)| Some((letter, rest.strip_prefix(closing)?)));
        let unreadable = || self.error("this accent needs one letter", "write it as in \\dot{x}");
        let (letter, rest) = letter.ok_or_else(unreadable)?;
        self.leave(rest);
        Ok(letter.to_string())
    }

    fn text(&mut self, command: &str) -> Result<(), ReadError> {
        let mut label = self.argument()?;
        // Before a bracket, a word is read as it would be in plain text.
        let is_applied = ["(", r"\left(", r"{\left("].iter().any(|it| self.rest().starts_with(it));
        let is_euler = (command, label.as_str()) == ("mathrm", "e");
        if is_euler || (is_applied && command != "texttt" && is_plain_name(&label)) {
            return self.symbol(label, Style::Bare);
        }
        self.append_short_subscript(&mut label);
        let label = self.subscripted(&label)?.unwrap_or(label);
        self.emit(Kind::Label(label.into()));
        Ok(())
    }

    /// A function's subscript is a part of its name, as in `\log_{10}` and `\operatorname{atan}_{2}`.
    fn function(&mut self, mut name: String) -> Result<(), ReadError> {
        if name == "log"
            && let Some(subscript) = self.rest().strip_prefix('_')
        {
            let (base, rest) = match subscript.strip_prefix('{').and_then(|it| it.split_once('}')) {
                Some((base, rest)) => (base.trim(), rest),
                None => subscript.split_at(subscript.chars().next().map_or(0, char::len_utf8)),
            };
            if base.is_empty() || leading_word(base) != base {
                return Err(
                    self.error("this base cannot be read", "write \\frac{\\log x}{\\log b}")
                );
            }
            self.leave(rest);
            return self.logarithm(base);
        }
        if let Some(rest) = self.rest().strip_prefix('_')
            && rest.starts_with(|c: char| c.is_ascii_alphanumeric())
        {
            name = self.joined(name, &rest[..1]);
            self.leave(&rest[1..]);
        }
        let name = self.subscripted(&name)?.unwrap_or(name);
        self.emit(Kind::Function(name.into()));
        Ok(())
    }

    /// `\left` and its like leave no gap before their bracket, and say which way a bar faces.
    fn size(&mut self, command: &str) {
        let rest = self.rest().trim_start();
        let bar = ["|", r"\vert"].iter().find_map(|bar| rest.strip_prefix(bar));
        match bar {
            Some(rest) if command == "left" || command.ends_with('l') => {
                self.leave(rest);
                self.emit(Kind::Open('|'));
            }
            Some(rest) if command == "right" || command.ends_with('r') => {
                self.leave(rest);
                self.emit(Kind::Close('|'));
            }
            _ if self.eat(".") => self.widen_gap(Gap::Space),
            _ => self.leave(self.rest().trim_start_matches(' ')),
        }
    }

    fn markup(&mut self, command: &str) -> Result<(), ReadError> {
        self.eat("*");
        let argument = self.argument()?;
        if command == "begin" {
            if argument == "cases" || argument.eq_ignore_ascii_case("vmatrix") {
                let message = format!("the environment `{argument}` is not supported");
                return Err(self.error(message, "there are no branches or determinants"));
            }
            let has_columns = ["array", "alignat", "alignat*"].contains(&argument.as_str());
            let columns = if has_columns { self.argument()? } else { String::new() };
            // An array is a matrix in brackets, and layout elsewhere.
            let is_in_brackets = self.source.text[..self.last_end].ends_with(['[', '(']);
            let is_matrix = argument.ends_with("matrix")
                || (is_in_brackets && !columns.is_empty() && columns.chars().all(|c| c == 'c'));
            self.environments.push(is_matrix);
            if is_matrix {
                self.emit(Kind::Open(END_OF_MATRIX));
            }
        } else if command == "end" {
            match self.environments.pop() {
                Some(true) => self.emit(Kind::Close(END_OF_MATRIX)),
                _ => self.widen_gap(Gap::Formula),
            }
        }
        Ok(())
    }

    pub(super) fn is_in_matrix(&self) -> bool {
        self.environments.last() == Some(&true)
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
            self.leave(&unit["pt]".len()..]);
        }
    }

    /// Emits a command, and supplies the braces that `\frac12` and `\sqrt2` leave out.
    fn with_arguments(&mut self, command: Kind<'a>, count: usize) -> Result<(), ReadError> {
        self.emit(command);
        for _ in 0..count {
            let rest = self.rest().trim_start();
            if !rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
                break;
            }
            self.start = self.source.end - rest.len();
            self.position = self.start + 1;
            self.emit(Kind::Open('}'));
            match &rest[..1] {
                digit if is_digits(digit) => self.emit_digits(digit)?,
                letter => self.symbol(letter.to_owned(), Style::Bare)?,
            }
            self.emit(Kind::Close('}'));
        }
        Ok(())
    }
}
