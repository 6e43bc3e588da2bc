//! Works out what a table's headers say about its fares, once the fare columns are known: their
//! currency, and whether they are one-way or round-trip fares.

use super::options::ColumnOptions;
use super::profile::Profile;
use super::profiles::Profiles;
use crate::plan::table::cell::currency;
use crate::plan::table::{Note, Role};

/// Returns a note for each column of fares that seems to hold ids, or the wrong kind of fare. For
/// example, a `round trip price` gets a note unless the user asked for round trips.
pub(super) fn doubts_about_fares(profiles: &Profiles, options: &ColumnOptions<'_>) -> Vec<Note> {
    let mut notes: Vec<Note> = Vec::new();
    for fare in profiles.with_role(Role::Fare) {
        if fare.is_like_id() {
            notes.push(Note::FareIsId(fare.column.clone()));
        }
        let says_round_trip = fare.words.is_round_trip();
        if says_round_trip && !options.has_round_trips {
            notes.push(Note::FareIsRoundTrip(fare.column.clone()));
        }
        if fare.words.is_one_way() && !says_round_trip && options.has_round_trips {
            notes.push(Note::FareIsOneWay(fare.column.clone()));
        }
    }
    notes
}

/// Leaves the role of a currency only with the column that gives the fare's currency.
///
/// A column with a plain header such as `currency` is best. After that, the column nearest to the
/// fare wins, and then the one on its right, as in `tax,tax ccy,fare,fare ccy`.
pub(super) fn keep_one_currency(profiles: &mut Profiles, fare_column: usize, fare_header: &str) {
    // Beside `price (EUR)`, a `local currency` is not the fare's. A place's currency, such as
    // `destination currency`, never is.
    let fare_names_currency = currency::find_in_header(fare_header).is_some();
    let may_be_of_fare = |profile: &&Profile| {
        has_plain_currency_header(profile)
            || (!fare_names_currency && profile.words.flight_end().is_none())
    };

    let candidates = profiles.with_role(Role::Currency).filter(may_be_of_fare);
    let best: Option<&Profile> = candidates.min_by_key(|profile| {
        let distance: usize = profile.index().abs_diff(fare_column);
        let is_left_of_fare = profile.index() < fare_column;
        (!has_plain_currency_header(profile), distance, is_left_of_fare)
    });
    profiles.keep_only(Role::Currency, best.map(Profile::index));
}

/// Returns whether a header says no more than `currency`, `ccy` or `currency code`.
fn has_plain_currency_header(profile: &Profile) -> bool {
    profile.words.is_only(&["currency ccy code"]) && profile.words.has("currency ccy")
}

/// Returns whether the headers show that the fares are one-way fares.
///
/// Either every fare's header says so, or the way back has a price of its own, as in `price,return
/// price`. The second rule does not apply to a fare that may cover both ways, such as a `total`.
pub(super) fn are_fares_one_way(profiles: &Profiles) -> bool {
    if profiles.with_role(Role::Fare).all(|fare| fare.words.is_one_way()) {
        return true;
    }
    if profiles.with_role(Role::Fare).any(may_cover_both_ways) {
        return false;
    }
    profiles.with_role(Role::Unknown).any(is_price_of_way_back)
}

fn may_cover_both_ways(fare: &Profile) -> bool {
    fare.words.is_round_trip() || fare.words.has("total")
}

fn is_price_of_way_back(profile: &Profile) -> bool {
    profile.is_numeric && profile.words.is_money() && profile.words.has("return ret inbound back")
}
