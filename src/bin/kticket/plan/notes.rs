//! Tells what the reader chose, and what it doubts.

use std::collections::BTreeSet;

use anyhow::Result;
use kticket::format::fares::{Column, FareTable, Note, Role, Skipped, Source, Tally};
use kticket::format::printable;
use kticket::plan::{Crowded, Ranking};

use super::lists::Lists;
use super::names::name;
use super::{Args, table};
use crate::output::{counted, first_few, named, quoted, some_of, tell};

pub fn tell_all(args: &Args, lists: &Lists, table: &FareTable) {
    for source in table.sources() {
        let tell = |kind: &str, text: String| tell(format_args!("{kind}: {}{text}", file(source)));
        let choices: Vec<String> =
            source.notes().iter().filter_map(choice).chain(runs(source)).collect();
        if !choices.is_empty() {
            tell("note", format!("reading {}", choices.join("; ")));
        }
        let doubts = source.notes().iter().filter_map(|note| doubt(note, args, table, source));
        for doubt in
            skipped(source).into_iter().chain(doubts).chain(two_places(args, lists, table, source))
        {
            tell("warning", doubt);
        }
        let is_unknown =
            |column: &Column| column.role() == Role::Unknown && !is_shown(args, source, column);
        let unknown = listed(source, is_unknown)
            .map(|it| format!("not using {it}; --ignore COLUMN dismisses one"));
        for note in
            source.notes().iter().filter_map(remark).chain(history(args, source)).chain(unknown)
        {
            tell("note", note);
        }
    }
}

/// Tells what the winning plan, or the lack of one, does not show.
pub fn tell_of_plan(args: &Args, ranking: &Ranking<'_>) -> Result<()> {
    for Crowded { booking, people, seats, .. } in ranking.crowded(0)? {
        let (seats, people) =
            (counted(seats as usize, "seat"), counted(people as usize, "traveller"));
        let (file, row) = (file(booking.source()), booking.row());
        tell(format_args!(
            "warning: {file}row {row} has {seats}, but the plan puts {people} on that flight"
        ));
    }
    let unnamed = if args.avoid.is_empty() { Vec::new() } else { unnamed_stops(ranking)? };
    if !unnamed.is_empty() {
        tell(format_args!(
            "warning: --avoid cannot tell where these flights of the plan stop, so check them: {}",
            first_few(&unnamed)
        ));
    }
    if ranking.has_overnight_flights()? {
        let days = args.dates.travel_days + 1;
        tell(format_args!(
            "note: flights that leave a day earlier would land in time; --travel-days {days} \
             allows them"
        ));
    }
    Ok(())
}

/// The rows of the winning plan that make stops of their own, in a table that does not list those.
fn unnamed_stops(ranking: &Ranking<'_>) -> Result<Vec<String>> {
    let rows = ranking.trips(0)?.into_iter().flat_map(|booked| booked.flights).map(|(row, _)| row);
    let rows = rows.filter(|it| it.stops().is_some_and(|stops| stops.least > 0));
    let unnamed: BTreeSet<(String, u64)> = rows
        .filter(|it| !it.source().names_stops())
        .map(|it| (file(it.source()), it.row()))
        .collect();
    Ok(unnamed.into_iter().map(|(file, row)| format!("{file}row {row}")).collect())
}

/// The columns that the plan owes nothing to, and that are not known to be harmless.
pub fn unused(args: &Args, table: &FareTable) -> Option<String> {
    let is_unused = |column: &Column| {
        let is_of_date = column.role().is_of_time() && column.role() != Role::Duration;
        column.role().is_unused() || (is_of_date && args.dates.arrive.is_none())
    };
    let of = |source: &Source| match (listed(source, is_unused)?, source.name()) {
        (columns, "") => Some(columns),
        (columns, name) => Some(format!("{columns} of {}", printable(name))),
    };
    Some(table.sources().iter().filter_map(of).collect::<Vec<String>>().join(", nor "))
        .filter(|it| !it.is_empty())
}

/// What starts a line about `source`, if it is one of several.
fn file(source: &Source) -> String {
    if source.name().is_empty() { String::new() } else { printable(source.name()) + ": " }
}

fn is_shown(args: &Args, source: &Source, column: &Column) -> bool {
    table::shown_columns(args, source).is_some_and(|shown| shown.contains(&Some(column.index())))
}

/// The columns that pass `test`, if any do.
fn listed(source: &Source, test: impl Fn(&Column) -> bool) -> Option<String> {
    let all: Vec<&Column> = source.columns().iter().filter(|it| test(it)).collect();
    (!all.is_empty()).then(|| named("column", all))
}

fn with_role(source: &Source, role: Role) -> Option<&Column> {
    source.columns().iter().find(|column| column.role() == role)
}

fn skipped(source: &Source) -> Option<String> {
    let Skipped { empty, zero, first_row, .. } = source.skipped();
    let is_matrix = source.notes().iter().any(|note| matches!(note, Note::Matrix(_)));
    let rows = counted(empty + zero, if is_matrix { "cell" } else { "row" });
    let advice = if zero > 0 { "; --zero-is-free keeps the zeros" } else { "" };
    Some(format!(
        "skipped {rows} with no fare ({empty} empty, {zero} zero), starting at row {}{advice}",
        first_row?
    ))
}

