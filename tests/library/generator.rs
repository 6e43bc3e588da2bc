//! Tests of the generator of random problems, and of the shrinker.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use kticket::format::contest::Instance;
use kticket::generate::{Recipe, Shape, Trial, shrink, shrink_instance, stress_case};
use kticket::{Objective, Problem, Traveller, fast};
use pretty_assertions::assert_eq;

use crate::support::{assert_starts_with, fails_if, problem};

/// The size of an instance.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Size {
    countries: u32,
    flights: u32,
    free_flights: u32,
}

impl Size {
    fn of(instance: &Instance) -> Size {
        Size {
            countries: instance.network().countries(),
            flights: instance.network().flights().len() as u32,
            free_flights: instance.free_flights(),
        }
    }
}

/// Returns the total cost of the best meeting, or `None` if there is no meeting.
fn best_total(instance: &Instance) -> Option<u64> {
    fast::solve(instance.problem()).unwrap().map(|meeting| meeting.total)
}

/// Returns the FNV-1a hash of the instances' texts. Unlike the standard hasher, FNV never changes.
fn checksum(instances: impl Iterator<Item = Instance>) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let mut hash = OFFSET_BASIS;
    for instance in instances {
        for byte in instance.to_string().bytes() {
            hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
        }
    }
    hash
}

/// Users keep seeds in place of files, so the text that a seed gives must never change.
#[test]
fn a_seed_always_gives_the_same_bytes() {
    let ring = Recipe::new(1).with_shape(Shape::Ring).with_countries(3).build().unwrap();
    assert_eq!(ring.to_string(), "3 3\n0 1 9\n1 2 345\n2 0 520\n0 1 916\n");

    let default_mix = (0..200).map(|seed| Recipe::new(seed).build().unwrap());
    assert_eq!(checksum(default_mix), 9662764972446085826);

    let sparse_recipe = |seed| Recipe::new(seed).with_countries(100_000_000).with_flights(600);
    let sparse = (0..30).map(|seed| sparse_recipe(seed).build().unwrap());
    assert_eq!(checksum(sparse), 6184826178488525404);

    let stress_run = (0..300).map(|index| stress_case(1, index, 300));
    assert_eq!(checksum(stress_run), 16147924321789245103);
}

#[test]
fn the_default_mix_is_within_the_contest_limits_and_mostly_costs_something() {
    let instances: Vec<_> = (0..400).map(|seed| Recipe::new(seed).build().unwrap()).collect();
    assert!(instances.iter().all(Instance::is_within_contest_limits));

    let totals: Vec<Option<u64>> = instances.iter().map(best_total).collect();
    let positive = totals.iter().flatten().filter(|&&total| total > 0).count();
    assert!(positive >= 200, "only {positive} of 400");
    assert!(totals.contains(&None));
    assert!(totals.contains(&Some(0)));
}

#[test]
fn every_shape_has_exactly_the_size_and_costs_asked_for() {
    let sizes = [
        Size { countries: 3, flights: 0, free_flights: 12 },
        Size { countries: 3, flights: 1, free_flights: 12 },
        Size { countries: 3, flights: 50, free_flights: 12 },
        Size { countries: 4, flights: 4, free_flights: 12 },
        Size { countries: 50, flights: 7, free_flights: 12 },
        Size { countries: 60, flights: 60, free_flights: 12 },
        Size { countries: 70, flights: 900, free_flights: 12 },
    ];
    for &shape in Shape::ALL {
        for size in sizes {
            for fares in [0..=0, 1..=1, 5..=900, 999_999_999..=1_000_000_000] {
                assert_built_as_asked(shape, size, fares);
            }
        }
    }
}

fn assert_built_as_asked(shape: Shape, size: Size, fares: RangeInclusive<u32>) {
    let instance = Recipe::new(size.flights.into())
        .with_shape(shape)
        .with_free_flights(size.free_flights)
        .with_countries(size.countries)
        .with_flights(size.flights)
        .with_min_cost(*fares.start())
        .with_max_cost(*fares.end())
        .build()
        .unwrap();
    assert_eq!(Size::of(&instance), size, "{shape}");

    let [first_home, second_home] = instance.homes();
    assert_ne!(first_home, second_home, "{shape}");
    for flight in instance.network().flights() {
        assert_ne!(flight.from, flight.to, "{shape}");
        assert!(fares.contains(&flight.fare), "{shape}");
    }
}

#[test]
fn setting_one_size_keeps_the_other_within_the_contest_limits() {
    for &shape in Shape::ALL {
        for size in [3, 4, 10_000] {
            let recipe = Recipe::new(1).with_shape(shape);
            assert!(recipe.with_countries(size).build().unwrap().is_within_contest_limits());
            assert!(recipe.with_flights(size).build().unwrap().is_within_contest_limits());
        }
    }
}

#[test]
fn shapes_have_a_meeting_or_none_as_they_promise() {
    for &shape in Shape::ALL {
        // A uniformly random network promises neither.
        if shape == Shape::Uniform {
            continue;
        }
        for seed in 0..10 {
            let instance = Recipe::new(seed).with_shape(shape).with_flights(300).build().unwrap();
            assert_eq!(best_total(&instance).is_none(), shape == Shape::NoMeeting, "{shape}");
        }
    }
}

