//! Times solvers side by side.

use std::fmt;
use std::hint::black_box;
use std::time::{Duration, Instant};

use super::assert_agrees_on;
use super::fault::{ContestAnswer, contest_answer};
use crate::format::contest::Instance;
use crate::limits::contest::FLIGHTS;
use crate::{Network, Solver};

/// A job is timed again and again until its times add up to this.
const BUDGET: Duration = Duration::from_millis(250);

/// While a job has had fewer runs than this, its budget is three times as long.
const MIN_RUNS: usize = 3;

/// A job is timed at most this many times.
const MAX_RUNS: usize = 1000;

/// Returns the [median times](median_times) of `solver` and of kticket's solvers on `instance`.
///
/// Each run gets an [`unprepared`] copy, so building the graph is timed too. The reference solver
/// is left out if there are more than the contest's 10,000 flights. Call this in an optimised
/// build, such as `cargo bench` makes.
///
/// # Panics
///
/// Panics with a report if `solver` is wrong, as [`assert_agrees_on`] does.
#[track_caller]
pub fn time_beside_ours(
    instance: &Instance,
    mut solver: impl FnMut(&Instance) -> ContestAnswer,
) -> Timings {
    assert_agrees_on(instance, &mut solver);
    let mut names: Vec<&'static str> = vec!["yours"];
    let mut jobs: Vec<TimedJob<'_>> = vec![solver_job(instance, solver)];
    let is_large = instance.network().flights().len() > *FLIGHTS.end() as usize;
    for &ours in Solver::ALL {
        if ours == Solver::Reference && is_large {
            continue;
        }
        let solve = move |copy: &Instance| contest_answer(ours.solve(copy.problem()).ok()?);
        names.push(ours.name());
        jobs.push(solver_job(instance, solve));
    }

    let mut rows: Vec<Timing> = Vec::new();
    for (name, median) in names.into_iter().zip(median_times(&mut jobs)) {
        rows.push(Timing { solver: name, median });
    }
    Timings { rows }
}

/// Returns a job that times `solver` on an [`unprepared`] copy of `instance`.
fn solver_job<'a>(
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
/// A [`Network`] keeps the fast solver's graph, and its clones share it. A benchmark that solved
/// one instance again and again would leave out the building of that graph.
pub fn unprepared(instance: &Instance) -> Instance {
    let network = Network::new(instance.network().countries(), instance.network().flights());
    let network = network.expect("the network was valid");
    Instance::new(network, instance.homes(), instance.free_flights()).expect("it was valid")
}

/// A function that does a job once, and returns the time that it took, without any set-up.
pub type TimedJob<'a> = Box<dyn FnMut() -> Duration + 'a>;

/// Returns the median time of each of `jobs`, over as many runs as fit in about 250 ms.
///
/// The jobs take turns, so that noise falls on all alike. Each timed run follows an untimed run of
/// the same job, so that it is warm.
pub fn median_times(jobs: &mut [TimedJob<'_>]) -> Vec<Duration> {
    let mut times_by_job: Vec<Vec<Duration>> = vec![Vec::new(); jobs.len()];
    while times_by_job.iter().any(|times| needs_another_run(times)) {
        for (job, times) in jobs.iter_mut().zip(&mut times_by_job) {
            if needs_another_run(times) {
                let _warm_up_time = job();
                times.push(job());
            }
        }
    }
    times_by_job.into_iter().map(median).collect()
}

/// Returns whether a job whose runs so far took `times` is to be timed again.
fn needs_another_run(times: &[Duration]) -> bool {
    let budget = if times.len() < MIN_RUNS { 3 * BUDGET } else { BUDGET };
    let spent: Duration = times.iter().sum();
    spent < budget && times.len() < MAX_RUNS
}

fn median(mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    times[times.len() / 2]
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
        let your_median = self.rows[0].median;
        for Timing { solver, median } in &self.rows {
            let milliseconds = median.as_secs_f64() * 1000.0;
            let ratio = median.div_duration_f64(your_median);
            writeln!(out, "| {solver:9} | {milliseconds:10.3} ms | {ratio:15.3} |")?;
        }
        Ok(())
    }
}
