//! Collects the fares of one file. This is the last step of reading a table, after each column has
//! been given its role.
//!
//! [`collect()`] takes each row through these stages:
//!
//! 1. [`classify`] decides what the row is, such as a fare, a comment or a repeated header.
//! 2. [`accumulate`] parses the amounts of a row that has fares.
//! 3. [`variants`] reads what else sets the row apart, such as its times and its stops.
//! 4. [`store`] keeps the fare. With `Keep::Cheapest`, it keeps only the best fare for each flight,
//!    and [`rivals`] sums up the others.
//!
//! The *best* fare is the cheapest, except in a *price history*, which is a table with a column
//! that says on which day each price was collected. There it is the cheapest from the latest day.
//!
//! The rows are read only once, although a late row may be the first to show which decimal mark the
//! file uses, or whether its dates have the day or the month first. A value that depends on either
//! is therefore kept for both choices, and the values for the wrong choice are dropped at the end.
//!
//! This code runs for each row of a table that may have millions.

mod accumulate;
mod avoided;
mod classify;
mod collect;
mod date_order;
mod directions;
mod entry;
mod extra_time_columns;
mod flight_times;
mod history;
mod kept;
mod matrix_cells;
mod non_data_rows;
mod options;
mod parallel;
mod records;
mod regions;
mod return_dates;
mod rivals;
mod row_flight;
mod stop_matcher;
mod store;
mod terms_list;
mod time_columns;
mod times_cache;
mod variants;
mod wanted_days;

pub(crate) use accumulate::CollectedFares;
pub(crate) use collect::{SharedByFiles, collect};
pub(crate) use entry::{Entry, NO_SUMMARY};
pub(crate) use history::Journey;
pub(crate) use kept::KeptFares;
pub(crate) use options::{FareOptions, Keep};
pub(crate) use parallel::count_parallel_flights;
pub(crate) use records::Records;
pub(crate) use regions::PlaceRegion;
pub(crate) use rivals::Rivals;
pub(crate) use stop_matcher::{AvoidedMentions, StopMatcher};
