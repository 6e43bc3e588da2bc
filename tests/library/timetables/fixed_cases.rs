//! Small timetables that lie just inside or just outside a rule. All their dates are in May 2027.

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{Date, DateTime, date, time};
use kticket::plan::timetable::{Departure, Stay, Timetable, Timing};
use kticket::plan::why_not::{self, Change, Obstacle};
use kticket::verify::{Flaw, TripFlaw};
use kticket::{Approach, Error, Flight, Problem, Traveller};
use pretty_assertions::assert_eq;

use crate::support::problem;

const DATES_ONLY: Timing = Timing::new(false, false);

fn may(day: i8) -> Date {
    date(2027, 5, day)
}

fn third_of_may() -> Stay {
    Stay::new(may(3)..=may(3))
}

/// Returns a group of one traveller, who lives at place 0 and has no free flights.
fn lone_traveller(places: u32) -> Problem {
    problem(places, &[], &[Traveller::new(0, 0)])
}

fn one_hour_long(flight: Flight, departs: DateTime) -> Departure {
    Departure::new(flight, departs, departs + SignedDuration::from_hours(1))
}

/// Returns a timetable that leads from place 0 by way of 1 to 2 on 3 May, with 45 minutes to
/// change, and straight back on the next day.
fn tight_connection() -> Timetable {
    let flights = [
        one_hour_long(Flight::new(0, 1, 10), may(3).at(8, 0, 0, 0)),
        one_hour_long(Flight::new(1, 2, 10), may(3).at(9, 45, 0, 0)),
        one_hour_long(Flight::new(2, 0, 10), may(4).at(18, 0, 0, 0)),
    ];
    Timetable::new(3, flights, Timing::DATES_AND_TIMES).unwrap()
}

/// Returns a timetable in which the flight out on 2 May is cheaper by 10 than the one on 3 May.
fn cheaper_a_day_early() -> Timetable {
    let on = |day: Date, flight: Flight| Departure::new(flight, day.into(), day.into());
    let flights = [
        on(may(2), Flight::new(0, 1, 10)),
        on(may(3), Flight::new(0, 1, 20)),
        on(may(4), Flight::new(1, 0, 5)),
    ];
    Timetable::new(2, flights, DATES_ONLY).unwrap()
}

/// Returns the result of a check that finds `flaw` in the only trip to the best place.
fn rejected_for(flaw: TripFlaw) -> Result<(), Flaw> {
    Err(Flaw::Trip { rank: 0, traveller: 0, flaw })
}

#[test]
fn a_trip_with_a_night_that_is_not_paid_is_rejected() {
    let timetable = cheaper_a_day_early();
    let group = lone_traveller(2);
    let plan_for = |stay: &Stay| timetable.plan(&group, stay, 1, &Approach::default()).unwrap();

    let free_nights = third_of_may().with_travel_days(2);
    let early_trips = plan_for(&free_nights).trips(0).unwrap();
    let paid_nights = free_nights.with_extra_night_costs([(1, 11)]);
    assert_eq!(plan_for(&paid_nights).check_trips(0, &early_trips), rejected_for(TripFlaw::Sum));
}

#[test]
fn paid_nights_allow_at_most_14_travel_days() {
    let timetable = cheaper_a_day_early();
    let group = lone_traveller(2);
    let stay = third_of_may().with_extra_night_costs([(1, 11)]).with_travel_days(15);
    let message = timetable.plan(&group, &stay, 1, &Approach::default()).unwrap_err().to_string();
    assert!(message.ends_with("travel days is 15, expected 1 to 14"), "{message}");
}

#[test]
fn each_time_is_just_enough_or_just_too_late() {
    let timetable = tight_connection();
    let group = lone_traveller(3);
    let count_meetings = |stay: Stay| {
        let plan = timetable.plan(&group, &stay, 5, &Approach::default()).unwrap();
        plan.meetings().len()
    };
    let quick_change = || third_of_may().with_min_connection(45);

    assert_eq!(count_meetings(quick_change()), 1);
    assert_eq!(count_meetings(third_of_may().with_min_connection(46)), 0);

    assert_eq!(count_meetings(quick_change().with_by(time(10, 45, 0, 0))), 1);
    assert_eq!(count_meetings(quick_change().with_by(time(10, 44, 0, 0))), 0);

    assert_eq!(count_meetings(quick_change().with_until(time(18, 0, 0, 0))), 1);
    assert_eq!(count_meetings(quick_change().with_until(time(18, 1, 0, 0))), 0);
}

