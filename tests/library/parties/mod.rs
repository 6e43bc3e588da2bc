//! Rankings with head counts, stays and avoided places, against an oracle that tries every place.

use std::fmt::Write;

use kticket::jiff::civil::date;
use kticket::plan::table::{self, FareTable, Options};
use kticket::plan::timetable::Stay;
use kticket::plan::{Party, Ranking};
use kticket::testing::seed;
use kticket::{Approach, Error, Flight, Network, Objective, Problem, Solver, Traveller};
use quickcheck::Gen;

use crate::oracle;

const PLACES: u32 = 6;

struct Case {
    /// With the day of May on which each leaves.
    flights: Vec<(Flight, i8)>,
    group: Problem,
    counts: Vec<u32>,
    stays: Option<Vec<(u32, u64)>>,
    avoided: Vec<u32>,
}

fn random(g: &mut Gen) -> Case {
    let mut below = |end: u32| *g.choose(&(0..end).collect::<Vec<_>>()).unwrap();
    // The ring gives every place a row, and so a number.
    let mut flights: Vec<_> =
        (0..PLACES).map(|at| (Flight::new(at, (at + 1) % PLACES, 9), 1)).collect();
    for _ in 0..10 + below(70) {
        flights.push((Flight::new(below(PLACES), below(PLACES), 1 + below(9)), 1 + below(4) as i8));
    }
    let travellers: Vec<_> =
        (0..1 + below(5)).map(|_| Traveller::new(below(3), below(2))).collect();
    let counts = travellers.iter().map(|_| [1, 1, 2, 700][below(4) as usize]).collect();
    let homes = [travellers[0].home, below(4)];
    let group = Problem::new(Network::new(PLACES, []).unwrap(), travellers)
        .and_then(|group| group.with_homes(0, homes, homes)?.with_excluded([below(PLACES)]))
        .unwrap()
        .with_objective(Objective::ALL[below(2) as usize])
        .with_homes_allowed(below(2) == 0)
        .with_max_stops([None, Some(0), Some(1)][below(3) as usize]);
    let (unpriced, has_stays) = (below(PLACES + 2), below(3) > 0);
    let stays = (0..PLACES).filter(|&at| at != unpriced).map(|at| (at, below(12).into())).collect();
    let avoided = (4..PLACES).filter(|_| below(3) == 0).collect();
    Case { flights, group, counts, stays: has_stays.then_some(stays), avoided }
}

impl Case {
    fn table(&self, options: &Options) -> FareTable {
        let mut text = String::from("from,to,fare,date\n");
        for (Flight { from, to, fare, .. }, day) in &self.flights {
            writeln!(text, "p{from},p{to},{fare},2027-05-0{day}").unwrap();
        }
        table::read_cheapest(text.as_bytes(), options).unwrap().avoiding(&self.avoided).unwrap()
    }

    /// What `who` pays in fares to meet at `place`, arriving on `day` if there are dates.
    fn fares(&self, who: usize, place: u32, day: Option<i8>) -> Option<u64> {
        let is_open =
            |it: &Flight| !self.avoided.contains(&it.from) && !self.avoided.contains(&it.to);
        let open = self.flights.iter().filter(|(flight, _)| is_open(flight));
        let (homes, traveller) = (self.group.homes(who)[0], self.group.travellers()[who]);
        let Some(day) = day else {
            let network = Network::new(PLACES, open.map(|&(flight, _)| flight).collect::<Vec<_>>());
            let alone = Problem::new(network.unwrap(), [traveller]).unwrap();
            let alone = alone.with_homes(0, homes.to_vec(), homes.to_vec()).unwrap();
            let trip = oracle::round_trip(&alone.with_max_stops(self.group.max_stops()), 0, place);
            return trip.map(|(cost, _)| cost);
        };
        // Without times, one day of travel is one flight.
        let cheapest = |on: i8, froms: &[u32], tos: &[u32]| {
            let fits = |(it, day): &&(Flight, i8)| {
                *day == on && froms.contains(&it.from) && tos.contains(&it.to)
            };
            open.clone().filter(fits).map(|(flight, _)| u64::from(flight.fare)).min()
        };
        if homes.contains(&place) {
            return Some(0);
        }
        let (out, back) = (cheapest(day, homes, &[place])?, cheapest(day + 1, &[place], homes)?);
        Some(if traveller.free_flights > 0 { out.min(back) } else { out + back })
    }

