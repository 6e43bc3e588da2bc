//! Settles which of the columns of time a table uses.

use jiff::SignedDuration;

use super::layout::Layout;
use super::profile::{CellType, Profile};
use super::when::{Candidates, Times, is_any_moment};
use crate::plan::table::cell::{Moment, Value};
use crate::plan::table::{Column, Note, Options, Refusal, Role, TableError, When};
use crate::plan::timetable::Timing;
use crate::plan::timetable::clock::DAY;

/// What a table's roles do not say of its columns of time.
pub(crate) struct Schedule {
    pub(crate) times: Times,
    /// Whether the header of each end says that its times are in UTC.
    pub(crate) is_utc: [bool; 2],
    /// The columns whose cells add up to a round trip's return.
    pub(crate) returns: Vec<usize>,
    /// What a bare number in the column of durations counts.
    pub(crate) unit: SignedDuration,
    /// `None` unless a timetable is asked for.
    pub(crate) timing: Option<Timing>,
}

impl Schedule {
    /// Settles the roles of time in `layout`, where every date or time so far has that of the
    /// departure.
    pub(super) fn choose(layout: &mut Layout, options: &Options) -> Result<Self, TableError> {
        let is_dated = options.days.is_some();
        let moments = layout.profiles.iter().filter(|it| is_any_moment(it)).count();
        if [Role::Month, Role::Day].iter().any(|&part| layout.with_role(part).is_none()) {
            if let Some(part) = layout.profiles.iter().find(|it| it.given.is_some_and(is_part)) {
                let why = "is part of a date, which needs a column for `day` and one for `month`";
                return Err(TableError::Table(format!("column {} {why}", part.column)));
            }
            // Without a month, a day is one of the week.
            let days = layout.profiles_with(Role::Day).filter(|it| it.words.has("day"));
            let days: Vec<usize> = days.map(Profile::index).collect();
            layout.demote(|it| is_part(it.column.role));
            days.iter().for_each(|&column| layout.give(column, Role::Weekdays));
        }
        ignore_hidden_dates(layout);
        let forced = pair_dates_with_times(layout);
        if is_dated {
            believe_headers(layout);
        }
        let candidates = Candidates { layout, forced };
        let (times, ignored) = match (&options.when, is_dated) {
            (Some(given), true) => (given_times(layout, given)?, None),
            (None, true) => (candidates.only()?, None),
            (_, false) => (candidates.likeliest().0, candidates.travel_date()),
        };
        layout.demote(|it| it.column.role == Role::Departure);
        for (columns, role) in times.iter().zip([Role::Departure, Role::Arrival]) {
            columns.iter().for_each(|&column| layout.give(column, role));
        }

        let ([has_date, leaves_at], [_, lands_at]) =
            (holds(layout, &times[0]), holds(layout, &times[1]));
        let has_parts = !has_date && layout.with_role(Role::Day).is_some();
        // A row that has its own date runs on that, and without a timetable, on any.
        let is_daily = !has_date && !has_parts;
        layout.demote(|it| {
            (is_part(it.column.role) && !has_parts)
                || (it.column.role.is_recurring() && !(is_daily && is_dated))
        });
        for role in [
            Role::Year,
            Role::Month,
            Role::Day,
            Role::Weekdays,
            Role::FirstDay,
            Role::LastDay,
            Role::DaysAhead,
        ] {
            layout.keep_first(role);
        }
        let unit = choose_duration(layout, is_dated, leaves_at);
        let returns = choose_returns(layout);

        let columns = |layout: &Layout, end: usize| -> Vec<Column> {
            times[end].iter().map(|&it| layout.profiles[it].column.clone()).collect()
        };
        let words = |column: &usize| &layout.profiles[*column].words;
        let is_utc =
            times.each_ref().map(|columns| columns.iter().any(|it| words(it).has("utc gmt zulu")));
        let are_plain = moments <= times.iter().flatten().count()
            && times.iter().flatten().all(|it| words(it).is_time() || words(it).is_travel());
        if is_dated && options.when.is_none() && !are_plain && !times[0].is_empty() {
            layout.notes.push(Note::When([0, 1].map(|end| columns(layout, end))));
        }
        let ignored =
            ignored.or(layout.with_role(Role::Day).map(|it| it.index).filter(|_| !is_dated));
        layout
            .notes
            .extend(ignored.map(|it| Note::DatesIgnored(layout.profiles[it].column.clone())));

        let mut timing = Timing::new(leaves_at && lands_at, is_daily);
        timing.has_round_trips = options.has_round_trips;
        if is_dated && options.has_round_trips && (returns.is_empty() || is_daily) {
            return Err(Refusal::NoReturnDates.into());
        }
        Ok(Schedule { times, is_utc, returns, unit, timing: is_dated.then_some(timing) })
    }
}

/// A date that a cell's format hides counts only if nothing else says on which days a flight leaves.
fn ignore_hidden_dates(layout: &mut Layout) {
    let gives_days = |it: &Profile| match it.column.role {
        Role::Departure => {
            it.has_dates() && !it.hides_dates && it.end() != Some(1) && !it.words.is_no_travel()
        }
        role => role == Role::Day,
    };
    if layout.profiles.iter().any(gives_days) {
        layout
            .profiles
            .iter_mut()
            .filter(|it| it.hides_dates)
            .for_each(|it| it.kind = CellType::Time);
    }
}

