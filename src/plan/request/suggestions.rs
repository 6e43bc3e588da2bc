//! Guesses which place the user meant by a name that the fares do not have.

use std::collections::{BTreeSet, HashMap};

use crate::format::text::{list_at_most, quoted_whole};
use crate::plan::table::{
    Column, End, FareTable, Name, NameMatch, Places, Role, Source, Words, key, max_typos,
};

/// The number of similar names that are suggested.
const SIMILAR_NAMES_SHOWN: usize = 3;

/// The greatest number of places to list for a name that was found in another column.
const MAX_PLACES_SHOWN: usize = 10;

/// The limit on the cells whose likeness to a name is cached. Cells such as links never repeat, and
/// would otherwise fill the memory.
const MAX_CACHED_CELLS: usize = 1 << 16;

/// Returns the suggestions to append to the message that `table` has no place called `name`.
pub(super) fn for_unknown(table: &FareTable, name: &str) -> String {
    let nearest = table.places().nearest(name, SIMILAR_NAMES_SHOWN);
    let nearest: Vec<String> = nearest.into_iter().map(quoted_whole).collect();
    let elsewhere = table.sources().iter().find_map(|source| in_other_column(source, name));
    format!("; the nearest are {}{}", nearest.join(", "), elsewhere.unwrap_or_default())
}

/// The indices of a file's columns of origins and of destinations.
#[derive(Clone, Copy)]
struct PlaceColumns {
    origin: usize,
    destination: usize,
}

/// The origins and the destinations of some rows.
#[derive(Clone, Default)]
struct RowPlaces<'a> {
    origins: BTreeSet<&'a str>,
    destinations: BTreeSet<&'a str>,
}

/// Returns words that name the places of the rows that have `name` in some other column. For
/// example, the rows of SEA may have "Seattle" in a column of cities.
fn in_other_column(source: &Source, name: &str) -> Option<String> {
    let place_columns = PlaceColumns {
        origin: source.first_with_role(Role::Origin)?.index(),
        destination: source.first_with_role(Role::Destination)?.index(),
    };
    let wanted = Name::new(name);
    let places_by_column = places_of_matching_rows(source, place_columns, &wanted);
    let mut columns = source.columns().iter().zip(places_by_column);
    let (column, found) = columns.find(|(_, places)| !places.origins.is_empty())?;

    // The column describes either the origin or the destination, and its header may say which.
    let describes_origin = header_names_origin(column).unwrap_or_else(|| {
        let as_origin = Misfit::of(source, column, &wanted, place_columns.origin, &found.origins);
        let as_destination =
            Misfit::of(source, column, &wanted, place_columns.destination, &found.destinations);
        as_origin <= as_destination
    });
    let places = if describes_origin { found.origins } else { found.destinations };
    let places: Vec<String> = places.into_iter().map(quoted_whole).collect();
    let listed = list_at_most(MAX_PLACES_SHOWN, &places);
    Some(format!("; column {column} has it in the rows of {listed}"))
}

/// Returns, for each column of `source`, the places of the rows whose cell in that column matches
/// `wanted`. The columns of places themselves are not searched.
fn places_of_matching_rows<'a>(
    source: &'a Source,
    place_columns: PlaceColumns,
    wanted: &Name,
) -> Vec<RowPlaces<'a>> {
    let mut is_match_by_cell: HashMap<&str, bool> = HashMap::new();
    let mut by_column: Vec<RowPlaces<'a>> = vec![RowPlaces::default(); source.columns().len()];
    for row in source.bookings() {
        for (column, (cell, places)) in row.cells().zip(&mut by_column).enumerate() {
            if is_match_by_cell.len() > MAX_CACHED_CELLS {
                is_match_by_cell.clear();
            }
            if column == place_columns.origin || column == place_columns.destination {
                continue;
            }
            let is_match = *is_match_by_cell.entry(cell).or_insert_with(|| matches(cell, wanted));
            if is_match {
                places.origins.insert(row.cell(place_columns.origin));
                places.destinations.insert(row.cell(place_columns.destination));
            }
        }
    }
    by_column
}

/// Returns whether `cell` matches the `wanted` name, exactly or loosely.
fn matches(cell: &str, wanted: &Name) -> bool {
    Name::new(cell).match_with(wanted) > NameMatch::None
}

/// The evidence against a column's describing one end of a flight. The end with the lesser misfit
/// is the likelier, and the fields are compared in order.
#[derive(PartialEq, PartialOrd)]
struct Misfit {
    /// Whether some row has one of the same places at that end, but another name in the column. If
    /// the column described that end, every row from SEA would say "Seattle".
    has_other_name: bool,
    /// How many columns away the places of that end are.
    distance: usize,
}

impl Misfit {
    /// Weighs whether `column` describes the end of a flight that is in `place_column`. `places`
    /// are the places at that end of the rows in which `column` matches `wanted`.
    fn of(
        source: &Source,
        column: &Column,
        wanted: &Name,
        place_column: usize,
        places: &BTreeSet<&str>,
    ) -> Self {
        let has_other_name = source.bookings().any(|row| {
            places.contains(row.cell(place_column)) && !matches(row.cell(column.index()), wanted)
        });
        Misfit { has_other_name, distance: place_column.abs_diff(column.index()) }
    }
}

/// Returns whether the header of `column` speaks of the origin and not of the destination, or
/// `None` if it does not say.
fn header_names_origin(column: &Column) -> Option<bool> {
    let end = Words::of(column.header()).flight_end()?;
    Some(end == End::From)
}

/// Returns whether `text`, or a part of it between `+` signs, names one of `places` or nearly does.
/// Such a cell is treated as a traveller's home, and not as a header.
pub(super) fn may_be_home(places: &Places, text: &str) -> bool {
    resembles_place(places, text) || text.split('+').any(|part| resembles_place(places, part))
}

/// Returns whether `name` matches one of `places`, or would but for a typing error or two.
fn resembles_place(places: &Places, name: &str) -> bool {
    if !places.search(name).is_empty() {
        return true;
    }
    let Some(nearest) = places.nearest(name, 1).pop() else { return false };
    strsim::osa_distance(&key(nearest), &key(name)) <= max_typos(name)
}
