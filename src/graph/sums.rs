//! What is to be summed over a graph: all paths or those of each pair of ends, with labels that
//! are variables or formulas.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::fresh::FreshNames;
use super::walk::Walk;
use super::{Dag, Edge, VertexId};
use crate::expr::{Expr, ExprBuilder, Names, NodeId, Program, natural_order};
use crate::{Limit, LimitError, Limits};

/// The path sums of a graph, as a [`Program`] to be.
///
/// With a partial derivative on each edge of a computational graph, the sums for each pair of a
/// source and a sink are the entries of its Jacobian.
///
/// ```
/// use pathsum::graph::{DagBuilder, PathSums};
/// use pathsum::expr::Program;
///
/// let dag = DagBuilder::new().edge("x", "u", "a").edge("y", "u", "b").edge("u", "f", "c").build()?;
/// let sums = PathSums::new(dag).each_pair().with_formulas(Program::new([("b", "1 - a".parse()?)])?);
/// let program = sums.program(&Default::default())?;
/// assert!(program.names().eq(["x_f", "y_f"]));
/// assert_eq!(program.output("y_f"), Some("(1 - a)*c".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PathSums {
    dag: Dag,
    is_each_pair: bool,
    formulas: Option<Program>,
}

/// A source and a sink, as positions among the named vertices.
type Pair = (usize, usize);

impl PathSums {
    /// The one sum over all paths, in which each label is a variable.
    pub fn new(dag: Dag) -> Self {
        Self { dag, is_each_pair: false, formulas: None }
    }

    /// Asks for an output `FROM_TO` for each source and sink that a path joins, in the natural
    /// order of their names. Where two would have one name, the later gets `_2`, `_3`, … appended.
    #[must_use]
    pub fn each_pair(self) -> Self {
        Self { is_each_pair: true, ..self }
    }

    /// Lets each label that names an output of `formulas` stand for that output.
    #[must_use]
    pub fn with_formulas(self, formulas: Program) -> Self {
        Self { formulas: Some(formulas), ..self }
    }

    /// What the labels stand for, if they are not just variables.
    pub fn formulas(&self) -> Option<&Program> {
        self.formulas.as_ref()
    }

    /// The same sums over another graph, such as [`Dag::with_own_weights`] gives.
    #[must_use]
    pub fn map_dag(self, change: impl FnOnce(Dag) -> Dag) -> Self {
        Self { dag: change(self.dag), ..self }
    }

    /// The graph.
    pub fn dag(&self) -> &Dag {
        &self.dag
    }

    /// The graph, without what was asked of it.
    pub fn into_dag(self) -> Dag {
        self.dag
    }

    /// Whether this is just the sum that the graph itself stands for.
    pub fn is_plain(&self) -> bool {
        !self.is_each_pair && self.formulas.is_none()
    }

    /// The sums by their definition: each vertex adds up its edges, each times the sum beyond it.
    ///
    /// That takes one sweep for each sink, or for each source if there are fewer, as reverse and
    /// forward differentiation do. All the outputs of a sweep share its sums, and products keep
    /// the order of the path.
    pub fn program(&self, limits: &Limits) -> Result<Program, LimitError> {
        let is_forward = self.is_each_pair && self.dag.sources().len() < self.dag.sinks().len();
        let (edges, starts, finishes) = self.edges_and_ends();
        let mut walk = Walk::new(edges, finishes.end, is_forward);
        let (starts, finishes) = if is_forward { (starts, finishes) } else { (finishes, starts) };

        let mut builder = ExprBuilder::new();
        let labels = self.label_nodes(&mut builder);
        let (mut outputs, mut summands) = (Vec::new(), Vec::new());
        let mut sums = vec![builder.integer(1); walk.vertex_count()];
        for start in starts {
            for vertex in walk.visit(start, |_| true) {
                for (edge, earlier) in walk.arrivals(vertex) {
                    let (label, sum) = (labels[edge.label.index()], sums[earlier]);
                    let (left, right) = if is_forward { (sum, label) } else { (label, sum) };
                    summands.push(builder.times(left, right));
                }
                if vertex != start {
                    sums[vertex] = builder.sum(summands.drain(..));
                }
                if finishes.contains(&vertex) {
                    let pair = if is_forward { (start, vertex) } else { (vertex, start) };
                    outputs.push((pair, sums[vertex]));
                }
                limits.check(Limit::Subexpressions, (builder.len() + outputs.len()) as u64)?;
            }
        }
        Ok(self.finish(builder, outputs))
    }

