//! Fare tables, as people save them from spreadsheets.
//!
//! ```
//! use kticket::format::fares::{self, Options};
//! use kticket::{Problem, Traveller};
//!
//! let text = "From;To;Price\nKöln;Oslo;1.234,50 €\nOslo;Köln;99 €\n";
//! let table = fares::read(text.as_bytes(), &Options::default())?;
//! let home = table.places().find("KÖLN").unwrap();
//! let problem = Problem::new(table.network().clone(), [Traveller::new(home, 0)])?;
//!
//! let meeting = kticket::fast::solve(&problem)?.unwrap();
//! assert_eq!(table.places().name(meeting.place), Some("Oslo"));
//! assert_eq!(table.unit().display(meeting.total), "1333,50 €");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Reading goes in three steps: a *source* gives rows, the *layout* says which of their cells
//! matter, and those are *gathered* into fares.

mod calendar;
mod error;
mod filter;
mod gather;
mod layout;
mod moment;
mod money;
mod note;
mod options;
mod places;
mod regions;
mod source;
mod store;
mod table;

use std::io::Read;

use crate::limits::MAX_TABLE_BYTES;
use gather::Gatherer;
use store::Keep;

pub use error::{Limit, Question, Refusal, TableError};
pub use moment::DateOrder;
pub use money::{DecimalMark, Unit};
pub use note::{Column, Note};
pub use options::{Columns, Options, When};
pub use places::Places;
pub use table::{Booking, FareTable, Skipped};

/// Reads a table of one-way fares, and keeps a flight for each.
///
/// The table may have a row for each fare, with an origin, a destination and an amount, or be a
/// matrix. Cells may be separated by commas, semicolons, tabs, pipes or spaces, and the text be
/// UTF-8, UTF-16 or Windows-1252. Titles, comments, empty rows and other columns are passed over.
/// The features `gzip` and `workbooks` add compressed text, and xlsx, xls and ods files.
///
/// # Errors
///
/// Wherever reading on would be a guess: at columns, numbers or dates that are ambiguous, at mixed
/// currencies, and at a fare that is negative, unreadable or too large. Also past the
/// [limits](crate::limits), which include [`MAX_TABLE_BYTES`].
pub fn read(input: impl Read, options: &Options) -> Result<FareTable, TableError> {
    read_keeping(Keep::All, Box::new(input), options)
}

/// As [`read`], but of repeated flights it keeps only the first of the cheapest. So memory follows
/// the different flights, and the table may have any length.
///
/// ```
/// use kticket::format::fares::{self, Options};
///
/// let text = "from,to,fare,carrier\nA,B,90,Finch\nA,B,70,Wren\n";
/// let table = fares::read_cheapest(text.as_bytes(), &Options::default())?;
/// assert_eq!(table.network().flights().len(), 1);
///
/// let booking = table.booking(0).unwrap();
/// assert_eq!((booking.row(), booking.cells().last()), (3, Some("Wren")));
/// # Ok::<(), fares::TableError>(())
/// ```
pub fn read_cheapest(input: impl Read, options: &Options) -> Result<FareTable, TableError> {
    read_keeping(Keep::Cheapest, Box::new(input), options)
}

fn read_keeping(
    keep: Keep,
    input: Box<dyn Read + '_>,
    options: &Options,
) -> Result<FareTable, TableError> {
    let (mut source, layout) = source::open(input, options)?;
    let mut gatherer = Gatherer::new(&layout, options, keep, source.sheet.is_some())?;
    while let Some(row) = source.advance(&layout)? {
        gatherer.add(row)?;
        if keep == Keep::All && source.position() > MAX_TABLE_BYTES {
            return Err(Refusal::OverLimit(Limit::Table).into());
        }
    }
    gatherer.finish()
}
