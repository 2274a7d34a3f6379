//! Reading an input of any format.

use super::graph::GraphOptions;
use super::{InputFormat, ReadError, syntax};
use crate::Limits;
use crate::expr::Expr;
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

/// Reads graphs and expressions from text.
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
    beside: Option<&'a Dag>,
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
    pub fn beside(self, dag: &'a Dag) -> Self {
        Self { beside: Some(dag), ..self }
    }

    /// Reads a graph or an expression, as the format says.
    pub fn read(&self, text: &str, format: InputFormat) -> Result<Input, ReadError> {
        match format {
            InputFormat::Expr => self.read_expr(text).map(Input::Expr),
            _ => self.read_graph(text, format).map(Input::Graph),
        }
    }

    /// Reads infix text, lines of definitions, LaTeX or an s-expression.
    pub fn read_expr(&self, text: &str) -> Result<Expr, ReadError> {
        syntax::parse_expr(text, self.beside.map(|dag| dag.names().as_ref()), &self.limits)
    }
}
