//! Saturation from a graph and from an expression alone, beside greedy elimination.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use pathsum::graph::Family;
use pathsum::methods::Method;
use pathsum::shorten::{Effort, Shortener};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("shorten");
    let shortener = Shortener::new().effort(Effort::Quick);
    for family in [Family::Fibonacci(12), Family::Fibonacci(64), Family::Grid(6, 6)] {
        let graph = family.build()?;
        let start = Method::Dfs.apply(&graph)?;
        group.bench_function(BenchmarkId::new("greedy", family), |bencher| {
            bencher.iter(|| Method::Greedy.apply(black_box(&graph)));
        });
        group.bench_function(BenchmarkId::new("graph", family), |bencher| {
            bencher.iter(|| shortener.run_on_graph(black_box(&graph), &start));
        });
        group.bench_function(BenchmarkId::new("expression", family), |bencher| {
            bencher.iter(|| shortener.run(black_box(&start)));
        });
    }
    group.finish();
    criterion.final_summary();
    Ok(())
}
