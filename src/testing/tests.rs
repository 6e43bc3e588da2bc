//! The parts of the report that do not show through the public interface.

use quickcheck::{Arbitrary, Gen, QuickCheck};

use super::fault::{Fault, contest_answer};
use super::minimise::{Counterexample, minimise};
use super::{check_agrees_on, replay};
use crate::format::contest::Instance;
use crate::{Flight, Network, Problem, Solver, Traveller, Wait, reference};

fn narrowed(parent: &str, own: &str, test: Option<&str>) -> String {
    let words = |line: &str| line.split_whitespace().map(String::from).collect::<Vec<_>>();
    replay::narrowed(&words(parent), &words(own), test).join(" ")
}

#[test]
fn the_replay_command_keeps_what_cargo_built_and_replaces_the_filter() {
    for (cargo, own, replay) in [
        ("test", "", "test a::b -- --exact"),
        ("test -q a", "a --quiet", "test -q a::b -- --exact"),
        ("test a --release -F x", "a", "test --release -F x a::b -- --exact"),
        ("test --test a a", "a", "test --test a a::b -- --exact"),
        ("test --test a -- a --ignored", "a --ignored", "test --test a a::b -- --exact --ignored"),
    ] {
        let found = narrowed(&format!("/bin/cargo {cargo}"), &format!("exe {own}"), Some("a::b"));
        assert_eq!(found, format!("cargo {replay}"));
    }
    assert_eq!(narrowed("/bin/cargo run -- x", "exe x", None), "cargo run -- x");
}

#[test]
fn without_cargo_the_replay_command_is_the_program_itself() {
    assert_eq!(narrowed("bash", "exe a --nocapture", Some("a::b")), "exe a::b --exact");
    assert_eq!(narrowed("", "exe a", None), "exe a");
}

/// Compares the reference with a solver that overcharges for any meeting whose total is over 40.
fn overcharging(problem: &Problem) -> Result<(), Fault> {
    let oracle = Solver::Reference;
    let ranking = reference::rank(problem, usize::MAX).unwrap();
    match ranking.iter().position(|meeting| meeting.total > 40) {
        None => Ok(()),
        Some(0) => {
            let expected = contest_answer(Some(ranking[0]));
            Err(Fault::WrongAnswer { oracle, expected, found: None })
        }
        Some(_) => {
            let [topic, expected, found] = Default::default();
            Err(Fault::Disagreement { oracle, topic, expected, found })
        }
    }
}

#[test]
fn a_fault_found_under_other_rules_is_brought_within_the_contests() {
    let flights = [Flight::new(0, 1, 0), Flight::new(1, 0, 0), Flight::new(1, 2, 5000)];
    let network = Network::new(3, flights).unwrap().with_waits([Wait::new(2, 0)]).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap().with_max_stops(Some(5));
    let fault = overcharging(&problem).unwrap_err();
    assert!(matches!(fault, Fault::Disagreement { .. }));

    let smallest = minimise(Counterexample::new(&problem, fault), overcharging);
    assert!(Instance::from_problem(&smallest.problem).unwrap().is_within_contest_limits());
    assert!(matches!(smallest.fault, Fault::WrongAnswer { .. }));
    assert_eq!(overcharging(&smallest.problem), Err(smallest.fault));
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
    assert!(format!("{:?}", result.unwrap_err()).contains("your solver disagrees with reference"));
}
