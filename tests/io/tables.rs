//! Edge lists, CSV and TSV.

use pathsum::graph::LabelBy;
use pathsum::io::{InputFormat, Reader};
use pathsum::methods::Method;
use pathsum::{Limit, Limits};

use crate::common::expand;
use crate::{assert_refused, edges, expr, graph};

#[test]
fn parallel_edges_and_repeated_labels_count() {
    let dag = graph("s m a\ns m b\ns m a\nm t c").unwrap();
    assert_eq!(dag.path_count(), 3u8.into());
    assert_eq!(expand(&Method::Decomposition.apply(&dag).unwrap()), expand(&expr("(2*a + b)*c")));
}

#[test]
fn long_parallel_chains_use_each_label_once() {
    let vertex = |chain, i| match i {
        0 => "s".to_owned(),
        30 => "m".to_owned(),
        _ => format!("{chain}{i}"),
    };
    let chain = |name| {
        (0..30)
            .map(|i| format!("{} {}\n", vertex(name, i), vertex(name, i + 1)))
            .collect::<String>()
    };
    let dag = graph(&format!("{}{}m t z", chain('u'), chain('v'))).unwrap();
    assert_eq!(Method::Decomposition.apply(&dag).unwrap().size().terms, 61u8.into());
}

#[test]
fn a_cycle_is_listed() {
    assert!(graph("a b x\nb c y\nc a z").unwrap_err().message().contains("a → b → c → a"));
}

#[test]
fn edge_lists_have_labels_weights_and_comments() {
    let cases = [
        ("s t a", "s>t:a"),
        ("# a comment\n% another\n  s  m \n\nm t b # trailing\n", "s>m:e1 m>t:b"),
        ("s m 0.5\nm t -3/4\ns t 1e2", "s>m:e1=1/2 m>t:e2=-3/4 s>t:e3=100"),
        ("s m 0,5\nm t 1,250", "s>m:e1=1/2 m>t:e2=5/4"),
        ("s m a 2\nm t 3 b\ns t \"4\"", "s>m:a=2 m>t:b=3 s>t:4"),
        ("\"New York\" t \"on time\"\ns t =1+1", "New York>t:on time s>t:=1+1"),
        ("s -> m a\nm -> t b", "s>m:a m>t:b"),
        ("s\t\tm\ta\nm\t\tt\tb", "s>m:a m>t:b"),
        ("s m\ta\nm t\tb", "s>m:a m>t:b"),
        ("My network\n\nFrom To Label\ns t a", "s>t:a"),
        ("source target a\ntarget end b", "source>target:a target>end:b"),
        ("start end cost\nx y z", "start>end:cost x>y:z"),
    ];
    for (text, expected) in cases {
        assert_eq!(edges(text), expected, "{text}");
    }
}

#[test]
fn networkx_lists_are_read() {
    let cases = [
        ("0 1 {}\n1 2 {'weight': 2.5}", "0>1:e1 1>2:e2=5/2"),
        (
            "0 1 {'route': [1, {'a': ','}], 'label': \"it's # 1\", 'weight': np.float64(0.5)}",
            "0>1:it's # 1=1/2",
        ),
        ("0,1,{'label': 'a', 'weight': Fraction(1, 3)}", "0>1:a=1/3"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1)", "(0, 0)>(0, 1):e1 (0, 1)>(1, 1):e2"),
    ];
    for (text, expected) in cases {
        assert_eq!(edges(text), expected, "{text}");
    }
}

#[test]
fn every_layout_of_a_table_gives_the_same_graph() {
    let layouts = [
        "from,to,label,weight\ns,m,\"x, \"\"y\"\"\",0.5\nm,t,b,1250\n",
        "s,m,\"x, \"\"y\"\"\",0.5\nm,t,b,1250",
        "Project plan, March\n,,,\n WEIGHT , Target , Source , Edge Label \n\n 0.5 , m , s , \"x, \"\"y\"\"\" \n\"1,250\",t,m,b,,\n",
        "sep=;\nsrc;dst;name;cost;remark\ns;m;\"x, \"\"y\"\"\";0,5;\"two\nlines\"\nm;t;b;1.250,00;\n",
        "from_id\tto_id\tlabel\tweight\ns\tm\tx, \"y\"\t50%\nfrom_id\tto_id\tlabel\tweight\nm\tt\tb\t1 250\n",
        ",source,target,label,weight\n0,s,m,\"x, \"\"y\"\"\",.5\n1,m,t,b,1.25e3\n",
        "node1|node2|label|weight\ns|m|x, \"y\"|1/2\nm|t|b|+1250\n",
    ];
    for text in layouts {
        assert_eq!(edges(text), "s>m:x, \"y\"=1/2 m>t:b=1250", "{text}");
    }
    assert_eq!(edges("from,to,road\ns,t,a"), "s>t:a");
    assert_eq!(edges("from,to,label\ns,t,7"), "s>t:7");
}

