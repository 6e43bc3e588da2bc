//! Puts into words why no place works, and what would change that.

use std::ops::RangeInclusive;

use anyhow::Result;
use kticket::format::fares::FareTable;
use kticket::format::printable;
use kticket::jiff::civil::Date;
use kticket::timetable::Stay;
use kticket::why_not::{Change, Obstacle, Reasons};

use super::Args;
use super::names::name;
use super::query::Group;
use crate::output::counted;

pub fn words(
    args: &Args,
    table: &FareTable,
    group: &Group,
    stay: Option<&Stay>,
    reasons: &Reasons,
) -> Result<String> {
    let days = stay.map(Stay::days).transpose()?.map(|days| days.each_ref().map(span));
    let mut lines: Vec<String> = vec!["No place works for everyone.".into()];
    let dates = table.dates().filter(|_| reasons.obstacles != [Obstacle::OneDirection]);
    lines.extend(dates.map(|dates| format!("  The table has flights {}.", span(&dates))));
    lines.extend(reasons.obstacles.iter().map(|it| obstacle(table, group, it, days.as_ref())));
    lines.extend(reasons.remedies.iter().map(|&it| remedy(args, table, it)));
    lines.extend((!args.avoid.is_empty()).then(|| "Fewer places in --avoid may help.".into()));
    lines.extend(
        stay.and(match reasons.obstacles[..] {
            [Obstacle::NoCandidates] => None,
            [Obstacle::OutsideDates] => {
                Some("Choose --arrive and --nights within the table's dates.")
            }
            [Obstacle::OneDirection] => {
                Some("Add the flights back to it, or give them in a second file.")
            }
            _ => Some("More --travel-days, other --nights or a wider range for --arrive may help."),
        })
        .map(String::from),
    );
    Ok(lines.join("\n"))
}

fn span(days: &RangeInclusive<Date>) -> String {
    match (days.start(), days.end()) {
        (first, last) if first == last => format!("on {first}"),
        (first, last) => format!("from {first} to {last}"),
    }
}

/// `days` says on which days the flights out and back must be, if on any.
fn obstacle(
    table: &FareTable,
    group: &Group,
    obstacle: &Obstacle,
    days: Option<&[String; 2]>,
) -> String {
    let when = |way: usize| days.map_or(String::new(), |days| format!(" on flights {}", days[way]));
    let who = |traveller: usize| {
        format!("  The traveller from {}", printable(&group.members[traveller].homes))
    };
    let limit = match group.problem.max_stops() {
        None => String::new(),
        Some(0) => " nonstop".into(),
        Some(stops) => format!(" with at most {}", counted(stops as usize, "stopover")),
    };
    match obstacle {
        Obstacle::NoWayOut { traveller, candidate } => {
            let anywhere =
                candidate.map_or("any possible meeting place".into(), |only| name(table, only));
            format!("{} cannot get out to {anywhere}{limit}{}.", who(*traveller), when(0))
        }
        Obstacle::NoWayBack { traveller, reached } => {
            format!(
                "{} can get out to {}, but cannot get back{limit}{}.",
                who(*traveller),
                some_of(table, reached),
                when(1)
            )
        }
        Obstacle::Apart { traveller, places } => {
            format!(
                "{} can get out and back{limit} only to {}.",
                who(*traveller),
                some_of(table, places)
            )
        }
        Obstacle::OutsideDates => days.map_or(String::new(), |[out, back]| {
            format!("  The flights out would leave {out}, and those back {back}.")
        }),
        Obstacle::OneDirection => "  The table has flights in one direction only.".into(),
        _ => "  Every place is a home or is ruled out.".into(),
    }
}

fn remedy(args: &Args, table: &FareTable, (change, place): (Change, u32)) -> String {
    let advice = match change {
        Change::BothWays => "If each fare holds in both directions, add --both-ways",
        Change::AllowHomes => "To let a home host, add --allow-homes",
        Change::BothWaysAndHomes => {
            "If each fare holds in both directions, and a home may host, add --allow-homes \
             --both-ways"
        }
        Change::AnyStopovers => "To allow more stopovers, raise --max-stops",
        Change::AnyPlace if args.stay.is_some() => {
            "To allow other places, give each a cost in --stay, and drop any --only and --exclude"
        }
        Change::AnyPlace => "To allow other places, drop --only and --exclude",
        Change::AnyConnection => "To allow shorter connections, lower --min-connection",
        Change::AnyTime => "To allow any time of day, drop --by and --until",
        Change::AnyLayover => "To allow longer waits between flights, raise --max-layover",
        _ => "Loosen the rules",
    };
    format!("{advice}: then {} works.", name(table, place))
}

fn some_of(table: &FareTable, places: &[u32]) -> String {
    const MOST_NAMED: usize = 3;
    let named: Vec<String> = places.iter().take(MOST_NAMED).map(|&p| name(table, p)).collect();
    match places.len() - named.len() {
        0 => named.join(", "),
        others => format!("{} and {}", named.join(", "), counted(others, "other place")),
    }
}
