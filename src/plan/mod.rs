//! Planning from real fares. It is a client of the solvers: all here becomes an ordinary
//! [`Problem`](crate::Problem) for either.
//!
//! Read a [`table`], then ask for its [`Ranking`]. With dates that goes by way of a [`timetable`],
//! and if it is empty, [`why_not`] has the reasons.

mod draft;
mod ranking;
mod steps;
pub mod table;
pub mod timetable;
mod undated;
pub mod why_not;

pub use ranking::{Booked, Crowded, Ranking};
