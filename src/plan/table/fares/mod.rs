//! Step 4: fares, from the cells that have a role.

mod avoided;
mod calendar;
mod dates;
mod directions;
mod filter;
mod flying;
mod gather;
mod grid;
mod history;
pub(crate) mod ledger;
mod records;
mod regions;
mod said;
mod store;
mod strays;
mod tender;
mod variants;

pub(crate) use gather::{Gatherer, Parts, Shared};
pub(crate) use history::Journey;
pub(crate) use records::Records;
pub(crate) use store::{Entry, Keep};
