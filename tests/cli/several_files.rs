//! Tests `plan` on fares that are spread over several files.

use pretty_assertions::assert_eq;

use crate::support::{
    Run, Tables, assert_contains, assert_ends_with, assert_starts_with, parse_json,
};

/// Plans for a traveller from A, in a folder with all the tables of these tests.
fn plan(line: &str) -> Run {
    let tables = Tables::new()
        .with("out.csv", "from,to,fare,zorp\nA,B,$20,q")
        .with("back.tsv", "b\ta\tx\ty\nB\tA\t7,5\t9")
        .with("euros.csv", "from,to,price (EUR)\nB,A,1")
        .with("timed.csv", "from,to,fare,departs,arrives\nA,B,2,9:00,10:00")
        .with("dated.csv", "from,to,fare,departs,arrives\nB,A,3,2031-05-07 9:00,2031-05-07 10:00")
        .with("days.csv", "from,to,fare,date\nB,A,3,2031-05-07");
    tables.plan(&format!("--from A {line}"))
}

#[test]
fn a_refusal_names_the_file_whose_columns_are_unclear() {
    let refusal = plan("out.csv back.tsv").refusal();
    assert_starts_with(&refusal, "error: back.tsv: ");
    assert_contains(&refusal, "'back.tsv=b,a,x'");
}

#[test]
fn each_file_has_its_own_layout() {
    let run = plan("out.csv back.tsv --columns back.tsv=b,a,x --ignore zorp");
    assert_ends_with(&run.stdout, "$20,0  out.csv row 2\n  back  B -> A   $7,5  back.tsv row 2\n");
    assert_eq!(
        run.stderr,
        "note: back.tsv: not using column 4 \"y\"; --ignore COLUMN dismisses one\n\
         note: only out.csv names a currency, so the amounts in back.tsv are taken to be in \"$\" \
         too\n"
    );
}

#[test]
fn columns_without_a_file_name_apply_to_the_files_that_have_them() {
    let document = parse_json(&plan("out.csv back.tsv --columns b,a,y --json").stdout);
    let trip = &document["meetings"][0]["trips"][0];
    assert_eq!(trip["cost"], 29);
    assert_eq!(trip["return"][0]["file"], "back.tsv");

    let in_no_file = plan("out.csv days.csv --columns from,to,fair").refusal();
    assert_contains(&in_no_file, "no column \"fair\"");
}

#[test]
fn all_files_must_have_the_same_currency() {
    let refusal = plan("out.csv euros.csv").refusal();
    assert_contains(&refusal, "currency is \"EUR\", but that of \"out.csv\" is \"$\"");
}

#[test]
fn a_daily_timetable_combines_with_dated_flights() {
    assert_contains(&plan("timed.csv dated.csv --arrive 2031-05-06").answer(), "B for 5 in all");
    assert_starts_with(&plan("timed.csv dated.csv --arrive 2031-05-07").answer(), "No place");
}

#[test]
fn a_file_with_times_does_not_combine_with_one_that_has_only_days() {
    let refusal = plan("timed.csv days.csv --arrive 2031-05-06").refusal();
    assert_contains(&refusal, "only one of them gives both");
}

#[test]
fn options_that_name_a_file_apply_even_if_its_fares_are_given_twice() {
    let fares = "from,to,fare,cabin,quote\nA,B,1,student,5\nA,B,20,adult,60\nB,A,30,adult,70";
    let total = |option: &str| {
        let line = format!("fares.csv fares.csv --from A --json {option}");
        let run = Tables::new().with("fares.csv", fares).plan(&line);
        parse_json(&run.stdout)["meetings"][0]["total"].clone()
    };
    assert_eq!(total("--where fares.csv=cabin=adult"), 20 + 30);
    assert_eq!(total("--role fares.csv=quote=fare"), 5 + 70);
}
