//! Counts the places in a list of stops, such as `Oslo, New York` or `OSL-CPH`.
//!
//! A name may itself have a separator in it, as `Pell, OR` and `Dallas/Fort Worth` do. The cell is
//! cut into *parts* at every separator, and a part then belongs to the one before it if:
//!
//! - together they are the name of an origin or a destination in the table's first rows, or
//! - it follows a comma, and shows itself to be a state or a country. It may be two capitals, a
//!   well-known name, a region that the table gives for its own places, or the second half of each
//!   pair in a list such as `Paris, Frankreich; Rom, Italien`.
//!
//! In doubt a comma separates two stops, as counting too few could break the limit on stops.

use std::collections::HashSet;

use super::profiles::Profiles;
use crate::plan::table::Role;
use crate::plan::table::cell::{folded, is_region_name};
use crate::plan::table::places::STOP_SEPARATORS;

/// The separators that are seldom mixed with commas, unless the commas are inside the names.
const STRONG_SEPARATORS: [char; 4] = [';', '|', '>', '→'];

/// The most parts that one name is taken to have.
const MAX_PARTS_IN_NAME: usize = 4;

/// The most parts of one cell that are counted, which is far above any limit on stops.
const MAX_PARTS: usize = 1000;

/// A counter that knows how one table writes its places.
#[derive(Clone, Debug)]
pub(super) struct PlaceCounter {
    /// The [`folded`] names of the origins and destinations that have a separator.
    names_with_separators: HashSet<String>,
    /// The [`folded`] words that follow the last comma of those names, such as `france`, and the
    /// values in the table's columns of regions.
    regions: HashSet<String>,
}

struct Part<'a> {
    text: &'a str,
    follows_comma: bool,
}

impl PlaceCounter {
    pub(super) fn new(profiles: &Profiles) -> Self {
        let columns = profiles.with_role(Role::Origin).chain(profiles.with_role(Role::Destination));
        let names: Vec<&String> = columns.flat_map(|profile| &profile.values).collect();
        let with_separators = names.iter().filter(|name| name.contains(STOP_SEPARATORS));
        let split_names = names.iter().filter_map(|name| name.rsplit_once(','));
        let in_columns = profiles.with_role(Role::Region).flat_map(|profile| &profile.values);
        let mut regions: HashSet<String> =
            split_names.map(|(_town, region)| folded(region)).collect();
        regions.extend(in_columns.map(|region| folded(region)));
        PlaceCounter {
            names_with_separators: with_separators.map(|name| folded(name)).collect(),
            regions,
        }
    }

    /// Returns the number of places in `cell`.
    pub(super) fn count(&self, cell: &str) -> u32 {
        let parts: Vec<Part<'_>> = split(cell);
        let commas_are_in_names = is_list_of_pairs(cell);
        let mut rest: &[Part<'_>] = &parts;
        let mut place_count: usize = 0;
        while let Some(first) = rest.first() {
            let known_length: usize = self.length_of_known_name(rest);
            if known_length > 1 {
                place_count += 1;
                rest = &rest[known_length..];
                continue;
            }
            // Spaces and hyphens also occur inside names, so they separate only airport codes.
            place_count += count_codes(first.text).max(1);
            rest = &rest[1..];
            // A town may have both a state and a country.
            while let Some(next) = rest.first()
                && next.follows_comma
                && self.is_region(next.text, first.text, commas_are_in_names)
            {
                rest = &rest[1..];
            }
        }
        place_count as u32
    }

    /// Returns how many of the first `parts` make up one of the table's names, or else 1.
    fn length_of_known_name(&self, parts: &[Part<'_>]) -> usize {
        if self.names_with_separators.is_empty() {
            return 1;
        }
        for length in (2..=parts.len().min(MAX_PARTS_IN_NAME)).rev() {
            let texts: Vec<&str> = parts[..length].iter().map(|part| part.text).collect();
            if self.names_with_separators.contains(&folded(&texts.join(" "))) {
                return length;
            }
        }
        1
    }

    /// Returns whether `text`, which follows `town` and a comma, is a state or a country.
    fn is_region(&self, text: &str, town: &str, commas_are_in_names: bool) -> bool {
        // A code may follow the region, as in `Pell, OR (PLL)`.
        let region: &str = text.split('(').next().unwrap_or_default().trim();
        // In `NY, LA` and in `Qatar, Turkey`, both are places.
        if is_region_code(region) {
            return !is_region_code(town);
        }
        if self.regions.contains(&folded(region)) || is_region_name(region) {
            return !is_region_name(town);
        }
        commas_are_in_names && count_codes(town) == 0
    }
}

/// Returns the parts of `cell` that are not blank.
fn split(cell: &str) -> Vec<Part<'_>> {
    let mut parts: Vec<Part<'_>> = Vec::new();
    let mut follows_comma = false;
    for piece in cell.split_inclusive(STOP_SEPARATORS) {
        let text: &str = piece.trim_end_matches(STOP_SEPARATORS).trim();
        if !text.is_empty() {
            parts.push(Part { text, follows_comma });
        }
        if parts.len() == MAX_PARTS {
            break;
        }
        follows_comma = piece.ends_with(',');
    }
    parts
}

/// Returns whether `cell` is a list such as `Paris, Frankreich; Rom, Italien`, with one comma in
/// each item.
fn is_list_of_pairs(cell: &str) -> bool {
    cell.contains(STRONG_SEPARATORS)
        && cell.split(STRONG_SEPARATORS).all(|item| item.matches(',').count() == 1)
}

/// Returns whether `text` is two capitals, as `OR` and `D.C.` are.
fn is_region_code(text: &str) -> bool {
    let letters = text.chars().filter(|&character| character != '.');
    letters.clone().count() == 2 && letters.clone().all(|letter| letter.is_ascii_uppercase())
}

/// Returns the number of words in `text` that are three capitals, as an airport's code is.
fn count_codes(text: &str) -> usize {
    let is_code =
        |word: &&str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase());
    text.split([' ', '-']).filter(is_code).count()
}
