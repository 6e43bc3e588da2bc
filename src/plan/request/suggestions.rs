//! What an unknown name could have been meant for.

use std::collections::{BTreeSet, HashMap};

use crate::format::text::{list_at_most, quoted_whole as quoted};
use crate::plan::table::{Column, FareTable, Name, NameMatch, Places, Role, Source, Words, key};

const NEAREST: usize = 3;
const MOST_PLACES: usize = 10;

/// The most cells whose likeness to a name is remembered. Cells such as links never repeat, and
/// would otherwise fill the memory.
const MAX_REMEMBERED_CELLS: usize = 1 << 16;

/// What follows the words that `table` has no place `name`.
pub(super) fn for_unknown(table: &FareTable, name: &str) -> String {
    let nearest: Vec<String> =
        table.places().nearest(name, NEAREST).into_iter().map(quoted).collect();
    let elsewhere = table.sources().iter().find_map(|source| in_other_column(source, name));
    format!("; the nearest are {}{}", nearest.join(", "), elsewhere.unwrap_or_default())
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
    let origin_column = source.with_role(Role::Origin)?.index();
    let destination_column = source.with_role(Role::Destination)?.index();
    let wanted = Name::new(name);
    let mut is_wanted_by_cell: HashMap<&str, bool> = HashMap::new();
    let mut by_column: Vec<RowPlaces<'_>> = vec![RowPlaces::default(); source.columns().len()];
    for row in source.bookings() {
        for (column, (cell, places)) in row.cells().zip(&mut by_column).enumerate() {
            if is_wanted_by_cell.len() > MAX_REMEMBERED_CELLS {
                is_wanted_by_cell.clear();
            }
            if column == origin_column || column == destination_column {
                continue;
            }
            let is_wanted = || Name::new(cell).likeness(&wanted) > NameMatch::None;
            if *is_wanted_by_cell.entry(cell).or_insert_with(is_wanted) {
                places.origins.insert(row.cell(origin_column));
                places.destinations.insert(row.cell(destination_column));
            }
        }
    }
    let mut columns = source.columns().iter().zip(by_column);
    let (column, found) = columns.find(|(_, places)| !places.origins.is_empty())?;

    // The column describes either the origin or the destination. Unless its header says which, it
    // is taken for the end whose every row has the name, or else for the nearer end.
    let doubt = |end_column: usize, places: &BTreeSet<&str>| {
        let has_other_name = source.bookings().any(|row| {
            places.contains(row.cell(end_column))
                && Name::new(row.cell(column.index())).likeness(&wanted) == NameMatch::None
        });
        (has_other_name, end_column.abs_diff(column.index()))
    };
    let is_of_origin = header_names_origin(column).unwrap_or_else(|| {
        doubt(origin_column, &found.origins) <= doubt(destination_column, &found.destinations)
    });
    let places = if is_of_origin { found.origins } else { found.destinations };
    let places: Vec<String> = places.into_iter().map(quoted).collect();
    Some(format!("; column {column} has it in the rows of {}", list_at_most(MOST_PLACES, &places)))
}

/// Returns whether the header of `column` speaks of the origin and not of the destination, or
/// `None` if it does not say.
fn header_names_origin(column: &Column) -> Option<bool> {
    const ORIGIN: usize = 0;
    Some(Words::of(column.header()).end()? == ORIGIN)
}

/// Whether `text` names a place or nearly does, so that it is no header.
pub(super) fn may_be_home(places: &Places, text: &str) -> bool {
    [text].into_iter().chain(text.split('+')).any(|name| {
        let is_near = |it: &&str| {
            strsim::osa_distance(&key(it), &key(name)) <= (name.chars().count() / 3).min(2)
        };
        !places.search(name).is_empty() || places.nearest(name, 1).iter().any(is_near)
    })
}
