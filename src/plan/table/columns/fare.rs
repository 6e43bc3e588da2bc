//! Finds the columns that could be the fare. It is never chosen by elimination among numbers.

use super::profile::{CellType, Profile, keep_best};
use super::roles;
use crate::plan::table::Role;
use crate::plan::table::cell::{Amount, DecimalMark, has_digit};
use crate::plan::table::rows::Row;

/// The candidates, apart from those `taken` for places. If there is one, it is the fare.
pub(super) fn candidates<'a>(
    profiles: &'a [Profile],
    taken: &[usize],
    has_round_trips: bool,
) -> Vec<&'a Profile> {
    let is_money = |p: &Profile| p.words.is_money() || p.has_currency;
    let is_other_trip =
        |p: &Profile| if has_round_trips { p.words.is_one_way() } else { p.words.is_round_trip() };
    let is_likely = |p: &Profile| !p.words.is_id() && !p.words.is_no_fare() && !is_other_trip(p);
    // A column may start without fares, but one that stands apart as well is a note.
    let stands_apart = |p: &Profile| {
        p.index().checked_sub(1).is_some_and(|left| roles::of(&profiles[left]) == Role::Blank)
    };
    let has_numbers = |p: &&Profile| {
        p.is_numeric || (p.kind == CellType::Empty && p.words.is_money() && !stands_apart(p))
    };
    let numbers = || {
        profiles.iter().filter(has_numbers).filter(|p| !taken.contains(&p.index()) && !p.is_given())
    };

    let mut named: Vec<&Profile> = numbers().filter(|p| is_money(p) && is_likely(p)).collect();
    keep_best(&mut named, |p| usize::from(has_round_trips && p.words.is_round_trip()));
    keep_best(&mut named, |p| usize::from(p.words.is_plain_money()));
    if !named.is_empty() {
        return named;
    }
    let mut left: Vec<&Profile> =
        numbers().filter(|p| !is_accounted_for(p) && !is_other_trip(p)).collect();
    // Beside the price of another kind of trip, a number that does not say it is money is not.
    if numbers().any(|p| is_other_trip(p) && is_money(p)) {
        left.retain(|p| p.words.is_one_way() || p.words.is_round_trip());
    }
    let (likely, unlikely): (Vec<&Profile>, Vec<&Profile>) =
        left.iter().partition(|p| is_likely(p));
    if likely.is_empty() { likely } else { [likely, unlikely].concat() }
}

/// Whether a column of numbers is known to be something else. A carrier's name or a place's may
/// stand above its fares.
fn is_accounted_for(profile: &Profile) -> bool {
    match roles::of(profile) {
        Role::Unknown | Role::Carrier => profile.words.is_wholly_no_fare(),
        Role::FlightNumber => profile.words.is_id(),
        _ => true,
    }
}

/// Whether `candidates` look like the fares of rival carriers: none is the least in every row.
pub(super) fn are_rivals(candidates: &[&Profile], body: &[&Row]) -> bool {
    let amount = |row: &Row, profile: &Profile| {
        let amount =
            Amount::parse(Some(row.cell(profile.index())).filter(|it| has_digit(it))?).ok()?;
        DecimalMark::ALL
            .iter()
            .find_map(|&mark| amount.read(mark))
            .map(|it| it.billionths)
            .filter(|&it| it > 0)
    };
    let least: Vec<Option<u64>> =
        body.iter().map(|row| candidates.iter().filter_map(|it| amount(row, it)).min()).collect();
    let is_always_least =
        |it: &&Profile| body.iter().zip(&least).all(|(row, &least)| amount(row, it) == least);
    let is_carrier = |it: &&Profile| roles::of(it) == Role::Carrier;
    let has_gap = |it: &&Profile| body.iter().any(|row| amount(row, it).is_none());
    candidates.len() > 1
        && candidates.iter().all(|it| !it.column.header.is_empty())
        && (!candidates.iter().any(is_always_least)
            || candidates.iter().any(is_carrier)
            || candidates.iter().all(has_gap))
}
