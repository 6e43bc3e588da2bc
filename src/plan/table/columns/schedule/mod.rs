//! Settles which of the columns of time a table uses.

use jiff::SignedDuration;

use super::options::ColumnOptions;
use super::profile::{CellType, Profile};
use super::profiles::Profiles;
use super::when::{Candidates, TimeColumns, is_any_moment};
use crate::plan::table::cell::{Moment, Value};
use crate::plan::table::pairs::{End, Times};
use crate::plan::table::{Column, Note, Refusal, Role, TableError, When, message};
use crate::plan::timetable::Timing;
use crate::plan::timetable::clock::DAY;

/// What a table's roles do not say of its columns of time.
pub(crate) struct Schedule {
    /// The columns whose cells add up to the departure, and to the arrival.
    pub(crate) time_columns: Times<Vec<usize>>,
    /// Whether the header of each end says that its times are in UTC.
    pub(crate) is_utc: Times<bool>,
    /// The columns whose cells add up to a round trip's return.
    pub(crate) return_columns: Vec<usize>,
    /// What a bare number in the column of durations counts.
    pub(crate) duration_unit: SignedDuration,
    /// `None` unless a timetable is asked for.
    pub(crate) timing: Option<Timing>,
}

impl Schedule {
    /// Settles the roles of time in `profiles`, and adds what it assumed to `notes`. Every column
    /// of dates or times starts with the role of the departure.
    pub(super) fn choose(
        profiles: &mut Profiles,
        options: &ColumnOptions<'_>,
        notes: &mut Vec<Note>,
    ) -> Result<Self, TableError> {
        let is_timetable = options.is_timetable;
        let moment_count = profiles.iter().filter(|profile| is_any_moment(profile)).count();
        clear_incomplete_date(profiles)?;
        ignore_hidden_dates(profiles);
        let forced: Vec<usize> = pair_dates_with_times(profiles);
        if is_timetable {
            believe_headers(profiles);
        }

        let candidates = Candidates { profiles, forced };
        let time_columns: TimeColumns = match options.when {
            _ if !is_timetable => candidates.likeliest(),
            Some(when) => given_times(profiles, when)?,
            None => candidates.only()?,
        };
        let travel_date: Option<usize> = candidates.travel_date();
        profiles.clear_roles(|profile| profile.column.role == Role::Departure);
        for &column in &time_columns.departs {
            profiles.set_role(column, Role::Departure);
        }
        for &column in &time_columns.arrives {
            profiles.set_role(column, Role::Arrival);
        }

        let departure: Contents = contents_of(profiles, &time_columns.departs);
        let arrival: Contents = contents_of(profiles, &time_columns.arrives);
        let has_date_parts = !departure.has_date && profiles.has_role(Role::Day);
        let is_daily = !departure.has_date && !has_date_parts;
        if !has_date_parts {
            profiles.clear_roles(|profile| is_part(profile.column.role));
        }
        // A row that has its own date runs on that date, and outside a timetable it runs on any.
        if !is_daily || !is_timetable {
            profiles.clear_roles(|profile| profile.column.role.is_recurring());
        }
        for role in SINGLE_COLUMN_ROLES {
            profiles.keep_first(role);
        }
        let duration_unit = choose_duration(profiles, is_timetable, departure.has_time, notes);
        let return_columns: Vec<usize> = choose_returns(profiles);

        if !is_timetable {
            let day_column = profiles.first_with_role(Role::Day).map(Column::index);
            if let Some(column) = travel_date.or(day_column) {
                notes.push(Note::DatesIgnored(profiles[column].column.clone()));
            }
        } else if options.when.is_none()
            && let Some(note) = inferred_times_note(profiles, &time_columns, moment_count)
        {
            notes.push(note);
        }
        if is_timetable && options.has_round_trips && (return_columns.is_empty() || is_daily) {
            return Err(Refusal::NoReturnDates.into());
        }

        let mut timing = Timing::new(departure.has_time && arrival.has_time, is_daily);
        timing.has_round_trips = options.has_round_trips;
        let says_utc = |column: &usize| profiles[*column].words.has("utc gmt zulu");
        Ok(Schedule {
            is_utc: time_columns.as_ref().map(|columns| columns.iter().any(says_utc)),
            time_columns,
            return_columns,
            duration_unit,
            timing: if is_timetable { Some(timing) } else { None },
        })
    }
}

/// The roles of time that only the first column with each role keeps.
const SINGLE_COLUMN_ROLES: [Role; 7] = [
    Role::Year,
    Role::Month,
    Role::Day,
    Role::Weekdays,
    Role::FirstDay,
    Role::LastDay,
    Role::DaysAhead,
];

