//! Planning from real fares.
//!
//! ```
//! use kticket::plan::{Input, Request};
//!
//! let outcome = Request::new(Input::path("docs/examples/fares.csv"))
//!     .with_homes(["Seattle:1", "Boston", "Miami"])
//!     .with_stays(Input::reader("hotels", "place,cost\nAtlanta,$90\nDenver,$40".as_bytes()))
//!     .plan()?;
//! outcome.notices().iter().for_each(|notice| eprintln!("{notice}"));
//! let best = outcome.meeting(0).expect("a place that works");
//! assert_eq!(format!("{} for {}", best.place, best.total), "Atlanta for $1133.00");
//! assert_eq!(outcome.trips(0)?[0].flights[0].to, "Chicago");
//! # Ok::<(), kticket::plan::RequestError>(())
//! ```
//!
//! A [`Request`] joins the other parts: [`table`], [`Party`], [`timetable`], [`Ranking`] and
//! [`why_not`]. All of it becomes ordinary [problems](crate::Problem) for any solver.

mod builder;
mod costs;
mod edges;
mod party;
mod ranking;
mod request;
pub mod table;
pub mod timetable;
mod undated;
pub mod why_not;

pub use party::Party;
pub use ranking::{Booked, Crowded, Ranking};
pub use request::*;
