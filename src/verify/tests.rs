//! Tests that the proof accepts right answers and rejects wrong ones.
//!
//! These tests are inside the crate because the public API offers no way to corrupt a label.

use std::collections::HashSet;

use super::labels::LabelChecker;
use super::one_way::UNREACHED;
use super::{Failure, Flaw, Proof, TripFlaw};
use crate::fast::{self, Direction, FullSearch, Labels, Options};
use crate::generate::{Recipe, Shape};
use crate::itinerary::{self, Leg, Routes, Trip};
use crate::limits::MAX_FARE;
use crate::{Flight, Meeting, Network, Objective, Problem, Traveller};

/// A copy of one traveller's labels that a test can corrupt. Costs are indexed by node and layer.
#[derive(Clone)]
struct EditableLabels {
    out: Vec<Vec<u64>>,
    back: Vec<Vec<u64>>,
}

impl EditableLabels {
    fn copy_of(labels: &dyn Labels, nodes: usize, layers: usize) -> Self {
        let copy_direction = |direction| {
            let mut costs = vec![vec![0; layers]; nodes];
            for (node, label) in costs.iter_mut().enumerate() {
                labels.copy(direction, node as u32, label);
            }
            costs
        };
        EditableLabels {
            out: copy_direction(Direction::Out),
            back: copy_direction(Direction::Back),
        }
    }

    fn label(&self, direction: Direction, node: usize) -> &[u64] {
        match direction {
            Direction::Out => &self.out[node],
            Direction::Back => &self.back[node],
        }
    }

    /// Returns a copy in which one state has `cost`.
    fn with_cost(&self, direction: Direction, node: usize, layer: usize, cost: u64) -> Self {
        let mut copy = self.clone();
        match direction {
            Direction::Out => copy.out[node][layer] = cost,
            Direction::Back => copy.back[node][layer] = cost,
        }
        copy
    }
}

impl Labels for EditableLabels {
    fn copy(&self, direction: Direction, node: u32, costs: &mut [u64]) {
        costs.copy_from_slice(self.label(direction, node as usize));
    }

    fn cost(&self, direction: Direction, node: u32, free_flights: usize) -> u64 {
        self.label(direction, node as usize)[free_flights]
    }
}