/// Takes away the roles of a date's parts unless both the day and the month have a column. Fails
/// if the user gave such a role.
fn clear_incomplete_date(profiles: &mut Profiles) -> Result<(), TableError> {
    if profiles.has_role(Role::Month) && profiles.has_role(Role::Day) {
        return Ok(());
    }
    if let Some(part) = profiles.iter().find(|profile| profile.given.is_some_and(is_part)) {
        return Err(TableError::table(&message::INCOMPLETE_DATE, &[&part.column]));
    }
    // Without a month, a day is a day of the week.
    let days = profiles.with_role(Role::Day).filter(|profile| profile.words.has("day"));
    let days: Vec<usize> = days.map(Profile::index).collect();
    profiles.clear_roles(|profile| is_part(profile.column.role));
    for column in days {
        profiles.set_role(column, Role::Weekdays);
    }
    Ok(())
}

/// Returns a note of the `chosen` columns, unless their headers are plain and they are all of the
/// `moment_count` columns that have dates or times.
fn inferred_times_note(
    profiles: &Profiles,
    chosen: &TimeColumns,
    moment_count: usize,
) -> Option<Note> {
    let has_plain_header =
        |column: usize| profiles[column].words.is_time() || profiles[column].words.is_travel();
    let are_plain =
        moment_count <= chosen.all_columns().count() && chosen.all_columns().all(has_plain_header);
    if are_plain || chosen.departs.is_empty() {
        return None;
    }
    let columns: Times<Vec<Column>> = chosen
        .as_ref()
        .map(|side| side.iter().map(|&column| profiles[column].column.clone()).collect());
    Some(Note::When(columns.into_array()))
}

/// A date that a cell's format hides counts only if nothing else says on which days a flight
/// leaves.
fn ignore_hidden_dates(profiles: &mut Profiles) {
    let gives_days = |it: &Profile| match it.column.role {
        Role::Departure => {
            it.has_dates()
                && !it.hides_dates
                && it.flight_end() != Some(End::To)
                && !it.words.is_no_travel()
        }
        role => role == Role::Day,
    };
    if profiles.iter().any(gives_days) {
        profiles.iter_mut().filter(|it| it.hides_dates).for_each(|it| it.kind = CellType::Time);
    }
}

fn is_part(role: Role) -> bool {
    matches!(role, Role::Year | Role::Month | Role::Day)
}

/// Beside a `start time`, a `start date` is a departure, not a season. Returns such columns.
fn pair_dates_with_times(profiles: &mut Profiles) -> Vec<usize> {
    let stem = |it: &Profile| {
        it.words.all().filter(|word| !["date", "time"].contains(word)).collect::<String>()
    };
    let has_time = |date: &&Profile| {
        profiles.iter().any(|it| it.kind == CellType::Time && stem(it) == stem(date))
    };
    let bounds = profiles.with_role(Role::FirstDay).chain(profiles.with_role(Role::LastDay));
    let paired: Vec<usize> =
        bounds.filter(|it| !it.is_given() && has_time(it)).map(Profile::index).collect();
    paired.iter().for_each(|&column| profiles.set_role(column, Role::Departure));
    paired
}

