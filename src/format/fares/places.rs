//! The names of places, and finding one as a user types it.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::format::text::is_invisible;

/// Names are compared for likeness by this many characters at most, so long ones cost no more.
const COMPARED_CHARACTERS: usize = 64;

/// The places of a table, numbered in order of name, so that ties go by name.
///
/// Names that differ only in letter case, spacing, a final full stop or Unicode form are one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Places {
    /// Each place's key, and its name as first written.
    sorted: Vec<(String, String)>,
}

impl Places {
    /// The name of `place` as the table first wrote it. It may hold control characters: show it
    /// through [`printable`](crate::format::printable).
    pub fn name(&self, place: u32) -> Option<&str> {
        self.sorted.get(place as usize).map(|(_, name)| name.as_str())
    }

    /// The place called `name`.
    pub fn find(&self, name: &str) -> Option<u32> {
        let wanted = key(name);
        self.sorted.binary_search_by(|(key, _)| key.cmp(&wanted)).ok().map(|place| place as u32)
    }

    /// Up to `count` names that are most like `name`, the likeliest first.
    pub fn nearest(&self, name: &str, count: usize) -> Vec<&str> {
        let start = |key: &str| key.chars().take(COMPARED_CHARACTERS).collect::<String>();
        let wanted = start(&key(name));
        let distance = |key: &str| {
            let edits = strsim::osa_distance(&start(key), &wanted);
            // "Portland" is many edits from "Portland, OR", but is surely what was meant.
            (edits.min(if key.contains(&wanted) { 1 } else { usize::MAX }), edits)
        };
        let mut names: Vec<&(String, String)> = self.sorted.iter().collect();
        names.sort_by_cached_key(|(key, _)| distance(key));
        names.into_iter().take(count).map(|(_, name)| name.as_str()).collect()
    }
}

/// What is left of a name without its letter case, stray marks and Unicode variations.
pub(super) fn key(name: &str) -> String {
    let plain: String = name.chars().filter(|&c| !is_invisible(c)).nfkc().collect();
    let spaced = plain.split_whitespace().collect::<Vec<&str>>().join(" ");
    // Through capitals and back, so that "ß" meets "ss".
    spaced.trim_end_matches('.').to_lowercase().to_uppercase().to_lowercase().nfc().collect()
}

/// Numbers names as they come, for now in order of appearance.
#[derive(Default)]
pub(super) struct Register {
    /// Spares most rows the making of a key.
    by_spelling: HashMap<String, u32>,
    by_key: HashMap<String, (u32, String)>,
}

impl Register {
    pub(super) fn number(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.by_spelling.get(name) {
            return number;
        }
        let next = self.by_key.len() as u32;
        let &mut (number, _) = self.by_key.entry(key(name)).or_insert_with(|| (next, name.into()));
        self.by_spelling.insert(name.into(), number);
        number
    }

    /// The places, and the place of each number given out.
    pub(super) fn finish(self) -> (Places, Vec<u32>) {
        let mut entries: Vec<(String, (u32, String))> = self.by_key.into_iter().collect();
        entries.sort_unstable();
        let mut place_of: Vec<u32> = vec![0; entries.len()];
        for (place, (_, (number, _))) in (0..).zip(&entries) {
            place_of[*number as usize] = place;
        }
        let sorted = entries.into_iter().map(|(key, (_, name))| (key, name)).collect();
        (Places { sorted }, place_of)
    }
}
