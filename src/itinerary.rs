//! The flights behind an answer.
//!
//! The solvers find costs, not routes. Routes come from a search outward from the home, one flight
//! a round, so the first to reach a cost has the fewest flights. Without a limit on stopovers, the
//! fast solver's costs confine that search to the cheapest routes.

use std::collections::{BTreeMap, HashMap};
use std::iter;

use crate::fast::{Adjacency, Graph, Options, Searcher, share_travellers};
use crate::{Error, Problem};

/// One flight of a trip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Leg {
    /// The country it leaves.
    pub from: u32,
    /// The country it lands in.
    pub to: u32,
    /// The flight's fare, whether or not it is paid.
    pub fare: u32,
    /// Whether the ticket covers it.
    pub free: bool,
}

/// One traveller's round trip.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Trip {
    /// Where it starts and ends.
    pub home: u32,
    /// The sum of the fares that are not free.
    pub cost: u64,
    /// The flights from home to the meeting. Empty if the meeting is at home.
    pub outbound: Vec<Leg>,
    /// The flights from the meeting back home.
    pub inbound: Vec<Leg>,
}

/// Each traveller's cheapest round trip to `place`, in the problem's order of travellers. Of
/// equally cheap trips, each is one with the fewest flights.
///
/// ```
/// use kticket::{Flight, Network, Problem, Traveller, itinerary};
///
/// let network = Network::new(2, [Flight::new(0, 1, 30), Flight::new(1, 0, 40)])?;
/// let problem = Problem::new(network, [Traveller::new(0, 1)])?;
///
/// let trip = &itinerary::trips(&problem, 1)?[0];
/// assert_eq!((trip.cost, trip.outbound[0].free, trip.inbound[0].free), (30, false, true));
/// # Ok::<(), kticket::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NoRoundTrip`] unless everyone can get there and back, and [`Error::MemoryLimit`] if
/// the job is too large. Whether `place` may host is not checked.
pub fn trips(problem: &Problem, place: u32) -> Result<Vec<Trip>, Error> {
    Ok(trips_to_each(problem, &[place])?.into_iter().flatten().collect())
}

/// The [`trips`] to each of `places`, for little more than the cost of one. Fails as it does.
pub fn trips_to_each(problem: &Problem, places: &[u32]) -> Result<Vec<Vec<Trip>>, Error> {
    let Some(&place) = places.first() else { return Ok(Vec::new()) };
    let options = Options::default();
    let graph = Graph::new(problem, &options).ok_or(Error::NoRoundTrip { place })?;
    let planner = Planner { problem, graph: &graph, nodes: nodes_of(&graph, places)? };
    let shares = share_travellers(problem, &graph, &options, |searcher, travellers| {
        let mut ceilings: [Vec<u64>; 2] = Default::default();
        let trips = travellers.map(|index| planner.trips(searcher, index, &mut ceilings));
        trips.collect::<Result<Vec<Vec<Trip>>, Error>>()
    })?;

    let mut by_place: Vec<Vec<Trip>> = vec![Vec::new(); places.len()];
    for share in shares {
        for trips in share? {
            by_place.iter_mut().zip(trips).for_each(|(place, trip)| place.push(trip));
        }
    }
    Ok(by_place)
}

fn nodes_of(graph: &Graph, places: &[u32]) -> Result<Vec<usize>, Error> {
    let mut nodes: BTreeMap<u32, Option<usize>> = places.iter().map(|&p| (p, None)).collect();
    for (node, country) in graph.countries().iter().enumerate() {
        nodes.entry(*country).and_modify(|found| *found = Some(node));
    }
    places.iter().map(|&place| nodes[&place].ok_or(Error::NoRoundTrip { place })).collect()
}

struct Planner<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    /// The nodes of the places asked for.
    nodes: Vec<usize>,
}

