//! What an unknown name could have been meant for.

use std::collections::{BTreeSet, HashMap};

use crate::format::text::{at_most, quoted_whole as quoted};
use crate::plan::table::{FareTable, Likeness, Name, Places, Role, Source, Words, key};

const NEAREST: usize = 3;
const MOST_PLACES: usize = 10;

/// What follows the words that `table` has no place `name`.
pub(super) fn for_unknown(table: &FareTable, name: &str) -> String {
    let nearest: Vec<String> =
        table.places().nearest(name, NEAREST).into_iter().map(quoted).collect();
    let elsewhere = table.sources().iter().find_map(|source| in_other_column(source, name));
    format!("; the nearest are {}{}", nearest.join(", "), elsewhere.unwrap_or_default())
}

/// The places of the rows that have `name` in another column, as those of SEA have "Seattle".
fn in_other_column(source: &Source, name: &str) -> Option<String> {
    let ends =
        [source.with_role(Role::Origin)?.index(), source.with_role(Role::Destination)?.index()];
    let (wanted, mut known) = (Name::new(name), HashMap::<&str, bool>::new());
    // For each column, the origins and the destinations of the rows that have the name there.
    let mut found: Vec<[BTreeSet<&str>; 2]> = vec![Default::default(); source.columns().len()];
    for row in source.bookings() {
        for (column, (cell, found)) in row.cells().zip(&mut found).enumerate() {
            // Links and the like are ever new, and would fill the memory.
            if known.len() > 1 << 16 {
                known.clear();
            }
            let is_name = || Name::new(cell).likeness(&wanted) > Likeness::None;
            if !ends.contains(&column) && *known.entry(cell).or_insert_with(is_name) {
                found
                    .iter_mut()
                    .zip(ends)
                    .for_each(|(places, end)| _ = places.insert(row.cell(end)));
            }
        }
    }
    let (column, places) = source.columns().iter().zip(found).find(|(_, it)| !it[0].is_empty())?;
    // Unless its header says which end it is of, that is the one whose every row has the name, or
    // else the nearer.
    let has_other = |end: usize| {
        source.bookings().any(|row| {
            places[end].contains(row.cell(ends[end]))
                && Name::new(row.cell(column.index())).likeness(&wanted) == Likeness::None
        })
    };
    let likelier = (0..2).min_by_key(|&end| (has_other(end), ends[end].abs_diff(column.index())));
    let end = Words::of(column.header()).end().or(likelier)?;
    let places: Vec<String> = places[end].iter().map(|it| quoted(it)).collect();
    Some(format!("; column {column} has it in the rows of {}", at_most(MOST_PLACES, &places)))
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
