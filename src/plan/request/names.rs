//! Finds the places that the user names.
//!
//! A name that matches no place exactly may still match *loosely*: with accents and punctuation
//! ignored, or as the first words of a place's name. [`Places::search`] has the rules.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::collector::{FileNotices, MAX_LISTED};
use super::notice::{Level, Topic};
use super::suggestions;
use crate::format::text::{printable, quoted_whole};
use crate::limits::MAX_FREE_FLIGHTS;
use crate::plan::table::{FareTable, Places};

/// The parts of a message about a name that depend on where the user wrote the name.
#[derive(Clone, Copy)]
pub(super) struct NameContext<'a> {
    /// The option or the rows that the name came from, such as `--from` or `row 3`.
    pub(super) label: &'a str,
    /// The advice to append to the message if the name is unknown.
    pub(super) advice: &'a str,
}

impl<'a> NameContext<'a> {
    /// Returns a context with this `label` and no advice.
    pub(super) fn new(label: &'a str) -> Self {
        NameContext { label, advice: "" }
    }
}

/// A traveller parsed from a value of `--from`, such as `Lisbon+Porto:2`.
pub(super) struct NamedTraveller {
    /// The homes that could be found.
    pub(super) homes: Vec<u32>,
    /// The number of free flights, if a valid one is given.
    pub(super) free_flights: Option<u32>,
}

/// Looks up the names of places, and adds a notice for each name that is not exact.
pub(super) struct PlaceFinder<'a> {
    table: &'a FareTable,
    places: &'a Places,
    encoding_advice: &'static str,
    /// The greatest number of `+` signs in the name of any one place.
    max_pluses: OnceCell<usize>,
    /// The suggested corrections for the first [`MAX_LISTED`] unknown names, keyed by name. Later
    /// names get none, because finding one scans the table and their messages are never shown.
    suggestions: HashMap<String, String>,
}

impl<'a> PlaceFinder<'a> {
    /// Prepares to look up the places of `table`. `encoding_advice` is added to the message of
    /// every unknown name.
    pub(super) fn new(table: &'a FareTable, encoding_advice: &'static str) -> Self {
        PlaceFinder {
            table,
            places: table.places(),
            encoding_advice,
            max_pluses: OnceCell::new(),
            suggestions: HashMap::new(),
        }
    }

