//! A program can ask a `RequestError` for its kind.

use std::io;

use kticket::Error;
use kticket::jiff::civil::{date, time};
use kticket::plan::table::Options;
use kticket::plan::timetable::Stay;
use kticket::plan::{Input, Request, RequestError, RequestErrorKind};
use kticket::verify::{Failure, Flaw};

const FARES: &str = "from,to,fare\nArlo,Cresk,20\nCresk,Arlo,30";

/// Fares that have dates, but no times of day.
const DATED_FARES: &str = "date,from,to,fare\n2031-05-07,Arlo,Cresk,20\n2031-05-08,Cresk,Arlo,30";

fn input(text: &str) -> Input<'_> {
    Input::reader("table", text.as_bytes())
}

/// Returns a request for one traveller who lives in Arlo.
fn request(fares: Input<'_>) -> Request<'_> {
    Request::new(fares).with_homes(["Arlo"])
}

fn meeting_dates() -> Stay {
    Stay::new(date(2031, 5, 7)..=date(2031, 5, 7))
}

fn error_of(request: Request<'_>) -> RequestError {
    request.plan().unwrap_err()
}

/// Checks that `request` fails with a `Conflict` of this `kind`, and returns its message.
#[track_caller]
fn assert_conflict(request: Request<'_>, kind: RequestErrorKind) -> String {
    let error = error_of(request);
    assert!(matches!(error, RequestError::Conflict(_)), "{error:?}");
    assert_eq!(error.kind(), kind, "{error}");
    error.to_string()
}

#[test]
fn an_input_that_cannot_be_opened() {
    let missing = Input::opened_by("fares", || Err::<io::Empty, _>(io::ErrorKind::NotFound.into()));
    assert_eq!(error_of(request(missing)).kind(), RequestErrorKind::Open);
}

#[test]
fn a_table_that_cannot_be_read() {
    assert_eq!(error_of(request(input(""))).kind(), RequestErrorKind::Table);
}

#[test]
fn each_unknown_name_has_a_line_without_the_prefix_of_the_binary() {
    let error = error_of(request(input(FARES)).with_homes(["Nowhere", "Elsewhere"]));
    assert_eq!(error.kind(), RequestErrorKind::Names);
    let message = error.to_string();
    assert_eq!(message.lines().count(), 2, "{message}");
    assert!(message.lines().all(|line| line.starts_with("--from: ")), "{message}");
    assert!(!message.contains("error:"), "{message}");
}

#[test]
fn both_ways_conflicts_with_dates() {
    let fares = input(DATED_FARES).with_options(Options::default().with_both_ways(true));
    let request = request(fares).with_dates(meeting_dates());
    assert_conflict(request, RequestErrorKind::BothWaysWithDates);
}

#[test]
fn a_meeting_of_no_nights_needs_times_of_day() {
    let request = request(input(DATED_FARES)).with_dates(meeting_dates()).with_nights(0);
    assert_conflict(request, RequestErrorKind::NoTimeToMeet);
}

#[test]
fn rules_about_times_conflict_with_a_table_without_times() {
    let dated = |dates| request(input(DATED_FARES)).with_dates(dates);

    let by_noon = meeting_dates().with_by(time(12, 0, 0, 0));
    let message = assert_conflict(dated(by_noon), RequestErrorKind::NoTimes);
    assert!(message.starts_with("--by, "), "{message}");

    let short_layovers = meeting_dates().with_max_layover(120);
    let message = assert_conflict(dated(short_layovers), RequestErrorKind::NoTimes);
    assert!(message.starts_with("--max-layover, --by, "), "{message}");
}

#[test]
fn free_flights_conflict_with_round_trips() {
    let fares = input(FARES).with_options(Options::default().with_round_trips(true));
    let request = request(fares).with_free_flights(1);
    assert_conflict(request, RequestErrorKind::FreeFlightsWithRoundTrips);
}

#[test]
fn a_shown_column_must_be_in_the_table() {
    assert_conflict(request(input(FARES)).with_shown(["airline"]), RequestErrorKind::ShownColumn);
}

#[test]
fn the_words_of_another_conflict_in_a_name_do_not_change_the_kind() {
    let no_nights = request(input(DATED_FARES)).with_dates(meeting_dates()).with_nights(0);
    let other_message = error_of(no_nights).to_string();

    let as_a_column = request(input(FARES)).with_shown([&other_message]);
    assert_conflict(as_a_column, RequestErrorKind::ShownColumn);

    let as_a_home = request(input(FARES)).with_homes([&other_message]);
    assert_eq!(error_of(as_a_home).kind(), RequestErrorKind::Names);
}

#[test]
fn a_conflict_that_a_program_wrote_has_a_kind_of_its_own() {
    for message in ["", "the venue is closed", "try --show: it may help"] {
        let error = RequestError::Conflict(message.into());
        assert_eq!(error.kind(), RequestErrorKind::OtherConflict, "{message}");
    }
}

#[test]
fn a_request_needs_travellers() {
    assert_eq!(error_of(Request::new(input(FARES))).kind(), RequestErrorKind::NoTravellers);
}

#[test]
fn numbers_must_be_within_their_limits() {
    let too_many_nights = request(input(FARES)).with_nights(u32::MAX);
    assert_eq!(error_of(too_many_nights).kind(), RequestErrorKind::OutOfRange);

    let too_many_free_flights = request(input(FARES)).with_free_flights(u32::MAX);
    assert_eq!(error_of(too_many_free_flights).kind(), RequestErrorKind::OutOfRange);
}

/// No small request fails in these ways, so the errors are made directly.
#[test]
fn each_other_failure_has_a_kind() {
    let kind_of = |error: Error| RequestError::from(error).kind();
    assert_eq!(kind_of(Error::TotalTooLarge { travellers: 100 }), RequestErrorKind::TooLarge);
    assert_eq!(kind_of(Error::MemoryLimit { bytes: u64::MAX }), RequestErrorKind::TooLarge);
    assert_eq!(kind_of(Error::OutOfMemory { bytes: 1 << 40 }), RequestErrorKind::OutOfMemory);
    assert_eq!(kind_of(Error::NoRoundTrip { place: 0 }), RequestErrorKind::OtherFailure);

    let failed_proof = RequestError::from(Failure::from(Flaw::Order { rank: 0 }));
    assert_eq!(failed_proof.kind(), RequestErrorKind::ProofFailed);
}
