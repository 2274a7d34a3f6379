//! The DOT language.

use pathsum::Limit;
use pathsum::io::Format;
use pathsum::methods::Method;

use crate::{assert_refused, edges, graph, write};

#[test]
fn quotes_ports_and_clusters() {
    let dag = graph(r#"digraph { "s" -> "m:1" [label=a]; subgraph cluster_0 { "m:1" -> t:w [label=b] } s -> t [label="c"] }"#).unwrap();
    assert_eq!(dag.vertex_count(), 3);
    assert_eq!(write(&Method::Dfs.apply(&dag).unwrap(), Format::Text), "a*b + c");
}

#[test]
fn a_subgraph_stands_for_its_vertices() {
    let dag = graph("DiGraph { a -> {b c} -> d; {rank=same; b; c} }").unwrap();
    assert_eq!((dag.edge_count(), dag.path_count()), (4, 2u8.into()));
}

#[test]
fn the_whole_grammar_is_read() {
    let cases = [
        ("digraph { 01 -> 02 }", "01>02:e1"),
        ("digraph { α -> β }", "α>β:e1"),
        ("digraph{-1.5->.5->1}", "-1.5>.5:e1 .5>1:e2"),
        (
            "# 1 \"g.gv\"\n/* a -> x */ digraph G { // b -> y\n a:p:ne -> b; lonely; size=\"4,4\" }",
            "a>b:e1",
        ),
        (
            "digraph { \"a\" + \"b\" -> \"c\\\nd\" -> \"no\\\"de\" -> \"node\" }",
            "ab>cd:e1 cd>no\"de:e2 no\"de>node:e3",
        ),
        ("digraph { a, b -> c }", "a>c:e1 b>c:e2"),
        ("digraph { a -> { b -> { c c } } -> {} }", "b>c:e1 a>b:e2 a>c:e3"),
        ("digraph { subgraph s { b } subgraph s { c } a -> subgraph s {} }", "a>b:e1 a>c:e2"),
        ("digraph { a -> b [color=red; label=x,][weight=0.5] }", "a>b:x=1/2"),
        (
            "digraph { node [label=n]; graph [label=g]; a [label=v]; a -> b [label=\"\", xlabel=x] }",
            "a>b:x",
        ),
        ("digraph { a -> b [label=2.5] }", "a>b:2.5=5/2"),
        (r#"digraph { a -> b [label=" \T to \H\\ &lt;&#38; R&D "] }"#, r"a>b:a to b\ <& R&D"),
        ("digraph { a -> b [label=<<i>x</i><sub>1</sub><br/>&alpha; &gt; 0>] }", "a>b:x1 α > 0"),
    ];
    for (text, expected) in cases {
        assert_eq!(edges(text), expected, "{text}");
    }
}

#[test]
fn defaults_hold_from_their_statement_to_the_end_of_their_subgraph() {
    let text = "digraph { a -> b; edge [label=x]; b -> c; subgraph s { c -> d; edge [label=y]; d -> e } e -> f; subgraph s { f -> g } g -> h [label=z] }";
    assert_eq!(edges(text), "a>b:e1 b>c:x c>d:x d>e:y e>f:x f>g:y g>h:z");
}

#[test]
fn strict_graphs_and_keys_merge_edges() {
    assert_eq!(edges("digraph { a -> b; a -> b [label=x] }"), "a>b:e1 a>b:x");
    assert_eq!(edges("strict digraph { a -> b [weight=2]; a -> b [label=x] }"), "a>b:x=2");
    assert_eq!(
        edges("digraph { a -> b [key=0]; a -> b [key=1]; a -> b [key=0, label=x] }"),
        "a>b:x a>b:e2"
    );
}

#[test]
fn faults_are_placed() {
    let cases = [
        ("strict graph G { a -- b }", "undirected", (1, 8)),
        ("digraph {\n a -- b }", "undirected", (2, 4)),
        ("digraph { a -> b", "never closed", (1, 9)),
        ("digraph { a -> ; }", "a vertex or a subgraph", (1, 16)),
        ("digraph { a -> 1b }", "neither a number nor a name", (1, 16)),
        ("digraph { a -> b [label] }", "`=`", (1, 24)),
        ("digraph { a -> b [label=\"x] }", "never closed", (1, 25)),
        ("digraph { a -> b [weight=heavy] }", "not a number", (1, 26)),
        ("digraph { a -> b } digraph { c -> d }", "already ended", (1, 20)),
    ];
    for (text, cause, place) in cases {
        assert_refused(graph(text), cause, place);
    }
}

#[test]
fn a_short_file_cannot_make_a_vast_graph() {
    let side = |name| (0..10_000).map(|i| format!("{name}{i} ")).collect::<String>();
    let error =
        graph(&format!("digraph {{ {{{}}} -> {{{}}} }}", side('a'), side('b'))).unwrap_err();
    assert_eq!(error.limit().map(|error| error.limit()), Some(Limit::Edges));
}
