//! `plan` for a list of travellers, with stays and places to avoid, and as a list to book.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{Ran, kticket};

const FARES: &str = "tests/tables/groups/fares.csv";
const STAY: &str = "--stay tests/tables/groups/stay.csv";

fn plan(options: &str, input: &str) -> Ran {
    kticket(&format!("plan {FARES} {options}"), input)
}

#[test]
fn json_has_names_counts_and_fares_and_stay_apart() {
    let list = "name,from,count\nSupport,Bemby,3\n,Elm,";
    let options = format!("--from Arlo --travellers - {STAY} --allow-homes --only Elm --json");
    let document: Value = serde_json::from_str(&plan(&options, list).answer()).unwrap();
    let meeting = &document["meetings"][0];
    let fields =
        |of: &Value, names: &str| names.split(' ').map(|it| of[it].clone()).collect::<Value>();
    assert_eq!(
        fields(meeting, "total fares stay people mean most"),
        json!([208, 200, 8, 5, 42, 112])
    );
    let trips = meeting["trips"].as_array().unwrap().iter();
    assert_eq!(
        trips.map(|trip| fields(trip, "name count cost fares stay")).collect::<Value>(),
        json!([[null, 1, 112, 110, 2], ["Support", 3, 32, 30, 2], [null, 1, 0, 0, 0]])
    );
}

#[test]
fn a_long_list_is_ranked_by_its_total_mean_and_most() {
    let list = format!("from\nArlo\n{}", "Bemby\n".repeat(5));
    let text = plan("--travellers - --top 1", &list).out;
    assert!(
        text.starts_with("#  place  total  mean  most\n1  Dunwy    200    33   100\n"),
        "{text}"
    );
    let with_cents = tempfile::NamedTempFile::new().unwrap();
    fs::write(&with_cents, "place,cost\nDunwy,0.50").unwrap();
    let options = format!("--travellers - --stay {}", with_cents.path().display());
    assert!(plan(&options, &list).out.contains("203.00  200.00  3.00  33.83  100.50\n"));
    assert!(text.contains("\nTraveller 6 from Bemby pays 20 (2 flights)\n"), "{text}");
}

#[test]
fn all_unknown_places_are_reported_with_their_rows() {
    let message = plan("--travellers -", "from\nArlu\nBemby\nArlu\nElm+Crask").refusal();
    let starts: Vec<_> =
        message.lines().skip(1).map(|line| line.split("; the nearest").next().unwrap()).collect();
    assert_eq!(
        starts,
        [
            "error: standard input: rows 2, 4: the table has no place \"Arlu\"",
            "error: standard input: row 5: the table has no place \"Crask\""
        ]
    );
}

#[test]
fn stays_say_what_they_leave_out_and_take_the_least_of_two_costs() {
    let ran = plan("--from Arlo --stay -", "place,cost\nElm,1\nOslo,5");
    let said = "note: standard input: the fares have no place \"Oslo\" in row 3\n\
                warning: standard input: leaving out 3 places with no cost of a stay: Bemby, Cresk, Dunwy\n";
    assert_eq!(ran.err, said);
    let twice = plan("--from Arlo --stay -", "place,cost\nElm,1\nELM,2").err;
    assert!(twice.contains("the least counts: \"Elm\" at 1 in row 2"), "{twice}");
    assert!(plan("--travellers - --stay -", "").refusal().contains("only one file"));
}

#[test]
fn an_avoided_place_is_no_home_and_no_stop_within_a_row() {
    let text = plan("--from Arlo+Bemby --avoid Bemby --avoid Dunwy --only Elm", "").answer();
    assert!(text.contains("Traveller 1 from Arlo pays 140"), "{text}");

    let table = "from,to,fare,via\nA,B,1,Hub\nA,B,2,\"Oslo, Hub\"\nA,B,7,Hubbard\nB,A,10,\n";
    let ran = kticket("plan - --from A --avoid hub", table);
    assert_eq!(ran.err, "note: left out 2 rows by way of \"hub\", starting at row 2\n");
    assert!(ran.out.contains("Meet in B for 17 in all."), "{}", ran.out);
    let unnamed =
        kticket("plan - --from A --avoid C", "from,to,fare,stops\nA,B,1,1\nB,A,1,0\nA,C,1,0");
    assert!(unnamed.err.ends_with("stop, so check them: row 2\n"), "{}", unnamed.err);
}

#[test]
fn head_counts_fill_seats() {
    let list = tempfile::NamedTempFile::new().unwrap();
    fs::write(&list, "from,count\nA,2\nA,3").unwrap();
    let line = format!("plan - --travellers {}", list.path().display());
    let said = kticket(&line, "from,to,fare,seats\nA,B,1,4\nB,A,1,5").err;
    assert_eq!(said, "warning: row 2 has 4 seats, but the plan puts 5 travellers on that flight\n");
}

#[test]
fn csv_has_a_row_for_each_flight_and_no_formula() {
    let list = tempfile::NamedTempFile::new().unwrap();
    fs::write(&list, "name,from,free,count\n\"=1+1, \"\"a\"\";@b\",+A,1,2").unwrap();
    let table = "from,to,departs,arrives,fare,carrier\n\
                 +A,B,2031-05-06 08:00,2031-05-06 09:30,20.50,-Wren\n\
                 B,+A,2031-05-07 23:00,2031-05-08 00:30,9,Finch";
    let line = format!("plan - --travellers {} --csv --arrive 2031-05-0", list.path().display());
    let header =
        "name,count,way,from,to,departs,arrives,fare,free,file,row,details,pays,stay,currency\n";
    let rows = "\"'=1+1, \"\"a\"\";'@b\",2,out,'+A,B,2031-05-06 08:00,2031-05-06 09:30,20.50,yes,,2,'-Wren,0.00,0.00,\n\
                \"'=1+1, \"\"a\"\";'@b\",2,back,B,'+A,2031-05-07 23:00,2031-05-08 00:30,9.00,no,,3,Finch,18.00,0.00,\n";
    assert_eq!(kticket(&format!("{line}6"), table).answer(), format!("{header}{rows}"));
    let nowhere = kticket(&format!("{line}7"), table);
    assert!(nowhere.out == header && nowhere.err.contains("No place works"), "{nowhere:?}");
}