#[test]
fn titles_are_told_from_vertices_of_the_same_name() {
    let cases = [
        ("source,target,label\nsource,m,a\nm,target,b", "source>m:a m>target:b"),
        ("source target weight\nsource m 2", "source>m:e1=2"),
        ("source,target\nsource,m\nm,sink", "source>m:e1 m>sink:e2"),
        ("source target\nsource m\nm target", "source>target:e1 source>m:e2 m>target:e3"),
        ("Graph 1\nfrom to\n1 2", "1>2:e1"),
        ("s parent a\nparent child label\ns child b", "s>parent:a parent>child:label s>child:b"),
        ("s parent a\nparent child label", "s>parent:a parent>child:label"),
        ("source target a", "source>target:a"),
    ];
    for (text, expected) in cases {
        assert_eq!(edges(text), expected, "{text}");
    }
    assert_refused(graph("source,target\nsource,m\nm,target"), "header or an edge", (1, 1));
}

#[test]
fn doubtful_rows_are_refused() {
    let cases = [
        ("s m a\nm\nm t b", "two ends", (2, 1)),
        ("s m a\nm t on time", "at most one label", (2, 8)),
        ("s m a\nm t b\ns t \"c", "never closed", (3, 5)),
        ("s m 1,234\nm t 5", "decimals or thousands", (1, 5)),
        ("s m 1,234\nm t 0,5\ns t 0.5", "decimals or thousands", (1, 5)),
        ("from,to,weight\ns,t,0,5", "more cells", (2, 7)),
        ("from,to,weight\ns,t,heavy", "not a number", (2, 5)),
        ("from,to\n,t", "two ends", (2, 1)),
        ("von,nach\ns,m\nm,t", "could be a header", (1, 1)),
        ("Source,Target,Type\ns,t,Undirected", "undirected", (2, 5)),
        ("a -- b", "undirected", (1, 1)),
        ("0 1 {'weight': 'x'}", "not a number", (1, 5)),
    ];
    for (text, cause, place) in cases {
        assert_refused(graph(text), cause, place);
    }
}

#[test]
fn the_limit_on_edges_counts_nothing_else() {
    let text = "Title\nfrom,to\n# a comment\nstart,middle\n\nfrom,to\nmiddle,end\n";
    let read = |most| {
        Reader::new()
            .limits(&Limits::default().with(Limit::Edges, most))
            .read_graph(text, InputFormat::Csv)
    };
    assert_eq!(read(2).unwrap().edge_count(), 2);
    assert!(read(1).unwrap_err().limit().is_some());
}

#[test]
fn options_choose_the_ends_and_the_labels() {
    let reader = Reader::new().source("b").sink("c").label_by(LabelBy::Endpoints);
    let dag = reader.read_graph("a b\nb c\nc d", InputFormat::Edges).unwrap();
    assert!(dag.labelled_edges().eq([("b", "c", "b_c")]));
}

#[test]
fn expressions_are_not_taken_for_tables() {
    let texts = [
        "x",
        "a + b",
        "a - b",
        "a b + c d",
        "a b c\n + d e f",
        "t1 = a\nt1",
        "F = a;\nG = F;",
        "(+ a b)",
        "a_{1} a_{2}",
        "2 (a+b)",
        "graph*2",
        r#"(+ (* "a, " b) (* "a, " c))"#,
        r#""a\" ,b,""#,
        "x y z^2",
        "x y (a+b)",
        "a - \"x,y,z\"",
    ];
    for text in texts {
        assert_eq!(InputFormat::guess(text, None), InputFormat::Expr, "{text}");
    }
    assert_eq!(InputFormat::guess("a b", Some("product.EXPR".as_ref())), InputFormat::Expr);
}

#[test]
fn commas_in_labels_with_escaped_quotes_do_not_make_a_table() {
    let label = r#"",,,5\"""#;
    let product = [label; 8].join("/");
    assert_eq!(InputFormat::guess(&product, None), InputFormat::Expr);
    for table in ["s,t,\"C:\\\"\nt,u,b\n", "\"s\",\"t\"\n\"t\",\"u\"", "sep=:\ns:t:a\nt:u:b\n"] {
        assert_eq!(InputFormat::guess(table, None), InputFormat::Csv, "{table}");
    }
}
