//! Criterion benchmarks. Every run asserts its answer.

#[allow(dead_code)]
mod shared;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, Throughput};
use kticket::format::contest::{self, Instance};
use kticket::generate::Shape;
use kticket::{fast, reference};
use shared::peers::{self, Solve};
use shared::{answer, instance, unprepared};

const OURS: [(&str, Solve); 2] = [
    ("fast", |instance| answer(fast::solve(instance.problem()))),
    ("reference", |instance| answer(reference::solve(instance.problem()))),
];

/// Times each of `solvers` on each of `instances`.
fn compare(
    criterion: &mut Criterion,
    title: &str,
    solvers: &[(&str, Solve)],
    instances: impl IntoIterator<Item = (String, Instance)>,
) {
    let mut group = criterion.benchmark_group(title);
    group.sampling_mode(SamplingMode::Flat);
    for (label, instance) in instances {
        let expected = answer(fast::solve(instance.problem()));
        for (name, solve) in solvers {
            group.bench_function(BenchmarkId::new(*name, &label), |bencher| {
                let job = |fresh: &mut Instance| assert_eq!(solve(black_box(fresh)), expected);
                bencher.iter_batched_ref(|| unprepared(&instance), job, BatchSize::PerIteration);
            });
        }
    }
    group.finish();
}

fn solvers(criterion: &mut Criterion) {
    let shapes = Shape::ALL.iter().filter(|&&shape| shape != Shape::NoMeeting);
    let shapes = shapes.map(|&shape| (shape.to_string(), instance(shape, 1000, 10)));
    compare(criterion, "shape", &OURS, shapes);

    let sizes = [100, 1000, 10_000].map(|m| (m.to_string(), instance(Shape::Grid, m, 10)));
    compare(criterion, "flights", &OURS, sizes);

    let tickets = [0, 1, 3, 10, 16, 100].map(|k| (k.to_string(), instance(Shape::Chords, 2000, k)));
    compare(criterion, "k", &OURS, tickets);

    let full = [Shape::Uniform, Shape::Grid].map(|s| (s.to_string(), instance(s, 10_000, 10)));
    compare(criterion, "peers", &[&OURS[..], &peers::ALL].concat(), full);
}

fn parsing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parse");
    for flights in [10_000, 1_000_000] {
        let instance = instance(Shape::Grid, flights, 10);
        let text = instance.to_string();
        let read = || contest::read(black_box(text.as_bytes())).expect("a sound instance");
        assert!(read() == instance);
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function(BenchmarkId::from_parameter(flights), |bencher| bencher.iter(read));
    }
    group.finish();
}

fn planning(criterion: &mut Criterion) {
    let (mut group, table) = (criterion.benchmark_group("plan"), shared::fare_table());
    group.sampling_mode(SamplingMode::Flat);
    for travellers in [2, 100] {
        group.bench_function(BenchmarkId::new("travellers", travellers), |bencher| {
            bencher.iter(|| assert_eq!(shared::plan(&table, travellers).0.len(), 5));
        });
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    solvers(&mut criterion);
    parsing(&mut criterion);
    planning(&mut criterion);
    criterion.final_summary();
}
