//! Telling the header, the columns and the decimal mark of a table of edges, and stating them.

use pathsum::io::{DecimalMark, InputFormat, Layout, Reader};

use crate::noted::{assert_noted, assert_silent, read_with};

const SERIES: &str = "s>m:e1 m>t:e2";
const WEIGHTED: &str = "s>m:e1=2 m>t:e2=3";
const NUMBERED: &str = "0>1:e1=2 1>2:e2=3";

#[test]
fn an_index_is_neither_a_weight_nor_a_label() {
    let texts = [
        "index,source,target\n0,s,m\n1,m,t",
        ",Unnamed: 0,source,target\n0,0,s,m\n1,1,m,t",
        "source,target,id\ns,m,7\nm,t,8",
        "source,target,key\ns,m,0\nm,t,0",
        "source,target,directed\ns,m,True\nm,t,True",
        "X,from,to\n1,s,m\n2,m,t",
        "\"\",\"from\",\"to\"\n\"1\",\"s\",\"m\"\n\"2\",\"m\",\"t\"",
        "\"from\" \"to\"\n\"1\" \"s\" \"m\"\n\"2\" \"m\" \"t\"",
    ];
    assert_silent(&texts, SERIES);
}

#[test]
fn the_ends_are_found_by_their_titles() {
    let texts = [
        ",i,j,weight\n0,s,m,2\n1,m,t,3",
        "id,from_stop_id,to_stop_id,weight\n0,s,m,2\n1,m,t,3",
        "To Station,From Station,Distance\nm,s,2\nt,m,3",
        "receiver,sender,value\nm,s,2\nt,m,3",
        "edge_id,node1,node2,weight\n1,s,m,2\n2,m,t,3",
        "w,u,v\n2,s,m\n3,m,t",
        "\"from\" \"to\" \"weight\"\n\"1\" \"s\" \"m\" 2\n\"2\" \"m\" \"t\" 3",
        "Source,Target,Type,Id,Label,timeset,Weight\ns,m,Directed,0,,,2\nm,t,Directed,1,,,3",
        "| from | to | weight |\n|---|---|--:|\n| s | m | 2 |\n| m | t | 3 |",
        "s m {'cost': 2}\nm t {'cost': 3}",
    ];
    assert_silent(&texts, WEIGHTED);
    assert_silent(&["u,v,w\n0,1,2\n1,2,3", "# from\tto\tkm\n0\t1\t2\n1\t2\t3"], NUMBERED);
}

#[test]
fn an_edge_from_0_to_1_is_no_header_above_uneven_rows() {
    assert_eq!(read_with(&Reader::new(), "0,1,2\n0,2").0, "0>1:e1=2 0>2:e2");
}

#[test]
fn arrows_may_be_written_in_any_usual_way() {
    assert_silent(&["s->m\nm->t", "s → m\nm→t", "s -> m;\nm -> t;"], SERIES);
    assert_silent(&["s->m 2\nm->t 3", "s -> m: 2\nm -> t : 3", "s->m: 2\nm->t: 3"], WEIGHTED);
    assert_silent(&["a->b b->c x"], "a->b>b->c:x");
}

#[test]
fn a_guess_is_said_with_its_flag() {
    assert_noted(&[
        ("source,target,color\ns,m,red\nm,t,red", "s>m:red m>t:red", "--columns label="),
        ("source,target,year\ns,m,2\nm,t,3", WEIGHTED, "--columns weight="),
        ("from,to,km,min\ns,m,2,5\nm,t,3,6", SERIES, "none of `km`, `min`"),
        ("from,to,length,cost\ns,m,5,2\nm,t,6,3", WEIGHTED, "`length` is not"),
        ("von;nach;km\ns;m;2\nm;t;3", WEIGHTED, "from `von` to `nach`"),
        ("0,1,2\ns,m,2\nm,t,3", WEIGHTED, "--no-header"),
        ("0,1,2\n0,1,2\n1,2,3", NUMBERED, "--no-header"),
        ("0,1,2\n1,2,3", NUMBERED, "--header"),
        ("3 2\n0 1 2\n1 2 3", NUMBERED, "count the vertices and edges"),
        ("3 2\n0 1\n1 2", "0>1:e1 1>2:e2", "count the vertices and edges"),
        ("from to\n1 s m\n2 m t", SERIES, "row names"),
        ("0,s,m,2\n1,m,t,3", WEIGHTED, "taken for an index"),
        ("0,a,x,2\n1,b,x,3", "0>a:x=2 1>b:x=3", "--columns from=2,to=3"),
        ("from,to,label\ns,m,NA\nm,t,NA", SERIES, "--missing"),
        ("from,to,label\ns,m,None\nm,t,None", SERIES, "unlabelled"),
        ("from,to\n1,2.0\n2,3.0", "1>2.0:e1 2>3.0:e2", "`2` and `2.0` are two vertices"),
        ("s a b\na t\nb t", "s>a:b a>t:e2 b>t:e3", "--from adjlist"),
    ]);
}

