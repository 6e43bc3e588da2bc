//! Reports what the user should know about the best plan, or about the lack of one, but cannot see
//! from its flights and costs.

use std::collections::{BTreeSet, HashSet};
use std::ptr;

use super::collector::{FileNotices, Notices};
use super::kinds::{self, UsedRows};
use super::notice::{Level, Topic};
use super::rules::Rules;
use crate::format::text::{counted, list_at_most, printable};
use crate::plan::table::{Booking, FareTable, Source};
use crate::plan::{Crowded, Ranking};
use crate::verify::Failure;

/// The rank of the best meeting.
const BEST_RANK: usize = 0;

/// The greatest number of rows to list in the warning about unnamed stops.
const MAX_ROWS_SHOWN: usize = 5;

/// Adds the notices about the best meeting of `ranking` to the current step.
///
/// # Errors
///
/// Fails as [`Ranking::trips`] or [`Ranking::has_overnight_flights`] does.
pub(super) fn add_all(
    table: &FareTable,
    ranking: &Ranking<'_>,
    rules: &Rules,
    notices: &mut Notices<'_>,
) -> Result<(), Failure> {
    let mut request_notices = notices.about_request();
    for flight in ranking.crowded(BEST_RANK)? {
        warn_of_too_few_seats(flight, &mut request_notices);
    }

    // Finding the flights takes more searching, so it is done only if a warning could need them.
    let avoids_places = !rules.avoided.is_empty();
    let bookings: Vec<Booking<'_>> =
        if avoids_places || has_kinds(table) { best_bookings(ranking)? } else { Vec::new() };
    if avoids_places {
        warn_of_unnamed_stops(&bookings, &mut request_notices);
    }

    if ranking.has_overnight_flights()?
        && let Some(dates) = &rules.dates
    {
        let text = format!(
            "flights that leave a day earlier would land in time; --travel-days {} allows them",
            dates.travel_days() + 1
        );
        request_notices.add(Level::Note, Topic::OvernightFlights, text);
    }

    for source in table.sources() {
        warn_of_kinds(source, &bookings, notices);
    }
    Ok(())
}

/// Returns whether some unused column of `table` may divide its rows into [kinds].
fn has_kinds(table: &FareTable) -> bool {
    let mut columns = table.sources().iter().flat_map(Source::columns);
    columns.any(|column| !column.kinds().is_empty())
}

/// Returns the row of every flight to and from the best meeting, or none if no place works.
fn best_bookings<'a>(ranking: &Ranking<'a>) -> Result<Vec<Booking<'a>>, Failure> {
    let mut bookings: Vec<Booking<'a>> = Vec::new();
    for trip in ranking.merged_trips(BEST_RANK)? {
        for (booking, _departure) in trip.flights {
            bookings.push(booking);
        }
    }
    Ok(bookings)
}

fn warn_of_too_few_seats(flight: Crowded<'_>, notices: &mut FileNotices<'_, '_>) {
    let label = RowLabel::of(&flight.booking);
    let seats = counted(flight.seats as usize, "seat");
    let people = counted(flight.people as usize, "traveller");
    let text = format!("{} has {seats}, but the plan puts {people} on that flight", label.text());
    notices.add(Level::Warning, Topic::TooFewSeats(label.row), text);
}

/// Warns of the `bookings` that make stops without saying where, as a stop may be at a place that
/// the user wants to avoid.
fn warn_of_unnamed_stops(bookings: &[Booking<'_>], notices: &mut FileNotices<'_, '_>) {
    let mut labels: BTreeSet<RowLabel> = BTreeSet::new();
    for booking in bookings {
        let makes_stops = booking.stops().is_some_and(|stops| stops.least > 0);
        if makes_stops && !booking.source().names_stops() {
            labels.insert(RowLabel::of(booking));
        }
    }
    if labels.is_empty() {
        return;
    }
    let described: Vec<String> = labels.iter().map(RowLabel::text).collect();
    let text = format!(
        "--avoid cannot tell where these flights of the plan stop, so check them: {}",
        list_at_most(MAX_ROWS_SHOWN, &described)
    );
    let rows: Vec<u64> = labels.iter().map(|label| label.row).collect();
    notices.add(Level::Warning, Topic::UnnamedStops(rows), text);
}

/// Warns of the unused columns that may divide the rows of `source` into [kinds], and shows their
/// values for those of `bookings` that come from that file.
fn warn_of_kinds(source: &Source, bookings: &[Booking<'_>], notices: &mut Notices<'_>) {
    let cells_in = |column: usize| -> Vec<&str> {
        let from_source = bookings.iter().filter(|booking| ptr::eq(booking.source(), source));
        from_source.map(|booking| booking.cell(column)).collect()
    };
    let used_rows =
        UsedRows::Chosen { introduction: "the flights to book have", cells_in: &cells_in };
    let exempt_columns: HashSet<usize> = HashSet::new();
    let mut file_notices = notices.about_file(printable(source.name()));
    kinds::warn(source.columns(), source.name(), used_rows, &exempt_columns, &mut file_notices);
}

/// A row of the fares, as a message names it. Labels are ordered by file, and then by row.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RowLabel {
    /// The file's name followed by a colon and a space, or nothing if the file has no name.
    file_prefix: String,
    row: u64,
}

impl RowLabel {
    fn of(booking: &Booking<'_>) -> Self {
        let file_prefix = match booking.source().name() {
            "" => String::new(),
            name => printable(name) + ": ",
        };
        RowLabel { file_prefix, row: booking.row() }
    }

    fn text(&self) -> String {
        format!("{}row {}", self.file_prefix, self.row)
    }
}
