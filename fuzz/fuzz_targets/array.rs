//! Any bytes are refused as a `.npy` file, or give points whose exact and rounded values agree.

#![no_main]

mod small;

use num_rational::BigRational;
use num_traits::ToPrimitive;
use pathsum::io::{ArrayPoints, Layout};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let open = || ArrayPoints::new(bytes, ["x", "y"], ["y"], &Layout::new(), &small::limits());
    let (Ok(mut exact), Ok(mut rounded)) = (open(), open()) else { return };
    let width = exact.variables().len();
    let (mut fractions, mut floats) = (vec![BigRational::default(); width], vec![0.0; width]);
    while let Ok(true) = exact.read_exact(&mut fractions) {
        assert_eq!(rounded.read_f64(&mut floats), Ok(true));
        assert!(fractions.iter().map(|value| value.to_f64().unwrap()).eq(floats.iter().copied()));
    }
});
