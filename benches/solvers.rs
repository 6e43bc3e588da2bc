//! Times the solvers, the parser and planning with criterion.
//!
//! Every run of a solver asserts its answer.

#[allow(dead_code, reason = "each benchmark uses only a part of the shared code")]
mod shared;

use std::hint::black_box;
use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, Throughput};
use kticket::format::contest::{self, Instance};
use kticket::generate::Shape;
use kticket::testing::unprepared;

use shared::answers::solve_with_fast;
use shared::criterion_cases::{
    self, AnySolver, Case, Group, PARSE_FLIGHT_COUNTS, PLAN_TRAVELLER_COUNTS,
};
use shared::planning;
use shared::workloads::{FREE_FLIGHTS, instance_with_meeting};

/// The usual number of samples of a benchmark.
const SAMPLES: usize = 100;

/// The number of samples of the reference solver on a large case, where 100 would take a minute.
const SAMPLES_IF_SLOW: usize = 20;

/// Two runs of the same code differ by a few percent, which criterion should not call a change.
const NOISE_THRESHOLD: f64 = 0.05;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(SAMPLES)
        .warm_up_time(Duration::from_secs(1))
        .measurement_time(Duration::from_secs(3))
        .noise_threshold(NOISE_THRESHOLD)
        .configure_from_args();
    for group in criterion_cases::solver_groups() {
        bench_solvers(&mut criterion, &group);
    }
    bench_parsing(&mut criterion);
    bench_planning(&mut criterion);
    criterion.final_summary();
}

/// Times each solver of `group` on each of its cases.
fn bench_solvers(criterion: &mut Criterion, group: &Group) {
    let mut benchmarks = criterion.benchmark_group(group.name);
    benchmarks.sampling_mode(SamplingMode::Flat);
    for case in &group.cases {
        let instance = instance_with_meeting(case.shape, case.flights, case.free_flights);
        let expected = solve_with_fast(&instance);
        for &solver in &group.solvers {
            let make_copy = || unprepared(&instance);
            let solve = |copy: &mut Instance| assert_eq!(solver.solve(black_box(copy)), expected);
            benchmarks.sample_size(sample_count(solver, case));
            benchmarks.bench_function(BenchmarkId::new(solver.name(), &case.label), |bencher| {
                bencher.iter_batched_ref(make_copy, solve, BatchSize::PerIteration);
            });
        }
    }
    benchmarks.finish();
}

fn sample_count(solver: AnySolver, case: &Case) -> usize {
    let is_slow = solver.name() == "reference" && case.flights >= 2000;
    if is_slow { SAMPLES_IF_SLOW } else { SAMPLES }
}

/// Times the reader of the contest format.
fn bench_parsing(criterion: &mut Criterion) {
    let mut benchmarks = criterion.benchmark_group("parse");
    for flights in PARSE_FLIGHT_COUNTS {
        let instance = instance_with_meeting(Shape::Grid, flights, FREE_FLIGHTS);
        let text = instance.to_string();
        let parse = || contest::read(black_box(text.as_bytes())).expect("a valid instance");
        assert!(parse() == instance);

        benchmarks.throughput(Throughput::Bytes(text.len() as u64));
        benchmarks.bench_function(BenchmarkId::from_parameter(flights), |bencher| {
            bencher.iter(parse);
        });
    }
    benchmarks.finish();
}

/// Times a complete plan, from the text of a fare table to everyone's flights.
fn bench_planning(criterion: &mut Criterion) {
    let fares = planning::fare_table();
    let mut benchmarks = criterion.benchmark_group("plan");
    benchmarks.sampling_mode(SamplingMode::Flat);
    for travellers in PLAN_TRAVELLER_COUNTS {
        benchmarks.bench_function(BenchmarkId::new("travellers", travellers), |bencher| {
            bencher.iter(|| planning::plan(&fares, travellers));
        });
    }
    benchmarks.finish();
}
