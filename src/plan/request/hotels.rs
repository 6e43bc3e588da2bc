//! Matches the list of hotels to the places of the fares.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::collector::{FileNotices, Notices};
use super::list_file::ListFile;
use super::names::{NameContext, PlaceFinder};
use super::notice::{Level, Topic};
use super::regions::{Mismatch, RegionCheck};
use super::wording::input_title;
use crate::format::text::{list_at_most, quoted_whole};
use crate::plan::table::lists::{Night, Stays};
use crate::plan::table::{BestMatches, NameMatch, Places, PriceRange};

/// The greatest number of places to list in the notice about hotels without fares.
const MAX_PLACES_SHOWN: usize = 5;

/// The hotels at each place of the fares.
pub(super) struct Hotels {
    pub(super) file: ListFile<Stays>,
    /// The rows for each place that has a hotel.
    pub(super) by_place: BTreeMap<u32, PlaceHotels>,
    /// The rows whose state or country differs from their place's in the fares.
    pub(super) mismatches: Vec<Mismatch>,
    /// The indices of the list's columns that [`RegionCheck`] used as states or countries. They are
    /// left out of the warning about unused columns.
    pub(super) region_columns: HashSet<usize>,
}

/// The rows of the list that are for one place. Costs are for one night and one person, in the unit
/// of the fares.
pub(super) struct PlaceHotels {
    /// The index of each row in the list.
    pub(super) indices: Vec<usize>,
    /// The index of the first of the cheapest rows.
    pub(super) cheapest_index: usize,
    min_cost: u64,
    max_cost: u64,
}

impl PlaceHotels {
    /// Returns the hotels of a place whose first row is about to be [added](Self::add).
    fn new() -> Self {
        PlaceHotels { indices: Vec::new(), cheapest_index: 0, min_cost: u64::MAX, max_cost: 0 }
    }

    fn add(&mut self, index: usize, cost: u64) {
        self.indices.push(index);
        self.max_cost = self.max_cost.max(cost);
        if cost < self.min_cost {
            self.min_cost = cost;
            self.cheapest_index = index;
        }
    }
}

impl Hotels {
    /// Looks up the place of each row in `file`, and adds notices for the names that are unknown,
    /// inexact or ambiguous.
    pub(super) fn new(
        file: ListFile<Stays>,
        names: &mut PlaceFinder<'_>,
        notices: &mut Notices<'_>,
    ) -> Self {
        let notices = &mut notices.about_file(input_title(&file.name));
        let table = names.table();
        let rows = &file.list.rows;
        let other_places: HashSet<&str> = names_of_other_places(rows, table.places());
        let mut regions = RegionCheck::new(table, &file.list.remarks);
        let mut by_place: BTreeMap<u32, PlaceHotels> = BTreeMap::new();
        let mut mismatches: Vec<Mismatch> = Vec::new();
        let mut without_fares: Vec<&Night> = Vec::new();
        for (index, hotel) in rows.iter().enumerate() {
            if other_places.contains(hotel.place.as_str()) {
                without_fares.push(hotel);
                continue;
            }
            let label = format!("row {}", hotel.row);
            let Some(place) = names.find(NameContext::new(&label), &hotel.place, notices) else {
                continue;
            };
            let hotels = by_place.entry(place).or_insert_with(PlaceHotels::new);
            hotels.add(index, hotel.cost(table.unit()));
            mismatches.extend(regions.check_row(hotel.row, &hotel.cells, &[place]));
        }
        report_hotels_without_fares(&without_fares, rows.len(), names.encoding_advice(), notices);
        Hotels { region_columns: regions.compared_columns, file, by_place, mismatches }
    }

    /// Returns each place that has a hotel, with what one person pays to stay there for the given
    /// number of `nights`.
    pub(super) fn costs(&self, nights: u32) -> impl Iterator<Item = (u32, u64)> {
        let nights = u64::from(nights);
        let by_place = self.by_place.iter();
        by_place.map(move |(&place, hotels)| (place, hotels.min_cost.saturating_mul(nights)))
    }

    /// Returns the range of the costs at `place`, or `None` unless its rows have different costs.
    pub(super) fn price_range_at(&self, place: u32) -> Option<PriceRange> {
        let PlaceHotels { indices, min_cost, max_cost, .. } = self.by_place.get(&place)?;
        if max_cost == min_cost {
            return None;
        }
        let row_count = indices.len() as u64;
        Some(PriceRange { row_count, min_price: *min_cost, max_price: *max_cost })
    }
}

/// Returns the names in `rows` that are for no place of the fares, as a list of hotels may well
/// cover more places than the fares do.
///
/// Such a name matches no place, or only places that another name matches better. So `Cresk` is for
/// another place if the fares have only `Cresk Beach`, which has its own row.
fn names_of_other_places<'a>(rows: &'a [Night], places: &Places) -> HashSet<&'a str> {
    let mut names: HashSet<&str> = rows.iter().map(|hotel| hotel.place.as_str()).collect();
    let mut best_match_at: HashMap<u32, NameMatch> = HashMap::new();
    for name in &names {
        let found: BestMatches = places.best_matches(name);
        for place in found.places {
            let best: &mut NameMatch = best_match_at.entry(place).or_insert(NameMatch::None);
            *best = found.name_match.max(*best);
        }
    }
    names.retain(|name| {
        let found: BestMatches = places.best_matches(name);
        let is_best_for = |place: &u32| best_match_at[place] == found.name_match;
        !found.places.iter().any(is_best_for)
    });
    names
}

/// Reports the `hotels` whose places are not in the fares, out of the list's `row_count` rows. The
/// notice is an error if no row has a cost or none of its places is in the fares, and otherwise a
/// note.
fn report_hotels_without_fares(
    hotels: &[&Night],
    row_count: usize,
    encoding_advice: &str,
    notices: &mut FileNotices<'_, '_>,
) {
    let describe = |hotel: &&Night| format!("{} in row {}", quoted_whole(&hotel.place), hotel.row);
    let described: Vec<String> = hotels.iter().map(describe).collect();
    let listed = list_at_most(MAX_PLACES_SHOWN, &described) + encoding_advice;
    let topic = Topic::StaysWithoutFares(hotels.iter().map(|hotel| hotel.row).collect());
    if row_count == 0 {
        notices.add(Level::Error, topic, "no row has a cost");
    } else if hotels.len() == row_count {
        notices.add(Level::Error, topic, format!("the fares have none of its places: {listed}"));
    } else if !hotels.is_empty() {
        notices.add(Level::Note, topic, format!("the fares have no place {listed}"));
    }
}
