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

mod amount;
mod columns;
mod currency;
mod decode;
mod layout;
mod places;
mod read;
mod rows;
mod unit;

use std::io;

use crate::{Error, Flight, Network};

pub use amount::DecimalMark;
pub use columns::Columns;
pub use places::Places;
pub use read::read;
pub use unit::Unit;

/// What a table does not say for itself.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    columns: Option<Columns>,
    decimal_mark: Option<DecimalMark>,
    zero_is_free: bool,
}

impl Options {
    /// Reads these columns. By default they are found by their headers.
    pub fn with_columns(self, columns: impl Into<Option<Columns>>) -> Self {
        Options { columns: columns.into(), ..self }
    }

    /// Reads fares with this decimal mark. By default it is the one that fits every fare.
    pub fn with_decimal_mark(self, decimal_mark: impl Into<Option<DecimalMark>>) -> Self {
        Options { decimal_mark: decimal_mark.into(), ..self }
    }

    /// Says whether a fare of zero is a free flight. By default it means that there is no fare.
    pub fn with_zero_is_free(self, zero_is_free: bool) -> Self {
        Options { zero_is_free, ..self }
    }
}

/// A network whose countries have names and whose fares are money.
#[derive(Clone, Debug)]
pub struct FareTable {
    network: Network,
    places: Places,
    unit: Unit,
    skipped: Skipped,
}

impl FareTable {
    /// A flight for each row with a fare. Fares are whole numbers of the table's [`Unit`].
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The network in which each row is also a flight in the other direction.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if that makes too many flights.
    pub fn network_both_ways(&self) -> Result<Network, Error> {
        let flights = self.network.flights().iter();
        let both = flights.flat_map(|&f| [f, Flight::new(f.to, f.from, f.fare)]);
        Network::new(self.network.countries(), both.collect::<Vec<Flight>>())
    }

    /// The names of the network's countries.
    pub fn places(&self) -> &Places {
        &self.places
    }

    /// How to write the network's fares, and sums of them.
    pub fn unit(&self) -> &Unit {
        &self.unit
    }

    /// The rows that had no fare.
    pub fn skipped(&self) -> Skipped {
        self.skipped
    }
}

/// The rows of a table that had no fare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// How many had an empty fare.
    pub empty: usize,
    /// How many had a fare of zero.
    pub zero: usize,
    /// The first of them all, counted from 1.
    pub first_row: Option<u64>,
}

/// Why a table could not be read. Messages name the options of `kticket plan` that would help.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// The input itself failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The table as a whole cannot be used.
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
}
