//! A ranking of meetings, for people.

use anyhow::Result;
use kticket::Objective;
use kticket::format::fares::{Booking, FareTable};
use kticket::format::printable;
use kticket::jiff::civil::DateTime;
use kticket::plan::Ranking;
use kticket::timetable::Departure;

use super::query::Group;
use crate::explain;

/// With more travellers than this, a column for each would not fit a terminal.
const MOST_TRAVELLER_COLUMNS: usize = 8;

/// How many places get a sparkline, and how many marks one may have.
const MOST_SPARKLINES: usize = 5;
const MOST_MARKS: usize = 62;
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// The name of `place`, safe to show.
pub fn name(table: &FareTable, place: u32) -> String {
    printable(table.places().name(place).unwrap_or_default())
}

pub struct Report<'a> {
    pub table: &'a FareTable,
    pub group: &'a Group,
    pub ranking: &'a Ranking<'a>,
    /// The columns that end a flight's line, if its row is shown.
    pub shown: Option<Vec<usize>>,
}

impl Report<'_> {
    /// The ranking, then the winner's trips. There is at least one meeting.
    pub fn text(&self) -> Result<String> {
        let (place, money) =
            (|place: u32| name(self.table, place), |sum: u64| self.table.unit().display(sum));
        let winner = self.ranking.meetings()[0];
        let when = self.ranking.dates(0).map_or(String::new(), |[arrive, leave]| {
            format!(", arriving by {arrive} and leaving on {leave}")
        });
        let mut text = self.ranked()? + &self.sparklines();
        text += &format!(
            "\nMeet in {} for {} in all{when}.\n",
            place(winner.place),
            money(winner.total)
        );
        for (traveller, booked) in self.ranking.trips(0)?.iter().enumerate() {
            let home = printable(&self.group.names[traveller]);
            text += &explain::render((traveller, &home), &booked.trip, place, money, |index| {
                self.details(booked.flights[index])
            });
        }
        Ok(text)
    }

    fn ranked(&self) -> Result<String> {
        let money = |sum: u64| self.table.unit().display(sum);
        let mut header: Vec<String> = ["#", "place"].map(String::from).into();
        header.extend(
            self.ranking.range().into_iter().flat_map(|_| ["arrive", "leave"]).map(String::from),
        );
        let (first_number, is_fair) =
            (header.len(), self.group.problem.objective() == Objective::Max);
        header.extend(["total"].into_iter().chain(is_fair.then_some("most")).map(String::from));
        let shared_columns = header.len();
        header.extend(self.group.names.iter().map(|homes| format!("from {}", printable(homes))));

        let mut rows: Vec<Vec<String>> = vec![header];
        for (rank, meeting) in self.ranking.meetings().iter().enumerate() {
            let mut row = vec![(rank + 1).to_string(), name(self.table, meeting.place)];
            row.extend(self.ranking.dates(rank).into_iter().flatten().map(|date| date.to_string()));
            row.extend(
                [meeting.total].into_iter().chain(is_fair.then_some(meeting.max)).map(money),
            );
            row.extend(self.ranking.costs(rank)?.into_iter().map(money));
            rows.push(row);
        }
        let is_number = |column: usize| column == 0 || column >= first_number;
        if self.group.names.len() <= MOST_TRAVELLER_COLUMNS {
            return Ok(explain::aligned(&rows, is_number));
        }
        // The shared columns as they are, then the rest with a row for each traveller.
        let ranking: Vec<Vec<String>> =
            rows.iter().map(|row| row[..shared_columns].to_vec()).collect();
        let columns = [1].into_iter().chain(shared_columns..rows[0].len());
        let costs: Vec<Vec<String>> =
            columns.map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
        Ok(format!(
            "{}\n{}",
            explain::aligned(&ranking, is_number),
            explain::aligned(&costs, |column| column != 0)
        ))
    }

    /// How the total varies by day of arrival, on one scale for the top places.
    fn sparklines(&self) -> String {
        let Some([first, last]) = self.ranking.range().filter(|[first, last]| first < last) else {
            return String::new();
        };
        let places =
            self.ranking.meetings().iter().take(MOST_SPARKLINES).map(|meeting| meeting.place);
        let totals: Vec<(u32, Vec<Option<u64>>)> =
            places.filter_map(|place| Some((place, self.ranking.by_day(place)?))).collect();
        let span = totals[0].1.len().div_ceil(MOST_MARKS);
        let marks = |days: &[Option<u64>]| {
            days.chunks(span)
                .map(|days| days.iter().flatten().min().copied())
                .collect::<Vec<Option<u64>>>()
        };
        let bounds = |all: &[Option<u64>]| {
            [all.iter().flatten().min(), all.iter().flatten().max()]
                .map(|sum| sum.copied().unwrap_or(0))
        };
        let [least, most] =
            bounds(&totals.iter().flat_map(|(_, days)| marks(days)).collect::<Vec<Option<u64>>>());
        let bar = |total: u64| {
            BARS[(u128::from(total - least) * BARS.len() as u128 / (u128::from(most - least) + 1))
                as usize]
        };
        let row = |(place, days): &(u32, Vec<Option<u64>>)| {
            let [least, most] = bounds(days).map(|sum| self.table.unit().display(sum));
            let line: String =
                marks(days).into_iter().map(|total| total.map_or('·', bar)).collect();
            vec![name(self.table, *place), line, format!("{least} to {most}")]
        };
        let each =
            if span > 1 { format!("a mark is the best of {span} days; ") } else { String::new() };
        let lines =
            explain::aligned(&totals.iter().map(row).collect::<Vec<Vec<String>>>(), |_| false);
        format!("\nTotal by day of arrival, {first} to {last} ({each}· is no meeting)\n{lines}")
    }

    /// What ends a flight's line.
    fn details(&self, (booking, departure): (Booking<'_>, Option<Departure>)) -> Vec<String> {
        let mut details: Vec<String> = Vec::new();
        details.extend(self.shown.as_ref().map(|_| format!("row {}", booking.row())));
        details.extend(departure.map(|Departure { departs, arrives, .. }| {
            let (leaves, lands) = (self.moment(departs, ' '), self.moment(arrives, ' '));
            match lands.strip_prefix(&departs.date().to_string()).map(str::trim) {
                Some("") => leaves,
                same_day => format!("{leaves} -> {}", same_day.unwrap_or(&lands)),
            }
        }));
        let cell = |&column: &usize| printable(booking.cells().nth(column).unwrap_or_default());
        details.extend(self.shown.iter().flatten().map(cell));
        details
    }

    /// The date, and after `separator` the time, if the table has times.
    pub fn moment(&self, moment: DateTime, separator: char) -> String {
        match self.table.timetable().is_some_and(|timetable| timetable.timing().has_times) {
            true => {
                format!("{}{separator}{:02}:{:02}", moment.date(), moment.hour(), moment.minute())
            }
            false => moment.date().to_string(),
        }
    }
}
