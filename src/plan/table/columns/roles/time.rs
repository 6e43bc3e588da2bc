//! The rules that recognise columns of dates, times and durations.
//!
//! Most rules have two lists of words. The header must have a word from the first, and may have no
//! words but those in `ALLOWED` and fillers such as `of`. A rule whose name starts with `holds`
//! judges a column by its cells, and needs no known header. The rules see the cells in lower case.

use jiff::SignedDuration;
use jiff::civil::Weekday;

use crate::plan::table::cell::{
    Amount, Value, days_later, has_digit, minutes, weekday, weekdays, yes_or_no,
};
use crate::plan::table::columns::profile::{CellType, Profile};
use crate::plan::table::columns::words::Vocabulary;
use crate::plan::table::pairs::End;

/// Recognises any date or time that no earlier rule has claimed. The schedule decides later which
/// of these columns give the departure and the arrival.
///
/// Text under a header that says `date` counts too, so that an unreadable date is an error.
pub(super) fn may_be_departure_or_arrival(profile: &Profile) -> bool {
    profile.is_moment() || (profile.kind == CellType::Text && profile.words.is_date())
}

/// Recognises when a round trip flies back, under a header such as `return date` or `inbound`. A
/// `return fare` and a `return duration` do not count.
pub(super) fn is_return(profile: &Profile) -> bool {
    let words = &profile.words;
    if !words.has("return* ret inbound back homeward") {
        return false;
    }
    if words.is_money() || words.has("duration elapsed length") {
        return false;
    }
    match profile.kind {
        CellType::Date | CellType::Time | CellType::DateAndTime => true,
        // The first rows may all be one-way fares, which leaves only the header to go by.
        CellType::Empty => {
            words.has("date* day at on dep depart*") || profile.is_only("return returns returning")
        }
        CellType::Text => words.is_date(),
        CellType::Amount => false,
    }
}

/// Recognises the date on which a price was collected, under a header such as `scraped at` or
/// `search date`.
pub(super) fn is_collection_date(profile: &Profile) -> bool {
    const COLLECTING: Vocabulary = "accessed asof booked booking captur* check* collect* crawl* \
        creat* download* extract* fetch* found gathered import* insert* logged modified observ* \
        obtained polled price priced pricing pulled purchas* quer* quot* recorded request* \
        retriev* sampl* scrap* search* seen snapshot* updat*";
    // The next list rules out `check in`, `booking deadline` and `price valid until`.
    const OTHER_DATES: Vocabulary = "dep depart* arr arriv* travel outbound in out checkin \
        checkout until by end deadline valid*";
    profile.words.has(COLLECTING) && profile.has_dates() && !profile.words.has(OTHER_DATES)
}

/// Recognises the date on which a price was collected, under a header such as `timestamp` or `as
/// of`. A header that says more, such as `departure timestamp`, does not count.
pub(super) fn is_timestamp(profile: &Profile) -> bool {
    profile.words.has("as timestamp ts")
        && profile.has_dates()
        && profile.is_only("as timestamp ts date* utc")
}

/// Recognises the number of days from a flight's departure to its arrival, under a header such as
/// `day offset`, `next day` or `+days`.
pub(super) fn is_days_ahead(profile: &Profile) -> bool {
    const ALLOWED: Vocabulary = "day days nextday dayoffset offset* ahead later next plus change \
        diff* shift after arr arriv* land* indicator";
    let words = &profile.words;
    if !words.has("day days nextday dayoffset") || !profile.is_only(ALLOWED) {
        return false;
    }
    let header_says_offset = profile.column.header.contains('+')
        || words.has("offset* ahead later next plus change diff* shift after nextday dayoffset");
    if header_says_offset {
        return true;
    }

    // An `arrival day` could also be a day of the week or of the month. A cell such as `0` or `+1`
    // shows that it is an offset.
    let may_be_offset = |cell: &str| cell.len() == 1 || days_later(cell).is_some();
    words.flight_end() == Some(End::To)
        && profile.any(|cell| cell == "0" || cell.starts_with('+'))
        && profile.mostly(may_be_offset)
}

