//! The `lists` section, which times plans for long lists of travellers.

use std::fmt::Write;
use std::io::Read;

use kticket::plan::Input;
use kticket::plan::table::{self, FareTable, Options};

use crate::memory::{self, Job};
use crate::shared::planning::{self, HOME_SPACING};
use crate::shared::timing::warm_milliseconds;

/// The number of different homes in a list.
const HOMES: u32 = 50;

/// Prints the time and memory of a plan, for lists of two lengths.
pub fn print() {
    println!("\n| rows in the list | time | peak memory | time over the first |");
    println!("|--:|--:|--:|--:|");
    let fares = planning::fare_table();
    let table = table::read(fares.as_bytes(), &Options::default()).expect("a valid table");

    let mut first_time: Option<f64> = None;
    for rows in [10_000, 100_000] {
        let list = traveller_list(&table, rows);
        let milliseconds = warm_milliseconds(|| plan_for_list(&fares, list.as_bytes()));
        let mebibytes = memory::peak_mebibytes(Job::PlanForList, &list);
        let baseline = *first_time.get_or_insert(milliseconds);
        let ratio = milliseconds / baseline;
        println!("| {rows} | {milliseconds:.0} ms | {mebibytes:.0} MiB | {ratio:.1} |");
    }
}

/// Reads `fares` and a `list` of travellers, ranks five places, and finds the winner's flights.
pub fn plan_for_list(fares: &str, list: impl Read) {
    let request = planning::both_ways_request(fares).with_travellers(Input::reader("list", list));
    let outcome = request.plan().expect("a plan");
    // People who have the same home and number of free flights share one trip.
    let trips = outcome.trips(0).expect("a meeting has trips");
    assert_eq!(trips.len(), HOMES as usize);
}

/// Returns a CSV list of `rows` people, who are spread evenly over the [`HOMES`].
fn traveller_list(table: &FareTable, rows: u32) -> String {
    let mut list = String::from("name,from\n");
    for row in 0..rows {
        let home = table.places().name(row % HOMES * HOME_SPACING).expect("a place");
        let _ = writeln!(list, "Person {row},{home}");
    }
    list
}
