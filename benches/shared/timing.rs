//! Times jobs, warm or cold.
//!
//! A virtual machine may give free memory back to its host within seconds, and then pay to get it
//! again. So a job is timed either *warm*, straight after a run of the same job, or *cold*, after a
//! pause.

use std::hint::black_box;
use std::thread;
use std::time::{Duration, Instant};

use kticket::format::contest::Instance;

use super::{Answer, unprepared};

/// A job is timed again until its times add up to this, or to three times this if it has fewer than
/// [`LEAST_RUNS`].
const BUDGET: Duration = Duration::from_millis(250);
const LEAST_RUNS: usize = 3;
const PAUSE: Duration = Duration::from_secs(4);

/// Does a job once, and says how long the part that counts took.
pub type Run<'a> = Box<dyn FnMut() -> Duration + 'a>;

pub fn run<'a, T>(mut job: impl FnMut() -> T + 'a) -> Run<'a> {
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
) -> Run<'a> {
    Box::new(move || {
        let (fresh, start) = (unprepared(instance), Instant::now());
        assert_eq!(solve(fresh), expected);
        start.elapsed()
    })
}

/// The median warm milliseconds of each of `runs`. They take turns, so that noise falls on all alike.
pub fn warm(runs: &mut [Run<'_>]) -> Vec<f64> {
    let mut times: Vec<Vec<Duration>> = vec![Vec::new(); runs.len()];
    let has_time_left = |times: &[Duration]| {
        times.iter().sum::<Duration>() < if times.len() < LEAST_RUNS { 3 * BUDGET } else { BUDGET }
    };
    while times.iter().any(|times| has_time_left(times)) {
        for (run, times) in runs.iter_mut().zip(&mut times).filter(|(_, it)| has_time_left(it)) {
            run();
            times.push(run());
        }
    }
    times.into_iter().map(median).collect()
}

/// The median warm milliseconds of one job.
pub fn time<T>(job: impl FnMut() -> T) -> f64 {
    warm(&mut [run(job)])[0]
}

/// The median cold milliseconds of `run`.
pub fn cold(run: &mut Run<'_>) -> f64 {
    let after_a_pause = |_| {
        thread::sleep(PAUSE);
        run()
    };
    median((0..LEAST_RUNS).map(after_a_pause).collect())
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort_unstable();
    times[times.len() / 2].as_secs_f64() * 1000.0
}
