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
//! A table takes four steps, each unaware of the next: its *bytes* are decoded, then split into
//! *rows* of cells, then each of its *columns* gets a role, and last its *fares* are gathered.

mod bytes;
mod cell;
mod columns;
mod error;
mod fare_table;
mod fares;
mod note;
mod options;
mod places;
mod rows;
#[cfg(feature = "workbooks")]
mod sheets;
mod unit;

use std::io::Read;

use crate::limits::MAX_TABLE_BYTES;
use bytes::Content;
use columns::Layout;
use fares::{Gatherer, Keep};
use rows::{RowError, Rows, Text};

pub use cell::{DateOrder, DecimalMark};
pub use error::{Limit, Question, Refusal, TableError};
pub use fare_table::{Booking, FareTable};
pub use note::{Column, Note, Skipped};
pub use options::{Columns, Options, When};
pub use places::Places;
pub use unit::Unit;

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
    let (mut rows, layout) = open(input, options)?;
    let mut gatherer = Gatherer::new(&layout, options, keep, rows.is_sheet())?;
    let worded = |error: RowError| match error {
        RowError::Unclosed { row, column } => {
            layout.fault(row, column, "a quote is opened and never closed".into())
        }
        RowError::Other(error) => error,
    };
    while let Some(row) = rows.advance(layout.delimiter).map_err(worded)? {
        gatherer.add(row)?;
        if keep == Keep::All && matches!(&rows, Rows::Text(it) if it.position() > MAX_TABLE_BYTES) {
            return Err(Refusal::OverLimit(Limit::Table).into());
        }
    }
    Ok(FareTable::new(&layout, gatherer.finish()?)?)
}

/// The first three steps.
fn open<'a>(input: impl Read + 'a, options: &Options) -> Result<(Rows<'a>, Layout), TableError> {
    match bytes::open(input)? {
        Content::Text(_) if options.sheet.is_some() => Err(Refusal::NotAWorkbook.into()),
        Content::Text(decoder) => {
            let mut rows = Rows::Text(Text::new(decoder)?);
            columns::detect(&mut rows, options).map(|layout| (rows, layout))
        }
        #[cfg(feature = "workbooks")]
        Content::Workbook(input) => {
            sheets::choose(&mut rows::workbook::Workbook::open(input)?, options)
        }
        #[cfg(not(feature = "workbooks"))]
        Content::Workbook(_) => {
            Err(TableError::Table("this is a workbook, not text; save it as CSV".into()))
        }
    }
}
