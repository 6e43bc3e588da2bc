//! Tests `stress` without a command, with a wrong solver in place of the fast one.

use std::cell::RefCell;
use std::fs::File;
use std::time::Duration;

use clap::Parser;
use kticket::format::contest::{self, Instance};
use kticket::{Error, Problem, fast, reference};

use super::judge::SolveFn;
use super::{Interrupt, Judge, MAX_SHRINKING_TIME, Session, test_and_report};
use crate::{Cli, Command, CommandStatus};

/// The products of a stress test that found a failure.
struct Caught {
    report: String,
    /// The failing instance, as it was saved.
    instance: Instance,
}

/// Tests `solver`, and asserts that a failure is found.
fn catch(solver: SolveFn) -> Caught {
    catch_within(MAX_SHRINKING_TIME, solver)
}

fn catch_within(max_shrinking_time: Duration, solver: SolveFn) -> Caught {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("failing.in");
    let words = ["kticket", "stress", "--seed", "1", "--save", saved.to_str().unwrap()];
    let Some(Command::Stress(args)) = Cli::parse_from(words).command else {
        panic!("the command is not `stress`");
    };

    let report = RefCell::new(String::new());
    let add_to_report = |line: &str| {
        *report.borrow_mut() += &format!("{line}\n");
        Ok(())
    };
    let session = Session {
        judge: &Judge::Solver(solver),
        interrupt: &Interrupt::default(),
        max_shrinking_time,
        printer: &add_to_report,
    };
    assert!(matches!(test_and_report(&args, &session), Ok(CommandStatus::CheckFailed)));

    let instance = contest::read(File::open(saved).unwrap()).unwrap();
    Caught { report: report.into_inner(), instance }
}

#[test]
fn a_wrong_answer_is_shown_and_saved() {
    let lets_homes_host =
        |problem: &Problem| fast::solve(&problem.clone().with_homes_allowed(true));
    let Caught { report, instance } = catch(lets_homes_host);

    let expected = contest::answer(reference::solve(instance.problem()).unwrap());
    let actual = contest::answer(lets_homes_host(instance.problem()).unwrap());
    assert_ne!(expected, actual);
    assert!(instance.network().flights().len() <= 4);

    let body = format!("{instance}\nExpected output:\n{expected}\n\nActual output:\n{actual}\n");
    assert!(report.contains("FAILED: wrong answer"), "{report}");
    assert!(report.contains(&body), "{report}");
}

#[test]
fn an_error_is_a_failure() {
    let report = catch(|_| Err(Error::NoRoundTrip { place: 2 })).report;
    assert!(report.contains("Actual output:\nerror: not every traveller"), "{report}");
}

#[test]
fn a_panic_is_a_failure() {
    let panics_without_meeting = |problem: &Problem| {
        let meeting = fast::solve(problem)?.expect("a meeting");
        Ok(Some(meeting))
    };
    let Caught { report, instance } = catch(panics_without_meeting);
    assert!(report.contains("FAILED: crash (panic)"), "{report}");
    assert_eq!(reference::solve(instance.problem()), Ok(None));
}

#[test]
fn the_report_says_when_shrinking_ran_out_of_time() {
    let hurried = catch_within(Duration::ZERO, |_| Ok(None)).report;
    assert!(hurried.contains("Shrinking stopped for time after 0 s"), "{hurried}");
    let unhurried = catch(|_| Ok(None)).report;
    assert!(!unhurried.contains("stopped for time"), "{unhurried}");
}
