//! Notices a place that a list and the fares put in different states or countries.

use std::collections::{HashMap, HashSet};

use super::notice::{FileNotices, Level, Topic};
use crate::format::text::{printable, quoted};
use crate::plan::table::lists::Remarks;
use crate::plan::table::{FareTable, key};

/// Compares one list with the fares.
pub(super) struct RegionCheck<'a> {
    table: &'a FareTable,
    columns: &'a [(usize, Option<bool>)],
    /// Each place's regions by the fares, and all of them by key, each with whether it is a
    /// country.
    of_place: HashMap<u32, Vec<(&'a str, bool)>>,
    used: HashSet<(String, bool)>,
    /// The list's columns in which a region of the fares was seen.
    pub(super) compared: HashSet<usize>,
}

impl<'a> RegionCheck<'a> {
    pub(super) fn new(table: &'a FareTable, list: &'a Remarks) -> Self {
        let (of_place, used, compared) = Default::default();
        let mut check = RegionCheck { table, columns: &list.regions, of_place, used, compared };
        let regions = table.sources().iter().flat_map(|source| &source.regions);
        for (place, region, is_country) in regions.take_while(|_| !list.regions.is_empty()) {
            check.of_place.entry(*place).or_default().push((region, *is_country));
            check.used.insert((key(region), *is_country));
        }
        check
    }

    /// Warns if a region in `cells` is one that the fares use, but for none of the row's `places`.
    pub(super) fn add(
        &mut self,
        row: u64,
        cells: &[(usize, String)],
        places: &[u32],
        notices: &mut FileNotices<'_, '_>,
    ) {
        for (&(column, is_country), (_, region)) in self.columns.iter().zip(cells) {
            let wanted = key(region);
            let fits = |kind: bool| {
                is_country.is_none_or(|it| it == kind)
                    && self.used.contains(&(wanted.clone(), kind))
            };
            let own = places.iter().filter_map(|place| self.of_place.get(place)).flatten();
            let own: Vec<&str> = own.filter(|it| fits(it.1)).map(|it| it.0).collect();
            self.compared.extend((fits(false) || fits(true)).then_some(column));
            if let Some(other) = own.first().filter(|_| own.iter().all(|it| key(it) != wanted)) {
                let name = printable(self.table.places().name(places[0]).unwrap_or_default());
                let (region, other) = (quoted(region), quoted(other));
                let text = format!(
                    "row {row} has {name} in {region}, but the fares have it in {other}; it may be another place"
                );
                notices.add(Level::Warning, Topic::OtherRegion(row), text);
            }
        }
    }
}
