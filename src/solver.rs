//! A choice of solver, for callers that make it at run time.

use std::fmt;

use crate::{Error, Meeting, Problem, dijkstra, fast, reference};

/// One of the solvers. They always give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// Dijkstra with a vector of k + 1 costs for each country, in [`fast`].
    #[default]
    Fast,
    /// Bellman-Ford with a layer of costs for each number of free flights, in
    /// [`reference`](mod@reference).
    Reference,
    /// The textbook's Dijkstra, in [`dijkstra`].
    Dijkstra,
}

impl Solver {
    /// Every solver. The differential tests, the fuzz target and the benchmarks run each
    /// solver in this list.
    pub const ALL: &[Solver] = &[Solver::Fast, Solver::Reference, Solver::Dijkstra];

    /// Returns the solver's name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Solver::Fast => "fast",
            Solver::Reference => "reference",
            Solver::Dijkstra => "dijkstra",
        }
    }

    /// Returns the best meeting, or `None` if there is no place where everyone can meet.
    ///
    /// # Errors
    ///
    /// Returns [`Error::MemoryLimit`] if solving would take more than kticket's limit on memory,
    /// and [`Error::OutOfMemory`] if the system refuses the memory.
    pub fn solve(self, problem: &Problem) -> Result<Option<Meeting>, Error> {
        match self {
            Solver::Fast => fast::solve(problem),
            Solver::Reference => reference::solve(problem),
            Solver::Dijkstra => dijkstra::solve(problem),
        }
    }

    /// Returns the best `top` meetings, best first. The errors are those of [`Self::solve`].
    pub fn rank(self, problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
        match self {
            Solver::Fast => fast::rank(problem, top),
            Solver::Reference => reference::rank(problem, top),
            Solver::Dijkstra => dijkstra::rank(problem, top),
        }
    }

    /// Returns the meeting at every country that can host one, in order of country. The errors are
    /// those of [`Self::solve`].
    pub fn meetings(self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        match self {
            Solver::Fast => fast::meetings(problem),
            Solver::Reference => reference::meetings(problem),
            Solver::Dijkstra => dijkstra::meetings(problem),
        }
    }
}

impl fmt::Display for Solver {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
