//! The names of a table's places, and the numbers that stand for them in a network.
//!
//! While rows are read, [`PlaceNumbers`] numbers each place in order of appearance. Once all are
//! known, they are sorted by name and numbered again, as [`Places`].

mod lookup;
mod numbers;

pub use lookup::Places;
pub(crate) use numbers::{PlaceNumbers, SortedPlaces};
