//! Warns of a place that a list and the fares put in different regions.
//!
//! A *region* is a state or a country. Places are matched by name alone, so a traveller from
//! Portland, Maine could otherwise be given the flights of Portland, Oregon without a word.

use std::collections::{HashMap, HashSet};

use super::collector::FileNotices;
use super::notice::{Level, Topic};
use crate::format::text::{printable, quoted};
use crate::plan::table::lists::{KeptCell, Remarks};
use crate::plan::table::{FareTable, ListRegionColumn, PlaceRegion, key};

/// A row of a list that puts its place in another region than the fares do.
pub(super) struct Mismatch {
    pub(super) place: u32,
    row: u64,
    text: String,
}

impl Mismatch {
    pub(super) fn warn(&self, notices: &mut FileNotices<'_, '_>) {
        notices.add(Level::Warning, Topic::OtherRegion(self.row), &self.text);
    }
}

/// A comparison of the regions in one list with those in the fares.
pub(super) struct RegionCheck<'a> {
    table: &'a FareTable,
    /// The list's columns of regions.
    list_columns: &'a [ListRegionColumn],
    /// The regions that the fares put each place in.
    regions_by_place: HashMap<u32, Vec<&'a PlaceRegion>>,
    /// The [`key`] of every state that the fares name.
    state_keys: HashSet<String>,
    /// The [`key`] of every country that the fares name.
    country_keys: HashSet<String>,
    /// The indices of the list's columns in which a region of the fares has been seen.
    pub(super) compared_columns: HashSet<usize>,
}

impl<'a> RegionCheck<'a> {
    /// Prepares to compare the fares in `table` with the list that has these `remarks`.
    pub(super) fn new(table: &'a FareTable, remarks: &'a Remarks) -> Self {
        let mut check = RegionCheck {
            table,
            list_columns: &remarks.regions,
            regions_by_place: HashMap::new(),
            state_keys: HashSet::new(),
            country_keys: HashSet::new(),
            compared_columns: HashSet::new(),
        };
        if check.list_columns.is_empty() {
            return check;
        }
        for region in table.sources().iter().flat_map(|source| &source.regions) {
            if region.is_country {
                check.country_keys.insert(key(&region.name));
            } else {
                check.state_keys.insert(key(&region.name));
            }
            check.regions_by_place.entry(region.place).or_default().push(region);
        }
        check
    }

    /// Returns a mismatch for each region in a `row` of the list that the fares know, but in which
    /// they have none of the row's `places`.
    ///
    /// A region that the fares never name proves nothing, as it may only be spelled differently.
    /// `cells` must start with the row's cell in each column of regions, in order.
    pub(super) fn check_row(
        &mut self,
        row: u64,
        cells: &[KeptCell],
        places: &[u32],
    ) -> Vec<Mismatch> {
        let mut mismatches: Vec<Mismatch> = Vec::new();
        for (&list_column, cell) in self.list_columns.iter().zip(cells) {
            let ListRegionColumn { column, has_countries } = list_column;
            let listed_region: &str = &cell.text;
            let listed_key = key(listed_region);
            let is_state = has_countries != Some(true) && self.state_keys.contains(&listed_key);
            let is_country =
                has_countries != Some(false) && self.country_keys.contains(&listed_key);
            if !is_state && !is_country {
                continue;
            }
            self.compared_columns.insert(column);

            // A state is compared only with states, and a country only with countries.
            let mut fare_regions: Vec<&str> = Vec::new();
            for region in self.regions_of(places) {
                let is_comparable = if region.is_country { is_country } else { is_state };
                if is_comparable {
                    fare_regions.push(&region.name);
                }
            }
            let is_confirmed = fare_regions.iter().any(|name| key(name) == listed_key);
            if !is_confirmed && let Some(fare_region) = fare_regions.first() {
                let place_name = self.table.places().name(places[0]).unwrap_or_default();
                let text = format!(
                    "row {row} has {} in {}, but the fares have it in {}; it may be another place",
                    printable(place_name),
                    quoted(listed_region),
                    quoted(fare_region)
                );
                mismatches.push(Mismatch { place: places[0], row, text });
            }
        }
        mismatches
    }

    /// Returns every region that the fares put one of `places` in.
    fn regions_of(&self, places: &[u32]) -> impl Iterator<Item = &'a PlaceRegion> {
        places.iter().filter_map(|place| self.regions_by_place.get(place)).flatten().copied()
    }
}
