//! Finds the columns that could be the fare, in a table that lacks the usual headers.
//!
//! A column is *marked as money* if its header names money or a cell has a currency. Such columns
//! are preferred. If there are none, the candidates are the *unexplained* columns of numbers, which
//! are those not known to hold something else, such as distances. Even an unlikely one is a
//! candidate, so that the reader asks the user and does not guess among them.

use super::prefer::prefer;
use super::profile::{CellType, Profile};
use super::roles;
use crate::plan::table::Role;
use crate::plan::table::cell::{Amount, DecimalMark, has_digit};
use crate::plan::table::rows::Row;

/// The kind of fare that the user says the table has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FareKind {
    OneWay,
    RoundTrip,
}

impl FareKind {
    fn wanted(has_round_trips: bool) -> Self {
        if has_round_trips { FareKind::RoundTrip } else { FareKind::OneWay }
    }
}

/// Returns the columns that could be the fare, with the likelier ones first. If there is exactly
/// one, it is the fare.
///
/// The `place_columns` are left out, and so are the columns that the user gave a role.
pub(super) fn candidates<'a>(
    profiles: &'a [Profile],
    place_columns: &[usize],
    has_round_trips: bool,
) -> Vec<&'a Profile> {
    let wanted = FareKind::wanted(has_round_trips);
    let mut numeric: Vec<&Profile> = Vec::new();
    for profile in profiles {
        let is_taken = place_columns.contains(&profile.index()) || profile.is_given();
        if !is_taken && may_hold_numbers(profile, profiles) {
            numeric.push(profile);
        }
    }

    let marked: Vec<&Profile> = best_marked_as_money(&numeric, wanted);
    if !marked.is_empty() {
        return marked;
    }
    unexplained_numbers(&numeric, wanted)
}

/// Returns whether a column's header could be that of the kind of fare that the table is to have.
pub(super) fn may_be_headed_as_fare(profile: &Profile, has_round_trips: bool) -> bool {
    is_likely_fare(profile, FareKind::wanted(has_round_trips))
}

/// Returns whether a column has numbers, or may have them below the first rows.
///
/// A column headed `price` may start with empty cells. But if a blank column also separates it from
/// the rest of the table, it is taken for a remark written beside the table.
fn may_hold_numbers(profile: &Profile, profiles: &[Profile]) -> bool {
    if profile.is_numeric {
        return true;
    }
    if profile.kind != CellType::Empty || !profile.words.is_money() {
        return false;
    }
    let column: usize = profile.index();
    let follows_blank_column = column > 0 && roles::infer(&profiles[column - 1]) == Role::Blank;
    !follows_blank_column
}

/// Returns the best of the `numeric` columns that are marked as money and are likely to be fares.
///
/// If round trips are wanted, `round trip fare` beats `fare`. After that, a plain header such as
/// `amount` beats a longer one such as `base amount`.
fn best_marked_as_money<'a>(numeric: &[&'a Profile], wanted: FareKind) -> Vec<&'a Profile> {
    let mut marked: Vec<&Profile> = numeric.to_vec();
    marked.retain(|profile| is_marked_as_money(profile) && is_likely_fare(profile, wanted));
    if wanted == FareKind::RoundTrip {
        prefer(&mut marked, |profile| profile.words.is_round_trip());
    }
    prefer(&mut marked, |profile| profile.words.is_plain_money());
    marked
}

/// Returns the `numeric` columns that nothing else explains, with the likely fares first. In
/// `from,to,km,economy`, that is `economy`. Returns no column unless at least one is likely.
fn unexplained_numbers<'a>(numeric: &[&'a Profile], wanted: FareKind) -> Vec<&'a Profile> {
    let mut unexplained: Vec<&Profile> = numeric.to_vec();
    unexplained.retain(|profile| !is_explained(profile) && !is_other_kind(profile, wanted));

    // Beside a `round trip price`, a column that is not marked as money is a one-way fare only if
    // its header says `one way`. The same holds with the two kinds swapped.
    let has_price_of_other_kind =
        numeric.iter().any(|profile| is_other_kind(profile, wanted) && is_marked_as_money(profile));
    if has_price_of_other_kind {
        unexplained.retain(|profile| profile.words.is_one_way() || profile.words.is_round_trip());
    }

    let (likely, unlikely): (Vec<&Profile>, Vec<&Profile>) =
        unexplained.iter().partition(|profile| is_likely_fare(profile, wanted));
    if likely.is_empty() {
        return Vec::new();
    }
    [likely, unlikely].concat()
}

