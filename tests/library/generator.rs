//! The generator and the shrinker.

use std::collections::BTreeSet;

use kticket::format::contest::Instance;
use kticket::generate::{Recipe, Shape, Trial, shrink, shrink_instance, stress_case};
use kticket::{Objective, Problem, fast};
use pretty_assertions::assert_eq;

fn total(instance: &Instance) -> Option<u64> {
    fast::solve(instance.problem()).unwrap().map(|meeting| meeting.total)
}

/// FNV-1a, which unlike the standard hasher never changes.
fn digest(texts: impl Iterator<Item = String>) -> u64 {
    let bytes = texts.flat_map(String::into_bytes);
    bytes.fold(0xcbf2_9ce4_8422_2325, |sum, b| (sum ^ u64::from(b)).wrapping_mul(0x100_0000_01b3))
}

/// Users keep seeds in place of files, so these must never change.
#[test]
fn a_seed_always_gives_the_same_bytes() {
    let text = |recipe: Recipe| recipe.build().unwrap().to_string();
    let ring = Recipe::new(1).with_shape(Shape::Ring).with_countries(3);
    assert_eq!(text(ring), "3 3\n0 1 9\n1 2 345\n2 0 520\n0 1 916\n");
    let mix = digest((0..200).map(|seed| text(Recipe::new(seed))));
    let sparse = |seed| Recipe::new(seed).with_countries(100_000_000).with_flights(600);
    let sparse = digest((0..30).map(|seed| text(sparse(seed))));
    let stress = digest((0..300).map(|index| stress_case(1, index, 300).to_string()));
    assert_eq!(
        [mix, sparse, stress],
        [9662764972446085826, 6184826178488525404, 16147924321789245103]
    );
}

#[test]
fn the_default_mix_is_within_the_contest_limits_and_mostly_costs_something() {
    let instances: Vec<_> = (0..400).map(|seed| Recipe::new(seed).build().unwrap()).collect();
    assert!(instances.iter().all(Instance::is_within_contest_limits));
    let totals: Vec<_> = instances.iter().map(total).collect();
    let positive = totals.iter().filter(|&&total| total > Some(0)).count();
    assert!(positive >= 200, "only {positive} of 400");
    assert!(totals.contains(&None) && totals.contains(&Some(0)));
}

