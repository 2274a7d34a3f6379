//! How long the checker takes to prove, to test at random, and to explain a difference.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use pathsum::equiv::Checker;
use pathsum::expr::Expr;
use pathsum::graph::{Dag, Family};
use pathsum::methods::Method;

fn fib(n: usize) -> Dag {
    Family::Fibonacci(n).build().expect("a family within the limits")
}

fn parse(text: &str) -> Expr {
    text.parse().expect("an expression")
}

fn methods(criterion: &mut Criterion) {
    let proving = ("proved", Checker::new().exact(true));
    for (expected, checker) in [proving, ("probable", Checker::new().budget(0))] {
        let mut group = criterion.benchmark_group(expected);
        group.sample_size(10);
        for (name, n) in [
            ("decomposition", 9),
            ("decomposition", 10_000),
            ("dls-opposite", 10_000),
            ("reduction", 10_000),
            ("quotient", 256),
        ] {
            let dag = fib(n);
            let method: Method = name.parse().expect("the name of a method");
            let expr = method.apply(&dag).expect("a method that applies");
            let check = || checker.check(black_box(&dag), &expr).expect("a verdict");
            assert_eq!(check().to_string(), expected);
            group.bench_function(BenchmarkId::new(name, n), |bencher| bencher.iter(check));
        }
        group.finish();
    }
}

fn expressions(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("expressions");
    group.sample_size(10);
    let path_sum = |n| Method::Decomposition.apply(&fib(n)).expect("a method that applies");
    let commuting = Checker::new();
    let free = Checker::new().noncommutative(true);
    for (name, checker, left, right, is_equal) in [
        ("a rule", &commuting, parse("a*b + a*c"), parse("a*(b + c)"), true),
        (
            "dense powers",
            &commuting,
            parse("(x + y + z + 1)^16"),
            parse("((x + y + z + 1)^2)^8"),
            true,
        ),
        ("a missing path", &commuting, path_sum(1000), path_sum(999), false),
        ("matrices", &free, parse("a - 1/(1/a + 1/(1/b - a))"), parse("a*b*a"), true),
    ] {
        let check = || checker.check(black_box(&left), &right).expect("a verdict");
        assert_eq!(check().is_equal(), is_equal);
        group.bench_function(name, |bencher| bencher.iter(check));
    }
    group.finish();
}

criterion_group!(benches, methods, expressions);
criterion_main!(benches);
