//! Finds the pairs of columns that are likeliest to be the origin and the destination.
//!
//! Any one of these signs is evidence for a pair:
//!
//! | sign | example |
//! |---|---|
//! | both headers name an end of a flight | `srcCode,dstCode`, or `city1,city2` |
//! | the columns share values | `SEA,BOS` above `BOS,JFK` |
//! | both columns have a traveller's home | `SEA,BOS`, with `--from SEA --from BOS` |
//!
//! If no pair shows a sign, every pair of columns that could hold places remains, *by elimination*.
//! Either way, [`keep_likeliest`] then breaks ties.

use super::homes::HomeMatches;
use crate::plan::table::cell::has_digit;
use crate::plan::table::columns::prefer::prefer;
use crate::plan::table::columns::profile::{CellType, Profile, keep_best};
use crate::plan::table::columns::roles;
use crate::plan::table::pairs::{End, Ends};
use crate::plan::table::{Refusal, Role};

/// The maximum number of columns that are tried as places.
const MAX_PLACE_COLUMNS: usize = 64;

/// The separators between two places in one cell. The first of these that a cell has splits it.
const PLACE_SEPARATORS: [&str; 10] = ["->", "→", " to ", " - ", "–", "—", ">", "-", "/", "_"];

/// A column of origins and a column of destinations.
pub(super) type Pair<'a> = Ends<&'a Profile>;

/// The pairs that the evidence supports best, all of them equally.
#[derive(Default)]
pub(super) struct LikeliestPairs<'a> {
    pub(super) pairs: Vec<Pair<'a>>,
    /// Whether no pair showed a sign of holding places.
    pub(super) is_by_elimination: bool,
    /// Whether some column has a traveller's home, but the pairs have none.
    pub(super) are_homes_elsewhere: bool,
}

impl LikeliestPairs<'_> {
    /// Returns whether only one pair is left, and a sign or at least one home supports it.
    pub(super) fn is_settled(&self, matches: &HomeMatches) -> bool {
        let [pair] = self.pairs[..] else { return false };
        !self.is_by_elimination || matches.score(pair.map(Profile::index)) > 0
    }
}

/// Returns the columns in which it is worth looking for the homes.
pub(super) fn columns_to_search(profiles: &[Profile]) -> Vec<usize> {
    let possible = profiles.iter().filter(|profile| has_cells_like_places(profile));
    possible.take(MAX_PLACE_COLUMNS).map(Profile::index).collect()
}

/// Returns the likeliest pairs of places, of which there may be none.
///
/// # Errors
///
/// Fails if no pair shows a sign, and a column has both places in one cell.
pub(super) fn likeliest_pairs<'a>(
    profiles: &'a [Profile],
    matches: &HomeMatches,
) -> Result<LikeliestPairs<'a>, Refusal> {
    let mut pairs: Vec<Pair<'a>> = possible_pairs(profiles, matches);
    let shows_sign = |&pair: &Pair<'_>| {
        both_name_ends(pair) || share_values(pair) || both_have_homes(pair, matches)
    };
    let is_by_elimination = !pairs.iter().any(shows_sign);
    if is_by_elimination {
        for profile in profiles {
            // A column in which a whole cell is a traveller's home holds single places, even if
            // that home looks like a route, as `Minneapolis-St Paul` does.
            if !matches.has_whole_home(profile.index()) && has_two_places_in_each_cell(profile) {
                return Err(Refusal::PlacesInOneCell(profile.column.clone()));
            }
        }
    } else {
        pairs.retain(shows_sign);
    }
    keep_likeliest(&mut pairs, matches);
    let are_homes_elsewhere = pairs.iter().all(|pair| matches.score(pair.map(Profile::index)) == 0)
        && profiles.iter().any(|profile| matches.has_whole_home(profile.index()));
    Ok(LikeliestPairs { pairs, is_by_elimination, are_homes_elsewhere })
}

/// Narrows `pairs` down by one preference after another, starting with the most important.
fn keep_likeliest(pairs: &mut Vec<Pair<'_>>, matches: &HomeMatches) {
    keep_best(pairs, |pair| matches.score(pair.map(Profile::index)));
    prefer(pairs, both_name_ends);
    // `origin city,dest city` is likelier than `origin state,dest state`.
    prefer(pairs, |pair| pair.from.words.region().is_none() && pair.to.words.region().is_none());
    // `origin city,dest city` is likelier than `origin city,dest code`.
    prefer(pairs, |pair| {
        !pair.from.words.is_empty() && pair.from.words.stem() == pair.to.words.stem()
    });
    prefer(pairs, |pair| share_values(pair) || both_have_homes(pair, matches));
    // `SEA,BOS` is likelier than the same airports' ids, `14747,10721`.
    prefer(pairs, |pair| pair.from.kind == CellType::Text && pair.to.kind == CellType::Text);
    // A question offers the pairs in this order, and travellers leave from their homes.
    pairs.sort_by_key(|pair| !matches.has_whole_home(pair.from.index()));
}

