//! White space and line comments.

/// The text after any white space, and any comments that start with one of these marks.
pub(super) fn skip_blank<'a>(text: &'a str, comments: [&str; 2]) -> &'a str {
    let mut rest = text.trim_start();
    while comments.iter().any(|mark| rest.starts_with(mark)) {
        rest = rest.split_once('\n').map_or("", |(_, next)| next).trim_start();
    }
    rest
}
