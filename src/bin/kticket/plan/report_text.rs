//! Prints a plan as text for people to read.

use anyhow::Result;
use kticket::format::printable;
use kticket::plan::{Attendee, Money, RankedPlace, TripToBook};

use super::report::{Report, attendee_name};
use super::{flight_lines, ranking_table, sparklines};
use crate::explain;
use crate::output::{Printer, counted};

/// Prints the ranking, and then everyone's trip to the best place, if any place works.
///
/// # Errors
///
/// Fails if the costs or the trips cannot be found or proved, or if printing fails.
pub fn print(report: &Report<'_>) -> Result<()> {
    let Some(best) = report.outcome.meeting(0) else {
        return Ok(());
    };
    let mut text = ranking_table::render(report)?;
    text += &sparklines::render(report);
    text += &best_meeting_line(report, &best);
    if report.has_traveller_list() || report.has_hotels() {
        text += &people_and_nights_line(report);
    }

    // Many attendees may share a trip, so each trip's lines are laid out only once.
    let trips = report.outcome.trips(0)?;
    let hotel_rows = best.stay_cheapest_of.as_ref();
    let lines_by_trip: Vec<String> =
        trips.iter().map(|trip| flight_lines::render(report, trip, hotel_rows)).collect();

    let mut printer = Printer::new();
    for (index, attendee) in report.outcome.attendees().iter().enumerate() {
        text += &trip_heading(report, attendee, index, &trips[attendee.trip]);
        text += &lines_by_trip[attendee.trip];
        let is_stdout_open = printer.print_if_long(&mut text)?;
        // Stop if standard output has been closed, as it is when piped into `head`.
        if !is_stdout_open {
            break;
        }
    }
    printer.print(text)?;
    Ok(())
}

/// Returns an empty line, and then a line such as "Meet in Atlanta for $1572.50 in all."
fn best_meeting_line(report: &Report<'_>, best: &RankedPlace<'_>) -> String {
    let place = printable(best.place);
    let total = &best.total;
    let dates = match best.dates {
        Some([arrive, leave]) => format!(", arriving by {arrive} and leaving on {leave}"),
        None => String::new(),
    };
    let breakdown = cost_breakdown(report, &best.fares, &best.stay);
    format!("\nMeet in {place} for {total} in all{dates}{breakdown}.\n")
}

/// Returns a line such as "That is for 6 people and 2 nights."
fn people_and_nights_line(report: &Report<'_>) -> String {
    let people = report.outcome.people();
    let noun = if people == 1 { "person" } else { "people" };
    let nights = match report.outcome.nights() {
        Some(nights) => format!(" and {}", counted(nights as usize, "night")),
        None => String::new(),
    };
    format!("That is for {people} {noun}{nights}.\n")
}

/// Returns the heading that says what `attendee` pays for `trip`. `index` is the attendee's
/// position among all the attendees, and is used to number one who has no name.
fn trip_heading(
    report: &Report<'_>,
    attendee: &Attendee,
    index: usize,
    trip: &TripToBook<'_>,
) -> String {
    let name = attendee_name(attendee, index);
    let homes = printable(&attendee.homes);
    let cost = &trip.cost;
    let breakdown = cost_breakdown(report, &trip.fares, &trip.stay);
    let who_pays_what = match attendee.count {
        1 => format!("{name} from {homes} pays {cost}{breakdown}"),
        count => format!("{name}, {count} people from {homes}, pay {cost} each{breakdown}"),
    };
    explain::heading(who_pays_what, &trip.numbered)
}

/// Returns the clause that splits a cost into `fares` and `hotel`, if there is a list of hotels.
fn cost_breakdown(report: &Report<'_>, fares: &Money<'_>, hotel: &Money<'_>) -> String {
    if !report.has_hotels() {
        return String::new();
    }
    format!(": {fares} in fares and {hotel} to stay")
}
