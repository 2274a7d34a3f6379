//! The little of SVG that pictures and plots need.

use std::borrow::Cow;
use std::fmt::{self, Write};

use crate::io::escape::{is_unprintable, quote};

pub(super) const INK: &str = "#1f2933";
pub(super) const MUTED: &str = "#616e7c";

/// A position in pixels from the top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

/// An SVG document on a white ground, so that it reads in a dark page too.
pub(super) struct Svg(String);

impl Svg {
    pub(super) fn new(width: f64, height: f64, title: &str) -> Self {
        let (width, height) = (width.ceil(), height.ceil());
        let mut svg = Self(String::new());
        svg.line(format_args!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="{FONT_SIZE}">"#
        ));
        svg.line(format_args!("<title>{}</title>", escaped(title)));
        svg.line(format_args!(r#"<rect width="{width}" height="{height}" fill="white"/>"#));
        svg
    }

    /// Adds markup, which must hold none of the user's text.
    pub(super) fn line(&mut self, markup: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.0, "{markup}");
    }

    /// What `content` adds inherits the attributes.
    pub(super) fn group(
        &mut self,
        attributes: fmt::Arguments<'_>,
        content: impl FnOnce(&mut Self),
    ) {
        self.line(format_args!("<g {attributes}>"));
        content(self);
        self.line(format_args!("</g>"));
    }

    /// Any text, centred vertically on the point.
    pub(super) fn text(&mut self, at: Point, text: &str) {
        let (x, y) = (at.x, at.y + 0.35 * FONT_SIZE);
        let spaces = if text.contains(' ') { r#" xml:space="preserve""# } else { "" };
        self.line(format_args!(r#"<text x="{x:.1}" y="{y:.1}"{spaces}>{}</text>"#, escaped(text)));
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

const FONT_SIZE: f64 = 13.0;

/// Text that cannot be shown as it is gets quotes and escapes, so no two texts look the same.
fn shown(text: &str) -> Cow<'_, str> {
    let is_no_character = |c| matches!(c, '\u{fffe}' | '\u{ffff}');
    if !(text.starts_with('"') || text.contains(is_unprintable) || text.contains(is_no_character)) {
        return text.into();
    }
    quote(text).replace('\u{fffe}', r"\u{fffe}").replace('\u{ffff}', r"\u{ffff}").into()
}

fn escaped(text: &str) -> String {
    shown(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// A generous guess, since the viewer picks the font.
pub(super) fn text_width(text: &str) -> f64 {
    let ems = |c: char| match c {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | ' ' | '.' | ',' | ':' | '-' => 0.36,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.95,
        '\u{1100}'.. => 1.1,
        _ if c.is_uppercase() => 0.75,
        _ => 0.6,
    };
    shown(text).chars().map(ems).sum::<f64>() * FONT_SIZE
}
