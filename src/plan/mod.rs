//! Planning from real fares. It is a client of the solvers: all here becomes an ordinary
//! [`Problem`](crate::Problem) for either.
//!
//! Read a [`table`], then ask for its [`Ranking`], with any head counts and stays in a [`Party`].
//! With dates that goes by way of a [`timetable`], and if it is empty, [`why_not`] has the reasons.

mod bill;
mod draft;
mod party;
mod ranking;
mod steps;
pub mod table;
pub mod timetable;
mod undated;
pub mod why_not;

pub use party::Party;
pub use ranking::{Booked, Crowded, Ranking};
