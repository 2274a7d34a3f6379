//! Any bytes are refused as JSON, or give a graph that reads back.

#![no_main]

mod graphs;
mod small;

use pathsum::io::InputFormat::Json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| graphs::read(bytes, &[Json]));
