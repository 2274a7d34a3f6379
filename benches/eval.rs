//! Compiling tapes, and running them in each domain.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use pathsum::eval::{Batch, Domain, Plan, Random, Tape, Weights};
use pathsum::graph::{Dag, Family};
use pathsum::methods::Method;

fn fibonacci(n: usize) -> Dag {
    Family::Fibonacci(n).build().unwrap()
}

fn compile(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("compile fib:1000");
    let dag = fibonacci(1000);
    let expr = Method::Decomposition.apply(&dag).unwrap();
    group.bench_function("decomposition", |bencher| bencher.iter(|| Tape::new(black_box(&expr))));
    for plan in [Plan::Sweep, Plan::Balanced] {
        group.bench_function(plan.to_string(), |bencher| {
            bencher.iter(|| Tape::for_graph(&dag, plan))
        });
    }
}

fn batch(criterion: &mut Criterion) {
    const POINTS: usize = 1024;
    let mut group = criterion.benchmark_group("f64 batch fib:64");
    group.throughput(Throughput::Elements(POINTS as u64));
    let dag = fibonacci(64);
    let columns = vec![vec![0.5; POINTS]; dag.labels().len()];
    let columns: Vec<&[f64]> = columns.iter().map(Vec::as_slice).collect();
    for method in [Method::Dfs, Method::Decomposition, Method::Quotient] {
        let tape = Tape::new(&method.apply(&dag).unwrap());
        let (mut batch, mut results) = (Batch::new(&tape).threads(1), vec![0.0; POINTS]);
        group.bench_function(method.to_string(), |bencher| {
            bencher.iter(|| batch.evaluate(&columns, &mut results).unwrap());
        });
    }
}

fn domains(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("sweep fib:1000");
    let tape = Tape::for_graph(&fibonacci(1000), Plan::Sweep);
    let weights = Weights::new().random(Random::integers(0));
    for name in ["f64", "mod:2305843009213693951", "min-plus", "bool"] {
        let bound = tape.bind(&name.parse().unwrap(), &weights, &Default::default()).unwrap();
        group.bench_function(name, |bencher| bencher.iter(|| bound.evaluate().unwrap()));
    }
}

fn exact(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("exact fib:2000");
    let dag = fibonacci(2000);
    let kinds =
        [("integers", Random::integers(0).bits(64)), ("rationals", Random::rationals(0).bits(32))];
    for (kind, random) in kinds {
        for plan in [Plan::Sweep, Plan::Balanced] {
            let (tape, weights) = (Tape::for_graph(&dag, plan), Weights::new().random(random));
            group.bench_function(format!("{kind}/{plan}"), |bencher| {
                bencher.iter(|| tape.evaluate(&Domain::Exact, &weights).unwrap());
            });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    for group in [compile, batch, domains, exact] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
