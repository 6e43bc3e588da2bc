//! The one table from which a column gets its role: by the words of its header, and by its values.

use jiff::SignedDuration;
use jiff::civil::Weekday;

use super::profile::{CellType, Profile};
use super::words::Vocabulary;
use crate::plan::table::Role::{self, *};
use crate::plan::table::cell::{
    Amount, Count, Value, currency, days_later, has_digit, minutes, weekday, weekdays, yes_or_no,
};
use crate::plan::table::pairs::End;

/// A role, words of which the header must have one if any are given, and what else must hold.
type Rule = (Role, Vocabulary, fn(&Profile) -> bool);

/// A column has the role of the first rule that fits.
#[rustfmt::skip]
const ROLES: &[Rule] = &[
    (Blank, "", |p| p.column.header.is_empty() && p.kind == CellType::Empty),
    (Link, "link* url* href deeplink website", |p| p.kind != CellType::Amount),
    (Currency, "currenc* ccy cur curr", |p| p.kind != CellType::Amount || p.is_only("currency")),
    (Stops, STOPS, is_stops),
    (Stops, "via stop* layover* connecti* transit*", is_list_of_stops),
    (Seats, "seat seats availab* capacity spaces places left remain*", is_seats),
    (Return, "return* ret inbound back homeward", is_return),
    (Collected, COLLECTING, is_collected),
    (Collected, "as timestamp ts", |p| p.has_dates() && p.is_only("as timestamp ts date* utc")),
    (DaysAhead, "day days nextday dayoffset", is_days_ahead),
    (Duration, "duration* dur elapsed length time hours hrs minutes mins", is_duration),
    (LastDay, "to until till end* last expir* discontinu* thru through", is_season),
    (FirstDay, "from start* begin* first effective since", is_season),
    (Year, "year yr yyyy", |p| p.is_part_of_date("year yr yyyy")),
    (Day, "day dom dayofmonth dd date", is_day_of_month),
    (Month, "month mm", |p| p.is_part_of_date("month mm name")),
    (Weekdays, "days day weekday* dow dayofweek runs operat* freq* schedule", is_weekdays),
    // Any other date or time is a candidate for the departure or the arrival. A header that says
    // "date" is believed, so that an unreadable one is an error.
    (Departure, "", |p| p.is_moment() || (p.kind == CellType::Text && p.words.is_date())),
    (Carrier, "carrier airline* operator company airways", |p| !p.words.is_money()),
    (FlightNumber, "", |p| p.words.is_flight_number()),
    (Region, "", |p| p.words.region().is_some()),
    (Distance, "distance* dist km kms kilomet* miles mileage nsmiles", |p| !p.words.is_money()),
    (PlaceName, "", |p| p.words.is_of_place()),
    // Where the header says nothing, the values may.
    (Currency, "", |p| p.mostly(currency::is_named)),
    (Stops, "", |p| p.mostly(|it| Count::parse_stops(it).is_some()) && p.any(spells_stops)),
    (Weekdays, "", |p| p.mostly(|it| it.len() > 2 && weekdays(it).is_some()) && p.any(spells_days)),
    (Duration, "", |p| p.mostly(spells_duration) && !p.words.has(WAITING)),
    (Link, "", |p| p.mostly(|it| it.starts_with("http") || it.starts_with("www."))),
    (Id, "", is_id),
];

const WAITING: Vocabulary = "layover* stop* wait* connect* transfer* transit delay* return* stay";
const STOPS: Vocabulary = "stop* nonstop* direct layover* connections connecting transfer* \
    changes segments legs";
const COLLECTING: Vocabulary = "accessed asof booked booking captur* check* collect* crawl* creat* \
    download* extract* fetch* found gathered import* insert* logged modified observ* obtained \
    polled price priced pricing pulled purchas* quer* quot* recorded request* retriev* sampl* \
    scrap* search* seen snapshot* updat*";

pub(super) fn of(profile: &Profile) -> Role {
    let fits = |&&(_, words, holds): &&Rule| {
        (words.is_empty() || profile.words.has(words)) && holds(profile)
    };
    runs_on(profile).or(ROLES.iter().find(fits).map(|&(role, ..)| role)).unwrap_or(Unknown)
}

/// Whether several columns may be given `role`. A list's names are joined, and its head counts add
/// up.
pub(super) fn may_repeat(role: Role) -> bool {
    matches!(
        role,
        Fare | Stops
            | Departure
            | Arrival
            | Return
            | Carrier
            | FlightNumber
            | Link
            | Id
            | Distance
            | Region
            | Name
            | HeadCount
    )
}

/// A column of yes or no for one day of the week.
fn runs_on(p: &Profile) -> Option<Role> {
    let mut telling =
        p.words.all().filter(|word| !["is", "on", "runs", "operates", "op"].contains(word));
    let day = telling
        .next()
        .filter(|word| word.len() >= 2 && telling.next().is_none())
        .and_then(weekday)?;
    let day = Weekday::from_monday_zero_offset(day as i8).ok()?;
    let has_fares = p.any(|it| Amount::looks_like_amount(it) && yes_or_no(it).is_none());
    (p.values.is_empty() || (p.any(|it| yes_or_no(it).is_some()) && !has_fares))
        .then_some(RunsOn(day))
}

