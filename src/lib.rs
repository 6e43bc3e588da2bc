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
//! | state a problem | [`Network`], [`Problem`], or [`format::contest`] |
//! | solve it | [`fast`], or [`dijkstra`] or [`reference`](mod@reference) to check it |
//! | prove an answer at any size | [`verify`] |
//! | see the flights | [`itinerary`], or [`Answer`] for a ranking with its flights |
//! | test, fuzz or time a solver of your own | [`testing`] |
//! | make random problems | [`generate`] |
//! | plan from real fares, with or without dates | [`plan::Request`] |
//!
//! The library never prints or exits, and never panics on input within or past its [`limits`]. Only
//! [`testing`] panics, to fail a test.

// The layers, of which each imports only from those above it. docs/design.md draws them.
mod model;

pub mod dijkstra;
pub mod fast;
pub mod reference;

mod answer;
pub mod itinerary;
mod solver;
pub mod verify;

mod contest;
mod generator;

pub mod plan;
pub mod testing;

mod exports;

pub use exports::*;
use model::{buffer, memory, parallel, prefetch, text};

/// The README's example runs as a test.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
