//! The short tables that go with the fares: who travels, and what a hotel costs.
//!
//! They are read as a fare table is, so they may be saved in all the same ways. Of the
//! [`Options`](super::Options), they heed the sheet, the encoding, the decimal mark, the roles, the
//! columns to ignore and the limit on threads. Filters count only in a
//! [`Request`](crate::plan::Request), so that one set of options can do for the fares and the
//! lists.
//!
//! ```
//! use kticket::plan::table::{Options, lists};
//!
//! let text = "Offsite\nTeam;Home;People\nSales;Oslo;4\n";
//! let list = lists::read_travellers(text.as_bytes(), &Options::default())?;
//! let sales = &list.rows[0];
//! assert_eq!((&*sales.name, &*sales.home, sales.count, sales.row), ("Sales", "Oslo", 4, 3));
//! # Ok::<(), kticket::plan::table::TableError>(())
//! ```

mod hotels;
mod rows;
mod travellers;

use super::{Column, Note, Tally};

pub use hotels::{Night, Stays, read_stays};
pub use travellers::{Listed, Travellers, read_travellers};

/// The cells of a row that a later warning may need, each paired with its column.
pub(crate) type KeptCells = Vec<(usize, String)>;

/// What whoever asked for a list should be told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remarks {
    /// The sheet that was chosen, if there were several.
    pub sheet: Option<String>,
    /// The columns that were neither read nor dismissed.
    pub unused: Vec<Column>,
    /// The rows that would have counted, but start with `#`.
    pub comments: Option<Tally>,
    /// Every column, with its role.
    pub columns: Vec<Column>,
    /// All else that was chosen, or may not be as was meant.
    pub notes: Vec<Note>,
    pub(crate) has_header: bool,
    /// If the roles are given by number, the home in a row that may be the header.
    pub(crate) possible_header: Option<String>,
    /// The columns of states or countries. Each says whether it has countries, if that is known.
    pub(crate) regions: Vec<(usize, Option<bool>)>,
}
