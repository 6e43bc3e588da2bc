//! Step 4: fares, from the cells that have a role.

mod accumulate;
mod avoided;
mod classify;
mod collect;
mod date_order;
mod directions;
mod flight_times;
mod history;
mod matrix_cells;
mod non_data_rows;
mod options;
mod records;
mod regions;
mod store;
mod time_columns;
mod variants;
mod wanted_days;

pub(crate) use accumulate::CollectedFares;
pub(crate) use collect::{SharedByFiles, collect};
pub(crate) use history::RouteAndDay;
pub(crate) use options::{FareOptions, Keep};
pub(crate) use records::Records;
pub(crate) use regions::PlaceRegion;
pub(crate) use store::Entry;
