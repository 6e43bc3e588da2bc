use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::kticket;

/// Both ways, from A and B: Y costs 2 and 16, X and Z cost 10 and 10, and Far needs a stopover.
const TABLE: &str =
    "from,to,fare\nA,Z,5\nB,Z,5\nA,X,5\nB,X,5\nA,Y,1\nB,Y,8\nB,Y,9\nZ,Far,1\nA,B,40\n";

/// The ranking as `place total`, which must be the same from the fast solver and the reference.
fn ranking(options: &str) -> String {
    let [fast, reference] = ["fast", "reference"].map(|solver| {
        kticket(&format!("plan - --both-ways --json --solver {solver} {options}"), TABLE).answer()
    });
    assert_eq!(fast, reference);
    let document: Value = serde_json::from_str(&fast).unwrap();
    let meetings = document["meetings"].as_array().unwrap().iter();
    let ranked = meetings.map(|m| format!("{} {}", m["place"].as_str().unwrap(), m["total"]));
    ranked.collect::<Vec<_>>().join(", ")
}

#[test]
fn each_option_changes_the_ranking_as_it_says() {
    let cases = [
        ("", "Y 18, X 20, Z 20, Far 24"),
        ("--top 2", "Y 18, X 20"),
        ("--minimize max", "X 20, Z 20, Far 24, Y 18"),
        ("--max-stops 0", "Y 18, X 20, Z 20"),
        ("--allow-homes", "A 18, B 18, Y 18, X 20, Z 20"),
        ("--only far --only x", "X 20, Far 24"),
        ("--exclude Z --exclude y", "X 20, Far 24"),
        ("--free 1", "Y 9, X 10, Z 10, Far 14"),
        ("--free 2 --from B:0", "X 10, Z 10, Far 16, Y 16"),
    ];
    for (options, expected) in cases {
        assert_eq!(ranking(&format!("--from a --from B {options}")), expected, "{options}");
    }
}

#[test]
fn json_has_names_exact_money_and_trips_in_the_order_given() {
    let table = "B;A;0,10 €\nA;B;0,20 €";
    let text = kticket("plan - --from B --from A:1 --allow-homes --top 1 --json", table).answer();
    assert!(text.contains(r#""total":0.10,"#), "{text}");
    let out = json!([{"from": "A", "to": "B", "fare": 0.2, "free": true, "row": 2, "cells": {"1": "A", "2": "B", "3": "0,20 €"}}]);
    let back = json!([{"from": "B", "to": "A", "fare": 0.1, "free": false, "row": 1, "cells": {"1": "B", "2": "A", "3": "0,10 €"}}]);
    let trips = json!([
        {"home": "B", "cost": 0.0, "outbound": [], "return": []},
        {"home": "A", "cost": 0.1, "outbound": out, "return": back},
    ]);
    let expected = json!({"meetings": [{"place": "B", "total": 0.1, "currency": "€", "trips": trips}], "warnings": []});
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), expected);
}

#[test]
fn a_crowd_gets_a_row_each() {
    let line = format!("plan - --both-ways --top 2 {}", "--from A ".repeat(9));
    let text = kticket(&line, TABLE).answer();
    let expected =
        "#  place  total\n1  Y         18\n2  X         90\n\nplace   Y   X\nfrom A  2  10\n";
    assert!(text.starts_with(expected), "{text}");
}

