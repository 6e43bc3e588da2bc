//! Step 4: fares, from the cells that have a role.

mod calendar;
mod filter;
mod gather;
mod ledger;
mod regions;
mod store;

pub(crate) use gather::{Gatherer, Parts};
pub(crate) use store::{Entry, Keep, Records};
