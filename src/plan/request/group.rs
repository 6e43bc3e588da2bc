//! Looks up the names in a request and its lists, and builds the [`Group`] and the [`Party`] to
//! plan for.
//!
//! The group has the travellers and the rules, and the party has the head counts and the hotels'
//! costs. Each [`Attendee`] keeps the name and the homes to show for one traveller of the group.

use std::collections::{BTreeSet, HashSet};

use super::attendees::{Attendee, AttendeeFinder, AttendeeWithHomes};
use super::collector::{MAX_LISTED, Notices};
use super::conflict::Conflict;
use super::error::RequestError;
use super::hotels::Hotels;
use super::names::{NameContext, PlaceFinder};
use super::notice::{Level, Topic};
use super::rules::Rules;
use super::tables::Tables;
use crate::format::text::{list_at_most, quoted_whole};
use crate::plan::Party;
use crate::plan::group::Group;
use crate::plan::table::{BestMatches, FareTable, NameMatch, Note};
use crate::{Error, Traveller, memory};

/// A request in which every name has been matched to a place.
pub(super) struct MatchedRequest {
    /// The fares, without the flights to or from a place that is avoided.
    pub(super) table: FareTable,
    /// The rules, and one traveller for each attendee.
    pub(super) group: Group,
    /// The attendees' head counts, and the cost of a hotel at each place.
    pub(super) party: Party,
    pub(super) attendees: Vec<Attendee>,
    pub(super) hotels: Option<Hotels>,
}

/// Matches every name in `rules` and in the lists to a place of the fares.
///
/// # Errors
///
/// Returns [`RequestError::Names`] with every name that cannot be matched, so that the user can
/// correct them all at once. Also fails if the travellers are not valid for the table.
pub(super) fn match_names(
    tables: Tables,
    rules: &Rules,
    notices: &mut Notices<'_>,
) -> Result<MatchedRequest, RequestError> {
    let encoding_advice = encoding_advice(&tables);
    let Tables { fares, travellers, hotels } = tables;
    let mut names = PlaceFinder::new(&fares, encoding_advice);

    let avoided: HashSet<u32> = find_avoided(&mut names, &rules.avoided, notices);
    let finder = AttendeeFinder::new(&mut names, &avoided, rules.free_flights);
    let attendees = finder.find_attendees(&rules.homes, travellers, notices)?;
    let excluded: BTreeSet<u32> = find_places(&mut names, "--exclude", &rules.excluded, notices);
    let only: BTreeSet<u32> = find_places(&mut names, "--only", &rules.only, notices);
    let hotels = hotels.map(|file| Hotels::new(file, &mut names, notices));
    let errors = notices.end_step();
    if !errors.is_empty() {
        return Err(RequestError::Names(errors));
    }
    let has_free_flights = attendees.iter().any(|found| found.attendee.free_flights > 0);
    if fares.has_round_trips && has_free_flights {
        return Err(RequestError::conflict(Conflict::FreeFlightsWithRoundTrips));
    }

    let mut group = group_of(&attendees, &fares)?;
    group.objective = rules.objective;
    group.max_stops = rules.max_stops;
    group.homes_allowed = rules.homes_allowed;
    group.excluded = excluded;
    group.excluded.extend(&avoided);
    if !only.is_empty() {
        group.only = Some(only);
    }

    let attendees: Vec<Attendee> = attendees.into_iter().map(|found| found.attendee).collect();
    let head_counts = attendees.iter().map(|attendee| attendee.count);
    let mut party = Party::default().with_counts(head_counts);
    if let Some(hotels) = &hotels {
        party = party.with_stays(hotels.costs(rules.nights()));
    }
    let table = fares.avoiding(&Vec::from_iter(avoided))?;
    Ok(MatchedRequest { table, group, party, attendees, hotels })
}

/// Returns the advice to add to the error about an unknown name. The advice is empty unless some
/// file was assumed to be in Windows-1252, in which case the name may have been misread.
fn encoding_advice(tables: &Tables) -> &'static str {
    let has_note = |notes: &[Note]| notes.contains(&Note::Windows1252);
    let in_fares = tables.fares.sources().iter().any(|source| has_note(source.notes()));
    let in_travellers =
        tables.travellers.as_ref().is_some_and(|file| has_note(&file.list.remarks.notes));
    let in_hotels = tables.hotels.as_ref().is_some_and(|file| has_note(&file.list.remarks.notes));
    if in_fares || in_travellers || in_hotels {
        "; if the text that is not UTF-8 is not Windows-1252 either, name it with --encoding"
    } else {
        ""
    }
}

/// Returns the places of the fares that the `avoided` names mean.
///
/// A name may instead mean only a stop within some rows. The reader has then already left out those
/// rows, and the name is not reported as unknown.
fn find_avoided(
    names: &mut PlaceFinder<'_>,
    avoided: &[String],
    notices: &mut Notices<'_>,
) -> HashSet<u32> {
    let fares: &FareTable = names.table();
    let mut names_of_places: Vec<&String> = Vec::new();
    for name in avoided {
        let BestMatches { places, name_match } = fares.places().best_matches(name);
        match name_match {
            NameMatch::None if has_left_out_rows(fares, name) => {}
            NameMatch::Start if fares.avoided_names_that_are_stops.contains(name) => {
                note_only_stop_avoided(fares, name, places, notices);
            }
            _ => names_of_places.push(name),
        }
    }
    find_places(names, "--avoid", names_of_places, notices)
}

/// Returns whether some rows of `fares` were left out for stopping at the avoided `name`.
fn has_left_out_rows(fares: &FareTable, name: &str) -> bool {
    let mut notes = fares.sources().iter().flat_map(|source| source.notes());
    notes.any(|note| matches!(note, Note::Avoided(stop, _) if stop == name))
}

/// Notes that `places` are not avoided, because a stop matches the avoided `name` better.
fn note_only_stop_avoided(
    fares: &FareTable,
    name: &str,
    places: Vec<u32>,
    notices: &mut Notices<'_>,
) {
    let place_names: Vec<String> =
        places.iter().filter_map(|&place| fares.places().name(place)).map(quoted_whole).collect();
    let text = format!(
        "--avoid {} is the whole name of a stop, so it is not taken for {}",
        quoted_whole(name),
        list_at_most(MAX_LISTED, &place_names)
    );
    notices.about_request().add(Level::Note, Topic::OnlyStopAvoided(name.into(), places), text);
}

/// Looks up each name in `values`, and returns the places that are found. Any notice about a name
/// says that it came from `option`, such as `--avoid`.
fn find_places<'a, Set: FromIterator<u32>>(
    names: &mut PlaceFinder<'_>,
    option: &str,
    values: impl IntoIterator<Item = &'a String>,
    notices: &mut Notices<'_>,
) -> Set {
    let context = NameContext::new(option);
    let mut notices = notices.about_request();
    let mut places: Vec<u32> = Vec::new();
    for name in values {
        if let Some(place) = names.find(context, name, &mut notices) {
            places.push(place);
        }
    }
    Set::from_iter(places)
}

/// Returns a group with the default rules, and a traveller for each of `attendees`. Every attendee
/// must have a home.
fn group_of(attendees: &[AttendeeWithHomes], fares: &FareTable) -> Result<Group, Error> {
    let travellers =
        attendees.iter().map(|found| Traveller::new(found.homes[0], found.attendee.free_flights));
    let mut group = Group::new(fares.network(), memory::collect(travellers)?)?;
    for (traveller, found) in attendees.iter().enumerate() {
        if found.homes.len() > 1 {
            group.set_several_homes(traveller, found.homes.clone());
        }
    }
    Ok(group)
}
