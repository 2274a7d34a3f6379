//! Phrases of other systems that stand for one token.

use super::Lexer;
use crate::io::ReadError;
use crate::io::number::{Decimal, is_digits};
use crate::io::syntax::assembler::Operator;
use crate::io::syntax::functions::{EULER, PI};
use crate::io::syntax::latex;
use crate::io::syntax::token::{Kind, Numeral, Style, leading_word};

impl<'a> Lexer<'a> {
    /// Reads the rest of a phrase that starts with this name, and says whether there was one.
    pub(super) fn idiom(&mut self, name: &str) -> Result<bool, ReadError> {
        let rest = self.rest();
        match name {
            "Symbol" | "Function" | "Float" => {
                let Some((text, rest)) = python_string_call(rest) else { return Ok(false) };
                self.leave(rest);
                match name {
                    "Symbol" => self.emit(Kind::Label(text.into())),
                    "Function" => self.emit(Kind::Function(text.into())),
                    _ => self.float(text)?,
                }
            }
            "Subscript" => {
                let Some((name, rest)) = self.mathematica_subscript(rest) else { return Ok(false) };
                self.leave(rest);
                self.finish_name(name.into(), Style::Typeset)?;
            }
            // Maple's `log[10](x)`.
            "log" => {
                let Some(inside) = rest.strip_prefix('[') else { return Ok(false) };
                let base = leading_word(inside);
                if base.is_empty() || !inside[base.len()..].starts_with("](") {
                    return Ok(false);
                }
                self.position += base.len() + "[]".len();
                self.logarithm(base)?;
            }
            "static_cast" if self.eat("<double>") || self.eat("<float>") => {
                self.emit(Kind::Function("double".into()));
            }
            // SymPy's NumPy for `Max` and `Min`.
            "functools.reduce" => {
                let Some(rest) = rest.strip_prefix("(numpy.") else { return Ok(false) };
                let function = leading_word(rest);
                let is_extreme = ["maximum", "minimum"].contains(&function);
                let Some(rest) = rest[function.len()..].strip_prefix(',').filter(|_| is_extreme)
                else {
                    return Ok(false);
                };
                self.leave(rest);
                self.emit(Kind::Function(function.into()));
                self.emit(Kind::Open(')'));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub(super) fn logarithm(&mut self, base: &str) -> Result<(), ReadError> {
        self.emit(Kind::Logarithm);
        if is_digits(base) {
            return self.emit_digits(base);
        }
        self.emit(Kind::Name(base.to_owned().into(), Style::Bare));
        Ok(())
    }

    fn float(&mut self, text: &str) -> Result<(), ReadError> {
        let Some((decimal, "")) = Decimal::scan(text.strip_prefix('-').unwrap_or(text)) else {
            return Err(self.error("this is not a finite number", "write it as in Float('0.5')"));
        };
        self.emit(Kind::Open(')'));
        if text.starts_with('-') {
            self.emit(Kind::Operator(Operator::Sub));
        }
        self.emit_number(decimal, Numeral::Decimal)?;
        self.emit(Kind::Close(')'));
        Ok(())
    }

    /// The name that `[a, 1]` or `[\[Alpha], i, j]` gives, and what follows it.
    fn mathematica_subscript(&self, text: &'a str) -> Option<(String, &'a str)> {
        let part = |text: &'a str| {
            let text = text.trim_start();
            let word = leading_word(text);
            match text.strip_prefix('\\').and_then(latex::mathematica_letter) {
                Some((letter, rest)) => Some((letter.to_string(), rest.trim_start())),
                None => {
                    (!word.is_empty()).then(|| (word.to_owned(), text[word.len()..].trim_start()))
                }
            }
        };
        let (mut name, mut rest) = part(text.strip_prefix('[')?)?;
        while let Some(next) = rest.strip_prefix(',') {
            let (index, after) = part(next)?;
            (name, rest) = (self.joined(name, &index), after);
        }
        Some((name, rest.strip_prefix(']')?))
    }

    /// `%pi` or `%e`, after its `%`.
    pub(super) fn maxima_constant(&mut self) -> Option<Kind<'a>> {
        let word = leading_word(self.rest());
        let formula = [("pi", PI), ("e", EULER)].into_iter().find(|(name, _)| *name == word)?.1;
        self.position += word.len();
        Some(Kind::Constant(formula))
    }

    /// The `<double>` of `std::max<double>(a, b)`.
    pub(super) fn skip_template_arguments(&mut self) {
        let Some(inside) = self.rest().strip_prefix('<') else { return };
        if let Some(rest) = inside[leading_word(inside).len()..].strip_prefix('>') {
            self.leave(rest);
        }
    }
}

/// The string in `('x')` or `('x', real=True)`, and what follows the call.
fn python_string_call(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('(')?;
    let quote = inside.chars().next().filter(|c| ['\'', '"'].contains(c))?;
    let (string, rest) = inside[1..].split_once(quote)?;
    let keywords =
        rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_=, ".contains(c));
    Some((string, keywords.strip_prefix(')')?))
}
