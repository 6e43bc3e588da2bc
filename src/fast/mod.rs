//! The fast solver: binary-heap Dijkstra with vector labels.
//!
//! Each country has one label that holds its least cost for every number of free flights, so a
//! flight is relaxed for all of them in a few vector instructions. The instruction set is chosen
//! at run time, and large jobs use the machine's cores.
//!
//! A [`Network`](crate::Network) is prepared by the first problem on it. After that, [`solve`] and
//! [`rank`] take time for only as much of it as the answer needs, if the homes are close.
//!
//! With m flights, a traveller with k free flights takes O(k² m log m) time at worst, as each
//! country is scanned O(k) times, and in practice little more than one scan for each 16 free
//! flights. A limit of s stopovers that binds makes it O(s k m). Memory is O(k m) for each thread,
//! with any number of travellers.

mod adjacency;
mod early;
mod graph;
mod hosts;
mod job;
mod label;
mod legs;
mod options;
mod prefetch;
mod prune;
mod queue;
mod renumber;
mod rounds;
mod scan;
mod search;
mod slack;
mod survey;
mod table;
mod tally;
#[cfg(test)]
mod tests;

use crate::{Error, Meeting, Problem, memory};
use early::Probe;
use hosts::Hosts;
use job::Job;
use label::{Halt, Lane};
use tally::Tallies;

pub(crate) use graph::{Graph, Prepared};
pub use options::Options;
pub(crate) use survey::{Labels, Survey};

/// The best meeting, or `None` if there is none.
///
/// ```
/// use kticket::format::contest;
///
/// let instance = contest::read("3 4  0 1 1  0 2 5  2 0 7  1 2 1  2 1 9".as_bytes())?;
/// let meeting = kticket::fast::solve(instance.problem())?.unwrap();
/// assert_eq!((meeting.place, meeting.total), (2, 5 + 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// [`Error::MemoryLimit`] if the job is too large, and [`Error::OutOfMemory`] if it is too large
/// for this system.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Options::default().solve(problem)
}

/// The best `top` meetings, best first. Fails as [`solve`] does.
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    Options::default().rank(problem, top)
}

/// The meeting at every country that can host one, by country. Fails as [`solve`] does.
pub fn meetings(problem: &Problem) -> Result<Vec<Meeting>, Error> {
    Options::default().meetings(problem)
}

impl Options {
    /// As [`solve`], with these options.
    pub fn solve(&self, problem: &Problem) -> Result<Option<Meeting>, Error> {
        Ok(self.rank(problem, 1)?.pop())
    }

    /// As [`rank`], with these options.
    pub fn rank(&self, problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
        self.meet(problem, Some(top))
    }

    /// As [`meetings`], with these options.
    pub fn meetings(&self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        let mut meetings = self.meet(problem, None)?;
        meetings.sort_unstable_by_key(|meeting| meeting.place);
        Ok(meetings)
    }

    fn meet(&self, problem: &Problem, top: Option<usize>) -> Result<Vec<Meeting>, Error> {
        let job = match Job::new(problem, self) {
            Err(Error::MemoryLimit { .. }) if Graph::keeps_apart(problem, self)? => {
                return Ok(Vec::new());
            }
            job => job?,
        };
        job.in_lanes(|| meet::<u32>(&job, top), || meet::<u64>(&job, top))
    }
}

/// The best `top` meetings, or without that all of them, in any order.
fn meet<C: Lane>(job: &Job<'_>, top: Option<usize>) -> Result<Vec<Meeting>, Halt> {
    let hosts = Hosts::new(job.problem);
    let choose = |tallies: &Tallies| match top {
        Some(top) => hosts.best(tallies.meetings(job), top),
        None => memory::collect(tallies.meetings(job).filter(|meeting| hosts.allow(meeting.place))),
    };
    let mut probed = Vec::new();
    match (job.most_flights, top) {
        (None, Some(top)) => match early::probe::<C>(job, top)? {
            Probe::Certain(best) => return Ok(best),
            Probe::Open(pairs) => probed = pairs,
        },
        (Some(most), _) if most >= job.options.least_loose_limit => {
            let unlimited = Job { most_flights: None, ..job.clone() };
            let tallies = Tallies::new::<C>(&unlimited, Vec::new(), Some(most))?;
            let chosen = choose(&tallies)?;
            let mut nodes = chosen.iter().filter_map(|meeting| job.graph.node(meeting.place));
            if !nodes.any(|node| tallies.is_too_long(node)) {
                return Ok(chosen);
            }
        }
        _ => {}
    }
    Ok(choose(&Tallies::new(job, probed, None)?)?)
}
