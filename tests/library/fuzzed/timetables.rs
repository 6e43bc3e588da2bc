//! Turns bytes into a timetable, whose plan must be that of an oracle that chains its rows.

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{DateTime, Weekday};
use kticket::jiff::tz::Offset;
use kticket::plan::timetable::DatedProblem;
use kticket::plan::timetable::{Departure, Runs};
use kticket::{Approach, Flight, Solver};

use crate::dated_oracle;

const MOST_FLIGHTS: usize = 16;

pub fn check(bytes: &[u8]) {
    let Some((&[a, b, how], flights)) = bytes.split_first_chunk() else { return };
    // The seed gives the group and its stay, and the other bytes the flights.
    let mut dated = DatedProblem::varied(u16::from_le_bytes([a, b]).into(), 0).expect("it is tiny");
    let (places, arrive) = (dated.group.network().countries(), *dated.stay.arrive().start());
    let at = |half_hours: i64| DateTime::from(arrive) + SignedDuration::from_mins(30 * half_hours);
    let departure = |&[ends, leaves, takes, fare, zones, days]: &[u8; 6]| {
        let flight =
            Flight::new(u32::from(ends % 16) % places, u32::from(ends / 16) % places, fare.into());
        let leaves = i64::from(leaves) - 72;
        let takes = (i64::from(takes % 64) - if zones >= 224 { 52 } else { 8 }, takes / 64);
        let mut departure = Departure::new(flight, at(leaves), at(leaves + takes.0));
        (departure.stops, departure.duration) = (takes.1, (zones & 16 > 0).then_some(fare.into()));
        departure.offsets = [zones % 4, zones / 4 % 4]
            .map(|zone| (zone > 0).then(|| Offset::constant([0, 0, 1, -10][usize::from(zone)])));
        let weekdays = Weekday::Monday.cycle_forward().take(7);
        departure.runs = Runs::DAILY
            .with_weekdays(weekdays.filter(|day| days >> day.to_monday_zero_offset() & 1 == 0));
        if days >= 128 {
            departure.runs = departure.runs.with_season(at(leaves).date()..=at(leaves + 48).date());
        }
        departure.returns = Some(at(leaves + i64::from(days % 128)));
        departure
    };
    dated.departures = flights.as_chunks().0.iter().take(MOST_FLIGHTS).map(departure).collect();
    if how & 24 == 8 {
        dated = dated.with_night_costs(b.into());
    }
    let solver = if how % 4 == 0 { Solver::Reference } else { Solver::Fast };
    let approach = Approach::default().with_solver(solver).with_proof(how >= 192);
    if let Err(why) = dated_oracle::plan_agrees(&dated, &approach) {
        panic!("{why}\n\nby {approach:?}\non {dated:#?}");
    }
}
