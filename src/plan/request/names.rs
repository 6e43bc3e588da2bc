//! Finds the places that the user names.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::notice::{Level, MOST_LISTED, Notices, Topic};
use super::suggestions;
use crate::format::text::{printable, quoted_whole as quoted};
use crate::limits::MAX_FREE_FLIGHTS;
use crate::plan::table::{FareTable, Places};

/// Looks names up, and adds a notice for each that is not exact. An `origin` is the option or the
/// rows that a name is from.
pub(super) struct Names<'a, 'b> {
    pub(super) table: &'a FareTable,
    pub(super) places: &'a Places,
    /// What ends the message of any unknown name.
    pub(super) advice: String,
    pub(super) notices: &'a mut Notices<'b>,
    /// The most times that one place has a `+` in its own name.
    most_pluses: OnceCell<usize>,
    /// What is suggested for the first unknown names. That takes a scan, and no more are shown.
    suggestions: HashMap<String, String>,
}

impl<'a, 'b> Names<'a, 'b> {
    pub(super) fn new(table: &'a FareTable, advice: String, notices: &'a mut Notices<'b>) -> Self {
        let (most_pluses, suggestions) = Default::default();
        Names { table, places: table.places(), advice, notices, most_pluses, suggestions }
    }

    /// Reads `PLACE[+PLACE...][:K]`. A name may itself have a colon, so the whole is tried first.
    pub(super) fn traveller(&mut self, text: &str) -> (Vec<u32>, Option<u32>) {
        let split = text.rsplit_once(':').filter(|_| !self.is_own(text, ':'));
        let Some((homes, free)) = split else { return (self.homes("--from", text), None) };
        let homes = self.homes("--from", homes);
        let count = free.trim().parse::<u32>().ok().filter(|&free| free <= MAX_FREE_FLIGHTS);
        if count.is_none() && !homes.is_empty() {
            let (shown, free) = (printable(text), quoted(free));
            let why =
                format!("the number of free flights is {free}, expected 0 to {MAX_FREE_FLIGHTS}");
            self.notices.add(
                Level::Error,
                Topic::BadTraveller(text.into()),
                format!("--from {shown}: {why}"),
            );
        }
        (homes, count)
    }

    /// Splits `text` at each `+` that is not part of a place's own name.
    pub(super) fn homes(&mut self, origin: &str, text: &str) -> Vec<u32> {
        let parts: Vec<&str> = text.split('+').collect();
        let (mut rest, mut homes, mut seen) =
            (&parts[..], Vec::<u32>::new(), HashSet::<u32>::new());
        while !rest.is_empty() {
            let longest = |_| 1 + self.most_pluses.get_or_init(|| self.places.most_marks('+'));
            let length = (2..=rest.len().min(rest.get(1).map_or(1, longest)))
                .rfind(|&length| self.is_own(&rest[..length].join("+"), '+'))
                .unwrap_or(1);
            homes
                .extend(self.find(origin, &rest[..length].join("+")).filter(|&it| seen.insert(it)));
            rest = &rest[length..];
        }
        homes
    }

    /// Whether `name` means a place, and its `mark` is part of that place's own name.
    fn is_own(&self, name: &str, mark: char) -> bool {
        let mut found = self.places.search(name).into_iter().filter_map(|it| self.places.name(it));
        self.places.find(name).is_some()
            || found.any(|own| own.matches(mark).count() >= name.matches(mark).count())
    }

    /// The one place that `name` means.
    pub(super) fn find(&mut self, origin: &str, name: &str) -> Option<u32> {
        let places = self.places;
        let shown = |&place: &u32| quoted(places.name(place).unwrap_or_default());
        let (found, typed) = (places.search(name), quoted(name));
        let topic =
            || Topic::NameMatch(name.into(), found.iter().take(MOST_LISTED).copied().collect());
        let (level, topic, text) = match &found[..] {
            &[place] if places.find(name).is_some() => return Some(place),
            [place] => {
                (Level::Note, topic(), format!("{origin} {typed} is taken for {}", shown(place)))
            }
            [] => {
                let text =
                    format!("{origin}: the table has no place {typed}{}", self.suggest(name));
                let text = text + &self.advice;
                (Level::Error, Topic::UnknownName(name.into()), text)
            }
            several => {
                let listed: Vec<String> = several.iter().take(MOST_LISTED).map(shown).collect();
                let more = if several.len() > MOST_LISTED { ", ..." } else { "" };
                let text = format!(
                    "{origin}: {typed} is ambiguous; it could be {}{more}",
                    listed.join(", ")
                );
                (Level::Error, topic(), text)
            }
        };
        self.notices.add(level, topic, text);
        found.first().copied().filter(|_| found.len() == 1)
    }

    fn suggest(&mut self, name: &str) -> &str {
        if self.suggestions.len() < MOST_LISTED && !self.suggestions.contains_key(name) {
            self.suggestions.insert(name.into(), suggestions::for_unknown(self.table, name));
        }
        self.suggestions.get(name).map_or("", String::as_str)
    }
}

/// Every name that the text of a home could turn out to hold.
pub(super) fn possible(text: &str) -> Vec<&str> {
    let homes = text.rsplit_once(':').map_or(text, |(homes, _)| homes);
    let mut names: Vec<&str> = [text, homes].into_iter().chain(homes.split('+')).collect();
    names.dedup();
    names
}