#[test]
fn every_shape_has_exactly_the_size_and_costs_asked_for() {
    for &shape in Shape::ALL {
        for (countries, flights) in [(3, 0), (3, 1), (3, 50), (4, 4), (50, 7), (60, 60), (70, 900)]
        {
            for (least, most) in [(0, 0), (1, 1), (5, 900), (999_999_999, 1_000_000_000)] {
                let recipe = Recipe::new(flights.into()).with_shape(shape).with_free_flights(12);
                let recipe = recipe.with_countries(countries).with_flights(flights);
                let instance = recipe.with_min_cost(least).with_max_cost(most).build().unwrap();
                let (network, [a, b]) = (instance.network(), instance.homes());
                let size = (network.countries(), network.flights().len(), instance.free_flights());
                assert_eq!(size, (countries, flights as usize, 12), "{shape}");
                let is_sound =
                    |f: &kticket::Flight| f.from != f.to && (least..=most).contains(&f.fare);
                assert!(a != b && network.flights().iter().all(is_sound), "{shape}");
            }
        }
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
    for &shape in Shape::ALL.iter().filter(|&&shape| shape != Shape::Uniform) {
        for seed in 0..10 {
            let instance = Recipe::new(seed).with_shape(shape).with_flights(300).build().unwrap();
            assert_eq!(total(&instance).is_none(), shape == Shape::NoMeeting, "{shape}");
        }
    }
}

#[test]
fn settings_out_of_range_are_refused() {
    let refusal = |recipe: Recipe| recipe.build().unwrap_err().to_string();
    let any = Recipe::new(1);
    assert_eq!(refusal(any.with_countries(2)), "number of countries is 2, expected 3 to 100000000");
    assert_eq!(refusal(any.with_min_cost(9).with_max_cost(8)), "lowest cost is 9, expected 0 to 8");
    assert!(refusal(any.with_flights(u32::MAX)).starts_with("number of flights is 4294967295"));
}

#[test]
fn wider_problems_use_every_feature_of_the_model() {
    let problems = (0..200).map(|seed| Recipe::new(seed).with_flights(30).build_problem().unwrap());
    let problems: Vec<_> =
        problems.filter(|problem| fast::solve(problem).unwrap().is_some()).collect();
    let features: [fn(&Problem) -> bool; 9] = [
        |p| p.travellers().len() == 1,
        |p| p.travellers().len() == 5 && p.travellers()[0].home == p.travellers()[4].home,
        |p| p.travellers().iter().any(|t| t.free_flights != p.travellers()[0].free_flights),
        |p| p.network().flights().iter().any(|flight| flight.from == flight.to),
        |p| p.objective() == Objective::Max,
        |p| p.max_stops().is_some(),
        |p| p.homes_allowed(),
        |p| p.only().is_some(),
        |p| !p.excluded().is_empty(),
    ];
    assert_eq!(features.map(|has| problems.iter().any(has)), [true; 9]);
}

#[test]
fn the_widest_problems_have_waits_and_several_homes_which_shrinking_drops() {
    let build = |seed| Recipe::new(seed).with_flights(30).build_problem_with_waits().unwrap();
    let has_both = |p: &Problem| !p.network().waits().is_empty() && p.homes(0)[0] != p.homes(0)[1];
    let problems: Vec<_> = (0..20).map(build).filter(has_both).collect();
    assert!(problems.len() > 5);
    for problem in problems {
        let smallest = shrink(problem, |_| Trial::Fails);
        assert!(smallest.network().waits().is_empty());
        assert_eq!(smallest.homes(0).map(<[u32]>::len), [1, 1]);
    }
}

#[test]
fn a_stress_run_is_valid_starts_small_and_reaches_the_extremes() {
    let run: Vec<_> = (0..1000).map(|index| stress_case(9, index, 1000)).collect();
    assert!(run.iter().all(Instance::is_within_contest_limits));
    assert!(run[..100].iter().all(|instance| instance.network().flights().len() <= 9));
    assert_eq!(run.iter().map(Instance::free_flights).collect::<BTreeSet<_>>().len(), 11);
    assert_eq!(run.iter().filter_map(total).max(), Some(20_000_000));
    let size =
        |i: &Instance| (i.network().countries(), i.network().flights().len(), i.free_flights());
    assert!(run.iter().any(|instance| size(instance) == (10_000, 10_000, 10)));
}

#[test]
fn a_long_ring_is_contracted_and_stays_within_the_contest_limits() {
    let ring = Recipe::new(4).with_shape(Shape::Ring).with_countries(10_000).build().unwrap();
    let mut trials = 0;
    let smallest = shrink_instance(ring, |instance| {
        trials += 1;
        assert!(instance.is_within_contest_limits());
        if total(instance) > Some(0) { Trial::Fails } else { Trial::Passes }
    });
    assert_eq!(smallest.to_string(), "3 3\n0 1 0\n0 2 1\n1 0 1\n2 1 1\n");
    assert!(trials < 500, "{trials} trials");
}

#[test]
fn shrinking_drops_travellers_and_rules() {
    for seed in 0..20 {
        let problem = Recipe::new(seed).with_flights(50).build_problem().unwrap();
        let smallest = shrink(problem, |_| Trial::Fails);
        assert_eq!(
            smallest,
            crate::support::problem(3, &[], &[(smallest.travellers()[0].home, 0)])
        );
    }
}

#[test]
fn shrinking_stops_when_told_with_the_best_so_far() {
    let instance = Recipe::new(1).with_flights(500).build().unwrap();
    let mut seen = Vec::new();
    let result = shrink_instance(instance, |instance| {
        seen.push(instance.clone());
        if seen.len() < 3 { Trial::Fails } else { Trial::Stop }
    });
    assert_eq!((seen.len(), &result), (3, &seen[1]));
}