#[test]
fn when_no_place_works_it_says_why() {
    let why = |options: &str, table: &str| kticket(&format!("plan - {options}"), table).answer();
    assert_eq!(
        why("--from A --from Far", TABLE),
        "No place works for everyone.\n  \
         The table has flights in one direction only.\n  \
         The traveller from A can get out to B, X, Y and 1 other place, but cannot get back.\n  \
         The traveller from Far cannot get out to any possible meeting place.\n\
         If each fare holds in both directions, add --both-ways: then Z works.\n"
    );
    assert_eq!(
        why("--from X --from Far --both-ways --max-stops 0", TABLE),
        "No place works for everyone.\n  \
         The traveller from Far can get out and back nonstop only to Z.\n  \
         The traveller from X can get out and back nonstop only to A, B.\n\
         To allow more stopovers, raise --max-stops: then A works.\n"
    );
    assert_eq!(
        why("--from A --from B", "A,B,1\nB,A,1"),
        "No place works for everyone.\n  Every place is a home or is ruled out.\n\
         To let a home host, add --allow-homes: then A works.\n"
    );
    for limit in ["--only A", "--exclude B"] {
        let text = why(&format!("--from A {limit}"), "A,B,1\nB,A,1");
        assert!(text.ends_with("drop --only and --exclude: then B works.\n"), "{text}");
    }
    let ran = kticket("plan - --from Far --json", TABLE);
    assert_eq!((ran.code, &*ran.out), (Some(0), "{\"meetings\":[],\"warnings\":[]}\n"));
    assert!(ran.err.contains("cannot get out"));
}

#[test]
fn rows_without_a_fare_get_one_warning() {
    let table = "A,B,1\nB,A,0\nB,A,\nB,A,0\nB,A,7";
    let ran = kticket("plan - --from A", table);
    assert_eq!(
        ran.err,
        "warning: skipped 3 rows with no fare (1 empty, 2 zero), starting at row 2; \
         --zero-is-free keeps the zeros\n"
    );
    assert!(ran.out.contains("Meet in B for 8 in all."));
    assert!(kticket("plan - --from A --zero-is-free", table).out.contains("Meet in B for 1 in"));
}

#[test]
fn bad_arguments_and_tables_are_refused() {
    let refusal =
        |options: &str, table: &str| kticket(&format!("plan - {options}"), table).refusal();
    assert_eq!(
        refusal("--from Fra:2", TABLE),
        "error: --from: the table has no place \"Fra\"; the nearest are \"Far\", \"A\", \"B\"\n"
    );
    assert!(refusal("--from A --only Q", TABLE).starts_with("error: --only: the table has no"));
    assert!(refusal("--from A:x", TABLE).contains("free flights is \"x\", expected 0 to 1000"));
    assert!(refusal("--from A:1001", TABLE).contains("expected 0 to 1000"));
    assert!(refusal("--from A --top 0", TABLE).contains("--top"));
    assert!(refusal("", TABLE).contains("--from"));
    assert!(refusal("--from A", "A,B,1.234").starts_with("error: standard input: row 1, column 3"));
    let settled = kticket("plan - --from A --both-ways --decimal-mark comma", "A,B,1.234");
    assert!(settled.answer().contains("Meet in B for 2468 in all."));
}

#[test]
fn a_name_may_hold_a_colon() {
    let text = kticket("plan - --both-ways --from Gate:1 --from Gate:1:2", "Gate:1,B,5").answer();
    assert!(text.contains("Meet in B for 10 in all."), "{text}");
}

#[test]
fn control_characters_in_names_never_reach_the_terminal() {
    let name = "B\x1b[2J\u{9b}\x7f\u{202e}\nC";
    let table = format!("A,\"{name}\",5");
    for options in ["--from A --both-ways", "--from A --both-ways --json", "--from A", "--from B"] {
        let ran = kticket(&format!("plan - {options}"), &table);
        let text = ran.out + &ran.err;
        assert!(text.contains("[2J") && !text.contains("\nC"), "{text:?}");
        assert!(text.chars().all(|c| c == '\n' || (' '..='~').contains(&c)), "{text:?}");
    }
    let text = kticket("plan - --from A --both-ways --json", &table).answer();
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["meetings"][0]["place"], name);
}

#[test]
fn a_proof_says_what_it_rests_on() {
    for (options, how) in [("", "from every label"), ("--max-stops 1", "against the reference")] {
        let line = format!("plan - --both-ways --from A --from B:1 {options}");
        let ran = kticket(&format!("{line} --verify"), TABLE);
        let proved =
            "each traveller's cost, the totals, and the ranking of 4 places; replayed 2 trips";
        assert_eq!(
            (ran.out, ran.err),
            (kticket(&line, TABLE).answer(), format!("verified {how}: {proved}\n"))
        );
    }
}