    pub(super) fn table(&self) -> &'a FareTable {
        self.table
    }

    pub(super) fn encoding_advice(&self) -> &'static str {
        self.encoding_advice
    }

    /// Parses a traveller in the form `PLACE[+PLACE...][:K]`, where K is the number of free
    /// flights. A place's name may itself have a colon, so the whole text is tried as a name first.
    pub(super) fn traveller(
        &mut self,
        text: &str,
        notices: &mut FileNotices<'_, '_>,
    ) -> NamedTraveller {
        let context = NameContext::new("--from");
        let (homes_text, count_text) = match text.rsplit_once(':') {
            Some(parts) if !self.is_one_place_name(text, ':') => parts,
            _ => {
                let homes = self.homes(context, text, notices);
                return NamedTraveller { homes, free_flights: None };
            }
        };
        let homes = self.homes(context, homes_text, notices);
        let free_flights = match count_text.trim().parse::<u32>() {
            Ok(count) if count <= MAX_FREE_FLIGHTS => Some(count),
            _ => None,
        };
        if free_flights.is_none() && !homes.is_empty() {
            let message = format!(
                "--from {}: the number of free flights is {}, expected 0 to {MAX_FREE_FLIGHTS}",
                printable(text),
                quoted_whole(count_text)
            );
            notices.add(Level::Error, Topic::BadTraveller(text.into()), message);
        }
        NamedTraveller { homes, free_flights }
    }

    /// Returns the places that `text` names, in order and without duplicates. The text is split at
    /// each `+` that is not part of a place's own name.
    pub(super) fn homes(
        &mut self,
        context: NameContext<'_>,
        text: &str,
        notices: &mut FileNotices<'_, '_>,
    ) -> Vec<u32> {
        let parts: Vec<&str> = text.split('+').collect();
        let mut rest: &[&str] = &parts;
        let mut homes: Vec<u32> = Vec::new();
        let mut seen: HashSet<u32> = HashSet::new();
        while !rest.is_empty() {
            let (name_parts, after) = rest.split_at(self.parts_in_first_name(rest));
            if let Some(home) = self.find(context, &name_parts.join("+"), notices)
                && seen.insert(home)
            {
                homes.push(home);
            }
            rest = after;
        }
        homes
    }

    /// Returns how many of `parts`, which were split at `+`, make up the first name. The name is
    /// the longest run of leading parts that names a place when joined by `+` again, or else the
    /// first part alone.
    fn parts_in_first_name(&self, parts: &[&str]) -> usize {
        // Return early, because computing `max_pluses` scans every place.
        if parts.len() == 1 {
            return 1;
        }
        let max_parts = 1 + self.max_pluses.get_or_init(|| self.places.max_occurrences('+'));
        for count in (2..=parts.len().min(max_parts)).rev() {
            if self.is_one_place_name(&parts[..count].join("+"), '+') {
                return count;
            }
        }
        1
    }

    /// Returns whether the whole of `text` is one place's name, so that it must not be split at
    /// `separator`.
    ///
    /// A loose match ignores punctuation, so `Terminal:2` loosely matches a place called
    /// `Terminal 2`. A loose match therefore counts only if the place's name contains `separator`
    /// at least as many times as `text` does.
    fn is_one_place_name(&self, text: &str, separator: char) -> bool {
        if self.places.find(text).is_some() {
            return true;
        }
        let separator_count = text.matches(separator).count();
        let found = self.places.search(text);
        let mut names = found.into_iter().filter_map(|place| self.places.name(place));
        names.any(|name| name.matches(separator).count() >= separator_count)
    }

    /// Returns the one place that `name` means, and adds a note if the match is only loose.
    ///
    /// If the name matches no place, or several, this adds an error and returns `None`.
    pub(super) fn find(
        &mut self,
        context: NameContext<'_>,
        name: &str,
        notices: &mut FileNotices<'_, '_>,
    ) -> Option<u32> {
        if let Some(place) = self.places.find(name) {
            return Some(place);
        }
        let found: Vec<u32> = self.places.search(name);
        match found[..] {
            [] => {
                self.add_unknown_error(context, name, notices);
                None
            }
            [place] => {
                let text = format!(
                    "{} {} is taken for {}",
                    context.label,
                    quoted_whole(name),
                    self.quoted_name(place)
                );
                notices.add(Level::Note, Topic::NameMatch(name.into(), found), text);
                Some(place)
            }
            _ => {
                self.add_ambiguous_error(context, name, &found, notices);
                None
            }
        }
    }

    fn add_unknown_error(
        &mut self,
        context: NameContext<'_>,
        name: &str,
        notices: &mut FileNotices<'_, '_>,
    ) {
        let NameContext { label, advice } = context;
        let encoding_advice = self.encoding_advice;
        let suggestion = self.suggestion_for(name);
        let text = format!(
            "{label}: the table has no place {}{suggestion}{encoding_advice}{advice}",
            quoted_whole(name)
        );
        notices.add(Level::Error, Topic::UnknownName(name.into()), text);
    }

    fn add_ambiguous_error(
        &self,
        context: NameContext<'_>,
        name: &str,
        candidates: &[u32],
        notices: &mut FileNotices<'_, '_>,
    ) {
        let listed: Vec<u32> = candidates.iter().copied().take(MAX_LISTED).collect();
        let names: Vec<String> = listed.iter().map(|&place| self.quoted_name(place)).collect();
        let ellipsis = if candidates.len() > MAX_LISTED { ", ..." } else { "" };
        let text = format!(
            "{}: {} is ambiguous; it could be {}{ellipsis}",
            context.label,
            quoted_whole(name),
            names.join(", ")
        );
        notices.add(Level::Error, Topic::NameMatch(name.into(), listed), text);
    }

    fn quoted_name(&self, place: u32) -> String {
        quoted_whole(self.places.name(place).unwrap_or_default())
    }

    /// Returns the suggested corrections for an unknown `name`. The text is empty if [`MAX_LISTED`]
    /// other names have already had suggestions.
    fn suggestion_for(&mut self, name: &str) -> &str {
        if self.suggestions.len() < MAX_LISTED && !self.suggestions.contains_key(name) {
            self.suggestions.insert(name.into(), suggestions::for_unknown(self.table, name));
        }
        self.suggestions.get(name).map_or("", String::as_str)
    }
}

/// Returns every name that could be a home in `text`, which has the form `PLACE[+PLACE...][:K]`.
/// This is for use before the fares are read, when it is not known whether a `+` or a `:` is part
/// of a name. For `A+B:2` the names are `A+B:2`, `A+B`, `A` and `B`.
pub(super) fn possible_names(text: &str) -> Vec<&str> {
    let homes = match text.rsplit_once(':') {
        Some((homes, _free_flights)) => homes,
        None => text,
    };
    let mut names: Vec<&str> = vec![text, homes];
    names.extend(homes.split('+'));
    names.dedup();
    names
}
