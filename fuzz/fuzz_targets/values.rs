//! Any bytes are refused as weights and as points, or are read. Exact and rounded points agree.

#![no_main]

mod small;

use num_rational::BigRational;
use num_traits::ToPrimitive;
use pathsum::io::{Points, read_text, read_weights};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = small::limits();
    if let Ok(text) = read_text(bytes, &limits) {
        let _ = read_weights(&text, ["x", "y"], &limits);
    }
    let open = || Points::new(bytes, ["x", "y", "Y"], &limits);
    let (Ok(mut exact), Ok(mut rounded)) = (open(), open()) else { return };
    let width = exact.variables().len();
    let (mut fractions, mut floats) = (vec![BigRational::default(); width], vec![0.0; width]);
    while let Ok(has_point) = exact.read_exact(&mut fractions) {
        assert_eq!(rounded.read_f64(&mut floats), Ok(has_point));
        if !has_point {
            break;
        }
        assert_eq!(exact.line(), rounded.line());
        assert!(fractions.iter().map(|value| value.to_f64().unwrap()).eq(floats.iter().copied()));
    }
});
