//! Says why no place works, and what would change that.

use std::collections::BTreeSet;

use anyhow::Result;
use kticket::format::fares::FareTable;
use kticket::{Flight, Problem};

use super::report::name;
use super::{Args, query};
use crate::output::counted;

pub fn explain(args: &Args, table: &FareTable, problem: &Problem) -> Result<String> {
    let mut lines: Vec<String> = vec!["No place works for everyone.".into()];
    lines.extend(reasons(table, problem).into_iter().map(|reason| format!("  {reason}")));

    let mut anywhere = problem.clone().with_excluded([])?;
    if problem.only().is_some() {
        anywhere = anywhere.with_only(0..problem.network().countries())?;
    }
    let changes = [
        (
            "If each fare holds in both directions, add --both-ways",
            query::problem(args, table, true)?,
        ),
        ("To let a home host, add --allow-homes", problem.clone().with_homes_allowed(true)),
        ("To allow more stopovers, raise --max-stops", problem.clone().with_max_stops(None)),
        ("To allow other places, drop --only and --exclude", anywhere),
    ];
    // A change that changes nothing is the problem that has just failed.
    for (advice, changed) in changes.into_iter().filter(|(_, changed)| changed != problem) {
        if let Some(meeting) = args.solver.solve(&changed)? {
            lines.push(format!("{advice}: then {} works.", name(table, meeting.place)));
        }
    }
    Ok(lines.join("\n"))
}

fn reasons(table: &FareTable, problem: &Problem) -> Vec<String> {
    let homes: BTreeSet<u32> = problem.travellers().iter().map(|t| t.home).collect();
    let candidates: Vec<u32> = (0..problem.network().countries())
        .filter(|place| problem.homes_allowed() || !homes.contains(place))
        .filter(|place| problem.only().is_none_or(|only| only.contains(place)))
        .filter(|place| !problem.excluded().contains(place))
        .collect();
    if candidates.is_empty() {
        return vec!["Every place is a home or is ruled out.".into()];
    }
    let limit = match problem.max_stops() {
        None => String::new(),
        Some(0) => " nonstop".into(),
        Some(stops) => format!(" with at most {}", counted(stops as usize, "stopover")),
    };
    let anywhere = match candidates[..] {
        [only] => name(table, only),
        _ => "any possible meeting place".into(),
    };

    let mut forward: Vec<(u32, u32)> = problem.network().flights().iter().map(ends).collect();
    let mut backward: Vec<(u32, u32)> = forward.iter().map(|&(from, to)| (to, from)).collect();
    forward.sort_unstable();
    backward.sort_unstable();
    let (mut stuck, mut apart) = (Vec::<String>::new(), Vec::<String>::new());
    for &home in &homes {
        let [out, back] = [&forward, &backward].map(|flights| reach(flights, home, problem));
        let reached: Vec<u32> = candidates.iter().copied().filter(|&p| out[p as usize]).collect();
        let both: Vec<u32> = reached.iter().copied().filter(|&p| back[p as usize]).collect();
        let who = format!("The traveller from {}", name(table, home));
        if reached.is_empty() {
            stuck.push(format!("{who} cannot get out to {anywhere}{limit}."));
        } else if both.is_empty() {
            stuck.push(format!(
                "{who} can get out to {}, but cannot get back{limit}.",
                some_of(table, &reached)
            ));
        } else {
            apart.push(format!(
                "{who} can get out and back{limit} only to {}.",
                some_of(table, &both)
            ));
        }
    }
    if stuck.is_empty() { apart } else { stuck }
}

fn ends(flight: &Flight) -> (u32, u32) {
    (flight.from, flight.to)
}

/// Whether each place can be reached from `home` by the `sorted` flights, whatever they cost.
fn reach(sorted: &[(u32, u32)], home: u32, problem: &Problem) -> Vec<bool> {
    let mut reached: Vec<bool> = vec![false; problem.network().countries() as usize];
    reached[home as usize] = true;
    let mut frontier: Vec<u32> = vec![home];
    for _stops in 0..=problem.max_stops().unwrap_or(u32::MAX) {
        let flights = frontier.iter().flat_map(|&place| {
            let start = sorted.partition_point(|&(from, _)| from < place);
            sorted[start..].iter().take_while(move |&&(from, _)| from == place)
        });
        let is_new = |&to: &u32| !std::mem::replace(&mut reached[to as usize], true);
        frontier = flights.map(|&(_, to)| to).filter(is_new).collect();
        if frontier.is_empty() {
            break;
        }
    }
    reached
}

fn some_of(table: &FareTable, places: &[u32]) -> String {
    const MOST_NAMED: usize = 3;
    let named: Vec<String> = places.iter().take(MOST_NAMED).map(|&p| name(table, p)).collect();
    match places.len() - named.len() {
        0 => named.join(", "),
        others => format!("{} and {}", named.join(", "), counted(others, "other place")),
    }
}
