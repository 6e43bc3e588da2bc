//! Tests what `plan` does with the columns that change the answer, and says of those it ignores.

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::{
    Run, assert_contains, assert_ends_with, assert_lacks, assert_starts_with, kticket, parse_json,
};

/// A table in which the columns "zorp" and "class" are not used.
const WITH_UNUSED_COLUMNS: &str =
    "id,from,to,fare,airline,zorp,km,class\n1,A,B,5,Wren,q,90,Y\n2,B,A,6,Wren,r,90,Y";

/// Plans for a traveller from A, with `table` on standard input.
fn plan(options: &str, table: &str) -> Run {
    kticket(&format!("plan - --from A {options}"), table)
}

/// Returns the JSON of the first traveller's trip to the best meeting.
fn first_trip(options: &str, table: &str) -> Value {
    let run = plan(&format!("{options} --json"), table);
    parse_json(&run.stdout)["meetings"][0]["trips"][0].clone()
}

#[test]
fn one_note_lists_the_columns_that_are_not_used() {
    let stderr = |options| plan(options, WITH_UNUSED_COLUMNS).stderr;
    let note = |columns| format!("note: not using {columns}; --ignore COLUMN dismisses one\n");
    assert_eq!(stderr(""), note("columns 6 \"zorp\", 8 \"class\""));
    assert_eq!(stderr("--where class=y"), note("column 6 \"zorp\""));
    plan("--show zorp --ignore 8", WITH_UNUSED_COLUMNS).answer();
}

#[test]
fn a_proof_names_the_columns_that_were_ignored() {
    let run = plan("--ignore ZORP --where class=y --verify", WITH_UNUSED_COLUMNS);
    assert_ends_with(&run.stderr, "replayed 1 trip; did not use column 6 \"zorp\"\n");
}

#[test]
fn a_column_that_is_missing_or_is_read_cannot_be_ignored() {
    let refusal = |options| plan(options, WITH_UNUSED_COLUMNS).refusal();
    assert_contains(&refusal("--ignore cabin"), "there is no column \"cabin\"");
    assert_contains(&refusal("--ignore km --columns from,to,km"), "both read and ignored");
}

#[test]
fn stops_count_and_are_shown_and_one_free_flight_covers_them() {
    let table = "from,to,fare,stops\nA,B,50,2\nA,B,70,1\nB,C,4,0\nC,A,9,two_or_more";
    let flights = concat!(
        "  out   A -> B  70  free  row 3  1 stop\n",
        "        B -> C   4        row 4  nonstop\n",
        "  back  C -> A   9        row 5  2+ stops\n",
    );
    assert_ends_with(&plan("--only C --free 1 --max-stops 2", table).answer(), flights);
    assert_eq!(first_trip("--only C", table)["outbound"][0]["stops"], 2);

    let too_few_stops = plan("--only C --max-stops 1", table).answer();
    assert_contains(&too_few_stops, "raise --max-stops: then C works");
}

#[test]
fn a_round_trip_is_paid_once_and_has_no_connections() {
    let table =
        "from,to,fare,return\nA,B,50,2031-05-09\nB,C,1,2031-05-09\nD,A,70,2031-05-09\nA,C,2,";
    let run = plan("--round-trips", table);
    let warning = "warning: skipped 1 row with no return date, starting at row 5";
    assert_starts_with(&run.stderr, warning);
    assert_starts_with(&run.stdout, "#  place  total  from A\n1  B         50      50\n\n");
    let flights = "  out   A -> B  50  row 2\n  back  B -> A   0  row 2  on the same ticket\n";
    assert_ends_with(&run.stdout, flights);

    let reversed = plan("--round-trips --both-ways --only D", table);
    assert_contains(&reversed.stdout, "D for 70 in all");
    let with_free_flight = plan("--round-trips --free 1", table).refusal();
    assert_contains(&with_free_flight, "free flights cannot be used");
}

#[test]
fn a_return_fare_that_is_read_as_one_way_gets_a_warning() {
    let run = plan("--columns 1,2,3 --both-ways", "from,to,return fare\nA,B,5");
    assert_starts_with(&run.stderr, "warning");
    assert_contains(&run.stderr, "--round-trips");
}

#[test]
fn seats_are_counted_for_each_flight_of_the_winner() {
    let table = "from,to,fare,seats\nA,B,5,2\nB,A,5,2+\nA,C,9,1\nC,A,9,1";
    // Two travellers fit, so there is no warning.
    plan("--from A", table).answer();
    assert_eq!(
        plan("--from A --from A --json", table).stderr,
        "warning: row 2 has 2 seats, but the plan puts 3 travellers on that flight\n"
    );
    // A row that is used in both directions is two flights, each with its own seats.
    plan("--from A --both-ways", "from,to,fare,seats\nA,B,5,2").answer();
}

#[test]
fn the_least_of_several_fares_says_which_it_is() {
    let table = "from,to,Finch,Wren+Co,Gull\nA,B,20,19,sold out\nB,A,0,,7\nB,A,,,";
    let run = plan("--columns from,to,finch+Wren+Co+5", table);
    assert_ends_with(&run.stdout, "19  row 2  Wren+Co\n  back  B -> A   7  row 3  Gull\n");
    assert_starts_with(&run.stderr, "warning: skipped 1 row with no fare");
    assert_eq!(first_trip("--columns 1,2,3+5", table)["return"][0]["fare_column"], "Gull");
}

#[test]
fn a_table_of_one_direction_says_so_and_sends_nobody_in_a_circle() {
    let table = "from,to,date,fare\nA,B,2031-05-06,5\nB,C,2031-07-01,5";
    assert_eq!(
        plan("--arrive 2031-05-06", table).answer(),
        "No place works for everyone.\n  The table has flights in one direction only.\n\
         Add the flights back to it, or give them in a second file.\n"
    );
    assert_lacks(&plan("--both-ways", table).stderr, "--arrive");

    let ring = format!("{table}\nC,A,2031-08-01,5");
    assert_lacks(&plan("--arrive 2031-05-06", &ring).answer(), "one direction");
}
