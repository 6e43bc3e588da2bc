//! Tests of rankings with head counts, stays and avoided places.

mod case;

use kticket::jiff::civil::date;
use kticket::plan::table::{self, Options};
use kticket::plan::timetable::Stay;
use kticket::plan::{Party, Ranking};
use kticket::testing::seed;
use kticket::{Approach, Error, Problem, Solver, Traveller, fast};
use quickcheck::Gen;

use self::case::{Case, PricedPlace};
use crate::support::assert_contains;

/// Returns a ranking in the oracle's form. Asserts that each person's cost is the sum of the fares
/// of their trip and their stay.
fn priced_places(ranking: &Ranking<'_>) -> Vec<PricedPlace> {
    let mut places = Vec::new();
    for (rank, meeting) in ranking.meetings().iter().enumerate() {
        let mut costs = Vec::new();
        for (booked, stay_cost) in ranking.trips(rank).unwrap().iter().zip(ranking.stays(rank)) {
            costs.push(booked.trip.cost + stay_cost);
        }
        assert_eq!(costs, ranking.costs(rank).unwrap());
        places.push(PricedPlace {
            place: meeting.place,
            total: meeting.total,
            max: meeting.max,
            costs,
        });
    }
    places
}

/// Draws 400 parties on six places, and compares each solver's ranking with that of an oracle that
/// tries every place and day. Every other case has dates. The number of places to rank, the threads
/// and the proof also vary from case to case.
#[test]
fn every_solver_ranks_as_the_oracle_does_with_and_without_dates() {
    let mut rng = Gen::from_size_and_seed(10, seed());
    let first_to_third = Stay::new(date(2027, 5, 1)..=date(2027, 5, 3));
    let mut meetings = 0;
    for index in 0..400 {
        let case = Case::draw(&mut rng);
        let mut options = Options::default();
        let mut dates = None;
        let mut days = vec![None];
        if index % 2 == 0 {
            options = options.with_days(first_to_third.days().unwrap());
            dates = Some(&first_to_third);
            days = vec![Some(1), Some(2), Some(3)];
        }

        let top = 1 + index % 5;
        let mut expected = case.ranking(&days);
        expected.truncate(top);
        meetings += expected.len();

        let table = case.table(&options);
        let party = case.party();
        for &solver in Solver::ALL {
            let approach = Approach::default()
                .with_solver(solver)
                .with_options(fast::Options::default().with_threads(index % 7 == 0))
                .with_proof(index % 3 > 0);
            let ranking =
                Ranking::for_party(&table, &case.group, &party, dates, top, &approach).unwrap();
            assert_eq!(priced_places(&ranking), expected, "case {index}, by {solver}");
        }
    }
    assert!(meetings > 400, "only {meetings}");
}

/// Returns the error from ranking two places for `party`, which stands for one traveller.
fn error_for(party: &Party) -> String {
    let table = table::read("A,B,5\nB,A,5".as_bytes(), &Options::default()).unwrap();
    let group = Problem::new(table.network().clone(), [Traveller::new(0, 0)]).unwrap();
    let result = Ranking::for_party(&table, &group, party, None, 1, &Approach::default());
    result.unwrap_err().to_string()
}

#[test]
fn a_head_count_of_zero_is_refused() {
    assert_contains(&error_for(&Party::default().with_counts([0])), "a head count");
}

#[test]
fn a_total_past_64_bits_is_refused() {
    let party = Party::default().with_counts([3]).with_stays([(1, u64::MAX / 2)]);
    assert_eq!(error_for(&party), Error::TotalTooLarge { travellers: 3 }.to_string());
}
