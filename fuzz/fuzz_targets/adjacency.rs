//! Any bytes are refused as an adjacency list, or give a graph that reads back.

#![no_main]

mod graphs;
mod small;

use pathsum::io::InputFormat::AdjacencyList;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| graphs::read(bytes, &[AdjacencyList]));
