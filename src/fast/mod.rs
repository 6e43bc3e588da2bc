//! The fast solver: binary-heap Dijkstra with a vector of costs for each country.
//!
//! Call [`solve`] for the best meeting, or [`rank`] for the best few. [`Options`] has the same
//! functions with a choice of threads. The rest of this page explains the algorithm.
//!
//! # The plain algorithm
//!
//! For a traveller with k free flights, each country has a *label* of k + 1 costs. *Lane* j of the
//! label is the least cost found so far with at most j free flights. To *scan* a country is to
//! relax every flight that leaves it. A label *falls* when any of its lanes gets a lower cost. The
//! country is then *changed* until its next scan.
//!
//! ```text
//! search(home, flights):
//!     label[home] = 0 in every lane, and every other label = infinity
//!     changed = {home}
//!     for lane in 0..=k:                                  one pass of Dijkstra for each lane
//!         heap = the changed countries, ordered by label[country][lane]
//!         while heap is not empty:
//!             u = the least in heap; take it out of heap and of changed
//!             for each flight from u to v:                this loop is the scan of u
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
//! The last term of the minimum takes the flight for free. Lane 0 has no free flight, so it leaves
//! that term out.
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
//! # The optimisations, and why the answer is still exact
//!
//! Whatever the order of the scans, each lane holds the cost of a real route. When no country is
//! changed, no flight can lower a label, so each lane holds the least cost. The heap's order
//! therefore decides only how many scans are needed.
//!
//! The passes above leave no country changed. Each pass makes its own lane final, because the lanes
//! below it are final already. In the last pass, only the last lane can still fall, and Dijkstra
//! scans a country only once that lane is final. So no label falls after its country's scan.
//!
//! | optimisation | where | why the answer is the same |
//! |---|---|---|
//! | An approximate pass runs first, ordered by the middle lane. It usually leaves no country changed, so the *exact* passes of the plain algorithm have nothing to do. | `search.rs` | It only changes the order of the scans. The exact passes follow it. |
//! | Countries of nearly the same cost share a heap entry, and are scanned together. | `queue.rs`, `batch.rs` | In the exact passes, only equal costs share an entry. |
//! | If a scan changes only one country, that country may be scanned at once, without entering the heap. | `scan.rs` | This happens only when the heap is empty, so the country would be next anyway. |
//! | A label of over 16 lanes is searched one *band* of 16 lanes at a time. | `search.rs` | A lane depends only on itself and the lanes below it. |
//! | Lanes have 32 bits or fewer, and costs are capped at a *ceiling*. | `label/`, `job.rs` | If the answer could depend on a cost above the ceiling, the solver starts again with 64-bit lanes. |
//! | The searches may stop early. | `early_stop.rs` | Lower bounds show that no other place could win. |
//! | Countries become *nodes*, which may be renumbered, and flights become packed *edges*. | `graph.rs` | The graph has the same routes, and ties are still broken by country. |
//!
//! To follow the code from the top down, read `meet.rs`, `tally.rs`, `job.rs`, `search.rs`,
//! `scan.rs` and `label/`. Dijkstra's loop is in `search.rs`. Under a limit on stopovers,
//! `rounds.rs` takes its place. `docs/design.md` has a table of the terms that these files use.
//!
//! [`Options::steps`] starts from the plain algorithm, and turns on one optimisation at a time.
//!
//! # Time and memory
//!
//! With m flights, the searches for a traveller with k free flights take O(k² m log m) time at
//! worst, because each country is scanned O(k) times. In practice, a country is scanned little more
//! than once for each band of 16 lanes. If a limit of s stopovers rules out the cheapest routes,
//! the time is O(s k m). Memory is O(k m) for each thread, with any number of travellers.
//!
//! The first problem on a [`Network`](crate::Network) builds the graph, and later problems reuse
//! it. If the travellers' homes are close together, [`solve`] and [`rank`] search only the part of
//! the network that the answer needs. Once the graph is built, such a problem may never read the
//! rest of the network.

