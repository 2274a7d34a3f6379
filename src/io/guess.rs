//! Telling the format of an input from its name and its first lines.

use std::path::Path;

use super::decode::head;
use super::graph::{
    adjacency, arrow, dot, foreign, gml, has_usual_ends, json, market, matrix, pajek,
};
use super::syntax::is_program;
use super::table::{self, Cell, Delimiter, Rows};

/// A kind of input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// Lines of `from to [label] [weight]`, or as networkx writes them.
    Edges,
    /// Edges separated by commas, semicolons or tabs, with or without a header.
    Csv,
    /// The language of Graphviz.
    Dot,
    /// GraphML.
    GraphMl,
    /// An expression: infix, lines of definitions, LaTeX or an s-expression.
    Expr,
    /// An adjacency matrix as a table, with or without the names of its rows and columns.
    Matrix,
    /// Matrix Market.
    MatrixMarket,
    /// A line for each vertex with its successors; also networkx's multiline lists, and LGL.
    AdjacencyList,
    /// Node-link JSON, and tables of edges as JSON.
    Json,
    /// The Graph Modelling Language.
    Gml,
    /// Pajek's networks.
    Pajek,
}

impl InputFormat {
    /// The format that the file's extension names, if it has a telling one, or else that its text looks like.
    pub fn guess(text: &str, path: Option<&Path>) -> Self {
        let extension = path.and_then(Path::extension).and_then(|extension| extension.to_str());
        let head = head(text);
        match extension.map(str::to_ascii_lowercase).as_deref() {
            Some("dot" | "gv") => Self::Dot,
            Some("graphml") => Self::GraphMl,
            Some("csv" | "tsv") => Self::of_adjacency(text).unwrap_or(Self::Csv),
            Some("expr" | "sexpr" | "tex") => Self::Expr,
            Some("edges" | "edgelist" | "ncol") => Self::of_table(head).unwrap_or(Self::Edges),
            Some("adjlist" | "lgl") => Self::AdjacencyList,
            Some("json" | "cyjs" | "jsonl") if table::json::starts(text) => Self::Json,
            other => (Self::of_signature(text))
                .or_else(|| is_program(head).then_some(Self::Expr))
                .or_else(|| Self::of_adjacency(text))
                .or_else(|| Self::of_table(head))
                .unwrap_or(match other {
                    Some("gml") => Self::Gml,
                    _ => Self::Expr,
                }),
        }
    }

    /// The format of a text that looks like an expression, where labels are known to be formulas:
    /// a list of edges if each line has two vertices before its formula.
    pub fn guess_with_formulas(text: &str) -> Self {
        let has_ends = |row: &Vec<Cell<'_>>| {
            row.get(..2).is_some_and(|ends| is_edge(ends) && !ends.iter().any(is_operator))
        };
        let fits = |delimiter| {
            let rows = Rows::new(head(text), delimiter).sample();
            rows.iter().any(|row| row.len() > 2) && rows.iter().all(has_ends)
        };
        match Delimiter::detect(head(text)) {
            Some(delimiter) if fits(delimiter) => Self::Csv,
            _ if fits(Delimiter::Spaces) => Self::Edges,
            _ => Self::Expr,
        }
    }

    /// The format that the text's first words announce.
    fn of_signature(text: &str) -> Option<Self> {
        Some(match text {
            _ if text.trim_start().starts_with('<') && text.contains("graph") => Self::GraphMl,
            _ if dot::starts(text) => Self::Dot,
            // Any reader of graphs refuses it by name.
            _ if foreign::name(text).is_some() => Self::Edges,
            _ if market::starts(text) => Self::MatrixMarket,
            _ if pajek::starts(text) => Self::Pajek,
            _ if gml::starts(text) => Self::Gml,
            _ if json::starts(text) => Self::Json,
            _ => return None,
        })
    }

    /// The tables that cannot be lists of edges.
    fn of_adjacency(text: &str) -> Option<Self> {
        let matrix = matrix::is_one(text).then_some(Self::Matrix);
        matrix.or_else(|| adjacency::is_one(text).then_some(Self::AdjacencyList))
    }

    fn of_table(head: &str) -> Option<Self> {
        let spaced = Rows::new(head, Delimiter::Spaces).sample();
        let has_tuples = spaced.iter().any(|row| is_tuple(&row[0]));
        let has_delimiters =
            labels_masked(head).is_none_or(|masked| Delimiter::detect(&masked).is_some());
        if !has_tuples
            && has_delimiters
            && Delimiter::detect(head).is_some_and(|delimiter| is_delimited(head, delimiter))
        {
            return Some(Self::Csv);
        }
        // Alone in a file, `x y z^2` and `x y (a+b)` are products.
        let is_factor = |cell: &Cell<'_>| {
            !cell.is_quoted && (cell.text.starts_with('(') || cell.text.contains('^'))
        };
        let is_product = matches!(spaced.as_slice(), [row] if row.iter().skip(2).any(is_factor));
        (!is_product && (mostly_edges(&spaced) || has_header(&spaced))).then_some(Self::Edges)
    }
}

