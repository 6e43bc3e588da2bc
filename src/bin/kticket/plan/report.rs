//! A ranking of meetings, for people.

use anyhow::Result;
use kticket::Objective;
use kticket::format::fares::{Count, FareTable};
use kticket::format::printable;
use kticket::plan::{Booked, Ranking};

use super::Args;
use super::flights::{self, Facts};
use super::query::Group;
use super::table::shown_columns;
use crate::explain;
use crate::output::counted;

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
    pub args: &'a Args,
    pub table: &'a FareTable,
    pub group: &'a Group,
    pub ranking: &'a Ranking<'a>,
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
            let (home, details) = (printable(&self.group.names[traveller]), self.details(booked));
            text += &explain::render((traveller, &home), &booked.trip, place, money, |index| {
                details[index].clone()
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

    /// What ends the line of each flight.
    fn details(&self, booked: &Booked<'_>) -> Vec<Vec<String>> {
        let facts = flights::facts(self.table, booked, self.args.table.round_trips);
        let mut lines: Vec<Vec<String>> = facts.iter().map(|it| self.booking(it)).collect();
        let width = lines.iter().map(Vec::len).max().unwrap_or(0);
        let (ends, minutes) =
            ([booked.trip.outbound.len(), facts.len()], flights::minutes(booked, &facts));
        for (index, (line, facts)) in lines.iter_mut().zip(&facts).enumerate() {
            let way = ends.iter().position(|&end| end == index + 1);
            let more = [
                facts.fare_column.map(printable),
                facts.stops.map(stops),
                facts.is_included.then(|| "on the same ticket".into()),
                facts.layover.map(|it| format!("after a layover of {}", length(it))),
                way.and_then(|way| {
                    Some(format!("{} in {}", ["out", "back"][way], length(minutes[way]?)))
                }),
            ];
            line.resize(width, String::new());
            line.extend(more.map(Option::unwrap_or_default));
        }
        lines
    }

    /// A flight's row, its times, and the cells that are shown.
    fn booking(&self, facts: &Facts<'_>) -> Vec<String> {
        let (booking, shown) = (facts.booking, shown_columns(self.args, facts.booking.source()));
        let mut details: Vec<String> = Vec::new();
        details.extend(match facts.file {
            Some(file) => Some(format!("{} row {}", printable(file), booking.row())),
            None => shown.as_ref().map(|_| format!("row {}", booking.row())),
        });
        details.extend(facts.moments(' ').map(|[leaves, lands]| {
            let date = leaves.split(' ').next().unwrap_or_default();
            match lands.strip_prefix(date).map(str::trim) {
                _ if facts.is_included => leaves,
                Some("") => leaves,
                same_day => format!("{leaves} -> {}", same_day.unwrap_or(&lands)),
            }
        }));
        let cell = |column: Option<usize>| {
            printable(column.and_then(|it| booking.cells().nth(it)).unwrap_or_default())
        };
        details.extend(shown.into_iter().flatten().map(cell));
        details
    }
}

fn stops(count: Count) -> String {
    match (count.least, count.may_be_more) {
        (0, false) => "nonstop".into(),
        (least, false) => counted(least as usize, "stop"),
        (least, true) => format!("{least}+ stops"),
    }
}

fn length(minutes: i64) -> String {
    if minutes < 60 {
        format!("{minutes}m")
    } else {
        format!("{}h {:02}m", minutes / 60, minutes % 60)
    }
}
