//! Lists the questions that a solver can be asked.

/// Something that a solver is asked about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The best meeting, from `solve`.
    Winner,
    /// The best meeting, from the fast solver's [`solve_owned`](crate::fast::Options::solve_owned).
    OwnedWinner,
    /// The meeting at every country, from `meetings`.
    Meetings,
    /// This many of the best meetings, from `rank`.
    Best(usize),
    /// This many of the best meetings, with their itineraries. The ranking and the itineraries are
    /// [proved](crate::verify) rather than compared with those of another solver.
    Itineraries(usize),
}
