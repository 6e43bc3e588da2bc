//! Prints the tables of docs/performance.md, in sections that the command line can choose from.

mod chart;
mod corners;
mod crowds;
mod early_stopping;
mod libraries;
mod lists;
mod memory;
mod memory_child;
mod nearby;
mod scaling;
#[allow(dead_code, reason = "each benchmark uses only a part of the shared code")]
#[path = "../shared/mod.rs"]
mod shared;
mod steps;
mod tables;

use std::env;
use std::process::ExitCode;

use criterion::Criterion;
use regex::Regex;

use shared::arguments::{BENCH_FLAG, is_plain_run};

/// The option that names a file to draw the chart in.
const CHART_FLAG: &str = "--chart";

/// The section that has the same table as the `headline` benchmark.
const HEADLINE_SECTION: &str = "reference";

/// The section whose figures the chart shows.
const CHART_SECTION: &str = "libraries";

/// One or more tables under a heading.
struct Section {
    /// The word that chooses the section on the command line.
    name: &'static str,
    title: &'static str,
    /// The function that takes the section's measurements and prints them.
    print: fn(&Arguments),
}

const SECTIONS: [Section; 9] = [
    Section {
        name: HEADLINE_SECTION,
        title: "The fast solver beside the others",
        print: |_| shared::solver_table::print(),
    },
    Section { name: "steps", title: "Where the speed comes from", print: |_| steps::print() },
    Section {
        name: CHART_SECTION,
        title: "Beside the textbook, petgraph and pathfinding",
        print: |arguments| libraries::print(arguments.chart_path.as_deref()),
    },
    Section { name: "nearby", title: "Homes that are close", print: |_| nearby::print() },
    Section { name: "scaling", title: "Ten million flights", print: |_| scaling::print() },
    Section {
        name: "corners",
        title: "Fares of many magnitudes, and a limit that binds",
        print: |_| corners::print(),
    },
    Section { name: "tables", title: "A long fare table", print: |_| tables::print() },
    Section { name: "crowds", title: "Many travellers", print: |_| crowds::print() },
    Section { name: "lists", title: "Long lists of travellers", print: |_| lists::print() },
];

fn main() -> ExitCode {
    let words: Vec<String> = env::args().skip(1).collect();
    if let [flag, job] = words.as_slice()
        && flag == memory::CHILD_FLAG
    {
        memory_child::run(memory::Job::from_argument(job));
        return ExitCode::SUCCESS;
    }
    let is_run_as_test = !words.iter().any(|word| word == BENCH_FLAG);
    if is_run_as_test {
        return ExitCode::SUCCESS;
    }

    let arguments = Arguments::parse(words);
    let Some(unknown) = arguments.first_unknown_word() else {
        print_sections(&arguments);
        return ExitCode::SUCCESS;
    };
    if unknown == "--help" || unknown == "-h" {
        println!("{}", usage());
        return ExitCode::SUCCESS;
    }
    if arguments.are_for_criterion() {
        return ExitCode::SUCCESS;
    }
    eprintln!("error: unknown argument {unknown:?}\n\n{}", usage());
    ExitCode::from(2)
}

fn print_sections(arguments: &Arguments) {
    for section in &SECTIONS {
        if arguments.selects(section) {
            println!("\n## {} (`{}`)", section.title, section.name);
            (section.print)(arguments);
        }
    }
}

fn usage() -> String {
    let mut text =
        String::from("usage: cargo bench --bench speedups -- [SECTION...] [--chart FILE]\n");
    for Section { name, title, .. } in SECTIONS {
        text += &format!("\n  {name:11}{title}");
    }
    text += "\n\nWith no arguments, it prints every section but `reference`, whose table\n";
    text += "`cargo bench` gets from the `headline` benchmark.";
    text
}

/// The arguments that the user gave to `cargo bench`.
struct Arguments {
    /// The file to draw the chart in.
    chart_path: Option<String>,
    /// The other arguments. Each is a section's name, unless it is for criterion or is a mistake.
    words: Vec<String>,
}

impl Arguments {
    /// Drops Cargo's own flag from `words`, and takes out `--chart FILE`.
    fn parse(mut words: Vec<String>) -> Self {
        words.retain(|word| word != BENCH_FLAG);
        let mut chart_path: Option<String> = None;
        if let Some(flag_index) = words.iter().position(|word| word == CHART_FLAG)
            && flag_index + 1 < words.len()
        {
            chart_path = Some(words.remove(flag_index + 1));
            words.remove(flag_index);
        }
        Arguments { chart_path, words }
    }

    /// Returns the first word that is not the name of a section.
    fn first_unknown_word(&self) -> Option<&str> {
        let is_section = |word: &str| SECTIONS.iter().any(|section| section.name == word);
        self.words.iter().map(String::as_str).find(|word| !is_section(word))
    }

    /// Returns whether `section` is to be printed.
    fn selects(&self, section: &Section) -> bool {
        if section.name == CHART_SECTION && self.chart_path.is_some() {
            return true;
        }
        // On a plain run, the `headline` benchmark has already printed this section's table.
        if section.name == HEADLINE_SECTION && is_plain_run() {
            return false;
        }
        self.words.is_empty() || self.words.iter().any(|word| word == section.name)
    }

    /// Returns whether the arguments are meant for the criterion benchmarks.
    ///
    /// `cargo bench` gives every benchmark the same arguments, so those are not a mistake here. If
    /// there is an option that criterion does not know either, criterion exits with an error.
    fn are_for_criterion(&self) -> bool {
        if self.chart_path.is_some() || self.words.iter().any(|word| word == CHART_FLAG) {
            return false;
        }
        if self.words.iter().any(|word| word.starts_with('-')) {
            drop(Criterion::default().configure_from_args());
            return true;
        }
        match self.words.as_slice() {
            [filter] => matches_a_criterion_benchmark(filter),
            _ => false,
        }
    }
}

fn matches_a_criterion_benchmark(filter: &str) -> bool {
    let Ok(pattern) = Regex::new(filter) else { return false };
    shared::criterion_cases::benchmark_names().iter().any(|name| pattern.is_match(name))
}
