//! Times jobs, warm or cold.
//!
//! A virtual machine may give free memory back to its host within seconds, and then pay to get it
//! again. So a job is timed either *warm*, straight after a run of the same job, or *cold*, after a
//! pause.

use std::hint::black_box;
use std::thread;
use std::time::{Duration, Instant};

use kticket::format::contest::Instance;
use kticket::testing::{TimedJob, median_times, unprepared};

use super::Answer;

const COLD_RUNS: usize = 3;
const PAUSE: Duration = Duration::from_secs(4);

pub fn run<'a, T>(mut job: impl FnMut() -> T + 'a) -> TimedJob<'a> {
    Box::new(move || {
        let start = Instant::now();
        black_box(job());
        start.elapsed()
    })
}

/// Solves a copy of `instance` that no solver has prepared, and asserts the answer.
pub fn solving<'a>(
    instance: &'a Instance,
    expected: Answer,
    solve: impl Fn(Instance) -> Answer + 'a,
) -> TimedJob<'a> {
    Box::new(move || {
        let (fresh, start) = (unprepared(instance), Instant::now());
        assert_eq!(solve(fresh), expected);
        start.elapsed()
    })
}

/// Returns the median warm milliseconds of each of `jobs`.
pub fn warm(jobs: &mut [TimedJob<'_>]) -> Vec<f64> {
    median_times(jobs).into_iter().map(milliseconds).collect()
}

/// The median warm milliseconds of one job.
pub fn time<T>(job: impl FnMut() -> T) -> f64 {
    warm(&mut [run(job)])[0]
}

/// The median cold milliseconds of `run`.
pub fn cold(run: &mut TimedJob<'_>) -> f64 {
    let after_a_pause = |_| {
        thread::sleep(PAUSE);
        run()
    };
    let mut times: Vec<Duration> = (0..COLD_RUNS).map(after_a_pause).collect();
    times.sort_unstable();
    milliseconds(times[COLD_RUNS / 2])
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}
