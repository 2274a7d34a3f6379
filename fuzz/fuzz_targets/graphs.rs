//! What must hold of any bytes that are read as a graph.

use pathsum::graph::Dag;
use pathsum::io::{InputFormat, Layout, Reader, draw_dot, read_text, write_label};

use crate::small;

/// Reads the bytes in each of these formats, under several options.
pub fn read(bytes: &[u8], formats: &[InputFormat]) {
    let limits = small::limits();
    let Ok(text) = read_text(bytes, &limits) else { return };
    InputFormat::guess(&text, None);
    let reader = Reader::new().limits(&limits);
    let stated = Layout::new().column("to", "1").column("weight", "w").header(bytes.len() % 2 == 0);
    for &format in formats {
        let _ = reader.clone().layout(stated.clone()).read_path_sums(&text, format);
        let Ok(read) = reader.read_path_sums(&text, format) else { continue };
        assert!(read.notes.iter().all(|note| !note.to_string().contains('\n')));
        assert_reads_back(read.value.dag(), &reader);
        if let Ok(sums) = reader.clone().formula_labels(true).read_path_sums(&text, format) {
            let _ = sums.value.each_pair().program(&limits);
        }
    }
}

/// The graph survives a trip through an edge list, and with its weights one through DOT.
fn assert_reads_back(dag: &Dag, reader: &Reader<'_>) {
    let reader = reader
        .clone()
        .exact_vertices()
        .exact_labels()
        .layout(Layout::new().header(false).missing([""]));
    // The prefix keeps a vertex from being taken for an index or an arrow.
    let line = |(from, to, label)| {
        [("p", from), ("p", to), ("q", label)]
            .map(|(prefix, name)| write_label(&format!("{prefix}{name}")).into_owned())
            .join(" ")
            + "\n"
    };
    let list: String = dag.labelled_edges().map(line).collect();
    let again = reader.read_graph(&list, InputFormat::Edges).unwrap();
    let stripped =
        again.labelled_edges().map(|(from, to, label)| (&from[1..], &to[1..], &label[1..]));
    assert!(stripped.eq(dag.labelled_edges()), "{list}");

    let Ok(dot) = draw_dot(dag, &small::limits()) else { return };
    // A weight that is written out can be longer than the limit on numbers allows.
    let again = match reader.read_graph(&dot, InputFormat::Dot) {
        Err(error) if error.limit().is_some() => return,
        again => again.unwrap(),
    };
    assert!(again.labelled_edges().eq(dag.labelled_edges()), "{dot}");
    let mut weights = dag.edge_weights().zip(again.edge_weights());
    assert!(weights.all(|(weight, again)| weight.is_none() || weight == again), "{dot}");
}
