//! Draws a flight between two time zones, and writes its landing in one of the ways that tables do.
//! The table reader must give back the times that were drawn.

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{Date, DateTime, date};
use kticket::plan::table::Options;
use kticket::plan::timetable::Departure;
use kticket::testing::seed;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::table_support::accepted;

const DAY_OF_TRAVEL: Date = date(2031, 5, 6);
const MINUTES_PER_DAY: i64 = 24 * 60;

/// One way to write a landing. Commas separate the headers, and also the cells.
struct Spelling {
    headers: &'static str,
    cells: String,
}

/// Returns the time that is `minutes` after the start of the day of travel.
fn time_at(minutes: i64) -> DateTime {
    DateTime::from(DAY_OF_TRAVEL) + SignedDuration::from_mins(minutes)
}

/// Returns every way to write a landing. `lands` counts the minutes from the start of the day of
/// travel by the clock at the destination, and `duration` is the length of the flight in minutes.
fn spellings(lands: i64, duration: i64) -> Vec<Spelling> {
    let arrives = time_at(lands);
    let clock = arrives.strftime("%H:%M");
    let days_ahead = lands.div_euclid(MINUTES_PER_DAY);
    let hours = duration / 60;
    let minutes = duration % 60;
    let mut spellings = vec![
        Spelling { headers: "arrival", cells: arrives.strftime("%F %R").to_string() },
        Spelling { headers: "arrival", cells: arrives.strftime("%-I:%M %p %-d %b").to_string() },
        Spelling { headers: "arrival", cells: format!("{clock}{days_ahead:+}") },
        Spelling { headers: "arrival,days ahead", cells: format!("{clock},{days_ahead}") },
        Spelling { headers: "arrival,duration", cells: format!("{clock},{hours}h {minutes}m") },
        Spelling { headers: "arrival,duration", cells: format!("{clock},{hours}:{minutes:02}") },
        Spelling { headers: "arrival,duration", cells: format!("{clock},PT{hours}H{minutes}M") },
        Spelling { headers: "arrival,minutes", cells: format!("{clock},{duration}") },
    ];
    if days_ahead > 0 {
        let hours_past_24 = format!("{}:{:02}", lands / 60, lands % 60);
        spellings.push(Spelling { headers: "arrival", cells: hours_past_24 });
    }
    spellings
}

#[test]
fn each_way_of_writing_a_landing_gives_the_time_that_was_drawn() {
    let mut rng = Rng::seed_from_u64(seed());
    let options = Options::default().with_days([DAY_OF_TRAVEL..=DAY_OF_TRAVEL]);
    for _ in 0..400 {
        let leaves = rng.random_range(0..MINUTES_PER_DAY);
        let duration: i64 = rng.random_range(30..3000);
        let origin_zone: i64 = rng.random_range(-5..=5);
        let destination_zone: i64 = rng.random_range(-6..=6);
        let lands = leaves + duration + 60 * (destination_zone - origin_zone);

        let spellings = spellings(lands, duration);
        let Spelling { headers, cells } = spellings.choose(&mut rng).unwrap();
        let departs = time_at(leaves);
        let text = format!("from,to,fare,departure,{headers}\nA,B,5,{departs},{cells}");

        let table = accepted(&text, &options);
        let flights: Vec<Departure> = table.timetable().unwrap().departures().collect();
        assert_eq!(flights[0].departs, departs, "{text}");
        assert_eq!(flights[0].arrives, time_at(lands), "{text}");

        let states_duration = headers.ends_with("duration") || headers.ends_with("minutes");
        let expected = if states_duration { Some(duration) } else { None };
        assert_eq!(Departure::elapsed(&flights), expected, "{text}");
    }
}