#[test]
fn a_flight_names_the_row_to_book() {
    let table =
        "from,to,fare,airline,link,link\nA,B,90,Finch,f,\n\nA,B,70,Wren,w\u{1b},\nB,A,20,Finch,g,";
    let plan = |options: &str| kticket(&format!("plan - --from A:1 {options}"), table);
    assert!(
        plan("")
            .answer()
            .ends_with("70  free  row 4  Wren\n  back  B -> A  20        row 5  Finch\n")
    );
    assert!(plan("--show link --show 3").answer().contains("free  row 4  w\\u{1b}  70\n"));
    assert!(plan("--where Airline=FINCH").answer().contains("90  free  row 2  Finch\n"));
    assert!(
        plan("--json").answer().contains(r#""airline":"Wren","link":"w\u001b","link (6)":""}"#)
    );
    assert!(plan("--where airline=Lark").refusal().contains("has \"Finch\", \"Wren\""));
    assert!(
        plan("--show cabin").refusal().starts_with("error: --show: there is no column \"cabin\"")
    );
    let back = kticket("plan - --from B --both-ways --json", "from,to,fare\nA,B,5").answer();
    assert_eq!(back.matches(r#""row":2,"#).count(), 2);
}

#[test]
fn each_suggested_command_settles_the_question() {
    for (options, table, count) in [
        ("", "from,to,adult fare,\"child, fare\"\nA,B,20,10\nB,A,21,11", 2),
        ("", "# x\nA B 1 2\nB A 3 4", 2),
        ("--arrive 2027-04-04", "from,to,fare,date\nA,B,5,04/04/2027\nB,A,5,04/05/2027", 2),
        ("--arrive 2027-04-04", "from,to,fare,x,y,z\nA,B,5,2027-04-04,9:00,10:00", 1),
    ] {
        let refusal = kticket(&format!("plan - --from A {options}"), table).refusal();
        let commands: Vec<_> =
            refusal.lines().filter_map(|line| line.strip_prefix("  kticket ")).collect();
        assert_eq!(commands.len(), count, "{refusal}");
        commands.iter().for_each(|line| assert_eq!(kticket(line, table).code, Some(0), "{line}"));
    }
}

#[test]
fn names_are_matched_loosely_and_all_faults_come_at_once() {
    let table = "from,to,fare\nKraków,\"Arlo Springs, NX\",5\nPortland OR,Portland ME,5";
    let ran = kticket("plan - --both-ways --from krakow --only 'arlo springs'", table);
    let notes = "note: --from \"krakow\" is taken for \"Kraków\"\n\
                 note: --only \"arlo springs\" is taken for \"Arlo Springs, NX\"\n";
    assert_eq!((&*ran.err, ran.out.contains("for 10 in all")), (notes, true));
    let refusal = kticket("plan - --from Portland --from Arl:1 --exclude Oslo", table).refusal();
    assert!(
        refusal.lines().count() == 3
            && refusal.contains("could be \"Portland ME\", \"Portland OR\""),
        "{refusal}"
    );
}

#[test]
fn a_traveller_may_have_several_airports_unless_the_plus_is_a_name() {
    let table = "A,X,1\nX,A,9\nB,X,9\nX,B,2\nA,B,1\nB,A,1";
    let text = kticket("plan - --from A+B --max-stops 0", table).answer();
    assert!(
        text.contains("from A+B pays 3 (2 flights)\n  out   A -> X  1\n  back  X -> B  2\n"),
        "{text}"
    );
    let named =
        kticket("plan - --from a+b --only X", &format!("{table}\nA+B,X,20\nX,A+B,20")).answer();
    assert!(named.contains("Meet in X for 40 in all."), "{named}");
}

#[test]
fn when_only_homes_are_left_both_changes_are_suggested_together() {
    let text = kticket("plan - --from A --from B", "A,B,1").answer();
    assert!(text.ends_with("add --allow-homes --both-ways: then A works.\n"), "{text}");
}
