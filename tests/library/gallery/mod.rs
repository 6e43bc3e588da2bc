//! Shows that `kticket stress`, the generated suite and `kticket::testing` each catch a gallery of
//! plausible wrong solvers. The fast solver gives the right answers.

mod wrong_solver;

use kticket::fast;
use kticket::format::contest::Instance;
use kticket::generate::{shrink_instance, stress_case, suite};
use kticket::testing::{check_agrees, contest_instances};

use self::wrong_solver::{Mistake, solve};
use crate::support::{fails_if, place_and_total};

/// The misreadings of the rules, which a small instance can show.
const ABOUT_THE_RULES: [Mistake; 12] = [
    Mistake::MeetsAtAHome,
    Mistake::FreeFlightsEachWay,
    Mistake::PooledFreeFlights,
    Mistake::HighestIndexOnATie,
    Mistake::TwoWayFlights,
    Mistake::DropsHighestFaresFromShortestPath,
    Mistake::FreeFlightsOutboundOnly,
    Mistake::SplitsTheTicketInHalf,
    Mistake::ReturnCostsAsMuchAsOutbound,
    Mistake::NoStopoverAtAHome,
    Mistake::KeepsLastParallelFlight,
    Mistake::ZeroMeansNoMeeting,
];

/// The mistake that shows only with ten free flights, the most that the contest allows.
const AT_TEN_FREE_FLIGHTS: Mistake = Mistake::OnlyTenLayers;

/// The mistakes that show only on an instance near the contest's limits.
const AT_FULL_SIZE: [Mistake; 3] = [
    Mistake::InfinityIsTenMillion,
    Mistake::ForgetsTheLastOfTenThousandCountries,
    Mistake::ForgetsFlightsPast8192,
];

fn is_answered_wrongly(instance: &Instance, mistake: Option<Mistake>) -> bool {
    let right_answer = fast::solve(instance.problem()).unwrap().map(place_and_total);
    solve(instance, mistake) != right_answer
}

/// Returns whether a solver that makes `mistake` fails on `instance`.
fn exposes(instance: &Instance, mistake: Mistake) -> bool {
    is_answered_wrongly(instance, Some(mistake))
}

/// Returns the 1000 cases that `kticket stress` tries by default, from small to large.
fn default_stress_run(seed: u64) -> impl DoubleEndedIterator<Item = Instance> {
    (0..1000).map(move |index| stress_case(seed, index, 1000))
}

/// Finds the first case of a stress run that exposes `mistake`, and returns it shrunk.
fn catch_and_shrink(mistake: Mistake, seed: u64) -> Instance {
    let Some(failing) = default_stress_run(seed).find(|instance| exposes(instance, mistake)) else {
        panic!("seed {seed} misses {mistake:?}");
    };
    let smallest = shrink_instance(failing, |instance| fails_if(exposes(instance, mistake)));
    assert!(smallest.is_within_contest_limits());
    assert!(exposes(&smallest, mistake));
    smallest
}

#[test]
fn without_a_mistake_the_gallery_solver_passes() {
    let failure = default_stress_run(1).position(|instance| is_answered_wrongly(&instance, None));
    assert_eq!(failure, None);
}

#[test]
fn mistakes_about_the_rules_shrink_to_eight_flights_from_every_seed() {
    for mistake in ABOUT_THE_RULES {
        for seed in 0..50 {
            let smallest = catch_and_shrink(mistake, seed);
            let flights = smallest.network().flights().len();
            assert!(flights <= 8, "{mistake:?}, seed {seed}:\n{smallest}");
        }
    }
}

#[test]
fn a_mistake_at_the_tenth_free_flight_shrinks_to_a_short_trip() {
    for seed in 0..10 {
        let smallest = catch_and_shrink(AT_TEN_FREE_FLIGHTS, seed);
        assert_eq!(smallest.free_flights(), 10);
        assert!(smallest.network().flights().len() <= 12, "seed {seed}:\n{smallest}");
    }
}

#[test]
fn mistakes_that_show_only_at_full_size_are_caught() {
    for mistake in AT_FULL_SIZE {
        for seed in 0..5 {
            let mut largest_first = default_stress_run(seed).rev();
            let is_caught = largest_first.any(|instance| exposes(&instance, mistake));
            assert!(is_caught, "seed {seed} misses {mistake:?}");
        }
    }
}

#[test]
fn every_mistake_fails_the_suite_from_every_seed() {
    let all_mistakes = [&ABOUT_THE_RULES[..], &[AT_TEN_FREE_FLIGHTS], &AT_FULL_SIZE].concat();
    for seed in 0..4 {
        let suite = suite(seed).unwrap();
        assert!(suite.len() <= 100);
        assert!(suite.iter().all(|case| case.instance.is_within_contest_limits()));
        for &mistake in &all_mistakes {
            let is_caught = suite.iter().any(|case| exposes(&case.instance, mistake));
            assert!(is_caught, "seed {seed} misses {mistake:?}");
        }

        // The answers that come with the suite are checked for one of the seeds.
        if seed == 0 {
            for case in &suite {
                let answer = case.answer.map(place_and_total);
                assert_eq!(solve(&case.instance, None), answer, "{}", case.name);
            }
        }
    }
}

#[test]
fn the_testing_module_catches_and_shrinks_every_mistake_about_the_rules() {
    for mistake in ABOUT_THE_RULES {
        let failure = check_agrees(|instance| solve(instance, Some(mistake))).unwrap_err();
        assert!(failure.instance().network().flights().len() <= 8, "{mistake:?}: {failure}");
    }
}

/// Shrinking these failures would be slow, so this test only tries the module's instances.
#[test]
fn the_testing_module_has_an_instance_for_every_other_mistake() {
    for mistake in AT_FULL_SIZE.into_iter().chain([AT_TEN_FREE_FLIGHTS]) {
        let is_caught = contest_instances().any(|instance| exposes(&instance, mistake));
        assert!(is_caught, "{mistake:?}");
    }
}
