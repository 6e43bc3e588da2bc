//! Reads the *lists*, which are the short tables that go with the fares: one of travellers, and one
//! of hotels.
//!
//! A list is read in the same way as a fare table, so it may be saved in all the same formats. Of
//! the [`Options`](super::Options), a list uses the sheet, the encoding, the decimal mark, the
//! roles, the columns to ignore and the limit on threads. Filters apply to a list only in a
//! [`Request`](crate::plan::Request). The functions here ignore them, so that one set of options
//! can serve for both the fares and the lists.
//!
//! ```
//! use kticket::plan::table::{Options, lists};
//!
//! let text = "Offsite\nTeam;Home;People\nSales;Oslo;4\n";
//! let list = lists::read_travellers(text.as_bytes(), &Options::default())?;
//!
//! let sales = &list.rows[0];
//! assert_eq!(sales.name, "Sales");
//! assert_eq!(sales.home, "Oslo");
//! assert_eq!(sales.count, 4);
//! assert_eq!(sales.row, 3);
//! # Ok::<(), kticket::plan::table::TableError>(())
//! ```

mod head_counts;
mod hotels;
mod repeats;
mod rows;
mod selector;
mod travellers;
mod whole_number;

use super::columns::ListRegionColumn;
use super::kinds::KindColumn;
use super::{Column, Note, Tally};

pub use hotels::{Night, Stays, read_stays};
pub use travellers::{Listed, Travellers, read_travellers};

/// A cell of a list that a later warning may quote.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct KeptCell {
    pub(crate) column: usize,
    pub(crate) text: String,
}

/// The choices that were made in reading a list, and what was skipped, for showing to the user.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remarks {
    /// The name of the sheet that was chosen, if the workbook has several.
    pub sheet: Option<String>,
    /// The columns that were not read, although nothing showed that they can be ignored. Their role
    /// is [`Role::Unknown`](super::Role::Unknown).
    pub unused: Vec<Column>,
    /// The rows that look like travellers or hotels, but were skipped because they start with `#`.
    pub comments: Option<Tally>,
    /// Every column, with its role.
    pub columns: Vec<Column>,
    /// Notes on the other choices that were made, and on anything that may be a mistake.
    pub notes: Vec<Note>,
    /// Whether the list has a row of headers.
    pub(crate) has_header: bool,
    /// The home in a first row that may really be a header. This is set only if the user gave the
    /// columns' roles by number.
    pub(crate) possible_header: Option<String>,
    /// The columns of states or countries. A row's kept cells start with its cells in these
    /// columns, in the same order.
    pub(crate) regions: Vec<ListRegionColumn>,
    pub(crate) kind_columns: Vec<KindColumn>,
    /// The indices of the unused columns that could be head counts, in a list of travellers.
    pub(crate) possible_head_counts: Vec<usize>,
}
