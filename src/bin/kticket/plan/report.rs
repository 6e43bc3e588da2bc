//! A plan, for people.

use std::collections::HashMap;

use anyhow::Result;
use kticket::format::fares::{Count, FareTable, Unit};
use kticket::format::printable;
use kticket::plan::{Booked, Ranking};

use super::Args;
use super::flights::{self, Facts};
use super::names::name;
use super::query::Group;
use super::table::shown_cells;
use crate::explain;
use crate::output::counted;

pub struct Report<'a> {
    pub args: &'a Args,
    pub table: &'a FareTable,
    pub group: &'a Group,
    pub ranking: &'a Ranking<'a>,
}

/// For all the people together, but for the mean.
pub struct Sums {
    pub fares: u64,
    pub stay: u64,
    pub mean: (u64, Unit),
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
        let apart = |fares: u64, stay: u64| match self.args.stay {
            Some(_) => format!(": {} in fares and {} to stay", money(fares), money(stay)),
            None => String::new(),
        };
        let (Sums { fares, stay, .. }, total) = (self.sums(0), money(winner.total));
        let parts = apart(fares, stay);
        text += &format!("\nMeet in {} for {total} in all{when}{parts}.\n", place(winner.place));

        let mut lines: HashMap<(&[u32], u32), String> = HashMap::new();
        let trips = self.ranking.trips(0)?.into_iter().zip(self.ranking.stays(0));
        for (index, (member, (booked, stay))) in self.group.members.iter().zip(trips).enumerate() {
            let (who, home, fares) =
                (member.title(index), printable(&member.homes), booked.trip.cost);
            let (cost, parts) = (money(fares + stay), apart(fares, stay));
            let pays = match member.count {
                1 => format!("{who} from {home} pays {cost}{parts}"),
                count => format!("{who}, {count} people from {home}, pay {cost} each{parts}"),
            };
            text += &explain::heading(pays, &booked.trip);
            text += lines.entry(member.kind()).or_insert_with(|| {
                let details = self.details(&booked);
                explain::flights(&booked.trip, place, money, |index| details[index].clone())
            });
        }
        Ok(text)
    }

    /// What the total of the meeting at `rank` is made of.
    pub fn sums(&self, rank: usize) -> Sums {
        let (total, people) = (self.ranking.meetings()[rank].total, self.group.people());
        let stays = self.ranking.stays(rank).into_iter().zip(&self.group.members);
        let stay: u64 = stays.map(|(stay, member)| stay * u64::from(member.count)).sum();
        let mean = self.table.unit().mean(total, people);
        Sums { fares: total - stay, stay, mean }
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
        let (booking, shown) = (facts.booking, shown_cells(self.args, facts.booking));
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
        details.extend(shown.into_iter().flatten());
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
