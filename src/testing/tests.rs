//! Tests the parts of this module that the public interface does not show.

use quickcheck::{Arbitrary, Gen, QuickCheck};

use super::fault::{Fault, contest_answer};
use super::minimise::{Counterexample, minimise};
use super::{check_agrees_on, replay};
use crate::format::contest::Instance;
use crate::{Flight, Network, Problem, Solver, Traveller, Wait, reference};

/// Returns the replay command, given the command lines of the parent and of the test program.
fn replay_command(parent: &str, own: &str, test: Option<&str>) -> String {
    let words = |line: &str| line.split_whitespace().map(String::from).collect::<Vec<_>>();
    replay::narrow_to_test(&words(parent), &words(own), test).join(" ")
}

#[test]
fn the_replay_command_keeps_what_cargo_built_and_replaces_the_filter() {
    // Each case has Cargo's arguments, the test program's arguments, and the expected arguments.
    for (cargo, own, expected) in [
        ("test", "", "test a::b -- --exact"),
        ("test -q a", "a --quiet", "test -q a::b -- --exact"),
        ("test a --release -F x", "a", "test --release -F x a::b -- --exact"),
        ("test --test a a", "a", "test --test a a::b -- --exact"),
        ("test --test a -- a --ignored", "a --ignored", "test --test a a::b -- --exact --ignored"),
    ] {
        let found =
            replay_command(&format!("/bin/cargo {cargo}"), &format!("exe {own}"), Some("a::b"));
        assert_eq!(found, format!("cargo {expected}"));
    }
    assert_eq!(replay_command("/bin/cargo run -- x", "exe x", None), "cargo run -- x");
}

#[test]
fn without_cargo_the_replay_command_is_the_program_itself() {
    assert_eq!(replay_command("bash", "exe a --nocapture", Some("a::b")), "exe a::b --exact");
    assert_eq!(replay_command("", "exe a", None), "exe a");
}

/// Returns the fault of an imaginary solver that is wrong about any meeting whose total is over 40.
fn check_faulty_solver(problem: &Problem) -> Result<(), Fault> {
    let oracle = Solver::Reference;
    let ranking = reference::rank(problem, usize::MAX).unwrap();
    match ranking.iter().position(|meeting| meeting.total > 40) {
        None => Ok(()),
        Some(0) => {
            let expected = contest_answer(Some(ranking[0]));
            Err(Fault::WrongAnswer { oracle, expected, found: None })
        }
        Some(_) => Err(Fault::Disagreement {
            oracle,
            topic: String::new(),
            expected: String::new(),
            found: String::new(),
        }),
    }
}

#[test]
fn a_fault_found_under_other_rules_is_brought_within_the_contests() {
    let flights = [Flight::new(0, 1, 0), Flight::new(1, 0, 0), Flight::new(1, 2, 5000)];
    let network = Network::new(3, flights).unwrap().with_waits([Wait::new(2, 0)]).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap().with_max_stops(Some(5));
    let fault = check_faulty_solver(&problem).unwrap_err();
    assert!(matches!(fault, Fault::Disagreement { .. }));

    let smallest = minimise(Counterexample::new(&problem, fault), check_faulty_solver);
    assert!(Instance::from_problem(&smallest.problem).unwrap().is_within_contest_limits());
    assert!(matches!(smallest.fault, Fault::WrongAnswer { .. }));
    assert_eq!(check_faulty_solver(&smallest.problem), Err(smallest.fault));
}

#[test]
fn quickcheck_gets_instances_within_the_contests_limits_and_shrinks_within_them() {
    let mut generator = Gen::from_size_and_seed(30, 1);
    for _ in 0..100 {
        let instance = Instance::arbitrary(&mut generator);
        assert!(instance.is_within_contest_limits());
        assert!(instance.shrink().take(20).all(|smaller| smaller.is_within_contest_limits()));
    }
    let never_meets: fn(Instance) -> _ = |instance| check_agrees_on(&instance, |_| None);
    let result = QuickCheck::new().rng(generator).quicktest(never_meets);
    let report = format!("{:?}", result.unwrap_err());
    assert!(report.contains("your solver disagrees with reference"));
}
