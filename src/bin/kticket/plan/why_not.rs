//! Puts into words why no place works, and what would change that.

use std::ops::RangeInclusive;

use anyhow::Result;
use kticket::format::printable;
use kticket::jiff::civil::Date;
use kticket::plan::why_not::{Change, Obstacle, Reasons};

use super::report::Report;
use crate::output::counted;

const MOST_OBSTACLES: usize = 10;

/// The days on which the flights of each way may leave, in words such as "on 2027-05-04".
struct DepartureDays {
    out: String,
    back: String,
}

impl Report<'_> {
    pub fn why_not(&self, Reasons { obstacles, remedies, .. }: &Reasons) -> Result<String> {
        let mut days: Option<DepartureDays> = None;
        if let Some(meeting_dates) = self.args.dates.meeting_dates() {
            let [out, back] = meeting_dates.days()?;
            days = Some(DepartureDays { out: span(&out), back: span(&back) });
        }
        let mut lines: Vec<String> = vec!["No place works for everyone.".into()];
        let dates = self.outcome.table().dates().filter(|_| *obstacles != [Obstacle::OneDirection]);
        lines.extend(dates.map(|dates| format!("  The table has flights {}.", span(&dates))));
        let (first, more) = obstacles.split_at(obstacles.len().min(MOST_OBSTACLES));
        lines.extend(first.iter().map(|it| self.obstacle(it, days.as_ref())));
        let all = obstacles.len();
        lines.extend(
            more.first().map(|_| format!("  Those are the first {MOST_OBSTACLES} of {all}.")),
        );
        lines.extend(remedies.iter().map(|&it| self.remedy(it)));
        lines.extend(self.args.avoid.first().map(|_| "Fewer places in --avoid may help.".into()));
        let advice = match obstacles[..] {
            [Obstacle::NoCandidates] => None,
            [Obstacle::OutsideDates] => {
                Some("Choose --arrive and --nights within the table's dates.")
            }
            [Obstacle::OneDirection] => {
                Some("Add the flights back to it, or give them in a second file.")
            }
            _ => Some("More --travel-days, other --nights or a wider range for --arrive may help."),
        };
        lines.extend(days.and(advice).map(String::from));
        Ok(lines.join("\n"))
    }

    /// `days` says on which days the flights out and back must be, if on any.
    fn obstacle(&self, obstacle: &Obstacle, days: Option<&DepartureDays>) -> String {
        let out = days.map_or(String::new(), |days| format!(" on flights {}", days.out));
        let back = days.map_or(String::new(), |days| format!(" on flights {}", days.back));
        let who = |&traveller: &usize| {
            format!(
                "  The traveller from {}",
                printable(&self.outcome.attendees()[traveller].homes)
            )
        };
        let limit = match self.args.max_stops {
            None => String::new(),
            Some(0) => " nonstop".into(),
            Some(stops) => format!(" with at most {}", counted(stops as usize, "stopover")),
        };
        match obstacle {
            Obstacle::NoWayOut { traveller, candidate } => {
                let to = candidate.map_or("any possible meeting place".into(), |it| self.name(it));
                format!("{} cannot get out to {to}{limit}{out}.", who(traveller))
            }
            Obstacle::NoWayBack { traveller, reached } => {
                let (who, to) = (who(traveller), self.some_of(reached));
                format!("{who} can get out to {to}, but cannot get back{limit}{back}.")
            }
            Obstacle::Apart { traveller, places } => {
                let (who, to) = (who(traveller), self.some_of(places));
                format!("{who} can get out and back{limit} only to {to}.")
            }
            Obstacle::OutsideDates => days.map_or(String::new(), |DepartureDays { out, back }| {
                format!("  The flights out would leave {out}, and those back {back}.")
            }),
            Obstacle::OneDirection => "  The table has flights in one direction only.".into(),
            _ => "  Every place is a home or is ruled out.".into(),
        }
    }

    fn remedy(&self, (change, place): (Change, u32)) -> String {
        let advice = match change {
            Change::BothWays => "If each fare holds in both directions, add --both-ways",
            Change::AllowHomes => "To let a home host, add --allow-homes",
            Change::BothWaysAndHomes => {
                "If each fare holds in both directions, and a home may host, add --allow-homes \
             --both-ways"
            }
            Change::AnyStopovers => "To allow more stopovers, raise --max-stops",
            Change::AnyPlace if self.args.hotels.is_some() => {
                "To allow other places, give each a cost in --stay, and drop any --only and --exclude"
            }
            Change::AnyPlace => "To allow other places, drop --only and --exclude",
            Change::AnyConnection => "To allow shorter connections, lower --min-connection",
            Change::AnyTime => "To allow any time of day, drop --by and --until",
            Change::AnyLayover => "To allow longer waits between flights, raise --max-layover",
            _ => "Loosen the rules",
        };
        format!("{advice}: then {} works.", self.name(place))
    }

    fn some_of(&self, places: &[u32]) -> String {
        const MOST_NAMED: usize = 3;
        let named: Vec<String> = places.iter().take(MOST_NAMED).map(|&p| self.name(p)).collect();
        match places.len() - named.len() {
            0 => named.join(", "),
            others => format!("{} and {}", named.join(", "), counted(others, "other place")),
        }
    }
}

fn span(days: &RangeInclusive<Date>) -> String {
    match (days.start(), days.end()) {
        (first, last) if first == last => format!("on {first}"),
        (first, last) => format!("from {first} to {last}"),
    }
}
