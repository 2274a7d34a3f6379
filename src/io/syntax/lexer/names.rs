//! Names, with their subscripts, indices and qualifiers.

use std::borrow::Cow;

use super::Lexer;
use crate::io::ReadError;
use crate::io::number::{is_digits, leading_digits};
use crate::io::syntax::functions::{
    Meaning, c_constant, is_library, library_constant, may_be_array, meaning,
};
use crate::io::syntax::guesses::Guess;
use crate::io::syntax::host::Dialect;
use crate::io::syntax::token::{
    Kind, SUBSCRIPTS, Style, bracket_length, leading_word, lowered_letter, script_digits,
    starts_name,
};

impl<'a> Lexer<'a> {
    pub(super) fn name(&mut self) -> Result<(), ReadError> {
        let mut stem = leading_word(self.rest());
        if let Some(bare) = stem.strip_suffix('_') {
            match self.rest().as_bytes().get(stem.len()) {
                Some(b'{') => stem = bare,
                Some(b'\\') => return Err(self.unreadable_subscript()),
                _ => {}
            }
        }
        self.position += stem.len();
        if self.rest().starts_with(['.', ':', '-']) {
            return self.qualified(stem);
        }
        self.unqualified(stem)
    }

    fn unqualified(&mut self, stem: &'a str) -> Result<(), ReadError> {
        if let Some(formula) = c_constant(stem).filter(|_| !self.is_label(stem)) {
            self.emit(Kind::Constant(formula));
            return Ok(());
        }
        if self.rest().starts_with(['(', '[', '<']) && self.idiom(stem)? {
            return Ok(());
        }
        self.finish_name(stem.into(), Style::Bare)
    }

    /// A library's function or constant, a field such as `p.x` or `p->x`, or a name that a sign follows.
    fn qualified(&mut self, first: &'a str) -> Result<(), ReadError> {
        let (mut last, mut is_in_library) = (first, true);
        let marks: &[&str] =
            if self.source.dialect == Dialect::C { &["::", ".", "->"] } else { &["::", "."] };
        while let Some(rest) = marks.iter().find_map(|mark| self.rest().strip_prefix(mark)) {
            let word = leading_word(rest);
            is_in_library &= is_library(last);
            let is_method = rest[word.len()..].starts_with('(') && meaning(word).is_some();
            if !word.starts_with(starts_name) || (is_method && !is_in_library) {
                break;
            }
            last = word;
            self.leave(&rest[word.len()..]);
        }
        let is_alone = self.scanned().len() == first.len();
        if is_alone {
            // Julia's `sin.(x)`.
            if self.rest().starts_with(".(") {
                self.position += 1;
                self.emit(Kind::Function(first.into()));
                return Ok(());
            }
            return self.unqualified(first);
        }
        let qualifiers = self.scanned()[..self.scanned().len() - last.len()].split(['.', ':']);
        let is_in_library = qualifiers.filter(|part| !part.is_empty()).all(is_library);
        if is_in_library && let Some(formula) = library_constant(first, last) {
            self.emit(Kind::Constant(formula));
        } else if self.idiom(if is_in_library { last } else { self.scanned() })? {
        } else if is_in_library && self.rest().starts_with(['(', '<']) {
            self.skip_template_arguments();
            // SymPy's `S(1)` is 1.
            self.emit(Kind::Function(if last == "S" { "sympify" } else { last }.into()));
        } else {
            let name = self.scanned();
            // An accessor, as in `q.w()`.
            self.eat("()");
            self.finish_name(name.into(), Style::Bare)?;
        }
        Ok(())
    }

    /// Emits a name with whatever subscript or indices follow it.
    pub(super) fn finish_name(
        &mut self,
        stem: Cow<'a, str>,
        style: Style,
    ) -> Result<(), ReadError> {
        // Most names end here.
        if matches!(self.rest().as_bytes().first(), None | Some(b' ' | b'\n' | b'*' | b'+' | b')'))
        {
            self.emit(Kind::Name(stem, style));
            return Ok(());
        }
        let (name, style) = match self.subscripted(&stem)? {
            Some(name) => (name.into(), Style::Typeset),
            None => (stem, style),
        };

        if self.is_sympy_call() {
            self.emit(Kind::Function(name));
            return Ok(());
        }
        let is_function = || match meaning(&name) {
            _ if self.source.declares(&name) => true,
            // In a rule `x(2)` is a product or a call, and never an element.
            _ if self.source.is_pattern && self.rest().starts_with('(') => true,
            _ if self.rest().starts_with('[') && may_be_array(&name, self.source.dialect) => false,
            None | Some(Meaning::Matrix | Meaning::Derivative) => false,
            Some(_) => true,
        };
        let has_braces = style == Style::Bare && !self.source.dialect.is_latex();
        if !self.rest().starts_with(['(', '[', '{', '\\'])
            || (self.rest().starts_with('{') && !has_braces)
            || is_function()
        {
            self.emit(Kind::Name(name, style));
            return Ok(());
        }
        let (mut element, after_name) = (None::<String>, self.position);
        while let Some((indices, rest)) = indices(self.rest(), element.is_none()) {
            self.leave(rest);
            for index in indices.split(',') {
                element = Some(
                    self.joined(element.take().unwrap_or_else(|| name.to_string()), index.trim()),
                );
            }
        }
        // `A[0][j]` is a call.
        if self.rest().starts_with('[')
            && self.scanned().ends_with(']')
            && !self.source.dialect.is_latex()
        {
            (element, self.position) = (None, after_name);
        }
        match element {
            None => self.emit(Kind::Name(name, style)),
            // The prompts of Mathematica.
            Some(_) if (name == "Out" && self.eat("=")) || (name == "In" && self.eat(":=")) => {}
            Some(element) => {
                if self.scanned().starts_with("S(") && self.rest().starts_with('/') {
                    self.guesses.add(Guess::SympifiedInteger, self.scanned());
                }
                self.emit(Kind::Name(element.into(), Style::Indexed));
            }
        }
        Ok(())
    }

