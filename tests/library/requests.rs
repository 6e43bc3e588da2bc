//! Tests of `Request`, which makes a plan in one call, and of the mistakes that are possible when a
//! program puts the same parts together itself.

use std::fmt::Write;

use kticket::jiff::civil::date;
use kticket::plan::table::{self, Options};
use kticket::plan::timetable::Stay;
use kticket::plan::why_not::Change;
use kticket::plan::{Input, Level, Ranking, Request, RequestError, Topic};
use kticket::verify::Failure;
use kticket::{Approach, Error, Problem, Traveller};
use pretty_assertions::assert_eq;

use crate::support::{assert_contains, assert_starts_with};
use crate::table_support::accepted;

const DATED_FARES: &str = "from,to,date,fare,stops\n\
                           A,B,2031-05-06,$20,1\n\
                           A,B,2031-05-06,$50,0\n\
                           B,A,2031-05-08,$30,0\n\
                           A,C,2031-05-06,$1,0\n\
                           C,A,2031-05-08,$1,0";

fn input<'a>(name: &str, text: &'a str) -> Input<'a> {
    Input::reader(name, text.as_bytes())
}

/// Returns the dates that fit [`DATED_FARES`]: two nights from 6 May.
fn sixth_of_may() -> Stay {
    Stay::new(date(2031, 5, 6)..=date(2031, 5, 6)).with_nights(2)
}

#[test]
fn a_request_works_out_the_days_the_stops_the_unit_and_what_to_avoid() {
    let outcome = Request::new(input("fares", DATED_FARES))
        .with_travellers(input("team", "name,from,count\nOps,a,2\nLi,A,"))
        .with_stays(input("hotels", "place,cost\nB,$10.25\nC,$1"))
        .with_dates(sixth_of_may())
        .with_max_stops(Some(0))
        .with_avoided(["c"])
        .plan()
        .unwrap();
    assert_eq!(outcome.meetings().len(), 1);
    assert_eq!(outcome.people(), 3);

    let best = outcome.meeting(0).unwrap();
    assert_eq!(best.place, "B");
    assert_eq!(best.total.to_string(), "$301.50");
    assert_eq!(best.fares.to_string(), "$240.00");
    assert_eq!(best.stay.to_string(), "$61.50");
    assert_eq!(best.mean.to_string(), "$100.50");

    let trips = outcome.trips(0).unwrap();
    let trip_of_li = &trips[outcome.attendees()[1].trip];
    let flights: Vec<String> = trip_of_li
        .flights
        .iter()
        .map(|flight| format!("{}>{} in row {}", flight.from, flight.to, flight.booking.row()))
        .collect();
    assert_eq!(flights, ["A>B in row 3", "B>A in row 4"]);
    assert_eq!(outcome.why_not(), Ok(None));
}

#[test]
fn no_meeting_is_an_outcome_with_a_remedy() {
    let outcome = Request::new(input("fares", "A,B,1")).with_homes(["A"]).plan().unwrap();
    let reasons = outcome.why_not().unwrap().unwrap();
    let (change, place) = reasons.remedies[0];
    assert_eq!(change, Change::BothWays);
    assert_eq!(outcome.name(place), "B");
}

#[test]
fn no_traveller_is_an_error() {
    let result = Request::new(input("fares", "A,B,1")).plan();
    assert!(matches!(result, Err(RequestError::Failure(Failure::Error(Error::NoTravellers)))));
}

#[test]
fn a_missing_file_is_named() {
    let error = Request::new(Input::path("no/such.csv")).plan().unwrap_err();
    assert_starts_with(&error.to_string(), "cannot open no/such.csv: ");
}

#[test]
fn a_warning_for_several_files_is_given_once() {
    let out = input("out", DATED_FARES);
    let back = input("back", "day of travel,from,to,fare\n2031-05-08,B,A,$3");
    let outcome = Request::new(out).with_fares(back).with_homes(["A"]).plan().unwrap();

    let [notice] = outcome.notices() else { panic!("{:?}", outcome.notices()) };
    assert_eq!(notice.level, Level::Warning);
    assert_eq!(notice.files, ["out", "back"]);
    assert_contains(&notice.text, "1 \"day of travel\" or 3 \"date\" are ignored");
}

#[test]
fn thousands_of_one_fault_are_one_message() {
    let mut list = String::from("from");
    for number in 0..3000 {
        write!(list, "\nNowhere {number}").unwrap();
    }
    let request = Request::new(input("fares", DATED_FARES)).with_travellers(input("team", &list));
    let error = request.plan().unwrap_err();

    let message = error.to_string();
    assert_starts_with(&message, "3000 names are no place of the table; the first 10:\n");
    assert_eq!(message.lines().count(), 11);
    assert_eq!(message.matches("the nearest are").count(), 10);

    let RequestError::Names(faults) = error else { panic!("{error}") };
    assert!(matches!(&faults[0].topic, Topic::Many(all) if all.len() == 3000));
}

#[test]
fn a_search_finds_what_a_scan_of_the_names_would() {
    let names = ["Port", "Port A", "Pört B", "Port-A c", "Portal", "Por", "Pôrt", "Quay A"];
    let text = names.map(|name| format!("{name},Zug,1\n")).concat();
    let table = table::read(text.as_bytes(), &Options::default()).unwrap();
    let search = |typed: &str| -> Vec<&str> {
        let places = table.places().search(typed);
        places.into_iter().map(|place| table.places().name(place).unwrap()).collect()
    };

    assert_eq!(search("port"), ["Port"]);
    assert_eq!(search("pórt"), ["Port", "Pôrt"]);
    assert_eq!(search("port a!"), ["Port A"]);
    assert_eq!(search("port b"), ["Pört B"]);
    assert_eq!(search("quay"), ["Quay A"]);
    for typed in ["qua", "!", "zz"] {
        assert!(search(typed).is_empty(), "{typed}");
    }
}

/// Reads [`DATED_FARES`] with `options`, and ranks its places for the given dates and limit on
/// stopovers. Returns the number of meetings, or the reason why the table does not fit that job.
fn count_meetings(
    options: &Options,
    dates: Option<&Stay>,
    max_stops: Option<u32>,
) -> Result<usize, String> {
    let table = accepted(DATED_FARES, options);
    let group = Problem::new(table.network().clone(), [Traveller::new(0, 0)]).unwrap();
    let group = group.with_max_stops(max_stops);
    match Ranking::new(&table, &group, dates, 5, &Approach::default()) {
        Ok(ranking) => Ok(ranking.meetings().len()),
        Err(Failure::Error(Error::TableMismatch(reason))) => Err(reason.to_string()),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn a_table_that_was_read_for_another_job_is_an_error() {
    let options_for = |dates: &Stay| Options::default().with_days(dates.days().unwrap());
    let dates = sixth_of_may();
    assert_eq!(count_meetings(&options_for(&dates), Some(&dates), None), Ok(2));

    let without_dates = count_meetings(&options_for(&dates), None, None);
    assert_contains(&without_dates.unwrap_err(), "no Stay");

    let other_dates = sixth_of_may().with_nights(5);
    let for_other_days = count_meetings(&options_for(&other_dates), Some(&dates), None);
    assert_contains(&for_other_days.unwrap_err(), "with_days");

    let with_stops_uncounted = count_meetings(&Options::default(), None, Some(0));
    assert_contains(&with_stops_uncounted.unwrap_err(), "with_stops_counted");
}
