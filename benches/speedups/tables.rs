//! The `tables` section, which times reading a long table of dated fares and searching its days.

use std::fmt::Write;
use std::io::Read;

use kticket::jiff::ToSpan;
use kticket::jiff::civil::{Date, date};
use kticket::plan::table::{self, Options};
use kticket::plan::timetable::Stay;
use kticket::{Approach, Problem, Traveller};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::memory::{self, Job};
use crate::shared::planning::RANKED_PLACES;
use crate::shared::timing::warm_milliseconds;

const AIRPORTS: usize = 100;
const DAYS: usize = 100;
const FIRST_DAY: Date = date(2027, 3, 1);

/// Prints the time and memory of two jobs on the same table.
pub fn print() {
    println!("\n| 990,000 dated fares | time | peak memory |");
    println!("|---|--:|--:|");
    let fares = dated_fare_table();

    let milliseconds = warm_milliseconds(|| read_cheapest_fares(fares.as_bytes()));
    let mebibytes = memory::peak_mebibytes(Job::ReadCheapestFares, &fares);
    println!("| each pair's cheapest | {milliseconds:.0} ms | {mebibytes:.0} MiB |");

    let milliseconds = warm_milliseconds(|| find_best_day(fares.as_bytes()));
    let mebibytes = memory::peak_mebibytes(Job::FindBestDay, &fares);
    println!("| the best of 91 days | {milliseconds:.0} ms | {mebibytes:.0} MiB |");
}

/// Reads the section's table, and keeps only the cheapest fare from each airport to each other.
pub fn read_cheapest_fares(fares: impl Read) {
    let table = table::read_cheapest(fares, &Options::default()).expect("a valid table");
    assert_eq!(table.network().flights().len(), AIRPORTS * (AIRPORTS - 1));
}

/// Reads the section's table, searches 91 days of arrival, and finds three travellers' flights.
pub fn find_best_day(fares: impl Read) {
    let arrival_days = FIRST_DAY + 2.days()..=FIRST_DAY + 92.days();
    let stay = Stay::new(arrival_days).with_nights(2);
    let options = Options::default().with_days(stay.days().expect("a valid stay"));
    let table = table::read_cheapest(fares, &options).expect("a valid table");

    let travellers = [3, 40, 77].map(|home| Traveller::new(home, 0));
    let group = Problem::new(table.network().clone(), travellers).expect("a valid problem");
    let timetable = table.timetable().expect("days were asked for");
    let plan = timetable
        .plan(&group, &stay, RANKED_PLACES, &Approach::default())
        .expect("within the limits");

    let trips = plan.trips(0).expect("a meeting has trips");
    assert_eq!(trips.len(), travellers.len());
}

/// Returns a CSV table with a fare from each airport to each other airport, on each day.
fn dated_fare_table() -> String {
    let days: Vec<String> =
        FIRST_DAY.series(1.day()).take(DAYS).map(|day| day.to_string()).collect();
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut text = String::from("from,to,date,price\n");
    for from in 0..AIRPORTS {
        for to in 0..AIRPORTS {
            if from == to {
                continue;
            }
            for day in &days {
                let price: i32 = rng.random_range(20..900);
                let _ = writeln!(text, "A{from:02},A{to:02},{day},{price}");
            }
        }
    }
    text
}
