//! Reading and writing graphs, expressions and numbers.
//!
//! [`read_file`] decodes a file, [`InputFormat::guess`] tells what it holds, and a [`Reader`]
//! reads it. An expression or a program also parses with [`str::parse`], and [`write_expr`],
//! [`write_program`] or a [`Writer`] writes one.

mod blank;
mod decode;
mod egraph;
mod error;
mod escape;
mod graph;
mod guess;
mod note;
mod number;
mod picture;
mod print;
mod reader;
mod rules;
mod syntax;
mod table;
mod values;

pub use decode::*;
pub use egraph::{write_egraph_dot, write_egraph_json};
pub(crate) use error::Span;
pub use error::{Place, ReadError};
pub use escape::printable;
pub use guess::*;
pub use note::{Note, Noted};
pub use picture::{draw_dot, draw_svg, plot_growth, plot_search};
pub use print::{
    Constants, Format, FunctionName, FunctionNameError, Writer, write_expr, write_label,
    write_pattern, write_program,
};
pub use reader::{Input, Reader};
pub use rules::{OmittedRule, RuleFile, RuleFormat, RuleSet, RuleWriter};
pub use values::*;
