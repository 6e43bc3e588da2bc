//! Decides which [mentions](super::avoided) mean an avoided place, once every name is known.
//!
//! An avoided name is compared with the table's places and with the names of its stops, and the
//! best match counts. So `Wyke` avoids a stop at `Wyke Beach` only if no place and no stop is
//! called `Wyke`.

use std::collections::BTreeSet;

use super::avoided::{Mention, MentionId, Mentions};
use crate::plan::table::cell::{NameMatch, TypedName};
use crate::plan::table::places::{Places, names_around};
use crate::plan::table::{Note, Tally};
use crate::{Error, memory};

/// The most stops that one [`Note::NotAvoided`] names.
const MAX_STOPS_NOTED: usize = 10;

/// A matcher of the avoided names against the stops in all of a table's files.
pub(crate) struct StopMatcher<'a> {
    places: &'a Places,
    /// The avoided names that are the whole name of some stop.
    names_that_are_stops: BTreeSet<String>,
}

/// The mentions of one file that do mean an avoided place.
pub(crate) struct AvoidedMentions {
    /// Whether each mention is left out, by its id.
    is_left_out: Vec<bool>,
    /// The notes that say which rows were left out, and which similar stops were not.
    pub(crate) notes: Vec<Note>,
}

impl AvoidedMentions {
    pub(super) fn leaves_out(&self, MentionId(index): MentionId) -> bool {
        self.is_left_out.get(index as usize).is_some_and(|&is_left_out| is_left_out)
    }
}

/// A name that the user wants to avoid, and what it matches.
struct AvoidedName {
    typed: TypedName,
    /// The place that has exactly this name.
    exact_place: Option<u32>,
    /// The weakest match with which a stop is still avoided.
    min_match: NameMatch,
}

impl<'a> StopMatcher<'a> {
    /// Returns a matcher for a table with these `places`, and with the mentions of `all_files`.
    pub(crate) fn new<'file>(
        places: &'a Places,
        all_files: impl Iterator<Item = &'file Mentions>,
    ) -> Self {
        let mut names_that_are_stops: BTreeSet<String> = BTreeSet::new();
        for mentions in all_files {
            for name in &mentions.names {
                let typed = TypedName::new(name);
                let mut stops =
                    mentions.by_id.iter().flat_map(|mention| stops_of(mention, name, places));
                if stops.any(|stop| typed.match_of(stop) >= NameMatch::Loose) {
                    names_that_are_stops.insert(name.clone());
                }
            }
        }
        StopMatcher { places, names_that_are_stops }
    }

    /// Decides which of the `mentions` of one file mean an avoided place.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(crate) fn decide(&self, mentions: &Mentions) -> Result<AvoidedMentions, Error> {
        let is_left_out: Vec<bool> = memory::filled(mentions.by_id.len(), false)?;
        let mut decided = AvoidedMentions { is_left_out, notes: Vec::new() };
        for name in &mentions.names {
            self.decide_for_name(name, &mentions.by_id, &mut decided);
        }
        Ok(decided)
    }

    /// Leaves out the `mentions` that mean the place called `name`, and adds the notes.
    fn decide_for_name(&self, name: &str, mentions: &[Mention], decided: &mut AvoidedMentions) {
        let avoided: AvoidedName = self.look_up(name);
        let mut left_out: Option<Tally> = None;
        let mut other_stops: BTreeSet<&str> = BTreeSet::new();
        for (mention, is_left_out) in mentions.iter().zip(&mut decided.is_left_out) {
            let stops: Vec<&str> = stops_of(mention, name, self.places);
            if stops.iter().any(|stop| self.is_avoided(stop, &avoided)) {
                *is_left_out = true;
                let rows = left_out.get_or_insert(Tally { count: 0, ..mention.rows });
                rows.count += mention.rows.count;
            } else {
                let room: usize = MAX_STOPS_NOTED - other_stops.len();
                other_stops.extend(stops.into_iter().take(room));
            }
        }
        if let Some(rows) = left_out {
            decided.notes.push(Note::Avoided(name.into(), rows));
        }
        if !other_stops.is_empty() {
            let stops = other_stops.into_iter().map(String::from).collect();
            decided.notes.push(Note::NotAvoided { name: name.into(), stops });
        }
    }

    fn look_up(&self, name: &str) -> AvoidedName {
        let is_name_of_place = self.places.has_loose_match(name);
        let is_whole_name = is_name_of_place || self.names_that_are_stops.contains(name);
        AvoidedName {
            typed: TypedName::new(name),
            exact_place: self.places.find(name),
            min_match: if is_whole_name { NameMatch::Loose } else { NameMatch::Start },
        }
    }

    fn is_avoided(&self, stop: &str, avoided: &AvoidedName) -> bool {
        // A table may have both `St Arlo` and `St-Arlo`, and they are then different places.
        if let Some(avoided_place) = avoided.exact_place
            && let Some(place) = self.places.find(stop)
        {
            return place == avoided_place;
        }
        avoided.typed.match_of(stop) >= avoided.min_match
    }

    /// Returns the avoided names that are the whole name of some stop.
    pub(crate) fn into_names_that_are_stops(self) -> BTreeSet<String> {
        self.names_that_are_stops
    }
}

/// Returns the stops of `mention` that have the words of `name` in them.
fn stops_of<'a>(mention: &'a Mention, name: &'a str, places: &Places) -> Vec<&'a str> {
    mention.cells.iter().flat_map(|cell| names_around(name, cell, places)).collect()
}
