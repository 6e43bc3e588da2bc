//! The ranking of places, for people.

use anyhow::Result;
use kticket::Objective;
use kticket::format::printable;
use kticket::plan::Attendee;

use super::report::Report;
use crate::columns;

/// A list of more travellers than this is shown by its mean and its most.
const HANDFUL: usize = 5;
/// With more travellers than this, a column for each would not fit a terminal.
const MOST_TRAVELLER_COLUMNS: usize = 8;

/// How many places get a sparkline, and how many marks one may have.
const MOST_SPARKLINES: usize = 5;
const MOST_MARKS: usize = 62;
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

impl Report<'_> {
    pub fn ranked(&self) -> Result<String> {
        let (ranking, attendees) = (self.outcome.ranking(), self.outcome.attendees());
        let is_crowd = self.args.travellers.is_some() && attendees.len() > HANDFUL;
        let (has_hotels, is_fair) =
            (self.args.hotels.is_some(), self.args.minimize == Objective::Max);
        let sums = [
            ("total", true),
            ("fares", has_hotels),
            ("stay", has_hotels),
            ("mean", is_crowd),
            ("most", is_crowd || is_fair),
        ];
        let mut header: Vec<String> = ["#", "place"].map(String::from).into();
        header.extend(
            ranking.range().into_iter().flat_map(|_| ["arrive", "leave"]).map(String::from),
        );
        let first_number = header.len();
        header.extend(sums.iter().filter(|(_, is_shown)| *is_shown).map(|&(name, _)| name.into()));
        let shared_columns = header.len();
        header.extend(attendees.iter().filter(|_| !is_crowd).map(column));

        let mut rows: Vec<Vec<String>> = vec![header];
        for (rank, it) in self.outcome.meetings().enumerate() {
            let mut row = vec![(rank + 1).to_string(), printable(it.place)];
            row.extend(it.dates.into_iter().flatten().map(|date| date.to_string()));
            let all = [it.total, it.fares, it.stay, it.mean, it.most].into_iter().zip(sums);
            row.extend(all.filter(|(_, (_, is_shown))| *is_shown).map(|(sum, _)| sum.to_string()));
            if !is_crowd {
                row.extend(ranking.costs(rank)?.into_iter().map(|cost| self.money(cost)));
            }
            rows.push(row);
        }
        let is_number = |column: usize| column == 0 || column >= first_number;
        if is_crowd || attendees.len() <= MOST_TRAVELLER_COLUMNS {
            return Ok(columns::aligned(&rows, is_number));
        }
        // The shared columns as they are, then the rest with a row for each traveller.
        let ranking: Vec<Vec<String>> =
            rows.iter().map(|row| row[..shared_columns].to_vec()).collect();
        let columns = [1].into_iter().chain(shared_columns..rows[0].len());
        let costs: Vec<Vec<String>> =
            columns.map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
        Ok(format!(
            "{}\n{}",
            columns::aligned(&ranking, is_number),
            columns::aligned(&costs, |column| column != 0)
        ))
    }

    /// How the total varies by day of arrival, on one scale for the top places.
    pub fn sparklines(&self) -> String {
        let ranking = self.outcome.ranking();
        let Some([first, last]) = ranking.range().filter(|[first, last]| first < last) else {
            return String::new();
        };
        let places = ranking.meetings().iter().take(MOST_SPARKLINES).map(|meeting| meeting.place);
        let totals: Vec<(u32, Vec<Option<u64>>)> =
            places.filter_map(|place| Some((place, ranking.by_day(place)?))).collect();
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
            let [least, most] = bounds(days).map(|sum| self.money(sum));
            let line: String =
                marks(days).into_iter().map(|total| total.map_or('·', bar)).collect();
            vec![self.name(*place), line, format!("{least} to {most}")]
        };
        let each =
            if span > 1 { format!("a mark is the best of {span} days; ") } else { String::new() };
        let lines =
            columns::aligned(&totals.iter().map(row).collect::<Vec<Vec<String>>>(), |_| false);
        format!("\nTotal by day of arrival, {first} to {last} ({each}· is no meeting)\n{lines}")
    }
}

/// The header over what one person of `attendee` pays.
fn column(attendee: &Attendee) -> String {
    let who = match &*attendee.name {
        "" => format!("from {}", printable(&attendee.homes)),
        name => printable(name),
    };
    if attendee.count > 1 { format!("{who} (each of {})", attendee.count) } else { who }
}