#[test]
fn settings_out_of_range_are_refused() {
    let error_for = |recipe: Recipe| recipe.build().unwrap_err().to_string();
    let recipe = Recipe::new(1);
    assert_eq!(
        error_for(recipe.with_countries(2)),
        "number of countries is 2, expected 3 to 100000000"
    );
    assert_eq!(
        error_for(recipe.with_min_cost(9).with_max_cost(8)),
        "lowest cost is 9, expected 0 to 8"
    );
    let too_many_flights = error_for(recipe.with_flights(u32::MAX));
    assert_starts_with(&too_many_flights, "number of flights is 4294967295");
}

/// Each feature must occur in some problem that has a meeting.
#[test]
fn general_problems_use_every_feature_of_the_model() {
    let problems: Vec<Problem> = (0..200)
        .map(|seed| Recipe::new(seed).with_flights(30).build_problem().unwrap())
        .filter(|problem| fast::solve(problem).unwrap().is_some())
        .collect();
    let assert_some_has = |feature: &str, has_feature: fn(&Problem) -> bool| {
        assert!(problems.iter().any(has_feature), "no problem has {feature}");
    };

    assert_some_has("one traveller", |problem| problem.travellers().len() == 1);
    assert_some_has("five travellers, of whom two share a home", |problem| {
        let travellers = problem.travellers();
        travellers.len() == 5 && travellers[0].home == travellers[4].home
    });
    assert_some_has("different tickets", |problem| {
        let travellers = problem.travellers();
        travellers.iter().any(|traveller| traveller.free_flights != travellers[0].free_flights)
    });
    assert_some_has("a self-loop", |problem| {
        problem.network().flights().iter().any(|flight| flight.from == flight.to)
    });
    assert_some_has("the objective `max`", |problem| problem.objective() == Objective::Max);
    assert_some_has("a limit on stopovers", |problem| problem.max_stops().is_some());
    assert_some_has("homes that may host", |problem| problem.homes_allowed());
    assert_some_has("a list of allowed places", |problem| problem.only().is_some());
    assert_some_has("an excluded place", |problem| !problem.excluded().is_empty());
}

#[test]
fn some_problems_have_waits_and_several_homes_which_shrinking_drops() {
    let has_waits_and_several_homes = |problem: &Problem| {
        let [starts, ends] = problem.homes(0);
        !problem.network().waits().is_empty() && starts != ends
    };
    let problems: Vec<Problem> = (0..20)
        .map(|seed| Recipe::new(seed).with_flights(30).build_problem_with_waits().unwrap())
        .filter(has_waits_and_several_homes)
        .collect();
    assert!(problems.len() > 5);

    for problem in problems {
        let smallest = shrink(problem, |_| Trial::Fails);
        assert!(smallest.network().waits().is_empty());
        let [starts, ends] = smallest.homes(0);
        assert_eq!(starts.len(), 1);
        assert_eq!(ends.len(), 1);
    }
}

#[test]
fn a_stress_run_is_valid_starts_small_and_reaches_the_extremes() {
    let run: Vec<Instance> = (0..1000).map(|index| stress_case(9, index, 1000)).collect();
    assert!(run.iter().all(Instance::is_within_contest_limits));
    assert!(run[..100].iter().all(|instance| instance.network().flights().len() <= 9));

    let tickets: BTreeSet<u32> = run.iter().map(Instance::free_flights).collect();
    assert_eq!(tickets.len(), 11);
    assert_eq!(run.iter().filter_map(best_total).max(), Some(20_000_000));
    let full_size = Size { countries: 10_000, flights: 10_000, free_flights: 10 };
    assert!(run.iter().any(|instance| Size::of(instance) == full_size));
}

#[test]
fn a_long_ring_is_contracted_and_stays_within_the_contest_limits() {
    let ring = Recipe::new(4).with_shape(Shape::Ring).with_countries(10_000).build().unwrap();
    let mut trials = 0;
    let smallest = shrink_instance(ring, |instance| {
        trials += 1;
        assert!(instance.is_within_contest_limits());
        fails_if(best_total(instance).is_some_and(|total| total > 0))
    });
    assert_eq!(smallest.to_string(), "3 3\n0 1 0\n0 2 1\n1 0 1\n2 1 1\n");
    assert!(trials < 500, "{trials} trials");
}

#[test]
fn shrinking_drops_travellers_and_rules() {
    for seed in 0..20 {
        let original = Recipe::new(seed).with_flights(50).build_problem().unwrap();
        let smallest = shrink(original, |_| Trial::Fails);
        let home = smallest.travellers()[0].home;
        assert_eq!(smallest, problem(3, &[], &[Traveller::new(home, 0)]));
    }
}

#[test]
fn shrinking_stops_when_told_with_the_best_so_far() {
    let instance = Recipe::new(1).with_flights(500).build().unwrap();
    let mut tried = Vec::new();
    let result = shrink_instance(instance, |candidate| {
        tried.push(candidate.clone());
        if tried.len() < 3 { Trial::Fails } else { Trial::Stop }
    });
    assert_eq!(tried.len(), 3);
    assert_eq!(result, tried[1]);
}