/// Takes a header such as `departure` at its word if its cells start with figures, or if no other
/// column says when. A cell that cannot be read is then an error that names its row.
fn believe_headers(profiles: &mut Profiles) {
    let says_when = |it: &Profile| {
        it.column.role.is_recurring()
            || it.column.role == Role::Day
            || (it.column.role == Role::Departure
                && !it.words.is_no_travel()
                && it.words.flight_end() != Some(End::To))
    };
    let is_last_resort = !profiles.iter().any(says_when);
    for profile in profiles.iter_mut() {
        let has_figures = profile.mostly(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        let is_meant = match profile.kind {
            CellType::Amount => profile.numbers_as.is_some() || profile.words.is_date(),
            _ => has_figures,
        };
        let is_open = profile.column.role == Role::Unknown && profile.words.is_of_schedule();
        if is_open && (is_meant || is_last_resort) && !profile.words.is_no_travel() {
            let unread = if profile.words.is_date() { CellType::Date } else { CellType::Time };
            (profile.column.role, profile.kind) =
                (Role::Departure, profile.numbers_as.unwrap_or(unread));
        }
    }
}

/// Returns the columns that the user named for the departure and the arrival.
fn given_times(profiles: &Profiles, when: &When) -> Result<TimeColumns, TableError> {
    let departs: Vec<Column> = find_date_and_time(profiles, &when.departs)?;
    let arrives: Vec<Column> = match &when.arrives {
        Some(name) => find_date_and_time(profiles, name)?,
        None => Vec::new(),
    };
    if let Some(column) = departs.iter().chain(&arrives).find(|column| column.role == Role::Ignored)
    {
        return Err(TableError::table(&message::READ_AND_IGNORED, &[&(column.index + 1)]));
    }
    // Days of the week and the parts of a date keep their roles, wherever they are named.
    let is_moment = |column: &&Column| column.role != Role::Weekdays && !is_part(column.role);
    Ok(Times { departs, arrives }
        .map(|side| side.iter().filter(is_moment).map(Column::index).collect()))
}

/// Returns the column called `name`, or else the two columns that it joins as `DATE+TIME`.
fn find_date_and_time(profiles: &Profiles, name: &str) -> Result<Vec<Column>, Refusal> {
    let refusal: Refusal = match profiles.find(name) {
        Ok(column) => return Ok(vec![column]),
        Err(refusal) => refusal,
    };
    let (date, time) = name.split_once('+').ok_or(refusal)?;
    Ok(vec![profiles.find(date)?, profiles.find(time)?])
}

/// What the columns for one end of a flight hold between them.
struct Contents {
    has_date: bool,
    has_time: bool,
}

/// Returns what the first cells of `columns` hold. A column that could not be read counts as the
/// date if it is the first, and as the time if it is the second.
fn contents_of(profiles: &Profiles, columns: &[usize]) -> Contents {
    let mut contents = Contents { has_date: false, has_time: false };
    for (position, &column) in columns.iter().enumerate() {
        let profile: &Profile = &profiles[column];
        match profile.numbers_as.unwrap_or(profile.kind) {
            CellType::Date => contents.has_date = true,
            CellType::Time => contents.has_time = true,
            CellType::DateAndTime => contents = Contents { has_date: true, has_time: true },
            _ => {
                contents.has_date |= position == 0;
                contents.has_time |= position == 1;
            }
        }
    }
    contents
}

/// Keeps one column of durations, and returns what its bare numbers count.
fn choose_duration(
    profiles: &mut Profiles,
    is_timetable: bool,
    has_departure_time: bool,
    notes: &mut Vec<Note>,
) -> SignedDuration {
    // A "flight time" may be the time of departure, unless another column gives that.
    let is_of_day = |cell: &str| {
        Moment::read(cell, Value::Text).and_then(|it| it.time).is_some_and(|it| it < DAY)
    };
    let may_be_clock = |it: &Profile| {
        it.kind == CellType::Time && it.words.has("time") && !it.any(|cell| !is_of_day(cell))
    };
    let all = profiles
        .with_role(Role::Duration)
        .filter(|it| has_departure_time || it.is_given() || !may_be_clock(it));
    let best = all
        .min_by_key(|it| (!it.words.has("duration* elapsed"), it.words.has("actual air")))
        .map(Profile::index);
    profiles.keep_only(Role::Duration, best);
    let Some(profile) = best.map(|column| &profiles[column]) else {
        return SignedDuration::ZERO;
    };
    let units = [("m min mins minute*", 60), ("h hr hrs hour*", 3600), ("s sec*", 1)];
    let said = units.into_iter().find(|(words, _)| profile.words.has(words)).map(|(_, it)| it);
    // Minutes are whole, and no flight takes three days.
    let number = |cell: &str| cell.replace(',', ".").parse::<f64>().ok();
    let seconds = said.unwrap_or(match () {
        _ if profile.any(|it| number(it).is_some_and(|it| it.fract() != 0.0))
            && profile.mostly(|it| number(it).is_some_and(|it| it < 72.0)) =>
        {
            3600
        }
        _ if profile.mostly(|it| number(it).is_some_and(|it| it >= 1800.0 && it % 60.0 == 0.0))
            && profile.any(|it| number(it) > Some(4320.0)) =>
        {
            1
        }
        _ => 60,
    });
    let unit = SignedDuration::from_secs(seconds);
    if is_timetable && said.is_none() && profile.kind == CellType::Amount {
        notes.push(Note::DurationUnit(profile.column.clone(), unit));
    }
    unit
}

/// The date on which a round trip leaves for home, and its time if that has a column of its own.
fn choose_returns(profiles: &mut Profiles) -> Vec<usize> {
    let all = || profiles.with_role(Role::Return);
    let is_landing = |it: &&Profile| it.words.has("arr arriv* land*");
    let date = all().filter(|it| it.kind != CellType::Time).min_by_key(is_landing);
    let is_time = |it: &&Profile| it.kind == CellType::Time && !is_landing(it);
    let time =
        all().find(is_time).filter(|_| date.is_some_and(|it| it.kind != CellType::DateAndTime));
    let returns: Vec<usize> = date.into_iter().chain(time).map(|it| it.index()).collect();
    profiles.clear_roles(|it| it.column.role == Role::Return && !returns.contains(&it.index()));
    returns
}
