//! Why a table could not be read.

use std::{fmt, io};

use super::message::{self, Message};
use super::{Column, Role, TableErrorKind};
use crate::Error;
use crate::format::text::{printable, quoted};
use crate::limits::{MAX_PAIRS, MAX_PLACES, MAX_ROW_BYTES, MAX_TABLE_BYTES, MAX_WORKBOOK_BYTES};

/// Why a table could not be read. The messages of `Table` and `Cell` name the options of
/// `kticket plan` that would help.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// The input itself failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The table as a whole cannot be used. [`TableError::kind`] gives the cause.
    #[error("{0}")]
    Table(String),
    /// One cell is at fault.
    #[error("row {row}, column {column}: {message}")]
    Cell {
        /// Its row, counted from 1 as a spreadsheet shows it.
        row: u64,
        /// Its column's number, with the header if there is one.
        column: String,
        /// What was found there, and what was expected.
        message: String,
    },
    /// The table cannot be used, for a cause that a program can match on.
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

/// The cause of [`TableError::Refused`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The columns can be read in more than one way, or in none.
    #[error("{0}")]
    UnclearColumns(Box<Question>),
    /// The only prices are for round trips.
    #[error("column {0} is the price of a round trip, but a fare must be for one way")]
    RoundTripPrices(Column),
    /// A row has one price and a return date, but round trips were not asked for.
    #[error(
        "row {row}, column {column}: {} is a return date, so the price is that of a round trip, \
         but a fare must be for one way",
        quoted(text)
    )]
    ReturnDate {
        /// The first such row.
        row: u64,
        /// The column.
        column: Column,
        /// The date.
        text: String,
    },
    /// A timetable of round trips was asked for, but the table does not give both of their dates.
    #[error("a round trip needs two dates to be planned by date, but no columns give both")]
    NoReturnDates,
    /// A cell that is needed has a formula, but the workbook was saved without its result.
    #[error(
        "row {row}, column {column}: this formula was never worked out; open the workbook in a \
         spreadsheet program, and save it again"
    )]
    UnworkedFormula {
        /// Its row.
        row: u64,
        /// Its column, from 1.
        column: usize,
    },
    /// One of several tables has its fares in another currency than an earlier one.
    #[error(
        "its currency is {}, but that of {} is {}; all the tables need the same",
        quoted(own),
        quoted(table),
        quoted(other)
    )]
    OtherCurrency {
        /// Its own.
        own: String,
        /// The earlier table's name.
        table: String,
        /// That table's currency.
        other: String,
    },
    /// Of several tables, some give the times of their flights and some only the days.
    #[error(
        "it cannot be planned with {}, as only one of them gives both the time of departure and \
         the time of arrival",
        quoted(table)
    )]
    OtherTiming {
        /// The earlier table's name.
        table: String,
    },
    /// A column has both places in each cell.
    #[error("column {0} has both places in one cell, as in {sample}; split it into two columns", sample = listed(.0.samples().iter().take(1).map(|s| quoted(s))))]
    PlacesInOneCell(Column),
    /// It is the `fare_rules.txt` of a GTFS feed.
    #[error(
        "these are GTFS fare rules, whose prices are in fare_attributes.txt; join the two on fare_id"
    )]
    GtfsFareRules,
    /// It is in a format that is not a table, which this names.
    #[error("this is {0}, which is not read; convert it to CSV")]
    OtherFormat(&'static str),
    /// It is a zip archive, but no workbook.
    #[error("this is a zip archive, not a workbook; unpack it")]
    Archive,
    /// It starts as a workbook does, but cannot be opened, for this reason.
    #[error("this is a workbook that cannot be read: {0}")]
    DamagedWorkbook(String),
    /// A sheet was asked for of what has none.
    #[error("a sheet was asked for, but this is not a workbook")]
    NotAWorkbook,
    /// The sheet asked for is not there.
    #[error("there is no sheet {}; the sheets are {}", quoted(name), listed(sheets.iter().map(|s| quoted(s))))]
    NoSuchSheet {
        /// What was asked for.
        name: String,
        /// The names of those that are there.
        sheets: Vec<String>,
    },
    /// No sheet holds fares.
    #[error("none of the sheets holds fares: {}", listed(sheets.iter().map(|s| quoted(s))))]
    NoSheetOfFares {
        /// Their names.
        sheets: Vec<String>,
    },
    /// A column that was asked for is not there.
    #[error("there is no column {}; the table has {}", quoted(name), listed(columns.iter()))]
    NoSuchColumn {
        /// What was asked for.
        name: String,
        /// Those that are there.
        columns: Vec<Column>,
    },
    /// The filters leave no row.
    #[error("no row matches{}", columns.iter().map(|c| format!("\n  column {c} has {}", listed(c.samples().iter().map(|s| quoted(s))))).collect::<String>())]
    NoRowMatches {
        /// The columns filtered on, each with some of its values.
        columns: Vec<Column>,
    },
    /// A timetable was asked for, but no column says when a flight leaves.
    #[error("no column says when a flight leaves{}", if others.is_empty() { String::new() } else { format!("; these are not taken for the day of travel: {}", listed(others.iter())) })]
    NoDates {
        /// The columns of other dates, such as when a price was collected.
        others: Vec<Column>,
    },
    /// More than one column could say when a flight leaves or lands.
    #[error("cannot tell which columns say when a flight leaves and lands: it could be {}", listed(columns.iter()))]
    UnclearDates {
        /// Every column that could.
        columns: Vec<Column>,
        /// The likeliest of them for the departure, then for the arrival.
        likeliest: [Vec<Column>; 2],
    },
    /// No date shows whether the day or the month comes first.
    #[error(
        "row {row}, column {column}: the date {} is ambiguous, as the day or the month could be \
         first",
        quoted(text)
    )]
    DateOrder {
        /// The first row with such a date.
        row: u64,
        /// Its column.
        column: Column,
        /// The date.
        text: String,
    },
    /// Something is past one of kticket's [limits](crate::limits).
    #[error("{0}")]
    OverLimit(Limit),
    /// A workbook is encrypted.
    #[error("this workbook has a password; save a copy without one")]
    Password,
    /// A list's header does not say which column has a role.
    #[error("{}", unclear_role(*row, *role, candidates))]
    UnclearRole {
        /// The header's row, or without one, the first.
        row: u64,
        /// The role.
        role: Role,
        /// The columns whose headers fit it.
        candidates: Vec<Column>,
        /// Every column.
        columns: Vec<Column>,
        /// The likeliest ways to settle it, each as some columns with their roles.
        readings: Vec<Vec<(Column, Role)>>,
    },
}

