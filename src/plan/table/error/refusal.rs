//! The reasons for refusing a table that come with details, and the message for each.

use super::limit::Limit;
use super::listing::{listed, listed_in_quotes};
use super::question::Question;
use crate::format::text::quoted;
use crate::plan::table::{Column, Role};

/// The reason for a [`TableError::Refused`](super::TableError::Refused), with the details that a
/// program needs to suggest a remedy.
///
/// Rows are numbered from 1, as a spreadsheet shows them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The origin, the destination and the fare can be chosen in more than one way, or in none.
    #[error("{0}")]
    UnclearColumns(Box<Question>),
    /// The only prices are the round-trip fares in this column, but one-way fares were expected.
    #[error("column {0} is the price of a round trip, but a fare must be for one way")]
    RoundTripPrices(Column),
    /// A row has one price and a return date, but the options did not ask for
    /// [round trips](crate::plan::table::Options::with_round_trips).
    #[error(
        "row {row}, column {column}: {} is a return date, so the price is that of a round trip, \
         but a fare must be for one way",
        quoted(text)
    )]
    ReturnDate {
        /// The number of the first row that has a return date.
        row: u64,
        /// The column of return dates.
        column: Column,
        /// The return date, as it is written.
        text: String,
    },
    /// The options ask for a timetable of round trips, but the table does not give both the date
    /// of the flight out and the date of the flight back.
    #[error("a round trip needs two dates to be planned by date, but no columns give both")]
    NoReturnDates,
    /// A cell that is needed has a formula, but the workbook was saved without its result.
    #[error(
        "row {row}, column {column}: this formula was never worked out; open the workbook in a \
         spreadsheet program, and save it again"
    )]
    UnworkedFormula {
        /// The number of the cell's row.
        row: u64,
        /// The number of the cell's column, counted from 1.
        column: usize,
    },
    /// The file that is being added has its fares in a different currency from an earlier file.
    #[error(
        "its currency is {}, but that of {} is {}; all the tables need the same",
        quoted(own),
        quoted(table),
        quoted(other)
    )]
    OtherCurrency {
        /// The currency of the file that is being added.
        own: String,
        /// The name of the earlier file.
        table: String,
        /// The currency of the earlier file.
        other: String,
    },
    /// The file that is being added gives the times of its flights and an earlier file gives only
    /// the days, or the other way round.
    #[error(
        "it cannot be planned with {}, as only one of them gives both the time of departure and \
         the time of arrival",
        quoted(table)
    )]
    OtherTiming {
        /// The name of the earlier file.
        table: String,
    },
    /// Each cell of this column has both the origin and the destination.
    #[error(
        "column {0} has both places in one cell, as in {sample}; split it into two columns",
        sample = first_sample(.0)
    )]
    PlacesInOneCell(Column),
    /// The file is the `fare_rules.txt` of a GTFS feed of public transport, which has no prices.
    #[error(
        "these are GTFS fare rules, whose prices are in fare_attributes.txt; join the two on fare_id"
    )]
    GtfsFareRules,
    /// The file has a format that is not supported. The text names the format, as in
    /// `an SQLite database`.
    #[error("this is {0}, which is not read; convert it to CSV")]
    OtherFormat(&'static str),
    /// The file is a zip archive that is not a workbook.
    #[error("this is a zip archive, not a workbook; unpack it")]
    Archive,
    /// The file starts as a workbook does, but cannot be opened. The text says why.
    #[error("this is a workbook that cannot be read: {0}")]
    DamagedWorkbook(String),
    /// The options name a sheet, but the file is not a workbook.
    #[error("a sheet was asked for, but this is not a workbook")]
    NotAWorkbook,
    /// The options name a sheet that the workbook does not have.
    #[error("there is no sheet {}; the sheets are {}", quoted(name), listed_in_quotes(sheets))]
    NoSuchSheet {
        /// The name or the number that was asked for.
        name: String,
        /// The names of the workbook's sheets.
        sheets: Vec<String>,
    },
    /// No visible sheet of the workbook holds fares.
    #[error("none of the sheets holds fares: {}", listed_in_quotes(sheets))]
    NoSheetOfFares {
        /// The names of the workbook's sheets.
        sheets: Vec<String>,
    },
    /// The table does not have a column that was asked for.
    #[error("{}", no_such_column_message(name, columns))]
    NoSuchColumn {
        /// The header or the number that was asked for.
        name: String,
        /// The columns that the table has. The list is empty if the table is a matrix.
        columns: Vec<Column>,
    },
    /// No row passes the [filters](crate::plan::table::Options::with_filter).
    #[error("no row matches{}", lines_of_samples(columns))]
    NoRowMatches {
        /// The columns that the filters test, each with [some of its values](Column::samples).
        columns: Vec<Column>,
    },
    /// The options ask for a timetable, but no column says when a flight leaves.
    #[error("no column says when a flight leaves{}", mention_of_other_dates(others))]
    NoDates {
        /// The columns that hold other dates, such as the day on which a price was collected.
        others: Vec<Column>,
    },
    /// More than one column could say when a flight leaves or lands.
    #[error(
        "cannot tell which columns say when a flight leaves and lands: it could be {}",
        listed(columns.iter())
    )]
    UnclearDates {
        /// Every column that could say when a flight leaves or lands.
        columns: Vec<Column>,
        /// The likeliest columns for the departure, and then those for the arrival.
        likeliest: [Vec<Column>; 2],
    },
    /// The table has a date such as `04/05/2027`, and no other date shows whether the day or the
    /// month comes first.
    #[error(
        "row {row}, column {column}: the date {} is ambiguous, as the day or the month could be \
         first",
        quoted(text)
    )]
    DateOrder {
        /// The number of the first row that has an ambiguous date.
        row: u64,
        /// The column of that date.
        column: Column,
        /// The date, as it is written.
        text: String,
    },
    /// The table exceeds one of kticket's [limits](crate::limits).
    #[error("{0}")]
    OverLimit(Limit),
    /// The workbook is encrypted with a password.
    #[error("this workbook has a password; save a copy without one")]
    Password,
    /// The header of a [list](crate::plan::table::lists) of travellers or hotels does not show
    /// which column has a certain role.
    #[error("{}", unclear_role_message(*row, *role, candidates))]
    UnclearRole {
        /// The number of the header's row, or of the first row if the list has no header.
        row: u64,
        /// The role whose column is unclear.
        role: Role,
        /// The columns whose headers fit the role.
        candidates: Vec<Column>,
        /// Every column of the list.
        columns: Vec<Column>,
        /// The likeliest ways to settle the question, each as some columns and the roles to give
        /// them.
        readings: Vec<Vec<(Column, Role)>>,
    },
    /// A column's header says that it holds the fares or the hotels' costs, but its cells are not
    /// amounts. No other column is read in its place, unless the options say so.
    #[error(
        "row {row}, column {column}: {} is not an amount such as 120, $99.50 or 99,50 €, although \
         the header says that it is a price",
        quoted(text)
    )]
    UnreadablePrice {
        /// The number of the first row whose price cannot be read.
        row: u64,
        /// The column of prices.
        column: Column,
        /// The price, as it is written.
        text: String,
        /// The role that the column would have, which is [`Role::Fare`] or [`Role::Cost`].
        role: Role,
    },
}

