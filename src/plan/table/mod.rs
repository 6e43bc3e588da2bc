//! Reads tables of fares, as people save them from spreadsheets.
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
//! # Where to start
//!
//! To plan a meeting from files, start with [`plan::Request`](crate::plan::Request), which reads
//! the tables for you. Use this module when you want the [`FareTable`] itself, perhaps to plan for
//! several groups or to call a solver. Start then with [`read_cheapest`].
//!
//! | to read | use |
//! |---|---|
//! | one file of any length, keeping the cheapest row for each flight | [`read_cheapest`] |
//! | one file of limited size, keeping every row | [`read`] |
//! | several files as one table, keeping the cheapest row for each flight | [`Reader`] |
//! | a list of travellers or of hotels | [`lists`] |
//!
//! Two rows of a file are the same *flight* if they have the same origin and destination and, in a
//! timetable, the same times. Other details, such as [stops](Options::with_stops_counted), can also
//! set rows apart.
//!
//! A *price history* is a table with a column that says on which day each price was collected. In
//! such a table a newer price replaces an older one, even if the older one is cheaper.
//!
//! The reader gives each column a [`Role`], such as origin or fare, and reports what it assumed in
//! [`Note`]s. If a table could be read in two ways, it returns a [`TableError`]. Use [`Options`] to
//! correct an assumption, or to choose between the two ways.
//!
//! # How a table is read
//!
//! Each file goes through four steps, and each step takes the result of the one before. The steps
//! are private, and their names are given here for readers of the source.
//!
//! | step | what it does | what it returns |
//! |---|---|---|
//! | 1. `bytes` | Tells text from a workbook, and decodes the text. | `Content` |
//! | 2. `rows` | Splits the text, or a sheet, into rows of cells. | `Rows` |
//! | 3. `columns` | Gives each column a role, from the first rows. | `Layout`, fixed from then on |
//! | 4. `fares` | Reads every row by that layout, and keeps its fare. | `CollectedFares` |
//!
//! Last, `join` makes one [`FareTable`] of the fares of all the files.

mod bytes;
mod cell;
mod choices;
mod column;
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
mod row_counts;
mod rows;
mod source;

use std::io::Read;

use fares::Keep;

pub use bytes::Encoding;
pub use cell::{Count, DateOrder, DecimalMark};
pub use choices::{Columns, When};
pub use column::Column;
pub use error::{Limit, Question, Refusal, TableError};
pub use error_kind::TableErrorKind;
pub use fare_table::FareTable;
pub use money::Unit;
pub use note::Note;
pub use options::Options;
pub use places::Places;
pub use reader::Reader;
pub use role::Role;
pub use row_counts::{Skipped, SomeRows, Tally};
pub(crate) use source::FileCurrency;
pub use source::{Booking, Source};
pub(crate) use {
    cell::{Name, NameMatch, folded, key},
    choices::Needs,
    columns::{ListRegionColumn, Words},
    fares::PlaceRegion,
    kinds::{Kind, KindColumn, KindSet},
    pairs::End,
    places::{BestMatches, Distance, lookalikes, max_typos, may_be_misspelling},
    source::PriceRange,
};

/// Reads a table of fares, and returns it with a flight for every fare.
///
/// If the table says on which day each price was collected, prices that a later day replaces are
/// left out.
///
/// The table may have a row for each fare, with an origin, a destination and an amount. It may also
/// be a *matrix*, with a row for each origin and a column for each destination. Fares are for one
/// way, unless the options say that they are [round trips](Options::with_round_trips).
///
/// Cells may be separated by commas, semicolons, tabs, pipes or spaces. The text may be UTF-8,
/// UTF-16 or Windows-1252. Titles, comments and empty rows are skipped, and every column gets a
/// [`Role`]. The feature `gzip` adds compressed text, and `workbooks` adds xlsx, xls and ods files.
///
/// # Errors
///
/// Fails, and does not guess, in these cases:
///
/// - The columns, the numbers or the dates are ambiguous.
/// - The fares are in more than one currency.
/// - A fare is negative, unreadable or too large.
///
/// Also fails if `input` cannot be read, if memory runs out, or if the table exceeds the
/// [limits](crate::limits), which include [`MAX_TABLE_BYTES`](crate::limits::MAX_TABLE_BYTES).
pub fn read(input: impl Read, options: &Options) -> Result<FareTable, TableError> {
    Reader::read_alone(Keep::All, input, options)
}

/// Reads a table of fares as [`read`] does, but keeps only the cheapest row for each flight. Of
/// rows that are equally cheap, the first is kept. If the table says on which day each price was
/// collected, the row that is kept is the cheapest of those from the latest day.
///
/// Memory grows with the number of different flights and not with the number of rows, so the table
/// may have any length.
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
///
/// # Errors
///
/// Fails as [`read`] does, except that [`MAX_TABLE_BYTES`](crate::limits::MAX_TABLE_BYTES) does not
/// apply.
pub fn read_cheapest(input: impl Read, options: &Options) -> Result<FareTable, TableError> {
    Reader::read_alone(Keep::Cheapest, input, options)
}
