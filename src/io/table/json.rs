//! JSON with its numbers as written and the place of each value, which `serde_json` would lose.
//! Comments and a last comma are allowed, and so is what Python prints: single quotes, tuples,
//! numbers as keys, `None` and `NaN`.

use super::Cell;
use crate::io::blank::skip_blank;
use crate::io::escape::unquote;
use crate::io::{ReadError, Span};

pub(in crate::io) enum Json<'a> {
    Scalar(Cell<'a>),
    /// With the place of the opening bracket.
    Array(Vec<Json<'a>>, Span),
    Object(Vec<Member<'a>>, Span),
}

pub(in crate::io) type Member<'a> = (Cell<'a>, Json<'a>);

/// More than any shape that is understood, with room for attributes, and so a bound on the recursion.
const DEEPEST: usize = 32;
const COMMENTS: [&str; 2] = ["//", "#"];

/// Whether the text opens with an object, or with a list of objects or of lists.
pub(in crate::io) fn starts(text: &str) -> bool {
    let mut signs = skip_blank(text, COMMENTS).chars().filter(|c| !c.is_whitespace());
    matches!(
        (signs.next(), signs.next()),
        (Some('{'), _) | (Some('['), Some('{' | '[' | '(' | ']'))
    )
}

/// The first name of the object, or list of objects, that the text opens with, and what follows its `:`.
pub(in crate::io) fn first_name(text: &str) -> Option<(Cell<'_>, &str)> {
    let mut parser = Parser { text, position: 0 };
    parser.eat('[');
    let name = parser.eat('{').then(|| parser.name().ok())??;
    parser.eat(':').then(|| (name, parser.rest()))
}

/// Whether the text opens with a list whose first item is a list of numbers and strings, and has
/// nothing in it that only a formula would.
pub(in crate::io) fn starts_with_rows(text: &str) -> bool {
    let is_row = |row: &Json<'_>| row.items().is_some_and(|row| row.len() > 1);
    let mut parser = Parser { text, position: 0 };
    parser.eat('[')
        && parser.value(0).is_ok_and(|first| is_row(&first))
        && parse(text).is_ok_and(|values| matches!(&values[..], [rows] if rows.is_data()))
}

/// The values that follow each other in the text: one, unless it is JSON Lines.
pub(in crate::io) fn parse(text: &str) -> Result<Vec<Json<'_>>, ReadError> {
    let mut parser = Parser { text, position: 0 };
    let mut values = Vec::new();
    while !parser.rest().is_empty() {
        values.push(parser.value(0)?);
    }
    Ok(values)
}

impl<'a> Json<'a> {
    pub(in crate::io) fn span(&self) -> Span {
        let (Self::Scalar(Cell { span, .. }) | Self::Array(_, span) | Self::Object(_, span)) = self;
        span.clone()
    }

    pub(in crate::io) fn scalar(&self) -> Option<&Cell<'a>> {
        if let Self::Scalar(cell) = self { Some(cell) } else { None }
    }

    pub(in crate::io) fn items(&self) -> Option<&[Self]> {
        if let Self::Array(items, _) = self { Some(items) } else { None }
    }

    /// None, unless this is an object.
    pub(in crate::io) fn members(&self) -> &[Member<'a>] {
        if let Self::Object(members, _) = self { members } else { &[] }
    }

    pub(in crate::io) fn keys(&self) -> Vec<&str> {
        self.members().iter().map(|(key, _)| key.text.as_ref()).collect()
    }

    pub(in crate::io) fn get(&self, key: &str) -> Option<&Self> {
        let member = self.members().iter().find(|(name, _)| name.text.eq_ignore_ascii_case(key));
        member.map(|(_, value)| value)
    }

    pub(in crate::io) fn take(&mut self, key: &str) -> Option<Self> {
        let Self::Object(members, _) = self else { return None };
        let position = members.iter().position(|(name, _)| name.text.eq_ignore_ascii_case(key))?;
        Some(members.remove(position).1)
    }

    fn is_data(&self) -> bool {
        match self {
            Self::Scalar(cell) => {
                cell.is_quoted || cell.is_null() || cell.text.parse::<f64>().is_ok()
            }
            Self::Array(items, _) => items.iter().all(Self::is_data),
            Self::Object(..) => true,
        }
    }

    pub(in crate::io) fn is_flat_array(&self) -> bool {
        self.items().is_some_and(|items| items.iter().all(|item| item.scalar().is_some()))
    }

    pub(in crate::io) fn is_flat_object(&self) -> bool {
        matches!(self, Self::Object(..))
            && self.members().iter().all(|(_, value)| value.scalar().is_some())
    }
}

