//! Reports what the user should know about the best plan, or about the lack of one, but cannot see
//! from its flights and costs.

use std::collections::{BTreeSet, HashSet};
use std::ptr;

use super::collector::{FileNotices, Notices};
use super::kinds::{self, BookedRow, FileColumns};
use super::notice::{Level, Topic};
use super::place_warnings;
use super::ranked_request::RankedRequest;
use crate::format::text::{counted, list_at_most, printable};
use crate::itinerary::Leg;
use crate::plan::table::{self, Booking, Column, FareTable, Source};
use crate::plan::{Crowded, Ranking};
use crate::verify::Failure;

/// The rank of the best meeting.
const BEST_RANK: usize = 0;

/// The greatest number of rows to list in the warning about unnamed stops.
const MAX_ROWS_SHOWN: usize = 5;

/// A flight to or from the best meeting.
struct BestFlight<'a> {
    leg: Leg,
    booking: Booking<'a>,
}

/// Adds the notices about the best meeting of a plan to the current step.
///
/// # Errors
///
/// Fails as [`Ranking::trips`] or [`Ranking::has_overnight_flights`] does.
pub(super) fn add_all(plan: &RankedRequest<'_>, notices: &mut Notices<'_>) -> Result<(), Failure> {
    let RankedRequest { table, ranking, rules, .. } = *plan;
    let mut lookalikes: Vec<Vec<u32>> = table::lookalikes(table.places())?;
    let avoids_places = !rules.avoided.is_empty();

    // Finding the flights takes more searching, so it is done only if a warning could need them.
    let needs_flights = avoids_places
        || has_kinds(table)
        || !lookalikes.is_empty()
        || place_warnings::has_shared_names(table);
    let flights: Vec<BestFlight<'_>> =
        if needs_flights { best_flights(ranking)? } else { Vec::new() };

    let mut used_places: BTreeSet<u32> = plan.group.all_homes().collect();
    used_places.extend(flights.iter().flat_map(|flight| [flight.leg.from, flight.leg.to]));
    place_warnings::warn_of_shared_names(plan, &used_places, notices);
    // If no place works, a second spelling of any place may be the reason.
    if !ranking.meetings().is_empty() {
        lookalikes.retain(|group| group.iter().any(|place| used_places.contains(place)));
    }
    place_warnings::warn_of_lookalikes(table.places(), lookalikes, notices);

    let mut request_notices = notices.about_request();
    for flight in ranking.crowded(BEST_RANK)? {
        warn_of_too_few_seats(flight, &mut request_notices);
    }
    if avoids_places {
        warn_of_unnamed_stops(&flights, &mut request_notices);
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
        warn_of_kinds(source, &flights, notices);
    }
    Ok(())
}

/// Returns whether some unused column of `table` may divide its rows into [kinds].
fn has_kinds(table: &FareTable) -> bool {
    let mut columns = table.sources().iter().flat_map(|source| &source.kind_columns);
    columns.any(|column| column.kinds.len() > 1)
}

/// Returns every flight to and from the best meeting, or none if no place works.
fn best_flights<'a>(ranking: &Ranking<'a>) -> Result<Vec<BestFlight<'a>>, Failure> {
    let mut flights: Vec<BestFlight<'a>> = Vec::new();
    for booked in ranking.merged_trips(BEST_RANK)? {
        let legs = booked.trip.outbound.into_iter().chain(booked.trip.inbound);
        for (leg, (booking, _departure)) in legs.zip(booked.flights) {
            flights.push(BestFlight { leg, booking });
        }
    }
    Ok(flights)
}

fn warn_of_too_few_seats(flight: Crowded<'_>, notices: &mut FileNotices<'_, '_>) {
    let label = RowLabel::of(&flight.booking);
    let seats = counted(flight.seats as usize, "seat");
    let people = counted(flight.people as usize, "traveller");
    let text = format!("{} has {seats}, but the plan puts {people} on that flight", label.text());
    notices.add(Level::Warning, Topic::TooFewSeats(label.row), text);
}

/// Warns of the `flights` that make stops without saying where, as a stop may be at a place that
/// the user wants to avoid.
fn warn_of_unnamed_stops(flights: &[BestFlight<'_>], notices: &mut FileNotices<'_, '_>) {
    let mut labels: BTreeSet<RowLabel> = BTreeSet::new();
    for BestFlight { booking, .. } in flights {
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
/// values for the `flights` that come from `source`.
fn warn_of_kinds(source: &Source, flights: &[BestFlight<'_>], notices: &mut Notices<'_>) {
    let bookings = flights.iter().map(|flight| flight.booking);
    let from_source = bookings.filter(|booking| ptr::eq(booking.source(), source));
    let booked_rows: Vec<BookedRow> = from_source.map(booked_row).collect();
    let dates = source.columns().iter().filter(|column| source.may_be_collection_date(column));
    let collection_dates: Vec<usize> = dates.map(Column::index).collect();
    let columns = FileColumns {
        file_name: source.name(),
        columns: source.columns(),
        kind_columns: &source.kind_columns,
        exempt: &HashSet::new(),
        collection_dates: &collection_dates,
    };
    let mut file_notices = notices.about_file(printable(source.name()));
    kinds::warn_of_booked_kinds(&columns, &booked_rows, &mut file_notices);
}

/// Returns the kinds of the row of `booking`, and the kinds of the rows that it beat.
fn booked_row(booking: Booking<'_>) -> BookedRow {
    let kind_columns = booking.source().kind_columns.iter();
    let own_kinds = kind_columns.map(|kinds| kinds.set_of(booking.cell(kinds.column))).collect();
    BookedRow { own_kinds, beaten_kinds: booking.beaten_kinds() }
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
