//! Tests what a plan says about the rows that its flights and its hotel beat.
//!
//! Each case has several rows for most flights and hotels, and unused columns with random values.
//! The oracle finds the rivals of each booked row by going through all the rows.

use std::collections::BTreeSet;

use kticket::plan::table::Options;
use kticket::plan::{CheapestOf, FlightToBook, Input, Notice, Outcome, Request, Topic};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::scenario::PLACES;
use crate::support::case_seed;

const FILE_NAMES: [&str; 2] = ["first", "second"];

/// The most values that a column of kinds has.
const MAX_KINDS: usize = 12;

/// The number of columns before the unused ones: the places, two fares, the stops and the day.
const USED_COLUMNS: usize = 6;

#[derive(Debug)]
struct Row {
    file: usize,
    /// The row's number in its file, in which the header is row 1.
    number: u64,
    from: usize,
    to: usize,
    /// The fares in cents, of which the lower counts.
    fares: [u64; 2],
    day_collected: u32,
    /// The row's value in each unused column.
    values: Vec<usize>,
}

impl Row {
    fn fare(&self) -> u64 {
        self.fares[0].min(self.fares[1])
    }
}

struct Case {
    rows: Vec<Row>,
    file_count: usize,
    is_both_ways: bool,
    /// The costs in cents of the hotels at each of [`PLACES`].
    hotel_costs: [Vec<u64>; PLACES.len()],
}

/// The number of rows for one flight or hotel, and the highest of their prices in cents.
#[derive(Debug, PartialEq)]
struct Beaten {
    rows: u64,
    highest: u64,
}

impl Beaten {
    /// Returns what a plan must say about a row that is the cheapest of these `prices`.
    fn among(prices: &[u64]) -> Option<Beaten> {
        let highest = *prices.iter().max().unwrap();
        if prices.iter().all(|&price| price == highest) {
            return None;
        }
        Some(Beaten { rows: prices.len() as u64, highest })
    }

    fn shown(cheapest_of: &Option<CheapestOf<'_>>) -> Option<Beaten> {
        let cheapest_of = cheapest_of.as_ref()?;
        Some(Beaten { rows: cheapest_of.rows, highest: cheapest_of.highest.amount })
    }
}

/// Draws one of a few prices in cents, so that ties are common.
fn draw_price(rng: &mut Rng) -> u64 {
    *[5_055, 9_000, 90_000, 110_000, 120_000].choose(rng).unwrap()
}

/// Writes a price. One such as `1,100` is ambiguous until another row shows the decimal mark.
fn write_price(cents: u64) -> String {
    match cents {
        100_000.. => format!("1,{}", cents / 100 - 1000),
        _ => format!("{}.{:02}", cents / 100, cents % 100),
    }
}

impl Case {
    fn draw(rng: &mut Rng) -> Case {
        let column_count = *[0, 1, 3, 8, 40].choose(rng).unwrap();
        let value_counts: Vec<usize> =
            (0..column_count).map(|_| *[1, 2, 5, 12, 13].choose(rng).unwrap()).collect();
        let day_count = rng.random_range(1..3);
        let file_count = rng.random_range(1..3);
        let rows_per_file = *[30, 30, 300].choose(rng).unwrap();
        let mut rows = Vec::new();
        for file in 0..file_count {
            for number in 2..2 + rows_per_file {
                let from = rng.random_range(0..PLACES.len());
                // A thirteenth value comes only after the rows from which the roles are inferred.
                let max_values = if number < 260 { MAX_KINDS } else { usize::MAX };
                let draw_value = |&count: &usize| rng.random_range(0..count.min(max_values));
                let values = value_counts.iter().map(draw_value).collect();
                rows.push(Row {
                    file,
                    number,
                    from,
                    to: (from + rng.random_range(1..PLACES.len())) % PLACES.len(),
                    fares: [draw_price(rng), draw_price(rng)],
                    day_collected: rng.random_range(0..day_count),
                    values,
                });
            }
        }
        let hotel_costs = PLACES.map(|_| {
            let count = rng.random_range(1..4);
            (0..count).map(|_| draw_price(rng)).collect()
        });
        Case { rows, file_count, is_both_ways: rng.random(), hotel_costs }
    }

    fn column_count(&self) -> usize {
        self.rows[0].values.len()
    }

