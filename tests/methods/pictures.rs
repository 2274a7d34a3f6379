//! Drawings of graphs, read back as XML.

use pathsum::graph::{Dag, DagBuilder, Family};
use pathsum::io::{InputFormat, Reader, draw_dot, draw_svg};
use pathsum::{Limit, Limits};
use proptest::prelude::*;
use roxmltree::{Document, Node};

use crate::{common, fib};

fn svg(dag: &Dag) -> String {
    draw_svg(dag, &Limits::default()).unwrap()
}

fn elements<'a>(document: &'a Document<'_>, tag: &str) -> Vec<Node<'a, 'a>> {
    document.descendants().filter(|node| node.has_tag_name(tag)).collect()
}

fn number(node: Node<'_, '_>, attribute: &str) -> f64 {
    node.attribute(attribute).unwrap().parse().unwrap()
}

pub fn texts(svg: &str) -> Vec<String> {
    let document = Document::parse(svg).unwrap();
    elements(&document, "text").iter().map(|node| node.text().unwrap_or("").to_owned()).collect()
}

/// Each arrow runs from the rim of one named vertex to that of the other, and no two texts collide.
fn check_drawing(dag: &Dag) {
    let text = svg(dag);
    let document = Document::parse(&text).unwrap();
    let (discs, names) = (elements(&document, "ellipse"), texts(&text));
    let vertex_at = |point: &str| {
        let (x, y) = point.split_once(',').unwrap();
        let offset = |disc, value: &str, centre, radius| {
            (value.parse::<f64>().unwrap() - number(disc, centre)) / number(disc, radius)
        };
        let reach = |disc| offset(disc, x, "cx", "rx").hypot(offset(disc, y, "cy", "ry"));
        names[discs.iter().position(|&disc| (reach(disc) - 1.0).abs() < 0.02).unwrap()].as_str()
    };
    // The first path is the head of an arrow.
    let arrows = elements(&document, "path").into_iter().skip(1).zip(&names[discs.len()..]);
    let drawn = arrows.map(|(arrow, label)| {
        let points: Vec<_> =
            arrow.attribute("d").unwrap().split(['M', 'L', 'C', 'Q', ' ']).collect();
        (vertex_at(points[1]), vertex_at(points[points.len() - 1]), label.as_str())
    });
    assert_eq!(drawn.collect::<Vec<_>>(), dag.labelled_edges().collect::<Vec<_>>());

    let places = elements(&document, "text").into_iter().map(|t| (number(t, "x"), number(t, "y")));
    let places: Vec<_> = places.collect();
    let root = document.root_element();
    for (position, &(x, y)) in places.iter().enumerate() {
        assert!(
            (10.0..number(root, "width")).contains(&x)
                && (10.0..number(root, "height")).contains(&y)
        );
        assert!(
            places[..position].iter().all(|at| (at.0 - x).abs() > 20.0 || (at.1 - y).abs() > 13.0)
        );
    }
}

proptest! {
    #![proptest_config(common::config(60))]

    #[test]
    fn any_graph_is_drawn_as_it_is(edges in common::any_dag(10, 1..=20)) {
        check_drawing(&edges.dag());
    }
}

#[test]
fn families_are_drawn_as_they_are() {
    for family in ["fib:1", "fib:2", "fib:18", "fib:9,3", "grid:4x5", "rhomboid:5", "complete:8"] {
        check_drawing(&family.parse::<Family>().unwrap().build().unwrap());
    }
}

#[test]
fn a_fibonacci_graph_is_a_row() {
    let text = svg(&fib(9));
    let document = Document::parse(&text).unwrap();
    let discs = elements(&document, "ellipse");
    assert!(discs.iter().all(|&disc| number(disc, "cy") == number(discs[0], "cy")));
}

#[test]
fn labels_stay_text() {
    let labels =
        ["x<y & z", "</text><script>", "say \"hi\"", r"a\N\", "&lt;", "]]>", "=1+1", "α β"];
    let mut builder = DagBuilder::new();
    for label in labels.into_iter().chain(["bell\u{7}", r"bell\u{7}", "\u{ffff}"]) {
        builder.edge("<s>", "t\"", label);
    }
    let dag = builder.build().unwrap();
    let shown = texts(&svg(&dag));
    assert_eq!(shown[..2], ["<s>", "t\""]);
    assert_eq!(shown[2..10], labels);
    assert_eq!(shown[10..], [r#""bell\u{7}""#, r"bell\u{7}", r#""\u{ffff}""#]);

    let dot = draw_dot(&dag, &Limits::default()).unwrap();
    let read_back = Reader::new().read_graph(&dot, InputFormat::Dot).unwrap();
    assert!(read_back.labelled_edges().eq(dag.labelled_edges()), "{dot}");
    for line in [r#""<s>" -> "t\"" [label="say \"hi\""]"#, r#"="a\\N\\"]"#, r#"="&amp;lt;"]"#] {
        assert!(dot.contains(line), "{dot}");
    }
}

#[test]
fn too_large_a_picture_is_refused() {
    let limits = Limits::default().with(Limit::OutputBytes, 50_000);
    assert!(draw_svg(&fib(20), &limits).is_ok());
    assert!(draw_svg(&Family::Complete(25).build().unwrap(), &limits).is_err());
    assert!(draw_dot(&fib(2000), &limits).is_err());
}
