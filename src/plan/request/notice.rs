//! The notes and warnings that go with a plan.

use std::fmt;

use crate::plan::table::{Column, Note, Skipped, Tally};

/// A note, a warning or an error for whoever asked for a plan.
///
/// A notice displays as `kticket plan` prints it, such as `warning: hotels.csv: costs are rounded
/// to cents`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// How serious the notice is.
    pub level: Level,
    /// The names of the files that the notice is about, with control characters escaped. If a
    /// request has only one file of fares, that file is not named.
    pub files: Vec<String>,
    /// The subject of the notice, for a program to match on.
    pub topic: Topic,
    /// The notice in words, with the control characters of any input escaped.
    pub text: String,
}

/// How serious a [`Notice`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// The notice says what kticket chose or assumed.
    Note,
    /// The plan may not be what the user meant.
    Warning,
    /// No plan can be made.
    Error,
}

/// The subject of a [`Notice`].
///
/// Any text in a topic is as the input had it, and may hold control characters. Rows are counted
/// from 1, and a place is its number in the table's [`Places`](crate::plan::table::Places).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// The reader of a file made these choices, or has these doubts.
    Reading(Vec<Note>),
    /// Some rows were skipped because they have no fare.
    NoFare(Skipped),
    /// Some rows of a list were skipped because they start with `#`.
    Comments(Tally),
    /// The plan does not use these columns.
    UnusedColumns(Vec<Column>),
    /// This column says when each price was collected, and only the latest prices count.
    PriceHistory(Column),
    /// The costs of hotels are rounded to cents.
    RoundedCosts,
    /// No place has exactly this name, but these places match it loosely. The notice is an error if
    /// there are several, and holds at most ten of them.
    NameMatch(String, Vec<u32>),
    /// This name matches no place of the table.
    UnknownName(String),
    /// All of this traveller's homes are avoided, or their number of free flights is not valid.
    BadTraveller(String),
    /// Each of these rows of the list of hotels is the cheapest of several for its place.
    SeveralCosts(Vec<u64>),
    /// The plan does not use these columns, but they may [divide the rows into
    /// kinds](Column::kinds), as a column of cabins does. In a list of travellers, they may also be
    /// head counts.
    KindsOfRow(Vec<Column>),
    /// This row of a list puts its place in a different state or country than the fares do.
    OtherRegion(u64),
    /// Only some of the files name this currency, and it is assumed for the others.
    AssumedCurrency(String),
    /// The fares do not have the places in these rows of the list of hotels.
    StaysWithoutFares(Vec<u64>),
    /// The list of hotels has no cost for these places, so they cannot host.
    PlacesWithoutCost(Vec<u32>),
    /// The best plan puts more people on the flight in this row than it has seats.
    TooFewSeats(u64),
    /// The best plan uses these rows, which make stops that may be at an avoided place.
    UnnamedStops(Vec<u64>),
    /// Flights that leave a day earlier than the meeting dates allow would land in time.
    OvernightFlights,
    /// The names of these places differ only in punctuation or accents, and one of them is a home
    /// or is in the best plan, or no place works.
    SimilarPlaces(Vec<u32>),
    /// This avoided name is the whole name of a stop, and so does not mean these places, whose
    /// names only start with it.
    OnlyStopAvoided(String, Vec<u32>),
    /// The notice sums up more than ten notices of one kind, which had these topics.
    Many(Vec<Topic>),
}

impl Notice {
    /// Returns the notice's text, after the names of its files but without its level.
    pub fn message(&self) -> String {
        if self.files.is_empty() {
            return self.text.clone();
        }
        format!("{}: {}", self.files.join(", "), self.text)
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.level {
            Level::Note => "note",
            Level::Warning => "warning",
            Level::Error => "error",
        };
        write!(out, "{level}: {}", self.message())
    }
}
