//! Plans from timetables, against an oracle that chains their rows.

use std::num::NonZero;

use kticket::fast::Options;
use kticket::generate::Trial;
use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{date, time};
use kticket::plan::timetable::{DatedProblem, shrink_dated};
use kticket::plan::timetable::{Departure, Runs, Stay, Timetable, Timing};
use kticket::plan::why_not::{self, Change, Obstacle};
use kticket::testing::seed;
use kticket::verify::{Flaw, TripFlaw};
use kticket::{Approach, Error, Flight, Solver};
use pretty_assertions::assert_eq;

use crate::dated_oracle::{plan_agrees, ranking};
use crate::support::problem;

fn random(count: u64) -> impl Iterator<Item = DatedProblem> {
    (0..count).map(|index| DatedProblem::random(seed() << 32 | index, 48).unwrap())
}

fn varied(count: u64) -> impl Iterator<Item = DatedProblem> {
    (0..count).map(|index| DatedProblem::varied(seed() << 32 | index, 64).unwrap())
}

fn holds_for(dated: DatedProblem, approach: Approach) {
    let trial = |dated: &DatedProblem| {
        if plan_agrees(dated, &approach).is_ok() { Trial::Passes } else { Trial::Fails }
    };
    if trial(&dated) == Trial::Fails {
        let smallest = shrink_dated(dated, trial);
        panic!(
            "{}\n\nby {approach:?}\non {smallest:#?}",
            plan_agrees(&smallest, &approach).unwrap_err()
        );
    }
}

#[test]
fn both_solvers_match_the_oracle_and_are_proved() {
    for (dated, path) in
        random(500).chain(varied(1200)).zip(Options::every_path().into_iter().cycle())
    {
        holds_for(dated.clone(), Approach::default().with_options(path).with_proof(true));
        holds_for(dated, Approach::default().with_solver(Solver::Reference));
    }
}

#[test]
fn a_week_of_travel_days_is_paid_as_the_oracle_pays_it() {
    let mut paid = 0;
    for (index, dated) in (0..).zip(varied(120)) {
        let mut dated = dated.with_night_costs(index);
        dated.stay = dated.stay.with_travel_days(7);
        holds_for(dated.clone(), Approach::default().with_proof(true));
        let timetable = dated.timetable().unwrap();
        let plan = timetable.plan(&dated.group, &dated.stay, 9, &Approach::default()).unwrap();
        paid += (0..9).filter(|&rank| plan.extra_nights(rank, 0) > 2).count();
    }
    assert!(paid > 0, "nobody stayed for over two extra nights");
}

#[test]
fn nights_before_and_after_the_meeting_are_paid_as_the_oracle_pays_them() {
    let (mut changed, mut paid) = (0, 0);
    for (index, free) in (0..).zip(varied(500)) {
        let dated = free.clone().with_night_costs(index);
        holds_for(dated.clone(), Approach::default().with_proof(index % 2 == 0));
        holds_for(dated.clone(), Approach::default().with_solver(Solver::Reference));
        changed += u32::from(ranking(&dated) != ranking(&free));
        let timetable = dated.timetable().unwrap();
        let plan = timetable.plan(&dated.group, &dated.stay, 1, &Approach::default()).unwrap();
        paid += u32::from(plan.extra_nights(0, 0) > 0);
    }
    assert!(changed > 25 && paid > 10, "only {changed} and {paid}");
}

#[test]
fn a_trip_with_a_night_that_is_not_paid_is_rejected() {
    let on =
        |day, flight| Departure::new(flight, date(2027, 5, day).into(), date(2027, 5, day).into());
    let flights =
        [on(2, Flight::new(0, 1, 10)), on(3, Flight::new(0, 1, 20)), on(4, Flight::new(1, 0, 5))];
    let timetable = Timetable::new(2, flights, Timing::new(false, false)).unwrap();
    let (group, stay) = (problem(2, &[], &[(0, 0)]), third_of_may().with_travel_days(2));
    let plan = |stay: &Stay| timetable.plan(&group, stay, 1, &Approach::default());
    let early = plan(&stay).unwrap().trips(0).unwrap();
    let stay = stay.with_extra_night_costs([(1, 11)]);
    let flaw = Flaw::Trip { rank: 0, traveller: 0, flaw: TripFlaw::Sum };
    assert_eq!(plan(&stay).unwrap().check_trips(0, &early), Err(flaw));
    let refusal = plan(&stay.with_travel_days(15)).unwrap_err().to_string();
    assert!(refusal.ends_with("travel days is 15, expected 1 to 14"), "{refusal}");
}

