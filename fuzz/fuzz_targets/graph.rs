//! Any bytes are refused as an edge list, CSV, DOT and GraphML, or give a graph that reads back.

#![no_main]

mod graphs;
mod small;

use pathsum::io::InputFormat::{Csv, Dot, Edges, GraphMl};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| graphs::read(bytes, &[Edges, Csv, Dot, GraphMl]));
