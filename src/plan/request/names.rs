//! Finds the places that the user names.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::notice::{FileNotices, Level, MAX_LISTED, Topic};
use super::suggestions;
use crate::format::text::{printable, quoted_whole as quoted};
use crate::limits::MAX_FREE_FLIGHTS;
use crate::plan::table::{FareTable, Places};

/// Where a name comes from, in the words of a message about it.
#[derive(Clone, Copy)]
pub(super) struct NameContext<'a> {
    /// The option or the rows that have the name, such as `--from` or `row 3`.
    pub(super) label: &'a str,
    /// The words that end the message if the name is unknown.
    pub(super) advice: &'a str,
}

impl<'a> NameContext<'a> {
    /// Returns a context that has no advice of its own.
    pub(super) fn new(label: &'a str) -> Self {
        NameContext { label, advice: "" }
    }
}

/// A traveller as `--from` describes one.
pub(super) struct NamedTraveller {
    /// The homes that could be found.
    pub(super) homes: Vec<u32>,
    /// The number of free flights, if a valid one is given.
    pub(super) free_flights: Option<u32>,
}

/// Looks up the names of places, and adds a notice for each name that is not exact.
pub(super) struct Names<'a> {
    table: &'a FareTable,
    places: &'a Places,
    encoding_advice: &'static str,
    /// The most times that one place has a `+` in its own name.
    max_pluses: OnceCell<usize>,
    /// What is suggested for the first unknown names. That takes a scan, and no more are shown.
    suggestions: HashMap<String, String>,
}

impl<'a> Names<'a> {
    /// Prepares to look up the places of `table`. `encoding_advice` is added to the message of
    /// every unknown name.
    pub(super) fn new(table: &'a FareTable, encoding_advice: &'static str) -> Self {
        Names {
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

    /// Reads `PLACE[+PLACE...][:K]`. A name may itself have a colon, so the whole is tried first.
    pub(super) fn traveller(
        &mut self,
        text: &str,
        notices: &mut FileNotices<'_, '_>,
    ) -> NamedTraveller {
        let context = NameContext::new("--from");
        let (homes_text, count_text) = match text.rsplit_once(':') {
            Some(parts) if !self.is_own(text, ':') => parts,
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
                quoted(count_text)
            );
            notices.add(Level::Error, Topic::BadTraveller(text.into()), message);
        }
        NamedTraveller { homes, free_flights }
    }

    /// Returns the different places that `text` names. The text is split at each `+` that is not
    /// part of a place's own name.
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

    /// Returns how many of `parts` make up the first name. That is the most that are a place's own
    /// name when joined by `+`, or else one.
    fn parts_in_first_name(&self, parts: &[&str]) -> usize {
        // Counting the pluses scans every place, which a single part does not need.
        if parts.len() == 1 {
            return 1;
        }
        let max_parts = 1 + self.max_pluses.get_or_init(|| self.places.most_marks('+'));
        let is_one_name = |&count: &usize| self.is_own(&parts[..count].join("+"), '+');
        (2..=parts.len().min(max_parts)).rfind(is_one_name).unwrap_or(1)
    }

    /// Whether `name` means a place, and its `mark` is part of that place's own name.
    fn is_own(&self, name: &str, mark: char) -> bool {
        let mut found = self.places.search(name).into_iter().filter_map(|it| self.places.name(it));
        self.places.find(name).is_some()
            || found.any(|own| own.matches(mark).count() >= name.matches(mark).count())
    }

    /// Returns the one place that `name` means. Adds an error if it means no place, or several.
    pub(super) fn find(
        &mut self,
        context: NameContext<'_>,
        name: &str,
        notices: &mut FileNotices<'_, '_>,
    ) -> Option<u32> {
        let NameContext { label, advice } = context;
        let places = self.places;
        let shown = |&place: &u32| quoted(places.name(place).unwrap_or_default());
        let (found, typed) = (places.search(name), quoted(name));
        let topic =
            || Topic::NameMatch(name.into(), found.iter().take(MAX_LISTED).copied().collect());
        let (level, topic, text) = match &found[..] {
            &[place] if places.find(name).is_some() => return Some(place),
            [place] => {
                (Level::Note, topic(), format!("{label} {typed} is taken for {}", shown(place)))
            }
            [] => {
                let text = format!("{label}: the table has no place {typed}{}", self.suggest(name));
                let text = text + self.encoding_advice + advice;
                (Level::Error, Topic::UnknownName(name.into()), text)
            }
            several => {
                let listed: Vec<String> = several.iter().take(MAX_LISTED).map(shown).collect();
                let more = if several.len() > MAX_LISTED { ", ..." } else { "" };
                let text = format!(
                    "{label}: {typed} is ambiguous; it could be {}{more}",
                    listed.join(", ")
                );
                (Level::Error, topic(), text)
            }
        };
        notices.add(level, topic, text);
        found.first().copied().filter(|_| found.len() == 1)
    }

    fn suggest(&mut self, name: &str) -> &str {
        if self.suggestions.len() < MAX_LISTED && !self.suggestions.contains_key(name) {
            self.suggestions.insert(name.into(), suggestions::for_unknown(self.table, name));
        }
        self.suggestions.get(name).map_or("", String::as_str)
    }
}

/// Every name that the text of a home could turn out to hold.
pub(super) fn possible_names(text: &str) -> Vec<&str> {
    let homes = text.rsplit_once(':').map_or(text, |(homes, _)| homes);
    let mut names: Vec<&str> = [text, homes].into_iter().chain(homes.split('+')).collect();
    names.dedup();
    names
}
