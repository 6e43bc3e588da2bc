use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::{Ran, kticket};

fn plan(options: &str) -> Ran {
    kticket(&format!("plan docs/examples/timetable.csv --from Oslo {options}"), "")
}

/// The ranking as `place total day`, which must be the same from the fast solver and the reference.
fn ranking(options: &str) -> String {
    let [fast, reference] = ["fast", "reference"]
        .map(|solver| plan(&format!("{options} --json --solver {solver}")).answer());
    assert_eq!(fast, reference);
    let document: Value = serde_json::from_str(&fast).unwrap();
    let meetings = document["meetings"].as_array().unwrap().iter();
    let ranked = meetings.map(|m| {
        format!(
            "{} {} {}",
            m["place"].as_str().unwrap(),
            m["total"],
            &m["arrive"].as_str().unwrap()[8..]
        )
    });
    ranked.collect::<Vec<_>>().join(", ")
}

#[test]
fn each_option_changes_the_plan_as_it_says() {
    for (options, expected) in [
        ("--from Lisbon --arrive 2027-05-04", "Prague 351 04"),
        ("--from Lisbon --arrive 2027-05-03..2027-05-05", "Prague 321 05"),
        ("--from Lisbon --arrive 2027-05-04 --nights 2", "Prague 321 04"),
        ("--from Lisbon --arrive 2027-05-04 --min-connection 111", "Prague 376 04"),
        ("--from Lisbon --arrive 2027-05-04 --travel-days 2", "Prague 281 04"),
        ("--from Lisbon+Porto --arrive 2027-05-04", "Prague 322 04"),
        ("--from Lisbon+Porto --arrive 2027-05-04 --by 14:00", "Prague 351 04"),
        ("--from Lisbon+Porto:1 --arrive 2027-05-04", "Prague 256 04"),
        ("--from Lisbon --arrive 2027-05-05 --nights 0 --by 14:30 --until 15:20", "Prague 351 05"),
    ] {
        assert_eq!(ranking(options), expected, "{options}");
    }
}

#[test]
fn json_has_the_dates_of_the_meeting_and_of_each_flight() {
    let document: Value =
        serde_json::from_str(&plan("--arrive 2027-05-04 --json").answer()).unwrap();
    let (meeting, flight) =
        (&document["meetings"][0], &document["meetings"][0]["trips"][0]["return"][0]);
    assert_eq!(json!([meeting["arrive"], meeting["leave"]]), json!(["2027-05-04", "2027-05-05"]));
    let booked =
        json!([flight["departs"], flight["arrives"], flight["row"], flight["cells"]["flight"]]);
    assert_eq!(booked, json!(["2027-05-05T18:40", "2027-05-05T20:45", 6, "FN102"]));
}

#[test]
fn without_arrive_the_dates_are_ignored_with_a_warning() {
    let ran = plan("--from Lisbon");
    assert!(ran.err.contains("are ignored") && ran.err.contains("--arrive"), "{}", ran.err);
    assert!(
        ran.out
            .contains("Oslo -> Prague   €64  row 4   2027-05-04 07:10  2027-05-04 09:15  FN101\n"),
        "{}",
        ran.out
    );
}

#[test]
fn when_no_day_works_it_says_why() {
    let outside = plan("--arrive 2027-06-01").answer();
    assert!(
        outside.contains("The table has flights from 2027-05-03 to 2027-05-07.\n"),
        "{outside}"
    );
    let tight = plan("--from Porto+Lisbon --arrive 2027-05-05 --min-connection 171").answer();
    assert!(tight.contains("lower --min-connection: then Prague works."), "{tight}");
    let stuck = plan("--from Porto --arrive 2027-05-03").answer();
    assert!(
        stuck.contains(
            "from Porto cannot get out to any possible meeting place on flights on 2027-05-03."
        ),
        "{stuck}"
    );
}

