//! What only shows from inside: the labels themselves, and how much work they took.

use std::ops::Range;
use std::thread;

use fearless_simd::Level;

use super::certificate::{Flaw, certify};
use super::{Graph, Options, Searcher, share_travellers};
use crate::generate::{Recipe, Shape};
use crate::limits::MAX_FARE;
use crate::{Flight, Network, Problem, Traveller};

/// The first traveller's searches, out and back.
struct Searched {
    problem: Problem,
    graph: Graph,
    costs: [Vec<u64>; 2],
    scans: Vec<usize>,
}

impl Searched {
    fn new(problem: &Problem, options: Options) -> Self {
        let problem = Problem::new(problem.network().clone(), &problem.travellers()[..1]).unwrap();
        let graph = Graph::new(&problem, &options).unwrap();
        let shares = share_travellers(&problem, &graph, &options, |searcher, _| {
            let mut costs = Default::default();
            searcher.copy_costs(0, &mut costs);
            (costs, searcher.tables.iter().flat_map(|table| table.scans()).collect())
        });
        let (costs, scans) = shares.unwrap().remove(0);
        Searched { problem, graph, costs, scans }
    }

    fn of(recipe: Recipe) -> Self {
        Searched::new(recipe.build().unwrap().problem(), Options::default())
    }

    fn certify(&self) -> Result<(), Flaw> {
        let (network, home) = (self.problem.network(), self.graph.homes[0] as usize);
        certify(network, self.graph.countries(), home, false, &self.costs[0])?;
        certify(network, self.graph.countries(), home, true, &self.costs[1])
    }

    fn most_scans(&self) -> usize {
        self.scans.iter().copied().max().unwrap()
    }
}

fn recipe(shape: Shape, flights: u32, k: u32) -> Recipe {
    Recipe::new(1).with_shape(shape).with_flights(flights).with_free_flights(k)
}

#[test]
fn labels_of_large_instances_are_proved_right() {
    for (&shape, k) in Shape::ALL.iter().zip([10, 3, 17, 6].into_iter().cycle()) {
        assert_eq!(Searched::of(recipe(shape, 100_000, k)).certify(), Ok(()), "{shape}");
        let dear = recipe(shape, 30_000, k).with_min_cost(0).with_max_cost(MAX_FARE);
        assert_eq!(Searched::of(dear).certify(), Ok(()), "{shape}, dear");
    }
}

#[test]
fn labels_of_a_million_flights_are_proved_right() {
    assert_eq!(Searched::of(recipe(Shape::Grid, 1_000_000, 10)).certify(), Ok(()));
}

#[test]
fn the_proof_rejects_any_one_corrupted_label() {
    for &shape in Shape::ALL {
        let mut searched = Searched::of(recipe(shape, 40, 2).with_min_cost(0).with_max_cost(3));
        for (way, state) in (0..2)
            .flat_map(|way| (0..searched.costs[0].len()).map(move |s| (way, s)))
            .collect::<Vec<_>>()
        {
            let right = searched.costs[way][state];
            let wrong = [right.saturating_add(1), right.saturating_sub(1), 0, u64::MAX];
            for wrong in wrong.into_iter().filter(|&wrong| wrong != right) {
                searched.costs[way][state] = wrong;
                let flaw = if wrong > right { Flaw::TooHigh } else { Flaw::TooLow };
                assert_eq!(searched.certify(), Err(flaw), "{shape}: {right} made {wrong}");
            }
            searched.costs[way][state] = right;
        }
    }
}

#[test]
fn the_proof_rejects_labels_that_only_vouch_for_each_other() {
    let flights = [Flight::new(0, 1, 5), Flight::new(1, 2, 0), Flight::new(2, 1, 0)];
    let network = Network::new(3, flights).unwrap();
    assert_eq!(certify(&network, &[0, 1, 2], 0, false, &[0, 5, 5]), Ok(()));
    assert_eq!(certify(&network, &[0, 1, 2], 0, false, &[0, 4, 4]), Err(Flaw::TooLow));
    assert_eq!(certify(&network, &[0, 1], 0, false, &[0, 5]), Err(Flaw::WronglyPruned));
}

#[test]
fn no_country_is_scanned_more_than_twice_a_layer() {
    for &shape in Shape::ALL {
        for k in [0, 1, 2, 3, 7, 10, 15] {
            let instance = recipe(shape, 4000, k).build().unwrap();
            for hasty_scans in [1, 8] {
                let options = Options { hasty_scans, ..Options::default() };
                let layers = k as usize + 1;
                let bound = layers + layers.min(hasty_scans.into());
                let most = Searched::new(instance.problem(), options).most_scans();
                assert!(most <= bound, "{shape}, k = {k}: {most} scans");
            }
        }
    }
}