/// The text with a letter for each quoted label, if they all close as those of an expression do. Read as CSV,
/// an escaped quote would end its label early and lay the commas in later ones bare.
fn labels_masked(text: &str) -> Option<String> {
    let (mut outside, mut is_inside, mut characters) = (String::new(), false, text.chars());
    while let Some(character) = characters.next() {
        match (character, is_inside) {
            ('"', _) => {
                is_inside = !is_inside;
                outside.extend(is_inside.then_some('x'));
            }
            ('\\', true) => _ = characters.next(),
            (_, true) => {}
            (_, false) => outside.push(character),
        }
    }
    (!is_inside).then_some(outside)
}

fn is_delimited(head: &str, delimiter: Delimiter) -> bool {
    let rows = Rows::new(head, delimiter).sample();
    // In `a b 0,5` and in `a b<tab>x`, the delimiter is not what parts the ends.
    let parts_ends = |row: &Vec<Cell<'_>>| match row.as_slice() {
        [first, _] => first.is_quoted || !first.text.contains(char::is_whitespace),
        cells => cells.len() > 2,
    };
    let is_aligned = delimiter == Delimiter::Char(b'\t')
        && rows.iter().any(|row| row.iter().take(2).any(|cell| cell.text.is_empty()));
    has_header(&rows) || (mostly_edges(&rows) && rows.iter().any(parts_ends) && !is_aligned)
}

fn has_header(rows: &[Vec<Cell<'_>>]) -> bool {
    rows.iter().any(|row| has_usual_ends(row) && is_edge(row))
}

fn mostly_edges(rows: &[Vec<Cell<'_>>]) -> bool {
    let edges = rows.iter().filter(|row| is_edge(row)).count();
    // Lone words count for neither side, so that a row with an end missing is reported as that.
    let words =
        rows.iter().filter(|row| row.len() == 1 && is_vertex(&row[0]) && !is_edge(row)).count();
    2 * edges > rows.len() - words
}

fn is_operator(cell: &Cell<'_>) -> bool {
    !cell.is_quoted
        && cell.text.chars().count() == 1
        && cell.text.contains(|c| is_sign(c) || "-/".contains(c))
}

fn is_edge(row: &[Cell<'_>]) -> bool {
    match row {
        [first, ..] if arrow::is_joined(first) => true,
        [from, arrow, to, ..] if ["->", "→", "--"].contains(&arrow.text.as_ref()) => {
            is_vertex(from) && is_vertex(to)
        }
        [from, to, rest @ ..] => is_vertex(from) && is_vertex(to) && !rest.iter().any(is_operator),
        _ => false,
    }
}

fn is_sign(c: char) -> bool {
    "+*^=\\−–·⋅×÷".contains(c)
}

/// A vertex of networkx's grids. In an expression, a comma stands only inside a label.
fn is_tuple(cell: &Cell<'_>) -> bool {
    cell.text.starts_with('(') && cell.text.contains(", ") && !cell.text.contains(['"', '\\'])
}

fn is_vertex(cell: &Cell<'_>) -> bool {
    let text = cell.text.as_ref();
    // NumPy writes the vertex 1 as `1.000e+00`.
    let is_float = || text.starts_with(char::is_numeric) && text.parse::<f64>().is_ok();
    let has_syntax = text.contains(|c| is_sign(c) || "(){}$&\"".contains(c)) && !is_float();
    let dangles =
        text.ends_with(['-', '/']) || (text.starts_with('-') && text.parse::<i64>().is_err());
    // A backslash before the closing quote is an expression's escape.
    (cell.is_quoted && !text.ends_with('\\')) || is_tuple(cell) || !(has_syntax || dangles)
}
