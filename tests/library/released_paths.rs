//! Names every public path of every release, so that this file stops compiling if one is lost.
//!
//! Some items have had two paths. The documentation shows only one of them, and cargo-semver-checks
//! does not look at the hidden ones. No release has removed a path, so the latest release's list
//! covers all the earlier ones.

#![allow(unused_imports, reason = "the imports are the test")]

use std::any::TypeId;

mod problem {
    use kticket::jiff;
    use kticket::limits::contest::{COUNTRIES, FARE, FLIGHTS, FREE_FLIGHTS};
    use kticket::limits::{
        MAX_COUNTRIES, MAX_DAYS, MAX_FARE, MAX_FLIGHTS, MAX_FREE_FLIGHTS, MAX_HEAD_COUNT,
        MAX_LABEL_BYTES, MAX_LIST_ROWS, MAX_PAID_TRAVEL_DAYS, MAX_PAIRS, MAX_PLACES, MAX_ROW_BYTES,
        MAX_TABLE_BYTES, MAX_WORKBOOK_BYTES,
    };
    use kticket::{
        Answer, Approach, Error, Flight, Meeting, Network, Objective, Problem, Solver, Traveller,
        Wait,
    };
}

mod fast {
    use kticket::fast::{Options, meetings, rank, solve};
}

mod reference {
    use kticket::reference::{costs, meetings, rank, solve};
}

mod itinerary_and_verify {
    use kticket::itinerary::{Leg, Routes, Trip, trips, trips_to_each};
    use kticket::verify::{Failure, Flaw, Method, Proof, TripFlaw};
}

mod format {
    use kticket::format::contest::{
        Instance, ReadError, answer, read, read_with_threads, validate,
    };
    use kticket::format::{is_printable, printable};
}

mod generate {
    use kticket::generate::{
        DatedProblem, HardCase, Recipe, Shape, SuiteCase, Trial, hard_cases, shrink, shrink_dated,
        shrink_instance, shrink_steps, stress_case, stress_recipe, suite,
    };
}

mod plan {
    use kticket::plan::{
        Attendee, Booked, Crowded, FlightToBook, Input, Level, Money, Notice, Outcome, Party,
        RankedPlace, Ranking, Request, RequestError, Topic, TripToBook,
    };
}

mod documented_planning_paths {
    use kticket::plan::table::lists::{
        Listed, Night, Remarks, Stays, Travellers, read_stays, read_travellers,
    };
    use kticket::plan::table::{
        Booking, Column, Columns, Count, DateOrder, DecimalMark, Encoding, FareTable, Limit, Note,
        Options, Places, Question, Reader, Refusal, Role, Skipped, SomeRows, Source, TableError,
        Tally, Unit, When, read, read_cheapest,
    };
    use kticket::plan::timetable::{
        DatedMeeting, DatedTrip, Departure, Plan, Runs, Stay, Timetable, Timing,
    };
    use kticket::plan::why_not::{Change, Obstacle, Reasons, explain, explain_dated};
}

mod hidden_planning_paths {
    use kticket::format::fares::lists::{
        Listed, Night, Remarks, Stays, Travellers, read_stays, read_travellers,
    };
    use kticket::format::fares::{
        Booking, Column, Columns, Count, DateOrder, DecimalMark, Encoding, FareTable, Limit, Note,
        Options, Places, Question, Reader, Refusal, Role, Skipped, SomeRows, Source, TableError,
        Tally, Unit, When, read, read_cheapest,
    };
    use kticket::timetable::{
        DatedMeeting, DatedTrip, Departure, Plan, Runs, Stay, Timetable, Timing,
    };
    use kticket::why_not::{Change, Obstacle, Reasons, explain, explain_dated};
}

#[test]
fn a_hidden_path_names_the_same_type_as_the_documented_path() {
    fn assert_same<Hidden: 'static, Documented: 'static>() {
        assert_eq!(TypeId::of::<Hidden>(), TypeId::of::<Documented>());
    }
    assert_same::<kticket::format::fares::FareTable, kticket::plan::table::FareTable>();
    assert_same::<kticket::timetable::Timetable, kticket::plan::timetable::Timetable>();
    assert_same::<kticket::why_not::Reasons, kticket::plan::why_not::Reasons>();
    assert_same::<kticket::generate::DatedProblem, kticket::plan::timetable::DatedProblem>();
}