fn is_part(role: Role) -> bool {
    matches!(role, Role::Year | Role::Month | Role::Day)
}

/// Beside a `start time`, a `start date` is a departure, not a season. Returns such columns.
fn pair_dates_with_times(layout: &mut Layout) -> Vec<usize> {
    let stem = |it: &Profile| {
        it.words.all().filter(|word| !["date", "time"].contains(word)).collect::<String>()
    };
    let has_time = |date: &&Profile| {
        layout.profiles.iter().any(|it| it.kind == CellType::Time && stem(it) == stem(date))
    };
    let bounds = layout.profiles_with(Role::FirstDay).chain(layout.profiles_with(Role::LastDay));
    let paired: Vec<usize> =
        bounds.filter(|it| !it.is_given() && has_time(it)).map(Profile::index).collect();
    paired.iter().for_each(|&column| layout.give(column, Role::Departure));
    paired
}

/// Takes a header such as `departure` at its word if its cells start with figures, or if no other
/// column says when. A cell that cannot be read is then an error that names its row.
fn believe_headers(layout: &mut Layout) {
    let says_when = |it: &Profile| {
        it.column.role.is_recurring()
            || it.column.role == Role::Day
            || (it.column.role == Role::Departure
                && !it.words.is_no_travel()
                && it.words.end() != Some(1))
    };
    let is_last_resort = !layout.profiles.iter().any(says_when);
    for profile in &mut layout.profiles {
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

fn given_times(layout: &Layout, When(sides): &When) -> Result<Times, TableError> {
    let columns = |side: Option<&String>| match side {
        None => Ok(Vec::new()),
        Some(side) => match (layout.column(side), side.split_once('+')) {
            (Err(_), Some((date, time))) => Ok(vec![layout.column(date)?, layout.column(time)?]),
            (whole, _) => Ok::<_, Refusal>(vec![whole?]),
        },
    };
    let sides = [columns(sides.first())?, columns(sides.get(1))?];
    if let Some(column) = sides.iter().flatten().find(|it| it.role == Role::Ignored) {
        return Err(TableError::read_and_ignored(column.index));
    }
    // Days of the week, and the parts of a date, are read as that wherever they are named.
    let is_own = |it: &&Column| !(it.role == Role::Weekdays || is_part(it.role));
    Ok(sides.map(|side| side.iter().filter(is_own).map(Column::index).collect()))
}

/// Whether the first cells of `columns` have a date, and whether they have a time. One that could
/// not be read counts as the date if it is the first, and otherwise as the time.
fn holds(layout: &Layout, columns: &[usize]) -> [bool; 2] {
    let each = columns.iter().map(|&it| &layout.profiles[it]).enumerate();
    each.fold([false; 2], |[date, time], (index, it)| match it.numbers_as.unwrap_or(it.kind) {
        CellType::Date => [true, time],
        CellType::Time => [date, true],
        CellType::DateAndTime => [true, true],
        _ => [date || index == 0, time || index == 1],
    })
}

/// Keeps one column of durations, and returns what its bare numbers count.
fn choose_duration(layout: &mut Layout, is_dated: bool, leaves_at: bool) -> SignedDuration {
    // A "flight time" may be the time of departure, unless another column gives that.
    let is_of_day = |cell: &str| {
        Moment::read(cell, Value::Text).and_then(|it| it.time).is_some_and(|it| it < DAY)
    };
    let may_be_clock = |it: &Profile| {
        it.kind == CellType::Time && it.words.has("time") && !it.any(|cell| !is_of_day(cell))
    };
    let all = layout
        .profiles_with(Role::Duration)
        .filter(|it| leaves_at || it.is_given() || !may_be_clock(it));
    let best = all
        .min_by_key(|it| (!it.words.has("duration* elapsed"), it.words.has("actual air")))
        .map(Profile::index);
    layout.keep_only(Role::Duration, best);
    let Some(profile) = best.map(|column| &layout.profiles[column]) else {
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
    if is_dated && said.is_none() && profile.kind == CellType::Amount {
        layout.notes.push(Note::DurationUnit(profile.column.clone(), unit));
    }
    unit
}

/// The date on which a round trip leaves for home, and its time if that has a column of its own.
fn choose_returns(layout: &mut Layout) -> Vec<usize> {
    let all = || layout.profiles_with(Role::Return);
    let is_landing = |it: &&Profile| it.words.has("arr arriv* land*");
    let date = all().filter(|it| it.kind != CellType::Time).min_by_key(is_landing);
    let is_time = |it: &&Profile| it.kind == CellType::Time && !is_landing(it);
    let time =
        all().find(is_time).filter(|_| date.is_some_and(|it| it.kind != CellType::DateAndTime));
    let returns: Vec<usize> = date.into_iter().chain(time).map(|it| it.index()).collect();
    layout.demote(|it| it.column.role == Role::Return && !returns.contains(&it.index()));
    returns
}
