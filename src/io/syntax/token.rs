//! The words of infix expressions.

use std::borrow::Cow;

use num_rational::BigRational;

use super::assembler::Operator;
use crate::io::Span;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind<'a> {
    Number(BigRational, Numeral),
    /// A name, which may be a definition, a function or several labels run together.
    Name(Cow<'a, str>, Style),
    /// A name in quotes, which is taken as it stands.
    Label(Cow<'a, str>),
    /// A name that can only be a function, such as `\sin` or `np.sin`.
    Function(Cow<'a, str>),
    /// A logarithm whose base is the next token.
    Logarithm,
    /// Rust's `.sin`, before its bracket.
    Method(&'a str),
    /// A name such as `M_PI`, as the formula that it stands for.
    Constant(&'static str),
    Operator(Operator),
    /// Julia's `//` between two integers.
    Ratio,
    /// Holds the bracket that will close it.
    Open(char),
    Close(char),
    /// A `|`, which may open or close.
    Bar,
    /// LaTeX's `\frac`.
    Fraction,
    /// `\sqrt` or `√`.
    Root,
    /// `=`, `:=` or Maxima's `:`.
    Equals,
    /// `==`.
    Equation,
    /// `+=` and the like.
    Update(Operator),
    Semicolon,
    Comma,
    /// A full stop, which may end a pasted formula.
    Stop,
    End,
}

impl Kind<'_> {
    /// Whether an operand can start with this, signs aside.
    pub(super) fn starts_operand(&self) -> bool {
        use Kind::{Constant, Fraction, Function, Label, Logarithm, Name, Number, Open, Root};
        matches!(
            self,
            Number(..)
                | Name(..)
                | Label(_)
                | Function(_)
                | Constant(_)
                | Open(_)
                | Logarithm
                | Fraction
                | Root
        )
    }
}

/// How a number was written, which in C and Fortran decides how it divides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numeral {
    Integer,
    Decimal,
}

/// How a name was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// Letter for letter.
    Bare,
    /// With a subscript or a command: `x_{1}`, `x₁`, `\alpha`.
    Typeset,
    /// As an element of an array: `x[1]`, `x(1)`.
    Indexed,
}

/// What lies between a token and the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    /// LaTeX's `&` or `\quad`.
    Alignment,
    Line,
    /// LaTeX's `\\`.
    Row,
    /// The end of a formula in LaTeX, such as `$`.
    Formula,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind<'a>,
    pub(super) span: Span,
    pub(super) gap: Gap,
}

pub(super) fn starts_name(c: char) -> bool {
    // Unicode counts raised and lowered letters as alphabetic, but `xⁿ` is no name.
    let is_script =
        matches!(c, '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d6a}' | '\u{2070}'..='\u{209f}');
    c == '_' || (c.is_alphabetic() && !is_script)
}

pub(super) fn continues_name(c: char) -> bool {
    let is_accent = matches!(c, '\u{300}'..='\u{36f}');
    c.is_ascii_digit() || starts_name(c) || is_accent
}

/// The letters, digits and `_` that start the text.
pub(super) fn leading_word(text: &str) -> &str {
    let ascii =
        text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return &text[..ascii];
    }
    &text[..text.find(|c| !continues_name(c)).unwrap_or(text.len())]
}

/// Whether a label reads back without quotes.
pub(in crate::io) fn is_plain_name(label: &str) -> bool {
    label.starts_with(starts_name) && label.chars().all(continues_name)
}

/// The token that a sign stands for.
pub(super) fn sign(c: char) -> Option<Kind<'static>> {
    Some(match c {
        '+' | '＋' => Kind::Operator(Operator::Add),
        '-' | '−' | '–' | '‐' | '‑' | '－' => Kind::Operator(Operator::Sub),
        '*' | '×' | '·' | '⋅' | '∙' | '•' | '∗' | '\u{2062}' => {
            Kind::Operator(Operator::Mul)
        }
        '/' | '÷' | '∕' | '⁄' => Kind::Operator(Operator::Div),
        '^' => Kind::Operator(Operator::Pow),
        '(' | '（' => Kind::Open(')'),
        '[' => Kind::Open(']'),
        '{' => Kind::Open('}'),
        '）' => Kind::Close(')'),
        ')' | ']' | '}' => Kind::Close(c),
        '=' => Kind::Equals,
        ';' => Kind::Semicolon,
        ',' => Kind::Comma,
        '.' => Kind::Stop,
        '|' => Kind::Bar,
        '√' => Kind::Root,
        _ => return None,
    })
}

pub(super) const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
pub(super) const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// The run of `script` digits that starts the text, in ASCII, and its length in bytes.
pub(super) fn script_digits(text: &str, script: [char; 10]) -> (String, usize) {
    let ascii = |c| script.iter().zip('0'..='9').find(|(digit, _)| **digit == c).map(|pair| pair.1);
    let digits = text.chars().map_while(ascii).collect();
    (digits, text.len() - text.trim_start_matches(script).len())
}

/// The `k` that `ₖ` stands for.
pub(super) fn lowered_letter(c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    "ₐₑₕᵢₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
        .chars()
        .zip("aehiklmnoprstuvx".chars())
        .find(|pair| pair.0 == c)
        .map(|pair| pair.1)
}

/// The `m` of `m[0][1]` or `m(1, 2)`.
pub(super) fn array_name(element: &str) -> &str {
    let name = element.split(['[', '(']).next().unwrap_or(element);
    let cell = name
        .split_once('{')
        .map(|(name, _)| name)
        .filter(|name| is_plain_name(name) && !name.ends_with('_'));
    cell.unwrap_or(name.trim_end_matches(r"\left"))
}

/// The length of the bracket that starts these bytes, with all that it holds.
pub(super) fn bracket_length(mut bytes: impl Iterator<Item = u8>) -> Option<usize> {
    let mut depth = 0usize;
    let closes = |byte: u8| {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0
    };
    bytes.position(closes).map(|at| at + 1)
}
