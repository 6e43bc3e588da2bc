//! The names of a table's places, and the numbers that stand for them in a network.
//!
//! While rows are read, [`PlaceNumbers`] numbers each place in order of appearance. Once all are
//! known, they are sorted by name and numbered again, as [`Places`].

mod distance;
mod lookalikes;
mod lookup;
mod mentions;
mod numbers;

pub(crate) use distance::{Distance, max_typos, may_be_misspelling};
pub(crate) use lookalikes::lookalikes;
pub(crate) use lookup::BestMatches;
pub use lookup::Places;
pub(crate) use mentions::{STOP_SEPARATORS, names_around, padded_words};
pub(crate) use numbers::{PlaceNumbers, SortedPlaces};
