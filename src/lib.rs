//! Finds the cheapest place to meet for travellers who each hold a ticket good for up to k free
//! flights over the round trip.
//!
//! ```
//! use kticket::{Flight, Network, Problem, Traveller, fast, reference};
//!
//! let flights = [(0, 2, 50), (2, 0, 70), (1, 2, 10), (2, 1, 90)];
//! let network = Network::new(3, flights.map(|(from, to, fare)| Flight::new(from, to, fare)))?;
//! let problem = Problem::new(network, [Traveller::new(0, 1), Traveller::new(1, 0)])?;
//!
//! let meeting = fast::solve(&problem)?.unwrap();
//! assert_eq!((meeting.place, meeting.total), (2, 50 + 10 + 90));
//! assert_eq!(reference::solve(&problem)?, Some(meeting));
//! # Ok::<(), kticket::Error>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | state a problem | [`Network`], [`Problem`], or a reader in [`format`](mod@format) |
//! | solve it | [`fast`], or [`reference`](mod@reference) to check it |
//! | prove an answer at any size | [`verify`] |
//! | see the flights | [`itinerary`], or [`Answer`] for a ranking with its flights |
//! | find the best day too | [`timetable`] |
//! | learn why there is no meeting | [`why_not`] |
//! | test a solver of your own | [`generate`] |
//!
//! The library never prints or exits, and never panics on input within or past its [`limits`].

mod answer;
mod buffer;
mod error;
pub mod fast;
pub mod format;
pub mod generate;
pub mod itinerary;
pub mod limits;
mod memory;
mod network;
mod parallel;
mod problem;
pub mod reference;
mod solver;
pub mod timetable;
pub mod verify;
pub mod why_not;

pub use answer::{Answer, Approach};
pub use error::Error;
/// The crate whose dates and times a [`timetable`] uses.
pub use jiff;
pub use network::{Flight, Network, Wait};
pub use problem::{Meeting, Objective, Problem, Traveller};
pub use solver::Solver;

/// The README's example runs as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
