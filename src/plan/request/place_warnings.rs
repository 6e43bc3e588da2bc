//! Warns of the names in the fares that may not stand for exactly one place each.
//!
//! One name may stand for two places, as Portland does in Oregon and in Maine. And one place may
//! have two names, as `St Arlo` and `St-Arlo` do.

use std::collections::BTreeSet;

use super::collector::{MAX_LISTED, Notices};
use super::notice::{Level, Topic};
use super::ranked_request::RankedRequest;
use super::wording::join_with_and;
use crate::format::text::{list_at_most, printable, quoted_whole};
use crate::plan::table::{FareTable, Note, Places, Source};

/// A name that a file puts in two states or countries.
struct SharedName<'a> {
    /// The one place that the table has for this name.
    place: u32,
    regions: &'a [String; 2],
    note: &'a Note,
}

impl SharedName<'_> {
    /// Returns words such as `Portland ("OR" and "ME")`.
    fn describe(&self, places: &Places) -> String {
        let name = printable(places.name(self.place).unwrap_or_default());
        let [first, second] = self.regions;
        format!("{name} ({} and {})", quoted_whole(first), quoted_whole(second))
    }
}

fn shared_names_of(source: &Source) -> Vec<SharedName<'_>> {
    let mut shared_names: Vec<SharedName<'_>> = Vec::new();
    for note in source.notes() {
        if let Note::TwoPlaces { place, regions } = note {
            shared_names.push(SharedName { place: *place, regions, note });
        }
    }
    shared_names
}

/// Returns whether some file of `table` shows that a name stands for two places.
pub(super) fn has_shared_names(table: &FareTable) -> bool {
    let mut notes = table.sources().iter().flat_map(Source::notes);
    notes.any(|note| matches!(note, Note::TwoPlaces { .. }))
}

/// Adds one warning for each file in which some names stand for two places. The `used_places`,
/// which are the homes and the places of the best plan, come first.
pub(super) fn warn_of_shared_names(
    plan: &RankedRequest<'_>,
    used_places: &BTreeSet<u32>,
    notices: &mut Notices<'_>,
) {
    let table: &FareTable = plan.table;
    for source in table.sources() {
        let mut names: Vec<SharedName<'_>> = shared_names_of(source);
        if names.is_empty() {
            continue;
        }
        // The sorts are stable, so the last one has the highest priority.
        names.sort_by_key(|name| name.place);
        plan.put_likely_hosts_first(&mut names, |name| name.place);
        names.sort_by_key(|name| !used_places.contains(&name.place));

        let described: Vec<String> =
            names.iter().map(|name| name.describe(table.places())).collect();
        let text = format!(
            "one name is taken for one place, but the table shows two for {}; \
             --columns can choose codes instead, if it has them",
            list_at_most(MAX_LISTED, &described)
        );
        let notes: Vec<Note> = names.iter().map(|name| name.note.clone()).collect();
        let mut file_notices = notices.about_file(printable(source.name()));
        file_notices.add(Level::Warning, Topic::Reading(notes), text);
    }
}

/// Warns of each group of places in `lookalikes`.
pub(super) fn warn_of_lookalikes(
    places: &Places,
    lookalikes: Vec<Vec<u32>>,
    notices: &mut Notices<'_>,
) {
    for group in lookalikes {
        let names: Vec<String> =
            group.iter().filter_map(|&place| places.name(place)).map(quoted_whole).collect();
        let text = format!(
            "{} differ only in punctuation or accents, but are taken for different places; if they \
             are one, spell them alike in the table",
            join_with_and(&names)
        );
        notices.about_request().add(Level::Warning, Topic::SimilarPlaces(group), text);
    }
}