    fn rows_of(&self, file: usize) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(move |row| row.file == file)
    }

    /// Writes one file. Some rows stop at a place that is like the avoided one, as such rows are
    /// kept apart until the whole table is known.
    fn write_fares(&self, file: usize, rng: &mut Rng) -> String {
        let mut text = String::from("from;to;basic;flex;via;scraped");
        for column in 0..self.column_count() {
            text += &format!(";zq{column}x");
        }
        for Row { from, to, fares, day_collected, values, .. } in self.rows_of(file) {
            let [basic, flex] = fares.map(write_price);
            let via = ["", "", "New Elm"].choose(rng).unwrap();
            let day = 1 + day_collected;
            text += &format!("\n{};{};{basic};{flex}", PLACES[*from], PLACES[*to]);
            text += &format!(";{via};2031-01-0{day}");
            for value in values {
                text += &format!(";v{value}v");
            }
        }
        text
    }

    fn write_hotels(&self) -> String {
        let mut text = String::from("place;cost\nNowhere;0.50");
        for (place, costs) in PLACES.iter().zip(&self.hotel_costs) {
            for &cost in costs {
                text += &format!("\n{place};{}", write_price(cost));
            }
        }
        text
    }

    fn row_of(&self, flight: &FlightToBook<'_>) -> &Row {
        // The only file of a request has no name.
        let name = flight.booking.source().name();
        let file = FILE_NAMES.iter().position(|&other| other == name).unwrap_or(0);
        self.rows_of(file).find(|row| row.number == flight.booking.row()).unwrap()
    }

    /// Returns the rows that compete with `booked`, including itself.
    fn rivals_of(&self, booked: &Row) -> Vec<&Row> {
        let is_for_same_places = |row: &&Row| {
            let is_same_way = row.from == booked.from && row.to == booked.to;
            let is_opposite = row.from == booked.to && row.to == booked.from;
            is_same_way || (self.is_both_ways && is_opposite)
        };
        let rows: Vec<&Row> = self.rows.iter().filter(is_for_same_places).collect();
        let is_latest = |row: &&Row| {
            let mut same_way = rows.iter().filter(|other| other.from == row.from);
            same_way.all(|other| other.day_collected <= row.day_collected)
        };
        rows.iter().copied().filter(is_latest).collect()
    }

    fn beaten_by(&self, booked: &Row) -> Option<Beaten> {
        let fares: Vec<u64> = self.rivals_of(booked).into_iter().map(Row::fare).collect();
        Beaten::among(&fares)
    }

    /// Returns the unused columns of `file` that have from 2 to [`MAX_KINDS`] values.
    fn columns_of_kinds(&self, file: usize) -> BTreeSet<usize> {
        let has_kinds = |&column: &usize| {
            let values: BTreeSet<usize> =
                self.rows_of(file).map(|row| row.values[column]).collect();
            (2..=MAX_KINDS).contains(&values.len())
        };
        (0..self.column_count()).filter(has_kinds).collect()
    }

    /// Returns whether `booked` differs in `column` from a more expensive rival in its file.
    fn won_with_other_value(&self, booked: &Row, column: usize) -> bool {
        let rivals = self.rivals_of(booked).into_iter();
        let mut beaten = rivals.filter(|row| row.file == booked.file && row.fare() > booked.fare());
        beaten.any(|row| row.values[column] != booked.values[column])
    }
}

fn plan(case: &Case, fares: &[String], hotels: &str) -> Outcome {
    let columns = "from,to,basic+flex".parse().unwrap();
    let options = Options::default().with_both_ways(case.is_both_ways).with_columns(Some(columns));
    let input = |file: usize| {
        Input::reader(FILE_NAMES[file], fares[file].as_bytes()).with_options(options.clone())
    };
    let mut request = Request::new(input(0))
        .with_stays(Input::reader("hotels", hotels.as_bytes()))
        .with_homes(["Arlo", "Bemby"])
        .with_avoided(["Elm"]);
    if case.file_count > 1 {
        request = request.with_fares(input(1));
    }
    request.plan().unwrap_or_else(|error| panic!("{error}\n{}", fares.join("\n")))
}

/// Returns the warning about the kinds of rows in `file`.
fn warning_about<'a>(case: &Case, file: usize, outcome: &'a Outcome) -> Option<&'a Notice> {
    outcome.notices().iter().find(|notice| {
        let is_about_file = case.file_count == 1 || notice.files.contains(&FILE_NAMES[file].into());
        is_about_file && matches!(notice.topic, Topic::KindsOfRow(_))
    })
}

