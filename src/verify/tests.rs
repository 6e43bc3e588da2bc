//! The proof must reject whatever is wrong, and some of that can only be made from inside.

use super::labels::Checker;
use super::{Failure, Flaw, Proof, TripFlaw};
use crate::fast::{self, Direction, FullSearch, Labels, Options};
use crate::generate::{Recipe, Shape};
use crate::itinerary::{self, Leg, Routes, Trip};
use crate::limits::MAX_FARE;
use crate::{Flight, Meeting, Network, Objective, Problem, Traveller};

/// Labels that can be edited: by way, node and layer.
#[derive(Clone)]
struct Copied([Vec<Vec<u64>>; 2]);

impl Labels for Copied {
    fn copy(&self, way: Direction, node: u32, costs: &mut [u64]) {
        costs.copy_from_slice(&self.0[way][node as usize]);
    }

    fn cost(&self, way: Direction, node: u32, free_flights: usize) -> u64 {
        self.0[way][node as usize][free_flights]
    }
}

/// Hands `test` the first traveller's labels, and a way to check any others in their place.
fn with_labels(problem: &Problem, test: impl Fn(Copied, &dyn Fn(&Copied) -> Result<(), Failure>)) {
    let options = Options::default();
    let search = FullSearch::new(problem, &options).unwrap();
    let copies = search.visit_each(&|traveller, labels| {
        let label = |way, node| {
            let mut costs = vec![0; problem.travellers()[traveller].free_flights as usize + 1];
            labels.copy(way, node, &mut costs);
            costs
        };
        let nodes = 0..search.graph().nodes() as u32;
        Ok(Copied(Direction::BOTH.map(|way| nodes.clone().map(|node| label(way, node)).collect())))
    });
    let checker = Checker::new(problem, search.graph()).unwrap();
    test(copies.unwrap().remove(0), &|labels| checker.round_trips(0, labels, 2).map(drop));
}

fn prove(problem: &Problem, top: usize, meetings: &[Meeting]) -> Result<Proof, Failure> {
    Proof::new(problem, top, meetings, &Options::default())
}

fn recipe(shape: Shape, flights: u32, k: u32) -> Recipe {
    Recipe::new(1).with_shape(shape).with_flights(flights).with_free_flights(k)
}

#[test]
fn large_answers_are_proved() {
    let mut recipes = vec![recipe(Shape::Grid, 1_000_000, 10)];
    for (&shape, k) in Shape::ALL.iter().zip([10, 3, 17, 6].into_iter().cycle()) {
        recipes.push(recipe(shape, 60_000, k));
        recipes.push(recipe(shape, 20_000, k).with_min_cost(0).with_max_cost(MAX_FARE));
    }
    for recipe in recipes {
        let problem = recipe.build().unwrap().problem().clone();
        assert_eq!(prove(&problem, 3, &fast::rank(&problem, 3).unwrap()).err(), None, "{recipe:?}");
    }
}

#[test]
fn any_one_corrupted_label_is_rejected() {
    for (&shape, least) in Shape::ALL.iter().flat_map(|shape| [(shape, 0), (shape, 1)]) {
        let instance = recipe(shape, 40, 2).with_min_cost(least).with_max_cost(3).build().unwrap();
        with_labels(instance.problem(), |labels, check| {
            assert_eq!(check(&labels), Ok(()));
            let states = (0..labels.0[0].len()).flat_map(|node| (0..3).map(move |j| (node, j)));
            for (way, (node, layer)) in states.flat_map(|state| [(0, state), (1, state)]) {
                // The way back from where nobody gets to is no part of the answer.
                if way == 1 && labels.0[0][node][0] == u64::MAX {
                    continue;
                }
                let right = labels.0[way][node][layer];
                for wrong in [right.saturating_add(1), right.saturating_sub(1), 0, u64::MAX] {
                    let mut corrupted = labels.clone();
                    corrupted.0[way][node][layer] = wrong;
                    assert_eq!(
                        check(&corrupted).is_ok(),
                        wrong == right,
                        "{shape}: {right} made {wrong}"
                    );
                }
            }
        });
    }
}

#[test]
fn labels_that_only_vouch_for_each_other_are_rejected() {
    let flights = [Flight::new(0, 1, 5), Flight::new(1, 2, 0), Flight::new(2, 1, 0)];
    let problem = Problem::new(Network::new(3, flights).unwrap(), [Traveller::new(0, 0)]).unwrap();
    with_labels(&problem, |mut labels, check| {
        assert_eq!(labels.0[0], [[0], [5], [5]]);
        labels.0[0] = vec![vec![0], vec![4], vec![4]];
        assert_eq!(check(&labels), Err(Flaw::LabelTooLow { traveller: 0, country: 1 }.into()));
        labels.0[0] = vec![vec![0], vec![5], vec![6]];
        assert_eq!(check(&labels), Err(Flaw::LabelTooHigh { traveller: 0, country: 2 }.into()));
    });
}

