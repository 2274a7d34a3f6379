//! Matrices, adjacency lists, JSON, GML and Pajek, and the formats that are only named.

use pathsum::io::{InputFormat, Reader};
use pathsum::{Limit, Limits};

use crate::noted::{assert_noted, assert_silent, read_with};
use crate::{assert_refused, graph, listed};

const NAMED: &str = "s>m:e1=2 s>t:e2=1/2 m>t:e3=3";
const NUMBERED: &str = "1>2:e1=2 1>3:e2=1/2 2>3:e3=3";
const UNWEIGHTED: &str = "s>m:e1 s>t:e2 m>t:e3";

pub const GML: &str = r#"Creator "igraph"
graph [ directed 1
  node [ id 0 label "s" graphics [ x 1.0 ] ] node [ id 1 label "m" ] node [ id 2 label "&#116;" ]
  edge [ source 0 target 1 weight 2 ] edge [ source 0 target 2 weight 5.0E-1 ]
  edge [ source 1 target 2 weight 3 ] ]"#;
pub const PAJEK: &str =
    "*vertices 3\n1 s 0.0 0.0 ellipse\n2 \"m\"\n3 t\n*arcs\n1 2 2.0\n1 3 0.5 c Red\n2 3 3";
pub const NODE_LINK: &str = r#"{"directed": true, "graph": {}, "nodes": [{"id": "s"}, {"id": "m"}, {"id": "t"}],
  "edges": [{"weight": 2, "source": "s", "target": "m"}, {"weight": 0.5, "source": "s", "target": "t"},
            {"weight": 3, "source": "m", "target": "t"}]}"#;
pub const MARKET: &str =
    "%%MatrixMarket matrix coordinate real general\n%\n3 3 3\n1 2 2\n1 3 5E-1\n2 3 3";

#[test]
fn matrices_with_and_without_names() {
    let named = [
        ",s,m,t\ns,0,2,0.5\nm,0,0,3\nt,0,0,0",
        ",S,M,T\ns,0,2,0.5\nm,0,0,3\nt,0,0,0",
        "from\\to;s;m;t\ns;;2;0,5\nm;;;3\nt;;;",
        "s,m,t\n0.0,2.0,0.5\n0.0,0.0,3.0\n0.0,0.0,0.0",
        "\"s\" \"m\" \"t\"\n\"s\" 0 2 0.5\n\"m\" 0 0 3\n\"t\" 0 0 0",
        ",m,t\ns,2,0.5\nm,0,3",
        ",s,m,t\ns,0,2,0.5\nm,inf,0,3\nt,inf,inf,0",
        ",s,m,t\ns,NA,2,0.5\nm,NA,NA,3\nt,NA,NA,NA",
    ];
    assert_silent(&named, NAMED);
    let numbered = [
        "0,2,0.5\n0,0,3\n0,0,0",
        "0.0e+00 2.0e+00 5.0e-01\n0.0e+00 0.0e+00 3.0e+00\n0.0e+00 0.0e+00 0.0e+00",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,2,0.5\n\"2\",0,0,3\n\"3\",0,0,0",
        "[[0, 2, 0.5], [0, 0, 3], [0, 0, 0]]",
        MARKET,
        "%%MatrixMarket matrix array real general\n3 3\n0\n0\n0\n2\n0\n0\n0.5\n3\n0",
    ];
    assert_silent(&numbered, NUMBERED);
    assert_silent(&[",s,m,t\ns,,a,b\nm,,,c\nt,,,"], "s>m:a s>t:b m>t:c");
}

#[test]
fn an_empty_row_of_a_stated_matrix_keeps_its_number() {
    let read = |text| Reader::new().read_graph(text, InputFormat::Matrix);
    assert_eq!(listed(&read(",,2\n,,\n,3,").unwrap()), "1>3:e1=2 3>2:e2=3");
    assert_eq!(listed(&read(",2,\n,,\n,3,").unwrap()), "1>2:e1=2 3>2:e2=3");
    assert!(read("a,b\n0,1,0\n0,0,1\n0,0,0").unwrap_err().message().contains("not a square"));
}

