//! Any bytes are refused as GML, or give a graph that reads back.

#![no_main]

mod graphs;
mod small;

use pathsum::io::InputFormat::Gml;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| graphs::read(bytes, &[Gml]));
