//! Damaged files of every kind are read or refused, and never cause a panic.

use pathsum::io::{InputFormat, Points, Reader, read_weights};
use pathsum::{Limit, Limits};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::common::config;
use crate::formats::{GML, MARKET, NODE_LINK, PAJEK};

const FILES: [(InputFormat, &str); 16] = [
    (InputFormat::Edges, "3 2\n0->1: 2\n1 -> 2 {'weight': 3}\n"),
    (InputFormat::Edges, "\"from\" \"to\"\n\"1\" \"x\" \"y\"\n\"2\" \"y\" \"t\"\n"),
    (InputFormat::Csv, ",from,to,x,y\n0,s,m,1.250,a\n1,m,t,2,b\n"),
    (InputFormat::Csv, "0,1,2\n0,x,2\nx,y,3\n"),
    (InputFormat::Csv, "# x;y\n1;0,5\n2;3\n"),
    (InputFormat::Matrix, ",x,y,t\nx,0,2,NA\ny,0,0,3\nt,inf,0,0\n"),
    (InputFormat::Matrix, "x y\n0 1\n0 0\n"),
    (InputFormat::Matrix, ",2,\n,,3\n,,\n"),
    (InputFormat::MatrixMarket, MARKET),
    (InputFormat::AdjacencyList, "# x\ny 2\n# y\nt 3\n"),
    (InputFormat::AdjacencyList, "x 1\ny {'cost': 2}\ny 0\n"),
    (InputFormat::Json, NODE_LINK),
    (InputFormat::Json, r#"{"x":{"x":0,"y":0},"y":{"x":2,"y":0}}"#),
    (InputFormat::Json, r#"{"columns":["x","y"],"index":[0],"data":[[1,2]]}"#),
    (InputFormat::Gml, GML),
    (InputFormat::Pajek, PAJEK),
];
const PIECES: [&str; 18] = [
    "", "", ",", ";", " ", "\t", "\n", "\"", "# ", "0", "x", "é", ".", "->", "[]", "{}", ":",
    ",,\n",
];

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn no_damage_causes_a_panic(
        (format, file) in select(&FILES[..]),
        edits in prop::collection::vec((any::<Index>(), 0..5usize, select(&PIECES[..])), 1..5),
    ) {
        let mut characters: Vec<char> = file.chars().collect();
        for (start, length, piece) in edits {
            let start = start.index(characters.len() + 1);
            characters.splice(start..characters.len().min(start + length), piece.chars());
        }
        let text = String::from_iter(characters);
        let limits = Limits::default().with(Limit::NumberBits, 4_000);
        for format in [format, InputFormat::guess(&text, None)] {
            let _ = Reader::new().limits(&limits).read_path_sums(&text, format);
        }
        let _ = read_weights(&text, ["x", "y"], &limits);
        if let Ok(mut points) = Points::new(text.as_bytes(), ["x", "y"], &limits) {
            let mut point = vec![0.0; points.variables().len()];
            while points.read_f64(&mut point) == Ok(true) {}
        }
    }
}
