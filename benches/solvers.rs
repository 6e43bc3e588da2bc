//! Criterion benchmarks. Every run asserts its answer.

#[allow(dead_code)]
mod shared;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, Throughput};
use kticket::format::contest::{self, Instance};
use kticket::generate::Shape;
use kticket::testing::unprepared;
use shared::criterion_cases::{self, Group, PARSED_FLIGHTS, TRAVELLERS};
use shared::{answer, instance};

const SAMPLES: usize = 100;
const SAMPLES_IF_SLOW: usize = 20;

fn solvers(criterion: &mut Criterion) {
    for Group { title, solvers, cases } in criterion_cases::solver_groups() {
        let mut group = criterion.benchmark_group(title);
        group.sampling_mode(SamplingMode::Flat);
        for (label, shape, flights, k) in cases {
            let instance = instance(shape, flights, k);
            let expected = answer(kticket::fast::solve(instance.problem()));
            for solver in &solvers {
                // A hundred runs of the reference would take a minute.
                let is_slow = solver.name() == "reference" && flights >= 2000;
                group.sample_size(if is_slow { SAMPLES_IF_SLOW } else { SAMPLES });
                group.bench_function(BenchmarkId::new(solver.name(), &label), |bencher| {
                    let job =
                        |fresh: &mut Instance| assert_eq!(solver.solve(black_box(fresh)), expected);
                    bencher.iter_batched_ref(
                        || unprepared(&instance),
                        job,
                        BatchSize::PerIteration,
                    );
                });
            }
        }
        group.finish();
    }
}

fn parsing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parse");
    for flights in PARSED_FLIGHTS {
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
    for travellers in TRAVELLERS {
        group.bench_function(BenchmarkId::new("travellers", travellers), |bencher| {
            bencher.iter(|| shared::plan(&table, travellers));
        });
    }
    group.finish();
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(SAMPLES)
        .warm_up_time(Duration::from_secs(1))
        .measurement_time(Duration::from_secs(3))
        // Two runs of the same code differ by a few percent, which is not to be called a change.
        .noise_threshold(0.05)
        .configure_from_args();
    solvers(&mut criterion);
    parsing(&mut criterion);
    planning(&mut criterion);
    criterion.final_summary();
}
