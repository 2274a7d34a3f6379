//! Any bytes are refused as an expression, or give one that prints and reads back.

#![no_main]

mod small;

use pathsum::expr::Expr;
use pathsum::graph::Family;
use pathsum::io::{Format, Reader, read_text, write_expr};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = small::limits();
    let Ok(text) = read_text(bytes, &limits) else { return };
    let reader = Reader::new().limits(&limits);
    let _ = reader.clone().beside(&Family::Fibonacci(13).build().unwrap()).read_expr(&text);
    let Ok(expr) = reader.read_expr(&text) else { return };

    for format in
        [Format::Text, Format::Shared, Format::Latex, Format::Sexpr, Format::C, Format::Python]
    {
        let Ok(printed) = write_expr(&expr, format, &limits) else { continue };
        if matches!(format, Format::C | Format::Python) {
            assert!(printed.is_ascii());
            continue;
        }
        let read: Expr = printed.parse().unwrap();
        assert_eq!(read.size().terms, expr.size().terms, "{printed}");
        assert_eq!(read.variables().len(), expr.variables().len(), "{printed}");
        if matches!(format, Format::Shared | Format::Sexpr) {
            assert!(read == expr, "{printed}");
        }
    }
});
