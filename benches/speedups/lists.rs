//! Plans for long lists of travellers.

use std::fmt::Write;
use std::io::Read;

use kticket::plan::table::Options;
use kticket::plan::{Input, Request};

use crate::memory;
use crate::shared::{self, timing::time};

/// Reads `fares` and the `list`, ranks five places, and finds the winner's flights.
pub fn job(fares: &str, list: impl Read) {
    let fares = Input::reader("fares", fares.as_bytes());
    let request = Request::new(fares.with_options(Options::default().with_both_ways(true)));
    let outcome = request.with_travellers(Input::reader("list", list)).plan().expect("a plan");
    assert_eq!(outcome.trips(0).expect("a meeting has trips").len(), 50);
}

pub fn print() {
    println!(
        "\n| rows in the list | time | peak memory | time over the first |\n|--:|--:|--:|--:|"
    );
    let (fares, mut first) = (shared::fare_table(), None::<f64>);
    let table = kticket::plan::table::read(fares.as_bytes(), &Options::default()).expect("a table");
    for rows in [10_000, 100_000] {
        let mut list = String::from("name,from\n");
        for row in 0..rows {
            let home = table.places().name(row % 50 * 5).expect("a place");
            let _ = writeln!(list, "Person {row},{home}");
        }
        let milliseconds = time(|| job(&fares, list.as_bytes()));
        let mebibytes = memory::peak_bytes(&list, "list") / f64::from(1 << 20);
        let ratio = milliseconds / *first.get_or_insert(milliseconds);
        println!("| {rows} | {milliseconds:.0} ms | {mebibytes:.0} MiB | {ratio:.1} |");
    }
}
