//! The options that say how a graph is read, and the notes about it.

use clap::{Args, ValueEnum};
use pathsum::Limits;
use pathsum::graph::{Dag, DagBuilder, Family, LabelBy};
use pathsum::io::{InputFormat, ReadError, Reader};

use crate::cli::CliError;
use crate::cli::style::note;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum FormatName {
    Edges,
    #[value(alias = "tsv")]
    Csv,
    Dot,
    Graphml,
    Expr,
}

#[derive(Clone, Copy, ValueEnum)]
enum LabelByName {
    Position,
    Endpoints,
}

/// The format of an input file, and how it is read if it holds a graph.
#[derive(Args)]
pub struct GraphArgs {
    /// The format of an input file, if it is not to be guessed
    #[arg(long, value_enum, value_name = "FORMAT", ignore_case = true, help_heading = "Input")]
    from: Option<FormatName>,
    /// Sum only the paths that start at this vertex
    #[arg(long, value_name = "VERTEX", help_heading = "Input")]
    source: Option<String>,
    /// Sum only the paths that end at this vertex
    #[arg(long, value_name = "VERTEX", help_heading = "Input")]
    sink: Option<String>,
    /// Name unlabelled edges e1, e2, … by position, or from_to by their endpoints
    #[arg(
        long,
        value_enum,
        value_name = "HOW",
        default_value = "position",
        help_heading = "Input"
    )]
    label_by: LabelByName,
}

impl GraphArgs {
    /// The format that `--from` names.
    pub fn format(&self) -> Option<InputFormat> {
        self.from.map(|name| match name {
            FormatName::Edges => InputFormat::Edges,
            FormatName::Csv => InputFormat::Csv,
            FormatName::Dot => InputFormat::Dot,
            FormatName::Graphml => InputFormat::GraphMl,
            FormatName::Expr => InputFormat::Expr,
        })
    }

    /// Refuses options that would have no effect.
    pub fn check_use(&self, has_graph: bool) -> Result<(), CliError> {
        let names_graph_format = self.from.is_some_and(|format| format != FormatName::Expr);
        if has_graph || !(self.chooses_ends() || names_graph_format) {
            return Ok(());
        }
        Err(CliError::bad_input(
            "the options given need a graph, and the input is an expression or names no file",
        ))
    }

    /// Reads the graph in a file, and prints the notes about it.
    pub fn read(
        &self,
        origin: &str,
        text: &str,
        format: InputFormat,
        limits: &Limits,
    ) -> Result<Dag, CliError> {
        let mut reader = Reader::new().limits(limits).label_by(match self.label_by {
            LabelByName::Position => LabelBy::Position,
            LabelByName::Endpoints => LabelBy::Endpoints,
        });
        reader = self.source.iter().fold(reader, |reader, name| reader.source(name));
        reader = self.sink.iter().fold(reader, |reader, name| reader.sink(name));
        let is_guessed = self.from.is_none() && format == InputFormat::Edges;
        let dag = reader.read_graph(text, format).map_err(|error| {
            let may_be_misguessed = is_guessed && suggests_another_format(&error);
            let error = CliError::from(error).in_file(origin);
            if may_be_misguessed {
                error.with_last_hint("this was read as an edge list; `--from` names another format")
            } else {
                error
            }
        })?;
        if is_guessed && dag.edge_count() == 1 && reader.read_expr(text).is_ok() {
            note(format_args!("{origin} is read as one edge; `--from expr` reads it as a product"));
        }
        note_several("source", dag.sources());
        note_several("sink", dag.sinks());
        Ok(dag)
    }

    /// The part of a family's graph that `--source` and `--sink` choose.
    pub fn generate(&self, family: &Family, limits: &Limits) -> Result<Dag, CliError> {
        let dag = family.build_within(limits)?;
        if !self.chooses_ends() {
            return Ok(dag);
        }
        let mut builder = DagBuilder::new();
        dag.labelled_edges()
            .fold(&mut builder, |builder, (from, to, label)| builder.edge(from, to, label));
        self.source.iter().fold(&mut builder, |builder, name| builder.source(name));
        self.sink.iter().fold(&mut builder, |builder, name| builder.sink(name));
        Ok(builder.build()?)
    }

    fn chooses_ends(&self) -> bool {
        self.source.is_some() || self.sink.is_some()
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
