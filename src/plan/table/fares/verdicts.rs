//! Decides which [suspects](super::avoided) stop at an avoided place, once every name is known.
//!
//! An avoided name is compared with the table's places and with the names of its stops, and the
//! best match counts. So `Wyke` avoids a stop at `Wyke Beach` only if no place and no stop is
//! called `Wyke`.

use std::collections::BTreeSet;

use super::avoided::{Suspect, SuspectId, Suspects};
use crate::plan::table::cell::{NameMatch, TypedName};
use crate::plan::table::places::{Places, names_around};
use crate::plan::table::{Note, Tally};
use crate::{Error, memory};

/// The most stops that one [`Note::NotAvoided`] names.
const MAX_STOPS_NOTED: usize = 10;

/// The judge of the suspects in all the files of a table.
pub(crate) struct Judge<'a> {
    places: &'a Places,
    /// The avoided names that are the whole name of some stop.
    names_that_are_stops: BTreeSet<String>,
}

/// The verdicts on the suspects of one file.
pub(crate) struct Verdicts {
    /// Whether each suspect is left out, by its id.
    is_left_out: Vec<bool>,
    /// The notes that say which rows were left out, and which similar stops were not.
    pub(crate) notes: Vec<Note>,
}

impl Verdicts {
    pub(super) fn leaves_out(&self, SuspectId(index): SuspectId) -> bool {
        self.is_left_out.get(index as usize).is_some_and(|&is_left_out| is_left_out)
    }
}

/// A name that the user wants to avoid, and what it matches.
struct AvoidedName {
    typed: TypedName,
    /// The place that has exactly this name.
    exact_place: Option<u32>,
    /// The least that a stop must match the name to be avoided.
    min_match: NameMatch,
}

impl<'a> Judge<'a> {
    /// Returns a judge for a table with these `places`, and with the suspects of `all_files`.
    pub(crate) fn new<'file>(
        places: &'a Places,
        all_files: impl Iterator<Item = &'file Suspects>,
    ) -> Self {
        let mut names_that_are_stops: BTreeSet<String> = BTreeSet::new();
        for suspects in all_files {
            for name in &suspects.names {
                let typed = TypedName::new(name);
                let mut stops =
                    suspects.by_id.iter().flat_map(|suspect| stops_of(suspect, name, places));
                if stops.any(|stop| typed.match_of(stop) >= NameMatch::Loose) {
                    names_that_are_stops.insert(name.clone());
                }
            }
        }
        Judge { places, names_that_are_stops }
    }

    /// Returns the verdicts on the `suspects` of one file.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(crate) fn decide(&self, suspects: &Suspects) -> Result<Verdicts, Error> {
        let is_left_out: Vec<bool> = memory::filled(suspects.by_id.len(), false)?;
        let mut verdicts = Verdicts { is_left_out, notes: Vec::new() };
        for name in &suspects.names {
            self.decide_for_name(name, &suspects.by_id, &mut verdicts);
        }
        Ok(verdicts)
    }

    /// Leaves out those of `suspects` that stop at the place called `name`, and adds the notes.
    fn decide_for_name(&self, name: &str, suspects: &[Suspect], verdicts: &mut Verdicts) {
        let avoided: AvoidedName = self.look_up(name);
        let mut left_out: Option<Tally> = None;
        let mut other_stops: BTreeSet<&str> = BTreeSet::new();
        for (suspect, is_left_out) in suspects.iter().zip(&mut verdicts.is_left_out) {
            let stops: Vec<&str> = stops_of(suspect, name, self.places);
            if stops.iter().any(|stop| self.is_avoided(stop, &avoided)) {
                *is_left_out = true;
                let rows = left_out.get_or_insert(Tally { count: 0, ..suspect.rows });
                rows.count += suspect.rows.count;
            } else {
                let room: usize = MAX_STOPS_NOTED - other_stops.len();
                other_stops.extend(stops.into_iter().take(room));
            }
        }
        if let Some(rows) = left_out {
            verdicts.notes.push(Note::Avoided(name.into(), rows));
        }
        if !other_stops.is_empty() {
            let stops = other_stops.into_iter().map(String::from).collect();
            verdicts.notes.push(Note::NotAvoided { name: name.into(), stops });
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

/// Returns the stops of `suspect` that have the words of `name` in them.
fn stops_of<'a>(suspect: &'a Suspect, name: &'a str, places: &Places) -> Vec<&'a str> {
    suspect.cells.iter().flat_map(|cell| names_around(name, cell, places)).collect()
}
