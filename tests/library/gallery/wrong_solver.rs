//! A solver of the contest's problem that can be told to make one plausible mistake.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use kticket::Flight;
use kticket::format::contest::Instance;
use kticket::testing::ContestAnswer;

use crate::support::reversed;

/// A mistake that a contestant might make.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mistake {
    MeetsAtAHome,
    FreeFlightsEachWay,
    PooledFreeFlights,
    HighestIndexOnATie,
    TwoWayFlights,
    DropsHighestFaresFromShortestPath,
    FreeFlightsOutboundOnly,
    SplitsTheTicketInHalf,
    ReturnCostsAsMuchAsOutbound,
    NoStopoverAtAHome,
    KeepsLastParallelFlight,
    ZeroMeansNoMeeting,
    OnlyTenLayers,
    InfinityIsTenMillion,
    ForgetsTheLastOfTenThousandCountries,
    ForgetsFlightsPast8192,
}

/// The cost of a country that cannot be reached. A few of these can be added without overflow.
const UNREACHABLE: u64 = 1 << 40;

/// The lowest costs of one way, indexed by the country and then by the number of free flights.
type CostTable = Vec<Vec<u64>>;

/// One traveller's costs from home to each country, and from each country home.
struct TravellerCosts {
    out: CostTable,
    back: CostTable,
}

/// Returns the answer of a solver that makes `mistake`, or the right answer if there is no mistake.
pub fn solve(instance: &Instance, mistake: Option<Mistake>) -> ContestAnswer {
    let solver = WrongSolver::new(instance, mistake);
    let costs = solver.costs_of_both_travellers();

    let mut places: Vec<u32> = (0..instance.network().countries()).collect();
    if !solver.makes(Mistake::MeetsAtAHome) {
        places.retain(|place| !instance.homes().contains(place));
    }
    if solver.makes(Mistake::HighestIndexOnATie) {
        places.reverse();
    }
    let meetings = places.into_iter().map(|place| (place, solver.total(&costs, place as usize)));
    let (place, total) = meetings.min_by_key(|&(_, total)| total)?;

    let infinity =
        if solver.makes(Mistake::InfinityIsTenMillion) { 10_000_000 } else { UNREACHABLE };
    if total >= infinity {
        return None;
    }
    if total == 0 && solver.makes(Mistake::ZeroMeansNoMeeting) {
        return None;
    }
    Some((place, total))
}

struct WrongSolver<'a> {
    instance: &'a Instance,
    mistake: Option<Mistake>,
    /// The number of free flights that the solver searches with.
    free_flights: usize,
}

impl<'a> WrongSolver<'a> {
    fn new(instance: &'a Instance, mistake: Option<Mistake>) -> Self {
        let on_ticket = instance.free_flights() as usize;
        let free_flights = match mistake {
            Some(Mistake::OnlyTenLayers) => on_ticket.min(9),
            Some(Mistake::PooledFreeFlights) => on_ticket * 2,
            _ => on_ticket,
        };
        WrongSolver { instance, mistake, free_flights }
    }

    fn makes(&self, mistake: Mistake) -> bool {
        self.mistake == Some(mistake)
    }

    fn countries(&self) -> usize {
        self.instance.network().countries() as usize
    }

    /// Returns the flights that the solver takes the instance to have.
    fn flights(&self) -> Vec<Flight> {
        let given = self.instance.network().flights();
        let mut flights = given.to_vec();
        match self.mistake {
            Some(Mistake::TwoWayFlights) => flights.extend(given.iter().map(reversed)),
            Some(Mistake::KeepsLastParallelFlight) => {
                let last_by_ends: BTreeMap<_, _> =
                    given.iter().map(|&flight| ((flight.from, flight.to), flight)).collect();
                flights = last_by_ends.into_values().collect();
            }
            Some(Mistake::ForgetsTheLastOfTenThousandCountries) => {
                flights.retain(|flight| flight.from != 9999);
            }
            Some(Mistake::ForgetsFlightsPast8192) => flights.truncate(8192),
            _ => {}
        }
        flights
    }