#[test]
fn one_file_has_one_decimal_mark() {
    assert_noted(&[
        ("s;m;1.250\nm;t;2.500.000", "s>m:e1=1250 m>t:e2=2500000", "--decimal-mark"),
        ("s;m;1.250\nm;t;0,5", "s>m:e1=1250 m>t:e2=1/2", "since the file has `0,5`"),
        ("from;to;weight;x\ns;m;1.250;0,5", "s>m:e1=1250", "since the file has `0,5`"),
        ("s;m;1.250\nm;t;2", "s>m:e1=5/4 m>t:e2=2", "--decimal-mark"),
    ]);
    assert_silent(&["s,m,1.250\nm,t,2", "s;m;1,250\nm;t;2"], "s>m:e1=5/4 m>t:e2=2");
    let long = format!("{}s;t;2.500.000", "s;t;1.250\n".repeat(500));
    assert!(read_with(&Reader::new(), &long).0.starts_with("s>t:e1=1250 "));
}

#[test]
fn weights_that_cannot_be_used_do_not_stop_the_reading() {
    let roads = "from,to,name,length\ns,m,Main St,120\nm,t,Main St,80";
    assert_silent(&[roads], "s>m:Main St=120 m>t:Main St=80");
    assert_silent(&["from,to,cost\ns,m,$2.00\nm,t,$3"], WEIGHTED);
    assert_noted(&[("from,to,cost\ns,m,2 km\nm,t,3", "s>m:e1 m>t:e2=3", "line 2: `2 km`")]);
}

#[test]
fn what_is_stated_is_not_guessed() {
    let columns = |roles: &[(&str, &str)]| {
        roles.iter().fold(Layout::new(), |layout, (role, column)| layout.column(role, column))
    };
    let ends = [("from", "von"), ("to", "NACH")];
    let cases = [
        ("nach;von;km\nm;s;2\nt;m;3", columns(&ends).column("weight", "km"), WEIGHTED),
        ("nach;von;km\nm;s;2\nt;m;3", columns(&ends).column("weight", "none"), SERIES),
        ("2,m,s\n3,t,m", columns(&[("weight", "1"), ("to", "2"), ("from", "3")]), WEIGHTED),
        ("0,a,x,2\n1,b,x,3", columns(&[("from", "2"), ("to", "3")]), "a>x:e1=2 b>x:e2=3"),
        ("from,to,color\ns,m,red\nm,t,red", columns(&[("label", "none")]), SERIES),
        ("s m {'km': 2, 'h': 5}\nm t {'km': 3, 'h': 5}", columns(&[("weight", "km")]), WEIGHTED),
        ("digraph { s -> m [km=2]; m -> t [km=3] }", columns(&[("weight", "km")]), WEIGHTED),
        ("0,1,2\n0,1,2\n1,2,3", Layout::new().header(true), NUMBERED),
        ("0,1,2\n1,2,3", Layout::new().header(false), NUMBERED),
        ("s;m;2.000\nm;t;3", Layout::new().decimal_mark(DecimalMark::Point), WEIGHTED),
        ("s m 1.250", Layout::new().decimal_mark(DecimalMark::Comma), "s>m:e1=1250"),
        ("s m NA\nm t NA", Layout::new().missing([""]), "s>m:NA m>t:NA"),
        ("s m ?\nm t ?", Layout::new().missing(["?"]), SERIES),
    ];
    for (text, layout, expected) in cases {
        let read = read_with(&Reader::new().layout(layout), text);
        assert_eq!(read, (expected.to_owned(), String::new()), "{text}");
    }
    let unknown = Reader::new().layout(columns(&[("weight", "miles")]));
    let error = unknown.read_graph("from,to,km\ns,t,2", InputFormat::Csv).unwrap_err();
    assert!(error.message().contains("`miles`") && error.hint().unwrap().contains("`km`"));
}