#[test]
fn days_side_by_side_give_the_same_plan() {
    for (dated, threads) in random(80).zip([1, 2, 3, 8].into_iter().cycle()) {
        let options =
            Options::default().with_threads(true).with_thread_limit(NonZero::new(threads));
        holds_for(dated, Approach::default().with_options(options));
    }
}

#[test]
fn random_timetables_have_meetings_under_every_rule() {
    let costly = |dated: &DatedProblem| {
        ranking(dated).iter().any(|(.., costs)| costs.iter().any(|&cost| cost > 0))
    };
    let problems: Vec<_> = random(600).filter(costly).collect();
    let features: [fn(&DatedProblem) -> bool; 8] = [
        |it| it.timing.is_daily,
        |it| !it.timing.has_times,
        |it| it.stay.nights() == 0,
        |it| it.stay.travel_days() > 1 && it.group.max_stops() == Some(1),
        |it| it.stay.min_connection() == 0,
        |it| it.group.homes(0)[0].len() > 1,
        |it| it.departures.iter().any(|flight| flight.arrives < flight.departs),
        |it| ranking(it)[0].1 > *it.stay.arrive().start(),
    ];
    assert!(problems.len() > 120, "only {}", problems.len());
    assert_eq!(features.map(|has| problems.iter().any(has)), [true; 8]);
}

#[test]
fn each_feature_of_a_varied_timetable_changes_some_plan() {
    let removals: [fn(&mut DatedProblem); 6] = [
        |it| it.departures.iter_mut().for_each(|flight| flight.runs = Runs::DAILY),
        |it| it.departures.iter_mut().for_each(|flight| flight.offsets = [None; 2]),
        |it| it.departures.iter_mut().for_each(|flight| flight.stops = 0),
        |it| it.timing.has_round_trips = false,
        |it| it.stay = it.stay.clone().with_max_layover(None),
        |it| it.stay = it.stay.clone().with_date_line(false),
    ];
    let matters = |remove: fn(&mut DatedProblem)| {
        varied(1200).any(|dated| {
            let mut plain = dated.clone();
            remove(&mut plain);
            plain != dated && ranking(&plain) != ranking(&dated)
        })
    };
    assert_eq!(removals.map(matters), [true; 6]);
}

#[test]
fn shrinking_leaves_one_traveller_one_day_and_a_few_flights() {
    let flies = |dated: &DatedProblem| ranking(dated).iter().any(|(.., costs)| costs[0] > 0);
    let problems: Vec<_> = random(60).filter(flies).collect();
    assert!(problems.len() >= 5, "only {}", problems.len());
    for dated in problems {
        let smallest =
            shrink_dated(dated, |dated| if flies(dated) { Trial::Fails } else { Trial::Passes });
        assert_eq!(smallest.stay.arrive().start(), smallest.stay.arrive().end());
        assert!(
            smallest.departures.len() <= 8 && smallest.group.travellers().len() == 1,
            "{smallest:?}"
        );
    }
}

/// From 0 by way of 1 to 2 on 3 May, with 45 minutes to change, and straight back the next day.
fn tight_connection() -> Timetable {
    let flight = |from, to, day, hour, minute| {
        let departs = date(2027, 5, day).at(hour, minute, 0, 0);
        Departure::new(Flight::new(from, to, 10), departs, departs + SignedDuration::from_hours(1))
    };
    let flights = [flight(0, 1, 3, 8, 0), flight(1, 2, 3, 9, 45), flight(2, 0, 4, 18, 0)];
    Timetable::new(3, flights, Timing::DATES_AND_TIMES).unwrap()
}

fn third_of_may() -> Stay {
    Stay::new(date(2027, 5, 3)..=date(2027, 5, 3))
}

