//! The options that state the layout of a table, be it of edges, weights or points.

use clap::{Args, ValueEnum};
use pathsum::io::{DecimalMark, Layout};

use crate::cli::CliError;

const HEADING: &str = "Tables";
/// How many of [`Layout::ROLES`] belong to a graph.
const GRAPH_ROLES: usize = 4;

#[derive(Clone, Copy, ValueEnum)]
enum MarkName {
    #[value(alias = ".", alias = "dot")]
    Point,
    #[value(alias = ",")]
    Comma,
}

#[derive(Args)]
pub struct LayoutArgs {
    /// What the columns hold: from=TITLE,to=TITLE,label=…,weight=… for a graph, name=…,value=… for
    /// weights, VARIABLE=… for points. A position or `none` may stand for a title. Or list the
    /// columns in order, with _ for one to skip: _,to,from,weight
    #[arg(long, value_name = "ROLES", value_delimiter = ',', help_heading = HEADING)]
    columns: Vec<String>,
    /// The first row is a header
    #[arg(long, conflicts_with = "no_header", help_heading = HEADING)]
    header: bool,
    /// The first row is not a header
    #[arg(long, help_heading = HEADING)]
    no_header: bool,
    /// The mark before decimals; the other one then separates thousands
    #[arg(long, value_enum, value_name = "MARK", ignore_case = true, help_heading = HEADING)]
    decimal_mark: Option<MarkName>,
    /// The words that stand for no label or weight [default: NA, None, NaN, null and their kin]
    #[arg(long, value_name = "WORDS", value_delimiter = ',', hide_short_help = true, help_heading = HEADING)]
    missing: Option<Vec<String>>,
}

impl LayoutArgs {
    /// Each role or variable, and its column.
    fn columns(&self) -> impl Iterator<Item = (&str, String)> {
        self.columns.iter().zip(1..).filter_map(|(item, position): (_, usize)| {
            let (role, column) = item
                .split_once('=')
                .map_or((item.as_str(), position.to_string()), |(role, column)| {
                    (role, column.trim().to_owned())
                });
            (!["", "_", "-"].contains(&role.trim())).then_some((role.trim(), column))
        })
    }

    pub fn layout(&self) -> Layout {
        let mut layout = self
            .columns()
            .fold(Layout::new(), |layout, (role, column)| layout.column(role, &column));
        if self.header || self.no_header {
            layout = layout.header(self.header);
        }
        if let Some(mark) = self.decimal_mark {
            layout = layout.decimal_mark(match mark {
                MarkName::Point => DecimalMark::Point,
                MarkName::Comma => DecimalMark::Comma,
            });
        }
        self.missing.iter().fold(layout, Layout::missing)
    }

    /// Refuses a column that nothing would read.
    pub fn check_use(&self, has_graph: bool, has_values: bool) -> Result<(), CliError> {
        let is_read =
            |role: &&str| has_values || (has_graph && Layout::ROLES[..GRAPH_ROLES].contains(role));
        match self.columns().map(|(role, _)| role).find(|role| !is_read(role)) {
            Some(role) => Err(CliError::bad_input(format!(
                "no input has a use for the column `{role}`"
            ))
            .with_hint(
                "a graph has the columns from, to, label and weight, as in `--columns from=a,to=b`",
            )),
            None => Ok(()),
        }
    }
}