/// Recognises how long a flight takes, under a header such as `duration`, `minutes` or `flight
/// time`.
pub(super) fn is_duration(profile: &Profile) -> bool {
    const ALLOWED: Vocabulary = "duration* dur elapsed length time flying travel journey trip air \
        block sched* crs actual est* iso h hour* hr hrs m min mins minute* s sec* days hh mm hhmm";
    let words = &profile.words;
    if !words.has("duration* dur elapsed length time hours hrs minutes mins") {
        return false;
    }
    // The words `time` and `length` are too vague alone, and need a word for the journey.
    let header_says_duration = words.has("duration* dur elapsed hours hrs minutes mins")
        || words.has("flight flying travel journey trip total air block");
    if !header_says_duration || !profile.is_only(ALLOWED) || profile.has_dates() {
        return false;
    }
    // A `trip length` of `7` or `7 days` is the time that is spent at the destination.
    let is_time_away = words.has("trip days") && profile.mostly(is_number_of_days);
    !is_time_away
}

/// Returns whether `cell` looks like a whole number of days, such as `7d`, `7 days` or a bare
/// number of up to a month.
fn is_number_of_days(cell: &str) -> bool {
    let has_only_days = cell.contains('d') && !cell.contains([':', 'h']);
    has_only_days || cell.parse().is_ok_and(|days: u8| days <= 31)
}

/// Recognises cells such as `3h 5m`, unless the header says that they are some other length of
/// time, as `layover` does.
pub(super) fn holds_durations(profile: &Profile) -> bool {
    const NOT_FLYING: Vocabulary =
        "layover* stop* wait* connect* transfer* transit delay* return* stay";
    profile.mostly(is_duration_with_hours) && !profile.words.has(NOT_FLYING)
}

/// Returns whether `cell` is a duration that names its hours, such as `3h 5m` or ISO 8601's `pt3h`.
fn is_duration_with_hours(cell: &str) -> bool {
    cell.starts_with(|first: char| first.is_ascii_digit() || first == 'p')
        && cell.contains('h')
        && minutes(cell, Value::Text, SignedDuration::ZERO).is_some()
}

/// Recognises the first day on which a flight runs, under a header such as `valid from`.
pub(super) fn is_start_of_season(profile: &Profile) -> bool {
    profile.words.has("from start* begin* first effective since") && is_bound_of_season(profile)
}

/// Recognises the last day on which a flight runs, under a header such as `valid to` or `expires`.
pub(super) fn is_end_of_season(profile: &Profile) -> bool {
    profile.words.has("to until till end* last expir* discontinu* thru through")
        && is_bound_of_season(profile)
}

/// Returns whether a column gives one bound of a season, which is the period in which a flight
/// runs.
fn is_bound_of_season(profile: &Profile) -> bool {
    const SEASON: Vocabulary = "valid* effective season* period operat* runs expir* discontinu*";
    const ALLOWED: Vocabulary = "valid* effective season* period operat* runs expir* discontinu* \
        from to start* end* begin* first last until till since thru through date day fare price \
        schedule service";
    let words = &profile.words;
    // A bare `from`, `to`, `start` or `end` is not enough, because it may be an end of the flight.
    let header_says_bound = words.has(SEASON)
        || words.has("first last begin* ends until till since thru through")
        || words.is_date();
    if !header_says_bound || !profile.is_only(ALLOWED) {
        return false;
    }
    if profile.has_dates() {
        return true;
    }
    // The first cells may have no dates, since an empty cell sets no limit. The header must then
    // leave no doubt, as `valid to` does and `last price` does not.
    let header_is_clear = words.has(SEASON) || words.has("date day");
    header_is_clear && profile.kind != CellType::Time && !words.is_money()
}

/// Recognises the year of a date that is split over columns, as in `year,month,day`.
pub(super) fn is_year(profile: &Profile) -> bool {
    const YEAR: Vocabulary = "year yr yyyy";
    profile.words.has(YEAR) && profile.is_part_of_date(YEAR)
}

