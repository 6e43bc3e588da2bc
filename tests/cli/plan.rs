use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::kticket;

/// Both ways, from A and B: Y costs 2 and 16, X and Z cost 10 and 10, and Far needs a stopover.
const TABLE: &str =
    "from,to,fare\nA,Z,5\nB,Z,5\nA,X,5\nB,X,5\nA,Y,1\nB,Y,8\nB,Y,9\nZ,Far,1\nA,B,40\n";

/// The ranking as `place total`, which must be the same from both solvers.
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
    let out = json!([{"from": "A", "to": "B", "fare": 0.2, "free": true}]);
    let back = json!([{"from": "B", "to": "A", "fare": 0.1, "free": false}]);
    let trips = json!([
        {"home": "B", "cost": 0.0, "outbound": [], "return": []},
        {"home": "A", "cost": 0.1, "outbound": out, "return": back},
    ]);
    let expected = json!({"meetings": [{"place": "B", "total": 0.1, "trips": trips}]});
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
    assert_eq!((ran.code, &*ran.out), (Some(0), "{\"meetings\":[]}\n"));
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