fn unclear_role(row: u64, role: Role, candidates: &[Column]) -> String {
    let no_header = "no row is a header that says which column is which; it needs";
    match (candidates, role) {
        ([], Role::Origin) => format!("{no_header} `from`, and may have `name`, `free`, `count`"),
        ([], _) => format!("{no_header} `place`, `cost`, and may have `currency`"),
        ([column], _) => format!("row {row}: column {column} could be a head count or an id"),
        _ => format!("row {row}: `{}` could be column {}", role.name(), listed(candidates.iter())),
    }
}

/// Which limit a table is past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`MAX_TABLE_BYTES`].
    Table,
    /// [`MAX_ROW_BYTES`], in this row.
    Row(u64),
    /// [`MAX_PLACES`].
    Places,
    /// [`MAX_PAIRS`].
    Pairs,
    /// [`MAX_WORKBOOK_BYTES`].
    Workbook,
    /// The empty cells that an xls file may have between its values: about 700,000.
    EmptyCells,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Table => {
                write!(out, "the table is over the limit of {} MiB", MAX_TABLE_BYTES >> 20)
            }
            Limit::Row(row) => {
                write!(out, "row {row} is over the limit of {} MiB", MAX_ROW_BYTES >> 20)
            }
            Limit::Places => write!(out, "the table is over the limit of {MAX_PLACES} places"),
            Limit::Pairs => {
                write!(out, "the table is over the limit of {MAX_PAIRS} different flights")
            }
            Limit::EmptyCells => write!(
                out,
                "a stray cell far from the rest puts this xls file over the limit on empty cells; \
                 delete it, or save the file as xlsx"
            ),
            Limit::Workbook => write!(
                out,
                "the workbook unpacks to over the limit of {} MiB; save its sheet as CSV",
                MAX_WORKBOOK_BYTES >> 20
            ),
        }
    }
}

/// The ways in which a table's columns could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// The header's row, or without one, the first.
    pub row: u64,
    /// Every column.
    pub columns: Vec<Column>,
    /// The columns that could be the origin, the destination, and the fare.
    pub candidates: [Vec<Column>; 3],
    /// The likeliest choices of all three. Empty if one has no candidate.
    pub readings: Vec<[Column; 3]>,
    /// The fare's candidates again, if they look like those of rival carriers, of which the least
    /// would count.
    pub rivals: Vec<Column>,
}

impl fmt::Display for Question {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "cannot tell from row {} which columns to read", self.row)?;
        for (role, candidates) in NEEDED_COLUMN_NAMES.iter().zip(&self.candidates) {
            match candidates.len() {
                0 => write!(out, "\n  no column looks like the {role}")?,
                1 => {}
                _ => write!(out, "\n  the {role} could be {}", listed(candidates.iter()))?,
            }
        }
        Ok(())
    }
}

/// What messages call the three columns that a table of fares needs, in order.
pub(crate) const NEEDED_COLUMN_NAMES: [&str; 3] = ["origin", "destination", "fare"];

pub(crate) fn listed(items: impl ExactSizeIterator<Item = impl fmt::Display>) -> String {
    const MOST_LISTED: usize = 40;
    let more = if items.len() > MOST_LISTED { ", ..." } else { "" };
    items.take(MOST_LISTED).map(|item| item.to_string()).collect::<Vec<String>>().join(", ") + more
}
