//! Gives the answers of kticket's solvers in the contest's form, so that any two can be compared.

use kticket::format::contest::Instance;
use kticket::testing::ContestAnswer;
use kticket::{Error, Meeting, dijkstra, fast, reference};

/// Returns the place and the total in a solver's `result`, and panics if the solver failed.
pub fn contest_answer(result: Result<Option<Meeting>, Error>) -> ContestAnswer {
    let meeting = result.expect("within the limits")?;
    Some((meeting.place, meeting.total))
}

/// Returns the fast solver's answer, with the default options.
pub fn solve_with_fast(instance: &Instance) -> ContestAnswer {
    contest_answer(fast::solve(instance.problem()))
}

/// Returns the fast solver's answer, and lets the solver free the flights once it has its graph.
pub fn solve_owned_with_fast(instance: Instance) -> ContestAnswer {
    contest_answer(fast::Options::default().solve_owned(instance.into_problem()))
}

/// Returns the answer of kticket's plain Dijkstra, which the tables call "textbook".
pub fn solve_with_dijkstra(instance: &Instance) -> ContestAnswer {
    contest_answer(dijkstra::solve(instance.problem()))
}

/// Returns the answer of the Bellman-Ford reference.
pub fn solve_with_reference(instance: &Instance) -> ContestAnswer {
    contest_answer(reference::solve(instance.problem()))
}
