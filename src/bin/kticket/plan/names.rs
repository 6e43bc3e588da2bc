//! Finds the places that the user names.

use std::collections::HashSet;

use anyhow::{Result, bail};
use kticket::format::fares::{FareTable, Places};
use kticket::format::printable;
use kticket::limits::MAX_FREE_FLIGHTS;

use crate::output::{quoted, tell};

const SUGGESTIONS: usize = 3;
const MOST_LISTED: usize = 10;

/// Looks names up, and keeps what there is to say until all have been.
pub struct Names<'a> {
    pub places: &'a Places,
    notes: Vec<String>,
    faults: Vec<String>,
    said: HashSet<String>,
}

impl<'a> Names<'a> {
    pub fn new(places: &'a Places) -> Self {
        Names { places, notes: Vec::new(), faults: Vec::new(), said: HashSet::new() }
    }

    pub fn note(&mut self, line: String) {
        self.notes.extend(self.said.insert(line.clone()).then(|| format!("note: {line}")));
    }

    pub fn fault(&mut self, line: String) {
        self.faults.extend(self.said.insert(line.clone()).then_some(line));
    }

    /// Tells the notes, and fails with all the faults.
    pub fn finish(self) -> Result<()> {
        self.notes.iter().for_each(tell);
        if !self.faults.is_empty() {
            bail!("{}", self.faults.join("\nerror: "));
        }
        Ok(())
    }

    /// Reads `PLACE[+PLACE...][:K]`. A name may itself have a colon, so the whole is tried first.
    pub fn traveller(&mut self, text: &str, default_free: u32) -> (Vec<u32>, u32) {
        let split = text.rsplit_once(':').filter(|_| !self.is_own(text, ':'));
        let Some((homes, free)) = split else { return (self.homes("--from", text), default_free) };
        let homes = self.homes("--from", homes);
        let count = free.trim().parse::<u32>().ok().filter(|&free| free <= MAX_FREE_FLIGHTS);
        if count.is_none() && !homes.is_empty() {
            self.fault(format!(
                "--from {}: the number of free flights is {}, expected 0 to {MAX_FREE_FLIGHTS}",
                printable(text),
                quoted(free)
            ));
        }
        (homes, count.unwrap_or(default_free))
    }

    /// Splits `text` at each `+` that is not part of a place's own name.
    pub fn homes(&mut self, origin: &str, text: &str) -> Vec<u32> {
        let (parts, mut homes): (Vec<&str>, Vec<u32>) = (text.split('+').collect(), Vec::new());
        let mut rest = &parts[..];
        while !rest.is_empty() {
            let length = (2..=rest.len())
                .rfind(|&length| self.is_own(&rest[..length].join("+"), '+'))
                .unwrap_or(1);
            let home = self.find(origin, &rest[..length].join("+"));
            homes.extend(home.filter(|home| !homes.contains(home)));
            rest = &rest[length..];
        }
        homes
    }

    /// Whether `name` means a place, and its `mark` is part of that place's own name.
    fn is_own(&self, name: &str, mark: char) -> bool {
        let has_mark = |&place: &u32| {
            self.places
                .name(place)
                .is_some_and(|own| own.matches(mark).count() >= name.matches(mark).count())
        };
        self.places.find(name).is_some() || self.places.search(name).iter().any(has_mark)
    }

    /// The one place that `name` means. `origin` is the option or the row that it is from.
    pub fn find(&mut self, origin: &str, name: &str) -> Option<u32> {
        let places = self.places;
        let shown = |&place: &u32| quoted(places.name(place).unwrap_or_default());
        let (found, typed) = (places.search(name), quoted(name));
        match &found[..] {
            [_] if places.find(name).is_some() => {}
            [place] => self.note(format!("{origin} {typed} is taken for {}", shown(place))),
            [] => {
                let nearest: Vec<String> =
                    places.nearest(name, SUGGESTIONS).into_iter().map(quoted).collect();
                let nearest = nearest.join(", ");
                self.fault(format!(
                    "{origin}: the table has no place {typed}; the nearest are {nearest}"
                ));
            }
            several => {
                let listed: Vec<String> = several.iter().take(MOST_LISTED).map(shown).collect();
                let (listed, more) =
                    (listed.join(", "), if several.len() > MOST_LISTED { ", ..." } else { "" });
                self.fault(format!("{origin}: {typed} is ambiguous; it could be {listed}{more}"));
            }
        }
        found.first().copied().filter(|_| found.len() == 1)
    }
}

/// Every name that the text of a home could turn out to hold.
pub fn possible(text: &str) -> Vec<&str> {
    let homes = text.rsplit_once(':').map_or(text, |(homes, _)| homes);
    let mut names: Vec<&str> = [text, homes].into_iter().chain(homes.split('+')).collect();
    names.dedup();
    names
}

/// The name of `place`, safe to show.
pub fn name(table: &FareTable, place: u32) -> String {
    printable(table.places().name(place).unwrap_or_default())
}
