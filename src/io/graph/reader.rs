//! The part of a [`Reader`] that reads graphs.

use rustc_hash::FxHashSet;

use super::edges::Unreadable;
use super::vertices::note_floats;
use super::{
    Edges, adjacency, dot, edge_table, foreign, formulas, gml, graphml, json, market, matrix, pajek,
};
use crate::graph::{Dag, LabelBy, PathSums};
use crate::io::decode::head;
use crate::io::table::{Delimiter, Layout, listed};
use crate::io::{InputFormat, Note, Noted, ReadError, Reader, Spellings};

impl Reader<'_> {
    /// Chooses how unlabelled edges are named.
    #[must_use]
    pub fn label_by(mut self, label_by: LabelBy) -> Self {
        self.graph.label_by = label_by;
        self
    }

    /// Keeps only the paths that start at this vertex, which may also be given by the name that it shows.
    #[must_use]
    pub fn source(self, name: &str) -> Self {
        self.sources([name])
    }

    /// Keeps only the paths that end at this vertex, which may also be given by the name that it shows.
    #[must_use]
    pub fn sink(self, name: &str) -> Self {
        self.sinks([name])
    }

    /// Keeps only the paths that start at one of these vertices, as
    /// [`DagBuilder::sources`](crate::graph::DagBuilder::sources) does.
    #[must_use]
    pub fn sources(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.graph.sources = names.into_iter().map(Into::into).collect();
        self
    }

    /// Keeps only the paths that end at one of these vertices.
    #[must_use]
    pub fn sinks(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.graph.sinks = names.into_iter().map(Into::into).collect();
        self
    }

    /// States the layout of a graph's file, so that it is not guessed.
    #[must_use]
    pub fn layout(mut self, layout: Layout) -> Self {
        self.graph.layout = layout;
        self
    }

    /// Says whether [`Self::read_path_sums`] reads each label as a formula, such as `1-p` or
    /// `cos(x)`. If that is not said, a label is a name, and one that looks like a formula gets a note.
    #[must_use]
    pub fn formula_labels(mut self, are_formulas: bool) -> Self {
        self.graph.formula_labels = Some(are_formulas);
        self
    }

    /// Keeps labels apart that are spellings of one name. See [`Spellings`].
    #[must_use]
    pub fn exact_labels(mut self) -> Self {
        self.graph.keeps_label_spellings = true;
        self
    }

    /// Keeps vertices apart that are spellings of one name.
    #[must_use]
    pub fn exact_vertices(mut self) -> Self {
        self.graph.keeps_vertex_spellings = true;
        self
    }

    /// Reads a graph, and refuses it if a weight is not a number. [`Self::read_path_sums`] also
    /// tells what had to be guessed.
    pub fn read_graph(&self, text: &str, format: InputFormat) -> Result<Dag, ReadError> {
        let mut edges = self.collect(text, format)?;
        match edges.describe()?.first {
            Some(unreadable) => Err(unreadable),
            None => self.build(&mut edges),
        }
    }

    /// Reads a graph with all that its file says about its sums, and the guesses that this took.
    /// An edge whose weight is not a number has none, and a note says so.
    ///
    /// ```
    /// use pathsum::io::{InputFormat, Reader};
    ///
    /// let text = "s a p\ns b 1-p\na t q\nb t 1-q";
    /// let plain = Reader::new().read_path_sums(text, InputFormat::Edges)?;
    /// assert_eq!(plain.notes[0].message(), "the label `1-p` is read as one name");
    ///
    /// let tree = Reader::new().formula_labels(true).read_path_sums(text, InputFormat::Edges)?.value;
    /// let program = tree.program(&Default::default())?;
    /// assert_eq!(program.as_expr(), Some(&"p*q + (1 - p)*(1 - q)".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_path_sums(
        &self,
        text: &str,
        format: InputFormat,
    ) -> Result<Noted<PathSums>, ReadError> {
        let mut edges = self.collect(text, format)?;
        let unreadable = edges.describe()?;
        edges.notes.extend(note_on(unreadable));
        self.path_sums(edges)
    }

    /// Treats a graph that is at hand as [`Self::read_path_sums`] treats one in a file: it chooses
    /// the sources and sinks, and reads labels as formulas.
    pub fn path_sums_of(&self, dag: Dag) -> Result<Noted<PathSums>, ReadError> {
        let mut edges = Edges::new("", &self.limits, &self.graph);
        let chooses_ends = !(self.graph.sources.is_empty() && self.graph.sinks.is_empty());
        if !chooses_ends || dag.edge_count() == 0 {
            return self.interpret(dag, |_| true, Vec::new());
        }
        for ((from, to, label), weight) in dag.labelled_edges().zip(dag.edge_weights()) {
            edges.builder.edge_with(from, to, Some(label), weight.cloned());
        }
        self.path_sums(edges)
    }

    fn collect<'a>(&'a self, text: &'a str, format: InputFormat) -> Result<Edges<'a>, ReadError> {
        if text.trim().is_empty() {
            return Err(ReadError::new("the input is empty"));
        }
        foreign::refuse(text)?;
        let mut edges = Edges::new(text, &self.limits, &self.graph);
        let detected = || Delimiter::detect(head(text)).unwrap_or(Delimiter::Spaces);
        match format {
            InputFormat::Edges => edge_table::read(&mut edges, Delimiter::Spaces),
            InputFormat::Csv => edge_table::read(&mut edges, detected()),
            InputFormat::Dot => dot::read(&mut edges),
            InputFormat::GraphMl => graphml::read(&mut edges),
            InputFormat::Matrix => matrix::read(&mut edges),
            InputFormat::MatrixMarket => market::read(&mut edges),
            InputFormat::AdjacencyList => adjacency::read(&mut edges),
            InputFormat::Json => json::read(&mut edges),
            InputFormat::Gml => gml::read(&mut edges),
            InputFormat::Pajek => pajek::read(&mut edges),
            InputFormat::Expr => {
                Err(ReadError::new("this is an expression, and a graph is needed"))
            }
        }?;
        Ok(edges)
    }

    fn path_sums(&self, mut edges: Edges<'_>) -> Result<Noted<PathSums>, ReadError> {
        let dag = self.build(&mut edges)?;
        self.interpret(dag, |label| edges.builder.given_labels().find(label).is_some(), edges.notes)
    }

    fn interpret(
        &self,
        dag: Dag,
        is_given: impl Fn(&str) -> bool,
        mut notes: Vec<Note>,
    ) -> Result<Noted<PathSums>, ReadError> {
        let given = dag.labels().filter(|label| is_given(label));
        if !self.graph.has_formulas() {
            notes.extend(formulas::note(given.filter(|_| self.graph.formula_labels.is_none())));
            return Ok(Noted { value: PathSums::new(dag), notes });
        }
        let Some(formulas) = formulas::read(&Vec::from_iter(given), self, &mut notes)? else {
            return Ok(Noted { value: PathSums::new(dag), notes });
        };
        // An unlabelled edge is a variable of its own, even beside a formula that has `e1`.
        let dag = dag.with_labels_apart(formulas.variables(), |label| !is_given(label));
        Ok(Noted { value: PathSums::new(dag).with_formulas(formulas), notes })
    }

    fn build(&self, edges: &mut Edges<'_>) -> Result<Dag, ReadError> {
        let (Edges { builder, vertices, notes, .. }, options) = (edges, &self.graph);
        vertices.apply(builder);
        if !options.keeps_vertex_spellings {
            notes.extend(vertices.unify_spellings(builder));
        }
        notes.extend(note_floats(builder));
        let mut find = |names: &[String]| {
            names
                .iter()
                .map(|name| vertices.find(name, builder, notes))
                .collect::<Result<Vec<_>, _>>()
        };
        let (sources, sinks) = (find(&options.sources)?, find(&options.sinks)?);
        builder.label_by(options.label_by).sources(&sources).sinks(&sinks);
        let dag = builder.build_with_own_weights()?;
        notes.extend(notes_on_ends(&dag, &sources, &sinks));
        if options.keeps_label_spellings {
            return Ok(dag);
        }
        let mut spellings = Spellings::new();
        let dag = spellings.unify_graph(dag);
        notes.extend(spellings.take_notes());
        Ok(dag)
    }
}