/// Returns the first sample of `column` in quotes, or an empty text if it has no samples.
fn first_sample(column: &Column) -> String {
    match column.samples().first() {
        Some(sample) => quoted(sample).to_string(),
        None => String::new(),
    }
}

/// Returns an indented line for each of `columns`, which lists the column's samples.
fn lines_of_samples(columns: &[Column]) -> String {
    let mut lines = String::new();
    for column in columns {
        let samples: String = listed_in_quotes(column.samples());
        lines.push_str(&format!("\n  column {column} has {samples}"));
    }
    lines
}

/// Returns the message of [`Refusal::NoSuchColumn`].
fn no_such_column_message(name: &str, columns: &[Column]) -> String {
    let name: String = quoted(name);
    if columns.is_empty() {
        return format!(
            "there is no column {name} to choose, as the table is a matrix, with a row for each \
             origin and a column for each destination; leave out the option that names it"
        );
    }
    format!("there is no column {name}; the table has {}", listed(columns.iter()))
}

/// Returns the end of the message of [`Refusal::NoDates`], which lists the columns of other dates.
fn mention_of_other_dates(columns: &[Column]) -> String {
    if columns.is_empty() {
        return String::new();
    }
    format!("; these are not taken for the day of travel: {}", listed(columns.iter()))
}

/// Returns the message of [`Refusal::UnclearRole`].
fn unclear_role_message(row: u64, role: Role, candidates: &[Column]) -> String {
    match candidates {
        [] => {
            // A list of travellers needs an origin, and the only other list is that of hotels.
            let headers = if role == Role::Origin {
                "`from`, and may have `name`, `free`, `count`"
            } else {
                "`place`, `cost`, and may have `currency`"
            };
            format!("no row is a header that says which column is which; it needs {headers}")
        }
        [column] => format!("row {row}: column {column} could be a head count or an id"),
        _ => format!("row {row}: `{}` could be column {}", role.name(), listed(candidates.iter())),
    }
}
