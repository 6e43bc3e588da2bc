//! Times solvers side by side.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

use super::assert_agrees_on;
use super::fault::{ContestAnswer, contest_answer};
use crate::format::contest::Instance;
use crate::limits::contest::FLIGHTS;
use crate::{Network, Solver};

/// A job is timed again until its times add up to this. While it has fewer than [`LEAST_RUNS`], it
/// may take three times as long.
const BUDGET: Duration = Duration::from_millis(250);
const LEAST_RUNS: usize = 3;
const MOST_RUNS: usize = 1000;

/// Times `solver` and each of kticket's solvers on `instance`, by [`median_times`].
///
/// Each run gets an [`unprepared`] copy, so building the graph is timed too. The reference is left
/// out past the contest's 10,000 flights. Run it in an optimised build, as `cargo bench` makes.
///
/// # Panics
///
/// As [`assert_agrees_on`] does, if `solver` is wrong.
#[track_caller]
pub fn time_beside_ours(
    instance: &Instance,
    mut solver: impl FnMut(&Instance) -> ContestAnswer,
) -> Timings {
    assert_agrees_on(instance, &mut solver);
    let mut names: Vec<&'static str> = vec!["yours"];
    let mut jobs: Vec<TimedJob<'_>> = vec![solving(instance, solver)];
    let is_large = instance.network().flights().len() > *FLIGHTS.end() as usize;
    for &ours in Solver::ALL {
        if ours == Solver::Reference && is_large {
            continue;
        }
        let solve = move |copy: &Instance| contest_answer(ours.solve(copy.problem()).ok()?);
        names.push(ours.name());
        jobs.push(solving(instance, solve));
    }
    let medians = names.into_iter().zip(median_times(&mut jobs));
    Timings { rows: medians.map(|(solver, median)| Timing { solver, median }).collect() }
}

fn solving<'a>(
    instance: &'a Instance,
    mut solver: impl FnMut(&Instance) -> ContestAnswer + 'a,
) -> TimedJob<'a> {
    Box::new(move || {
        let copy = unprepared(instance);
        let start = Instant::now();
        black_box(solver(black_box(&copy)));
        start.elapsed()
    })
}

/// Returns a copy of `instance` that no solver has seen.
///
/// A [`Network`] keeps the fast solver's graph, and its clones share it. A benchmark that solved one
/// instance again and again would leave out the building of that graph.
pub fn unprepared(instance: &Instance) -> Instance {
    let network = Network::new(instance.network().countries(), instance.network().flights());
    let network = network.expect("the network was valid");
    Instance::new(network, instance.homes(), instance.free_flights()).expect("it was valid")
}

/// A function that does a job once, and returns how long the part that counts took.
pub type TimedJob<'a> = Box<dyn FnMut() -> Duration + 'a>;

/// Returns the median time of each of `jobs`, over the runs that fit in about a quarter of a second.
///
/// The jobs take turns, so that noise falls on all alike. Each timed run follows an untimed run of
/// the same job, so that it is warm.
pub fn median_times(jobs: &mut [TimedJob<'_>]) -> Vec<Duration> {
    let has_time_left = |times: &Vec<Duration>| {
        let budget = if times.len() < LEAST_RUNS { 3 * BUDGET } else { BUDGET };
        times.iter().sum::<Duration>() < budget && times.len() < MOST_RUNS
    };
    let mut times: Vec<Vec<Duration>> = vec![Vec::new(); jobs.len()];
    while times.iter().any(has_time_left) {
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            if has_time_left(times) {
                job();
                times.push(job());
            }
        }
    }
    let median = |mut times: Vec<Duration>| {
        times.sort_unstable();
        times[times.len() / 2]
    };
    times.into_iter().map(median).collect()
}

/// The result of [`time_beside_ours`]. It displays as a Markdown table.
#[derive(Clone, Debug)]
pub struct Timings {
    rows: Vec<Timing>,
}

/// One solver's time.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Timing {
    /// The name of one of kticket's solvers, or "yours".
    pub solver: &'static str,
    /// The median time of one solve.
    pub median: Duration,
}

impl Timings {
    /// Returns each solver's time. Yours comes first.
    pub fn rows(&self) -> &[Timing] {
        &self.rows
    }
}

impl fmt::Display for Timings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "| solver    |          time | time over yours |")?;
        writeln!(out, "|-----------|--------------:|----------------:|")?;
        for Timing { solver, median } in &self.rows {
            let milliseconds = median.as_secs_f64() * 1000.0;
            let ratio = median.div_duration_f64(self.rows[0].median);
            writeln!(out, "| {solver:9} | {milliseconds:10.3} ms | {ratio:15.3} |")?;
        }
        Ok(())
    }
}
