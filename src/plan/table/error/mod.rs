//! The error that reading a table can end in.

mod limit;
mod listing;
mod question;
mod refusal;

use std::{fmt, io};

use super::TableErrorKind;
use super::message::{self, Message};
use crate::Error;
use crate::format::text::printable;

pub use limit::Limit;
pub(crate) use listing::listed;
pub(crate) use question::NEEDED_COLUMN_NAMES;
pub use question::Question;
pub use refusal::Refusal;

/// The reason why a table could not be read.
///
/// To tell errors apart in a program, match on [`kind`](Self::kind). The messages of
/// [`Table`](Self::Table) and [`Cell`](Self::Cell) name the options of `kticket plan` that would
/// help.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// The input could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The table as a whole cannot be used. [`TableError::kind`] gives the cause.
    #[error("{0}")]
    Table(String),
    /// One cell cannot be used.
    #[error("row {row}, column {column}: {message}")]
    Cell {
        /// The number of the cell's row, counted from 1 as a spreadsheet shows it.
        row: u64,
        /// The number of the cell's column, with the column's header if it has one.
        column: String,
        /// A description of what the cell holds, and of what was expected.
        message: String,
    },
    /// The table cannot be used, and the [`Refusal`] gives the reason and its details.
    #[error(transparent)]
    Refused(Box<Refusal>),
    /// The table does not fit in memory.
    #[error(transparent)]
    Memory(#[from] Error),
}

impl TableError {
    /// Returns the kind of this error, for a program to match on.
    ///
    /// The kind of a [`TableError::Table`] is recognised from the fixed words of its text. The
    /// cells, headers and file names in that text have no effect on it. A text that this crate
    /// would not write has the kind [`TableErrorKind::Other`].
    ///
    /// ```
    /// use kticket::plan::table::{self, Options, TableErrorKind};
    ///
    /// let error = table::read("from,to,fare".as_bytes(), &Options::default()).unwrap_err();
    /// assert_eq!(error.kind(), TableErrorKind::NoRows);
    /// ```
    pub fn kind(&self) -> TableErrorKind {
        match self {
            TableError::Io(_) => TableErrorKind::Io,
            TableError::Table(text) => message::kind_of(text),
            TableError::Cell { .. } => TableErrorKind::Cell,
            TableError::Refused(_) => TableErrorKind::Refused,
            TableError::Memory(_) => TableErrorKind::Memory,
        }
    }

    /// Returns a [`TableError::Table`] whose text is `message` with `values` in its placeholders.
    pub(crate) fn table(message: &Message, values: &[&dyn fmt::Display]) -> Self {
        TableError::Table(message.text(values))
    }

    /// Returns the error for a list whose only row is not a traveller, but an unknown header.
    pub(crate) fn only_row_is_header() -> Self {
        TableError::table(&message::ONLY_ROW_IS_HEADER, &[])
    }

    /// Returns a [`TableError::Table`] that reports this error as one in the file called `name`.
    pub(crate) fn in_file(self, name: &str) -> Self {
        TableError::Table(message::with_location(&printable(name), &self))
    }
}

impl From<Refusal> for TableError {
    fn from(refusal: Refusal) -> Self {
        TableError::Refused(Box::new(refusal))
    }
}
