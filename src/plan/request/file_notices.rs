//! Puts into words what the reader chose in a file, and what it doubts.

use std::collections::{BTreeSet, HashSet};

use super::error::title;
use super::kinds;
use super::list_file::ListFile;
use super::notice::{FileNotices, Level, Notices, Topic};
use super::rules::Rules;
use crate::format::text::{
    counted, list_at_most, noun_with_list, printable, quoted_whole as quoted,
};
use crate::plan::table::lists::{Remarks, Stays, Travellers};
use crate::plan::table::{Column, FareTable, Note, Role, Skipped, Source, Tally, key};

/// `homes` are the names that the travellers' homes may have.
pub(super) fn of_fares(
    table: &FareTable,
    rules: &Rules,
    homes: &[String],
    notices: &mut Notices<'_>,
) {
    for source in table.sources() {
        let notices = &mut notices.about_file(printable(source.name()));
        let (notes, columns) = (source.notes(), source.columns());
        let each = |words: &dyn Fn(&Note) -> Option<String>| -> Vec<(Topic, String)> {
            notes
                .iter()
                .filter_map(|it| Some((Topic::Reading(vec![it.clone()]), words(it)?)))
                .collect()
        };
        add_choices(notes, columns.iter().filter_map(runs).collect(), notices);
        let doubts = skipped(source).into_iter().chain(each(&|note| doubt(note, table, source)));
        for (topic, text) in doubts.chain(two_places(table, source, homes)) {
            notices.add(Level::Warning, topic, text);
        }
        for (topic, text) in each(&remark).into_iter().chain(history(table, source)) {
            notices.add(Level::Note, topic, text);
        }
        let shown = rules.shown_columns(source).unwrap_or_default();
        let is_unused =
            |it: &&Column| it.role() == Role::Unknown && !shown.contains(&Some(it.index()));
        add_unused(columns.iter().filter(is_unused).cloned().collect(), "", notices);
    }
    notices.end_step();
}

/// Tells what the reader chose or doubts in the list of travellers.
pub(super) fn of_travellers(file: &ListFile<Travellers>, notices: &mut Notices<'_>) {
    add_remarks(&file.name, &file.list.remarks, &mut notices.about_file(title(&file.name)));
    notices.end_step();
}

/// Tells what the reader chose or doubts in the list of hotels.
pub(super) fn of_hotels(file: &ListFile<Stays>, notices: &mut Notices<'_>) {
    let mut file_notices = notices.about_file(title(&file.name));
    add_remarks(&file.name, &file.list.remarks, &mut file_notices);
    if file.list.are_rounded {
        file_notices.add(Level::Warning, Topic::RoundedCosts, "costs are rounded to cents");
    }
    notices.end_step();
}

/// Adds the notices that either kind of list may have. `name` is the name of the list's file.
fn add_remarks(name: &str, remarks: &Remarks, notices: &mut FileNotices<'_, '_>) {
    let read: Vec<String> = remarks.columns.iter().filter_map(meaning).collect();
    let read = (!read.is_empty()).then(|| format!("column {}", kinds::joined(&read)));
    add_choices(&remarks.notes, read.into_iter().collect(), notices);
    for note in &remarks.notes {
        let warning = doubt_of_rows(note).map(|text| (Level::Warning, text));
        if let Some((level, text)) = warning.or(remark(note).map(|text| (Level::Note, text))) {
            notices.add(level, Topic::Reading(vec![note.clone()]), text);
        }
    }
    add_unused(remarks.unused.clone(), &(printable(&shell_words::quote(name)) + "="), notices);
    if let Some(rows @ Tally { count, first_row }) = remarks.comments {
        let count = counted(count, "row");
        let text = format!("skipped {count} that a # makes a comment, starting at row {first_row}");
        notices.add(Level::Warning, Topic::Comments(rows), text);
    }
}

/// Notes the files that name no currency, if another does.
pub(super) fn of_currency(
    table: &FareTable,
    hotels: Option<&ListFile<Stays>>,
    notices: &mut Notices<'_>,
) {
    let name = |it: &Source| {
        if it.name().is_empty() { "the table of fares".into() } else { title(it.name()) }
    };
    let fares =
        table.sources().iter().filter_map(|it| Some((name(it), it.currency.as_ref()?.is_some())));
    let all: Vec<(String, bool)> =
        fares.chain(hotels.map(|file| (title(&file.name), file.list.currency.is_some()))).collect();
    let [named, others] = [true, false].map(|has| {
        all.iter().filter(|it| it.1 == has).map(|it| it.0.clone()).collect::<Vec<String>>()
    });
    if let Some(currency) = table.currency().filter(|_| !others.is_empty()) {
        let (verb, named, others) = (
            if named.len() == 1 { "names" } else { "name" },
            kinds::joined(&named),
            kinds::joined(&others),
        );
        let text = format!(
            "only {named} {verb} a currency, so the amounts in {others} are taken to be in {} too",
            quoted(currency)
        );
        notices.about_request().add(Level::Note, Topic::AssumedCurrency(currency.into()), text);
        notices.end_step();
    }
}

