//! Decides which of a table's columns of dates and times are used, and for what.
//!
//! The body of [`Schedule::choose`] calls the steps in order. The rules themselves are in three
//! modules: [`corrections`] revises the inferred roles, [`candidates`] chooses the departure and
//! the arrival, and [`duration`] chooses the duration.

mod candidates;
mod corrections;
mod duration;

use jiff::SignedDuration;

use super::options::ColumnOptions;
use super::profile::{CellType, Profile};
use super::profiles::Profiles;
use crate::plan::table::pairs::Times;
use crate::plan::table::{Column, Note, Refusal, Role, TableError, When, message};
use crate::plan::timetable::Timing;
use candidates::{Candidates, copy_columns, has_dates_or_times};
use corrections::is_date_part;

/// The roles about days that are read from one column each. If several columns were inferred to
/// have one of these roles, only the leftmost keeps it.
const SINGLE_COLUMN_ROLES: [Role; 7] = [
    Role::Year,
    Role::Month,
    Role::Day,
    Role::Weekdays,
    Role::FirstDay,
    Role::LastDay,
    Role::DaysAhead,
];

/// The facts that are needed to read a row's dates and times, beyond the roles of the columns.
pub(crate) struct Schedule {
    /// The columns that together give the departure, and those that give the arrival. Each end may
    /// have one column for its date and another for its time.
    pub(crate) time_columns: Times<Vec<usize>>,
    /// Whether the user named the `time_columns`, with `--when`.
    pub(super) are_times_named: bool,
    /// For each end, whether a header says that its times are in UTC.
    pub(crate) is_utc: Times<bool>,
    /// The columns that together give the date and time at which a round trip flies back.
    pub(crate) return_columns: Vec<usize>,
    /// The unit of a bare number in the column of durations, or zero if there is no such column.
    pub(crate) duration_unit: SignedDuration,
    /// How the timetable gives its times, such as whether its flights run daily. It is `None` if
    /// the table is not read as a timetable.
    pub(crate) timing: Option<Timing>,
}

impl Schedule {
    /// Gives the columns of dates and times their final roles, and adds what it assumed to `notes`.
    ///
    /// On entry, every candidate for the departure or the arrival must have [`Role::Departure`].
    ///
    /// # Errors
    ///
    /// Fails if the user gave only a part of a date. For a timetable, also fails if the columns of
    /// the departure, or of a round trip's return, are missing or unclear.
    pub(super) fn choose(
        profiles: &mut Profiles,
        options: &ColumnOptions<'_>,
        notes: &mut Vec<Note>,
    ) -> Result<Self, TableError> {
        let dated_column_count =
            profiles.iter().filter(|profile| has_dates_or_times(profile)).count();

        // Correct the roles that were inferred for each column alone.
        corrections::clear_incomplete_date(profiles)?;
        corrections::ignore_hidden_dates(profiles);
        let known_travel_dates: Vec<usize> = corrections::pair_dates_with_times(profiles);
        if options.is_timetable {
            corrections::trust_schedule_headers(profiles);
        }

        // Choose the departure and the arrival.
        let candidates = Candidates { profiles, known_travel_dates };
        let time_columns: Times<Vec<usize>> = choose_time_columns(&candidates, options)?;
        let travel_date: Option<usize> = candidates.travel_date();
        set_time_roles(profiles, &time_columns);

        // Choose the other columns, which depend on what the departure's columns hold.
        let departure: Contents = contents_of(profiles, &time_columns.departs);
        let arrival: Contents = contents_of(profiles, &time_columns.arrives);
        let is_daily = !departure.has_date && !profiles.has_role(Role::Day);
        clear_unneeded_days(profiles, departure, options);
        let duration_unit: SignedDuration = choose_duration(profiles, departure, options, notes);
        let return_columns: Vec<usize> = choose_return_columns(profiles);

        let mut schedule = Schedule {
            is_utc: time_columns.as_ref().map(|columns| is_headed_utc(profiles, columns)),
            time_columns,
            are_times_named: options.is_timetable && options.when.is_some(),
            return_columns,
            duration_unit,
            timing: None,
        };
        if !options.is_timetable {
            if let Some(note) = dates_ignored_note(profiles, travel_date) {
                notes.push(note);
            }
            return Ok(schedule);
        }

        if options.when.is_none()
            && let Some(note) =
                inferred_times_note(profiles, &schedule.time_columns, dated_column_count)
        {
            notes.push(note);
        }
        // A round-trip fare is matched to the dates of the meeting, so its row must give both the
        // date of the flight out and the date of the flight back.
        if options.has_round_trips && (schedule.return_columns.is_empty() || is_daily) {
            return Err(Refusal::NoReturnDates.into());
        }
        let mut timing = Timing::new(departure.has_time && arrival.has_time, is_daily);
        timing.has_round_trips = options.has_round_trips;
        schedule.timing = Some(timing);
        Ok(schedule)
    }
}

