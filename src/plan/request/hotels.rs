//! Matches the list of hotels to the places of the fares.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::collector::{FileNotices, Notices};
use super::kinds::{self, UsedRows};
use super::list_file::ListFile;
use super::names::{NameContext, PlaceFinder};
use super::notice::{Level, Topic};
use super::regions::RegionCheck;
use super::wording::input_title;
use crate::format::text::{counted, list_at_most, printable, quoted_whole};
use crate::plan::table::lists::{Night, Stays};
use crate::plan::table::{FareTable, Unit};

/// The greatest number of places to list in a notice about missing hotels or missing fares.
const MAX_PLACES_SHOWN: usize = 5;

/// The greatest number of rows to list in the warning that a place has several costs.
const MAX_COSTS_SHOWN: usize = 10;

/// The cheapest hotel at each place of the fares.
pub(super) struct Hotels {
    file: ListFile<Stays>,
    /// The cheapest row for each place that has a hotel.
    cheapest: BTreeMap<u32, HotelRow>,
    /// The indices of the list's columns that [`RegionCheck`] used as states or countries. They are
    /// left out of the warning about unused columns.
    region_columns: HashSet<usize>,
}

/// One row of the list of hotels.
#[derive(Clone, Copy)]
struct HotelRow {
    /// The row's index in the list.
    index: usize,
    /// The cost of one night for one person, in the unit of the fares.
    cost: u64,
}

impl Hotels {
    /// Looks up the place of each row in `file`, and keeps the cheapest row for each place.
    ///
    /// Adds notices for names that are unknown, inexact or ambiguous, for places with several
    /// costs, and for rows whose state or country differs from that in the fares.
    pub(super) fn new(
        file: ListFile<Stays>,
        names: &mut PlaceFinder<'_>,
        notices: &mut Notices<'_>,
    ) -> Self {
        let notices = &mut notices.about_file(input_title(&file.name));
        let table = names.table();
        let rows = &file.list.rows;
        let mut regions = RegionCheck::new(table, &file.list.remarks);
        let mut cheapest: BTreeMap<u32, HotelRow> = BTreeMap::new();
        let mut places_with_several_costs: BTreeSet<u32> = BTreeSet::new();
        let mut without_fares: Vec<&Night> = Vec::new();
        for (index, hotel) in rows.iter().enumerate() {
            // A list of hotels may well cover more places than the fares do.
            if table.places().search(&hotel.place).is_empty() {
                without_fares.push(hotel);
                continue;
            }
            let label = format!("row {}", hotel.row);
            let Some(place) = names.find(NameContext::new(&label), &hotel.place, notices) else {
                continue;
            };
            let cost = hotel.cost(table.unit());
            let best = cheapest.entry(place).or_insert(HotelRow { index, cost });
            if cost != best.cost {
                places_with_several_costs.insert(place);
            }
            if cost < best.cost {
                *best = HotelRow { index, cost };
            }
            regions.check_row(hotel.row, &hotel.cells, &[place], notices);
        }
        let chosen: Vec<&Night> =
            places_with_several_costs.iter().map(|place| &rows[cheapest[place].index]).collect();
        warn_of_several_costs(&chosen, table.unit(), notices);
        report_hotels_without_fares(&without_fares, rows.len(), names.encoding_advice(), notices);
        Hotels { region_columns: regions.compared_columns, file, cheapest }
    }

    /// Returns each place that has a hotel, with what one person pays to stay there for the given
    /// number of `nights`.
    pub(super) fn costs(&self, nights: u32) -> impl Iterator<Item = (u32, u64)> {
        let nights = u64::from(nights);
        self.cheapest.iter().map(move |(&place, hotel)| (place, hotel.cost.saturating_mul(nights)))
    }

    /// Warns that `places` are left out because they have no hotel, although the rules would
    /// otherwise allow the meeting there.
    pub(super) fn warn_of_places_without_hotel(
        &self,
        table: &FareTable,
        places: Vec<u32>,
        notices: &mut Notices<'_>,
    ) {
        if places.is_empty() {
            return;
        }
        let names: Vec<String> =
            places.iter().filter_map(|&place| table.places().name(place)).map(printable).collect();
        let count = counted(places.len(), "place");
        let listed = list_at_most(MAX_PLACES_SHOWN, &names);
        let text = format!("leaving out {count} with no cost of a stay: {listed}");
        let mut notices = notices.about_file(input_title(&self.file.name));
        notices.add(Level::Warning, Topic::PlacesWithoutCost(places), text);
    }

    /// Warns of the unused columns that may divide the hotels into [kinds], such as types of room.
    /// The warning shows their values for the hotel at `best_place`, which is `None` if no place
    /// works.
    pub(super) fn warn_of_kinds(&self, best_place: Option<u32>, notices: &mut Notices<'_>) {
        let ListFile { name, list } = &self.file;
        let best_hotel = best_place.and_then(|place| self.cheapest.get(&place));
        let cells_in = |wanted_column: usize| -> Vec<&str> {
            let Some(hotel) = best_hotel else { return Vec::new() };
            let cells = list.rows[hotel.index].cells.iter();
            let in_column = cells.filter(|cell| cell.column == wanted_column);
            in_column.map(|cell| cell.text.as_str()).collect()
        };
        let used_rows =
            UsedRows::Chosen { introduction: "the stay to book has", cells_in: &cells_in };
        let mut notices = notices.about_file(input_title(name));
        kinds::warn(&list.remarks.columns, name, used_rows, &self.region_columns, &mut notices);
    }
}

/// Warns that some places have rows with different costs. `chosen` has the cheapest row of each
/// such place, which is the row that the plan uses.
fn warn_of_several_costs(chosen: &[&Night], unit: &Unit, notices: &mut FileNotices<'_, '_>) {
    if chosen.is_empty() {
        return;
    }
    let describe = |hotel: &&Night| {
        let cost = unit.display(hotel.cost(unit));
        format!("{} at {cost} in row {}", quoted_whole(&hotel.place), hotel.row)
    };
    let described: Vec<String> = chosen.iter().map(describe).collect();
    let text = format!(
        "of several costs for one place, the least counts: {}",
        list_at_most(MAX_COSTS_SHOWN, &described)
    );
    let topic = Topic::SeveralCosts(chosen.iter().map(|hotel| hotel.row).collect());
    notices.add(Level::Warning, topic, text);
}

/// Reports the `hotels` whose places are not in the fares, out of the list's `row_count` rows. The
/// notice is an error if the list is empty or none of its places is in the fares, and otherwise a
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
