//! The rules that recognise the details of a flight other than its dates and times.
//!
//! A rule whose name starts with `holds` judges a column by its cells, and needs no known header.
//! The rules see the cells in lower case.

use crate::plan::table::cell::{Count, currency, yes_or_no};
use crate::plan::table::columns::profile::{CellType, Profile};
use crate::plan::table::columns::words::Vocabulary;

/// The highest number that is plausible as a count of stops.
const MAX_PLAUSIBLE_STOPS: f64 = 9.0;

/// Recognises a column with no header and no cells, such as a gap between a table and remarks
/// beside it.
pub(super) fn is_blank(profile: &Profile) -> bool {
    profile.column.header.is_empty() && profile.kind == CellType::Empty
}

/// Recognises a header such as `booking url`. Amounts are not links, because `website` may stand
/// above the fares that a website offers.
pub(super) fn is_link(profile: &Profile) -> bool {
    profile.words.has("link* url* href deeplink website") && profile.kind != CellType::Amount
}

/// Recognises a column in which most cells look like `https://example.com`.
pub(super) fn holds_links(profile: &Profile) -> bool {
    profile.mostly(|cell| cell.starts_with("http") || cell.starts_with("www."))
}

/// Recognises a header such as `currency` or `fare ccy`.
///
/// A column of amounts needs the header `currency` alone, because the amounts under `price in local
/// currency` are fares.
pub(super) fn is_currency(profile: &Profile) -> bool {
    if !profile.words.has("currenc* ccy cur curr") {
        return false;
    }
    profile.kind != CellType::Amount || profile.is_only("currency")
}

/// Recognises a column in which most cells name a currency, such as `USD` or `€`.
pub(super) fn holds_currencies(profile: &Profile) -> bool {
    profile.mostly(currency::is_named)
}

/// Recognises a header such as `number of stops` above `1`, or `direct` above `yes`.
///
/// Large numbers and amounts with a currency do not count, because `129` under `nonstop` is the
/// fare of a nonstop flight.
pub(super) fn is_count_of_stops(profile: &Profile) -> bool {
    const STOPS: Vocabulary = "stop* nonstop* direct layover* connections connecting transfer* \
        changes segments legs";
    if !profile.words.has(STOPS) {
        return false;
    }
    let header_fits = profile.is_only(STOPS) || profile.is_only("non stop");
    let is_too_large =
        |cell: &str| cell.parse().is_ok_and(|count: f64| count > MAX_PLAUSIBLE_STOPS);
    header_fits && !profile.has_currency && !profile.mostly(is_too_large)
}

/// Recognises a header such as `via` or `layover airports` above places, such as `OSL, CPH`.
pub(super) fn is_list_of_stops(profile: &Profile) -> bool {
    profile.words.has("via stop* layover* connecti* transit*")
        && matches!(profile.kind, CellType::Text | CellType::Empty)
        && profile.is_only("via stop* layover* connecti* transit* airport* city cities code* iata")
}

/// Recognises cells such as `1 stop` and `direct`. At least one cell must have such a word, because
/// bare numbers could count anything.
pub(super) fn holds_stops(profile: &Profile) -> bool {
    profile.mostly(|cell| Count::parse_stops(cell).is_some()) && profile.any(is_stops_in_words)
}

/// Returns whether `cell` gives a number of stops with a word for them, as `1 stop` does and `1`
/// does not.
fn is_stops_in_words(cell: &str) -> bool {
    let stop_words = ["stop", "direct", "layover"];
    Count::parse_stops(cell).is_some() && stop_words.iter().any(|word| cell.contains(word))
}

/// Recognises a header such as `seats left` or `availability` above counts, such as `9+`.
pub(super) fn is_seats(profile: &Profile) -> bool {
    const ALLOWED: Vocabulary =
        "seat* availab* avail capacity spaces tickets places left remain* free bookable open";
    let words = &profile.words;
    if !words.has("seat seats availab* capacity spaces places left remain*") {
        return false;
    }
    if !profile.is_only(ALLOWED) {
        return false;
    }
    // A header such as `seat` or `seat no` says which seat was booked, and not how many are left.
    let is_seat_number = words.is_only(&["seat no nr number"]) && !words.has("of");
    if is_seat_number || !profile.any(|cell| Count::parse_seats(cell).is_some()) {
        return false;
    }
    // The cells `1` and `0` mean yes and no under `available`, but are counts under `seats`.
    words.has("seats capacity count") || !profile.mostly(|cell| yes_or_no(cell).is_some())
}

/// Recognises a header such as `airline`, but not `airline fare`.
pub(super) fn is_carrier(profile: &Profile) -> bool {
    profile.words.has("carrier airline* operator company airways") && !profile.words.is_money()
}

/// Recognises a header such as `flight` or `train no`.
pub(super) fn is_flight_number(profile: &Profile) -> bool {
    profile.words.is_flight_number()
}

/// Recognises a header such as `origin state` or `country`.
pub(super) fn is_region(profile: &Profile) -> bool {
    profile.words.region().is_some()
}

/// Recognises a header such as `distance (km)`, but not `price in miles`.
pub(super) fn is_distance(profile: &Profile) -> bool {
    profile.words.has("distance* dist km kms kilomet* miles mileage nsmiles")
        && !profile.words.is_money()
}

/// Recognises a further description of a place, such as `origin city` or `dest latitude`.
pub(super) fn is_place_name(profile: &Profile) -> bool {
    profile.words.is_of_place()
}

/// Recognises a column that identifies the rows: by a header such as `id` or `#`, or because it is
/// the first column and counts `1`, `2`, `3` or has an empty header.
pub(super) fn is_id(profile: &Profile) -> bool {
    let header: &str = &profile.column.header;
    // Libraries such as pandas write a table's index as a first column with an empty header.
    let is_unnamed_index = profile.index() == 0 && header.is_empty() && profile.is_under_header;
    // A `fare basis code` or a `class number` says what kind of fare a row has, and a `number of
    // bags` is a count. None of them identifies the row.
    let has_id_header = profile.words.is_id() && !profile.words.has("of class cabin basis");
    profile.is_counter() || is_unnamed_index || header == "#" || has_id_header
}