mod adjacency;
mod batch;
mod configuration;
mod direction;
mod early_stop;
mod edge_list;
mod fare_stats;
mod full_search;
mod graph;
mod improved;
mod job;
mod kept_labels;
mod label;
mod lower_bounds;
mod meet;
mod options;
mod prefetch;
mod prune;
mod queue;
mod ranker;
mod renumber;
mod rounds;
mod scan;
mod search;
mod simd;
mod slices;
mod state;
mod steps;
mod storage;
mod table;
mod tally;
#[cfg(test)]
mod tests;
mod tuning;
mod unenforced_limit;

use crate::{Error, Meeting, Problem};
use job::Job;

pub use configuration::Configuration;
pub(crate) use direction::Direction;
pub(crate) use full_search::{FromRanking, FullSearch, Labels};
pub(crate) use graph::Graph;
pub(crate) use kept_labels::KeptLabels;
pub use options::Options;
pub(crate) use rounds::Rounds;

/// Returns the best meeting, or `None` if there is no place where everyone can meet.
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
/// Returns [`Error::MemoryLimit`] if the problem needs more memory than kticket's limit, and
/// [`Error::OutOfMemory`] if the system refuses the memory that the problem needs.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Options::default().solve(problem)
}

/// Returns the best `top` meetings, best first. There are fewer if fewer places can host.
///
/// # Errors
///
/// Returns the same errors as [`solve`].
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    Options::default().rank(problem, top)
}

/// Returns the meeting at every country that can host one, in order of country.
///
/// # Errors
///
/// Returns the same errors as [`solve`].
pub fn meetings(problem: &Problem) -> Result<Vec<Meeting>, Error> {
    Options::default().meetings(problem)
}

impl Options {
    /// Returns the best meeting, using these options. The result and the errors are those of
    /// [`solve`].
    pub fn solve(&self, problem: &Problem) -> Result<Option<Meeting>, Error> {
        Ok(self.rank(problem, 1)?.pop())
    }

    /// Returns the best `top` meetings, using these options. The result and the errors are those of
    /// [`rank`].
    pub fn rank(&self, problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
        self.find_meetings(problem, Some(top), None)
    }

    /// Returns every meeting, using these options. The result and the errors are those of
    /// [`meetings`].
    pub fn meetings(&self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        let mut meetings = self.find_meetings(problem, None, None)?;
        meetings.sort_unstable_by_key(|meeting| meeting.place);
        Ok(meetings)
    }

    /// Returns the best meeting, in less memory than [`solve`] takes. The result and the errors are
    /// the same.
    ///
    /// The flights are freed as soon as the solver has built its graph from them, unless another
    /// clone of the [`Network`](crate::Network) holds them.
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
        let Some(Job { graph, .. }) = Job::new_unless_homes_are_separated(&problem, self)? else {
            return Ok(None);
        };
        // Replacing the network drops the flights. The job reads them from the graph instead.
        let empty_network = problem.network().without_flights();
        let problem = problem.with_network(empty_network);
        let job = Job::on_graph(graph, &problem, self);
        let mut best = job.retry_with_wide_lanes(|job| meet::find_meetings(job, Some(1)))?;
        Ok(best.pop())
    }

    /// Returns the best `top` meetings, or all meetings in any order if `top` is `None`.
    ///
    /// If `kept_labels` is given, the labels that are still in memory at the end may be stored in
    /// it, so that itineraries can reuse them.
    pub(crate) fn find_meetings(
        &self,
        problem: &Problem,
        top: Option<usize>,
        kept_labels: Option<&KeptLabels>,
    ) -> Result<Vec<Meeting>, Error> {
        let Some(job) = Job::new_unless_homes_are_separated(problem, self)? else {
            return Ok(Vec::new());
        };
        let job = Job { kept_labels, ..job };
        job.retry_with_wide_lanes(|job| meet::find_meetings(job, top))
    }
}
