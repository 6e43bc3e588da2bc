//! A ranking of meetings, for people and as JSON.

use anyhow::Result;
use kticket::format::fares::FareTable;
use kticket::format::printable;
use kticket::itinerary::Trip;
use kticket::{Meeting, Objective, Problem};
use serde_json::value::RawValue;

use crate::{explain, json};

/// With more travellers than this, a column for each would not fit a terminal.
const MOST_TRAVELLER_COLUMNS: usize = 8;

/// The name of `place`, safe to show.
pub fn name(table: &FareTable, place: u32) -> String {
    printable(table.places().name(place).unwrap_or_default())
}

/// The ranking, then the winner's trips. There is at least one meeting.
pub fn text(
    table: &FareTable,
    problem: &Problem,
    meetings: &[Meeting],
    trips: &[Vec<Trip>],
) -> String {
    let (place, money) = (|place: u32| name(table, place), |sum: u64| table.unit().display(sum));
    let mut header: Vec<String> = ["#", "place", "total"].map(String::from).into();
    let fairest = problem.objective() == Objective::Max;
    header.extend(fairest.then(|| "most".into()));
    let shared_columns = header.len();
    header.extend(problem.travellers().iter().map(|t| format!("from {}", place(t.home))));

    let mut rows: Vec<Vec<String>> = vec![header];
    for (rank, (meeting, trips)) in (1_usize..).zip(meetings.iter().zip(trips)) {
        let mut row = vec![rank.to_string(), place(meeting.place), money(meeting.total)];
        row.extend(fairest.then(|| money(meeting.max)));
        row.extend(trips.iter().map(|trip| money(trip.cost)));
        rows.push(row);
    }
    let ranking = if problem.travellers().len() <= MOST_TRAVELLER_COLUMNS {
        explain::aligned(&rows, |column| column != 1)
    } else {
        in_two_tables(&rows, shared_columns)
    };
    let (winner, total) = (place(meetings[0].place), money(meetings[0].total));
    let trips = explain::render(&trips[0], place, money);
    format!("{ranking}\nMeet in {winner} for {total} in all.\n{trips}")
}

/// The first `shared_columns` as they are, then the rest with a row for each traveller.
fn in_two_tables(rows: &[Vec<String>], shared_columns: usize) -> String {
    let ranking: Vec<Vec<String>> = rows.iter().map(|row| row[..shared_columns].to_vec()).collect();
    let columns = [1].into_iter().chain(shared_columns..rows[0].len());
    let costs: Vec<Vec<String>> =
        columns.map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
    let ranking = explain::aligned(&ranking, |column| column != 1);
    format!("{ranking}\n{}", explain::aligned(&costs, |column| column != 0))
}

pub fn json(table: &FareTable, meetings: &[Meeting], trips: &[Vec<Trip>]) -> Result<String> {
    // Written digit for digit, so money never passes through floating point.
    let money = |sum: u64| RawValue::from_string(table.unit().number(sum)).ok();
    json::render(meetings, trips, |place| table.places().name(place), money)
}