fn note_on(Unreadable { first, count }: Unreadable) -> Option<Note> {
    let error = first?;
    let line = error.place().map_or(0, |place| place.line());
    let outcome = match count {
        1 => "so its edge has no weight".to_owned(),
        _ => format!("and {count} edges in all are left with no weight"),
    };
    let note = Note::new(format_args!("line {line}: {}, {outcome}", error.message()));
    Some(error.hint().into_iter().fold(note, Note::with_remedy))
}

/// Notes on chosen ends that add less to the sum than a user may expect.
fn notes_on_ends(dag: &Dag, sources: &[String], sinks: &[String]) -> Vec<Note> {
    if dag.edge_count() == 0 || sources.len() + sinks.len() == 0 {
        return Vec::new();
    }
    let first_sink = dag.vertex_count() - dag.sinks().len();
    let kept = [0..dag.sources().len(), first_sink..dag.vertex_count()];
    let kept = kept.map(|ends| ends.map(|end| dag.given_name(end)).collect::<FxHashSet<_>>());
    let among = |chosen: &[String], is: &dyn Fn(&String) -> bool| {
        Some(listed(chosen.iter().filter(|name| is(name)).map(String::as_str)))
            .filter(|list| !list.is_empty())
    };
    let notes = [
        among(sources, &|name| !kept[0].contains(name.as_str()))
            .map(|list| format!("no path leads from {list} to a sink")),
        among(sinks, &|name| !kept[1].contains(name.as_str()))
            .map(|list| format!("no path leads from a source to {list}")),
        among(sources, &|name| sinks.contains(name))
            .map(|list| format!("the path with no edges, from {list} to itself, is not counted")),
    ];
    notes.into_iter().flatten().map(Note::new).collect()
}
