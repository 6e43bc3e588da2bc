//! Reading a long table of dated fares, and searching a range of days in it.

use std::fmt::Write;
use std::io::Read;

use kticket::jiff::ToSpan;
use kticket::jiff::civil::{Date, date};
use kticket::plan::table::{self, Options};
use kticket::plan::timetable::Stay;
use kticket::{Approach, Problem, Traveller};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::memory;
use crate::shared::timing::time;

const FIRST_DAY: Date = date(2027, 3, 1);

/// A fare between each two of 100 airports on each of 100 days.
fn table() -> String {
    let (mut random, mut text) =
        (Xoshiro256PlusPlus::seed_from_u64(1), String::from("from,to,date,price\n"));
    let days: Vec<String> =
        FIRST_DAY.series(1.day()).take(100).map(|day| day.to_string()).collect();
    for (from, to) in
        (0..100).flat_map(|from| (0..100).map(move |to| (from, to))).filter(|(a, b)| a != b)
    {
        for day in &days {
            let _ = writeln!(text, "A{from:02},A{to:02},{day},{}", random.random_range(20..900));
        }
    }
    text
}

/// Reads the cheapest fares, or with `days` searches 91 days of arrival for three travellers.
pub fn job(table: impl Read, days: bool) {
    if !days {
        let table = table::read_cheapest(table, &Options::default()).expect("a sound table");
        return assert_eq!(table.network().flights().len(), 9900);
    }
    let stay = Stay::new(FIRST_DAY + 2.days()..=FIRST_DAY + 92.days()).with_nights(2);
    let options = Options::default().with_days(stay.days().expect("a sound stay"));
    let table = table::read_cheapest(table, &options).expect("a sound table");
    let group =
        Problem::new(table.network().clone(), [3, 40, 77].map(|home| Traveller::new(home, 0)));
    let timetable = table.timetable().expect("days were asked for");
    let plan = timetable
        .plan(&group.expect("valid"), &stay, 5, &Approach::default())
        .expect("within the limits");
    assert_eq!(plan.trips(0).expect("a meeting has trips").len(), 3);
}

pub fn print() {
    println!("\n| 990,000 dated fares | time | peak memory |\n|---|--:|--:|");
    let text = table();
    for (name, what, days) in
        [("cheapest", "each pair's cheapest", false), ("days", "the best of 91 days", true)]
    {
        let milliseconds = time(|| job(text.as_bytes(), days));
        let mebibytes = memory::peak_bytes(&text, name) / f64::from(1 << 20);
        println!("| {what} | {milliseconds:.0} ms | {mebibytes:.0} MiB |");
    }
}