/// Problems with a few meetings, many ties, and fares of zero.
fn samples() -> impl Iterator<Item = (Problem, Vec<Meeting>)> {
    let problems = (0..300).map(|seed| {
        let recipe = Recipe::new(seed).with_flights(30).with_min_cost(0).with_max_cost(4);
        recipe.build_problem_with_waits().unwrap()
    });
    let ranked = problems.map(|problem| (fast::rank(&problem, usize::MAX).unwrap(), problem));
    ranked.filter(|(all, _)| all.len() >= 4).map(|(all, problem)| (problem, all))
}

#[test]
fn corrupted_totals_and_rankings_are_rejected() {
    let mut kinds = std::collections::HashSet::new();
    for (problem, all) in samples() {
        kinds.insert((problem.objective(), prove(&problem, 3, &all[..3]).unwrap().method() as u8));
        let [a, b, c, d] = [all[0], all[1], all[2], all[3]];
        let wrong: [&[Meeting]; 9] = [
            &[],
            &[a, b],
            &[a, b, d],
            &[b, c, d],
            &[b, a, c],
            &[a, a, b],
            &[a, b, c, d],
            &[a, b, Meeting { total: c.total + 1, ..c }],
            &[a, b, Meeting { max: c.max + 1, ..c }],
        ];
        for claimed in wrong {
            assert!(matches!(prove(&problem, 3, claimed), Err(Failure::Flaw(_))), "{claimed:?}");
        }
        let closed = problem.with_excluded([a.place]).unwrap();
        let flaw = Flaw::Meeting { rank: 0, claimed: a, proved: None };
        assert_eq!(prove(&closed, 1, &[a]).err(), Some(flaw.into()));
    }
    assert_eq!(kinds.len(), 2 * Objective::ALL.len());
}

#[test]
fn that_there_is_no_meeting_is_proved() {
    let instance = recipe(Shape::NoMeeting, 3000, 5).build().unwrap();
    assert!(prove(instance.problem(), 1, &[]).is_ok());
    assert!(prove(instance.problem(), 1, &[Meeting { place: 2, total: 0, max: 0 }]).is_err());
}

#[test]
fn corrupted_itineraries_are_rejected() {
    let flights = [(0, 1, 0), (1, 2, 0), (0, 2, 0), (2, 0, 9), (2, 3, 4), (3, 0, 0), (2, 0, 4)];
    let network = Network::new(4, flights.map(|(u, v, w)| Flight::new(u, v, w))).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap().with_only([2]).unwrap();
    let problem = problem.with_max_stops(Some(0));
    let proof = prove(&problem, 1, &fast::rank(&problem, 1).unwrap()).unwrap();
    let right = itinerary::trips(&problem, 2).unwrap().remove(0);
    assert_eq!(proof.check_trips(0, std::slice::from_ref(&right)), Ok(()));

    let leg = |from, to, fare, free| Leg { from, to, fare, free };
    let out = |outbound: &[Leg]| Trip { outbound: outbound.into(), ..right.clone() };
    let back = |inbound: &[Leg]| Trip { inbound: inbound.into(), ..right.clone() };
    for (trip, flaw) in [
        (out(&[]), TripFlaw::Broken),
        (out(&[leg(1, 2, 0, false)]), TripFlaw::Broken),
        (back(&[leg(2, 3, 4, false)]), TripFlaw::Broken),
        (Trip { home: 1, ..right.clone() }, TripFlaw::Broken),
        (out(&[leg(0, 2, 1, false)]), TripFlaw::NoSuchFlight),
        (out(&[leg(0, 1, 0, false), leg(1, 2, 0, false)]), TripFlaw::Stopovers),
        (out(&[leg(0, 2, 0, true)]), TripFlaw::Ticket),
        (back(&[leg(2, 0, 9, false)]), TripFlaw::Sum),
    ] {
        assert_eq!(
            proof.check_trips(0, &[trip]),
            Err(Flaw::Trip { rank: 0, traveller: 0, flaw }.into())
        );
    }
    let dearer = Trip { cost: 9, ..back(&[leg(2, 0, 9, false)]) };
    let flaw = Flaw::Costs { rank: 0, claimed: vec![9], proved: vec![4] };
    assert_eq!(proof.check_trips(0, &[dearer]), Err(flaw.into()));
    assert!(proof.check_trips(0, &[]).is_err() && proof.check_costs(1, &[]).is_err());
}

/// The first path leaves a trail so little room that routes must be halved.
#[test]
fn routes_under_a_limit_that_binds_are_found_in_little_memory() {
    let mut trips = 0;
    for seed in 0..60 {
        let shape = [Shape::AntiBellmanFord, Shape::Chords][seed as usize % 2];
        let recipe = Recipe::new(seed).with_shape(shape).with_flights(120).with_min_cost(0);
        let problem =
            recipe.build_problem_with_waits().unwrap().with_max_stops(Some(seed as u32 % 17));
        let meetings = fast::rank(&problem, usize::MAX).unwrap();
        let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
        let routes = Routes::new(&problem, &places, &Options::every_path()[0]).unwrap();
        let proof = prove(&problem, usize::MAX, &meetings).unwrap();
        for rank in 0..places.len() {
            assert_eq!(
                proof.check_trips(rank, &routes.trips(rank).unwrap()),
                Ok(()),
                "seed {seed}"
            );
            trips += 1;
        }
    }
    assert!(trips > 100, "only {trips}");
}
