//! The notes in which the reader reports what it assumed about a file, and what it doubts.

use jiff::SignedDuration;
use jiff::civil::Date;

use super::column::Column;
use super::row_counts::{SomeRows, Tally};

/// An assumption or a doubt about a file, which the user should be told.
///
/// A note is not an error: the file was read, but perhaps not as the user meant. Rows are numbered
/// from 1, as a spreadsheet shows them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The sheet with this name was chosen from several in the workbook.
    Sheet(String),
    /// The three columns were taken for the origin, the destination and the fare, although their
    /// headers do not plainly say so.
    Columns([Column; 3]),
    /// The table is a matrix, with a row for each origin and a column for each destination. The row
    /// with this number names the destinations.
    Matrix(u64),
    /// The first list of columns was taken for the departure and the second for the arrival,
    /// although their headers do not plainly say so. The second list may be empty.
    When([Vec<Column>; 2]),
    /// The fares had too many decimals to be counted exactly, and were rounded to cents.
    Rounded {
        /// The number of the row whose fare had the most decimals.
        row: u64,
        /// The text of the fare in that row.
        text: String,
    },
    /// The column is read as the fare, but looks like an id.
    FareIsId(Column),
    /// The column is read as a one-way fare, but its header says that it is a round-trip fare.
    FareIsRoundTrip(Column),
    /// One name is read as one place, although a column of states or countries shows it to be two.
    TwoPlaces {
        /// The number of the place among the table's [`Places`](super::Places).
        place: u32,
        /// Two of the states or countries that the place is said to be in.
        regions: [String; 2],
    },
    /// The column has dates of travel, but they are ignored, because the table is not read as a
    /// [timetable](super::Options::with_days).
    DatesIgnored(Column),
    /// The column is read as a round-trip fare, but its header says that it is a one-way fare.
    FareIsOneWay(Column),
    /// The rows were skipped, because the options ask for round trips and the rows have no return
    /// date.
    OneWayRows(Tally),
    /// Each of the rows has a time of arrival up to three hours before its time of departure, and
    /// no day of arrival. The rows are taken to land on the next day, but may instead be flights
    /// westward across time zones.
    MayBeWestward(Tally),
    /// Some dates have no year. Each is given the year that puts it nearest to this day.
    NoYear(Date),
    /// Every time has an offset of zero, so the days and times are in UTC and may not be local.
    Utc,
    /// The column of durations has numbers without a unit. They are taken to count this unit,
    /// which is a second, a minute or an hour.
    DurationUnit(Column, SignedDuration),
    /// The rows were skipped, because their stops or their route name this
    /// [avoided](super::Options::with_avoided) place.
    Avoided(String, Tally),
    /// The rows that stop at certain places were kept, although the names of those places have the
    /// words of an [avoided](super::Options::with_avoided) name, as `New Wyke` has `Wyke`.
    NotAvoided {
        /// The name that is avoided.
        name: String,
        /// Up to ten of the stops that were not taken for it.
        stops: Vec<String>,
    },
    /// The text is not UTF-8, and is read as Windows-1252.
    Windows1252,
    /// Every row is taken to run daily, although these unused columns might say otherwise.
    RunsDaily(Vec<Column>),
    /// No cell matches a filter's value exactly, so it is taken for the one spelling that differs
    /// from it only in accents and punctuation.
    LooseFilter {
        /// The value as it was given.
        value: String,
        /// The first cell that is taken for it.
        cell: String,
    },
    /// Some cells do not count for a filter, although they are like its value or start with it.
    NearFilter {
        /// The value as it was given.
        value: String,
        /// Up to three of the cells that are not taken for it.
        cells: Vec<String>,
        /// Whether the value does match some other cell.
        matches_others: bool,
    },
    /// No row of this file passes the filters, although some row of another file does.
    NoRowMatches,
    /// The rows of a list of travellers were skipped, because they have a head count of 0.
    NoPeople(SomeRows),
    /// Some rows of a list are the same in every cell as an earlier row, and both rows count. Each
    /// pair has the number of the later row, and then that of the earlier one.
    RepeatedRows(Vec<[u64; 2]>),
    /// The rows were skipped, because they have an error such as `#N/A` for a place.
    ErrorRows(SomeRows),
    /// The rows are hidden in their sheet, but they count like any other.
    HiddenRows(SomeRows),
    /// The number format of some amounts shows one word, which is not a known currency but may be
    /// one. The word is ignored, which matters if other amounts are in a known currency.
    WordInFormat {
        /// The number of the first row that shows the word.
        row: u64,
        /// The word, such as `TL`. A long word is cut short.
        word: String,
    },
}

impl SomeRows {
    /// Adds the `note` about these rows to `notes`, if there are any rows.
    pub(crate) fn add_note(self, note: fn(SomeRows) -> Note, notes: &mut Vec<Note>) {
        if self.count > 0 {
            notes.push(note(self));
        }
    }
}
