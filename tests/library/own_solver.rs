//! `kticket::testing`, as someone sees it whose solver is wrong.

use std::{fs, panic};

use kticket::fast::Configuration;
use kticket::format::contest::{self, Instance};
use kticket::generate::Recipe;
use kticket::testing::{self, ContestAnswer, FuzzCase};
use kticket::{Problem, Solver, dijkstra, reference};
use pretty_assertions::assert_eq;

use crate::support::problem;

fn right(instance: &Instance) -> ContestAnswer {
    dijkstra::solve(instance.problem()).unwrap().map(|best| (best.place, best.total))
}

/// Gives each traveller one free flight too many.
fn generous(instance: &Instance) -> ContestAnswer {
    let network = instance.network().clone();
    right(&Instance::new(network, instance.homes(), instance.free_flights() + 1).unwrap())
}

/// Returns the message with which `job` panics.
fn report_of(job: impl FnOnce() + panic::UnwindSafe) -> String {
    *panic::catch_unwind(job).unwrap_err().downcast::<String>().unwrap()
}

#[test]
fn a_right_solver_passes_and_is_given_only_instances_within_the_contests_limits() {
    let mut most_flights = 0;
    testing::assert_agrees(|instance| {
        assert!(instance.is_within_contest_limits());
        most_flights = most_flights.max(instance.network().flights().len());
        right(instance)
    });
    assert_eq!(most_flights, 10_000);
}

#[test]
fn a_wrong_answer_is_shrunk_saved_and_reported() {
    let failure = testing::check_agrees(generous).unwrap_err();
    let instance = failure.instance();
    assert!(instance.is_within_contest_limits() && instance.network().flights().len() <= 4);
    assert_eq!(failure.expected(), right(&instance));
    assert_eq!(failure.found(), Ok(generous(&instance)));

    let report = report_of(|| testing::assert_agrees(generous));
    assert!(report.starts_with("\nyour solver disagrees with reference\n  expected  "), "{report}");
    assert!(report.contains(&instance.to_string()), "{report}");
    assert!(report.contains("To run it again: KTICKET_SEED="), "{report}");

    let saved = report.lines().find_map(|line| line.split_once("are saved: ")).unwrap().1;
    let files = shell_words::split(saved).unwrap();
    assert_eq!(fs::read_to_string(&files[0]).unwrap(), instance.to_string());
    let answer = contest::answer(dijkstra::solve(instance.problem()).unwrap());
    assert_eq!(fs::read_to_string(&files[1]).unwrap(), answer + "\n");
}

#[test]
fn a_panic_is_caught_and_shrunk() {
    let failure = testing::check_agrees(|instance| {
        assert!(instance.network().flights().iter().all(|flight| flight.fare <= 700), "too much");
        right(instance)
    });
    let failure = failure.unwrap_err();
    assert!(failure.found().unwrap_err().starts_with("too much (at tests"), "{failure}");
    let instance = failure.instance();
    assert_eq!(instance.network().flights().iter().map(|flight| flight.fare).max(), Some(701));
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

#[test]
fn a_timing_has_a_row_for_each_solver_and_refuses_a_wrong_one() {
    let instance = Recipe::new(1).with_flights(20).build().unwrap();
    let timings = testing::time_beside_ours(&instance, right);
    let names: Vec<&str> = timings.rows().iter().map(|row| row.solver).collect();
    assert_eq!(names[0], "yours");
    assert_eq!(names[1..], Vec::from_iter(Solver::ALL.iter().map(|solver| solver.name())));

    let report = report_of(|| {
        let instance = Recipe::new(1).with_flights(20).build().unwrap();
        testing::time_beside_ours(&instance, |_| Some((0, 0)));
    });
    assert!(report.contains("your solver disagrees with reference"), "{report}");
}

#[test]
fn a_failure_beyond_the_contest_format_is_reported_as_a_test_to_paste() {
    let report = report_of(|| {
        let three = problem(4, &[(0, 1, 5), (1, 2, 6)], &[(0, 1), (1, 0), (2, 3)]);
        testing::assert_holds(&three, |problem| match problem.travellers().len() {
            3 => Err("three is a crowd".into()),
            _ => Ok(()),
        });
    });
    assert!(report.starts_with("\nthe property fails\n  three is a crowd\n"), "{report}");
    assert!(report.contains("paste this:\n\n#[test]\nfn problem_"), "{report}");
}

#[test]
fn a_printed_test_compiles_and_passes() {
    let bytes = b"\x01\x02\x04\x00\x03\x01\xa3\x84\x06\x00\x00\x09\x0b\x01\x03\x00\x0c\x02\x04\x00\
                  \x0d\x01\x00\x00\x0e\x03\x00\x00\x0f\x00\x04\x00";
    let printed = format!("{:?}", FuzzCase::from_bytes(bytes).unwrap());
    let without_spaces = |code: &str| code.replace(|c: char| c.is_whitespace() || c == ',', "");
    let pasted = without_spaces(include_str!("differential/pasted.rs"));
    assert!(pasted.contains(&without_spaces(&printed)), "{printed}");
}

#[test]
fn each_configuration_has_a_name_of_its_own_that_selects_it() {
    for configuration in Configuration::all().into_iter().chain([Configuration::default()]) {
        for threaded in
            [configuration, configuration.with_threads(1), configuration.with_threads(4)]
        {
            let selected = Configuration::named(&threaded.to_string()).unwrap();
            assert_eq!(format!("{:?}", selected.options()), format!("{:?}", threaded.options()));
        }
    }
    assert!(Configuration::named("quick").is_none());
}

#[test]
fn most_random_problems_have_a_meeting_that_costs_something() {
    for flights in [30, 40, 400] {
        let mut without_a_meeting = 0;
        let mut with_a_free_meeting = 0;
        let is_contest = |problem: &Problem| Instance::from_problem(problem).is_some();
        for problem in testing::random_problems(flights).filter(is_contest).take(300) {
            match reference::solve(&problem).unwrap() {
                None => without_a_meeting += 1,
                Some(meeting) if meeting.total == 0 => with_a_free_meeting += 1,
                Some(_) => {}
            }
        }
        assert!(without_a_meeting >= 2 && with_a_free_meeting >= 2);
        assert!(without_a_meeting + with_a_free_meeting <= 90);
    }
}
