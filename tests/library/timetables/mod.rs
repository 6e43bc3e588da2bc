//! Tests of plans from timetables.
//!
//! The tests in this file draw small random timetables, each with travellers, rules and dates, and
//! compare their plans with those of the oracle in `dated_oracle.rs`. `fixed_cases.rs` has cases
//! whose answers are known.

mod fixed_cases;

use std::num::NonZero;

use kticket::fast::Options;
use kticket::plan::timetable::{DatedProblem, Runs, shrink_dated};
use kticket::{Approach, Solver};
use pretty_assertions::assert_eq;

use crate::dated_oracle::{self, BestDay, check_plan};
use crate::support::{case_seed, fails_if};

/// Returns `count` random problems, whose flights have only places, fares and times.
fn plain_problems(count: u64) -> impl Iterator<Item = DatedProblem> {
    (0..count).map(|index| DatedProblem::random(case_seed(index), 48).unwrap())
}

/// Returns `count` random problems that also have weekdays, seasons, offsets, durations, stops,
/// round trips, the date line and a longest layover.
fn varied_problems(count: u64) -> impl Iterator<Item = DatedProblem> {
    (0..count).map(|index| DatedProblem::varied(case_seed(index), 64).unwrap())
}

fn by_reference() -> Approach {
    Approach::default().with_solver(Solver::Reference)
}

/// Asserts that the plan by `approach` is the oracle's. A failing problem is shrunk for the report.
fn assert_plan_is_right(dated: &DatedProblem, approach: Approach) {
    let fails = |candidate: &DatedProblem| check_plan(candidate, &approach).is_err();
    if !fails(dated) {
        return;
    }
    let smallest = shrink_dated(dated.clone(), |candidate| fails_if(fails(candidate)));
    let reason = check_plan(&smallest, &approach).unwrap_err();
    panic!("{reason}\n\nby {approach:?}\non {smallest:#?}");
}

/// Returns the extra nights of the first traveller at each of the `top` best places.
fn extra_nights_of_first_traveller(dated: &DatedProblem, top: usize) -> Vec<u32> {
    let timetable = dated.timetable().unwrap();
    let plan = timetable.plan(&dated.group, &dated.stay, top, &Approach::default()).unwrap();
    (0..top).map(|rank| plan.extra_nights(rank, 0)).collect()
}

/// The fast solver takes its configurations in turn, one for each problem.
#[test]
fn both_solvers_match_the_oracle_and_are_proved() {
    let problems = plain_problems(500).chain(varied_problems(1200));
    let configurations = Options::every_path().into_iter().cycle();
    for (dated, options) in problems.zip(configurations) {
        assert_plan_is_right(&dated, Approach::default().with_options(options).with_proof(true));
        assert_plan_is_right(&dated, by_reference());
    }
}

#[test]
fn a_week_of_travel_days_is_paid_as_the_oracle_pays_it() {
    let mut long_stays = 0;
    for (index, dated) in (0..).zip(varied_problems(120)) {
        let mut dated = dated.with_night_costs(index);
        dated.stay = dated.stay.with_travel_days(7);
        assert_plan_is_right(&dated, Approach::default().with_proof(true));

        let extra_nights = extra_nights_of_first_traveller(&dated, 9);
        long_stays += extra_nights.iter().filter(|&&nights| nights > 2).count();
    }
    assert!(long_stays > 0, "nobody stayed for over two extra nights");
}

#[test]
fn nights_before_and_after_the_meeting_are_paid_as_the_oracle_pays_them() {
    let mut changed_rankings = 0;
    let mut plans_with_extra_nights = 0;
    for (index, with_free_nights) in (0..).zip(varied_problems(500)) {
        let dated = with_free_nights.clone().with_night_costs(index);
        assert_plan_is_right(&dated, Approach::default().with_proof(index % 2 == 0));
        assert_plan_is_right(&dated, by_reference());

        if dated_oracle::ranking(&dated) != dated_oracle::ranking(&with_free_nights) {
            changed_rankings += 1;
        }
        if extra_nights_of_first_traveller(&dated, 1)[0] > 0 {
            plans_with_extra_nights += 1;
        }
    }
    assert!(changed_rankings > 25, "only {changed_rankings}");
    assert!(plans_with_extra_nights > 10, "only {plans_with_extra_nights}");
}