/// Returns the columns of the departure and of the arrival.
fn choose_time_columns(
    candidates: &Candidates<'_>,
    options: &ColumnOptions<'_>,
) -> Result<Times<Vec<usize>>, TableError> {
    // Unless the table is read as a timetable, the times do not decide which flights connect, so a
    // guess will do.
    if !options.is_timetable {
        return Ok(candidates.likeliest());
    }
    match options.when {
        Some(when) => find_named_times(candidates.profiles, when),
        None => candidates.unambiguous(),
    }
}

/// Returns the columns that the user named with `--when`. Fails if one is missing or is ignored.
fn find_named_times(profiles: &Profiles, when: &When) -> Result<Times<Vec<usize>>, TableError> {
    let departs: Vec<Column> = find_date_and_time(profiles, &when.departs)?;
    let arrives: Vec<Column> = match &when.arrives {
        Some(name) => find_date_and_time(profiles, name)?,
        None => Vec::new(),
    };
    for column in departs.iter().chain(&arrives) {
        if column.role == Role::Ignored {
            let number: usize = column.index + 1;
            return Err(TableError::table(&message::READ_AND_IGNORED, &[&number]));
        }
    }

    // Days of the week and the parts of a date keep their own roles, even if `--when` names them.
    let keeps_role = |column: &Column| column.role == Role::Weekdays || is_date_part(column.role);
    let indices = |columns: Vec<Column>| -> Vec<usize> {
        columns.iter().filter(|column| !keeps_role(column)).map(Column::index).collect()
    };
    Ok(Times { departs, arrives }.map(indices))
}

/// Returns the column called `name`, or else the two columns that `name` joins as `DATE+TIME`.
fn find_date_and_time(profiles: &Profiles, name: &str) -> Result<Vec<Column>, Refusal> {
    let refusal: Refusal = match profiles.find(name) {
        Ok(column) => return Ok(vec![column]),
        Err(refusal) => refusal,
    };
    let Some((date, time)) = name.split_once('+') else {
        return Err(refusal);
    };
    Ok(vec![profiles.find(date)?, profiles.find(time)?])
}

/// Gives the `chosen` columns their roles, and takes the role away from the other candidates.
fn set_time_roles(profiles: &mut Profiles, chosen: &Times<Vec<usize>>) {
    profiles.clear_roles(|profile| profile.column.role == Role::Departure);
    for &column in &chosen.departs {
        profiles.set_role(column, Role::Departure);
    }
    for &column in &chosen.arrives {
        profiles.set_role(column, Role::Arrival);
    }
}

/// The parts of a date and time that the columns for one end of a flight hold between them.
#[derive(Clone, Copy)]
struct Contents {
    has_date: bool,
    has_time: bool,
}

/// Returns what the first cells of `columns` hold.
fn contents_of(profiles: &Profiles, columns: &[usize]) -> Contents {
    let mut contents = Contents { has_date: false, has_time: false };
    for (position, &column) in columns.iter().enumerate() {
        let profile: &Profile = &profiles[column];
        match profile.numbers_as.unwrap_or(profile.kind) {
            CellType::Date => contents.has_date = true,
            CellType::Time => contents.has_time = true,
            CellType::DateAndTime => contents = Contents { has_date: true, has_time: true },
            // A column whose cells could not be read is judged by its position in `DATE+TIME`.
            CellType::Empty | CellType::Amount | CellType::Text => {
                contents.has_date |= position == 0;
                contents.has_time |= position == 1;
            }
        }
    }
    contents
}