/// Recognises the month of a date that is split over columns, under a header such as `month name`.
pub(super) fn is_month(profile: &Profile) -> bool {
    profile.words.has("month mm") && profile.is_part_of_date("month mm name")
}

/// Recognises the day of a date that is split over columns, under a header such as `day of month`.
/// Most cells must be numbers below 100, because `day` may also stand above `Mon`.
pub(super) fn is_day_of_month(profile: &Profile) -> bool {
    profile.words.has("day dom dayofmonth dd date")
        && profile.is_part_of_date("day dom dayofmonth dd date month")
        && profile.mostly(|cell| cell.parse().is_ok_and(|day: f32| day < 100.0))
}

/// Recognises the days of the week on which a flight runs, under a header such as `days of
/// operation` or `frequency`.
pub(super) fn is_weekdays(profile: &Profile) -> bool {
    const ALLOWED: Vocabulary = "days day weekday* week* dow dayofweek run* operat* op ops freq* \
        schedule* service name dep depart* travel";
    let words = &profile.words;
    if !words.has("days day weekday* dow dayofweek runs operat* freq* schedule") {
        return false;
    }
    // The pattern `operat*` also matches `operator`, which is a carrier.
    if !profile.is_only(ALLOWED) || words.is_carrier() {
        return false;
    }
    // A `departure day` may be a date.
    if profile.is_moment() && profile.any(|cell| weekdays(cell).is_none()) {
        return false;
    }
    // Under a vaguer header, such as `frequency` or `days per week`, the cells must settle it.
    let header_is_clear = words.has("days weekday* week dow dayofweek operat* runs")
        && !words.has("freq* travel per");
    header_is_clear || profile.any(is_likely_weekdays)
}

/// Recognises cells such as `mon-fri` and `1.3.5..`. At least one cell must be unmistakable,
/// because `135` could be any number.
pub(super) fn holds_weekdays(profile: &Profile) -> bool {
    profile.mostly(is_likely_weekdays) && profile.any(is_unmistakable_weekdays)
}

/// Returns whether `cell` gives days of the week in more than two bytes. A shorter cell proves
/// nothing: a frequency of `7` is a count, and a day `7` may be a day of the month.
fn is_likely_weekdays(cell: &str) -> bool {
    cell.len() > 2 && weekdays(cell).is_some()
}

/// Returns whether `cell` could be nothing but days of the week. Such a cell is in words, as `sat
/// sun` is, or has a position for each of the seven days, as `1.3.5..` has.
fn is_unmistakable_weekdays(cell: &str) -> bool {
    let is_pattern = cell.len() == 7 && (cell == "1234567" || !Amount::looks_like_amount(cell));
    weekdays(cell).is_some() && (is_pattern || !has_digit(cell))
}

/// Returns the day of the week for which the column says yes or no, as `runs on Monday` above `Y`
/// does. Returns `None` for any other column.
pub(super) fn single_weekday(profile: &Profile) -> Option<Weekday> {
    let day: Weekday = weekday_in_header(profile)?;
    if profile.values.is_empty() {
        return Some(day);
    }
    // A column headed `Monday` may instead hold Monday's fares.
    let is_fare = |cell: &str| Amount::looks_like_amount(cell) && yes_or_no(cell).is_none();
    if profile.any(is_fare) || !profile.any(|cell| yes_or_no(cell).is_some()) {
        return None;
    }
    Some(day)
}

/// Returns the day that a header such as `Mon` or `is_monday` names. A single letter is too short
/// to count.
fn weekday_in_header(profile: &Profile) -> Option<Weekday> {
    let fillers = ["is", "on", "runs", "operates", "op"];
    let mut other_words = profile.words.all().filter(|word| !fillers.contains(word));
    let word: &str = other_words.next()?;
    if word.len() < 2 || other_words.next().is_some() {
        return None;
    }
    let days_after_monday: u8 = weekday(word)?;
    Weekday::from_monday_zero_offset(days_after_monday as i8).ok()
}
