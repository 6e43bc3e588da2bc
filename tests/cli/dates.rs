//! Tests `plan` on tables with dates and times.

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::{
    Run, assert_contains, assert_ends_with, assert_lacks, kticket, meetings_by_both_solvers,
    parse_json,
};

/// The start of a command that plans on the example timetable, with one traveller from Oslo.
const PLAN_FROM_OSLO: &str = "plan docs/examples/timetable.csv --from Oslo";

fn plan(options: &str) -> Run {
    kticket(&format!("{PLAN_FROM_OSLO} {options}"), "")
}

/// Asserts that both solvers give the `expected` ranking, which has the place, the total and the
/// day of the month for each meeting.
#[track_caller]
fn assert_ranking(options: &str, expected: &str) {
    let meetings = meetings_by_both_solvers(&format!("{PLAN_FROM_OSLO} {options}"), "");
    let ranking: Vec<String> = meetings.iter().map(place_total_and_day).collect();
    assert_eq!(ranking.join(", "), expected, "{options}");
}

fn place_total_and_day(meeting: &Value) -> String {
    let place = meeting["place"].as_str().unwrap();
    let date = meeting["arrive"].as_str().unwrap();
    let day = &date["YYYY-MM-".len()..];
    format!("{place} {} {day}", meeting["total"])
}

#[test]
fn each_option_changes_the_plan_as_it_says() {
    assert_ranking("--from Lisbon --arrive 2027-05-04", "Prague 351 04");
    assert_ranking("--from Lisbon --arrive 2027-05-03..2027-05-05", "Prague 321 05");
    assert_ranking("--from Lisbon --arrive 2027-05-04 --nights 2", "Prague 321 04");
    assert_ranking("--from Lisbon --arrive 2027-05-04 --min-connection 111", "Prague 376 04");
    assert_ranking("--from Lisbon --arrive 2027-05-04 --travel-days 2", "Prague 281 04");
    assert_ranking("--from Lisbon+Porto --arrive 2027-05-04", "Prague 322 04");
    assert_ranking("--from Lisbon+Porto --arrive 2027-05-04 --by 14:00", "Prague 351 04");
    assert_ranking("--from Lisbon+Porto:1 --arrive 2027-05-04", "Prague 256 04");
    assert_ranking(
        "--from Lisbon --arrive 2027-05-05 --nights 0 --by 14:30 --until 15:20",
        "Prague 351 05",
    );
}

#[test]
fn json_has_the_dates_of_the_meeting_and_of_each_flight() {
    let document = parse_json(&plan("--arrive 2027-05-04 --json").answer());
    let meeting = &document["meetings"][0];
    assert_eq!(meeting["arrive"], "2027-05-04");
    assert_eq!(meeting["leave"], "2027-05-05");

    let flight = &meeting["trips"][0]["return"][0];
    assert_eq!(flight["departs"], "2027-05-05T18:40");
    assert_eq!(flight["arrives"], "2027-05-05T20:45");
    assert_eq!(flight["row"], 6);
    assert_eq!(flight["cells"]["flight"], "FN102");
}

#[test]
fn without_arrive_the_dates_are_ignored_with_a_warning() {
    let run = plan("--from Lisbon");
    assert_contains(&run.stderr, "are ignored");
    assert_contains(&run.stderr, "--arrive");
    let flight = "Oslo -> Prague   €64  row 4   2027-05-04 07:10  2027-05-04 09:15  FN101  cheapest of 3 rows";
    assert_contains(&run.stdout, flight);
}

#[test]
fn when_no_day_works_the_plan_says_why() {
    let outside_table = plan("--arrive 2027-06-01").answer();
    assert_contains(&outside_table, "The table has flights from 2027-05-03 to 2027-05-07.\n");

    let too_tight = plan("--from Porto+Lisbon --arrive 2027-05-05 --min-connection 171").answer();
    assert_contains(&too_tight, "lower --min-connection: then Prague works.");

    assert_contains(
        &plan("--from Porto --arrive 2027-05-03").answer(),
        "from Porto cannot get out to any possible meeting place on flights on 2027-05-03.",
    );
}

#[track_caller]
fn assert_refused(options: &str, reason: &str) {
    assert_contains(&plan(options).refusal(), reason);
}

