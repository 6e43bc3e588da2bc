//! Reads a row's number of stops, in whichever way its table writes them.

use super::place_counter::PlaceCounter;
use super::profile::{CellType, Profile};
use super::profiles::Profiles;
use crate::plan::table::Role;
use crate::plan::table::cell::{Count, has_digit, is_missing, yes_or_no};

/// The columns that give a row's stops.
#[derive(Clone, Debug)]
pub(crate) struct StopsColumns {
    columns: Vec<StopsColumn>,
    counter: PlaceCounter,
}

#[derive(Clone, Debug)]
struct StopsColumn {
    index: usize,
    format: StopsFormat,
}

/// The way in which a column writes the stops.
#[derive(Clone, Copy, Debug, PartialEq)]
enum StopsFormat {
    /// A count of stops, such as `2` or `1 stop`, or else a yes or a no.
    Count(MissingCell),
    /// A count that any words may follow, such as `2 escalas`. This format is only for a column
    /// whose role the user gave.
    CountWithAnyWords(MissingCell),
    /// A count of flights, which is one more than the count of stops, as under `legs`.
    Flights,
    /// A yes for a nonstop flight and a no for any other, as under `direct`.
    IsDirect,
    /// A list of the places at which the flight stops, such as `OSL, CPH`.
    Places,
}

/// The meaning of a cell that is empty or says `N/A`, in a column of counts.
#[derive(Clone, Copy, Debug, PartialEq)]
enum MissingCell {
    /// The flight is nonstop. The column never writes `0` or `nonstop`, so it has no other way to
    /// say that.
    MeansNonstop,
    /// The cell is read like any other, because the column does write `0` or `nonstop`.
    IsNotSpecial,
}

/// The error for a row in which no cell gives a number of stops.
pub(crate) struct UnreadableStops {
    /// The first of the columns of stops.
    pub(crate) column: usize,
}

impl StopsColumns {
    /// Finds the columns that have the role of stops, and infers the format of each.
    pub(super) fn new(profiles: &Profiles) -> Self {
        let mut columns: Vec<StopsColumn> = Vec::new();
        for profile in profiles.with_role(Role::Stops) {
            columns.push(StopsColumn { index: profile.index(), format: infer_format(profile) });
        }
        StopsColumns { columns, counter: PlaceCounter::new(profiles) }
    }

    /// Returns whether a column lists the places of the stops.
    pub(crate) fn are_named(&self) -> bool {
        self.columns.iter().any(|column| column.format == StopsFormat::Places)
    }

    /// Returns the highest count of stops that any of a row's cells gives. On a tie, an exact count
    /// wins over one such as `1+`. `cell_in` returns the row's text in a column.
    ///
    /// # Errors
    ///
    /// Fails if none of the cells can be read.
    pub(crate) fn read<'a>(
        &self,
        cell_in: impl Fn(usize) -> &'a str,
    ) -> Result<Count, UnreadableStops> {
        let count_in =
            |column: &StopsColumn| column.format.read(cell_in(column.index), &self.counter);
        let counts = self.columns.iter().filter_map(count_in);
        if let Some(highest) = counts.max_by_key(|count| (count.least, !count.may_be_more)) {
            return Ok(highest);
        }
        let first_column: usize = self.columns.first().map_or(0, |column| column.index);
        Err(UnreadableStops { column: first_column })
    }
}

/// Returns the format that a column's header and first cells suggest.
fn infer_format(profile: &Profile) -> StopsFormat {
    if profile.words.has("direct nonstop non") {
        return StopsFormat::IsDirect;
    }
    if profile.words.has("segments legs") {
        return StopsFormat::Flights;
    }
    if lists_places(profile) {
        return StopsFormat::Places;
    }

    let is_zero =
        |cell: &str| read_count(cell, MissingCell::IsNotSpecial) == Some(Count::exactly(0));
    let missing_cell =
        if profile.any(is_zero) { MissingCell::IsNotSpecial } else { MissingCell::MeansNonstop };
    if profile.is_given() {
        StopsFormat::CountWithAnyWords(missing_cell)
    } else {
        StopsFormat::Count(missing_cell)
    }
}