    fn costs_of_both_travellers(&self) -> [TravellerCosts; 2] {
        let flights_out = self.flights();
        let flights_back: Vec<Flight> = if self.makes(Mistake::ReturnCostsAsMuchAsOutbound) {
            flights_out.clone()
        } else {
            flights_out.iter().map(reversed).collect()
        };
        self.instance.homes().map(|home| TravellerCosts {
            out: self.costs_from(home, &flights_out),
            back: self.costs_from(home, &flights_back),
        })
    }

    fn costs_from(&self, home: u32, flights: &[Flight]) -> CostTable {
        match self.mistake {
            Some(Mistake::DropsHighestFaresFromShortestPath) => self.greedy(home, flights),
            Some(Mistake::NoStopoverAtAHome) => {
                self.dijkstra(home, flights, &self.instance.homes())
            }
            _ => self.dijkstra(home, flights, &[]),
        }
    }

    /// Runs the usual Dijkstra over the states (country, free flights used). No route has a
    /// stopover in any of the `closed` countries, except in `home` itself.
    fn dijkstra(&self, home: u32, flights: &[Flight], closed: &[u32]) -> CostTable {
        let mut flights_from = vec![Vec::new(); self.countries()];
        for flight in flights {
            flights_from[flight.from as usize].push(flight);
        }

        let mut costs = vec![vec![UNREACHABLE; self.free_flights + 1]; self.countries()];
        // Starting in every layer lets a route use fewer free flights than its layer allows.
        let mut heap: BinaryHeap<_> =
            (0..=self.free_flights).map(|free_used| Reverse((0, home, free_used))).collect();
        while let Some(Reverse((cost, country, free_used))) = heap.pop() {
            if free_used > self.free_flights || cost >= costs[country as usize][free_used] {
                continue;
            }
            costs[country as usize][free_used] = cost;
            if country != home && closed.contains(&country) {
                continue;
            }
            for flight in &flights_from[country as usize] {
                heap.push(Reverse((cost + u64::from(flight.fare), flight.to, free_used)));
                heap.push(Reverse((cost, flight.to, free_used + 1)));
            }
        }
        costs
    }

    /// Finds one shortest path to each country at full fare, and then spends the free flights on
    /// the highest fares of that path.
    fn greedy(&self, home: u32, flights: &[Flight]) -> CostTable {
        let mut costs = vec![vec![UNREACHABLE; self.free_flights + 1]; self.countries()];
        let mut heap = BinaryHeap::from([Reverse((0, home, Vec::<u64>::new()))]);
        while let Some(Reverse((cost, country, mut fares))) = heap.pop() {
            let country_costs = &mut costs[country as usize];
            if country_costs[0] != UNREACHABLE {
                continue;
            }
            fares.sort_by_key(|&fare| Reverse(fare));
            for (free_used, lowest) in country_costs.iter_mut().enumerate() {
                *lowest = fares.iter().skip(free_used).sum();
            }
            for flight in flights.iter().filter(|flight| flight.from == country) {
                let fare = u64::from(flight.fare);
                let longer_path = [&fares[..], &[fare]].concat();
                heap.push(Reverse((cost + fare, flight.to, longer_path)));
            }
        }
        costs
    }

    /// Returns what the two travellers pay together to meet at `place`.
    fn total(&self, costs: &[TravellerCosts; 2], place: usize) -> u64 {
        let [first, second] = costs;
        let total_with = |free_for_first, free_for_second| {
            self.round_trip(first, place, free_for_first)
                + self.round_trip(second, place, free_for_second)
        };
        let free = self.free_flights;
        if self.makes(Mistake::PooledFreeFlights) {
            return (0..=free).map(|share| total_with(share, free - share)).min().unwrap();
        }
        total_with(free, free)
    }

    /// Returns what one traveller pays for a round trip to `place` with `free` free flights.
    fn round_trip(&self, costs: &TravellerCosts, place: usize, free: usize) -> u64 {
        let out = &costs.out[place];
        let back = &costs.back[place];
        match self.mistake {
            Some(Mistake::FreeFlightsEachWay) => out[free] + back[free],
            Some(Mistake::FreeFlightsOutboundOnly) => out[free] + back[0],
            Some(Mistake::SplitsTheTicketInHalf) => out[free / 2] + back[free - free / 2],
            _ => (0..=free).map(|free_out| out[free_out] + back[free - free_out]).min().unwrap(),
        }
    }
}
