//! Tests `plan` with a list of travellers, costs of stays, places to avoid, and a list to book.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::support::{
    Run, assert_contains, assert_ends_with, assert_starts_with, file_with, kticket, parse_json,
};

const FARES: &str = "tests/tables/groups/fares.csv";
const STAYS: &str = "tests/tables/groups/stay.csv";

/// Plans on [`FARES`], with `list` on standard input.
fn plan(options: &str, list: &str) -> Run {
    kticket(&format!("plan {FARES} {options}"), list)
}

/// Returns an array of the fields of `object` that are called `names`.
fn fields(object: &Value, names: &[&str]) -> Value {
    names.iter().map(|&name| object[name].clone()).collect()
}

/// Returns a list with too many travellers to give each a column of the ranking.
fn long_list() -> String {
    format!("from\nArlo\n{}", "Bemby\n".repeat(5))
}

#[test]
fn json_has_names_counts_and_fares_and_stay_apart() {
    let list = "name,from,count\nSupport,Bemby,3\n,Elm,";
    let options =
        format!("--from Arlo --travellers - --stay {STAYS} --allow-homes --only Elm --json");
    let document = parse_json(&plan(&options, list).answer());

    let meeting = &document["meetings"][0];
    assert_eq!(
        fields(meeting, &["total", "fares", "stay", "people", "mean", "most"]),
        json!([208, 200, 8, 5, 42, 112])
    );
    let trips = meeting["trips"].as_array().unwrap();
    let trip_fields = |trip| fields(trip, &["name", "count", "cost", "fares", "stay"]);
    assert_eq!(
        trips.iter().map(trip_fields).collect::<Value>(),
        json!([[null, 1, 112, 110, 2], ["Support", 3, 32, 30, 2], [null, 1, 0, 0, 0]])
    );
}

#[test]
fn a_long_list_is_ranked_by_its_total_mean_and_most() {
    let text = plan("--travellers - --top 1", &long_list()).stdout;
    assert_starts_with(&text, "#  place  total  mean  most\n1  Dunwy    200    33   100\n");
    assert_contains(&text, "\nTraveller 6 from Bemby pays 20 (2 flights)\n");
}

#[test]
fn a_stay_with_cents_gives_cents_to_the_whole_ranking() {
    let stays = file_with("place,cost\nDunwy,0.50");
    let options = format!("--travellers - --stay {}", stays.path().display());
    assert_contains(&plan(&options, &long_list()).stdout, "203.00  200.00  3.00  33.83  100.50\n");
}

#[test]
fn all_unknown_places_are_reported_with_their_rows() {
    let refusal = plan("--travellers -", "from\nArlu\nBemby\nArlu\nElm+Crask").refusal();
    let errors = refusal.lines().skip(1);
    let without_suggestions: Vec<&str> =
        errors.map(|error| error.split("; the nearest").next().unwrap()).collect();
    assert_eq!(
        without_suggestions,
        [
            "error: standard input: rows 2, 4: the table has no place \"Arlu\"",
            "error: standard input: row 5: the table has no place \"Crask\""
        ]
    );
}

#[test]
fn stays_say_what_they_leave_out() {
    assert_eq!(
        plan("--from Arlo --stay -", "place,cost\nElm,1\nOslo,5").stderr,
        "note: standard input: the fares have no place \"Oslo\" in row 3\n\
         warning: standard input: leaving out 3 places with no cost of a stay: \
         Bemby (nearest in the list: \"Oslo\"), Cresk (nearest in the list: \"Oslo\"), \
         Dunwy (nearest in the list: \"Oslo\")\n"
    );
}

#[test]
fn of_two_costs_for_a_stay_the_least_counts() {
    let run = plan("--from Arlo --stay -", "place,cost\nElm,1\nELM,2");
    assert_contains(&run.stderr, "the least counts: \"Elm\" at 1 in row 2");
}

#[test]
fn only_one_list_can_come_from_standard_input() {
    assert_contains(&plan("--travellers - --stay -", "").refusal(), "only one file");
}

#[test]
fn an_avoided_place_is_not_used_as_a_home() {
    let text = plan("--from Arlo+Bemby --avoid Bemby --avoid Dunwy --only Elm", "").answer();
    assert_contains(&text, "Traveller 1 from Arlo pays 140");
}

#[test]
fn a_row_that_stops_at_an_avoided_place_is_left_out() {
    let table = "from,to,fare,via\nA,B,1,Hub\nA,B,2,\"Oslo, Hub\"\nA,B,7,Hubbard\nB,A,10,\n";
    let run = kticket("plan - --from A --avoid hub", table);
    assert_eq!(run.stderr, "note: left out 2 rows by way of \"hub\", starting at row 2\n");
    assert_contains(&run.stdout, "Meet in B for 17 in all.");
}

#[test]
fn a_stop_without_a_name_may_be_at_an_avoided_place() {
    let table = "from,to,fare,stops\nA,B,1,1\nB,A,1,0\nA,C,1,0";
    let run = kticket("plan - --from A --avoid C", table);
    assert_ends_with(&run.stderr, "stop, so check them: row 2\n");
}

#[test]
fn head_counts_fill_seats() {
    let list = file_with("from,count\nA,2\nA,3");
    let line = format!("plan - --travellers {}", list.path().display());
    assert_eq!(
        kticket(&line, "from,to,fare,seats\nA,B,1,4\nB,A,1,5").stderr,
        "warning: row 2 has 4 seats, but the plan puts 5 travellers on that flight\n"
    );
}

const CSV_HEADER: &str =
    "name,count,way,from,to,departs,arrives,fare,free,file,row,details,pays,stay,currency\n";

/// Plans with `--csv`, on tables whose names a spreadsheet would take for formulas.
fn plan_as_csv(arrival_day: &str) -> Run {
    let list = file_with("name,from,free,count\n\"=1+1, \"\"a\"\";@b\",+A,1,2");
    let table = "from,to,departs,arrives,fare,carrier\n\
                 +A,B,2031-05-06 08:00,2031-05-06 09:30,20.50,-Wren\n\
                 B,+A,2031-05-07 23:00,2031-05-08 00:30,9,Finch";
    let list_path = list.path().display();
    kticket(&format!("plan - --travellers {list_path} --csv --arrive {arrival_day}"), table)
}

#[test]
fn csv_has_a_row_for_each_flight_and_no_formula() {
    let name = r#""'=1+1, ""a"";'@b""#;
    let out = "2,out,'+A,B,2031-05-06 08:00,2031-05-06 09:30,20.50,yes,,2,'-Wren,0.00,0.00,";
    let back = "2,back,B,'+A,2031-05-07 23:00,2031-05-08 00:30,9.00,no,,3,Finch,18.00,0.00,";
    let expected = format!("{CSV_HEADER}{name},{out}\n{name},{back}\n");
    assert_eq!(plan_as_csv("2031-05-06").answer(), expected);
}

#[test]
fn csv_has_only_its_header_if_no_place_works() {
    let run = plan_as_csv("2031-05-07");
    assert_eq!(run.stdout, CSV_HEADER);
    assert_contains(&run.stderr, "No place works");
}