/// Returns whether the header names money, or a cell has a currency.
fn is_marked_as_money(profile: &Profile) -> bool {
    profile.words.is_money() || profile.has_currency
}

/// Returns whether the header names the kind of fare that is not `wanted`.
fn is_other_kind(profile: &Profile, wanted: FareKind) -> bool {
    match wanted {
        FareKind::OneWay => profile.words.is_round_trip(),
        FareKind::RoundTrip => profile.words.is_one_way(),
    }
}

/// Returns whether the header could be that of a fare of the `wanted` kind. The headers `fare id`
/// and `bag fee` could not.
fn is_likely_fare(profile: &Profile, wanted: FareKind) -> bool {
    !profile.words.is_id() && !profile.words.rules_out_fare() && !is_other_kind(profile, wanted)
}

/// Returns whether a column of numbers is known to hold something other than fares.
fn is_explained(profile: &Profile) -> bool {
    match roles::infer(profile) {
        // A column of fares may be headed by the name of a carrier, such as `Wren Airways`, or by
        // the name of a place. So only a header that clearly rules out a fare explains the numbers.
        Role::Unknown | Role::Carrier => profile.words.clearly_rules_out_fare(),
        // The numbers under `train` may be fares, but those under `train no` are not.
        Role::FlightNumber => profile.words.is_id(),
        _ => true,
    }
}

/// Returns whether the `candidates` look like the fares of rival carriers, so that the user may
/// want the lowest in each row of `body`.
///
/// In `from,to,Finch,Wren`, each carrier is likely to be the cheapest somewhere. In
/// `from,to,net,gross`, one column is always the lowest, so the two are not rivals. Columns also
/// count as rivals if one is headed as a carrier, or if each lacks a fare in some row.
pub(super) fn are_rivals(candidates: &[&Profile], body: &[&Row]) -> bool {
    if candidates.len() < 2 || candidates.iter().any(|profile| profile.column.header.is_empty()) {
        return false;
    }
    if candidates.iter().any(|profile| roles::infer(profile) == Role::Carrier) {
        return true;
    }
    let has_gap = |profile: &Profile| body.iter().any(|row| fare_in(row, profile).is_none());
    if candidates.iter().all(|profile| has_gap(profile)) {
        return true;
    }
    !is_one_always_lowest(candidates, body)
}

/// Returns whether one of the `candidates` has the lowest fare in every row of `body`.
fn is_one_always_lowest(candidates: &[&Profile], body: &[&Row]) -> bool {
    let mut always_lowest: Vec<&Profile> = candidates.to_vec();
    for row in body {
        let fares = candidates.iter().filter_map(|profile| fare_in(row, profile));
        let lowest: Option<u64> = fares.min();
        always_lowest.retain(|profile| fare_in(row, profile) == lowest);
    }
    !always_lowest.is_empty()
}

/// Returns the amount that `row` has in a column, in billionths, or `None` if it has none above
/// zero. The table's decimal mark is not known yet, so the first mark that fits is used.
fn fare_in(row: &Row, profile: &Profile) -> Option<u64> {
    let cell: &str = row.cell(profile.index());
    if !has_digit(cell) {
        return None;
    }
    let amount = Amount::parse(cell).ok()?;
    let value = DecimalMark::ALL.iter().find_map(|&mark| amount.read(mark))?;
    if value.billionths == 0 {
        return None;
    }
    Some(value.billionths)
}
