//! How long each method takes to build its expression, and to count one that is too large to build.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use pathsum::graph::Family;
use pathsum::methods::Method;

fn build(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("build");
    group.sample_size(10);
    let near_linear = ["dfs", "dls", "reduction", "decomposition", "gd:3", "quotient"];
    let any_graph = ["dfs", "reduction", "decomposition", "greedy"];
    for (family, names) in [
        (Family::Fibonacci(20), &["paths"][..]),
        (Family::Fibonacci(1000), &near_linear),
        (Family::Fibonacci(100_000), &near_linear),
        (Family::Grid(8, 8), &any_graph),
        (Family::GeneralFibonacci(100_000, 1), &any_graph),
    ] {
        let dag = family.build().expect("a family within the limits");
        group.throughput(Throughput::Elements(dag.edge_count() as u64));
        for name in names {
            let method: Method = name.parse().expect("the name of a method");
            group.bench_function(BenchmarkId::new(*name, family), |bencher| {
                bencher.iter(|| method.apply(black_box(&dag)).expect("a method that applies"));
            });
        }
    }
    group.finish();
}

fn count(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("count at n = 100000");
    group.sample_size(10);
    for method in Method::PAPER.iter().chain([&Method::Quotient]) {
        group.bench_function(method.to_string(), |bencher| {
            bencher.iter(|| method.fibonacci_size(black_box(100_000)));
        });
    }
    group.finish();
}

criterion_group!(benches, build, count);
criterion_main!(benches);
