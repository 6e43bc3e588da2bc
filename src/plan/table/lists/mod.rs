//! The short tables that go with the fares: who travels, and what a stay costs.
//!
//! They are read as a fare table is, so they may be saved in all the same ways. Of the
//! [`Options`](super::Options), they heed the sheet, the decimal mark, the columns to ignore and the
//! limit on threads.
//!
//! ```
//! use kticket::format::fares::{Options, lists};
//!
//! let text = "Offsite\nTeam;Home;People\nSales;Oslo;4\n";
//! let list = lists::read_travellers(text.as_bytes(), &Options::default())?;
//! let sales = &list.rows[0];
//! assert_eq!((&*sales.name, &*sales.home, sales.count, sales.row), ("Sales", "Oslo", 4, 3));
//! # Ok::<(), kticket::format::fares::TableError>(())
//! ```

mod lodging;
mod rows;
mod travellers;

use super::{Column, Tally};

pub use lodging::{Night, Stays, read_stays};
pub use travellers::{Listed, Travellers, read_travellers};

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
}
