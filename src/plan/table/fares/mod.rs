//! Step 4: fares, from the cells that have a role.

mod avoided;
mod collect;
mod date_order;
mod directions;
mod flight_times;
mod history;
mod matrix_cells;
mod non_data_rows;
mod records;
mod regions;
mod store;
mod time_columns;
mod variants;
mod wanted_days;

pub(crate) use collect::{CollectedFares, FareCollector, SharedByFiles};
pub(crate) use history::RouteAndDay;
pub(crate) use records::Records;
pub(crate) use regions::PlaceRegion;
pub(crate) use store::{Entry, Keep};
