//! What the best plan, or the lack of one, does not show.

use std::collections::BTreeSet;
use std::ptr;

use super::kinds::{self, UsedRows};
use super::notice::{Level, Notices, Topic};
use super::rules::Rules;
use crate::format::text::{counted, list_at_most, printable};
use crate::plan::table::{Booking, FareTable};
use crate::plan::{Crowded, Ranking};
use crate::verify::Failure;

pub(super) fn warn(
    table: &FareTable,
    ranking: &Ranking<'_>,
    rules: &Rules,
    notices: &mut Notices<'_>,
) -> Result<(), Failure> {
    let mut request_notices = notices.about_request();
    let row = |it: &Booking<'_>| match it.source().name() {
        "" => (String::new(), it.row()),
        file => (printable(file) + ": ", it.row()),
    };
    for Crowded { booking, people, seats } in ranking.crowded(0)? {
        let (seats, people) =
            (counted(seats as usize, "seat"), counted(people as usize, "traveller"));
        let (file, row) = row(&booking);
        let text =
            format!("{file}row {row} has {seats}, but the plan puts {people} on that flight");
        request_notices.add(Level::Warning, Topic::TooFewSeats(row), text);
    }
    let has_kinds =
        table.sources().iter().flat_map(|it| it.columns()).any(|it| !it.kinds().is_empty());
    let trips =
        if has_kinds || !rules.avoided.is_empty() { ranking.merged_trips(0)? } else { Vec::new() };
    let bookings = trips.iter().flat_map(|booked| &booked.flights).map(|(booking, _)| booking);
    let is_unnamed =
        |it: &&Booking<'_>| it.stops().is_some_and(|it| it.least > 0) && !it.source().names_stops();
    let unnamed: BTreeSet<(String, u64)> = bookings.clone().filter(is_unnamed).map(row).collect();
    if !unnamed.is_empty() && !rules.avoided.is_empty() {
        let rows: Vec<String> =
            unnamed.iter().map(|(file, row)| format!("{file}row {row}")).collect();
        let text = "--avoid cannot tell where these flights of the plan stop, so check them";
        let topic = Topic::UnnamedStops(unnamed.iter().map(|&(_, row)| row).collect());
        request_notices.add(Level::Warning, topic, format!("{text}: {}", list_at_most(5, &rows)));
    }
    if let (Some(dates), true) = (&rules.dates, ranking.has_overnight_flights()?) {
        let (text, days) =
            ("flights that leave a day earlier would land in time", dates.travel_days() + 1);
        request_notices.add(
            Level::Note,
            Topic::OvernightFlights,
            format!("{text}; --travel-days {days} allows them"),
        );
    }
    for source in table.sources() {
        let own = bookings.clone().filter(|it| ptr::eq(it.source(), source));
        let cells = |column: usize| own.clone().map(|it| it.cell(column)).collect();
        let mut file_notices = notices.about_file(printable(source.name()));
        let used_rows = UsedRows::Rows("the flights to book have", &cells);
        kinds::warn(source.columns(), source.name(), used_rows, |_| false, &mut file_notices);
    }
    Ok(())
}
