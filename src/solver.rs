//! A choice of solver, for callers that make it at run time.

use std::fmt;

use crate::{Error, Meeting, Problem, dijkstra, fast, reference};

/// One of the solvers. They always give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// See [`fast`].
    #[default]
    Fast,
    /// See [`reference`](mod@reference).
    Reference,
    /// See [`dijkstra`].
    Dijkstra,
}

impl Solver {
    /// Every solver. The differential tests, the fuzz target and the benchmarks go by this list.
    pub const ALL: &[Solver] = &[Solver::Fast, Solver::Reference, Solver::Dijkstra];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Solver::Fast => "fast",
            Solver::Reference => "reference",
            Solver::Dijkstra => "dijkstra",
        }
    }

    /// The best meeting, or `None` if there is none.
    ///
    /// # Errors
    ///
    /// [`Error::MemoryLimit`] if the job is too large.
    pub fn solve(self, problem: &Problem) -> Result<Option<Meeting>, Error> {
        match self {
            Solver::Fast => fast::solve(problem),
            Solver::Reference => reference::solve(problem),
            Solver::Dijkstra => dijkstra::solve(problem),
        }
    }

    /// The best `top` meetings, best first. Fails as [`Self::solve`] does.
    pub fn rank(self, problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
        match self {
            Solver::Fast => fast::rank(problem, top),
            Solver::Reference => reference::rank(problem, top),
            Solver::Dijkstra => dijkstra::rank(problem, top),
        }
    }

    /// The meeting at every country that can host one, by country. Fails as [`Self::solve`] does.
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