#[test]
fn the_last_band_of_a_large_ticket_keeps_the_same_bound() {
    for &shape in Shape::ALL {
        let most = Searched::of(recipe(shape, 2000, 18)).most_scans();
        assert!(most <= 2 * 3, "{shape}: {most} scans for 3 layers");
    }
}

#[test]
fn the_hostile_shape_uses_up_the_hasty_scans() {
    let most = Searched::of(recipe(Shape::AntiOrder, 200, 10)).most_scans();
    assert!(most > Options::default().hasty_scans.into(), "only {most} scans");
}

#[test]
fn usual_shapes_take_little_more_than_one_scan_a_country() {
    for shape in [Shape::Uniform, Shape::Ring, Shape::Chords, Shape::Grid, Shape::Line] {
        let scans = Searched::of(recipe(shape, 40_000, 10)).scans;
        let total: usize = scans.iter().sum();
        assert!(total * 2 <= scans.len() * 3, "{shape}: {total} scans of {}", scans.len());
    }
}

#[test]
fn large_networks_are_pruned_to_what_the_first_home_reaches() {
    let mut flights = vec![Flight::new(7, 5, 1), Flight::new(5, 9, 1)];
    flights.extend((10..5000).map(|from| Flight::new(from, 7, 1)));
    let network = Network::new(5000, flights).unwrap();
    let graph = |homes: &[u32]| {
        let travellers: Vec<_> = homes.iter().map(|&home| Traveller::new(home, 0)).collect();
        Graph::new(&Problem::new(network.clone(), travellers).unwrap(), &Options::default())
    };
    assert_eq!(graph(&[7, 9]).unwrap().countries(), [7, 5, 9]);
    assert!(graph(&[7, 10]).is_none());
}

#[test]
fn countries_without_flights_take_no_memory() {
    let network = Network::new(100_000_000, [Flight::new(99_999_999, 3, 1)]).unwrap();
    let problem = Problem::new(network, [Traveller::new(3, 0)]).unwrap();
    let unpruned = Options { most_unpruned: usize::MAX, ..Options::default() };
    assert_eq!(Graph::new(&problem, &unpruned).unwrap().countries(), [3, 99_999_999]);
}

#[test]
fn every_path_tries_each_choice_with_each_instruction_set() {
    let paths = Options::every_path();
    let kind = |level: Level| std::mem::discriminant(&level);
    let usual = Options::default();
    for level in [Level::fallback(), Level::new()] {
        let on_level: Vec<_> =
            paths.iter().filter(|path| kind(path.level) == kind(level)).collect();
        let choices: Vec<_> =
            on_level.iter().map(|p| (p.narrow, p.hasty_scans, p.most_unpruned)).collect();
        for wanted in [(true, usual.hasty_scans, usual.most_unpruned), (true, 1, 0), (false, 1, 0)]
        {
            assert!(choices.contains(&wanted), "{level:?} lacks {wanted:?}");
        }
    }
    assert!(paths.iter().any(|path| path.most_unpruned == usize::MAX && !path.narrow));
    for wanted in [(Some(true), 0), (Some(true), u64::MAX), (Some(false), usual.most_doubled_bytes)]
    {
        assert!(paths.iter().any(|path| (path.threads, path.most_doubled_bytes) == wanted));
    }
}

#[test]
fn threads_share_the_travellers_only_while_labels_are_small() {
    let network = Network::new(10, [Flight::new(0, 1, 1); 10]).unwrap();
    let shares = |travellers: usize, k: u32, options: Options| {
        let problem =
            Problem::new(network.clone(), vec![Traveller::new(0, k); travellers]).unwrap();
        let graph = Graph::new(&problem, &options).unwrap();
        let share =
            |_: &mut Searcher<'_>, share: Range<usize>| (share.len(), thread::current().id());
        let shares = share_travellers(&problem, &graph, &options, share).unwrap();
        assert!(shares[1..].iter().all(|share| share.1 != shares[0].1));
        shares.into_iter().map(|(travellers, _)| travellers).collect::<Vec<_>>()
    };
    // Ten countries, two directions, four lanes of eight bytes.
    let threaded = Options { most_doubled_bytes: 640, ..Options::default() }.with_threads(true);
    assert_eq!(shares(5, 3, threaded), [2, 3]);
    assert_eq!(shares(5, 4, threaded), [5]);
    assert_eq!(shares(1, 3, threaded), [1]);
    assert_eq!(shares(5, 3, threaded.with_threads(false)), [5]);
}

/// Rounds take more time and memory, so a limit that cannot bind must not bring them on.
#[test]
fn a_limit_on_stopovers_that_no_route_could_reach_is_dropped() {
    let network = Network::new(6, [Flight::new(0, 1, 1); 6]).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap();
    let graph = Graph::new(&problem, &Options::default()).unwrap();
    let most_flights = |stops| graph.most_flights(&problem.clone().with_max_stops(Some(stops)));
    assert_eq!([3, 4].map(most_flights), [Some(4), None]);
}
