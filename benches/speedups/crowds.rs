//! The `crowds` section, which times plans for many travellers.

use kticket::plan::Ranking;
use kticket::plan::table::{self, FareTable, Options};
use kticket::{Approach, Problem, Traveller};

use crate::memory::{self, Job};
use crate::shared::planning::{self, HOME_SPACING, RANKED_PLACES};
use crate::shared::timing::warm_milliseconds;

/// The number of different homes in the second table. The small group has one person from each.
const HOMES: u32 = 50;

/// The number of travellers in the large group of the second table.
const CROWD: u32 = 5000;

/// Prints the section's two tables.
pub fn print() {
    let fares = planning::fare_table();
    print_complete_plans(&fares);
    print_shared_homes(&fares);
}

/// Prints the time and memory of a complete plan, for travellers who all have different homes.
fn print_complete_plans(fares: &str) {
    println!("\n| travellers | read, rank and list flights | peak memory |");
    println!("|--:|--:|--:|");
    for travellers in [2, 10, 100] {
        let milliseconds = warm_milliseconds(|| planning::plan(fares, travellers));
        let mebibytes = memory::peak_mebibytes(Job::PlanForTravellers(travellers), fares);
        println!("| {travellers} | {milliseconds:.1} ms | {mebibytes:.1} MiB |");
    }
}

/// Prints how the time grows when more travellers come from the same homes.
fn print_shared_homes(fares: &str) {
    println!("\n| from {HOMES} homes | {HOMES} travellers | {CROWD} | ratio |");
    println!("|---|--:|--:|--:|");
    let options = Options::default().with_both_ways(true);
    let table = table::read_cheapest(fares.as_bytes(), &options).expect("a valid table");

    print_shared_homes_row("rank", &table, |group| {
        rank(&table, group);
    });
    print_shared_homes_row("rank and list the winner's flights", &table, |group| {
        rank(&table, group).trips(0).expect("a meeting has trips");
    });
}

/// Prints the time that `work` takes for the small group and for the crowd.
fn print_shared_homes_row(title: &str, table: &FareTable, work: impl Fn(&Problem)) {
    let time_for = |traveller_count: u32| {
        let group = group_with_shared_homes(table, traveller_count);
        warm_milliseconds(|| work(&group))
    };
    let small_time = time_for(HOMES);
    let crowd_time = time_for(CROWD);
    let ratio = crowd_time / small_time;
    println!("| {title} | {small_time:.1} ms | {crowd_time:.1} ms | {ratio:.2} |");
}

/// Returns a group that is spread evenly over the [`HOMES`], with one free flight for each person.
fn group_with_shared_homes(table: &FareTable, traveller_count: u32) -> Problem {
    let travellers: Vec<Traveller> =
        (0..traveller_count).map(|index| Traveller::new(index % HOMES * HOME_SPACING, 1)).collect();
    Problem::new(table.network().clone(), travellers).expect("a valid problem")
}

fn rank<'a>(table: &'a FareTable, group: &'a Problem) -> Ranking<'a> {
    Ranking::new(table, group, None, RANKED_PLACES, &Approach::default())
        .expect("within the limits")
}