#[test]
fn days_side_by_side_give_the_same_plan() {
    let thread_limits = [1, 2, 3, 8].into_iter().cycle();
    for (dated, threads) in plain_problems(80).zip(thread_limits) {
        let options =
            Options::default().with_threads(true).with_thread_limit(NonZero::new(threads));
        assert_plan_is_right(&dated, Approach::default().with_options(options));
    }
}

/// Each feature must occur in some problem that has a meeting for which someone pays.
#[test]
fn random_timetables_have_meetings_under_every_rule() {
    let someone_pays = |meeting: &BestDay| meeting.costs.iter().any(|&cost| cost > 0);
    let problems: Vec<DatedProblem> = plain_problems(600)
        .filter(|dated| dated_oracle::ranking(dated).iter().any(someone_pays))
        .collect();
    assert!(problems.len() > 120, "only {}", problems.len());
    let assert_some_has = |feature: &str, has_feature: fn(&DatedProblem) -> bool| {
        assert!(problems.iter().any(has_feature), "no problem has {feature}");
    };

    assert_some_has("daily flights", |dated| dated.timing.is_daily);
    assert_some_has("dates without times", |dated| !dated.timing.has_times);
    assert_some_has("a day trip", |dated| dated.stay.nights() == 0);
    assert_some_has("several travel days with one stopover", |dated| {
        dated.stay.travel_days() > 1 && dated.group.max_stops() == Some(1)
    });
    assert_some_has("instant connections", |dated| dated.stay.min_connection() == 0);
    assert_some_has("several homes", |dated| {
        let [starts, _] = dated.group.homes(0);
        starts.len() > 1
    });
    assert_some_has("a landing before its departure", |dated| {
        dated.departures.iter().any(|flight| flight.arrives < flight.departs)
    });
    assert_some_has("a best day after the first", |dated| {
        dated_oracle::ranking(dated)[0].arrive > *dated.stay.arrive().start()
    });
}

/// Asserts that removing `feature` changes the oracle's ranking for some varied problem.
#[track_caller]
fn assert_feature_matters(feature: &str, remove: fn(&mut DatedProblem)) {
    let matters = varied_problems(1200).any(|dated| {
        let mut without = dated.clone();
        remove(&mut without);
        without != dated && dated_oracle::ranking(&without) != dated_oracle::ranking(&dated)
    });
    assert!(matters, "no plan depends on {feature}");
}

#[test]
fn each_feature_of_a_varied_timetable_changes_some_plan() {
    assert_feature_matters("weekdays and seasons", |dated| {
        for flight in &mut dated.departures {
            flight.runs = Runs::DAILY;
        }
    });
    assert_feature_matters("offsets", |dated| {
        for flight in &mut dated.departures {
            flight.offsets = [None; 2];
        }
    });
    assert_feature_matters("a row's own stops", |dated| {
        for flight in &mut dated.departures {
            flight.stops = 0;
        }
    });
    assert_feature_matters("round trips", |dated| dated.timing.has_round_trips = false);
    assert_feature_matters("the longest layover", |dated| {
        dated.stay = dated.stay.clone().with_max_layover(None);
    });
    assert_feature_matters("the date line", |dated| {
        dated.stay = dated.stay.clone().with_date_line(false);
    });
}

#[test]
fn shrinking_leaves_one_traveller_one_day_and_a_few_flights() {
    let first_traveller_pays = |dated: &DatedProblem| {
        dated_oracle::ranking(dated).iter().any(|meeting| meeting.costs[0] > 0)
    };
    let problems: Vec<DatedProblem> = plain_problems(60).filter(first_traveller_pays).collect();
    assert!(problems.len() >= 5, "only {}", problems.len());

    for dated in problems {
        let smallest = shrink_dated(dated, |candidate| fails_if(first_traveller_pays(candidate)));
        assert_eq!(smallest.stay.arrive().start(), smallest.stay.arrive().end());
        assert_eq!(smallest.group.travellers().len(), 1, "{smallest:?}");
        assert!(smallest.departures.len() <= 8, "{smallest:?}");
    }
}