/// Returns whether a column of stops holds places. It may also have cells such as `nonstop`, but
/// none such as `1 stop` or `yes`.
fn lists_places(profile: &Profile) -> bool {
    if !matches!(profile.kind, CellType::Text | CellType::Empty) {
        return false;
    }
    let is_count = |cell: &str| {
        Count::parse_stops(cell).is_some_and(|count| count.least > 0) || yes_or_no(cell).is_some()
    };
    if profile.any(is_count) || !profile.any(|cell| Count::parse_stops(cell).is_none()) {
        return false;
    }
    if !profile.is_given() {
        return true;
    }

    // A column whose role the user gave may be in another language, and `2 escalas` and
    // `sin escalas` are not places. So its cells must be codes such as `OSL`, or have no digits and
    // be empty for some flights.
    let has_only_codes = profile.column.samples.iter().all(|cell| is_in_capitals(cell));
    has_only_codes || (profile.has_gaps && !profile.any(has_digit))
}

/// Returns whether `cell` has neither a small letter nor a digit.
fn is_in_capitals(cell: &str) -> bool {
    !cell.contains(|character: char| character.is_lowercase() || character.is_numeric())
}

impl StopsFormat {
    /// Returns the number of stops that `cell` gives in this format, or `None` if it is unreadable.
    fn read(self, cell: &str, counter: &PlaceCounter) -> Option<Count> {
        match self {
            StopsFormat::Count(missing_cell) => read_count(cell, missing_cell),
            // The parser for seats takes a leading number, whatever words follow it.
            StopsFormat::CountWithAnyWords(missing_cell) => {
                read_count(cell, missing_cell).or_else(|| Count::parse_seats(cell))
            }
            StopsFormat::Flights => read_flights(cell),
            StopsFormat::IsDirect => read_is_direct(cell),
            StopsFormat::Places => Some(read_places(cell, counter)),
        }
    }
}

/// Reads a count of stops, or a yes or a no to whether the flight stops.
fn read_count(cell: &str, missing_cell: MissingCell) -> Option<Count> {
    if missing_cell == MissingCell::MeansNonstop && is_missing(cell) {
        return Some(Count::exactly(0));
    }
    if let Some(count) = Count::parse_stops(cell) {
        return Some(count);
    }
    let has_stops: bool = yes_or_no(cell)?;
    Some(if has_stops { Count::AT_LEAST_ONE } else { Count::exactly(0) })
}

/// Reads a count of flights, and returns the stops between them. A count of 0 is unreadable.
fn read_flights(cell: &str) -> Option<Count> {
    let flights: Count = Count::parse_stops(cell)?;
    let stops: u32 = flights.least.checked_sub(1)?;
    Some(Count { least: stops, ..flights })
}

/// Reads a yes or a no to whether the flight is nonstop, or else a count of stops. An empty cell
/// means no.
fn read_is_direct(cell: &str) -> Option<Count> {
    if cell.is_empty() {
        return Some(Count::AT_LEAST_ONE);
    }
    match yes_or_no(cell) {
        Some(true) => Some(Count::exactly(0)),
        Some(false) => Some(Count::AT_LEAST_ONE),
        None => Count::parse_stops(cell),
    }
}

/// Counts the places in a cell such as `Oslo, New York` or `OSL-CPH`. A cell such as `nonstop` or
/// `1 stop` is read as a count.
fn read_places(cell: &str, counter: &PlaceCounter) -> Count {
    if is_missing(cell) || cell == "[]" {
        return Count::exactly(0);
    }
    Count::parse_stops(cell).unwrap_or_else(|| Count::exactly(counter.count(cell)))
}
