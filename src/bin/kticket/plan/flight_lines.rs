//! Lays out the flights of one trip as lines of text.
//!
//! After its places and its fare, a flight's line has *booking cells*, which help to find the
//! flight, and then *remarks*, such as the length of a layover.

use kticket::format::printable;
use kticket::plan::table::Count;
use kticket::plan::{CheapestOf, FlightToBook, TripToBook};

use super::report::{
    FlightTimes, REVERSED_REMARK, Report, detail_cells, fare_header, flight_times, stop_count,
};
use crate::explain;
use crate::output::counted;

/// Returns a line for each flight of `trip`, and perhaps one for its hotel. `hotel_rows` are the
/// rows that the hotel won over.
pub fn render(
    report: &Report<'_>,
    trip: &TripToBook<'_>,
    hotel_rows: Option<&CheapestOf<'_>>,
) -> String {
    let mut cells_by_flight: Vec<Vec<String>> = trip.flights.iter().map(booking_cells).collect();
    let max_booking_cells = cells_by_flight.iter().map(Vec::len).max().unwrap_or(0);
    for (index, cells) in cells_by_flight.iter_mut().enumerate() {
        // Empty cells keep each kind of remark in the same column on every line.
        cells.resize(max_booking_cells, String::new());
        for remark in remarks(trip, index) {
            cells.push(remark.unwrap_or_default());
        }
    }

    let mut text = String::new();
    explain::write_flights(
        &mut text,
        &trip.numbered,
        |place| report.place_name(place),
        |fare| report.money(fare),
        |index| cells_by_flight[index].clone(),
    );
    text + &hotel_line(report, trip, hotel_rows)
}

/// Returns the line about the hotel of `trip`. It is empty unless the trip has extra nights, or the
/// hotel won over more expensive `hotel_rows`.
fn hotel_line(
    report: &Report<'_>,
    trip: &TripToBook<'_>,
    hotel_rows: Option<&CheapestOf<'_>>,
) -> String {
    let meeting_nights = report.outcome.nights().unwrap_or(0);
    let extra_nights = trip.nights.saturating_sub(meeting_nights);
    if trip.nights == 0 || (extra_nights == 0 && hotel_rows.is_none()) {
        return String::new();
    }
    let mut line = format!("  stay  {}", counted(trip.nights as usize, "night"));
    if extra_nights > 0 {
        line += &format!(", with {extra_nights} for landing early or leaving late");
    }
    if let Some(rows) = hotel_rows {
        line += &format!("  {} a night  {}", rows.lowest, cheapest_of_remark(rows));
    }
    line + "\n"
}

/// Returns words such as "cheapest of 4 rows, up to $90.00".
fn cheapest_of_remark(cheapest_of: &CheapestOf<'_>) -> String {
    format!("cheapest of {} rows, up to {}", cheapest_of.rows, cheapest_of.highest)
}

/// Returns the row, the times and the details of `flight`, as far as it has them.
fn booking_cells(flight: &FlightToBook<'_>) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let file = flight.booking.source().name();
    let row = flight.booking.row();
    if !file.is_empty() {
        cells.push(format!("{} row {row}", printable(file)));
    } else if flight.details.is_some() {
        cells.push(format!("row {row}"));
    }
    if let Some(times) = times_cell(flight) {
        cells.push(times);
    }
    cells.extend(detail_cells(flight));
    cells
}

/// Returns when `flight` is flown, as in `2027-05-04 08:00 -> 10:30`, if the plan has dates.
fn times_cell(flight: &FlightToBook<'_>) -> Option<String> {
    let FlightTimes { departs, arrives } = flight_times(flight, ' ')?;
    // The way back of a round-trip fare is shown by its departure alone.
    if flight.is_included {
        return Some(departs);
    }
    // The date is not repeated for a flight that lands on the day that it leaves.
    let departure_date = departs.split(' ').next().unwrap_or_default();
    let arrival: &str = match arrives.strip_prefix(departure_date) {
        Some(time_of_day) => time_of_day.trim(),
        None => &arrives,
    };
    if arrival.is_empty() {
        return Some(departs);
    }
    Some(format!("{departs} -> {arrival}"))
}

/// Returns each kind of remark on the flight of `trip` at `index`, or `None` for a kind that does
/// not apply.
fn remarks(trip: &TripToBook<'_>, index: usize) -> [Option<String>; 7] {
    let flight = &trip.flights[index];
    [
        fare_header(flight).map(printable),
        stop_count(flight).map(format_stops),
        if flight.is_included { Some("on the same ticket".into()) } else { None },
        if flight.is_reversed { Some(REVERSED_REMARK.into()) } else { None },
        flight.layover.map(|minutes| format!("after a layover of {}", format_duration(minutes))),
        travel_time_remark(trip, index),
        flight.cheapest_of.as_ref().map(cheapest_of_remark),
    ]
}

/// Returns how long the way out or the way back of `trip` takes, if the flight at `index` is that
/// way's last and the time is known.
fn travel_time_remark(trip: &TripToBook<'_>, index: usize) -> Option<String> {
    let [minutes_out, minutes_back] = trip.minutes;
    let flights_so_far = index + 1;
    if flights_so_far == trip.numbered.outbound.len() {
        Some(format!("out in {}", format_duration(minutes_out?)))
    } else if flights_so_far == trip.flights.len() {
        Some(format!("back in {}", format_duration(minutes_back?)))
    } else {
        None
    }
}

/// Returns `stops` as in "nonstop", "1 stop" or "2+ stops".
fn format_stops(stops: Count) -> String {
    if stops.may_be_more {
        format!("{}+ stops", stops.least)
    } else if stops.least == 0 {
        "nonstop".into()
    } else {
        counted(stops.least as usize, "stop")
    }
}

/// Returns `minutes` as in "45m" or "2h 05m".
fn format_duration(minutes: i64) -> String {
    if minutes < 60 {
        format!("{minutes}m")
    } else {
        format!("{}h {:02}m", minutes / 60, minutes % 60)
    }
}