/// What a list's column is read as, unless its header is the name of its role.
fn meaning(column: &Column) -> Option<String> {
    let meaning = match column.role() {
        role if key(column.header()) == role.name() => return None,
        Role::Origin => "the home",
        Role::Name => "the name",
        Role::FreeFlights => "each person's number of free flights",
        Role::HeadCount => "the number of people",
        Role::Place => "the place",
        Role::Cost => "the cost of one night for one person",
        Role::Currency => "the currency",
        _ => return None,
    };
    Some(format!("{column} as {meaning}"))
}

/// The warnings that any of the three tables may have.
fn doubt_of_rows(note: &Note) -> Option<String> {
    Some(match note {
        Note::RepeatedRows(rows) => {
            let each = rows.iter().map(|[row, first]| format!("row {row} repeats row {first}"));
            format!(
                "rows that are the same in every cell all count: {}",
                list_at_most(10, &Vec::from_iter(each))
            )
        }
        Note::ErrorRows(rows) => {
            format!(
                "skipped {} with an error such as #N/A for a place: {rows}",
                counted(rows.count, "row")
            )
        }
        Note::HiddenRows(rows) => {
            let count = counted(rows.count, "hidden or filtered row");
            format!("counting {count}: {rows}; delete what should not count, or use --where")
        }
        _ => return None,
    })
}

fn add_choices(notes: &[Note], others: Vec<String>, notices: &mut FileNotices<'_, '_>) {
    let (notes, mut choices): (Vec<Note>, Vec<String>) =
        notes.iter().filter_map(|it| Some((it.clone(), choice(it)?))).unzip();
    choices.extend(others);
    if !choices.is_empty() {
        notices.add(Level::Note, Topic::Reading(notes), format!("reading {}", choices.join("; ")));
    }
}

/// `prefix` starts the value of an option that is for this file.
fn add_unused(columns: Vec<Column>, prefix: &str, notices: &mut FileNotices<'_, '_>) {
    if !columns.is_empty() {
        let text = format!(
            "not using {}; --ignore {prefix}COLUMN dismisses one",
            noun_with_list("column", &columns)
        );
        notices.add(Level::Note, Topic::UnusedColumns(columns), text);
    }
}

/// The columns that the plan does not use, and that are not known to be harmless.
pub(super) fn unused_columns(table: &FareTable) -> Option<String> {
    let is_unused = |column: &&Column| {
        let is_of_date = column.role().is_of_time() && column.role() != Role::Duration;
        column.role().is_unused() || (is_of_date && table.timetable().is_none())
    };
    let of = |source: &Source| {
        let columns: Vec<&Column> = source.columns().iter().filter(is_unused).collect();
        let of = if source.name().is_empty() { "" } else { " of " };
        (!columns.is_empty())
            .then(|| noun_with_list("column", &columns) + of + &printable(source.name()))
    };
    table.sources().iter().filter_map(of).reduce(|all, next| all + ", nor " + &next)
}

fn skipped(source: &Source) -> Option<(Topic, String)> {
    let skipped @ Skipped { empty, zero, first_row } = source.skipped();
    let is_matrix = source.notes().iter().any(|note| matches!(note, Note::Matrix(_)));
    let (rows, first) = (counted(empty + zero, if is_matrix { "cell" } else { "row" }), first_row?);
    let advice = if zero > 0 { "; --zero-is-free keeps the zeros" } else { "" };
    let text = format!(
        "skipped {rows} with no fare ({empty} empty, {zero} zero), starting at row {first}{advice}"
    );
    Some((Topic::NoFare(skipped), text))
}

/// How a column that says when a flight runs was read, where there could be another way.
fn runs(column: &Column) -> Option<String> {
    let has_digits = column.samples().iter().any(|cell| cell.contains(char::is_numeric));
    let what = match column.role() {
        Role::FirstDay => "the first day of a season",
        Role::LastDay => "the last day of a season",
        Role::Weekdays if has_digits => "days of the week, starting with Monday",
        _ => return None,
    };
    Some(format!("column {column} as {what}"))
}