/// The number of times that each path of the warning was checked.
#[derive(Debug, Default)]
struct Coverage {
    flights_that_beat_rows: usize,
    hotels_that_beat_rows: usize,
    warnings_with_both_parts: usize,
    warnings_that_are_cut_short: usize,
    columns_with_too_many_values: usize,
}

/// Checks the warning for `file`, given the `booked` rows of all the files.
fn check_warning(
    case: &Case,
    file: usize,
    booked: &[&Row],
    outcome: &Outcome,
    seen: &mut Coverage,
) {
    let with_kinds = case.columns_of_kinds(file);
    let Some(warning) = warning_about(case, file, outcome) else {
        assert!(with_kinds.is_empty(), "no warning of columns {with_kinds:?}");
        return;
    };
    let Topic::KindsOfRow(columns) = &warning.topic else { unreachable!() };
    let listed: Vec<usize> = columns.iter().map(|column| column.index() - USED_COLUMNS).collect();
    let text = &warning.text;
    assert_eq!(BTreeSet::from_iter(listed.clone()), with_kinds, "{text}");
    assert!(text.lines().count() <= 5, "{text}");
    assert_eq!(text.matches("--where").count(), 1, "{text}");

    let winners_in = |column: usize| {
        let in_file = booked.iter().filter(move |row| row.file == file);
        in_file.filter(move |row| case.won_with_other_value(row, column))
    };
    let are_decisive: Vec<bool> =
        listed.iter().map(|&column| winners_in(column).count() > 0).collect();
    assert!(are_decisive.is_sorted_by(|first, second| first >= second), "{text}");

    let first_column = listed[0];
    let start = match winners_in(first_column).next() {
        Some(_) => format!("cheaper rows won over others that differ in column {}: ", columns[0]),
        None => format!("not used, but may matter: column {} (", columns[0]),
    };
    let Some(values) = text.strip_prefix(&start) else { panic!("{text}\nshould start: {start}") };
    if are_decisive[0] {
        let is_shown =
            |row: &&Row| values.starts_with(&format!("\"v{}v\" over", row.values[first_column]));
        assert!(winners_in(first_column).any(is_shown), "{text}");
    }

    if are_decisive.contains(&true) && are_decisive.contains(&false) {
        assert!(text.contains("\n  also not used: "), "{text}");
        seen.warnings_with_both_parts += 1;
    }
    if columns.iter().any(|column| !text.contains(&column.to_string())) {
        seen.warnings_that_are_cut_short += 1;
    }
    if case.rows_of(file).any(|row| row.values.contains(&MAX_KINDS)) {
        seen.columns_with_too_many_values += 1;
    }
}

#[test]
fn a_plan_shows_the_rows_that_it_beat_and_how_they_differ() {
    let mut seen = Coverage::default();
    for index in 0..200 {
        let mut rng = Rng::seed_from_u64(case_seed(index));
        let case = Case::draw(&mut rng);
        let fares: Vec<String> =
            (0..case.file_count).map(|file| case.write_fares(file, &mut rng)).collect();
        let outcome = plan(&case, &fares, &case.write_hotels());
        let Some(best) = outcome.meeting(0) else { continue };

        let place = PLACES.iter().position(|&name| name == best.place).unwrap();
        let beaten_hotels = Beaten::among(&case.hotel_costs[place]);
        assert_eq!(Beaten::shown(&best.stay_cheapest_of), beaten_hotels, "{}", case.write_hotels());
        if beaten_hotels.is_some() {
            seen.hotels_that_beat_rows += 1;
        }

        let mut booked: Vec<&Row> = Vec::new();
        for flight in outcome.trips(0).unwrap().iter().flat_map(|trip| &trip.flights) {
            let row = case.row_of(flight);
            let beaten = case.beaten_by(row);
            assert_eq!(Beaten::shown(&flight.cheapest_of), beaten, "{row:?}\n{}", fares.join("\n"));
            if beaten.is_some() {
                seen.flights_that_beat_rows += 1;
            }
            booked.push(row);
        }
        for file in 0..case.file_count {
            check_warning(&case, file, &booked, &outcome, &mut seen);
        }
    }
    let counts = [
        seen.flights_that_beat_rows,
        seen.hotels_that_beat_rows,
        seen.warnings_with_both_parts,
        seen.warnings_that_are_cut_short,
        seen.columns_with_too_many_values,
    ];
    assert!(counts.iter().all(|&count| count >= 10), "{seen:?}");
}
