//! The contest's format for instances and answers.
//!
//! ```text
//! n m        countries and flights
//! a b k      two homes, and each traveller's free flights
//! u v w      m one-way flights: from, to, cost
//! ```

mod fast_path;
mod field;
mod lines;
mod piece;
mod read;
mod validate;

use std::fmt;

use crate::{Error, Meeting, Network, Problem, Traveller};

pub use read::{ReadError, read, read_with_threads};
pub use validate::validate;

/// What the contest format can hold: two travellers with equal tickets, who may not meet at home.
///
/// It displays as the contest format, which [`read`] reads back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance(Problem);

impl Instance {
    /// The instance with these two `homes` and `free_flights` on each ticket.
    ///
    /// # Errors
    ///
    /// As for [`Problem::new`], and if the network has waits, which the format cannot hold.
    pub fn new(network: Network, homes: [u32; 2], free_flights: u32) -> Result<Self, Error> {
        Error::check_range(|| "number of waits".into(), network.waits().len() as u64, 0, 0)?;
        Problem::new(network, homes.map(|home| Traveller::new(home, free_flights))).map(Instance)
    }

    /// `problem` as an instance, if the contest format can hold all of it.
    pub fn from_problem(problem: &Problem) -> Option<Self> {
        let [a, b] = problem.travellers() else { return None };
        let instance = Instance::new(problem.network().clone(), [a.home, b.home], a.free_flights);
        instance.ok().filter(|instance| instance.problem() == problem)
    }

    /// Whether the contest's own [limits](crate::limits::contest) allow it.
    pub fn is_within_contest_limits(&self) -> bool {
        validate(self.to_string().as_bytes()).is_ok()
    }

    /// The problem to hand to a solver.
    pub fn problem(&self) -> &Problem {
        &self.0
    }

    /// The problem by value, as [`solve_owned`](crate::fast::Options::solve_owned) takes it.
    pub fn into_problem(self) -> Problem {
        self.0
    }

    /// The countries and flights.
    pub fn network(&self) -> &Network {
        self.0.network()
    }

    /// The homes a and b.
    pub fn homes(&self) -> [u32; 2] {
        [0, 1].map(|index| self.0.travellers()[index].home)
    }

    /// The number k of free flights on each ticket.
    pub fn free_flights(&self) -> u32 {
        self.0.travellers()[0].free_flights
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ([a, b], flights) = (self.homes(), self.network().flights());
        writeln!(out, "{} {}", self.network().countries(), flights.len())?;
        writeln!(out, "{a} {b} {}", self.free_flights())?;
        flights.iter().try_for_each(|f| writeln!(out, "{} {} {}", f.from, f.to, f.fare))
    }
}

/// The contest's answer, without a newline: `d total`, or `>:(` if there is no meeting.
pub fn answer(meeting: Option<Meeting>) -> String {
    meeting.map_or_else(|| ">:(".into(), |meeting| format!("{} {}", meeting.place, meeting.total))
}
