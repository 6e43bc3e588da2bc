//! Matches the list of stays to the places of the fares.

use std::collections::BTreeMap;

use kticket::format::fares::FareTable;
use kticket::format::fares::lists::{Night, Stays};

use super::lists::File;
use super::names::{Names, name};
use crate::output::{counted, first_few, quoted, tell};

/// What one person pays for all the `nights` at each place.
pub fn by_place(
    File { name: file, list }: &File<Stays>,
    table: &FareTable,
    nights: u32,
    names: &mut Names<'_>,
) -> BTreeMap<u32, u64> {
    let (places, unit) = (table.places(), table.unit());
    let mut found: BTreeMap<u32, &Night> = BTreeMap::new();
    let mut strangers: Vec<String> = Vec::new();
    for night @ Night { row, place, .. } in &list.rows {
        // A list of hotels may well cover more places than the fares do.
        if places.search(place).is_empty() {
            strangers.push(format!("{} in row {row}", quoted(place)));
        } else if let Some(at) = names.find(&format!("{file}: row {row}"), place) {
            let first = *found.entry(at).or_insert(night);
            if first.cost(unit) != night.cost(unit) {
                let [own, other] = [night, first].map(|it| unit.display(it.cost(unit)));
                names.fault(format!(
                    "{file}: row {row}: {} costs {own} here, but {other} in row {}; keep one",
                    quoted(place),
                    first.row
                ));
            }
        }
    }
    if list.rows.is_empty() {
        names.fault(format!("{file}: no row has a cost"));
    } else if strangers.len() == list.rows.len() {
        names
            .fault(format!("{file}: the fares have none of its places: {}", first_few(&strangers)));
    } else if !strangers.is_empty() {
        names.note(format!("{file}: the fares have no place {}", first_few(&strangers)));
    }
    found.into_iter().map(|(place, night)| (place, night.cost(unit) * u64::from(nights))).collect()
}

/// Warns of the `places` that could host, but for having no cost.
pub fn tell_left_out(File { name: file, .. }: &File<Stays>, table: &FareTable, places: Vec<u32>) {
    let places: Vec<String> = places.into_iter().map(|place| name(table, place)).collect();
    if !places.is_empty() {
        let (count, named) = (counted(places.len(), "place"), first_few(&places));
        tell(format_args!("warning: {file}: leaving out {count} with no cost of a stay: {named}"));
    }
}