/// Returns every pair of columns that could hold places, and that agrees with the given roles.
fn possible_pairs<'a>(profiles: &'a [Profile], matches: &HomeMatches) -> Vec<Pair<'a>> {
    let columns = profiles.iter().filter(|profile| may_hold_places(profile, matches));
    let columns: Vec<&Profile> = columns.take(MAX_PLACE_COLUMNS).collect();
    let may_have_role = |profile: &Profile, role: Role| {
        profile.given == Some(role) || profiles.iter().all(|other| other.given != Some(role))
    };

    let mut pairs: Vec<Pair<'a>> = Vec::new();
    for (index, &left) in columns.iter().enumerate() {
        for &right in &columns[index + 1..] {
            if let Some(pair) = orient(left, right)
                && may_have_role(pair.from, Role::Origin)
                && may_have_role(pair.to, Role::Destination)
            {
                pairs.push(pair);
            }
        }
    }
    pairs
}

/// Decides which of two columns is the origin. It is the `left` one, unless a header or a given
/// role says otherwise. Returns `None` if both are about the same end of a flight.
fn orient<'a>(left: &'a Profile, right: &'a Profile) -> Option<Pair<'a>> {
    let left_end: Option<End> = left.flight_end();
    let right_end: Option<End> = right.flight_end();
    if left_end.is_some() && left_end == right_end {
        return None;
    }
    if left_end == Some(End::To) || right_end == Some(End::From) {
        return Some(Ends { from: right, to: left });
    }
    Some(Ends { from: left, to: right })
}

/// Returns whether a column could be the origin or the destination.
fn may_hold_places(profile: &Profile, matches: &HomeMatches) -> bool {
    if profile.is_given() {
        return profile.given != Some(Role::Fare) && profile.flight_end().is_some();
    }
    if !has_cells_like_places(profile) {
        return false;
    }
    if matches.has_whole_home(profile.index()) {
        return true;
    }
    if profile.holds_times() {
        return false;
    }

    let words = &profile.words;
    // A price that cannot be read, such as `from €35`, is text but is not a place.
    if words.is_money() && profile.mostly(has_digit) {
        return false;
    }
    // Regions are places only under a header such as "origin country".
    if words.region().is_some() {
        return names_end(profile);
    }
    if words.names_date_or_time() || words.is_carrier() || words.is_flight_number() {
        return false;
    }
    // Numbers such as `0705` under `dep` are times.
    if profile.numbers_as.is_some() && words.is_of_schedule() {
        return false;
    }
    // Numbers are places only under a header such as "origin zone".
    names_end(profile)
        || (profile.kind == CellType::Text && !is_never_a_place(roles::infer(profile)))
}

/// Returns whether a column's cells could be places. Numbers that are not money could, because
/// zones and stops may go by number.
fn has_cells_like_places(profile: &Profile) -> bool {
    match profile.kind {
        CellType::Text => true,
        CellType::Amount => !profile.words.is_money() && !profile.has_currency,
        _ => false,
    }
}

fn is_never_a_place(role: Role) -> bool {
    matches!(role, Role::Currency | Role::Stops | Role::Weekdays | Role::RunsOn(_) | Role::Link)
}

/// Returns whether a column's given role or its header names one end of a flight. A header such as
/// "departure time" does not count.
fn names_end(profile: &Profile) -> bool {
    profile.flight_end().is_some() && (profile.is_given() || !profile.words.names_date_or_time())
}

fn both_name_ends(pair: Pair<'_>) -> bool {
    names_end(pair.from) && names_end(pair.to)
}

/// Returns whether the two columns have a value in common, and are not both constant.
fn share_values(pair: Pair<'_>) -> bool {
    let origins = &pair.from.values;
    let destinations = &pair.to.values;
    !origins.is_disjoint(destinations) && (origins.len() > 1 || destinations.len() > 1)
}

fn both_have_homes(pair: Pair<'_>, matches: &HomeMatches) -> bool {
    matches.has_whole_home(pair.from.index()) && matches.has_whole_home(pair.to.index())
}

/// Returns whether a column holds whole routes, such as `SEA-BOS`.
///
/// Most of its values must join two names. A single name may have a hyphen too, so one more sign is
/// needed: the header says "route", every value joins two names, or some name occurs on both sides.
fn has_two_places_in_each_cell(profile: &Profile) -> bool {
    let routes: Vec<Ends<&str>> =
        profile.values.iter().filter_map(|value| split_route(value)).collect();
    if profile.kind != CellType::Text || 2 * routes.len() <= profile.values.len() {
        return false;
    }
    let is_destination = |name: &str| routes.iter().any(|route| route.to == name);
    profile.words.is_route()
        || routes.len() == profile.values.len()
        || routes.iter().any(|route| is_destination(route.from))
}

/// Splits a `value` such as `sea - bos` into two names, each of which must have a letter.
fn split_route(value: &str) -> Option<Ends<&str>> {
    let (from, to) = PLACE_SEPARATORS.iter().find_map(|separator| value.split_once(separator))?;
    if !from.contains(char::is_alphabetic) || !to.contains(char::is_alphabetic) {
        return None;
    }
    Some(Ends { from: from.trim(), to: to.trim() })
}
