//! What `plan` says of the columns that change the answer, and of several files.

use std::fs;

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{Ran, command, kticket};

fn plan(options: &str, table: &str) -> Ran {
    kticket(&format!("plan - --from A {options}"), table)
}

fn first_trip(ran: &Ran) -> Value {
    serde_json::from_str::<Value>(&ran.out).unwrap()["meetings"][0]["trips"][0].clone()
}

#[test]
fn one_note_lists_the_columns_that_are_not_used() {
    let table = "id,from,to,fare,airline,zorp,km,class\n1,A,B,5,Wren,q,90,Y\n2,B,A,6,Wren,r,90,Y";
    let note =
        |columns: &str| format!("note: not using {columns}; --ignore COLUMN dismisses one\n");
    assert_eq!(plan("", table).err, note("columns 6 \"zorp\", 8 \"class\""));
    assert_eq!(plan("--where class=y", table).err, note("column 6 \"zorp\""));
    plan("--show zorp --ignore 8", table).answer();
    let proof = plan("--ignore ZORP --where class=y --verify", table).err;
    assert!(proof.ends_with("replayed 1 trip; did not use column 6 \"zorp\"\n"), "{proof}");
    assert!(plan("--ignore cabin", table).refusal().contains("there is no column \"cabin\""));
    assert!(
        plan("--ignore km --columns from,to,km", table).refusal().contains("both read and ignored")
    );
}

#[test]
fn stops_count_and_are_shown_and_one_free_flight_covers_them() {
    let table = "from,to,fare,stops\nA,B,50,2\nA,B,70,1\nB,C,4,0\nC,A,9,two_or_more";
    let text = plan("--only C --free 1 --max-stops 2", table).answer();
    let flights = "  out   A -> B  70  free  row 3  1 stop\n        B -> C   4        row 4  nonstop\n  \
                   back  C -> A   9        row 5  2+ stops\n";
    assert!(text.ends_with(flights), "{text}");
    assert_eq!(first_trip(&plan("--only C --json", table))["outbound"][0]["stops"], 2);
    assert!(
        plan("--only C --max-stops 1", table).answer().contains("raise --max-stops: then C works")
    );
}

#[test]
fn a_round_trip_is_paid_once_and_has_no_connections() {
    let table =
        "from,to,fare,return\nA,B,50,2031-05-09\nB,C,1,2031-05-09\nD,A,70,2031-05-09\nA,C,2,";
    let ran = plan("--round-trips", table);
    assert!(ran.err.starts_with("warning: skipped 1 row with no return date, starting at row 5"));
    let flights = "  out   A -> B  50  row 2\n  back  B -> A   0  row 2  on the same ticket\n";
    assert!(
        ran.out.starts_with("#  place  total  from A\n1  B         50      50\n\n")
            && ran.out.ends_with(flights),
        "{}",
        ran.out
    );
    assert!(plan("--round-trips --both-ways --only D", table).out.contains("D for 70 in all"));
    assert!(
        plan("--round-trips --free 1", table).refusal().contains("free flights cannot be used")
    );
    let header = plan("--columns 1,2,3 --both-ways", "from,to,return fare\nA,B,5").err;
    assert!(header.starts_with("warning") && header.contains("--round-trips"), "{header}");
}

#[test]
fn seats_are_counted_for_each_flight_of_the_winner() {
    let table = "from,to,fare,seats\nA,B,5,2\nB,A,5,2+\nA,C,9,1\nC,A,9,1";
    plan("--from A", table).answer();
    let warning = "warning: row 2 has 2 seats, but the plan puts 3 travellers on that flight\n";
    assert_eq!(plan("--from A --from A --json", table).err, warning);
    plan("--from A --both-ways", "from,to,fare,seats\nA,B,5,2").answer();
}

#[test]
fn the_least_of_several_fares_says_which_it_is() {
    let table = "from,to,Finch,Wren+Co,Gull\nA,B,20,19,sold out\nB,A,0,,7\nB,A,,,";
    let ran = plan("--columns from,to,finch+Wren+Co+5", table);
    assert!(
        ran.out.ends_with("19  row 2  Wren+Co\n  back  B -> A   7  row 3  Gull\n"),
        "{}",
        ran.out
    );
    assert!(ran.err.starts_with("warning: skipped 1 row with no fare"), "{}", ran.err);
    assert_eq!(
        first_trip(&plan("--columns 1,2,3+5 --json", table))["return"][0]["fare_column"],
        "Gull"
    );
}

#[test]
fn a_table_of_one_direction_says_so_and_sends_nobody_in_a_circle() {
    let table = "from,to,date,fare\nA,B,2031-05-06,5\nB,C,2031-07-01,5";
    assert_eq!(
        plan("--arrive 2031-05-06", table).answer(),
        "No place works for everyone.\n  The table has flights in one direction only.\n\
         Add the flights back to it, or give them in a second file.\n"
    );
    assert!(!plan("--both-ways", table).err.contains("--arrive"));
    let ring = plan("--arrive 2031-05-06", &format!("{table}\nC,A,2031-08-01,5")).answer();
    assert!(!ring.contains("one direction"), "{ring}");
}

#[test]
fn several_files_each_have_their_own_layout_and_one_currency() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("out.csv", "from,to,fare,zorp\nA,B,$20,q"),
        ("back.tsv", "b\ta\tx\ty\nB\tA\t7,5\t9"),
        ("euros.csv", "from,to,price (EUR)\nB,A,1"),
        ("timed.csv", "from,to,fare,departs,arrives\nA,B,2,9:00,10:00"),
        ("dated.csv", "from,to,fare,departs,arrives\nB,A,3,2031-05-07 9:00,2031-05-07 10:00"),
        ("days.csv", "from,to,fare,date\nB,A,3,2031-05-07"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let plan = |line: &str| -> Ran {
        command(&["plan", "--from", "A"])
            .args(line.split(' '))
            .current_dir(&folder)
            .output()
            .unwrap()
            .into()
    };
    let refusal = plan("out.csv back.tsv").refusal();
    assert!(
        refusal.starts_with("error: back.tsv: ") && refusal.contains("'back.tsv=b,a,x'"),
        "{refusal}"
    );
    let ran = plan("out.csv back.tsv --columns back.tsv=b,a,x --ignore zorp");
    assert!(
        ran.out.ends_with("$20,0  out.csv row 2\n  back  B -> A   $7,5  back.tsv row 2\n"),
        "{}",
        ran.out
    );
    assert_eq!(
        ran.err,
        "note: back.tsv: not using column 4 \"y\"; --ignore COLUMN dismisses one\n\
         note: only out.csv names a currency, so the amounts in back.tsv are taken to be in \"$\" too\n"
    );
    let trip = first_trip(&plan("out.csv back.tsv --columns b,a,y --json"));
    assert_eq!(json!([trip["cost"], trip["return"][0]["file"]]), json!([29, "back.tsv"]));
    assert!(
        plan("out.csv euros.csv")
            .refusal()
            .contains("currency is \"EUR\", but that of \"out.csv\" is \"$\"")
    );
    assert!(
        plan("out.csv days.csv --columns from,to,fair").refusal().contains("no column \"fair\"")
    );
    assert!(plan("timed.csv dated.csv --arrive 2031-05-06").answer().contains("B for 5 in all"));
    assert!(plan("timed.csv dated.csv --arrive 2031-05-07").answer().starts_with("No place"));
    assert!(
        plan("timed.csv days.csv --arrive 2031-05-06")
            .refusal()
            .contains("only one of them gives both")
    );
}
