//! Any bytes are refused as a Pajek network, or give a graph that reads back.

#![no_main]

mod graphs;
mod small;

use pathsum::io::InputFormat::Pajek;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| graphs::read(bytes, &[Pajek]));
