//! The fast solver: binary-heap Dijkstra with vector labels.
//!
//! # The plain algorithm
//!
//! Each country has a *label* of k + 1 costs. *Lane* j is the least cost so far with at most j free
//! flights.
//!
//! ```text
//! search(home, flights):
//!     label[home] = 0 in every lane, and every other label = infinity
//!     changed = {home}
//!     for lane in 0..=k:                                  one pass of Dijkstra for each lane
//!         heap = the changed countries, ordered by label[country][lane]
//!         while heap is not empty:
//!             u = the least in heap; take it out of heap and of changed
//!             for each flight from u to v:                this loop is a "scan" of u
//!                 for j in 0..=k:                         all lanes at once, as vectors
//!                     label[v][j] = min(label[v][j], label[u][j] + fare, label[u][j - 1])
//!                 if label[v] fell: add v to changed, and to heap unless this pass has scanned it
//!
//! for each traveller:
//!     out = search(home, flights); back = search(home, the flights reversed)
//!     total[d] += the least of out[d][j] + back[d][k - j], for every country d
//! meet where total is least
//! ```
//!
//! With k = 2, relaxing a flight from u to v that costs 30 looks like this:
//!
//! ```text
//!                                lane 0   lane 1   lane 2
//! label of u                       100       60       10
//!
//! pay for it: u + 30               130       90       40
//! fly free:   u, one lane up         -      100       60
//! label of v so far                120       95       70
//!
//! new label of v: the least        120       90       40     it fell, so v is changed
//! ```
//!
//! # How the code departs from it, and why it is still exact
//!
//! In any order of scans, each lane holds the cost of a real route. When no country is changed, no
//! flight can lower a label, so each lane holds the least cost. The heap's order therefore decides
//! only how many scans that takes, and the passes above always finish the job.
//!
//! | departure | where | why the answer is the same |
//! |---|---|---|
//! | An approximate pass runs first, ordered by the middle lane. It usually leaves nothing to do. | `search.rs` | It is only another order. The exact passes follow it. |
//! | Countries of nearly the same cost share a heap entry, and are scanned together. | `queue.rs`, `pass.rs` | In the exact passes, only equal costs share. |
//! | Along a chain, countries skip the heap. | `scan.rs` | That happens only when the heap is empty. |
//! | A label of over 16 lanes is searched one *band* of 16 at a time. | `search.rs` | A lane depends only on itself and the lanes below. |
//! | Lanes have 32 bits or fewer, and costs stop at a *ceiling*. | `label/`, `job.rs` | If the ceiling could hide the answer, the job starts again with 64 bits. |
//! | The searches may stop early. | `early.rs` | Lower bounds show that nowhere else could win. |
//! | Countries become *nodes*, which may be renumbered, and flights become packed *edges*. | `graph.rs` | The graph is the same, and ties go by country. |
//!
//! To follow the code, read `tally.rs`, `job.rs`, `search.rs` (the heap's loop), `scan.rs` and
//! `label/`, in that order. [`Options::steps`] starts from the plain algorithm, and turns on one
//! measure at a time. A limit on stopovers that binds needs rounds in place of a heap: `rounds.rs`.
//!
//! # Time and memory
//!
//! With m flights, a traveller with k free flights takes O(k² m log m) time at worst, as each
//! country is scanned O(k) times, and in practice little more than one scan for each 16 free
//! flights. A limit of s stopovers that binds makes it O(s k m). Memory is O(k m) for each thread,
//! with any number of travellers.
//!
//! A [`Network`](crate::Network) is prepared by the first problem on it. After that, [`solve`] and
//! [`rank`] take time for only as much of it as the answer needs, if the homes are close.

mod adjacency;
mod configuration;
mod direction;
mod early;
mod edge_list;
mod fares;
mod graph;
mod hosts;
mod job;
mod label;
mod leftovers;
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

pub use configuration::Configuration;
pub(crate) use direction::Direction;
pub(crate) use graph::Graph;
pub(crate) use leftovers::Leftovers;
pub use options::Options;
pub(crate) use rounds::Rounds;
pub(crate) use survey::{FromRanking, Labels, Survey};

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
        self.meet(problem, Some(top), None)
    }

    /// As [`meetings`], with these options.
    pub fn meetings(&self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        let mut meetings = self.meet(problem, None, None)?;
        meetings.sort_unstable_by_key(|meeting| meeting.place);
        Ok(meetings)
    }

    /// As [`solve`], in less memory: the flights are freed before the searches start, unless
    /// another clone of the [`Network`](crate::Network) holds them.
    ///
    /// ```
    /// use kticket::{fast::Options, format::contest};
    ///
    /// let instance = contest::read("3 4  0 1 1  0 2 5  2 0 7  1 2 1  2 1 9".as_bytes())?;
    /// let meeting = Options::default().solve_owned(instance.into_problem())?.unwrap();
    /// assert_eq!((meeting.place, meeting.total), (2, 5 + 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_owned(&self, problem: Problem) -> Result<Option<Meeting>, Error> {
        let Some(graph) = Job::if_needed(&problem, self)?.map(|job| job.graph) else {
            return Ok(None);
        };
        let network = problem.network().emptied();
        let problem = problem.with_network(network);
        Ok(Job::on(graph, &problem, self).in_lanes(|job| meet(job, Some(1)))?.pop())
    }

    /// Returns the best `top` meetings, or all of them in any order. The last labels go to `leftovers`.
    pub(crate) fn meet(
        &self,
        problem: &Problem,
        top: Option<usize>,
        leftovers: Option<&Leftovers>,
    ) -> Result<Vec<Meeting>, Error> {
        let Some(job) = Job::if_needed(problem, self)? else { return Ok(Vec::new()) };
        Job { leftovers, ..job }.in_lanes(|job| meet(job, top))
    }
}

/// The best `top` meetings, best first. If `top` is `None`, all meetings, in any order.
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
            let unlimited = Job { most_flights: None, leftovers: None, ..job.clone() };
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
