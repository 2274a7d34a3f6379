//! Any bytes are refused by each graph reader, or give a graph that survives a trip through an edge list.

#![no_main]

mod small;

use pathsum::io::{InputFormat, Reader, read_text, write_label};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = small::limits();
    let Ok(text) = read_text(bytes, &limits) else { return };
    let reader = Reader::new().limits(&limits);
    InputFormat::guess(&text, None);
    for format in [InputFormat::Edges, InputFormat::Csv, InputFormat::Dot, InputFormat::GraphMl] {
        let Ok(dag) = reader.read_graph(&text, format) else { continue };
        // The prefix keeps a vertex from being taken for a title or an arrow.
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
    }
});