/// Keeps the best of the ways in which the table gives the days on which a flight runs, and clears
/// the roles of the columns that give them in another way.
///
/// A whole date is best, then a date in parts, and then days of the week and a season.
fn clear_unneeded_days(profiles: &mut Profiles, departure: Contents, options: &ColumnOptions<'_>) {
    let uses_date_parts = !departure.has_date && profiles.has_role(Role::Day);
    if !uses_date_parts {
        profiles.clear_roles(|profile| is_date_part(profile.column.role));
    }
    // A row that has its own date runs on that date. Unless the table is read as a timetable, a row
    // runs on any day. In both cases, days of the week and seasons are not needed.
    if departure.has_date || uses_date_parts || !options.is_timetable {
        profiles.clear_roles(|profile| profile.column.role.is_recurring());
    }
    for role in SINGLE_COLUMN_ROLES {
        profiles.keep_first(role);
    }
}

/// Keeps one column of durations, and returns the unit of its bare numbers. Adds a note if a
/// timetable depends on a unit that was guessed.
fn choose_duration(
    profiles: &mut Profiles,
    departure: Contents,
    options: &ColumnOptions<'_>,
    notes: &mut Vec<Note>,
) -> SignedDuration {
    let best: Option<usize> = duration::best_column(profiles, departure.has_time);
    profiles.keep_only(Role::Duration, best);
    let Some(column) = best else {
        return SignedDuration::ZERO;
    };

    let profile: &Profile = &profiles[column];
    if let Some(unit) = duration::unit_in_header(profile) {
        return unit;
    }
    let unit: SignedDuration = duration::guess_unit(profile);
    if options.is_timetable && profile.kind == CellType::Amount {
        notes.push(Note::DurationUnit(profile.column.clone(), unit));
    }
    unit
}

/// Returns the columns of a round trip's return, and takes that role away from the others.
fn choose_return_columns(profiles: &mut Profiles) -> Vec<usize> {
    let chosen: Vec<usize> = find_return_columns(profiles);
    profiles.clear_roles(|profile| {
        profile.column.role == Role::Return && !chosen.contains(&profile.index())
    });
    chosen
}

/// Returns the column of the date on which a round trip leaves for home, and then that of the time
/// if it is separate. Returns no column if there is no date.
fn find_return_columns(profiles: &Profiles) -> Vec<usize> {
    let is_landing = |profile: &Profile| profile.words.has("arr arriv* land*");
    let mut returns = profiles.with_role(Role::Return);

    // A `return arrival date` is used only if there is no other date.
    let dates = returns.clone().filter(|profile| profile.kind != CellType::Time);
    let Some(date) = dates.min_by_key(|profile| is_landing(profile)) else {
        return Vec::new();
    };
    let mut columns: Vec<usize> = vec![date.index()];
    if date.kind != CellType::DateAndTime
        && let Some(time) =
            returns.find(|profile| profile.kind == CellType::Time && !is_landing(profile))
    {
        columns.push(time.index());
    }
    columns
}

/// Returns whether any of `columns` has a header such as `departure (UTC)`.
fn is_headed_utc(profiles: &Profiles, columns: &[usize]) -> bool {
    columns.iter().any(|&column| profiles[column].words.has("utc gmt zulu"))
}

/// Returns the note that the table's dates of travel are not used, or `None` if it has none.
fn dates_ignored_note(profiles: &Profiles, travel_date: Option<usize>) -> Option<Note> {
    let column: &Column = match travel_date {
        Some(column) => &profiles[column].column,
        None => profiles.first_with_role(Role::Day)?,
    };
    Some(Note::DatesIgnored(column.clone()))
}

/// Returns a note of the `chosen` columns, unless the choice was obvious.
///
/// The choice was obvious if every chosen header speaks of time or of travel, and no more columns
/// had dates or times than were chosen. `dated_column_count` is the number of such columns.
fn inferred_times_note(
    profiles: &Profiles,
    chosen: &Times<Vec<usize>>,
    dated_column_count: usize,
) -> Option<Note> {
    let has_clear_header = |column: usize| {
        let words = &profiles[column].words;
        words.names_date_or_time() || words.is_travel()
    };
    let are_all_chosen = dated_column_count <= chosen.all_columns().count();
    let is_obvious = are_all_chosen && chosen.all_columns().all(has_clear_header);
    if is_obvious || chosen.departs.is_empty() {
        return None;
    }
    Some(Note::When(copy_columns(profiles, chosen)))
}