#[test]
fn options_that_cannot_hold_are_refused_with_the_reason() {
    assert_refused("--arrive 2027-05-04 --both-ways", "does not run backwards");
    assert_refused("--arrive 2027-05-04 --nights 0", "needs both --by and --until");
    assert_refused(
        "--arrive 2027-05-04 --nights 0 --by 12:00 --until 11:00",
        "no later than --until",
    );
    assert_refused("--arrive 2027-02-30", "a day that exists");
    assert_refused("--arrive 2027-05-04..2027-05-03", "before the first");
    assert_refused("--arrive 2027-05-04..2037-05-03", "expected 1 to 1000");
    assert_refused("--arrive 2027-05-04 --by 25:00", "from 00:00 to 23:59");
    assert_refused("--arrive 2027-05-04 --when departs --by 12:00", "need times");
    assert_refused("--arrive 2027-05-04 --when day", "there is no column \"day\"");
    assert_refused("--nights 2", "--arrive");
}

#[test]
fn the_trip_with_the_least_waiting_is_shown_with_its_layovers_and_its_length() {
    let table = "from,to,date,departs,arrives,duration,fare\n\
                 A,B,2031-05-06,05:00,07:00,1h,5\n\
                 A,B,2031-05-06,12:00,14:00,1h,5\n\
                 B,C,2031-05-06,15:30,17:00,1h 30m,5\n\
                 C,A,2031-05-07,9:00,10:00,,5";
    let answer = |options: &str| {
        kticket(&format!("plan - --from A --only C --arrive 2031-05-06 {options}"), table).answer()
    };
    let flights = concat!(
        "  out   A -> B  5  row 3  2031-05-06 12:00 -> 14:00\n",
        "        B -> C  5  row 4  2031-05-06 15:30 -> 17:00",
        "  after a layover of 1h 30m  out in 4h 00m\n",
        "  back  C -> A  5  row 5  2031-05-07 09:00 -> 10:00\n",
    );
    assert_ends_with(&answer(""), flights);

    let document = parse_json(&answer("--json --max-layover 90"));
    let trip = &document["meetings"][0]["trips"][0];
    assert_eq!(trip["outbound"][1]["layover_minutes"], 90);
    assert_eq!(trip["outbound_minutes"], 240);
    assert_eq!(trip["return_minutes"], Value::Null);

    assert_contains(&answer("--max-layover 89"), "raise --max-layover: then C works");
}

#[test]
fn a_row_with_several_fares_is_one_flight_that_may_be_westward() {
    let table = "from,to,x,y,departs,arrives\nA,B,5,6,08:00,07:30\nB,A,5,6,08:00,09:00";
    let run = kticket("plan - --from A --arrive 2031-05-06 --columns 1,2,3+4", table);
    assert_contains(&run.stderr, "row 2 lands a little earlier by the clock than it leaves, so");
}

/// Returns standard error for a table with the extra `headers`, and the same `cells` in each row.
fn messages_on_times(headers: &str, cells: &str) -> String {
    let table = format!("from,to,fare,{headers}\nA,B,5,{cells}\nB,A,5,{cells}");
    kticket("plan - --from A --arrive 2031-05-06 --json", &table).stderr
}

#[test]
fn a_landing_shortly_before_its_departure_gets_a_warning() {
    let messages = messages_on_times("departs,arrives", "08:00,05:00");
    assert_contains(&messages, "warning: row 2 lands a little earlier");
}

#[track_caller]
fn assert_noted_without_warning(headers: &str, cells: &str, note: &str) {
    let messages = messages_on_times(headers, cells);
    assert_contains(&messages, note);
    assert_lacks(&messages, "warning");
}

#[test]
fn other_assumptions_about_times_get_only_a_note() {
    let times = "departs,arrives";
    assert_noted_without_warning(times, "08:00,04:59", "--travel-days 2 allows them");
    assert_noted_without_warning(times, "08:00Z,09:00+00:00", "note: all times are in UTC");
    assert_noted_without_warning(times, "6 May 08:00,6 May 09:00", "nearest to 2031-05-06");
    assert_noted_without_warning("date,duration", "2031-05-06,2.5", "as the duration, in hours");
    assert_noted_without_warning(
        "days,carrier",
        "135,Wren",
        "as days of the week, starting with Monday",
    );
}
