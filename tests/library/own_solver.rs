//! Tests `kticket::testing` from the side of a user who checks a solver of their own with it.

use std::{fs, panic};

use kticket::fast::Configuration;
use kticket::format::contest::{self, Instance};
use kticket::generate::Recipe;
use kticket::testing::{self, ContestAnswer, FuzzCase};
use kticket::{Flight, Problem, Solver, Traveller, dijkstra, reference};
use pretty_assertions::assert_eq;

use crate::support::{assert_contains, assert_starts_with, place_and_total, problem};

fn right_solver(instance: &Instance) -> ContestAnswer {
    dijkstra::solve(instance.problem()).unwrap().map(place_and_total)
}

/// Solves an instance wrongly, by giving each traveller one free flight too many.
fn generous_solver(instance: &Instance) -> ContestAnswer {
    let network = instance.network().clone();
    let misread = Instance::new(network, instance.homes(), instance.free_flights() + 1).unwrap();
    right_solver(&misread)
}

/// Runs `job`, which must panic, and returns the message that it panics with.
fn panic_message(job: impl FnOnce() + panic::UnwindSafe) -> String {
    let payload = panic::catch_unwind(job).unwrap_err();
    *payload.downcast::<String>().unwrap()
}

/// Returns the paths of the files that the report of a failure says it has saved.
fn saved_files(report: &str) -> Vec<String> {
    let (_, paths) = report.lines().find_map(|line| line.split_once("are saved: ")).unwrap();
    shell_words::split(paths).unwrap()
}

#[test]
fn a_right_solver_passes_and_is_given_only_instances_within_the_contests_limits() {
    let mut max_flights = 0;
    testing::assert_agrees(|instance| {
        assert!(instance.is_within_contest_limits());
        max_flights = max_flights.max(instance.network().flights().len());
        right_solver(instance)
    });
    assert_eq!(max_flights, 10_000);
}

#[test]
fn a_wrong_answer_is_shrunk_saved_and_reported() {
    let failure = testing::check_agrees(generous_solver).unwrap_err();
    let instance = failure.instance();
    assert!(instance.is_within_contest_limits());
    assert!(instance.network().flights().len() <= 4);
    assert_eq!(failure.expected(), right_solver(&instance));
    assert_eq!(failure.found(), Ok(generous_solver(&instance)));

    let report = panic_message(|| testing::assert_agrees(generous_solver));
    assert_starts_with(&report, "\nyour solver disagrees with reference\n  expected  ");
    assert_contains(&report, &instance.to_string());
    assert_contains(&report, "To run it again: KTICKET_SEED=");

    let files = saved_files(&report);
    let saved_input = fs::read_to_string(&files[0]).unwrap();
    let saved_answer = fs::read_to_string(&files[1]).unwrap();
    let right_answer = contest::answer(dijkstra::solve(instance.problem()).unwrap());
    assert_eq!(saved_input, instance.to_string());
    assert_eq!(saved_answer, right_answer + "\n");
}

#[test]
fn a_panic_is_caught_and_shrunk() {
    let result = testing::check_agrees(|instance| {
        assert!(instance.network().flights().iter().all(|flight| flight.fare <= 700), "too much");
        right_solver(instance)
    });
    let failure = result.unwrap_err();
    assert!(failure.found().unwrap_err().starts_with("too much (at tests"), "{failure}");

    let instance = failure.instance();
    let highest_fare = instance.network().flights().iter().map(|flight| flight.fare).max();
    assert_eq!(highest_fare, Some(701));
}

#[test]
fn any_bytes_make_an_instance_within_the_contests_limits() {
    for length in (0..40).chain([3000, 40_000]) {
        for step in [0, 1, 37, 255] {
            let bytes: Vec<u8> = (0..length).map(|index: u32| (index * step + 255) as u8).collect();
            assert!(testing::instance_from_bytes(&bytes).is_within_contest_limits());
        }
    }
}

