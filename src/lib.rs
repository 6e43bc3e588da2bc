//! Finds the cheapest place to meet for travellers who each hold a ticket for up to k free flights.
//! The k flights are shared between the way out and the way back.
//!
//! ```
//! use kticket::{Flight, Network, Problem, Traveller, fast, reference};
//!
//! let flights = [
//!     Flight::new(0, 2, 50),
//!     Flight::new(2, 0, 70),
//!     Flight::new(1, 2, 10),
//!     Flight::new(2, 1, 90),
//! ];
//! let network = Network::new(3, flights)?;
//! // The first traveller lives in country 0, and has one free flight. The second has none.
//! let travellers = [Traveller::new(0, 1), Traveller::new(1, 0)];
//! let problem = Problem::new(network, travellers)?;
//!
//! let meeting = fast::solve(&problem)?.unwrap();
//! assert_eq!(meeting.place, 2);
//! assert_eq!(meeting.total, 50 + 10 + 90);
//! assert_eq!(reference::solve(&problem)?, Some(meeting));
//! # Ok::<(), kticket::Error>(())
//! ```
//!
//! # The problem
//!
//! A [`Network`] has countries and one-way [`Flight`]s. A [`Problem`] adds the [`Traveller`]s and
//! the rules, such as which countries may host the meeting. Its answer is a [`Meeting`]. A *place*
//! is a country, and a traveller's *home* is the country where the round trip starts and ends.
//! [`format::contest`] reads a problem from text, and [`limits`] says how large a problem may be.
//!
//! # The solvers
//!
//! The three solvers give the same answers, and share no solving code.
//!
//! | solver | method | use it for |
//! |---|---|---|
//! | [`fast`] | Dijkstra with a vector of k + 1 costs for each country | real work |
//! | [`dijkstra`] | the textbook's Dijkstra | checking an answer on a large network |
//! | [`reference`](mod@reference) | Bellman-Ford with a layer of costs for each number of free flights | checking an answer on a small network |
//!
//! Start with [`fast::solve`] for the best meeting, or [`fast::rank`] for the best few. There are
//! other ways to rank meetings:
//!
//! | if you need | use |
//! |---|---|
//! | each traveller's costs and flights too | [`Answer`] |
//! | a limit on threads | [`fast::Options::rank`] |
//! | to check the ranking with another solver | [`dijkstra::rank`] or [`reference::rank`] |
//! | to choose the solver at run time | [`Solver::rank`] |
//! | a proof that the ranking is right | [`Answer`], with [`Approach::with_proof`] |
//!
//! [`itinerary`] finds the flights to any place, whether or not it is a good place to meet.
//!
//! # The checks
//!
//! | to | use |
//! |---|---|
//! | prove that an answer is right, at any size | [`verify`] |
//! | test, fuzz or time a solver of your own | [`testing`] |
//! | make random problems, and shrink one that fails | [`generate`] |
//!
//! # Planning
//!
//! [`plan`] finds a meeting from tables of real fares, with or without dates. Start with
//! [`plan::Request`].
//!
//! # Errors and panics
//!
//! The library never prints or exits. Bad input, and input past the [`limits`], gives an error and
//! never a panic. Only [`testing`] panics, to fail a test.

// Below, blank lines divide the modules into layers. A module imports only from its own layer and
// from the layers that are listed before it. docs/design.md draws the layers.
pub mod limits;
mod model;

pub mod dijkstra;
pub mod fast;
pub mod reference;

mod answer;
pub mod itinerary;
mod solver;
pub mod verify;

pub mod format;
pub mod generate;

pub mod plan;
pub mod testing;

pub use answer::{Answer, Approach};
pub use model::error::Error;
pub use model::network::{Flight, Network, Wait};
pub use model::problem::{Meeting, Objective, Problem, Traveller};
use model::{buffer, memory, parallel, prefetch};
pub use solver::Solver;

/// The crate that provides the dates and times of a [`plan::timetable`].
pub use jiff;

// Earlier releases documented these paths, so they keep compiling.
#[doc(hidden)]
pub use plan::{timetable, why_not};

/// The README's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