fn history(table: &FareTable, source: &Source) -> Option<(Topic, String)> {
    let column = source.with_role(Role::Collected)?;
    let text = format!(
        "column {column} says when each price was collected, so only the latest day's rows count for \
         each pair of places{}; --ignore that column to count all",
        table.timetable().map_or("", |_| " and each day of travel")
    );
    Some((Topic::PriceHistory(column.clone()), text))
}

fn remark(note: &Note) -> Option<String> {
    Some(match note {
        Note::NoYear(near) => {
            format!("a date without a year takes the one that is nearest to {near}")
        }
        Note::Avoided(place, Tally { count, first_row }) => format!(
            "left out {} by way of {}, starting at row {first_row}",
            counted(*count, "row"),
            quoted(place)
        ),
        Note::Windows1252 => {
            "the text is not UTF-8, so it is taken for Windows-1252; --encoding names another"
                .into()
        }
        Note::NoPeople(rows) => format!("left out {rows} for a head count of 0"),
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

fn doubt(note: &Note, table: &FareTable, source: &Source) -> Option<String> {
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
        Note::OneWayRows(Tally { count, first_row }) => format!(
            "skipped {} with no return date, starting at row {first_row}, as only round trips count",
            counted(*count, "row")
        ),
        Note::MayBeWestward(Tally { count, first_row }) => format!(
            "row {first_row} lands a little earlier by the clock than it leaves{}, so it is taken to \
             land the next day, but it may be a flight westward; a column of durations, of days \
             ahead or of dates of arrival would settle it",
            if *count > 1 { format!(" (as do {} more)", count - 1) } else { String::new() }
        ),
        Note::NoRowMatches => "--where leaves none of its rows".into(),
        Note::RunsDaily(unused) => {
            let option =
                |rest: &str| kinds::option(source.name(), &unused[0], source.columns(), rest);
            format!(
                "every row is taken to run daily, but {} {} not used\n  if one says when a flight runs: \
                 --role {}    to accept one: --ignore {}",
                noun_with_list("column", unused),
                if unused.len() > 1 { "are" } else { "is" },
                option("=ROLE"),
                option("")
            )
        }
        Note::DatesIgnored(_) => format!(
            "the dates in column {} are ignored, so flights on any days may be combined; {}",
            ignored_dates(table),
            match (table.has_round_trips, table.is_both_ways) {
                (true, _) if source.with_role(Role::Return).is_none() =>
                    "they cannot be obeyed without dates of return",
                (false, _) if table.is_one_way() =>
                    "they cannot be obeyed, as the table has flights in one direction only",
                (false, true) => "--arrive DATE obeys them, in place of --both-ways",
                _ => "--arrive DATE obeys them",
            }
        ),
        _ => return doubt_of_rows(note),
    })
}

/// The column of every file whose dates are ignored, so that one warning does for all.
fn ignored_dates(table: &FareTable) -> String {
    let columns = table.sources().iter().flat_map(Source::notes).filter_map(|note| match note {
        Note::DatesIgnored(column) => Some(column.to_string()),
        _ => None,
    });
    Vec::from_iter(columns.collect::<BTreeSet<String>>()).join(" or ")
}

/// One warning for all the names that stand for two places, the travellers' own first.
fn two_places(table: &FareTable, source: &Source, homes: &[String]) -> Option<(Topic, String)> {
    let twice = source.notes().iter().filter_map(|note| match note {
        Note::TwoPlaces { place, regions } => Some((*place, regions, note)),
        _ => None,
    });
    let mut twice: Vec<(u32, &[String; 2], &Note)> = twice.collect();
    twice.first()?;
    let homes: HashSet<u32> = homes.iter().flat_map(|home| table.places().search(home)).collect();
    twice.sort_by_key(|(place, ..)| (!homes.contains(place), *place));
    let named = twice.iter().map(|(place, [one, other], _)| {
        let name = printable(table.places().name(*place).unwrap_or_default());
        format!("{name} ({} and {})", quoted(one), quoted(other))
    });
    let text = format!(
        "one name is taken for one place, but the table shows two for {}; \
         --columns can choose codes instead, if it has them",
        list_at_most(30, &named.collect::<Vec<String>>())
    );
    Some((Topic::Reading(twice.into_iter().map(|(.., note)| note.clone()).collect()), text))
}
