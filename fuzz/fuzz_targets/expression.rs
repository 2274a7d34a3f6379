//! Any bytes are refused as a program and as an equation, or give one that prints and reads back.

#![no_main]

mod small;

use pathsum::expr::Program;
use pathsum::graph::Family;
use pathsum::io::{Format, InputFormat, Reader, read_text, write_program};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = small::limits();
    let Ok(text) = read_text(bytes, &limits) else { return };
    InputFormat::guess(&text, None);
    let reader = Reader::new().limits(&limits);
    // A tab parts a second text, in whose light the first is read.
    let (first, second) = text.split_once('\t').unwrap_or((&text, ""));
    let graph = Family::Fibonacci(4).build().unwrap();
    let _ = reader.clone().beside(&graph).among([second]).functions(["g"]).read_equation(first);
    let Ok(program) = reader.read_program(&text).map(|read| read.value) else { return };

    for format in [Format::C, Format::Rust, Format::Python, Format::Numpy, Format::Fortran] {
        let Ok(code) = write_program(&program, format, &limits) else { continue };
        assert!(code.chars().all(|c| c == '\n' || !c.is_control()), "{code}");
        assert!(format != Format::C || code.is_ascii(), "{code}");
    }
    for format in [Format::Text, Format::Shared, Format::Latex, Format::Sexpr] {
        let Ok(printed) = write_program(&program, format, &limits) else { continue };
        let read: Program = printed.parse().unwrap_or_else(|error| panic!("{printed}: {error}"));
        assert_eq!(read.size().terms, program.size().terms, "{printed}");
        assert_eq!(read.sorted_variables(), program.sorted_variables(), "{printed}");
        assert!(program.as_expr().is_some() || read.names().eq(program.names()), "{printed}");
        if matches!(format, Format::Shared | Format::Sexpr) {
            assert!(read.outputs().zip(program.outputs()).all(|(a, b)| a.1 == b.1), "{printed}");
        }
    }
});