    /// The sums as `method` writes them, which is given the graph of each output in turn. What its
    /// results have in common is shared.
    ///
    /// ```
    /// # use pathsum::{Limits, graph::{Family, PathSums}, methods::Method};
    /// # let sums = PathSums::new("fib:9".parse::<Family>()?.build()?);
    /// let limits = Limits::default();
    /// let greedy = |dag: &_| Method::Greedy.apply_within(dag, &limits).map_err(Box::from);
    /// let program: Result<_, Box<dyn std::error::Error>> = sums.program_by(greedy, &limits);
    /// assert_eq!(program?.size().terms, Method::Greedy.apply(sums.dag())?.size().terms);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn program_by<E: From<LimitError>>(
        &self,
        mut method: impl FnMut(&Dag) -> Result<Expr, E>,
        limits: &Limits,
    ) -> Result<Program, E> {
        let (edges, sources, sinks) = self.edges_and_ends();
        let (mut builder, mut outputs) = (ExprBuilder::new(), Vec::new());
        let labels: FxHashMap<&str, NodeId> =
            self.dag.labels().zip(self.label_nodes(&mut builder)).collect();
        let fill = |builder: &mut ExprBuilder, name: &str| {
            labels.get(name).copied().unwrap_or_else(|| builder.named(name))
        };
        let mut add = |pair: Pair, dag: &Dag| {
            let sum = builder.import_with(&method(dag)?, fill);
            outputs.push((pair, sum));
            Ok::<_, E>(limits.check(Limit::Subexpressions, (builder.len() + outputs.len()) as u64)?)
        };
        if sources.len() == 1 && sinks.len() == 1 {
            add((sources.start, sinks.start), &self.dag)?;
        } else {
            let [mut forward, mut backward] =
                [true, false].map(|way| Walk::new(edges, sinks.end, way));
            for source in sources {
                for sink in
                    forward.visit(source, |_| true).into_iter().filter(|at| sinks.contains(at))
                {
                    let mut vertices = backward.visit(sink, |vertex| forward.has_visited(vertex));
                    vertices.reverse();
                    add((source, sink), &self.subgraph(&vertices, &backward))?;
                }
            }
        }
        Ok(self.finish(builder, outputs))
    }

    /// The edges to walk, and the sources and sinks among their ends.
    fn edges_and_ends(&self) -> (&[Edge], Range<usize>, Range<usize>) {
        let dag = &self.dag;
        if self.is_each_pair {
            let count = dag.vertex_count();
            (dag.named_edges(), 0..dag.sources().len(), count - dag.sinks().len()..count)
        } else {
            (dag.edges(), 0..1, dag.order() - 1..dag.order())
        }
    }

    /// The graph on the sorted `vertices` that a backward walk has just visited.
    fn subgraph(&self, vertices: &[usize], walk: &Walk<'_>) -> Dag {
        let number =
            |vertex: VertexId| VertexId::new(vertices.partition_point(|&at| at < vertex.index()));
        let (mut names, mut labels, mut edges) = (Names::default(), Names::default(), Vec::new());
        for &vertex in vertices {
            names.push_new(self.dag.vertex_name(vertex));
            edges.extend(walk.arrivals(vertex).map(|(edge, _)| Edge {
                from: number(edge.from),
                to: number(edge.to),
                label: labels.intern(self.dag.names().name(edge.label)),
            }));
        }
        Dag::from_sorted(names, edges, labels, Vec::new())
    }

    /// What each label stands for.
    fn label_nodes(&self, builder: &mut ExprBuilder) -> Vec<NodeId> {
        let mut formulas = FxHashMap::default();
        if let Some(program) = &self.formulas {
            let list = builder.import(program.body());
            formulas.extend(program.names().zip(builder.items(list)));
        }
        let node = |label| formulas.get(label).copied().unwrap_or_else(|| builder.named(label));
        self.dag.labels().map(node).collect()
    }

    fn finish(&self, mut builder: ExprBuilder, mut outputs: Vec<(Pair, NodeId)>) -> Program {
        if !self.is_each_pair {
            return builder.finish(outputs[0].1).into();
        }
        let name = |end: usize| natural_order(self.dag.given_name(end));
        outputs.sort_by_key(|&((source, sink), _)| (name(source), name(sink)));
        let mut names = FreshNames::default();
        let named = outputs.into_iter().map(|((source, sink), sum)| {
            let [source, sink] = [source, sink].map(|end| self.dag.given_name(end));
            let name = names.add(format!("{source}_{sink}"));
            (names.names.name(name).to_owned(), sum)
        });
        Program::from_builder(&mut builder, named.collect())
            .expect("a graph has a path, and the names are distinct")
    }
}
