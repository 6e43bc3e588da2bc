//! Reads a row's stops from whichever columns tell of them.

use super::profile::{CellType, Profile};
use super::profiles::Profiles;
use crate::plan::table::Role;
use crate::plan::table::cell::{Count, has_digit, is_missing, yes_or_no};

/// How a column writes the stops.
#[derive(Clone, Copy, Debug, PartialEq)]
enum StopsFormat {
    /// As a count. If the column never writes 0 or "nonstop", an empty cell means none.
    Count { spells_none: bool },
    /// As a count with any words after it, in a column that the user gave.
    Given { spells_none: bool },
    /// As a count of flights, which is one more than the stops.
    Flights,
    /// As yes for a nonstop flight.
    IsDirect,
    /// As a list of places.
    List,
}

/// The columns that tell of a row's stops.
#[derive(Clone, Debug)]
pub(crate) struct StopsColumns {
    columns: Vec<StopsColumn>,
}

#[derive(Clone, Debug)]
struct StopsColumn {
    index: usize,
    format: StopsFormat,
}

/// None of a row's cells gives its number of stops.
pub(crate) struct UnreadableStops {
    /// The first of the columns of stops.
    pub(crate) column: usize,
}

impl StopsColumns {
    pub(super) fn new(profiles: &Profiles) -> Self {
        let describe =
            |profile: &Profile| StopsColumn { index: profile.index(), format: format(profile) };
        StopsColumns { columns: profiles.with_role(Role::Stops).map(describe).collect() }
    }

    /// Returns whether a column lists the places of the stops.
    pub(crate) fn are_named(&self) -> bool {
        self.columns.iter().any(|column| column.format == StopsFormat::List)
    }

    /// Returns the highest count in any of the columns, whose text `cell` returns.
    pub(crate) fn read<'a>(
        &self,
        cell: impl Fn(usize) -> &'a str,
    ) -> Result<Count, UnreadableStops> {
        let counts =
            self.columns.iter().filter_map(|column| column.format.read(cell(column.index)));
        let highest = counts.max_by_key(|count| (count.least, !count.may_be_more));
        highest.ok_or_else(|| UnreadableStops {
            column: self.columns.first().map_or(0, |column| column.index),
        })
    }
}

fn format(profile: &Profile) -> StopsFormat {
    let is_count = |cell: &str| {
        Count::parse_stops(cell).is_some_and(|count| count.least > 0) || yes_or_no(cell).is_some()
    };
    let has_only_places =
        matches!(profile.kind, CellType::Text | CellType::Empty) && !profile.any(is_count);
    // In a column that the user gave, "2 escalas" and "sin escalas" are no places.
    let is_code = |cell: &String| !cell.contains(|c: char| c.is_lowercase() || c.is_numeric());
    let may_be_places = !profile.is_given()
        || profile.column.samples.iter().all(is_code)
        || (profile.has_gaps && !profile.any(has_digit));
    if profile.words.has("direct nonstop non") {
        StopsFormat::IsDirect
    } else if profile.words.has("segments legs") {
        StopsFormat::Flights
    } else if has_only_places
        && may_be_places
        && profile.any(|cell| Count::parse_stops(cell).is_none())
    {
        StopsFormat::List
    } else {
        let is_none = |cell: &str| {
            StopsFormat::Count { spells_none: true }.read(cell) == Some(Count::exactly(0))
        };
        let spells_none = profile.any(is_none);
        if profile.is_given() {
            StopsFormat::Given { spells_none }
        } else {
            StopsFormat::Count { spells_none }
        }
    }
}

impl StopsFormat {
    fn read(self, cell: &str) -> Option<Count> {
        let some_if =
            |has_stops: bool| if has_stops { Count::AT_LEAST_ONE } else { Count::exactly(0) };
        let count = Count::parse_stops(cell);
        match self {
            StopsFormat::Count { spells_none: false } | StopsFormat::List if is_missing(cell) => {
                Some(Count::exactly(0))
            }
            StopsFormat::Count { .. } => count.or(yes_or_no(cell).map(some_if)),
            StopsFormat::Given { spells_none } => {
                StopsFormat::Count { spells_none }.read(cell).or(Count::parse_seats(cell))
            }
            StopsFormat::Flights => {
                count.and_then(|it| Some(Count { least: it.least.checked_sub(1)?, ..it }))
            }
            StopsFormat::IsDirect if cell.is_empty() => Some(Count::AT_LEAST_ONE),
            StopsFormat::IsDirect => yes_or_no(cell).map(|is_direct| some_if(!is_direct)).or(count),
            StopsFormat::List if cell == "[]" => Some(Count::exactly(0)),
            StopsFormat::List => count.or_else(|| {
                let is_code =
                    |word: &str| word.len() == 3 && word.bytes().all(|it| it.is_ascii_uppercase());
                let parts = cell
                    .split([',', ';', '/', '|', '+', '&', '>', '→'])
                    .filter(|it| !it.trim().is_empty());
                let places = parts
                    .map(|part| part.split([' ', '-']).filter(|it| is_code(it)).count().max(1));
                Some(Count::exactly(places.sum::<usize>() as u32))
            }),
        }
    }
}
