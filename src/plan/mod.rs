//! Plans a meeting from tables of real fares.
//!
//! ```
//! use kticket::plan::{Input, Request};
//!
//! let outcome = Request::new(Input::path("docs/examples/fares.csv"))
//!     .with_homes(["Seattle:1", "Boston", "Miami"])
//!     .with_stays(Input::reader("hotels", "place,cost\nAtlanta,$90\nDenver,$40".as_bytes()))
//!     .plan()?;
//! for notice in outcome.notices() {
//!     eprintln!("{notice}");
//! }
//! let best = outcome.meeting(0).expect("a place that works");
//! assert_eq!(format!("{} for {}", best.place, best.total), "Atlanta for $1133.00");
//! assert_eq!(outcome.trips(0)?[0].flights[0].to, "Chicago");
//! # Ok::<(), kticket::plan::RequestError>(())
//! ```
//!
//! # Where to start
//!
//! Start with [`Request::plan`]. It reads the files, looks up the names, and gives its answer in
//! names and money. The other two ways to plan are at a lower level, and refer to places by
//! number:
//!
//! | if you have | use |
//! |---|---|
//! | files, and the names of places | [`Request::plan`] |
//! | a [`table`] that is already read, perhaps to plan for several groups | [`Ranking`] |
//! | flights with dates that do not come from a table | [`timetable::Timetable::plan`] |
//!
//! A [`Party`] adds head counts and hotels to a ranking, and [`why_not`] explains why no place
//! works. All three ways of planning turn the flights into one or more
//! [`Problem`](crate::Problem)s, which any solver can take.
//!
//! # Words
//!
//! - The word *stay* has two meanings. The type [`timetable::Stay`] holds the *meeting dates*. In
//!   every other name, such as [`Request::with_stays`] or [`TripToBook::stay`], a stay is the cost
//!   of a *hotel*.
//! - A *traveller* may stand for several people, who have the same homes and take the same trip.
//!   Their number is the traveller's *head count*.
//! - A traveller's *free flights* are an allowance: each person may take that many flights without
//!   paying, out and back together.
//! - An *extra night* is a night at the meeting place before the meeting starts or after it ends,
//!   for someone who lands early or leaves late.
//! - A *round-trip fare* is one price for a flight out and a flight back.
//! - A place *hosts* a meeting if the meeting is held there.
//! - The *rank* of a meeting is its index in a ranking, so the best meeting has rank 0.
//! - The *rules* of a meeting are the objective, the limit on stopovers, and which places may host.
//! - A *group* is the travellers together with the rules. Public functions take a group as a
//!   [`Problem`](crate::Problem), in an argument called `group`. They ignore that problem's
//!   flights, and use those of a table or a timetable. The problem must still have as many places
//!   as the table or the timetable.
//! - In a *merged group*, the travellers who have the same homes and the same number of free
//!   flights are combined into one *merged traveller*, so that they share one search.
//! - A *candidate* is a place that the rules allow to host.
//! - A *proof* is a check of an answer by [independent code](crate::verify), which runs if the
//!   [`Approach`](crate::Approach) asks for it.

mod booked;
mod builder;
mod costs;
mod edges;
mod flight_rows;
mod group;
mod merged_group;
mod obstacles;
mod out_and_back;
mod party;
mod ranking;
mod request;
mod seats;
pub mod table;
mod table_reasons;
pub mod timetable;
mod totals;
mod undated;
pub mod why_not;

pub use booked::Booked;
pub use party::Party;
pub use ranking::Ranking;
pub use request::*;
pub use seats::Crowded;
