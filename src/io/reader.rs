//! Reading an input of any format.

use super::graph::GraphOptions;
use super::{InputFormat, Noted, ReadError, syntax};
use crate::Limits;
use crate::expr::{Expr, Program};
use crate::graph::Dag;

/// What an input file holds.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a program holds one or two")]
pub enum Input {
    /// A graph, which stands for its path sum.
    Graph(Dag),
    /// An expression.
    Expr(Expr),
}

/// Reads graphs, expressions and programs from text.
///
/// ```
/// use pathsum::io::{InputFormat, Reader};
///
/// let dag = Reader::new().read_graph("s m a1\nm t a2\ns t b1", InputFormat::Edges)?;
/// let expr = Reader::new().beside(&dag).read_expr("a1a2 + b_{1}")?;
/// assert_eq!(expr, "a1*a2 + b1".parse()?);
/// # Ok::<(), pathsum::io::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader<'a> {
    pub(super) limits: Limits,
    pub(super) graph: GraphOptions,
    syntax: syntax::Options<'a>,
}

impl<'a> Reader<'a> {
    /// A reader with the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits on what is read.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }

    /// Reads names in the light of this graph's labels, so that `a1a2` and `a_1*a_2` can mean `a1*a2`.
    #[must_use]
    pub fn beside(mut self, dag: &'a Dag) -> Self {
        self.syntax.labels = Some(dag.names());
        self
    }

    /// Reads names in the light of these expressions, which may include the one that is read. Whether
    /// `f(x + y)` is a call, whether `pi` is π and how a name is spelled are decided for all alike.
    ///
    /// ```
    /// use pathsum::io::Reader;
    ///
    /// assert!(!Reader::new().read_expr("f(x + y)")?.has_calls());
    /// assert!(Reader::new().among(["f(x) + f(y)"]).read_expr("f(x + y)")?.has_calls());
    /// # Ok::<(), pathsum::io::ReadError>(())
    /// ```
    #[must_use]
    pub fn among(mut self, texts: impl IntoIterator<Item = &'a str>) -> Self {
        self.syntax.among.extend(texts);
        self
    }

    /// Declares names to be unknown functions wherever they stand before a bracket.
    #[must_use]
    pub fn functions<N: Into<String>>(mut self, names: impl IntoIterator<Item = N>) -> Self {
        self.syntax.functions.extend(names.into_iter().map(Into::into));
        self
    }

    /// Makes these definitions a program's outputs, in place of those that nothing later uses.
    /// A text with no definitions is read as it stands.
    #[must_use]
    pub fn outputs<N: Into<String>>(mut self, names: impl IntoIterator<Item = N>) -> Self {
        self.syntax.outputs.extend(names.into_iter().map(Into::into));
        self
    }

    /// Reads a graph or an expression, as the format says.
    pub fn read(&self, text: &str, format: InputFormat) -> Result<Input, ReadError> {
        match format {
            InputFormat::Expr => self.read_expr(text).map(Input::Expr),
            _ => self.read_graph(text, format).map(Input::Graph),
        }
    }

    /// Reads as [`read_program`](Self::read_program) does, without the notes. Several outputs are an error.
    pub fn read_expr(&self, text: &str) -> Result<Expr, ReadError> {
        syntax::only_output(&self.read_program(text)?.value)
    }

    /// Reads a formula, a list, lines of definitions, LaTeX, pasted code or an s-expression.
    ///
    /// ```
    /// use pathsum::io::Reader;
    ///
    /// let read = Reader::new().read_program("t = a(b + c); f = t^2; g = sin(t)")?;
    /// assert!(read.value.names().eq(["f", "g"]));
    /// assert_eq!(read.notes[0].message(), "`a` before a bracket is read as a factor");
    /// # Ok::<(), pathsum::io::ReadError>(())
    /// ```
    pub fn read_program(&self, text: &str) -> Result<Noted<Program>, ReadError> {
        syntax::parse_program(text, &self.syntax, &self.limits)
    }

    /// Reads `a = b`, `a == b` or `Eq(a, b)`, perhaps below some definitions, and gives the two sides.
    /// The value is `None` if the text is well formed but no equation.
    ///
    /// ```
    /// use pathsum::io::Reader;
    ///
    /// let [left, right] = Reader::new().read_equation("s = a + b; s^2 == s*s")?.value.unwrap();
    /// assert_eq!([left.to_string(), right.to_string()], ["(a + b)^2", "(a + b)*(a + b)"]);
    /// # Ok::<(), pathsum::io::ReadError>(())
    /// ```
    pub fn read_equation(&self, text: &str) -> Result<Noted<Option<[Program; 2]>>, ReadError> {
        syntax::parse_equation(text, &self.syntax, &self.limits)
    }
}