#[test]
fn options_that_cannot_hold_are_refused_with_the_reason() {
    for (options, reason) in [
        ("--arrive 2027-05-04 --both-ways", "does not run backwards"),
        ("--arrive 2027-05-04 --nights 0", "needs both --by and --until"),
        ("--arrive 2027-05-04 --nights 0 --by 12:00 --until 11:00", "no later than --until"),
        ("--arrive 2027-02-30", "a day that exists"),
        ("--arrive 2027-05-04..2027-05-03", "before the first"),
        ("--arrive 2027-05-04..2037-05-03", "expected 1 to 1000"),
        ("--arrive 2027-05-04 --by 25:00", "from 00:00 to 23:59"),
        ("--arrive 2027-05-04 --when departs --by 12:00", "need times"),
        ("--arrive 2027-05-04 --when day", "there is no column \"day\""),
        ("--nights 2", "--arrive"),
    ] {
        let refusal = plan(options).refusal();
        assert!(refusal.contains(reason), "{options}: {refusal}");
    }
}

#[test]
fn the_trip_with_the_least_waiting_is_shown_with_its_layovers_and_its_length() {
    let table = "from,to,date,departs,arrives,duration,fare\nA,B,2031-05-06,05:00,07:00,1h,5\n\
                 A,B,2031-05-06,12:00,14:00,1h,5\nB,C,2031-05-06,15:30,17:00,1h 30m,5\nC,A,2031-05-07,9:00,10:00,,5";
    let plan = |options: &str| {
        kticket(&format!("plan - --from A --only C --arrive 2031-05-06 {options}"), table)
    };
    let flights = "  out   A -> B  5  row 3  2031-05-06 12:00 -> 14:00\n        \
                   B -> C  5  row 4  2031-05-06 15:30 -> 17:00  after a layover of 1h 30m  out in 4h 00m\n  \
                   back  C -> A  5  row 5  2031-05-07 09:00 -> 10:00\n";
    assert!(plan("").answer().ends_with(flights), "{}", plan("").answer());
    let document: Value = serde_json::from_str(&plan("--json --max-layover 90").answer()).unwrap();
    let trip = &document["meetings"][0]["trips"][0];
    let minutes = json!([
        trip["outbound"][1]["layover_minutes"],
        trip["outbound_minutes"],
        trip["return_minutes"]
    ]);
    assert_eq!(minutes, json!([90, 240, null]));
    assert!(plan("--max-layover 89").answer().contains("raise --max-layover: then C works"));
}

#[test]
fn a_row_with_several_fares_is_one_flight_that_may_be_westward() {
    let table = "from,to,x,y,departs,arrives\nA,B,5,6,08:00,07:30\nB,A,5,6,08:00,09:00";
    let said = kticket("plan - --from A --arrive 2031-05-06 --columns 1,2,3+4", table).err;
    assert!(
        said.contains("row 2 lands a little earlier by the clock than it leaves, so"),
        "{said}"
    );
}

#[test]
fn what_was_assumed_of_the_times_is_told() {
    for (headers, out, said) in [
        ("departs,arrives", "08:00,05:00", "warning: row 2 lands a little earlier"),
        ("departs,arrives", "08:00,04:59", "--travel-days 2 allows them"),
        ("departs,arrives", "08:00Z,09:00+00:00", "note: all times are in UTC"),
        ("departs,arrives", "6 May 08:00,6 May 09:00", "nearest to 2031-05-06"),
        ("date,duration", "2031-05-06,2.5", "as the duration, in hours"),
        ("days,carrier", "135,Wren", "as days of the week, starting with Monday"),
    ] {
        let table = format!("from,to,fare,{headers}\nA,B,5,{out}\nB,A,5,{out}");
        let ran = kticket("plan - --from A --arrive 2031-05-06 --json", &table);
        assert!(ran.err.contains(said), "{}", ran.err);
        assert_eq!(ran.err.contains("warning"), said.starts_with("warning"), "{}", ran.err);
    }
}
