//! JSON as records of names and values. `serde_json` would round the numbers and forget the places.

use super::Pair;
use crate::io::blank::skip_blank;
use crate::io::table::Cell;
use crate::io::{ReadError, Span};

enum Json<'a> {
    Scalar(Cell<'a>),
    Array(Vec<Json<'a>>, Span),
    Object(Vec<(Cell<'a>, Json<'a>)>, Span),
}

/// More than any shape that is understood, and so a bound on the recursion.
const DEEPEST: usize = 8;
const COMMENTS: [&str; 2] = ["//", "#"];
const SHAPES: &str = r#"write {"a": 1, "b": "3/4"}, or a list of such objects"#;

pub(super) fn is_json(text: &str) -> bool {
    let mut signs = skip_blank(text, COMMENTS).chars().filter(|c| !c.is_whitespace());
    matches!((signs.next(), signs.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
}

/// The records in an object, a list of objects, an object of lists, a list of pairs, or JSON Lines.
/// An object whose one key holds any of those is looked into.
pub(super) fn records(text: &str) -> Result<Vec<Vec<Pair<'_>>>, ReadError> {
    let mut parser = Parser { text, position: 0 };
    let mut records = Vec::new();
    while !parser.rest().is_empty() {
        let value = parser.value(0)?;
        parser.collect(value, &mut records)?;
    }
    Ok(records)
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
        self.error(self.position..self.position + 1, &format!("the JSON needs {what} here"))
    }

    fn error(&self, span: Span, message: &str) -> ReadError {
        ReadError::new(message).at(self.text, span).with_hint(SHAPES)
    }

    fn value(&mut self, depth: usize) -> Result<Json<'a>, ReadError> {
        let start = self.text.len() - self.rest().len();
        if depth > DEEPEST {
            return Err(self.expected("a number"));
        }
        if self.eat('[') {
            return Ok(Json::Array(
                self.items(']', |parser| parser.value(depth + 1))?,
                start..start + 1,
            ));
        }
        if !self.eat('{') {
            return self.scalar().map(Json::Scalar);
        }
        let member = |parser: &mut Self| {
            if !parser.rest().starts_with('"') {
                return Err(parser.expected("a name in double quotes"));
            }
            let name = parser.scalar()?;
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

    fn scalar(&mut self) -> Result<Cell<'a>, ReadError> {
        let rest = self.rest();
        let cell = if rest.starts_with('"') {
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

    fn number(&self, value: Json<'a>) -> Result<Cell<'a>, ReadError> {
        match value {
            Json::Scalar(cell) => Ok(cell),
            Json::Array(_, span) | Json::Object(_, span) => {
                Err(self.error(span, "a single value belongs here"))
            }
        }
    }

    fn collect(&self, value: Json<'a>, records: &mut Vec<Vec<Pair<'a>>>) -> Result<(), ReadError> {
        let is_scalar = |value: &Json<'_>| matches!(value, Json::Scalar(_));
        let is_column = |value: &Json<'_>| matches!(value, Json::Array(items, _) if items.iter().all(is_scalar));
        match value {
            Json::Scalar(cell) => return Err(self.error(cell.span, "this value has no name")),
            Json::Array(items, _) if !items.is_empty() && items.iter().all(is_column) => {
                records
                    .push(items.into_iter().map(|pair| self.pair(pair)).collect::<Result<_, _>>()?);
            }
            Json::Array(items, _) => {
                items.into_iter().try_for_each(|item| self.collect(item, records))?
            }
            Json::Object(members, _)
                if !members.is_empty() && members.iter().all(|(_, value)| is_column(value)) =>
            {
                records.extend(self.transposed(members)?);
            }
            Json::Object(mut members, _) if members.len() == 1 && !is_scalar(&members[0].1) => {
                self.collect(members.remove(0).1, records)?;
            }
            Json::Object(members, _) => {
                let pairs =
                    members.into_iter().map(|(name, value)| Ok((name, self.number(value)?)));
                records.push(pairs.collect::<Result<_, ReadError>>()?);
            }
        }
        Ok(())
    }

    fn cells(&self, list: Json<'a>) -> Result<(Vec<Cell<'a>>, Span), ReadError> {
        match list {
            Json::Array(items, span) => Ok((
                items.into_iter().map(|item| self.number(item)).collect::<Result<_, _>>()?,
                span,
            )),
            Json::Object(_, span) | Json::Scalar(Cell { span, .. }) => {
                Err(self.error(span, "a list belongs here"))
            }
        }
    }

    fn pair(&self, list: Json<'a>) -> Result<Pair<'a>, ReadError> {
        let (cells, span) = self.cells(list)?;
        let pair = <[Cell<'_>; 2]>::try_from(cells).ok().filter(|[name, _]| name.is_quoted);
        pair.map(Pair::from).ok_or_else(|| self.error(span, "this is not a name and its value"))
    }

    fn transposed(
        &self,
        columns: Vec<(Cell<'a>, Json<'a>)>,
    ) -> Result<Vec<Vec<Pair<'a>>>, ReadError> {
        let mut records = Vec::new();
        for (index, (name, column)) in columns.into_iter().enumerate() {
            let (cells, span) = self.cells(column)?;
            if index > 0 && cells.len() != records.len() {
                return Err(self.error(span, "this list is not as long as the first"));
            }
            records.resize_with(cells.len(), Vec::new);
            records
                .iter_mut()
                .zip(cells)
                .for_each(|(record, cell)| record.push((name.clone(), cell)));
        }
        Ok(records)
    }
}