/// Larger numbers under "nonstop" are the fares of such flights.
fn is_stops(p: &Profile) -> bool {
    (p.is_only(STOPS) || p.is_only("non stop"))
        && !p.has_currency
        && !p.mostly(|it| it.parse().is_ok_and(|it: f64| it > 9.0))
}

fn is_collected(p: &Profile) -> bool {
    let of_other_days = "dep depart* arr arriv* travel outbound in out checkin checkout until by \
        end deadline valid*";
    p.has_dates() && !p.words.has(of_other_days)
}

/// The places of the stops, one after another.
fn is_list_of_stops(p: &Profile) -> bool {
    matches!(p.kind, CellType::Text | CellType::Empty)
        && p.is_only("via stop* layover* connecti* transit* airport* city cities code* iata")
}

/// Whether `cell` speaks of stops, rather than only counting.
fn spells_stops(cell: &str) -> bool {
    Count::parse_stops(cell).is_some()
        && ["stop", "direct", "layover"].iter().any(|it| cell.contains(it))
}

/// Whether `cell` could be nothing but days of the week.
fn spells_days(cell: &str) -> bool {
    let is_pattern = cell.len() == 7 && (cell == "1234567" || !Amount::looks_like_amount(cell));
    weekdays(cell).is_some() && (is_pattern || !has_digit(cell))
}

/// Whether `cell` is a length of time with its units.
fn spells_duration(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit() || c == 'p')
        && cell.contains('h')
        && minutes(cell, Value::Text, SignedDuration::ZERO).is_some()
}

fn is_seats(p: &Profile) -> bool {
    // One seat alone is a seat's number.
    let is_number = p.words.is_only(&["seat no nr number"]) && !p.words.has("of");
    p.is_only("seat* availab* avail capacity spaces tickets places left remain* free bookable open")
        && !is_number
        && p.any(|it| Count::parse_seats(it).is_some())
        && (p.words.has("seats capacity count") || !p.mostly(|it| yes_or_no(it).is_some()))
}

fn is_return(p: &Profile) -> bool {
    let says_when =
        p.words.has("date* day at on dep depart*") || p.is_only("return returns returning");
    !p.words.is_money()
        && !p.words.has("duration elapsed length")
        && (p.is_moment()
            || (says_when && p.kind == CellType::Empty)
            || (p.words.is_date() && p.kind == CellType::Text))
}

fn is_days_ahead(p: &Profile) -> bool {
    let is_said = p.column.header.contains('+')
        || p.words.has("offset* ahead later next plus change diff* shift after nextday dayoffset");
    let is_count = |it: &str| it.len() == 1 || days_later(it).is_some();
    let words = "day days nextday dayoffset offset* ahead later next plus change diff* shift after \
                 arr arriv* land* indicator";
    p.is_only(words)
        && (is_said
            || (p.words.flight_end() == Some(End::To)
                && p.any(|it| it == "0" || it.starts_with('+'))
                && p.mostly(is_count)))
}

fn is_duration(p: &Profile) -> bool {
    let is_said = p.words.has("duration* dur elapsed hours hrs minutes mins")
        || p.words.has("flight flying travel journey trip total air block");
    let words = "duration* dur elapsed length time flying travel journey trip air block sched* crs \
                 actual est* iso h hour* hr hrs m min mins minute* s sec* days hh mm hhmm";
    // The length of a trip may be the time spent at the destination.
    let is_time_away = p.words.has("trip days")
        && p.mostly(|it| {
            it.contains('d') && !it.contains([':', 'h'])
                || it.parse().is_ok_and(|days: u8| days <= 31)
        });
    is_said && p.is_only(words) && !p.has_dates() && !is_time_away
}

fn is_season(p: &Profile) -> bool {
    const SURE: Vocabulary = "valid* effective season* period operat* runs expir* discontinu*";
    let words = "valid* effective season* period operat* runs expir* discontinu* from to start* end* \
                 begin* first last until till since thru through date day fare price schedule service";
    let is_said = p.words.has(SURE)
        || p.words.has("first last begin* ends until till since thru through")
        || p.words.is_date();
    let is_believed = p.words.has(SURE) || p.words.has("date day");
    p.is_only(words)
        && is_said
        && (p.has_dates() || (is_believed && p.kind != CellType::Time && !p.words.is_money()))
}

fn is_day_of_month(p: &Profile) -> bool {
    p.is_part_of_date("day dom dayofmonth dd date month")
        && p.mostly(|it| it.parse::<f32>().is_ok_and(|day| day < 100.0))
}

fn is_weekdays(p: &Profile) -> bool {
    let words = "days day weekday* week* dow dayofweek run* operat* op ops freq* schedule* service \
                 name dep depart* travel";
    let is_sure = p.words.has("days weekday* week dow dayofweek operat* runs")
        && !p.words.has("freq* travel per");
    // A frequency of 7 is a count, and a day 7 may be of a month.
    let is_plain = |it: &str| weekdays(it).is_some() && it.len() > 2;
    p.is_only(words)
        && !p.words.is_carrier()
        && !(p.is_moment() && p.any(|it| weekdays(it).is_none()))
        && (is_sure || p.any(is_plain))
}

fn is_id(p: &Profile) -> bool {
    // A fare's code or a class's number says what kind of fare it is.
    let is_index = p.index() == 0 && p.column.header.is_empty() && p.is_under_header;
    p.is_counter()
        || is_index
        || p.column.header == "#"
        || (p.words.is_id() && !p.words.has("of class cabin basis"))
}