fn instance_to_time() -> Instance {
    Recipe::new(1).with_flights(20).build().unwrap()
}

#[test]
fn a_timing_has_a_row_for_each_solver() {
    let timings = testing::time_beside_ours(&instance_to_time(), right_solver);
    let names: Vec<&str> = timings.rows().iter().map(|row| row.solver).collect();
    let our_names: Vec<&str> = Solver::ALL.iter().map(|solver| solver.name()).collect();
    assert_eq!(names[0], "yours");
    assert_eq!(names[1..], our_names);
}

#[test]
fn a_timing_refuses_a_wrong_solver() {
    let report = panic_message(|| {
        testing::time_beside_ours(&instance_to_time(), |_| Some((0, 0)));
    });
    assert_contains(&report, "your solver disagrees with reference");
}

/// The contest format has exactly two travellers, so it cannot hold a failure that needs three.
#[test]
fn a_failure_beyond_the_contest_format_is_reported_as_a_test_to_paste() {
    let report = panic_message(|| {
        let flights = [Flight::new(0, 1, 5), Flight::new(1, 2, 6)];
        let travellers = [Traveller::new(0, 1), Traveller::new(1, 0), Traveller::new(2, 3)];
        testing::assert_holds(&problem(4, &flights, &travellers), |problem| {
            if problem.travellers().len() == 3 { Err("three is a crowd".into()) } else { Ok(()) }
        });
    });
    assert_starts_with(&report, "\nthe property fails\n  three is a crowd\n");
    assert_contains(&report, "paste this:\n\n#[test]\nfn problem_");
}

/// The test that these bytes print is the first in `differential/pasted.rs`, where it is compiled
/// and run.
#[test]
fn a_printed_test_compiles_and_passes() {
    let bytes = b"\x01\x02\x04\x00\x03\x01\xa3\x84\x06\x00\x00\x09\x0b\x01\x03\x00\x0c\x02\x04\x00\
                  \x0d\x01\x00\x00\x0e\x03\x00\x00\x0f\x00\x04\x00";
    let printed = format!("{:?}", FuzzCase::from_bytes(bytes).unwrap());
    let pasted = include_str!("differential/pasted.rs");
    assert!(without_formatting(pasted).contains(&without_formatting(&printed)), "{printed}");
}

/// Returns `code` without the characters that rustfmt adds or removes: white space and commas.
fn without_formatting(code: &str) -> String {
    code.replace(|character: char| character.is_whitespace() || character == ',', "")
}

#[test]
fn each_configuration_has_a_name_of_its_own_that_selects_it() {
    for base in Configuration::all().into_iter().chain([Configuration::default()]) {
        for configuration in [base, base.with_threads(1), base.with_threads(4)] {
            let selected = Configuration::named(&configuration.to_string()).unwrap();
            let found = format!("{:?}", selected.options());
            let expected = format!("{:?}", configuration.options());
            assert_eq!(found, expected);
        }
    }
    assert!(Configuration::named("quick").is_none());
}

/// A problem without a meeting, or with a free one, shows little about a solver. Of 300 random
/// problems in the contest's form, a few must be of each such kind, but at most 30% in all.
#[test]
fn most_random_problems_have_a_meeting_that_costs_something() {
    let is_in_contest_form = |problem: &Problem| Instance::from_problem(problem).is_some();
    for max_flights in [30, 40, 400] {
        let mut without_a_meeting = 0;
        let mut with_a_free_meeting = 0;
        for problem in testing::random_problems(max_flights).filter(is_in_contest_form).take(300) {
            match reference::solve(&problem).unwrap() {
                None => without_a_meeting += 1,
                Some(meeting) if meeting.total == 0 => with_a_free_meeting += 1,
                Some(_) => {}
            }
        }
        assert!(without_a_meeting >= 2);
        assert!(with_a_free_meeting >= 2);
        assert!(without_a_meeting + with_a_free_meeting <= 90);
    }
}
