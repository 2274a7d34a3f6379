//! The options that say how a graph is read, and the notes about it.

use clap::{Args, ValueEnum};
use pathsum::Limits;
use pathsum::graph::{Family, LabelBy, PathSums};
use pathsum::io::{InputFormat, ReadError, Reader};

use super::fetch::{ARGUMENT, Fetched};
use super::layout::LayoutArgs;
use super::say_notes;
use crate::cli::CliError;
use crate::cli::style::note;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Edges,
    #[value(alias = "tsv")]
    Csv,
    Dot,
    Graphml,
    Gml,
    #[value(alias = "net")]
    Pajek,
    #[value(alias = "node-link")]
    Json,
    #[value(alias = "lgl")]
    Adjlist,
    #[value(alias = "adjacency")]
    Matrix,
    #[value(alias = "matrix-market")]
    Mtx,
    Expr,
}

#[derive(Clone, Copy, ValueEnum)]
enum LabelByName {
    Position,
    Endpoints,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Labels {
    Names,
    Formulas,
}

/// The format of an input file, and how it is read if it holds a graph.
#[derive(Args)]
pub struct GraphArgs {
    /// The format of an input file, if it is not to be guessed
    #[arg(long, value_enum, value_name = "FORMAT", ignore_case = true, help_heading = "Input")]
    from: Option<FormatName>,
    /// Sum only the paths that start at this vertex; repeat it for several
    #[arg(long, value_name = "VERTEX", help_heading = "Input")]
    source: Vec<String>,
    /// Sum only the paths that end at this vertex; repeat it for several
    #[arg(long, value_name = "VERTEX", help_heading = "Input")]
    sink: Vec<String>,
    /// Give an output FROM_TO for each source and sink that a path joins
    #[arg(long, help_heading = "Input")]
    pub each_pair: bool,
    /// Read each label of a graph as one name, or as a formula such as 1-p [default: names]
    #[arg(long, value_enum, value_name = "KIND", help_heading = "Input")]
    labels: Option<Labels>,
    /// Name unlabelled edges e1, e2, … by position, or from_to by their endpoints
    #[arg(
        long,
        value_enum,
        value_name = "HOW",
        default_value = "position",
        help_heading = "Input"
    )]
    label_by: LabelByName,
    /// Keep names apart that look alike and differ in their Unicode characters
    #[arg(long, hide_short_help = true, help_heading = "Input")]
    pub exact_names: bool,
    #[command(flatten)]
    pub layout: LayoutArgs,
}

impl GraphArgs {
    /// The format that `--from` names.
    pub fn format(&self) -> Option<InputFormat> {
        self.from.map(|name| match name {
            FormatName::Edges => InputFormat::Edges,
            FormatName::Csv => InputFormat::Csv,
            FormatName::Dot => InputFormat::Dot,
            FormatName::Graphml => InputFormat::GraphMl,
            FormatName::Gml => InputFormat::Gml,
            FormatName::Pajek => InputFormat::Pajek,
            FormatName::Json => InputFormat::Json,
            FormatName::Adjlist => InputFormat::AdjacencyList,
            FormatName::Matrix => InputFormat::Matrix,
            FormatName::Mtx => InputFormat::MatrixMarket,
            FormatName::Expr => InputFormat::Expr,
        })
    }

    /// Formulas as labels can make a list of edges look like an expression.
    pub fn reconsider(&self, mut input: Fetched) -> Fetched {
        if let Fetched::Text { origin, text, format: format @ InputFormat::Expr } = &mut input
            && self.has_formulas()
            && self.from.is_none()
            && origin != ARGUMENT
        {
            *format = InputFormat::guess_with_formulas(text);
        }
        input
    }

    fn has_formulas(&self) -> bool {
        self.labels == Some(Labels::Formulas)
    }

    /// Refuses options that would have no effect.
    pub fn check_use(&self, has_graph: bool, has_values: bool) -> Result<(), CliError> {
        self.layout.check_use(has_graph, has_values)?;
        let needs_graph = self.from.is_some_and(|format| format != FormatName::Expr)
            || self.source.len() + self.sink.len() > 0
            || self.each_pair
            || self.has_formulas();
        if has_graph || !needs_graph {
            return Ok(());
        }
        Err(CliError::bad_input(
            "the options given need a graph, and the input is an expression or names no file",
        ))
    }

    /// `reader` with these options. Labels stay as they are spelled, to be unified with the other inputs.
    pub fn configure<'a>(&self, reader: Reader<'a>) -> Reader<'a> {
        let label_by = match self.label_by {
            LabelByName::Position => LabelBy::Position,
            LabelByName::Endpoints => LabelBy::Endpoints,
        };
        let reader = reader.sources(&self.source).sinks(&self.sink).label_by(label_by);
        let reader = reader.layout(self.layout.layout()).exact_labels();
        let reader = if self.exact_names { reader.exact_vertices() } else { reader };
        self.labels
            .into_iter()
            .fold(reader, |reader, labels| reader.formula_labels(labels == Labels::Formulas))
    }

    /// Reads the graph in a file, and prints the notes about it.
    pub fn read(
        &self,
        reader: &Reader<'_>,
        origin: &str,
        text: &str,
        format: InputFormat,
    ) -> Result<PathSums, CliError> {
        let is_guessed = self.from.is_none() && format == InputFormat::Edges;
        let read = reader.read_path_sums(text, format).map_err(|error| {
            let may_be_misguessed = is_guessed && suggests_another_format(&error);
            let error = CliError::from(error).in_file(origin);
            if may_be_misguessed {
                error.with_last_hint("this was read as an edge list; `--from` names another format")
            } else {
                error
            }
        })?;
        let sums = say_notes(read, Some(origin));
        let dag = sums.dag();
        if is_guessed
            && dag.edge_count() == 1
            && !self.has_formulas()
            && reader.read_expr(text).is_ok()
        {
            note(format_args!("{origin} is read as one edge; `--from expr` reads it as a product"));
        }
        if self.each_pair {
            return Ok(sums.each_pair());
        }
        if self.source.is_empty() {
            note_several("source", dag.sources());
        }
        if self.sink.is_empty() {
            note_several("sink", dag.sinks());
        }
        Ok(sums)
    }

    /// The sums of a family's graph that the options ask for.
    pub fn generate(
        &self,
        reader: &Reader<'_>,
        family: &Family,
        limits: &Limits,
    ) -> Result<PathSums, CliError> {
        let dag = family.build_within(limits)?;
        let is_whole = self.source.len() + self.sink.len() == 0;
        let sums =
            if is_whole { PathSums::new(dag) } else { say_notes(reader.path_sums_of(dag)?, None) };
        Ok(if self.each_pair { sums.each_pair() } else { sums })
    }
}

/// Whether the error comes so early in a file that its format may have been guessed wrongly.
pub fn suggests_another_format(error: &ReadError) -> bool {
    error.limit().is_none() && error.place().is_some_and(|at| at.line() <= 2)
}

fn note_several<'a>(kind: &str, ends: impl ExactSizeIterator<Item = &'a str>) {
    const LISTED: usize = 5;
    let count = ends.len();
    if count > 1 {
        let listed: Vec<_> = ends.take(LISTED).chain((count > LISTED).then_some("…")).collect();
        note(format_args!(
            "the graph has {count} {kind}s ({}); the sum covers them all, and `--{kind}` chooses one",
            listed.join(", ")
        ));
    }
}
