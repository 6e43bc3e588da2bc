//! Tests the options, the output and the refusals of `plan` on plain tables of fares.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::support::{
    Run, assert_contains, assert_ends_with, assert_lacks, assert_starts_with, kticket,
    meetings_by_both_solvers, parse_json,
};

/// A table of fares in one direction.
///
/// With `--both-ways`, the round trips from A and from B cost 2 and 16 to Y, and 10 each to X or Z.
/// Far can be reached only with a stopover.
pub const TABLE: &str =
    "from,to,fare\nA,Z,5\nB,Z,5\nA,X,5\nB,X,5\nA,Y,1\nB,Y,8\nB,Y,9\nZ,Far,1\nA,B,40\n";

/// Runs `plan` with `table` on standard input.
pub fn plan(options: &str, table: &str) -> Run {
    kticket(&format!("plan - {options}"), table)
}

/// Asserts that both solvers give the `expected` places and totals for travellers from A and B.
#[track_caller]
fn assert_ranking(options: &str, expected: &str) {
    let line = format!("plan - --both-ways --from a --from B {options}");
    let meetings = meetings_by_both_solvers(&line, TABLE);
    let ranking: Vec<String> = meetings.iter().map(place_and_total).collect();
    assert_eq!(ranking.join(", "), expected, "{options}");
}

fn place_and_total(meeting: &Value) -> String {
    format!("{} {}", meeting["place"].as_str().unwrap(), meeting["total"])
}

#[test]
fn each_option_changes_the_ranking_as_it_says() {
    assert_ranking("", "Y 18, X 20, Z 20, Far 24");
    assert_ranking("--top 2", "Y 18, X 20");
    assert_ranking("--minimize max", "X 20, Z 20, Far 24, Y 18");
    assert_ranking("--max-stops 0", "Y 18, X 20, Z 20");
    assert_ranking("--allow-homes", "A 18, B 18, Y 18, X 20, Z 20");
    assert_ranking("--only far --only x", "X 20, Far 24");
    assert_ranking("--exclude Z --exclude y", "X 20, Far 24");
    assert_ranking("--free 1", "Y 9, X 10, Z 10, Far 14");
    assert_ranking("--free 2 --from B:0", "X 10, Z 10, Far 16, Y 16");
}

