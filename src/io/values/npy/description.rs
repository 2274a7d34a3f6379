//! The header of a `.npy` file: a Python dictionary with the array's type, order and shape.

use std::io::Read;

use super::element::Element;
use crate::io::ReadError;
use crate::io::escape::unquote;
use crate::{Limit, Limits};

/// How every `.npy` file starts.
pub const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// The start of a `.npy` file of `f64` with this shape, of up to a thousand dimensions. The values
/// follow it row by row, little-endian.
pub fn npy_header(shape: &[u64]) -> Vec<u8> {
    const VERSION: [u8; 2] = [1, 0];
    const ALIGNMENT: usize = 64;
    let shape: String = shape.iter().map(|length| format!("{length},")).collect();
    let dictionary = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}");
    let start = NPY_MAGIC.len() + VERSION.len() + size_of::<u16>();
    let width = (start + dictionary.len() + 1).next_multiple_of(ALIGNMENT) - start - 1;
    let padded = format!("{dictionary}{}\n", " ".repeat(width - dictionary.len()));
    [NPY_MAGIC, &VERSION, &(padded.len() as u16).to_le_bytes(), padded.as_bytes()].concat()
}

pub(super) enum Fields {
    Plain(Element),
    Named(Vec<(String, Element)>),
}

pub(super) struct Description {
    pub(super) fields: Fields,
    pub(super) is_fortran_order: bool,
    pub(super) shape: Vec<u64>,
}

/// Fewer only at the end of the file.
pub(super) fn read_up_to(source: &mut impl Read, count: u64) -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    source.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn damaged() -> ReadError {
    ReadError::new("the header of this `.npy` file is damaged")
        .with_hint("write it with `numpy.save`")
}

impl Description {
    pub(super) fn read(source: &mut impl Read, limits: &Limits) -> Result<Self, ReadError> {
        let Some(&[version @ 1..=3, _]) = read_up_to(source, 8)?.strip_prefix(NPY_MAGIC) else {
            return Err(ReadError::new("this is not a `.npy` file of versions 1 to 3")
                .with_hint("write it with `numpy.save`, and not `numpy.savez`"));
        };
        let length = read_up_to(source, if version == 1 { 2 } else { 4 })?;
        let length = length.iter().rev().fold(0, |length, &byte| length << 8 | u64::from(byte));
        limits.check(Limit::FileBytes, length)?;
        let text = match read_up_to(source, length)? {
            bytes if (bytes.len() as u64) < length => return Err(damaged()),
            bytes if version == 3 => String::from_utf8(bytes).map_err(|_| damaged())?,
            latin_1 => latin_1.into_iter().map(char::from).collect(),
        };
        Literal(&text).description()
    }
}

/// What is left of the dictionary's text.
struct Literal<'a>(&'a str);

impl Literal<'_> {
    fn description(&mut self) -> Result<Description, ReadError> {
        let (mut fields, mut is_fortran_order, mut shape) = (None, None, None);
        self.list(["{", "}"], |this| {
            let key = this.string()?;
            this.expect(":")?;
            match key.as_str() {
                "descr" => fields = Some(this.fields()?),
                "fortran_order" if this.skips("False") => is_fortran_order = Some(false),
                "fortran_order" if this.skips("True") => is_fortran_order = Some(true),
                "shape" => shape = Some(this.list(["(", ")"], Self::number)?),
                _ => return Err(damaged()),
            }
            Ok(())
        })?;
        let ((fields, is_fortran_order), shape) =
            fields.zip(is_fortran_order).zip(shape).ok_or_else(damaged)?;
        Ok(Description { fields, is_fortran_order, shape })
    }

    fn fields(&mut self) -> Result<Fields, ReadError> {
        if !self.0.trim_start().starts_with('[') {
            return Element::parse(&self.string()?).map(Fields::Plain);
        }
        let field = |this: &mut Self| match this.list(["(", ")"], Self::string).as_deref() {
            Ok([name, element]) => Ok((name.clone(), Element::parse(element)?)),
            _ => Err(ReadError::new("a field of this array holds more than one value")
                .with_hint("give each variable a field of its own")),
        };
        match self.list(["[", "]"], field)? {
            fields if fields.iter().all(|(_, element)| element.size() == 0) => Err(damaged()),
            fields => Ok(Fields::Named(fields)),
        }
    }

    fn list<T>(
        &mut self,
        [opening, closing]: [&str; 2],
        mut item: impl FnMut(&mut Self) -> Result<T, ReadError>,
    ) -> Result<Vec<T>, ReadError> {
        let mut items = Vec::new();
        self.expect(opening)?;
        while !self.skips(closing) {
            items.push(item(self)?);
            if !self.skips(",") {
                self.expect(closing)?;
                break;
            }
        }
        Ok(items)
    }

    fn string(&mut self) -> Result<String, ReadError> {
        let quote = if self.skips("\"") { '"' } else { self.expect("'").map(|()| '\'')? };
        let (content, length) = unquote(self.0, quote).ok_or_else(damaged)?;
        self.0 = &self.0[length..];
        Ok(content.into_owned())
    }

    fn number(&mut self) -> Result<u64, ReadError> {
        let text = self.0.trim_start();
        self.0 = text.trim_start_matches(|c: char| c.is_ascii_digit());
        text[..text.len() - self.0.len()].parse().map_err(|_| damaged())
    }

    fn skips(&mut self, token: &str) -> bool {
        self.0.trim_start().strip_prefix(token).map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), ReadError> {
        if self.skips(token) { Ok(()) } else { Err(damaged()) }
    }
}
