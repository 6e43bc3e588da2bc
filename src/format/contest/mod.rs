//! Reads and writes the contest's format for instances and answers.
//!
//! ```text
//! n m        the numbers of countries and of flights
//! a b k      the two homes, and each traveller's number of free flights
//! u v w      m one-way flights: from, to, cost
//! ```
//!
//! [`read()`] accepts an instance however it is spaced or encoded. [`validate()`] accepts only the
//! contest's exact layout and limits.

mod error;
mod fast_path;
mod field;
mod flights;
mod input;
mod lines;
mod parser;
mod piece;
mod read;
mod validate;
mod word;

use std::fmt;

use crate::{Error, Meeting, Network, Problem, Traveller};

pub use error::ReadError;
pub use read::{read, read_with_threads};
pub use validate::validate;

/// A problem that the contest format can hold.
///
/// An instance has two travellers, who have the same number of free flights and may not meet at
/// either home. It displays as the contest format, which [`read()`] reads back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance(Problem);

impl Instance {
    /// Creates an instance whose two travellers live at `homes`, and have `free_flights` each.
    ///
    /// # Errors
    ///
    /// Fails if [`Problem::new`] does, or if the network has [waits](crate::Wait), which the format
    /// cannot hold.
    pub fn new(network: Network, homes: [u32; 2], free_flights: u32) -> Result<Self, Error> {
        let wait_count = network.waits().len() as u64;
        Error::check_range(|| "number of waits".into(), wait_count, 0, 0)?;
        let travellers = homes.map(|home| Traveller::new(home, free_flights));
        Problem::new(network, travellers).map(Instance)
    }

    /// Returns `problem` as an instance, or `None` if the contest format cannot hold all of it.
    pub fn from_problem(problem: &Problem) -> Option<Self> {
        let [first, second] = problem.travellers() else { return None };
        let network = problem.network().clone();
        let instance =
            Instance::new(network, [first.home, second.home], first.free_flights).ok()?;
        // The two differ if `problem` has anything more, such as a rule or unequal numbers of free
        // flights.
        if instance.problem() == problem { Some(instance) } else { None }
    }

    /// Returns whether the instance is within the contest's own [limits](crate::limits::contest).
    pub fn is_within_contest_limits(&self) -> bool {
        validate(self.to_string().as_bytes()).is_ok()
    }

    /// Returns the problem to hand to a solver.
    pub fn problem(&self) -> &Problem {
        &self.0
    }

    /// Returns the problem by value, as [`solve_owned`](crate::fast::Options::solve_owned) needs.
    pub fn into_problem(self) -> Problem {
        self.0
    }

    /// Returns the countries and flights.
    pub fn network(&self) -> &Network {
        self.problem().network()
    }

    /// Returns the two homes, a and b.
    pub fn homes(&self) -> [u32; 2] {
        let travellers = self.problem().travellers();
        [travellers[0].home, travellers[1].home]
    }

    /// Returns k, the number of free flights that each traveller has.
    pub fn free_flights(&self) -> u32 {
        self.problem().travellers()[0].free_flights
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let network = self.network();
        let [first_home, second_home] = self.homes();
        writeln!(formatter, "{} {}", network.countries(), network.flights().len())?;
        writeln!(formatter, "{first_home} {second_home} {}", self.free_flights())?;
        for flight in network.flights() {
            writeln!(formatter, "{} {} {}", flight.from, flight.to, flight.fare)?;
        }
        Ok(())
    }
}

/// Returns the answer as the contest prints it, without a newline.
///
/// The answer is the meeting's place and total, or `>:(` if there is no meeting.
pub fn answer(meeting: Option<Meeting>) -> String {
    match meeting {
        Some(meeting) => format!("{} {}", meeting.place, meeting.total),
        None => ">:(".into(),
    }
}
