//! Prints the tables of docs/performance.md.

mod chart;
mod corners;
mod crowds;
mod early_stopping;
mod libraries;
mod lists;
mod memory;
mod nearby;
mod scaling;
#[allow(dead_code)]
#[path = "../shared/mod.rs"]
mod shared;
mod steps;
mod tables;

use std::env;
use std::process::ExitCode;

use criterion::Criterion;
use kticket::format::contest::{self, Instance};
use regex::Regex;

const FREE_FLIGHTS: u32 = 10;
const CONTEST: u32 = 10_000;
const MILLION: u32 = 1_000_000;

/// Each section's name, its title, and the function that prints it, given the chart's path.
type Section = (&'static str, &'static str, fn(Option<&str>));

const SECTIONS: [Section; 9] = [
    ("reference", "The fast solver beside the others", |_| shared::solver_table::print()),
    ("steps", "Where the speed comes from", |_| steps::print()),
    ("libraries", "Beside the textbook, petgraph and pathfinding", libraries::print_libraries),
    ("nearby", "Homes that are close", |_| nearby::print()),
    ("scaling", "Ten million flights", |_| scaling::print()),
    ("corners", "Fares of many magnitudes, and a limit that binds", |_| corners::print()),
    ("tables", "A long fare table", |_| tables::print()),
    ("crowds", "Many travellers", |_| crowds::print()),
    ("lists", "Long lists of travellers", |_| lists::print()),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let mut words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let [memory::FLAG, job] = words[..] {
        memory::measure_here(job);
        return ExitCode::SUCCESS;
    }
    // `cargo test --benches` leaves this out.
    if words.extract_if(.., |word| *word == "--bench").count() == 0 {
        return ExitCode::SUCCESS;
    }
    let chart = words.iter().position(|&word| word == "--chart").filter(|at| at + 1 < words.len());
    let chart: Option<&str> = chart.and_then(|at| words.drain(at..at + 2).next_back());
    match words.iter().find(|&&word| SECTIONS.iter().all(|section| section.0 != word)) {
        None => {
            let is_wanted = |name: &str| {
                words.is_empty()
                    || words.contains(&name)
                    || (name == "libraries" && chart.is_some())
            };
            for (name, title, print) in SECTIONS.into_iter().filter(|it| is_wanted(it.0)) {
                println!("\n## {title} (`{name}`)");
                print(chart);
            }
        }
        Some(&"--help" | &"-h") => println!("{}", usage()),
        Some(_) if chart.is_none() && are_for_criterion(&words) => {}
        Some(unknown) => {
            eprintln!("error: unknown argument {unknown:?}\n\n{}", usage());
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

/// `cargo bench` gives every benchmark the same arguments.
fn are_for_criterion(words: &[&str]) -> bool {
    let matches_a_name =
        |filter: Regex| shared::criterion_cases::names().iter().any(|it| filter.is_match(it));
    match words {
        _ if words.contains(&"--chart") => false,
        _ if words.iter().any(|word| word.starts_with('-')) => {
            // This exits with an error unless criterion knows the options.
            drop(Criterion::default().configure_from_args());
            true
        }
        [filter] => Regex::new(filter).is_ok_and(matches_a_name),
        _ => false,
    }
}

fn usage() -> String {
    let sections = SECTIONS.map(|(name, title, _)| format!("  {name:11}{title}")).join("\n");
    format!("usage: cargo bench --bench speedups -- [SECTION...] [--chart FILE]\n\n{sections}")
}

fn parse(text: &str) -> Instance {
    contest::read_with_threads(text.as_bytes(), None).expect("a sound instance")
}