    /// Whether what follows is as in SymPy's LaTeX for a call, `f{\left(x \right)}` or `f^{2}{\left(x \right)}`.
    fn is_sympy_call(&self) -> bool {
        /// In bytes. It keeps towers of powers from taking quadratic time.
        const LONGEST_EXPONENT: usize = 200;
        let rest = self.rest();
        let exponent = rest.strip_prefix('^').filter(|it| it.starts_with('{'));
        let length = exponent.and_then(|it| bracket_length(it.bytes().take(LONGEST_EXPONENT)));
        rest[length.map_or(0, |length| length + 1)..].starts_with(r"{\left(")
    }

    /// The name with the subscript that follows, if one does: `_{1}` and `₁` append `1`, and `_{{12}}` appends `_12`.
    pub(super) fn subscripted(&mut self, stem: &str) -> Result<Option<String>, ReadError> {
        let rest = self.rest();
        if rest.starts_with(SUBSCRIPTS) {
            let (index, length) = script_digits(rest, SUBSCRIPTS);
            self.position += length;
            return Ok(Some(self.joined(stem.to_owned(), &index)));
        }
        let letters: String = rest.chars().map_while(lowered_letter).collect();
        if !letters.is_empty() {
            self.leave(rest.trim_start_matches(|c| lowered_letter(c).is_some()));
            return Ok(Some(self.joined(stem.to_owned(), &letters)));
        }
        let Some(inside) = rest.strip_prefix("_{") else { return Ok(None) };
        let wrappers = ["{", r"\mathrm{", r"\mathit{", r"\text{", r"\textrm{"];
        let wrapped = wrappers.iter().find_map(|wrapper| inside.strip_prefix(wrapper));
        let (inside, closing) = wrapped.map_or((inside, "}"), |inside| (inside, "}}"));
        let end = inside
            .find(['{', '}'])
            .filter(|&end| !stem.is_empty() && inside[end..].starts_with(closing));
        let end = end.ok_or_else(|| self.unreadable_subscript())?;
        self.leave(&inside[end + closing.len()..]);
        let words: Vec<_> = inside[..end].split_whitespace().collect();
        Ok(Some(match wrapped {
            Some(_) if is_digits(&inside[..end]) => format!("{stem}_{}", &inside[..end]),
            _ => self.joined(stem.to_owned(), &words.concat()),
        }))
    }

    /// `a1` for `a` and `1`, unless that would run two numbers together or the graph spells it `a_1`.
    pub(super) fn joined(&self, mut name: String, index: &str) -> String {
        let joins = is_digits(index) && !name.ends_with(|c: char| c.is_ascii_digit());
        if joins
            && (self.is_label(&format!("{name}{index}"))
                || !self.is_label(&format!("{name}_{index}")))
        {
            name += index;
        } else if leading_word(index) == index {
            name.extend(["_", index]);
        } else {
            name.extend(["_{", index, "}"]);
        }
        name
    }

    fn is_label(&self, name: &str) -> bool {
        self.source.options.labels.is_some_and(|labels| labels.find(name).is_some())
    }

    fn unreadable_subscript(&self) -> ReadError {
        let hint = "a subscript is plain text in braces after a name, as in a_{12}";
        self.error("this subscript cannot be read", hint)
    }
}

/// The integers in the bracket that starts the text, if it holds nothing else, and what follows it.
/// Only the first bracket after a name may be round: `x(1)(2)` is twice `x1`.
fn indices(text: &str, is_first: bool) -> Option<(&str, &str)> {
    let brackets = [("[[", "]]"), ("[", "]"), ("(", ")"), (r"\left(", r"\right)"), ("{", "}")];
    let opens = |&(opening, closing)| Some((text.strip_prefix::<&str>(opening)?, closing));
    let (inside, closing) = brackets[..if is_first { 5 } else { 2 }].iter().find_map(opens)?;
    let length = inside.find(|c: char| !c.is_ascii_digit() && !", -".contains(c))?;
    let is_integer = |index: &str| {
        let digits = index.trim().strip_prefix('-').unwrap_or(index.trim());
        !digits.is_empty() && leading_digits(digits) == digits
    };
    let rest = inside[length..].strip_prefix(closing)?;
    inside[..length].split(',').all(is_integer).then_some((&inside[..length], rest))
}
