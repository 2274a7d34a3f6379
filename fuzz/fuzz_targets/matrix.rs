//! Any bytes are refused as an adjacency matrix and Matrix Market, or give a graph that reads back.

#![no_main]

mod graphs;
mod small;

use pathsum::io::InputFormat::{Matrix, MatrixMarket};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| graphs::read(bytes, &[Matrix, MatrixMarket]));