struct Parser<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Parser<'a> {
    fn rest(&mut self) -> &'a str {
        let rest = skip_blank(&self.text[self.position..], COMMENTS);
        self.position = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, sign: char) -> bool {
        let found = self.rest().starts_with(sign);
        self.position += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> ReadError {
        ReadError::new(format!("the JSON needs {what} here"))
            .at(self.text, self.position..self.position + 1)
            .with_hint("check that brackets and quotes pair up, and that the file is not cut short")
    }

    fn value(&mut self, depth: usize) -> Result<Json<'a>, ReadError> {
        let start = self.text.len() - self.rest().len();
        if depth > DEEPEST {
            return Err(self.expected("less nesting"));
        }
        for (opening, closing) in [('[', ']'), ('(', ')')] {
            if self.eat(opening) {
                let items = self.items(closing, |parser| parser.value(depth + 1))?;
                return Ok(Json::Array(items, start..start + 1));
            }
        }
        if !self.eat('{') {
            return self.scalar().map(Json::Scalar);
        }
        let member = |parser: &mut Self| {
            let name = parser.name()?;
            if parser.eat(':') {
                Ok((name, parser.value(depth + 1)?))
            } else {
                Err(parser.expected("`:`"))
            }
        };
        Ok(Json::Object(self.items('}', member)?, start..start + 1))
    }

    fn items<T>(
        &mut self,
        closing: char,
        item: impl Fn(&mut Self) -> Result<T, ReadError>,
    ) -> Result<Vec<T>, ReadError> {
        let mut items = Vec::new();
        while !self.eat(closing) {
            items.push(item(self)?);
            if !self.eat(',') && !self.rest().starts_with(closing) {
                return Err(self.expected(&format!("`,` or `{closing}`")));
            }
        }
        Ok(items)
    }

    fn name(&mut self) -> Result<Cell<'a>, ReadError> {
        match self.rest().starts_with(|c: char| c == '"' || c == '\'' || c.is_ascii_digit()) {
            true => self.scalar(),
            false => Err(self.expected("a name in double quotes")),
        }
    }

    fn scalar(&mut self) -> Result<Cell<'a>, ReadError> {
        let rest = self.rest();
        let cell = if let Some(quoted) = rest.strip_prefix('\'') {
            let (text, length) =
                unquote(quoted, '\'').ok_or_else(|| self.expected("a well-formed string"))?;
            Cell { text, span: self.position..self.position + 1 + length, is_quoted: true }
        } else if rest.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
            let string = strings
                .next()
                .and_then(Result::ok)
                .ok_or_else(|| self.expected("a well-formed string"))?;
            Cell {
                text: string.into(),
                span: self.position..self.position + strings.byte_offset(),
                is_quoted: true,
            }
        } else {
            let length = rest
                .bytes()
                .take_while(|byte| byte.is_ascii_alphanumeric() || b"+-./".contains(byte))
                .count();
            Cell::plain(self.text, self.position..self.position + length)
        };
        self.position = cell.span.end;
        if cell.span.is_empty() { Err(self.expected("a value")) } else { Ok(cell) }
    }
}