/// How the columns that say when a flight runs were read, where there could be another way.
fn runs(source: &Source) -> impl Iterator<Item = String> {
    source.columns().iter().filter_map(|column| {
        let has_digits = column.samples().iter().any(|cell| cell.contains(char::is_numeric));
        let what = match column.role() {
            Role::FirstDay => "the first day of a season",
            Role::LastDay => "the last day of a season",
            Role::Weekdays if has_digits => "days of the week, starting with Monday",
            _ => return None,
        };
        Some(format!("column {column} as {what}"))
    })
}

fn history(args: &Args, source: &Source) -> Option<String> {
    let each_day = if args.dates.arrive.is_some() { " and each day of travel" } else { "" };
    Some(format!(
        "column {} says when each price was collected, so only the latest day's rows count for each \
         pair of places{each_day}; --ignore that column to count all",
        with_role(source, Role::Collected)?
    ))
}

fn remark(note: &Note) -> Option<String> {
    Some(match note {
        Note::NoYear(near) => {
            format!("a date without a year takes the one that is nearest to {near}")
        }
        Note::Avoided(place, Tally { count, first_row, .. }) => format!(
            "left out {} by way of {}, starting at row {first_row}",
            counted(*count, "row"),
            quoted(place)
        ),
        Note::Utc => "all times are in UTC, so the days, --by and --until are too".into(),
        _ => return None,
    })
}

fn choice(note: &Note) -> Option<String> {
    let joined = |columns: &[Column]| {
        columns.iter().map(Column::to_string).collect::<Vec<String>>().join(" and ")
    };
    Some(match note {
        Note::Sheet(name) => format!("sheet {}", quoted(name)),
        Note::Columns([from, to, fare]) => {
            format!("column {from} as the origin, {to} as the destination and {fare} as the fare")
        }
        Note::Matrix(row) => {
            format!("a matrix, with a row for each origin and the destinations in row {row}")
        }
        Note::When([departs, arrives]) if arrives.is_empty() => {
            format!("column {} as the departure", joined(departs))
        }
        Note::When([departs, arrives]) => {
            format!(
                "column {} as the departure and {} as the arrival",
                joined(departs),
                joined(arrives)
            )
        }
        Note::DurationUnit(column, unit) => {
            let unit = match unit.as_secs() {
                1 => "seconds",
                60 => "minutes",
                _ => "hours",
            };
            format!("column {column} as the duration, in {unit}")
        }
        _ => return None,
    })
}

fn doubt(note: &Note, args: &Args, table: &FareTable, source: &Source) -> Option<String> {
    Some(match note {
        Note::Rounded { row, text } => {
            format!(
                "fares are rounded to cents, as some have too many decimals, such as {} in row {row}",
                quoted(text)
            )
        }
        Note::FareIsId(column) => {
            format!("column {column} looks like an id, not a price, but is taken for the fare")
        }
        Note::FareIsRoundTrip(column) => format!(
            "column {column} says that it is for a round trip, but each fare is taken for one way, \
             so costs may be twice what they should; --round-trips takes each row for a whole ticket"
        ),
        Note::FareIsOneWay(column) => format!(
            "column {column} says that it is for one way, but each fare is taken for a round trip"
        ),
        Note::OneWayRows(Tally { count, first_row, .. }) => format!(
            "skipped {} with no return date, starting at row {first_row}, as only round trips count",
            counted(*count, "row")
        ),
        Note::MayBeWestward(Tally { count, first_row, .. }) => format!(
            "row {first_row} lands a little earlier by the clock than it leaves{}, so it is taken to \
             land the next day, but it may be a flight westward; a column of durations, of days \
             ahead or of dates of arrival would settle it",
            if *count > 1 { format!(" (as do {} more)", count - 1) } else { String::new() }
        ),
        Note::DatesIgnored(column) => format!(
            "the dates in column {column} are ignored, so flights on any days may be combined; {}",
            match (args.table.round_trips, args.table.both_ways) {
                (true, _) if with_role(source, Role::Return).is_none() =>
                    "they cannot be obeyed without dates of return",
                (false, _) if table.is_one_way() =>
                    "they cannot be obeyed, as the table has flights in one direction only",
                (false, true) => "--arrive DATE obeys them, in place of --both-ways",
                _ => "--arrive DATE obeys them",
            }
        ),
        _ => return None,
    })
}

/// One warning for all the names that stand for two places, the travellers' own first.
fn two_places(args: &Args, lists: &Lists, table: &FareTable, source: &Source) -> Option<String> {
    let twice = source.notes().iter().filter_map(|note| match note {
        Note::TwoPlaces { place, regions } => Some((*place, regions)),
        _ => None,
    });
    let mut twice: Vec<(u32, &[String; 2])> = twice.collect();
    twice.first()?;
    let homes: Vec<u32> =
        lists.possible_homes(args).flat_map(|home| table.places().search(home)).collect();
    twice.sort_by_key(|(place, _)| (!homes.contains(place), *place));
    let named = twice.iter().map(|(place, [one, other])| {
        format!("{} ({} and {})", name(table, *place), quoted(one), quoted(other))
    });
    Some(format!(
        "one name is taken for one place, but the table shows two for {}; \
         --columns can choose codes instead, if it has them",
        some_of(&named.collect::<Vec<String>>())
    ))
}