/// Calls `test` with the first traveller's true labels, and a checker for the problem.
fn with_labels(problem: &Problem, test: impl Fn(EditableLabels, &LabelChecker<'_>)) {
    let options = Options::default();
    let search = FullSearch::new(problem, &options).unwrap();
    let nodes = search.graph().node_count();
    let copies = search.visit_each(&|traveller, labels| {
        let layers = problem.travellers()[traveller].free_flights as usize + 1;
        Ok(EditableLabels::copy_of(labels, nodes, layers))
    });
    let first_traveller = copies.unwrap().remove(0);
    let checker = LabelChecker::new(problem, search.graph()).unwrap();
    test(first_traveller, &checker);
}

/// Checks `labels` as those of the first traveller, on two threads.
fn check_labels(checker: &LabelChecker<'_>, labels: &EditableLabels) -> Result<(), Failure> {
    checker.prove_trip_costs(0, labels, 2)?;
    Ok(())
}

fn prove(problem: &Problem, top: usize, meetings: &[Meeting]) -> Result<Proof, Failure> {
    Proof::new(problem, top, meetings, &Options::default())
}

fn recipe(shape: Shape, flights: u32, free_flights: u32) -> Recipe {
    Recipe::new(1).with_shape(shape).with_flights(flights).with_free_flights(free_flights)
}

#[test]
fn large_answers_are_proved() {
    let mut recipes = vec![recipe(Shape::Grid, 1_000_000, 10)];
    let tickets = [10, 3, 17, 6].into_iter().cycle();
    for (&shape, free_flights) in Shape::ALL.iter().zip(tickets) {
        recipes.push(recipe(shape, 60_000, free_flights));
        recipes.push(recipe(shape, 20_000, free_flights).with_min_cost(0).with_max_cost(MAX_FARE));
    }
    for recipe in recipes {
        let problem = recipe.build().unwrap().into_problem();
        let ranking = fast::rank(&problem, 3).unwrap();
        assert_eq!(prove(&problem, 3, &ranking).err(), None, "{recipe:?}");
    }
}

/// Changes each cost of the true `labels` in turn, and asserts that every change is rejected.
fn assert_each_change_is_rejected(
    checker: &LabelChecker<'_>,
    labels: &EditableLabels,
    shape: Shape,
) {
    for node in 0..labels.out.len() {
        for direction in Direction::BOTH {
            // The way back from a country that the traveller cannot get to is not checked.
            if direction == Direction::Back && labels.out[node][0] == UNREACHED {
                continue;
            }
            for (layer, &right) in labels.label(direction, node).iter().enumerate() {
                for cost in [right.saturating_add(1), right.saturating_sub(1), 0, UNREACHED] {
                    let changed = labels.with_cost(direction, node, layer, cost);
                    let is_accepted = check_labels(checker, &changed).is_ok();
                    assert_eq!(is_accepted, cost == right, "{shape}: {right} made {cost}");
                }
            }
        }
    }
}

#[test]
fn any_one_corrupted_label_is_rejected() {
    for &shape in Shape::ALL {
        for min_cost in [0, 1] {
            let recipe = recipe(shape, 40, 2).with_min_cost(min_cost).with_max_cost(3);
            with_labels(recipe.build().unwrap().problem(), |labels, checker| {
                assert_eq!(check_labels(checker, &labels), Ok(()));
                assert_each_change_is_rejected(checker, &labels, shape);
            });
        }
    }
}

#[test]
fn labels_that_only_justify_each_other_are_rejected() {
    // Countries 1 and 2 form a circle of flights that cost nothing.
    let flights = [Flight::new(0, 1, 5), Flight::new(1, 2, 0), Flight::new(2, 1, 0)];
    let network = Network::new(3, flights).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap();
    with_labels(&problem, |mut labels, checker| {
        assert_eq!(labels.out, [[0], [5], [5]]);

        labels.out = vec![vec![0], vec![4], vec![4]];
        let too_low = Flaw::LabelTooLow { traveller: 0, country: 1 };
        assert_eq!(check_labels(checker, &labels), Err(too_low.into()));

        labels.out = vec![vec![0], vec![5], vec![6]];
        let too_high = Flaw::LabelTooHigh { traveller: 0, country: 2 };
        assert_eq!(check_labels(checker, &labels), Err(too_high.into()));
    });
}

#[test]
fn corrupted_totals_and_rankings_are_rejected() {
    let mut objectives_and_methods = HashSet::new();
    for seed in 0..300 {
        // Low fares give many ties, and some fares of zero.
        let recipe = Recipe::new(seed).with_flights(30).with_min_cost(0).with_max_cost(4);
        let problem = recipe.build_problem_with_waits().unwrap();
        let ranking = fast::rank(&problem, usize::MAX).unwrap();
        let [first, second, third, fourth, ..] = ranking[..] else { continue };

        let proof = prove(&problem, 3, &[first, second, third]).unwrap();
        objectives_and_methods.insert((problem.objective(), proof.method() as u8));

        let wrong_rankings: [&[Meeting]; 9] = [
            &[],
            &[first, second],
            &[first, second, fourth],
            &[second, third, fourth],
            &[second, first, third],
            &[first, first, second],
            &[first, second, third, fourth],
            &[first, second, Meeting { total: third.total + 1, ..third }],
            &[first, second, Meeting { max: third.max + 1, ..third }],
        ];
        for claimed in wrong_rankings {
            assert!(matches!(prove(&problem, 3, claimed), Err(Failure::Flaw(_))), "{claimed:?}");
        }

        let without_first = problem.with_excluded([first.place]).unwrap();
        let flaw = Flaw::Meeting { rank: 0, claimed: first, proved: None };
        assert_eq!(prove(&without_first, 1, &[first]).err(), Some(flaw.into()));
    }
    // The seeds must cover both methods of proof under every objective.
    assert_eq!(objectives_and_methods.len(), 2 * Objective::ALL.len());
}

#[test]
fn that_there_is_no_meeting_is_proved() {
    let instance = recipe(Shape::NoMeeting, 3000, 5).build().unwrap();
    assert!(prove(instance.problem(), 1, &[]).is_ok());

    let invented = Meeting { place: 2, total: 0, max: 0 };
    assert!(prove(instance.problem(), 1, &[invented]).is_err());
}

#[test]
fn corrupted_itineraries_are_rejected() {
    let flights = [
        Flight::new(0, 1, 0),
        Flight::new(1, 2, 0),
        Flight::new(0, 2, 0),
        Flight::new(2, 0, 9),
        Flight::new(2, 3, 4),
        Flight::new(3, 0, 0),
        Flight::new(2, 0, 4),
    ];
    // The traveller has no free flight, and must fly nonstop from country 0 to country 2 and back.
    let network = Network::new(4, flights).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap();
    let problem = problem.with_only([2]).unwrap().with_max_stops(Some(0));
    let ranking = fast::rank(&problem, 1).unwrap();
    let proof = prove(&problem, 1, &ranking).unwrap();
    let right = itinerary::trips(&problem, 2).unwrap().remove(0);
    assert_eq!(proof.check_trips(0, std::slice::from_ref(&right)), Ok(()));

    let paid = |from, to, fare| Leg { from, to, fare, free: false };
    let free = |from, to, fare| Leg { from, to, fare, free: true };
    let with_outbound = |legs: &[Leg]| Trip { outbound: legs.into(), ..right.clone() };
    let with_inbound = |legs: &[Leg]| Trip { inbound: legs.into(), ..right.clone() };
    let wrong_trips = [
        (with_outbound(&[]), TripFlaw::Broken),
        (with_outbound(&[paid(1, 2, 0)]), TripFlaw::Broken),
        (with_inbound(&[paid(2, 3, 4)]), TripFlaw::Broken),
        (Trip { home: 1, ..right.clone() }, TripFlaw::Broken),
        (with_outbound(&[paid(0, 2, 1)]), TripFlaw::NoSuchFlight),
        (with_outbound(&[paid(0, 1, 0), paid(1, 2, 0)]), TripFlaw::Stopovers),
        (with_outbound(&[free(0, 2, 0)]), TripFlaw::Ticket),
        (with_inbound(&[paid(2, 0, 9)]), TripFlaw::Sum),
    ];
    for (trip, flaw) in wrong_trips {
        let expected = Flaw::Trip { rank: 0, traveller: 0, flaw };
        assert_eq!(proof.check_trips(0, &[trip]), Err(expected.into()));
    }

    let valid_but_expensive = Trip { cost: 9, ..with_inbound(&[paid(2, 0, 9)]) };
    let expected = Flaw::Costs { rank: 0, claimed: vec![9], proved: vec![4] };
    assert_eq!(proof.check_trips(0, &[valid_but_expensive]), Err(expected.into()));

    assert!(proof.check_trips(0, &[]).is_err(), "the traveller has no trip");
    assert!(proof.check_costs(1, &[]).is_err(), "there is no second meeting");
}

#[test]
fn routes_under_a_limit_that_binds_are_found_in_little_memory() {
    // The first configuration has so little memory for routes that they must be found by halving.
    let options = &Options::every_path()[0];
    let mut meetings_checked = 0;
    for seed in 0..60 {
        let shape = if seed % 2 == 0 { Shape::AntiBellmanFord } else { Shape::Chords };
        let recipe = Recipe::new(seed).with_shape(shape).with_flights(120).with_min_cost(0);
        let max_stops = seed as u32 % 17;
        let problem = recipe.build_problem_with_waits().unwrap().with_max_stops(Some(max_stops));

        let meetings = fast::rank(&problem, usize::MAX).unwrap();
        let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
        let routes = Routes::new(&problem, &places, options).unwrap();
        let proof = prove(&problem, usize::MAX, &meetings).unwrap();
        for rank in 0..places.len() {
            let trips = routes.trips(rank).unwrap();
            assert_eq!(proof.check_trips(rank, &trips), Ok(()), "seed {seed}");
            meetings_checked += 1;
        }
    }
    assert!(meetings_checked > 100, "only {meetings_checked}");
}
