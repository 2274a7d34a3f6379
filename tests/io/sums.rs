//! Sums for each pair of ends, between chosen vertices, and of formulas.

use std::collections::BTreeMap;
use std::error::Error;

use num_rational::BigRational;
use num_traits::One;
use pathsum::Limits;
use pathsum::expr::Program;
use pathsum::graph::PathSums;
use pathsum::io::{InputFormat, Reader};
use pathsum::methods::Method;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::common::{Edges, Polynomial, any_dag, config, expand, expand_in_order};
use crate::expr;
use crate::noted::{assert_noted, assert_silent, said};

/// The sum for each pair that a path joins, by listing the paths.
fn listed_sums(edges: &Edges, sources: &[&str], sinks: &[&str]) -> BTreeMap<String, Polynomial> {
    let mut words: BTreeMap<String, Vec<_>> = BTreeMap::new();
    let mut pending: Vec<_> = sources.iter().map(|&source| (source, source, Vec::new())).collect();
    while let Some((source, vertex, word)) = pending.pop() {
        for (_, to, label) in edges.0.iter().filter(|edge| edge.0 == vertex) {
            pending.push((source, to, [word.clone(), vec![label.clone()]].concat()));
        }
        if !word.is_empty() && sinks.contains(&vertex) {
            words.entry(format!("{source}_{vertex}")).or_default().push((word, BigRational::one()));
        }
    }
    words.into_iter().map(|(pair, words)| (pair, Polynomial::of_words(words))).collect()
}

/// The sums by their definition, and by a method.
fn programs(sums: &PathSums) -> [Program; 2] {
    let limits = Limits::default();
    let greedy = |dag: &_| Method::Greedy.apply(dag).map_err(Box::<dyn Error>::from);
    [sums.program(&limits).unwrap(), sums.program_by(greedy, &limits).unwrap()]
}

fn some_vertices<'a>(edges: &'a Edges, picks: &[Index]) -> Vec<&'a str> {
    let ends: Vec<&str> =
        edges.0.iter().flat_map(|(from, to, _)| [from, to]).map(AsRef::as_ref).collect();
    let mut chosen: Vec<&str> = picks.iter().map(|pick| *pick.get(&ends)).collect();
    chosen.sort_unstable();
    chosen.dedup();
    chosen
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn any_vertices_can_be_the_ends(
        edges in any_dag(7, 1..=12),
        picks in [prop::collection::vec(any::<Index>(), 1..4), prop::collection::vec(any::<Index>(), 1..4)],
    ) {
        let [sources, sinks] = [0, 1].map(|end| some_vertices(&edges, &picks[end]));
        let expected = listed_sums(&edges, &sources, &sinks);
        let reader = Reader::new().sources(sources.clone()).sinks(sinks.clone());
        let read = reader.path_sums_of(edges.dag());
        if expected.is_empty() {
            // One vertex alone has the path with no edges.
            prop_assert_eq!(read.is_ok(), sources == sinks && sources.len() == 1);
            return Ok(());
        }
        let sums = read.unwrap().value;
        let total = expected.values().fold(Polynomial::of_words([]), |total, sum| total.plus(sum));
        for program in programs(&sums) {
            prop_assert_eq!(&expand_in_order(program.as_expr().unwrap()), &total);
        }
        for program in programs(&sums.each_pair()) {
            let sum = |name: &str| (name.to_owned(), expand_in_order(&program.output(name).unwrap()));
            prop_assert_eq!(&program.names().map(sum).collect::<BTreeMap<_, _>>(), &expected);
        }
    }
}

fn with_formulas(text: &str) -> PathSums {
    let format = match InputFormat::guess(text, None) {
        InputFormat::Expr => InputFormat::guess_with_formulas(text),
        format => format,
    };
    let read = Reader::new().formula_labels(true).read_path_sums(text, format);
    read.unwrap_or_else(|error| panic!("{text}: {error}")).value
}

#[test]
fn labels_can_be_formulas_in_every_format() {
    let texts = [
        "s a p\ns b 1-p\na t 2*q\nb t 0.5",
        "s a p\ns b 1 - p\na t 2 q\nb t 1/2",
        "from;to;probability\ns;a;p\ns;b;1-p\na;t;2q\nb;t;0,5",
        r#"digraph { s->a [label=p]; s->b [label="1-p"]; a->t [label="2*q"]; b->t [label=".5"] }"#,
        ",s,a,b,t\ns,0,p,1-p,0\na,0,0,0,2*q\nb,0,0,0,0.5\nt,0,0,0,0",
    ];
    for program in texts.iter().flat_map(|text| programs(&with_formulas(text))) {
        assert_eq!(expand(program.as_expr().unwrap()), expand(&expr("2*p*q + (1 - p)/2")));
    }
}

#[test]
fn the_pairs_of_a_computational_graph_are_its_jacobian() {
    let sums = with_formulas("y u x\nx u y\nu f cos(x*y)\nu g 1\nx g 2*x").each_pair();
    let program = sums.program(&Limits::default()).unwrap();
    let expected = ["y*cos(x*y)", "y + 2*x", "x*cos(x*y)", "x"];
    assert!(program.names().eq(["x_f", "x_g", "y_f", "y_g"]));
    for (name, expected) in program.names().zip(expected) {
        let verdict =
            pathsum::equiv::Checker::new().check(&program.output(name).unwrap(), &expr(expected));
        assert!(verdict.unwrap().is_equal(), "{name}");
    }
}

#[test]
fn a_label_like_a_formula_gets_a_note_unless_labels_are_said_to_be_names() {
    let text = "s a p\ns b 1-p";
    assert_noted(&[(text, "s>a:p s>b:1-p", "--labels formulas")]);
    let names = Reader::new().formula_labels(false).read_path_sums(text, InputFormat::Edges);
    assert_eq!(said(&names.unwrap()), "");
    assert_silent(&["s a on-time\na t \"Route 9 (north)\""], "s>a:on-time a>t:Route 9 (north)");

    let reader = Reader::new().formula_labels(true);
    for label in ["1-", "x=2"] {
        let error = reader.read_path_sums(&format!("s t {label}"), InputFormat::Edges).unwrap_err();
        assert!(error.message().contains(&format!("the label `{label}`")), "{error}");
    }
}

#[test]
fn a_made_up_label_is_none_of_the_variables_in_formulas() {
    let program = with_formulas("s m 2*e2\nm t").program(&Limits::default()).unwrap();
    assert_eq!(program.sorted_variables(), ["e2", "e2_2"]);
}

#[test]
fn pairs_with_one_name_stay_apart() {
    let sums = PathSums::new(Edges::parse("a_b c x; a b_c y").dag()).each_pair();
    assert!(sums.program(&Limits::default()).unwrap().names().eq(["a_b_c", "a_b_c_2"]));
}

#[test]
fn an_end_that_adds_nothing_is_said() {
    let reader = Reader::new().sources(["s", "t"]).sinks(["m"]);
    let read = reader.read_path_sums("s m a\nm t b", InputFormat::Edges).unwrap();
    assert_eq!(said(&read), "no path leads from `t` to a sink");
    let error = Reader::new().source("s,m").read_graph("s m a\nm t b", InputFormat::Edges);
    assert_eq!(error.unwrap_err().hint(), Some("repeat the option for each vertex"));
}
