//! Tests of the ways in which tables write the dates and times of their flights.

use std::fmt::Write;

use kticket::jiff::civil::date;
use kticket::plan::table::{DateOrder, Options, Refusal};
use pretty_assertions::assert_eq;

use crate::support::{assert_contains, assert_starts_with};
use crate::table_support::{accepted, error_message, from_arlo, from_arlo_in_2027, refusal};

/// Returns a table of flights from A to B that has the further columns `headers`. Each of `rows`
/// gives the cells of those columns for one flight.
fn table_with(headers: &str, rows: &[&str]) -> String {
    let mut text = format!("from;to;fare;{headers}\n");
    for row in rows {
        writeln!(text, "A;B;5;{row}").unwrap();
    }
    text
}

/// Reads a table, and returns each flight's two times, as in `04-19 19:05 04-20 00:30`.
#[track_caller]
fn times_with(headers: &str, rows: &[&str], options: &Options) -> String {
    let table = accepted(&table_with(headers, rows), options);
    let mut times = Vec::new();
    for flight in table.timetable().unwrap().departures() {
        let departs = flight.departs.strftime("%m-%d %H:%M");
        let arrives = flight.arrives.strftime("%m-%d %H:%M");
        times.push(format!("{departs} {arrives}"));
    }
    times.join(" | ")
}

/// Returns what [`times_with`] returns for one flight, on any day of 2027.
#[track_caller]
fn times(headers: &str, row: &str) -> String {
    times_with(headers, &[row], &from_arlo_in_2027())
}

fn in_may() -> Options {
    from_arlo().with_days([date(2027, 5, 1)..=date(2027, 5, 31)])
}

#[test]
fn dates_and_times_are_read_as_people_save_them() {
    let assert_same_flight = |headers: &str, row: &str| {
        assert_eq!(times(headers, row), "04-19 19:05 04-20 00:30", "{row}");
    };
    assert_same_flight("departure;arrival", "2027-04-19T19:05:00;2027-04-20T00:30:59.5");
    assert_same_flight("departure;arrival", "2027-04-19T19:05:00.000-04:00;2027-04-20 00:30Z");
    assert_same_flight("departs;arrives", "19/04/2027 7:05 PM;20/04/2027 12:30 am");
    assert_same_flight("departs;arrives", "4/19/27 19:05;4/20/27 0:30");
    assert_same_flight(
        "depTime;arrTime",
        "Mon, 19 Apr 2027 19:05:00 +0200;April 20th, 2027 at 12:30 a.m.",
    );
    assert_same_flight("date;dep;arr", "19.04.2027;19:05;00:30");
    assert_same_flight("flightDate;dep_time;arr_time;duration", "20270419;1905;0030;5:25");
    assert_same_flight(
        "searchDate;flight date;departure time;arrival time",
        "2027-01-02;19-Apr-27;19h05;00:30+1",
    );
    assert_same_flight(
        "arrival date;arrival time;departure date;departure time",
        "2027/4/20;0:30;2027/4/19;7:05pm",
    );
}

#[test]
fn a_time_of_departure_is_dropped_if_there_is_no_time_of_arrival() {
    assert_eq!(times("date;time", "2027-04-19;19:05"), "04-19 00:00 04-19 00:00");
}

#[test]
fn a_flight_with_times_and_no_date_is_listed_on_the_first_day() {
    assert_eq!(times("departs;arrives", "19:05;00:30"), "01-01 19:05 01-02 00:30");
}

#[test]
fn the_columns_of_the_times_can_be_given() {
    let options = from_arlo_in_2027().with_when("x+y,z".parse().ok());
    let found = times_with("z;y;x", &["21:00;19:05;2027-04-19"], &options);
    assert_eq!(found, "04-19 19:05 04-19 21:00");
}

/// Only one of the first two dates is in May, and the third decides which one that is.
#[test]
fn the_whole_column_settles_the_order_of_day_and_month() {
    let day_first = times_with("date", &["04/05/2027", "05/06/2027", "13/01/2027"], &in_may());
    assert_starts_with(&day_first, "05-04");

    let month_first = times_with("date", &["04/05/2027", "05/06/2027", "01/13/2027"], &in_may());
    assert_starts_with(&month_first, "05-06");
}

#[test]
fn the_order_of_day_and_month_can_be_given() {
    let options = in_may().with_date_order(DateOrder::DayFirst);
    assert_starts_with(&times_with("date", &["04/05/2027"], &options), "05-04");
}

#[test]
fn a_doubtful_date_is_an_error_naming_its_row_and_column() {
    let assert_second_is_refused = |first: &str, second: &str, complaint: &str| {
        let message = error_message(&table_with("date", &[first, second]), &in_may());
        assert_starts_with(&message, "row 3, column 4 ");
        assert_contains(&message, complaint);
    };
    assert_second_is_refused("05/05/2027", "04/05/2027", "the date \"04/05/2027\" is ambiguous");
    assert_second_is_refused(
        "13/01/2027",
        "01/13/2027",
        "in another order than \"13/01/2027\" in row 2",
    );
    assert_second_is_refused("2027-05-01", "2027-02-30", "\"2027-02-30\" is not a date");
    assert_second_is_refused("2027-05-01", "", "\"\" is not a date");
}

#[test]
fn other_dates_are_never_taken_for_the_day_of_travel() {
    let headers = [
        "searchDate",
        "scraped_at",
        "Date of booking",
        "EFFECTIVE_DATE",
        "valid from",
        "price date",
        "start date",
    ];
    for header in headers {
        let text = format!("from,to,fare,{header}\nA,B,5,2027-04-09");
        let cause = refusal(&text, &from_arlo_in_2027());
        assert!(matches!(cause, Refusal::NoDates { others } if others.len() == 1), "{header}");
    }
}

#[test]
fn two_unknown_columns_of_dates_are_asked_about() {
    let text = "from,to,fare,fecha,dia\nA,B,5,2027-04-09,2027-04-10";
    assert!(matches!(refusal(text, &from_arlo_in_2027()), Refusal::UnclearDates { .. }));
}
