//! Tests what `plan` prints about the rows that it beat, and about the columns that it did not use.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::{Tables, assert_contains, assert_ends_with, assert_lacks, parse_json};

const FARES: &str = "from,to,fare,kind,status\n\
                     A,B,$90.00,adult,cancelled\n\
                     A,B,$10.00,student,cancelled\n\
                     A,B,$45.50,adult,cancelled\n\
                     B,A,$20.00,adult,scheduled\n\
                     B,A,$20.00,adult,scheduled\n";

fn fares_and_hotels() -> Tables {
    Tables::new().with("f", FARES).with("s", "place,cost\nB,70\nB,30")
}

#[test]
fn a_flight_and_a_hotel_say_what_they_beat() {
    assert_ends_with(
        &fares_and_hotels().plan("f --from A --stay s --nights 2").stdout,
        "  out   A -> B  $10.00  row 3  cheapest of 3 rows, up to $90.00\n  \
           back  B -> A  $20.00  row 5\n  \
           stay  2 nights  $30.00 a night  cheapest of 2 rows, up to $70.00\n",
    );
}

#[test]
fn json_says_the_same() {
    let document = parse_json(&fares_and_hotels().plan("f --from A --stay s --json").stdout);
    let meeting = &document["meetings"][0];
    assert_eq!(meeting["stay_cheapest_of"], json!({"rows": 2, "up_to": 70.0}));
    let trip = &meeting["trips"][0];
    assert_eq!(trip["outbound"][0]["cheapest_of"], json!({"rows": 3, "up_to": 90.0}));
    assert_eq!(trip["inbound"][0].get("cheapest_of"), None);
}

#[test]
fn only_rows_for_the_same_flight_of_a_timetable_are_beaten() {
    let fares = "from,to,date,fare\nA,B,2031-05-06,5\nA,B,2031-05-06,7\nA,B,2031-05-05,9\n\
                 B,A,2031-05-07,1";
    let run = Tables::new().with("f", fares).plan("f --from A --arrive 2031-05-06 --travel-days 2");
    assert_contains(&run.stdout, "2031-05-06  cheapest of 2 rows, up to 7\n");
}

#[test]
fn a_round_trip_fare_says_what_it_beat_once() {
    let run =
        Tables::new().with("f", "from,to,fare\nA,B,5\nA,B,7").plan("f --from A --round-trips");
    assert_eq!(run.stdout.matches("cheapest of 2 rows, up to 7").count(), 1, "{}", run.stdout);
}

#[test]
fn the_warning_starts_with_the_column_in_which_the_winner_differs() {
    assert_ends_with(
        &fares_and_hotels().plan("f --from A").stderr,
        "warning: cheaper rows won over others that differ in column 4 \"kind\": \"student\" over \"adult\"\n  \
         also not used: column 5 \"status\" (booked: \"scheduled\", \"cancelled\")\n  \
         to keep some rows: --where kind=VALUE    to accept them all: --ignore kind\n",
    );
}

#[test]
fn a_value_that_beat_another_is_warned_of_even_if_none_repeats() {
    let fares = "from,to,fare,zq\nA,B,1,student\nA,B,9,adult";
    let run = Tables::new().with("f", fares).plan("f --from A --both-ways");
    assert_contains(&run.stderr, "\"student\" over \"adult\"");
}

#[test]
fn a_row_at_the_same_price_is_not_said_to_be_beaten() {
    let fares = "from,to,fare,zq\nA,B,5,student\nA,B,5,adult\nA,B,9,student";
    let run = Tables::new().with("f", fares).plan("f --from A --both-ways");
    assert_contains(&run.stderr, "may matter: column 4 \"zq\" (booked: \"student\")");
}

/// Returns what `plan` says about the travellers in `list`.
fn stderr_for_list(list: &str, options: &str) -> String {
    let tables = Tables::new().with("f", "from,to,fare\nA,B,1\nB,A,1").with("t", list);
    tables.plan(&format!("f --travellers t {options}")).stderr
}

#[test]
fn whole_numbers_may_be_head_counts_unless_they_number_the_rows() {
    let stderr_for_cells = |cells: &str| {
        let rows: String = cells.split(' ').map(|cell| format!("A,{cell}\n")).collect();
        stderr_for_list(&format!("from,zq\n{rows}"), "")
    };
    for cells in ["7", "3 4", "2.0  5", "2 1 3", " 2"] {
        assert_contains(&stderr_for_cells(cells), "if it counts people: --role t=zq=count");
    }
    for cells in ["1 2 3", "0 1", "101 102 103 104", "1.5 2", "5551234567 2", "no none"] {
        assert_lacks(&stderr_for_cells(cells), "=count");
    }
    assert_lacks(&stderr_for_list("from,Staff ID\nA,7\nA,3", ""), "=count");
    let filtered = stderr_for_list("from,zq,ok\nA,1,y\nA,2,n\nA,3,y", "--where t=ok=y");
    assert_lacks(&filtered, "warning");
}

#[test]
fn the_advice_for_a_second_head_count_keeps_the_first() {
    let stderr = stderr_for_list("from,people,Kinder\nA,2,3", "");
    assert_contains(&stderr, "--role t=people=count --role t=Kinder=count");
}

#[test]
fn the_warning_about_a_wide_list_has_at_most_five_lines() {
    let headers: String = (0..60).map(|column| format!(",question {column}x")).collect();
    let list = format!("from{headers}\nA{0}\nA{0}\nA{1}", ",yes".repeat(60), ",no".repeat(60));
    let stderr = stderr_for_list(&list, "");
    let (_, warning) = stderr.split_once("warning: t: the plan counts 3 rows").unwrap();
    assert_eq!(warning.lines().count(), 5, "{stderr}");
    assert_contains(warning, " more\n  to keep some rows");
}

#[test]
fn only_dates_that_could_be_those_of_collection_are_offered_that_role() {
    let is_offered = |headers: &str, cells: &str| {
        let fares = format!("from,to,fare,{headers}\nA,B,1,{cells}");
        let run = Tables::new().with("f", fares).plan("f --from A --both-ways");
        assert_eq!(run.code, Some(0), "{}", run.stderr);
        run.stderr.contains("=collected")
    };
    assert!(is_offered("date", "2031-01-01"));
    assert!(is_offered("departure,zq", "2031-05-06,2031-01-01 09:00"));
    assert!(!is_offered("departure", "2031-05-06"));
    assert!(!is_offered("date", "6 May"));
    assert!(!is_offered("zq", "46486"));
    assert!(!is_offered("scraped,date", "2031-01-01,2031-05-06"));
}