#[test]
fn doubtful_entries_of_a_matrix_are_said() {
    assert_noted(&[
        (",s,m,t\ns,0,2,NaN\nm,0,0,3\nt,0,0,0", "s>m:e1=2 m>t:e2=3", "both 0 and `NaN`"),
        (
            ",s,m,t\ns,0,0,inf\nm,inf,0,3\nt,inf,inf,0",
            "s>m:e1=0 m>t:e2=3",
            "a zero is read as an edge",
        ),
        (",s,m,t\ns,0,inf,0\nm,0,0,3\nt,0,0,0", "s>m:e1 m>t:e2=3", "`inf` is not a number"),
        (",s,t\ns,0,2\nt,0,0\nTotal,0,2", "s>t:e1=2 Total>t:e2=2", "adds up the others"),
    ]);
}

#[test]
fn adjacency_lists() {
    let header = "#script.py\n# GMT Thu Jan  1 00:00:00 2026\n# \n";
    let networkx = format!("{header}s m t\nm t\nt\n");
    assert_silent(&[&networkx, "s m t\nm t\nt", "s: m, t\nm: t", "# s\nm\nt\n# m\nt"], UNWEIGHTED);
    let multiline =
        format!("{header}s 2\nm {{'weight': 2}}\nt {{'weight': 0.5}}\nm 1\nt {{'weight': 3}}\nt 0");
    assert_silent(&[&multiline, "# s\nm 2\nt 0.5\n# m\nt 3"], NAMED);
    assert_silent(&["# s\nt 0.5"], "s>t:e1=1/2");
    assert_noted(&[("# s\nt 2", "t>2:e1", "--from lgl")]);
    let stated = Reader::new().read_graph("# s\nt 2", InputFormat::AdjacencyList).unwrap();
    assert!(stated.labelled_edges().eq([("s", "t", "e1")]));
}

