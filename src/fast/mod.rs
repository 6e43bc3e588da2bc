//! The fast solver: binary-heap Dijkstra with vector labels.
//!
//! The textbook solution runs Dijkstra over pairs of a country and a number of free flights. Here
//! each country is one node, and its *label* holds all those costs side by side: *lane* j is the
//! least cost so far with at most j free flights. With k = 2, relaxing a flight from u to v that
//! costs 30 takes a few vector instructions:
//!
//! ```text
//!                                lane 0   lane 1   lane 2
//! label of u                       100       60       10
//!
//! pay for it: u + 30               130       90       40
//! fly free:   u, one lane up         -      100       60
//! label of v so far                120       95       70
//!
//! new label of v: the least        120       90       40     it improved, so v is queued
//! ```
//!
//! To *scan* a node is to relax every edge out of it. One scan relaxes a *band* of up to 16 lanes.
//! From here to the inner loop:
//!
//! | file | what it does |
//! |---|---|
//! | `tally.rs` | Adds up the travellers' round trips at each node, for `meet` below to rank. |
//! | `job.rs` | Runs two searches for each traveller, one in each direction. |
//! | `search.rs` | Dijkstra's loop, over the heap in `queue.rs` and the labels in `table.rs`. |
//! | `pass.rs`, `scan.rs` | Lists the edges of the nodes that leave the queue, and relaxes them. |
//! | `label/` | The step shown above, for each of three ways to keep a label. |
//!
//! The other files build the graph, stop early, or obey a limit on stopovers. The instruction set is
//! chosen at run time, and large jobs use the machine's cores.
//!
//! A [`Network`](crate::Network) is prepared by the first problem on it. After that, [`solve`] and
//! [`rank`] take time for only as much of it as the answer needs, if the homes are close.
//!
//! With m flights, a traveller with k free flights takes O(k² m log m) time at worst, as each
//! country is scanned O(k) times, and in practice little more than one scan for each 16 free
//! flights. A limit of s stopovers that binds makes it O(s k m). Memory is O(k m) for each thread,
//! with any number of travellers.

mod adjacency;
mod direction;
mod early;
mod edge_list;
mod fares;
mod graph;
mod hosts;
mod job;
mod label;
mod loose_limit;
mod options;
mod pass;
mod prefetch;
mod prune;
mod queue;
mod renumber;
mod rounds;
mod scan;
mod search;
mod simd;
mod state;
mod survey;
mod table;
mod tally;
#[cfg(test)]
mod tests;

use crate::{Error, Meeting, Problem, memory};
use early::EarlyStop;
use hosts::Hosts;
use job::{Abort, Job};
use tally::Tallies;

pub(crate) use direction::Direction;
pub(crate) use graph::Graph;
pub use options::Options;
pub(crate) use rounds::Rounds;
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
        job.in_lanes(|job| meet(job, top))
    }
}

/// The best `top` meetings, or without that all of them, in any order.
fn meet(job: &Job<'_>, top: Option<usize>) -> Result<Vec<Meeting>, Abort> {
    let hosts = Hosts::new(job.problem);
    let choose = |job: &Job<'_>, tallies: &Tallies| -> Result<Vec<Meeting>, Abort> {
        let meetings = tallies.meetings();
        let chosen = match top {
            Some(top) => hosts.best(&job.graph, meetings, top)?,
            None => {
                let meetings =
                    meetings.map(|it| Meeting { place: job.graph.country(it.place), ..it });
                memory::collect(meetings.filter(|meeting| hosts.allow(meeting.place)))?
            }
        };
        let is_exact =
            !tallies.is_capped || top.is_some_and(|top| hosts.are_below(&chosen, top, job.ceiling));
        if is_exact { Ok(chosen) } else { Err(Abort::Capped) }
    };
    let mut job = job.clone();
    match (job.most_flights, top) {
        (None, Some(top)) => match early::attempt(&job, top)? {
            EarlyStop::Certain(best) => return Ok(best),
            EarlyStop::GivenUp { ceiling } => job.ceiling = ceiling,
        },
        // A generous limit on stopovers seldom binds, so the search is first run without it.
        (Some(most), _) if most >= job.options.least_loose_limit => {
            let unlimited = Job { most_flights: None, ..job.clone() };
            let tallies = Tallies::new(&unlimited, top, Some(most))?;
            let chosen = choose(&unlimited, &tallies)?;
            let mut nodes = chosen.iter().filter_map(|meeting| job.graph.node(meeting.place));
            if !nodes.any(|node| tallies.is_too_long(node)) {
                return Ok(chosen);
            }
        }
        _ => {}
    }
    choose(&job, &Tallies::new(&job, top, None)?)
}