#[test]
fn json_has_names_exact_money_and_trips_in_the_order_given() {
    let table = "B;A;0,10 €\nA;B;0,20 €";
    let text = plan("--from B --from A:1 --allow-homes --top 1 --json", table).answer();
    assert_contains(&text, r#""total":0.10,"#);

    let out = json!({
        "from": "A", "to": "B", "fare": 0.2, "free": true,
        "row": 2, "cells": {"1": "A", "2": "B", "3": "0,20 €"},
    });
    let back = json!({
        "from": "B", "to": "A", "fare": 0.1, "free": false,
        "row": 1, "cells": {"1": "B", "2": "A", "3": "0,10 €"},
    });
    let trips = json!([
        {"home": "B", "cost": 0.0, "outbound": [], "return": []},
        {"home": "A", "cost": 0.1, "outbound": [out], "return": [back]},
    ]);
    let meeting = json!({"place": "B", "total": 0.1, "currency": "€", "trips": trips});
    assert_eq!(parse_json(&text), json!({"meetings": [meeting], "warnings": []}));
}

#[test]
fn many_travellers_get_rows_instead_of_columns() {
    let options = format!("--both-ways --top 2 {}", "--from A ".repeat(9));
    assert_starts_with(
        &plan(&options, TABLE).answer(),
        "#  place  total\n1  Y         18\n2  X         90\n\nplace   Y   X\nfrom A  2  10\n",
    );
}

#[test]
fn rows_without_a_fare_get_one_warning() {
    let table = "A,B,1\nB,A,0\nB,A,\nB,A,0\nB,A,7";
    let run = plan("--from A", table);
    assert_eq!(
        run.stderr,
        "warning: skipped 3 rows with no fare (1 empty, 2 zero), starting at row 2; \
         --zero-is-free keeps the zeros\n"
    );
    assert_contains(&run.stdout, "Meet in B for 8 in all.");
    assert_contains(&plan("--from A --zero-is-free", table).stdout, "Meet in B for 1 in");
}

#[test]
fn an_unknown_place_is_refused_with_the_nearest_names() {
    assert_eq!(
        plan("--from Fra:2", TABLE).refusal(),
        "error: --from: the table has no place \"Fra\"; the nearest are \"Far\", \"A\", \"B\"\n"
    );
    let refusal = plan("--from A --only Q", TABLE).refusal();
    assert_starts_with(&refusal, "error: --only: the table has no");
}

#[test]
fn bad_arguments_are_refused() {
    let refusal = |options| plan(options, TABLE).refusal();
    assert_contains(&refusal("--from A:x"), "free flights is \"x\", expected 0 to 1000");
    assert_contains(&refusal("--from A:1001"), "expected 0 to 1000");
    assert_contains(&refusal("--from A --top 0"), "--top");
    assert_contains(&refusal(""), "--from");
}

#[test]
fn an_ambiguous_fare_is_refused_until_the_decimal_mark_is_given() {
    let table = "A,B,1.234";
    let refusal = plan("--from A", table).refusal();
    assert_starts_with(&refusal, "error: standard input: row 1, column 3");
    let text = plan("--from A --both-ways --decimal-mark comma", table).answer();
    assert_contains(&text, "Meet in B for 2468 in all.");
}

#[test]
fn a_name_may_hold_a_colon() {
    let text = plan("--both-ways --from Gate:1 --from Gate:1:2", "Gate:1,B,5").answer();
    assert_contains(&text, "Meet in B for 10 in all.");
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    let name = "B\x1b[2J\u{9b}\x7f\u{202e}\nC";
    let table = format!("A,\"{name}\",5");
    let is_harmless = |character: char| matches!(character, '\n' | ' '..='~');
    for options in ["--from A --both-ways", "--from A --both-ways --json", "--from A", "--from B"] {
        let run = plan(options, &table);
        let text = run.stdout + &run.stderr;
        assert!(text.chars().all(is_harmless), "{text:?}");
        assert_contains(&text, "[2J");
        assert_lacks(&text, "\nC");
    }
    let document = parse_json(&plan("--from A --both-ways --json", &table).answer());
    assert_eq!(document["meetings"][0]["place"], name);
}

/// Asserts that `--verify` leaves the plan as it is, and names its `method` on standard error.
#[track_caller]
fn assert_verified(options: &str, method: &str) {
    let options = format!("--both-ways --from A --from B:1 {options}");
    let verified = plan(&format!("{options} --verify"), TABLE);
    assert_eq!(verified.stdout, plan(&options, TABLE).answer());
    let claims = "each traveller's cost, the totals, and the ranking of 4 places; replayed 2 trips";
    assert_eq!(verified.stderr, format!("verified {method}: {claims}\n"));
}

#[test]
fn a_proof_says_what_it_rests_on() {
    assert_verified("", "from every label");
    assert_verified("--max-stops 1", "against the reference");
}

/// Plans on a table with a blank row, a repeated header and a control character.
fn plan_with_airlines(options: &str) -> Run {
    let table =
        "from,to,fare,airline,link,link\nA,B,90,Finch,f,\n\nA,B,70,Wren,w\u{1b},\nB,A,20,Finch,g,";
    plan(&format!("--from A:1 {options}"), table)
}

#[test]
fn a_flight_names_the_row_to_book() {
    let text = plan_with_airlines("").answer();
    assert_ends_with(
        &text,
        "70  free  row 4  Wren   cheapest of 2 rows, up to 90\n  back  B -> A  20        row 5  Finch\n",
    );
    let json = plan_with_airlines("--json").answer();
    assert_contains(&json, r#""airline":"Wren","link":"w\u001b","link (6)":""}"#);
}

#[test]
fn a_reversed_flight_names_the_same_row() {
    let json = plan("--from B --both-ways --json", "from,to,fare\nA,B,5").answer();
    assert_eq!(json.matches(r#""row":2,"#).count(), 2);
}

#[test]
fn show_chooses_the_cells_beside_a_flight() {
    let text = plan_with_airlines("--show link --show 3").answer();
    assert_contains(&text, "free  row 4  w\\u{1b}  70  cheapest of");
    let refusal = plan_with_airlines("--show cabin").refusal();
    assert_starts_with(&refusal, "error: --show: there is no column \"cabin\"");
}

#[test]
fn where_chooses_the_rows() {
    let text = plan_with_airlines("--where Airline=FINCH").answer();
    assert_contains(&text, "90  free  row 2  Finch\n");
    let refusal = plan_with_airlines("--where airline=Lark").refusal();
    assert_contains(&refusal, "has \"Finch\", \"Wren\"");
}

/// Returns the number of commands that a refusal suggests, and asserts that each of them succeeds.
#[track_caller]
fn count_working_suggestions(options: &str, table: &str) -> usize {
    let refusal = plan(&format!("--from A {options}"), table).refusal();
    let suggestions: Vec<&str> =
        refusal.lines().filter_map(|line| line.strip_prefix("  kticket ")).collect();
    for suggestion in &suggestions {
        assert_eq!(kticket(suggestion, table).code, Some(0), "{suggestion}");
    }
    suggestions.len()
}

#[test]
fn each_suggested_command_settles_the_question() {
    let two_fares = "from,to,adult fare,\"child, fare\"\nA,B,20,10\nB,A,21,11";
    assert_eq!(count_working_suggestions("", two_fares), 2);

    let no_header = "# x\nA B 1 2\nB A 3 4";
    assert_eq!(count_working_suggestions("", no_header), 2);

    let ambiguous_dates = "from,to,fare,date\nA,B,5,04/04/2027\nB,A,5,04/05/2027";
    assert_eq!(count_working_suggestions("--arrive 2027-04-04", ambiguous_dates), 2);

    let unknown_headers = "from,to,fare,x,y,z\nA,B,5,2027-04-04,9:00,10:00";
    assert_eq!(count_working_suggestions("--arrive 2027-04-04", unknown_headers), 1);
}

const WITH_LONG_NAMES: &str =
    "from,to,fare\nKraków,\"Arlo Springs, NX\",5\nPortland OR,Portland ME,5";

#[test]
fn names_are_matched_loosely() {
    let run = plan("--both-ways --from krakow --only 'arlo springs'", WITH_LONG_NAMES);
    assert_eq!(
        run.stderr,
        "note: --from \"krakow\" is taken for \"Kraków\"\n\
         note: --only \"arlo springs\" is taken for \"Arlo Springs, NX\"\n"
    );
    assert_contains(&run.stdout, "for 10 in all");
}

#[test]
fn all_names_that_do_not_match_are_reported_at_once() {
    let refusal = plan("--from Portland --from Arl:1 --exclude Oslo", WITH_LONG_NAMES).refusal();
    assert_eq!(refusal.lines().count(), 3, "{refusal}");
    assert_contains(&refusal, "could be \"Portland ME\", \"Portland OR\"");
}

#[test]
fn a_traveller_may_have_several_airports_unless_the_plus_is_a_name() {
    let table = "A,X,1\nX,A,9\nB,X,9\nX,B,2\nA,B,1\nB,A,1";
    assert_contains(
        &plan("--from A+B --max-stops 0", table).answer(),
        "from A+B pays 3 (2 flights)\n  out   A -> X  1\n  back  X -> B  2\n",
    );

    let with_plus_in_name = format!("{table}\nA+B,X,20\nX,A+B,20");
    let text = plan("--from a+b --only X", &with_plus_in_name).answer();
    assert_contains(&text, "Meet in X for 40 in all.");
}