    /// Each place that works, its total, its most, and what one person of each traveller pays.
    fn ranking(&self, days: &[Option<i8>]) -> Vec<(u32, u64, u64, Vec<u64>)> {
        let everyone = || 0..self.counts.len();
        let meeting = |place: u32, day: Option<i8>| {
            let lives_there = |who: usize| self.group.homes(who)[0].contains(&place);
            let is_closed = !self.group.homes_allowed() && everyone().any(lives_there);
            let stay = match &self.stays {
                _ if is_closed || self.group.excluded().contains(&place) => return None,
                Some(stays) => stays.iter().find(|(at, _)| *at == place)?.1,
                None => 0,
            };
            let cost =
                |who| Some(self.fares(who, place, day)? + if lives_there(who) { 0 } else { stay });
            let costs: Vec<u64> = everyone().map(cost).collect::<Option<_>>()?;
            let total =
                costs.iter().zip(&self.counts).map(|(cost, &count)| cost * u64::from(count));
            Some((place, total.sum(), *costs.iter().max()?, costs))
        };
        let is_fair = self.group.objective() == Objective::Max;
        let key = |&(place, total, max, _): &(u32, u64, u64, Vec<u64>)| {
            (is_fair.then_some(max), total, place)
        };
        let best = |place| days.iter().filter_map(|&day| meeting(place, day)).min_by_key(key);
        let mut ranking: Vec<_> = (0..PLACES).filter_map(best).collect();
        ranking.sort_by_key(key);
        ranking
    }
}

#[test]
fn both_solvers_rank_as_the_oracle_does_with_and_without_dates() {
    let (g, mut meetings) = (&mut Gen::from_size_and_seed(10, seed()), 0);
    let stay = Stay::new(date(2027, 5, 1)..=date(2027, 5, 3));
    for (index, case) in (0..400).map(|index| (index, random(g))) {
        let stay = Some(&stay).filter(|_| index % 2 == 0);
        let (options, days) = match stay {
            Some(stay) => (
                Options::default().with_days(stay.days().unwrap()),
                vec![Some(1), Some(2), Some(3)],
            ),
            None => (Options::default(), vec![None]),
        };
        let (table, mut expected, top) = (case.table(&options), case.ranking(&days), 1 + index % 5);
        expected.truncate(top);
        meetings += expected.len();
        let party = Party::default().with_counts(case.counts.clone());
        let party = case.stays.clone().into_iter().fold(party, Party::with_stays);
        for &solver in Solver::ALL {
            let threads = kticket::fast::Options::default().with_threads(index % 7 == 0);
            let approach = Approach::default()
                .with_solver(solver)
                .with_options(threads)
                .with_proof(index % 3 > 0);
            let ranking =
                Ranking::for_party(&table, &case.group, &party, stay, top, &approach).unwrap();
            let found = ranking.meetings().iter().enumerate().map(|(rank, it)| {
                let trips = ranking.trips(rank).unwrap().into_iter().zip(ranking.stays(rank));
                let costs: Vec<u64> = trips.map(|(booked, stay)| booked.trip.cost + stay).collect();
                assert_eq!(costs, ranking.costs(rank).unwrap());
                (it.place, it.total, it.max, costs)
            });
            assert_eq!(found.collect::<Vec<_>>(), expected, "case {index}, by {solver}");
        }
    }
    assert!(meetings > 400, "only {meetings}");
}

#[test]
fn a_count_out_of_range_or_a_total_past_64_bits_is_refused() {
    let table = table::read("A,B,5\nB,A,5".as_bytes(), &Options::default()).unwrap();
    let group = Problem::new(table.network().clone(), [Traveller::new(0, 0)]).unwrap();
    let refusal = |party: Party| {
        Ranking::for_party(&table, &group, &party, None, 1, &Approach::default())
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(Party::default().with_counts([0])).contains("a head count"));
    let dear = Party::default().with_counts([3]).with_stays([(1, u64::MAX / 2)]);
    assert_eq!(refusal(dear), Error::TotalTooLarge { travellers: 3 }.to_string());
}
