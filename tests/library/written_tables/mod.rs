//! Tests that the way in which a fare table is written does not change its plan.
//!
//! Each case picks random fares and travellers (`scenario.rs`). It writes the fares as one or two
//! files, with extra columns, a random order of columns and varied headers (`writer.rs`). The plan
//! from those files must match that of an oracle, which sees the fares but not the files
//! (`oracle.rs`).
//!
//! If the headers do not show which column is the fare, the table reader may return an error that
//! asks for it. The test then names the columns and reads the files again.
//!
//! `names.rs` and `repeated_rows.rs` test in the same way how names are matched, and what a plan
//! says about the rows that it beat.

mod landings;
mod names;
mod oracle;
mod repeated_rows;
mod scenario;
mod writer;

use kticket::plan::Ranking;
use kticket::plan::table::{FareTable, Options, Reader, Refusal, TableError};
use kticket::{Approach, Problem, Solver, Traveller};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;

use self::oracle::RankedPlace;
use self::scenario::{PLACES, Scenario};
use self::writer::{File, write_file};
use crate::support::case_seed;

/// The hint that the reader gets for a file whose headers do not show which column is the fare.
#[derive(Clone, Copy, PartialEq)]
enum Hint {
    Nothing,
    /// The headers of the origin, the destination and the fare, as `--columns` gives them.
    MainColumns,
}

fn read_files(scenario: &Scenario, files: &[File], hint: Hint) -> Result<FareTable, TableError> {
    let shared_options = Options::default()
        .with_homes(scenario.travellers.iter().map(|person| PLACES[person.home]))
        .with_stops_counted(scenario.max_stops.is_some())
        .with_round_trips(scenario.fares_are_round_trips)
        .with_both_ways(scenario.fares_hold_both_ways);
    let mut reader = Reader::default();
    for file in files {
        let mut options = shared_options.clone();
        if file.is_fare_unclear && hint == Hint::MainColumns {
            options = options.with_columns(Some(file.main_columns.parse().unwrap()));
        }
        reader.add("file", file.text.as_bytes(), &options)?;
    }
    reader.finish()
}

fn asks_for_columns(error: &TableError) -> bool {
    let TableError::Refused(refusal) = error else { return false };
    matches!(**refusal, Refusal::UnclearColumns(_))
}

/// Ranks every place of `table` for the scenario's travellers, with a proof, and checks the trips.
fn rank_places(scenario: &Scenario, table: &FareTable, solver: Solver) -> Vec<RankedPlace> {
    let mut travellers = Vec::new();
    for person in &scenario.travellers {
        let home = table.places().find(PLACES[person.home]).unwrap();
        travellers.push(Traveller::new(home, person.free_flights));
    }
    let group = Problem::new(table.network().clone(), travellers).unwrap();
    let group = group.with_max_stops(scenario.max_stops);
    let approach = Approach::default().with_solver(solver).with_proof(true);
    let ranking = Ranking::new(table, &group, None, PLACES.len(), &approach).unwrap();

    let mut places = Vec::new();
    for (rank, meeting) in ranking.meetings().iter().enumerate() {
        assert_trips_match_their_rows(table, &ranking, rank);
        places.push(RankedPlace { total: meeting.total, name: PLACES[meeting.place as usize] });
    }
    places
}

/// Asserts that the row to book for each flight names both of its places, and that the fares that
/// are paid add up to the total of the meeting at `rank`.
fn assert_trips_match_their_rows(table: &FareTable, ranking: &Ranking<'_>, rank: usize) {
    let mut paid = 0;
    for booked in ranking.trips(rank).unwrap() {
        let legs = booked.trip.outbound.iter().chain(&booked.trip.inbound);
        for (leg, (booking, _)) in legs.zip(&booked.flights) {
            for place in [leg.from, leg.to] {
                let name = table.places().name(place).unwrap();
                let is_in_row = booking.cells().any(|cell| cell == name);
                assert!(is_in_row, "{leg:?} is not in row {}", booking.row());
            }
            if !leg.free {
                paid += u64::from(leg.fare);
            }
        }
    }
    assert_eq!(paid, ranking.meetings()[rank].total);
}

#[test]
fn the_plan_matches_the_oracle_however_the_table_is_written() {
    let mut questions = 0;
    for index in 0..600 {
        let mut rng = Rng::seed_from_u64(case_seed(index));
        let scenario = Scenario::draw(&mut rng);
        let rows_per_file = *[40, 40, 20].choose(&mut rng).unwrap();
        let mut files = Vec::new();
        for rows in scenario.rows.chunks(rows_per_file) {
            files.push(write_file(&scenario, rows, &mut rng));
        }
        let solver = *Solver::ALL.choose(&mut rng).unwrap();

        let mut result = read_files(&scenario, &files, Hint::Nothing);
        if result.as_ref().is_err_and(asks_for_columns) {
            questions += 1;
            result = read_files(&scenario, &files, Hint::MainColumns);
        }
        let found = result.map(|table| rank_places(&scenario, &table, solver));
        let expected = oracle::ranking(&scenario);

        let texts: Vec<&str> = files.iter().map(|file| file.text.as_str()).collect();
        assert!(
            found.as_ref().ok() == expected.as_ref(),
            "found {found:?}, expected {expected:?}\n{}\n{scenario:?}",
            texts.join("\n")
        );
    }
    assert!(questions > 0);
}
