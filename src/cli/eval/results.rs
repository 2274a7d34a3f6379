//! Values as lines, CSV, JSON or a NumPy array.

use std::borrow::Cow;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};

use pathsum::eval::Value;
use pathsum::io::{npy_header, printable, write_label};
use serde_json::json;

use crate::cli::json::{self, FORMAT};
use crate::cli::progress::Progress;
use crate::cli::style::warn;
use crate::cli::{CliError, Output};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Text,
    Json,
    Array,
}

/// How the values of a point are written.
pub struct Style<'a> {
    pub form: Form,
    /// Of the outputs.
    pub names: Vec<&'a str>,
    pub digits: Option<u32>,
    /// Whether `exact` could take over from `f64`.
    pub has_exact_values: bool,
}

impl Style<'_> {
    /// The values of the only point.
    pub fn write(&self, values: &[Value], out: &mut Output) -> Result<(), CliError> {
        let progress = Progress::start("writing the value");
        let texts = Vec::from_iter(values.iter().map(|value| self.show(value)));
        drop(progress);
        if values.iter().any(is_not_finite) {
            self.warn_of_overflow();
        }
        match (self.form, &texts[..]) {
            (Form::Array, _) => {
                out.write_all(&self.array_header(None))?;
                values.iter().try_for_each(|value| write_float(value, out))
            }
            (Form::Json, _) => {
                let key = if values.len() == 1 { "value" } else { "outputs" };
                out.json(json!({ key: self.to_json(values.iter().zip(texts)) }))
            }
            (Form::Text, [text]) => out.line(text),
            (Form::Text, _) => {
                let line = |(name, text): (&&str, _)| format!("{} = {text}", write_label(name));
                out.line(Vec::from_iter(self.names.iter().zip(texts).map(line)).join("\n"))
            }
        }
    }

    fn show(&self, value: &Value) -> String {
        self.digits.map_or_else(|| value.to_string(), |digits| value.to_decimal(digits as usize))
    }

    /// The only value, or an object with each under its name. A value has JSON's own type where
    /// that loses nothing, and is otherwise its text.
    fn to_json<'v>(&self, shown: impl Iterator<Item = (&'v Value, String)>) -> serde_json::Value {
        let mut values = shown.map(|(value, text)| match value {
            Value::Float(float) if float.is_finite() => text.parse().unwrap_or(*float).into(),
            Value::Bool(truth) => (*truth).into(),
            _ => serde_json::Value::from(text),
        });
        match self.names[..] {
            [_] => values.next().unwrap_or_default(),
            _ => self.names.iter().copied().zip(values).collect(),
        }
    }

    fn array_header(&self, rows: Option<u64>) -> Vec<u8> {
        let columns = Some(self.names.len() as u64).filter(|&count| count > 1);
        npy_header(&Vec::from_iter(rows.into_iter().chain(columns)))
    }

    fn warn_of_overflow(&self) {
        let remedy =
            if self.has_exact_values { "; `--domain exact --decimal` cannot overflow" } else { "" };
        warn(format_args!("a value is not finite in f64{remedy}"));
    }
}

/// The values of many points, written as they come. Nothing is written before the first.
pub struct Rows<'a> {
    style: &'a Style<'a>,
    out: &'a mut Output,
    /// How many will come, if that is known.
    expected: Option<u64>,
    /// An array starts with its length, so until that is known its values wait here.
    waiting: Option<BufWriter<File>>,
    count: u64,
    has_overflowed: bool,
    row: Vec<Value>,
    progress: Progress,
}

impl<'a> Rows<'a> {
    pub fn new(
        style: &'a Style<'a>,
        expected: Option<u64>,
        out: &'a mut Output,
    ) -> Result<Self, CliError> {
        let must_wait = style.form == Form::Array && expected.is_none();
        let waiting = must_wait.then(tempfile::tempfile).transpose()?.map(BufWriter::new);
        let progress = Progress::start("evaluating");
        Ok(Self {
            style,
            out,
            expected,
            waiting,
            count: 0,
            has_overflowed: false,
            row: Vec::new(),
            progress,
        })
    }

    pub fn write(&mut self, values: impl IntoIterator<Item = Value>) -> Result<(), CliError> {
        if self.count == 0 {
            self.open()?;
        }
        self.count += 1;
        let Self { style, out, row, .. } = self;
        row.clear();
        row.extend(values);
        self.has_overflowed |= row.iter().any(is_not_finite);
        if self.count.is_multiple_of(if style.form == Form::Array { 1 << 16 } else { 1024 }) {
            self.progress.set_message(format!("evaluated {} points", self.count));
        }
        match (style.form, &mut self.waiting) {
            (Form::Array, Some(file)) => row.iter().try_for_each(|value| write_float(value, file)),
            (Form::Array, None) => row.iter().try_for_each(|value| write_float(value, out)),
            (Form::Json, _) => {
                let text = json::text(&style.to_json(row.iter().map(|it| (it, style.show(it)))));
                let comma = if self.count == 1 { "" } else { "," };
                Ok(write!(out, "{comma}\n    {}", text.replace('\n', "\n    "))?)
            }
            (Form::Text, _) => (1..).zip(&*row).try_for_each(|(column, value)| {
                let end = if column == row.len() { '\n' } else { ',' };
                Ok(write!(out, "{}{end}", style.show(value))?)
            }),
        }
    }

    fn open(&mut self) -> std::io::Result<()> {
        match self.style.form {
            Form::Json => write!(self.out, "{{\n  \"format\": {FORMAT},\n  \"values\": ["),
            Form::Text if self.style.names.len() > 1 => {
                writeln!(
                    self.out,
                    "{}",
                    Vec::from_iter(self.style.names.iter().map(|it| title(it))).join(",")
                )
            }
            Form::Array if self.waiting.is_none() => {
                self.out.write_all(&self.style.array_header(self.expected))
            }
            _ => Ok(()),
        }
    }

    pub fn finish(mut self) -> Result<(), CliError> {
        if self.count == 0 {
            self.open()?;
        }
        if self.has_overflowed {
            self.style.warn_of_overflow();
        }
        if let Some(waiting) = self.waiting {
            let mut file = waiting.into_inner().map_err(std::io::IntoInnerError::into_error)?;
            file.rewind()?;
            self.out.write_all(&self.style.array_header(Some(self.count)))?;
            std::io::copy(&mut file, self.out)?;
        }
        match (self.style.form, self.count) {
            (Form::Json, 0) => self.out.line("]\n}"),
            (Form::Json, _) => self.out.line("\n  ]\n}"),
            _ => Ok(()),
        }
    }
}

fn is_not_finite(value: &Value) -> bool {
    matches!(value, Value::Float(float) if !float.is_finite())
}

fn write_float(value: &Value, out: &mut impl Write) -> Result<(), CliError> {
    let &Value::Float(float) = value else {
        return Err(CliError::bad_input("an array holds only f64"));
    };
    Ok(out.write_all(&float.to_le_bytes())?)
}

/// A cell of CSV. An apostrophe keeps a spreadsheet from taking it for a formula.
fn title(name: &str) -> Cow<'_, str> {
    let mut text = printable(name);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.to_mut().insert(0, '\'');
    }
    match text.contains([',', '"', ';', ' ', '#']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")).into(),
        false => text,
    }
}