#[test]
fn json_in_its_many_shapes() {
    let texts = [
        NODE_LINK,
        r#"{"nodes": [{"name": "s"}, {"name": "m"}, {"name": "t"}], "links": [{"source": 0, "target": 1, "value": 2},
            {"source": 0, "target": 2, "value": 0.5}, {"source": 1, "target": 2, "value": 3}]}"#,
        r#"{"elements": {"edges": [{"data": {"source": "s", "target": "m", "weight": 2}},
            {"data": {"source": "s", "target": "t", "weight": 0.5}}, {"data": {"source": "m", "target": "t", "weight": 3}}]}}"#,
        r#"{"source":{"0":"s","1":"s","2":"m"},"target":{"0":"m","1":"t","2":"t"},"weight":{"0":2,"1":0.5,"2":3}}"#,
        r#"{"columns":["source","target","weight"],"index":[0,1,2],"data":[["s","m",2],["s","t",0.5],["m","t",3]]}"#,
        r#"{"s": {"m": {"weight": 2}, "t": {"weight": 0.5}}, "m": {"t": {"weight": 3}}, "t": {}}"#,
        r#"[["s","m",2],["s","t",0.5],["m","t",3]]"#,
        "[('s', 'm', {'weight': 2}), ('s', 't', {'weight': 0.5}), ('m', 't', {'weight': 3})]",
        "{'s': {'m': 2, 't': 0.5}, 'm': {'t': 3}}",
    ];
    assert_silent(&texts, NAMED);
    assert_silent(&[r#"{"s": ["m", "t"], "m": ["t"], "t": []}"#], UNWEIGHTED);
    assert_silent(&["{1: [2], 2: [3]}", "[(1, 2), (2, 3)]"], "1>2:e1 2>3:e2");
    for formulas in ["[[a, b], [c, d]]", "[[1, 2], [3, x]]", "{a, b}", "[(a + b), 2]"] {
        assert_ne!(InputFormat::guess(formulas, None), InputFormat::Json, "{formulas}");
    }
}

#[test]
fn gml_and_pajek() {
    assert_silent(&[GML, PAJEK], NAMED);
    assert_silent(&["*Vertices 3\n*Matrix\n0 2 0.5\n0 0 3\n0 0 0"], NUMBERED);
    assert_silent(&["*Vertices 3\n*Arcslist\n1 2 3\n2 3"], "1>2:e1=1 1>3:e2=1 2>3:e3=1");
}

#[test]
fn a_drawn_number_is_a_weight_and_a_drawn_name_chooses_a_vertex() {
    let yed = r#"<graphml xmlns:y="y"><graph edgedefault="directed">
        <node id="n0"><data key="d"><y:NodeLabel>Start</y:NodeLabel></data></node>
        <node id="n1"><data key="d"><y:NodeLabel>Middle</y:NodeLabel></data></node>
        <edge source="n0" target="n1"><data key="e"><y:EdgeLabel>2</y:EdgeLabel></data></edge>
        <edge source="n1" target="n2"><data key="e"><y:EdgeLabel>0.5</y:EdgeLabel></data></edge>
        </graph></graphml>"#;
    let dot = "digraph { n1 [label=Middle]; n0 -> n1 [label=2]; n1 -> n2 [label=0.5] }";
    for text in [yed, dot] {
        assert_silent(&[text], "n0>n1:2=2 n1>n2:0.5=1/2");
        assert_eq!(read_with(&Reader::new().source("Middle"), text).0, "n1>n2:0.5=1/2");
    }
    let floats = "1.0e+00 2.0e+00 5.0e-01\n2.0e+00 1.2e+01 3.0e+00\n1.2e+01 1.3e+01 3.0e+00";
    let part = read_with(&Reader::new().source("2").sink("12"), floats).0;
    assert_eq!(part, "2.0e+00>1.2e+01:e2=3");
}

#[test]
fn dot_labels_are_what_graphviz_draws() {
    let cases = [
        ("s -> t [label=<10<sup>3</sup>>]", "s>t:10^3=1000"),
        ("s -> t [label=<x<sup>2</sup>>]; s -> t [label=<x<sub>2</sub>>]", "s>t:x^2 s>t:x2"),
        ("s -> t [label=x2]; s -> t [label=<x<sub>2</sub>>]", "s>t:x2 s>t:x_2"),
        (r#"s -> t [label="&epsilon;"]; s -> t [label="caf&eacute;"]"#, "s>t:ε s>t:café"),
        (r#"s -> t [label="\G \T\H"]"#, "s>t:G st"),
    ];
    for (body, expected) in cases {
        assert_eq!(read_with(&Reader::new(), &format!("digraph G {{ {body} }}")).0, expected);
    }
    assert_silent(&["strict digraph { s->t [label=a,key=1]; s->t [label=b,key=2] }"], "s>t:a");
}

#[test]
fn faults_are_placed() {
    let cases = [
        (",a,b\na,0,1\nb,1,0", "undirected", (2, 1)),
        (&MARKET.replace("general", "symmetric"), "undirected", (1, 1)),
        (&MARKET.replace("3 3 3", "3 3 4"), "should have 4 entries", (3, 1)),
        (&MARKET.replace("2 3 3", "2 4 3"), "not a row or a column", (6, 3)),
        (&GML.replace("directed 1", ""), "undirected", (2, 1)),
        (&GML[..GML.len() - 1], "never closed", (2, 1)),
        (&PAJEK.replace("arcs", "edges"), "undirected", (6, 1)),
        (&PAJEK.replace("2 3 3", "2 9 3"), "not the number of a vertex", (8, 3)),
        (&NODE_LINK.replace("true", "false"), "undirected", (1, 14)),
        (r#"{"edges": [{"source": 1, "target": 2}, {"source": 2}]}"#, "two ends", (1, 40)),
    ];
    for (text, cause, place) in cases {
        assert_refused(graph(text), cause, place);
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let cases = [
        ("<?xml version='1.0'?>\n<gexf><graph/></gexf>", "GEXF"),
        ("c made by hand\np max 2 1\na 1 2 5", "DIMACS"),
        ("LEDA.GRAPH\nstring\nint\n-1\n2", "LEDA"),
        ("1 First\n2 Second\n#\n1 2", "TGF"),
        ("[[0. 2.]\n [0. 0.]]", "NumPy"),
        ("     [,1] [,2]\n[1,]    0    2\n[2,]    0    0", "R's"),
        ("graph TD\n  a --> b", "Mermaid"),
    ];
    for (text, name) in cases {
        assert!(graph(text).unwrap_err().message().contains(name), "{text}");
    }
}

#[test]
fn every_format_keeps_to_the_limit_on_edges() {
    let reader = Reader::new().limits(&Limits::default().with(Limit::Edges, 2));
    for text in [GML, PAJEK, NODE_LINK, MARKET, "0,2,0.5\n0,0,3\n0,0,0", "s m t\nm t\nt"] {
        let error = reader.read_graph(text, InputFormat::guess(text, None)).unwrap_err();
        assert!(error.limit().is_some(), "{text}: {error}");
    }
}