#[test]
fn each_time_is_just_enough_or_just_too_late() {
    let (timetable, group) = (tight_connection(), problem(3, &[], &[(0, 0)]));
    let works = |stay: Stay| {
        timetable.plan(&group, &stay, 5, &Approach::default()).unwrap().meetings().len()
    };
    let stay = || third_of_may().with_min_connection(45);
    assert_eq!([45, 46].map(|minutes| works(third_of_may().with_min_connection(minutes))), [1, 0]);
    assert_eq!([45, 44].map(|minute| works(stay().with_by(time(10, minute, 0, 0)))), [1, 0]);
    assert_eq!([0, 1].map(|minute| works(stay().with_until(time(18, minute, 0, 0)))), [1, 0]);

    let reasons =
        why_not::explain_dated(&timetable, &group, &third_of_may(), &Approach::default()).unwrap();
    assert_eq!(reasons.obstacles, [Obstacle::NoWayBack { traveller: 0, reached: vec![1] }]);
    assert_eq!(reasons.remedies, [(Change::AllowHomes, 0), (Change::AnyConnection, 2)]);
}

#[test]
fn a_trip_that_does_not_fit_its_rows_is_rejected() {
    let (timetable, group) = (tight_connection(), problem(3, &[], &[(0, 0)]));
    let plan = |stay: Stay| timetable.plan(&group, &stay, 5, &Approach::default()).unwrap();
    let right = plan(third_of_may().with_min_connection(45));
    let trips = right.trips(0).unwrap();
    let flaw = |flaw| Err(Flaw::Trip { rank: 0, traveller: 0, flaw });
    assert_eq!(right.check_trips(0, &trips), Ok(()));

    let mut moved = trips.clone();
    moved[0].departures[1].1.departs += SignedDuration::from_mins(15);
    assert_eq!(right.check_trips(0, &moved), flaw(TripFlaw::NoSuchFlight));
    let mut short = trips.clone();
    short[0].trip.outbound.remove(0);
    short[0].departures.remove(0);
    assert_eq!(right.check_trips(0, &short), flaw(TripFlaw::Broken));

    // With a direct flight, the place works under stricter rules too, but that trip does not.
    let direct = Departure::new(
        Flight::new(0, 2, 99),
        date(2027, 5, 3).at(6, 0, 0, 0),
        date(2027, 5, 3).at(7, 0, 0, 0),
    );
    let more =
        Timetable::new(3, timetable.departures().chain([direct]), Timing::DATES_AND_TIMES).unwrap();
    for stay in [third_of_may(), third_of_may().with_min_connection(45).with_by(time(10, 0, 0, 0))]
    {
        let strict = more.plan(&group, &stay, 5, &Approach::default()).unwrap();
        assert_eq!(strict.check_trips(0, &trips), flaw(TripFlaw::Times));
    }
}

#[test]
fn a_stay_that_makes_no_sense_is_refused() {
    let refusal = |stay: Stay| stay.days().unwrap_err().to_string();
    let backwards = third_of_may().with_arrive(date(2027, 5, 3)..=date(2027, 5, 2));
    assert_eq!(refusal(backwards), "number of days of arrival is 0, expected 1 to 1000");
    assert_eq!(
        refusal(third_of_may().with_travel_days(0)),
        "number of travel days is 0, expected 1 to 1000"
    );
    assert_eq!(
        refusal(Stay::new(date(9999, 1, 1)..=date(9999, 1, 1))),
        "a year is 9999, expected 1000 to 4999"
    );
    let day_trip = third_of_may().with_nights(0).with_by(time(12, 0, 0, 0));
    assert_eq!(day_trip.days(), Err(Error::NoTimeToMeet));
    assert_eq!(day_trip.clone().with_until(time(11, 0, 0, 0)).days(), Err(Error::NoTimeToMeet));

    let without_times = Timetable::new(3, [], Timing::new(false, false)).unwrap();
    let plan = without_times.plan(
        &problem(3, &[], &[(0, 0)]),
        &day_trip.with_nights(1),
        1,
        &Approach::default(),
    );
    assert_eq!(plan.err(), Some(Error::NoTimes.into()));
}
