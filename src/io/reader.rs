//! Reading an input of any format.

use super::graph::{self, Edges};
use super::table::Delimiter;
use super::{InputFormat, ReadError, guess, syntax};
use crate::Limits;
use crate::expr::Expr;
use crate::graph::{Dag, DagBuilder, LabelBy};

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
    limits: Limits,
    /// Holds the choices of source, sink and labelling, and no edges.
    builder: DagBuilder,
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

    /// Chooses how unlabelled edges are named.
    #[must_use]
    pub fn label_by(mut self, label_by: LabelBy) -> Self {
        self.builder.label_by(label_by);
        self
    }

    /// Keeps only the paths that start at this vertex.
    #[must_use]
    pub fn source(mut self, name: &str) -> Self {
        self.builder.source(name);
        self
    }

    /// Keeps only the paths that end at this vertex.
    #[must_use]
    pub fn sink(mut self, name: &str) -> Self {
        self.builder.sink(name);
        self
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

    /// Reads a graph.
    pub fn read_graph(&self, text: &str, format: InputFormat) -> Result<Dag, ReadError> {
        if text.trim().is_empty() {
            return Err(ReadError::new("the input is empty"));
        }
        let mut edges = Edges { text, limits: &self.limits, builder: self.builder.clone() };
        match format {
            InputFormat::Edges => graph::read_table(&mut edges, Delimiter::Spaces)?,
            InputFormat::Csv => {
                let delimiter = Delimiter::detect(guess::head(text)).unwrap_or(Delimiter::Spaces);
                graph::read_table(&mut edges, delimiter)?;
            }
            InputFormat::Dot => graph::dot::read(&mut edges)?,
            InputFormat::GraphMl => graph::graphml::read(&mut edges)?,
            InputFormat::Expr => {
                return Err(ReadError::new("this is an expression, and a graph is needed"));
            }
        }
        Ok(edges.builder.build()?)
    }
}
