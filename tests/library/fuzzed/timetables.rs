//! The check of the `timetables` fuzz target: any bytes stand for a timetable, whose plan must be
//! the plan of an oracle that chains its rows.

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{Date, DateTime, Weekday};
use kticket::jiff::tz::Offset;
use kticket::plan::timetable::{DatedProblem, Departure, Runs};
use kticket::{Approach, Flight, Solver};

use crate::dated_oracle;

const MAX_FLIGHTS: usize = 16;
const BYTES_PER_FLIGHT: usize = 6;

/// Plans the timetable that `bytes` stand for, and panics unless the oracle agrees with the plan.
///
/// The first two bytes are a seed, which gives the travellers, the rules and the dates of the
/// meeting. The third byte chooses the solver, whether to prove the answer, and whether extra
/// nights cost anything. The other bytes are the flights.
pub fn check(bytes: &[u8]) {
    let Some((&[seed_low, seed_high, mode], flight_bytes)) = bytes.split_first_chunk() else {
        return;
    };
    let seed = u16::from_le_bytes([seed_low, seed_high]);
    let mut dated = DatedProblem::varied(seed.into(), 0).expect("it is tiny");

    let places = dated.group.network().countries();
    let first_day = *dated.stay.arrive().start();
    let (flights, _incomplete) = flight_bytes.as_chunks::<BYTES_PER_FLIGHT>();
    dated.departures = flights
        .iter()
        .take(MAX_FLIGHTS)
        .map(|&flight| decode_departure(flight, places, first_day))
        .collect();

    let has_night_costs = mode & 0b1_1000 == 0b0_1000;
    if has_night_costs {
        dated = dated.with_night_costs(seed_high.into());
    }
    let solver = if mode % 4 == 0 { Solver::Reference } else { Solver::Fast };
    let approach = Approach::default().with_solver(solver).with_proof(mode >= 192);
    if let Err(reason) = dated_oracle::check_plan(&dated, &approach) {
        panic!("{reason}\n\nby {approach:?}\non {dated:#?}");
    }
}

/// Returns the flight that six bytes stand for. Its times count in half hours from the start of
/// `first_day`, the first day on which the travellers may arrive.
///
/// | byte | meaning |
/// |---|---|
/// | `ends` | The low four bits give the origin, and the high four the destination. |
/// | `start` | The time of departure, from 36 hours before `first_day`. |
/// | `length` | The low six bits give the time until landing, and the high two the stops. |
/// | `fare` | The fare, and also the stated duration in minutes, if there is one. |
/// | `zones` | Two bits for each clock's offset, and one for whether a duration is stated. |
/// | `days` | Seven bits give the weekdays and the return, and the eighth sets a season. |
fn decode_departure(bytes: [u8; BYTES_PER_FLIGHT], places: u32, first_day: Date) -> Departure {
    let [ends, start, length, fare, zones, days] = bytes;
    let time_at =
        |half_hours: i64| DateTime::from(first_day) + SignedDuration::from_mins(30 * half_hours);

    let from = u32::from(ends % 16) % places;
    let to = u32::from(ends / 16) % places;
    let leaves = i64::from(start) - 72;
    // By the local clocks, a flight can land before it leaves: by up to 4 hours, or by up to 26 if
    // it crosses the date line.
    let crosses_date_line = zones >= 224;
    let earliest_landing = if crosses_date_line { leaves - 52 } else { leaves - 8 };
    let lands = earliest_landing + i64::from(length % 64);

    let flight = Flight::new(from, to, fare.into());
    let mut departure = Departure::new(flight, time_at(leaves), time_at(lands));
    departure.stops = length / 64;
    departure.offsets = [decode_offset(zones % 4), decode_offset(zones / 4 % 4)];
    let states_duration = zones & 16 != 0;
    if states_duration {
        departure.duration = Some(fare.into());
    }

    let runs_on = |day: &Weekday| (days >> day.to_monday_zero_offset()) & 1 == 0;
    let weekdays = Weekday::Monday.cycle_forward().take(7).filter(runs_on);
    departure.runs = Runs::DAILY.with_weekdays(weekdays);
    let has_season = days >= 128;
    if has_season {
        let two_days = time_at(leaves).date()..=time_at(leaves + 48).date();
        departure.runs = departure.runs.with_season(two_days);
    }
    departure.returns = Some(time_at(leaves + i64::from(days % 128)));
    departure
}

/// Returns the offset from UTC that two bits stand for, or `None` for an unknown offset.
fn decode_offset(bits: u8) -> Option<Offset> {
    match bits {
        0 => None,
        1 => Some(Offset::constant(0)),
        2 => Some(Offset::constant(1)),
        _ => Some(Offset::constant(-10)),
    }
}
