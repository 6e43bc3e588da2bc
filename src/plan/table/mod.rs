//! Fare tables, as people save them from spreadsheets.
//!
//! ```
//! use kticket::plan::table::{self, Options};
//! use kticket::{Problem, Traveller};
//!
//! let text = "From;To;Price\nKöln;Oslo;1.234,50 €\nOslo;Köln;99 €\n";
//! let table = table::read(text.as_bytes(), &Options::default())?;
//! let home = table.places().find("KÖLN").unwrap();
//! let problem = Problem::new(table.network().clone(), [Traveller::new(home, 0)])?;
//!
//! let meeting = kticket::fast::solve(&problem)?.unwrap();
//! assert_eq!(table.places().name(meeting.place), Some("Oslo"));
//! assert_eq!(table.unit().display(meeting.total), "1333,50 €");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A table is read in four steps, each of which takes the result of the step before. Its *bytes*
//! are decoded, and then split into *rows* of cells. The first rows give each of its *columns* a
//! role, in a layout that is fixed from then on. Last, its *fares* are collected.

mod bytes;
mod cell;
mod choices;
mod columns;
mod error;
mod error_kind;
mod fare_table;
mod fares;
mod filter;
#[cfg(feature = "gzip")]
mod gzip;
mod join;
mod kinds;
pub mod lists;
mod message;
mod money;
mod note;
mod open;
mod options;
mod pairs;
mod places;
mod reader;
mod role;
mod rows;
mod source;

use std::io::Read;

use fares::Keep;

pub use bytes::Encoding;
pub use cell::{Count, DateOrder, DecimalMark};
pub use choices::{Columns, When};
pub use error::{Limit, Question, Refusal, TableError};
pub use error_kind::TableErrorKind;
pub use fare_table::FareTable;
pub use money::Unit;
pub use note::{Column, Note, Skipped, SomeRows, Tally};
pub use options::Options;
pub use places::Places;
pub use reader::Reader;
pub use role::Role;
pub use source::{Booking, Source};
pub(crate) use {
    cell::{Name, NameMatch, key},
    choices::Needs,
    columns::Words,
};

/// Reads a table of one-way fares, and keeps a flight for each.
///
/// The table may have a row for each fare, with an origin, a destination and an amount, or be a
/// matrix. Cells may be separated by commas, semicolons, tabs, pipes or spaces, and the text be
/// UTF-8, UTF-16 or Windows-1252. Titles, comments and empty rows are passed over. Every column
/// gets a [`Role`]. The features `gzip` and `workbooks` add compressed text, and xlsx, xls and ods
/// files.
///
/// # Errors
///
/// Wherever reading on would be a guess: at columns, numbers or dates that are ambiguous, at mixed
/// currencies, and at a fare that is negative, unreadable or too large. Also past the
/// [limits](crate::limits), which include [`MAX_TABLE_BYTES`](crate::limits::MAX_TABLE_BYTES).
pub fn read(input: impl Read, options: &Options) -> Result<FareTable, TableError> {
    Reader::read_alone(Keep::All, input, options)
}

/// As [`read`], but of repeated flights it keeps only the first of the cheapest. So memory follows
/// the different flights, and the table may have any length.
///
/// ```
/// use kticket::plan::table::{self, Options};
///
/// let text = "from,to,fare,carrier\nA,B,90,Finch\nA,B,70,Wren\n";
/// let table = table::read_cheapest(text.as_bytes(), &Options::default())?;
/// assert_eq!(table.network().flights().len(), 1);
///
/// let booking = table.booking(0).unwrap();
/// assert_eq!((booking.row(), booking.cells().last()), (3, Some("Wren")));
/// # Ok::<(), table::TableError>(())
/// ```
pub fn read_cheapest(input: impl Read, options: &Options) -> Result<FareTable, TableError> {
    Reader::read_alone(Keep::Cheapest, input, options)
}
