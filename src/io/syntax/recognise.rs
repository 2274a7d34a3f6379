//! What can be told about a text from its tokens, without reading it.

use super::host;
use super::lexer::Lexer;
use super::token::{Gap, Kind, Numeral};
use super::vocabulary::Vocabulary;
use super::{Options, Source, sexpr};
use crate::Limits;

/// Whether the start of a file is surely a program: it is C or Fortran, or each of its commas is in a
/// bracket and each of its semicolons ends a definition.
pub(in crate::io) fn is_program(head: &str) -> bool {
    let Ok(formulas) = host::formulas(head) else {
        return head.contains(['=', ';']) && host::is_code(head);
    };
    if formulas.dialect.is_compiled() && head.contains(['=', '{']) && host::is_code(head) {
        return true;
    }
    let (options, limits) = (Options::default(), Limits::default());
    let vocabulary = Vocabulary::default();
    let mut lexer = Lexer::skimming(Source::new(&formulas, &options, &limits), &vocabulary);
    // A header of a function or an import has been blanked out, and its commas with it.
    let mut has_separator = formulas.text != head && formulas.text.contains('=');
    let (mut depth, mut has_name) = (0usize, false);
    let (mut follows_operand, mut is_defining) = (false, false);
    while let Ok(token) = lexer.next() {
        if depth == 0 && follows_operand && token.kind.starts_operand() {
            match token.gap {
                // Two cells side by side.
                Gap::Space => return false,
                Gap::Line => is_defining = false,
                _ => {}
            }
        }
        match token.kind {
            Kind::End => return has_name && has_separator,
            Kind::Equals | Kind::Update(_) => is_defining = true,
            Kind::Semicolon if depth == 0 && is_defining => {
                (has_separator, is_defining) = (true, false);
            }
            Kind::Comma | Kind::Semicolon if depth == 0 => return false,
            Kind::Comma => has_separator = true,
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth = depth.saturating_sub(1),
            Kind::Name(..) => has_name = true,
            _ => {}
        }
        follows_operand = matches!(
            token.kind,
            Kind::Name(..) | Kind::Label(_) | Kind::Number(..) | Kind::Close(_)
        );
    }
    false
}

/// Whether some number in the text has a decimal point or an exponent.
pub(in crate::io) fn has_decimals(text: &str) -> bool {
    let may_be_decimal =
        |pair: &[u8]| pair[0] == b'.' || (pair[0].is_ascii_digit() && b".eEdD`".contains(&pair[1]));
    if !text.as_bytes().windows(2).any(may_be_decimal) || sexpr::starts(text) {
        return false;
    }
    let Ok(formulas) = host::formulas(text) else { return false };
    let (options, limits, vocabulary) =
        (Options::default(), Limits::default(), Vocabulary::default());
    let mut lexer = Lexer::skimming(Source::new(&formulas, &options, &limits), &vocabulary);
    std::iter::from_fn(|| lexer.next().ok().filter(|token| token.kind != Kind::End))
        .any(|token| matches!(token.kind, Kind::Number(_, Numeral::Decimal)))
}