impl Planner<'_> {
    /// The trips of the traveller at `index`. `ceilings` is only working space.
    fn trips(
        &self,
        searcher: &mut Searcher<'_>,
        index: usize,
        ceilings: &mut [Vec<u64>; 2],
    ) -> Result<Vec<Trip>, Error> {
        let (home, countries) = (self.graph.homes[index], self.graph.countries());
        let layers = self.problem.travellers()[index].free_flights as usize + 1;
        let most_flights = self.graph.most_flights(self.problem);
        if most_flights.is_some() {
            // A dearer route may then be needed for having fewer flights.
            *ceilings = [(); 2].map(|()| vec![u64::MAX; countries.len() * layers]);
        } else {
            searcher.copy_costs(index, ceilings);
            self.confine(ceilings, layers);
        }
        let [out, back] = [0, 1].map(|way| {
            let graph = self.graph.directions()[way];
            Trail::search(graph, home, layers, most_flights, &mut ceilings[way])
        });
        let (out, back) = (out?, back?);
        let (out_ends, back_ends) = (out.ends(&self.nodes), back.ends(&self.nodes));

        let trip = |node: &usize| {
            let splits = out_ends[node].values().flat_map(|there| {
                back_ends[node].range(..layers - there.used).map(move |(_, home)| (there, home))
            });
            let (there, again) = splits
                .min_by_key(|(a, b)| (a.cost + b.cost, a.flights + b.flights, a.used + b.used))
                .ok_or(Error::NoRoundTrip { place: countries[*node] })?;
            let mut outbound: Vec<Leg> = out.legs_back_from(there, countries).collect();
            outbound.reverse();
            let turned = |leg: Leg| Leg { from: leg.to, to: leg.from, ..leg };
            let inbound = back.legs_back_from(again, countries).map(turned).collect();
            let home = countries[home as usize];
            Ok(Trip { home, cost: there.cost + again.cost, outbound, inbound })
        };
        self.nodes.iter().map(trip).collect()
    }

    /// Turns least costs into ceilings that admit only those costs, and only where they can be
    /// part of a round trip as cheap as those asked for.
    fn confine(&self, [out, back]: &mut [Vec<u64>; 2], layers: usize) {
        let trip = |node: &usize| {
            let [out, back] = [&out, &back].map(|costs| &costs[node * layers..][..layers]);
            out.iter().zip(back.iter().rev()).map(|(a, b)| a.saturating_add(*b)).min()
        };
        let dearest: u64 = self.nodes.iter().filter_map(trip).max().unwrap_or(0);
        for (out, back) in out.chunks_exact_mut(layers).zip(back.chunks_exact_mut(layers)) {
            for (out, back) in out.iter_mut().zip(back.iter_mut().rev()) {
                let useful = out.saturating_add(*back) < dearest.saturating_add(1);
                (*out, *back) = if useful { (*out + 1, *back + 1) } else { (0, 0) };
            }
        }
    }
}

/// The end of a route from the home.
#[derive(Clone, Copy)]
struct Step {
    node: u32,
    /// The fare of the last flight.
    fare: u32,
    /// Where the route without that flight is in the trail. Both fit 32 bits within the limits.
    previous: u32,
    flights: u32,
    /// How many flights were free.
    used: usize,
    cost: u64,
}

/// Every route that was cheaper than all those with no more flights and no more free ones.
struct Trail(Vec<Step>);

impl Trail {
    /// A route to node `v` with `j` free flights must cost less than `ceilings[v * layers + j]`.
    fn search(
        graph: Adjacency<'_>,
        home: u32,
        layers: usize,
        most_flights: Option<u32>,
        ceilings: &mut [u64],
    ) -> Result<Self, Error> {
        let mut steps =
            vec![Step { node: home, fare: 0, previous: 0, flights: 0, used: 0, cost: 0 }];
        ceilings[home as usize * layers..][..layers].fill(0);
        let (mut frontier, mut next) = (0..1, Vec::<Step>::new());
        for flights in 1..=most_flights.unwrap_or(u32::MAX) {
            for index in frontier {
                let Step { used, cost, .. } = steps[index];
                for hop in graph.hops(steps[index].node as usize) {
                    let row = &mut ceilings[hop.to as usize * layers..][..layers];
                    for (used, cost) in [(used, cost + u64::from(hop.fare)), (used + 1, cost)] {
                        if row.get(used).is_some_and(|&ceiling| cost < ceiling) {
                            let beaten = row[used..].iter_mut().take_while(|other| cost < **other);
                            beaten.for_each(|other| *other = cost);
                            let (node, fare, previous) = (hop.to, hop.fare, index as u32);
                            next.push(Step { node, fare, previous, flights, used, cost });
                        }
                    }
                }
                Error::check_memory(((steps.len() + next.len()) * size_of::<Step>()) as u64)?;
            }
            let first = steps.len();
            let unbeaten = |s: &Step| s.cost == ceilings[s.node as usize * layers + s.used];
            steps.extend(next.drain(..).filter(unbeaten));
            frontier = first..steps.len();
            if frontier.is_empty() {
                break;
            }
        }
        Ok(Trail(steps))
    }

    /// The cheapest route to each of `nodes`, for each number of free flights that helps.
    fn ends(&self, nodes: &[usize]) -> HashMap<usize, BTreeMap<usize, Step>> {
        let mut ends: HashMap<usize, BTreeMap<usize, Step>> =
            nodes.iter().map(|&node| (node, BTreeMap::new())).collect();
        for step in &self.0 {
            // A later step is there only for being cheaper.
            ends.entry(step.node as usize).and_modify(|ends| _ = ends.insert(step.used, *step));
        }
        ends
    }

    /// The flights of the route that ends with `last`, last first.
    fn legs_back_from(&self, last: &Step, countries: &[u32]) -> impl Iterator<Item = Leg> {
        let before = |step: &Step| self.0[step.previous as usize];
        let steps = iter::successors(Some(*last), move |step| Some(before(step)));
        steps.take(last.flights as usize).map(move |step| Leg {
            from: countries[before(&step).node as usize],
            to: countries[step.node as usize],
            fare: step.fare,
            free: step.used > before(&step).used,
        })
    }
}
