//! Plans for many travellers.

use kticket::plan::Ranking;
use kticket::plan::table::{self, Options};
use kticket::{Approach, Problem, Traveller};

use crate::memory;
use crate::shared::{self, timing::time};

const HOMES: u32 = 50;

pub fn print() {
    let text = shared::fare_table();
    println!("\n| travellers | read, rank and list flights | peak memory |\n|--:|--:|--:|");
    for travellers in [2, 10, 100] {
        let milliseconds = time(|| shared::plan(&text, travellers));
        let mebibytes = memory::peak_bytes(&text, &travellers.to_string()) / f64::from(1 << 20);
        println!("| {travellers} | {milliseconds:.1} ms | {mebibytes:.1} MiB |");
    }

    println!("\n| from {HOMES} homes | 50 travellers | 5000 | ratio |\n|---|--:|--:|--:|");
    let options = Options::default().with_both_ways(true);
    let table = table::read_cheapest(text.as_bytes(), &options).expect("a sound table");
    for (job, has_flights) in [("rank", false), ("rank and list the winner's flights", true)] {
        let [few, many] = [HOMES, 5000].map(|count| {
            let travellers: Vec<Traveller> =
                (0..count).map(|i| Traveller::new(i % HOMES * 5, 1)).collect();
            let group = Problem::new(table.network().clone(), travellers).expect("a valid problem");
            time(|| {
                let ranking = Ranking::new(&table, &group, None, 5, &Approach::default());
                let ranking = ranking.expect("within the limits");
                has_flights.then(|| ranking.trips(0).expect("a meeting has trips").len())
            })
        });
        println!("| {job} | {few:.1} ms | {many:.1} ms | {:.2} |", many / few);
    }
}
