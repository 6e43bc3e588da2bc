//! Warns of what may be wrong with the hotels of a plan.
//!
//! The warnings wait until the plan is made, so that each can list the places that matter first.

use std::collections::{HashMap, HashSet};

use super::collector::{FileNotices, MAX_LISTED, Notices};
use super::hotels::{Hotels, PlaceHotels};
use super::kinds::{self, BookedRow, FileColumns};
use super::notice::{Level, Topic};
use super::ranked_request::RankedRequest;
use super::regions::Mismatch;
use super::wording::input_title;
use crate::format::text::{counted, list_at_most, printable, quoted_whole};
use crate::plan::table::lists::{Night, Stays};
use crate::plan::table::{Distance, KindColumn, KindSet, Unit, folded, may_be_misspelling};

/// Adds every warning about `hotels` to the current step.
pub(super) fn add_all(hotels: &Hotels, plan: &RankedRequest<'_>, notices: &mut Notices<'_>) {
    let notices = &mut notices.about_file(input_title(&hotels.file.name));
    warn_of_other_regions(hotels, plan, notices);
    warn_of_several_costs(hotels, plan, notices);
    warn_of_places_without_hotel(hotels, plan, notices);
    warn_of_kinds(hotels, plan, notices);
}

/// Warns of the rows that put their place in another state or country than the fares do.
fn warn_of_other_regions(
    hotels: &Hotels,
    plan: &RankedRequest<'_>,
    notices: &mut FileNotices<'_, '_>,
) {
    let mut mismatches: Vec<&Mismatch> = hotels.mismatches.iter().collect();
    plan.put_likely_hosts_first(&mut mismatches, |mismatch| mismatch.place);
    // A list may have a dozen rows for one place, which must not crowd out the other places.
    let mut seen: HashSet<u32> = HashSet::new();
    let mut later_rows: Vec<&Mismatch> = Vec::new();
    for mismatch in mismatches {
        if seen.insert(mismatch.place) {
            mismatch.warn(notices);
        } else {
            later_rows.push(mismatch);
        }
    }
    for mismatch in later_rows {
        mismatch.warn(notices);
    }
}

/// Warns that some places have rows with different costs, and names the row that counts for each.
fn warn_of_several_costs(
    hotels: &Hotels,
    plan: &RankedRequest<'_>,
    notices: &mut FileNotices<'_, '_>,
) {
    let mut places: Vec<u32> = hotels.by_place.keys().copied().collect();
    places.retain(|&place| hotels.price_range_at(place).is_some());
    if places.is_empty() {
        return;
    }
    plan.put_likely_hosts_first(&mut places, |&place| place);

    let unit = plan.table.unit();
    let mut rows: Vec<u64> = Vec::new();
    let mut described: Vec<String> = Vec::new();
    for place in places {
        let hotel: &Night = &hotels.file.list.rows[hotels.by_place[&place].cheapest_index];
        let cost = unit.display(hotel.cost(unit));
        rows.push(hotel.row);
        described.push(format!("{} at {cost} in row {}", quoted_whole(&hotel.place), hotel.row));
    }
    let listed = list_at_most(MAX_LISTED, &described);
    let text = format!("of several costs for one place, the least counts: {listed}");
    notices.add(Level::Warning, Topic::SeveralCosts(rows), text);
}

/// Warns of the places that are left out because they have no hotel, although the rules would
/// otherwise allow the meeting there. The list may only have spelled them differently, so each is
/// shown with the nearest name in the list.
fn warn_of_places_without_hotel(
    hotels: &Hotels,
    plan: &RankedRequest<'_>,
    notices: &mut FileNotices<'_, '_>,
) {
    let candidates = plan.group.candidates();
    let places: Vec<u32> =
        candidates.filter(|place| !hotels.by_place.contains_key(place)).collect();
    if places.is_empty() {
        return;
    }
    let mut listed_places: Vec<u32> = places.clone();
    plan.put_likely_hosts_first(&mut listed_places, |&place| place);
    listed_places.truncate(MAX_LISTED);

    let listed_names = ListedNames::new(hotels);
    let mut described: Vec<String> = Vec::new();
    for place in listed_places {
        let name: &str = plan.table.places().name(place).unwrap_or_default();
        let mut text: String = printable(name);
        if let Some(nearest) = listed_names.nearest_to(name) {
            text += &format!(" (nearest in the list: {})", quoted_whole(nearest));
        }
        described.push(text);
    }
    let mut text = format!(
        "leaving out {} with no cost of a stay: {}",
        counted(places.len(), "place"),
        described.join(", ")
    );
    if places.len() > MAX_LISTED {
        text += &format!(" and {} more", places.len() - MAX_LISTED);
    }
    notices.add(Level::Warning, Topic::PlacesWithoutCost(places), text);
}