#[test]
fn a_connection_that_is_too_tight_is_explained() {
    let timetable = tight_connection();
    let group = lone_traveller(3);
    let reasons =
        why_not::explain_dated(&timetable, &group, &third_of_may(), &Approach::default()).unwrap();
    assert_eq!(reasons.obstacles, [Obstacle::NoWayBack { traveller: 0, reached: vec![1] }]);
    assert_eq!(reasons.remedies, [(Change::AllowHomes, 0), (Change::AnyConnection, 2)]);
}

#[test]
fn a_trip_that_does_not_fit_its_rows_is_rejected() {
    let timetable = tight_connection();
    let group = lone_traveller(3);
    let stay = third_of_may().with_min_connection(45);
    let plan = timetable.plan(&group, &stay, 5, &Approach::default()).unwrap();
    let trips = plan.trips(0).unwrap();
    assert_eq!(plan.check_trips(0, &trips), Ok(()));

    let mut delayed = trips.clone();
    let (_, second_flight) = &mut delayed[0].departures[1];
    second_flight.departs += SignedDuration::from_mins(15);
    assert_eq!(plan.check_trips(0, &delayed), rejected_for(TripFlaw::NoSuchFlight));

    let mut without_first_flight = trips.clone();
    without_first_flight[0].trip.outbound.remove(0);
    without_first_flight[0].departures.remove(0);
    assert_eq!(plan.check_trips(0, &without_first_flight), rejected_for(TripFlaw::Broken));
}

#[test]
fn a_trip_that_breaks_a_rule_about_times_is_rejected() {
    let timetable = tight_connection();
    let group = lone_traveller(3);
    let quick_change = third_of_may().with_min_connection(45);
    let plan = timetable.plan(&group, &quick_change, 5, &Approach::default()).unwrap();
    let trips_with_change = plan.trips(0).unwrap();

    // With a direct flight, the place works under stricter rules too, but those trips do not.
    let direct = one_hour_long(Flight::new(0, 2, 99), may(3).at(6, 0, 0, 0));
    let departures = timetable.departures().chain([direct]);
    let with_direct = Timetable::new(3, departures, Timing::DATES_AND_TIMES).unwrap();
    let slow_change = third_of_may();
    let early_start = quick_change.clone().with_by(time(10, 0, 0, 0));
    for stay in [slow_change, early_start] {
        let strict = with_direct.plan(&group, &stay, 5, &Approach::default()).unwrap();
        assert_eq!(strict.check_trips(0, &trips_with_change), rejected_for(TripFlaw::Times));
    }
}

#[test]
fn a_stay_out_of_range_is_refused() {
    let error_for = |stay: Stay| stay.days().unwrap_err().to_string();
    let backwards = third_of_may().with_arrive(may(3)..=may(2));
    assert_eq!(error_for(backwards), "number of days of arrival is 0, expected 1 to 1000");

    let no_travel_days = third_of_may().with_travel_days(0);
    assert_eq!(error_for(no_travel_days), "number of travel days is 0, expected 1 to 1000");

    let far_future = Stay::new(date(9999, 1, 1)..=date(9999, 1, 1));
    assert_eq!(error_for(far_future), "a year is 9999, expected 1000 to 4999");
}

#[test]
fn a_day_trip_that_leaves_no_time_to_meet_is_refused() {
    let day_trip = third_of_may().with_nights(0).with_by(time(12, 0, 0, 0));
    assert_eq!(day_trip.days(), Err(Error::NoTimeToMeet));
    assert_eq!(day_trip.with_until(time(11, 0, 0, 0)).days(), Err(Error::NoTimeToMeet));
}

#[test]
fn a_time_of_day_needs_a_timetable_with_times() {
    let timetable = Timetable::new(3, [], DATES_ONLY).unwrap();
    let group = lone_traveller(3);
    let by_noon = third_of_may().with_nights(1).with_by(time(12, 0, 0, 0));
    let result = timetable.plan(&group, &by_noon, 1, &Approach::default());
    assert_eq!(result.err(), Some(Error::NoTimes.into()));
}
