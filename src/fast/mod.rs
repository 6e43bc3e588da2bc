//! The fast solver: binary-heap Dijkstra with vector labels.
//!
//! Each country has one label that holds its least cost for every number of free flights, so a
//! flight is relaxed for all of them in a few vector instructions. The instruction set is chosen
//! at run time, and large jobs search out and back on two threads.
//!
//! With m flights, a traveller with k free flights takes O(k² m log m) time at worst, as each
//! country is scanned O(k) times, and in practice little more than one scan for each 16 free
//! flights. A limit of s stopovers makes it O(s k m). Memory is O(k m) for any number of
//! travellers.

mod adjacency;
#[cfg(test)]
mod certificate;
mod graph;
mod join;
mod label;
mod meet;
mod options;
mod prefetch;
mod rounds;
mod search;
mod table;
#[cfg(test)]
mod tests;
mod trips;

use crate::{Error, Meeting, Problem};
use meet::Tallies;

pub(crate) use adjacency::Adjacency;
pub(crate) use graph::Graph;
pub use options::Options;
pub(crate) use trips::{Searcher, share_travellers};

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
/// [`Error::MemoryLimit`] if the job is too large.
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
        let Some(graph) = Graph::new(problem, self) else { return Ok(Vec::new()) };
        Ok(Tallies::new(problem, &graph, self)?.best(top))
    }

    /// As [`meetings`], with these options.
    pub fn meetings(&self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        let Some(graph) = Graph::new(problem, self) else { return Ok(Vec::new()) };
        let mut meetings: Vec<Meeting> = Tallies::new(problem, &graph, self)?.meetings().collect();
        meetings.sort_unstable_by_key(|meeting| meeting.place);
        Ok(meetings)
    }
}