/// The names in the list of hotels.
struct ListedNames<'a> {
    names: Vec<ListedName<'a>>,
}

struct ListedName<'a> {
    text: &'a str,
    folded: String,
    /// Whether the name's row is for a place of the fares.
    is_matched: bool,
}

impl<'a> ListedNames<'a> {
    fn new(hotels: &'a Hotels) -> Self {
        let matched: HashSet<usize> =
            hotels.by_place.values().flat_map(|place| &place.indices).copied().collect();
        let mut names: Vec<ListedName<'a>> = Vec::new();
        for (index, hotel) in hotels.file.list.rows.iter().enumerate() {
            let text: &str = &hotel.place;
            let is_matched = matched.contains(&index);
            names.push(ListedName { text, folded: folded(text), is_matched });
        }
        ListedNames { names }
    }

    /// Returns the listed name that is most like `name`. A name that is for another place of the
    /// fares is no help, unless it is very like this one.
    fn nearest_to(&self, name: &str) -> Option<&'a str> {
        let wanted: String = folded(name);
        let may_help = |listed: &&ListedName<'_>| {
            !listed.is_matched || may_be_misspelling(&wanted, &listed.folded)
        };
        let distance = |listed: &&ListedName<'_>| Distance::between(&listed.folded, &wanted);
        let nearest = self.names.iter().filter(may_help).min_by_key(distance)?;
        Some(nearest.text)
    }
}

/// Warns of the unused columns that may divide the hotels into [kinds], such as types of room.
fn warn_of_kinds(hotels: &Hotels, plan: &RankedRequest<'_>, notices: &mut FileNotices<'_, '_>) {
    let remarks = &hotels.file.list.remarks;
    let mut booked_rows: Vec<BookedRow> = Vec::new();
    if let Some(best) = plan.ranking.meetings().first()
        && let Some(place_hotels) = hotels.by_place.get(&best.place)
    {
        booked_rows.push(booked_row(&hotels.file.list, place_hotels, plan.table.unit()));
    }
    let columns = FileColumns {
        file_name: &hotels.file.name,
        columns: &remarks.columns,
        kind_columns: &remarks.kind_columns,
        exempt: &hotels.region_columns,
        collection_dates: &[],
    };
    kinds::warn_of_booked_kinds(&columns, &booked_rows, notices);
}

/// Returns the kinds of the cheapest of `place_hotels`, and the kinds of the rows that it beat.
fn booked_row(list: &Stays, place_hotels: &PlaceHotels, unit: &Unit) -> BookedRow {
    let kind_columns: &[KindColumn] = &list.remarks.kind_columns;
    let cheapest: &Night = &list.rows[place_hotels.cheapest_index];
    let mut beaten_kinds: Vec<KindSet> = vec![KindSet::EMPTY; kind_columns.len()];
    let rivals = place_hotels.indices.iter().map(|&index| &list.rows[index]);
    for beaten in rivals.filter(|rival| rival.cost(unit) > cheapest.cost(unit)) {
        for (kinds, kind) in beaten_kinds.iter_mut().zip(kinds_of(beaten, kind_columns)) {
            kinds.add(kind);
        }
    }
    BookedRow { own_kinds: kinds_of(cheapest, kind_columns), beaten_kinds }
}

/// Returns the kind that `hotel` has in each of `kind_columns`.
fn kinds_of(hotel: &Night, kind_columns: &[KindColumn]) -> Vec<KindSet> {
    let cells: HashMap<usize, &str> =
        hotel.cells.iter().map(|cell| (cell.column, cell.text.as_str())).collect();
    let kind_in = |kinds: &KindColumn| match cells.get(&kinds.column) {
        Some(cell) => kinds.set_of(cell),
        None => KindSet::EMPTY,
    };
    kind_columns.iter().map(kind_in).collect()
}
