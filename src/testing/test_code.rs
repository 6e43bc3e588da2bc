//! Writes a problem as a Rust test, for failures that the contest format cannot hold.

use super::question::Question;
use crate::fast::Configuration;
use crate::{Network, Objective, Problem, Solver};

/// The multiplier of the 32-bit FNV hash.
const FNV_PRIME: u32 = 0x0100_0193;

/// Returns a test that builds `problem`, and then runs the statements in `check`.
pub(super) fn test_function(problem: &Problem, check: &str) -> String {
    let mut code = String::from("#[test]\n");
    code += &format!("fn problem_{}() -> Result<(), kticket::Error> {{\n", fingerprint(problem));
    code += "    use kticket::{Flight, Network, Problem, Traveller};\n\n";
    code += &network_statements(problem.network());
    code += &problem_statements(problem);
    code += check;
    code += "    Ok(())\n}\n";
    code
}

/// Returns statements that build `network` in a variable called `network`.
fn network_statements(network: &Network) -> String {
    let mut code = format!("    let flights: [Flight; {}] = [\n", network.flights().len());
    for flight in network.flights() {
        code += &format!("        Flight::new({}, {}, {}),\n", flight.from, flight.to, flight.fare);
    }
    code += "    ];\n";
    code += &format!("    let network = Network::new({}, flights)?;\n", network.countries());

    let mut waits: Vec<String> = Vec::new();
    for wait in network.waits() {
        waits.push(format!("kticket::Wait::new({}, {})", wait.from, wait.to));
    }
    if !waits.is_empty() {
        code += &format!("    let network = network.with_waits([{}])?;\n", waits.join(", "));
    }
    code
}

/// Returns statements that build `problem` from a variable called `network`.
fn problem_statements(problem: &Problem) -> String {
    let mut travellers: Vec<String> = Vec::new();
    for traveller in problem.travellers() {
        travellers.push(format!("Traveller::new({}, {})", traveller.home, traveller.free_flights));
    }
    let travellers = travellers.join(", ");

    let mut code = format!("    let problem = Problem::new(network, [{travellers}])?;\n");
    for call in rule_calls(problem) {
        code += &format!("    let problem = problem.{call};\n");
    }
    code
}

/// Returns a method call for each rule of `problem` that is not the default.
fn rule_calls(problem: &Problem) -> Vec<String> {
    let mut calls: Vec<String> = Vec::new();
    for index in 0..problem.travellers().len() {
        let [starts, ends] = problem.homes(index);
        if starts.len() > 1 || starts != ends {
            calls.push(format!("with_homes({index}, {starts:?}, {ends:?})?"));
        }
    }
    if problem.objective() != Objective::default() {
        calls.push(format!("with_objective(kticket::Objective::{:?})", problem.objective()));
    }
    if let Some(stops) = problem.max_stops() {
        calls.push(format!("with_max_stops(Some({stops}))"));
    }
    if problem.homes_allowed() {
        calls.push("with_homes_allowed(true)".into());
    }
    if let Some(only) = problem.only() {
        calls.push(format!("with_only({:?})?", Vec::from_iter(only)));
    }
    if !problem.excluded().is_empty() {
        calls.push(format!("with_excluded({:?})?", Vec::from_iter(problem.excluded())));
    }
    calls
}

/// Returns statements that make one comparison on a variable called `problem`.
pub(super) fn comparison(
    solver: Solver,
    configuration: Configuration,
    question: Question,
) -> String {
    let mut code = format!("    let question = kticket::testing::Question::{question:?};\n");
    if solver == Solver::Fast {
        let named = format!("kticket::fast::Configuration::named({configuration:?})");
        code += &format!("    let configuration = {named}.unwrap();\n");
        code += "    let comparison = kticket::testing::Comparison::of_fast(configuration, question);\n";
    } else {
        code += &format!("    let solver = kticket::Solver::{solver:?};\n");
        code += "    let comparison = kticket::testing::Comparison::new(solver, question);\n";
    }
    code += "    kticket::testing::assert_comparisons(&problem, [comparison]);\n";
    code
}

/// Returns eight hexadecimal digits that name `problem`, so that two failures do not share a file.
pub(super) fn fingerprint(problem: &Problem) -> String {
    let description = format!("{problem:?}");
    format!("{:08x}", checksum(description.as_bytes()))
}

/// Returns the 32-bit FNV-1a hash of `bytes`, started from zero.
pub(super) fn checksum(bytes: &[u8]) -> u32 {
    let mut hash: u32 = 0;
    for &byte in bytes {
        hash = (hash ^ u32::from(byte)).wrapping_mul(FNV_PRIME);
    }
    hash
}
