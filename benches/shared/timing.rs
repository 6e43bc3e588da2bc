//! Times jobs, warm or cold.
//!
//! A virtual machine may give free memory back to its host within seconds, and then pay to get it
//! again. So a job is timed either *warm*, straight after a run of the same job, or *cold*, after a
//! pause.

use std::hint::black_box;
use std::thread;
use std::time::{Duration, Instant};

use kticket::format::contest::Instance;
use kticket::testing::{ContestAnswer, TimedJob, median_times, unprepared};

/// The number of runs of which a cold time is the median.
const COLD_RUNS: usize = 3;

/// The pause before each cold run.
const COLD_PAUSE: Duration = Duration::from_secs(4);

/// Returns a job that times one call of `work`.
pub fn timed_job<'a, T>(mut work: impl FnMut() -> T + 'a) -> TimedJob<'a> {
    Box::new(move || {
        let start = Instant::now();
        black_box(work());
        start.elapsed()
    })
}

/// Returns a job that times `solve` on a copy of `instance`, and asserts the `expected` answer.
///
/// No solver has prepared the copy, so the time includes building a graph. It also includes
/// dropping the copy, but not making it.
pub fn solver_job<'a>(
    instance: &'a Instance,
    expected: ContestAnswer,
    solve: impl Fn(Instance) -> ContestAnswer + 'a,
) -> TimedJob<'a> {
    Box::new(move || {
        let copy = unprepared(instance);
        let start = Instant::now();
        assert_eq!(solve(copy), expected);
        start.elapsed()
    })
}

/// Returns the median warm time of `work`, in milliseconds.
pub fn warm_milliseconds<T>(work: impl FnMut() -> T) -> f64 {
    let times = warm_milliseconds_of_each(&mut [timed_job(work)]);
    times[0]
}

/// Returns the median warm time of each of `jobs`, in milliseconds. The jobs take turns.
pub fn warm_milliseconds_of_each(jobs: &mut [TimedJob<'_>]) -> Vec<f64> {
    median_times(jobs).into_iter().map(as_milliseconds).collect()
}

/// Returns the median cold time of `job`, in milliseconds.
pub fn cold_milliseconds(job: &mut TimedJob<'_>) -> f64 {
    let mut times: Vec<Duration> = Vec::new();
    for _ in 0..COLD_RUNS {
        thread::sleep(COLD_PAUSE);
        times.push(job());
    }
    times.sort_unstable();
    as_milliseconds(times[COLD_RUNS / 2])
}

fn as_milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}
