//! `stress` without a command, with a wrong solver in place of the fast one.

use std::cell::RefCell;
use std::fs;
use std::time::Duration;

use clap::Parser;
use kticket::format::contest;
use kticket::{Error, Meeting, Problem, fast, reference};

use super::{Interrupt, Judge, SHRINKING_TIME, Session, stress};
use crate::{Cli, Command, Outcome};

type Solver = fn(&Problem) -> Result<Option<Meeting>, Error>;

/// The report, and the instance that was saved.
fn caught(solver: Solver) -> (String, contest::Instance) {
    caught_within(SHRINKING_TIME, solver)
}

fn caught_within(shrinking_time: Duration, solver: Solver) -> (String, contest::Instance) {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("failing.in");
    let cli =
        Cli::parse_from(["kticket", "stress", "--seed", "1", "--save", saved.to_str().unwrap()]);
    let Some(Command::Stress(args)) = cli.command else { panic!("not stress") };
    let report = RefCell::new(String::new());
    let say = |line: &str| {
        *report.borrow_mut() += &format!("{line}\n");
        Ok(())
    };
    let session = Session {
        judge: &Judge::Solver(solver),
        interrupt: &Interrupt::default(),
        shrinking_time,
        say: &say,
    };
    assert!(matches!(stress(&args, &session), Ok(Outcome::CheckFailed)));
    (report.into_inner(), contest::read(fs::File::open(saved).unwrap()).unwrap())
}

#[test]
fn a_wrong_answer_is_shown_and_saved() {
    let wrong = |problem: &Problem| fast::solve(&problem.clone().with_homes_allowed(true));
    let (report, instance) = caught(wrong);
    let [expected, actual] =
        [reference::solve, wrong].map(|solve| contest::answer(solve(instance.problem()).unwrap()));
    assert!(expected != actual && instance.network().flights().len() <= 4);
    let body = format!("{instance}\nExpected output:\n{expected}\n\nActual output:\n{actual}\n");
    assert!(report.contains("FAILED: wrong answer") && report.contains(&body), "{report}");
}

#[test]
fn an_error_or_a_panic_is_a_counterexample_too() {
    let (report, _) = caught(|_| Err(Error::NoRoundTrip { place: 2 }));
    assert!(report.contains("Actual output:\nerror: not every traveller"), "{report}");

    let (report, instance) = caught(|problem| Ok(Some(fast::solve(problem)?.expect("a meeting"))));
    assert!(report.contains("FAILED: crash (panic)"), "{report}");
    assert_eq!(reference::solve(instance.problem()), Ok(None));
}

#[test]
fn it_says_when_shrinking_ran_out_of_time() {
    let stopped = "Shrinking stopped for time after 0 s";
    assert!(caught_within(Duration::ZERO, |_| Ok(None)).0.contains(stopped));
    assert!(!caught(|_| Ok(None)).0.contains("stopped for time"));
}
