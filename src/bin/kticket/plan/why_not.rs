//! Puts into words why no place works, and what would change that.

use std::ops::RangeInclusive;

use anyhow::Result;
use kticket::format::printable;
use kticket::jiff::civil::Date;
use kticket::plan::why_not::{Change, Obstacle, Reasons};

use super::report::Report;
use crate::output::counted;

/// The most obstacles that are described.
const MAX_OBSTACLES: usize = 10;

/// The most places that are named in the description of one obstacle.
const MAX_NAMED_PLACES: usize = 3;

/// The days on which the flights of each way may leave, in words such as "on 2027-05-04".
struct DepartureDays {
    out: String,
    back: String,
}

/// Returns the lines that explain `reasons`, without a newline at the end.
///
/// # Errors
///
/// Fails if the meeting dates are invalid.
pub fn explain(report: &Report<'_>, reasons: &Reasons) -> Result<String> {
    let obstacles: &[Obstacle] = &reasons.obstacles;
    let days = departure_days(report)?;

    let mut lines: Vec<String> = vec!["No place works for everyone.".into()];
    // The dates do not matter if the flights lead in one direction only.
    if let Some(table_dates) = report.outcome.table().dates()
        && obstacles != [Obstacle::OneDirection]
    {
        lines.push(format!("  The table has flights {}.", describe_days(&table_dates)));
    }
    for obstacle in obstacles.iter().take(MAX_OBSTACLES) {
        lines.push(describe_obstacle(report, obstacle, days.as_ref()));
    }
    if obstacles.len() > MAX_OBSTACLES {
        lines.push(format!("  Those are the first {MAX_OBSTACLES} of {}.", obstacles.len()));
    }

    for &(change, place) in &reasons.remedies {
        let advice = advise_on_change(report, change);
        lines.push(format!("{advice}: then {} works.", report.place_name(place)));
    }
    if !report.args.avoid.is_empty() {
        lines.push("Fewer places in --avoid may help.".into());
    }
    if days.is_some()
        && let Some(advice) = advise_on_dated_plan(obstacles)
    {
        lines.push(advice.into());
    }
    Ok(lines.join("\n"))
}

/// Returns the days on which flights may leave, or `None` if the plan has no dates.
fn departure_days(report: &Report<'_>) -> Result<Option<DepartureDays>> {
    let Some(meeting_dates) = report.args.dates.meeting_dates() else {
        return Ok(None);
    };
    let [out, back] = meeting_dates.days()?;
    Ok(Some(DepartureDays { out: describe_days(&out), back: describe_days(&back) }))
}

/// Returns an indented line that describes `obstacle`. `days` is `None` if the plan has no dates.
fn describe_obstacle(
    report: &Report<'_>,
    obstacle: &Obstacle,
    days: Option<&DepartureDays>,
) -> String {
    let on_days_out = days.map_or(String::new(), |days| format!(" on flights {}", days.out));
    let on_days_back = days.map_or(String::new(), |days| format!(" on flights {}", days.back));
    let limit = describe_stopover_limit(report);
    match obstacle {
        Obstacle::NoWayOut { traveller, candidate } => {
            let who = describe_traveller(report, *traveller);
            let destination: String = match candidate {
                Some(place) => report.place_name(*place),
                None => "any possible meeting place".into(),
            };
            format!("  {who} cannot get out to {destination}{limit}{on_days_out}.")
        }
        Obstacle::NoWayBack { traveller, reached } => {
            let who = describe_traveller(report, *traveller);
            let places = list_places(report, reached);
            format!("  {who} can get out to {places}, but cannot get back{limit}{on_days_back}.")
        }
        Obstacle::Apart { traveller, places } => {
            let who = describe_traveller(report, *traveller);
            let places = list_places(report, places);
            format!("  {who} can get out and back{limit} only to {places}.")
        }
        Obstacle::OutsideDates => match days {
            Some(DepartureDays { out, back }) => {
                format!("  The flights out would leave {out}, and those back {back}.")
            }
            None => String::new(),
        },
        Obstacle::OneDirection => "  The table has flights in one direction only.".into(),
        // This arm is for `NoCandidates`. It is a wildcard because `Obstacle` is non-exhaustive.
        _ => "  Every place is a home or is ruled out.".into(),
    }
}

fn describe_traveller(report: &Report<'_>, traveller: usize) -> String {
    let attendee = &report.outcome.attendees()[traveller];
    format!("The traveller from {}", printable(&attendee.homes))
}

/// Returns a phrase for `--max-stops` that starts with a space, or nothing if there is no limit.
fn describe_stopover_limit(report: &Report<'_>) -> String {
    match report.args.max_stops {
        None => String::new(),
        Some(0) => " nonstop".into(),
        Some(stops) => format!(" with at most {}", counted(stops as usize, "stopover")),
    }
}

/// Returns the names of the first few `places`, and the number of any others.
fn list_places(report: &Report<'_>, places: &[u32]) -> String {
    let first_places = places.iter().take(MAX_NAMED_PLACES);
    let names: Vec<String> = first_places.map(|&place| report.place_name(place)).collect();
    let other_count = places.len() - names.len();
    if other_count == 0 {
        return names.join(", ");
    }
    format!("{} and {}", names.join(", "), counted(other_count, "other place"))
}

/// Returns `days` as in "on 2027-05-04" or "from 2027-05-04 to 2027-05-06".
fn describe_days(days: &RangeInclusive<Date>) -> String {
    let first = days.start();
    let last = days.end();
    if first == last { format!("on {first}") } else { format!("from {first} to {last}") }
}

/// Returns the advice that tells the user which options make `change`.
fn advise_on_change(report: &Report<'_>, change: Change) -> &'static str {
    match change {
        Change::BothWays => "If each fare holds in both directions, add --both-ways",
        Change::AllowHomes => "To let a home host, add --allow-homes",
        Change::BothWaysAndHomes => {
            "If each fare holds in both directions, and a home may host, add --allow-homes \
             --both-ways"
        }
        Change::AnyStopovers => "To allow more stopovers, raise --max-stops",
        Change::AnyPlace if report.has_hotels() => {
            "To allow other places, give each a cost in --stay, and drop any --only and --exclude"
        }
        Change::AnyPlace => "To allow other places, drop --only and --exclude",
        Change::AnyConnection => "To allow shorter connections, lower --min-connection",
        Change::AnyTime => "To allow any time of day, drop --by and --until",
        Change::AnyLayover => "To allow longer waits between flights, raise --max-layover",
        _ => "Loosen the rules",
    }
}

/// Returns the closing advice for a plan that has dates, if its `obstacles` call for any.
fn advise_on_dated_plan(obstacles: &[Obstacle]) -> Option<&'static str> {
    match obstacles {
        [Obstacle::NoCandidates] => None,
        [Obstacle::OutsideDates] => Some("Choose --arrive and --nights within the table's dates."),
        [Obstacle::OneDirection] => {
            Some("Add the flights back to it, or give them in a second file.")
        }
        _ => Some("More --travel-days, other --nights or a wider range for --arrive may help."),
    }
}
