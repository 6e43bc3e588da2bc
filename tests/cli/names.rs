//! Tests how `plan` matches names, and which places its warnings list.

use pretty_assertions::assert_eq;

use crate::support::{Run, Tables, assert_contains, assert_lacks, parse_json};

/// Returns the total of the best meeting.
fn total(run: &Run) -> String {
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    parse_json(&run.stdout)["meetings"][0]["total"].to_string()
}

/// Plans a trip to B, on which a flight by way of `stops` saves 100. `more_rows` follow its row.
fn plan_with_stops(stops: &str, more_rows: &str, options: &str) -> Run {
    let fares = format!("from,to,fare,via\nA,B,1,\"{stops}\"\nA,B,101,\nB,A,1,\n{more_rows}");
    Tables::new().with("f", fares).plan(&format!("f --from A --only B --json {options}"))
}

fn is_left_out(stops: &str, more_rows: &str, options: &str) -> bool {
    match total(&plan_with_stops(stops, more_rows, options)).as_str() {
        "2" => false,
        "102" => true,
        other => panic!("the total is {other}"),
    }
}

#[test]
fn an_avoided_place_is_found_in_any_list_of_stops() {
    let other_places = "A,Wyke,5,\nA,Pell,5,";
    for stops in [
        "wyke.",
        "Wýke",
        "A-Wyke-B",
        "Pell Wyke",
        "1 Stop In Wyke",
        "escala en Wyke",
        "Wyke 2h 30m",
        "Wyke (WYK)",
        "Wyke WYK",
        "Wyke Airport",
        "Overnight Wyke",
        &"Wyke ".repeat(10_000),
        "Wyke, OR",
        "New Wyke and Wyke",
    ] {
        assert!(is_left_out(stops, other_places, "--avoid Wyke"), "{stops}");
    }
    assert!(is_left_out("OSL WYK CPH", "", "--avoid wyk"));
    assert!(is_left_out("Wyke; Beach", "A,Wyke,5,\nA,Wyke Beach,5,", "--avoid Wyke"));
}

#[test]
fn a_longer_name_is_not_avoided_if_the_name_itself_exists() {
    for stops in ["New Wyke", "NEW WYKE", "new wyke", "St. Wyke", "1 stop in Wyke Beach"] {
        assert!(!is_left_out(stops, "A,Wyke,5,", "--avoid Wyke"), "{stops}");
    }
    for place in ["Wyke-on-Sea", "Wyke, OR", "Wyke (Nord)", "Wyke upon Tyne", "Wýke"] {
        let other_places = format!("A,\"{place}\",5,\nA,Wyke,5,");
        assert!(!is_left_out(place, &other_places, "--avoid Wyke"), "{place}");
    }
    let run = plan_with_stops("New Wyke", "A,Wyke,5,", "--avoid Wyke");
    assert_contains(&run.stderr, "note: --avoid \"Wyke\" is not taken for a stop at \"New Wyke\"");
}

#[test]
fn the_first_words_of_a_stop_are_enough_if_nothing_matches_better() {
    assert!(is_left_out("Wyke Beach", "", "--avoid Wyke"));
    assert!(is_left_out("Wyke Beach", "A,Wyke Beach,5,", "--avoid Wyke"));
    assert!(!is_left_out("Wyke Beach", "A,C,5,Wyke", "--avoid Wyke"));
}

#[test]
fn a_stop_with_the_exact_name_beats_a_place_that_starts_with_it() {
    let fares = "from,to,fare,via\nA,Wyke Beach,1,Wyke\nA,Wyke Beach,5,\nWyke Beach,A,5,";
    let run = Tables::new().with("f", fares).plan("f --from A --avoid Wyke --json");
    assert_eq!(total(&run), "10");
    assert_contains(&run.stderr, "so it is not taken for \"Wyke Beach\"");
}

#[test]
fn a_name_with_a_separator_is_one_stop() {
    let has_two_stops =
        |stops: &str, more_rows: &str| is_left_out(stops, more_rows, "--max-stops 1");
    for stops in
        ["Pell, OR", "Washington, D.C.", "Pell, OR (PLL)", "Paris, France", "Pell, Oregon, USA"]
    {
        assert!(!has_two_stops(stops, ""), "{stops}");
    }
    assert!(!has_two_stops("Dallas/Fort Worth", "A,Dallas/Fort Worth,5,"));
    assert!(!has_two_stops("Lyon, Frankreich", "A,\"Paris, Frankreich\",5,"));
    for stops in [
        "Pell, Wyke",
        "OSL, CPH",
        "NY, LA",
        "ORD-DEN, CO",
        "Oslo, New York",
        "Qatar, Turkey",
        "Pell, OR, Wyke, MA",
    ] {
        assert!(has_two_stops(stops, ""), "{stops}");
    }
    assert!(!is_left_out("Paris, Frankreich; Rom, Italien", "", "--max-stops 2"));
}

/// Plans on a table whose row with the `first` value costs 1, and whose last row costs 5.
fn plan_with_filter(first: &str, rows_between: usize, last: &str, filter: &str) -> Run {
    let between = "A,B,9,other value\n".repeat(rows_between);
    let fares = format!("from,to,fare,zq\nA,B,1,{first}\n{between}A,B,5,{last}\n");
    Tables::new()
        .with("f", fares)
        .plan(&format!("f --from A --both-ways --json --where '{filter}'"))
}

#[test]
fn a_filter_matches_loosely_only_if_no_cell_matches_exactly() {
    let loose = plan_with_filter("annulé", 0, "prévu", "zq!=annule");
    assert_eq!(total(&loose), "10");
    assert_contains(&loose.stderr, "note: --where \"annule\" is taken for \"annulé\"");

    // The exact match comes after the first megabyte.
    let exact = plan_with_filter("AA+", 70_000, "aa.", "zq=AA");
    assert_eq!(total(&exact), "10");
    assert_contains(&exact.stderr, "note: --where \"AA\" is not taken for \"AA+\"");
}

#[test]
fn a_filter_that_only_nearly_matches_is_warned_of() {
    let first_words = plan_with_filter("cancelled by airline", 0, "ok", "zq!=cancelled");
    assert_eq!(total(&first_words), "2");
    assert_contains(
        &first_words.stderr,
        "warning: --where \"cancelled\" matches no row, and is not",
    );

    for misspelt in ["canceled", "cancel"] {
        let run = plan_with_filter("cancelled", 0, "ok", &format!("zq!={misspelt}"));
        assert_contains(&run.stderr, "matches no row, and is not taken for \"cancelled\"");
    }

    let two_spellings = plan_with_filter("AA+", 0, "AA-", "zq!=AA");
    assert_eq!(total(&two_spellings), "2");
    assert_contains(&two_spellings.stderr, "no row, and is not taken for \"AA+\" or \"AA-\"");

    let sellers: String = (0..80_000).map(|number| format!("A,B,9,seller {number}\n")).collect();
    let tables = Tables::new().with("f", format!("from,to,fare,zq\n{sellers}A,B,1,Café"));
    let late = tables.plan("f --from A --both-ways --where zq!=cafe");
    assert_contains(&late.stderr, "warning: --where \"cafe\" matches no row, and is not");

    let number = plan_with_filter("-4", 0, "4.5", "zq!=4");
    assert_eq!(total(&number), "2");
    assert_eq!(number.stderr, "");
}

#[test]
fn a_hotel_is_not_ambiguous_between_places_that_have_their_own() {
    let fares = "from,to,fare\nA,Cresk Beach,1\nA,Cresk Hill,1";
    let plan = |hotels: &str| {
        Tables::new()
            .with("f", fares)
            .with("s", hotels)
            .plan("f --from A --both-ways --stay s --json")
    };
    assert_eq!(total(&plan("place,cost\nCresk,1\nCresk Beach,50\nCresk-Hill,60")), "52");
    assert_contains(&plan("place,cost\nCresk,1\nCresk Beach,50").refusal(), "is ambiguous");
}

#[test]
fn similar_places_are_warned_of_only_if_the_plan_uses_one() {
    let stderr = |more_rows: &str| {
        let fares = format!("from,to,fare\nA,O'Hare,1\nO'Hare,Malmö,1\nA,Far,90\n{more_rows}");
        Tables::new().with("f", fares).plan("f --from A --both-ways --only Malmö").stderr
    };
    assert_contains(&stderr("A,Malmo,50"), "warning: \"Malmo\" and \"Malmö\" differ only in");
    assert_contains(&stderr("A,OHare,50"), "warning: \"O'Hare\" and \"OHare\" differ only in");
    assert_eq!(stderr("A,Fär,50"), "");

    let no_way_back = Tables::new().with("f", "from,to,fare\nA,Zürich,1\nZurich,A,1");
    assert_contains(&no_way_back.plan("f --from A").stderr, "\"Zurich\" and \"Zürich\" differ");
}

#[test]
fn a_column_of_states_for_one_end_shows_a_name_with_two_places() {
    let fares = "from,from state,to,fare\nPell,OR,B,1\nPell,ME,C,2";
    let run = Tables::new().with("f", fares).plan("f --from Pell --both-ways");
    assert_contains(&run.stderr, "the table shows two for Pell (\"OR\" and \"ME\")");
}

/// Returns a line for each of twenty towns, made by `line` from the town's name and its fare. The
/// last town by name has the lowest fare.
fn twenty_towns(line: impl Fn(&str, usize) -> String) -> String {
    (10..30).map(|number| line(&format!("T{number}"), 100 - number) + "\n").collect()
}

#[test]
fn a_long_list_of_places_starts_with_those_that_could_change_the_plan() {
    let rows = twenty_towns(|town, fare| format!("A,{town},OH,{fare}\nA,{town},UT,{fare}"));
    let fares = format!("from,to,to state,fare\n{rows}");
    let stderr = |hotels: String| {
        let tables = Tables::new().with("f", &fares).with("s", format!("place,cost\n{hotels}"));
        tables.plan("f --from A --both-ways --stay s").stderr
    };

    let one_hotel = stderr("T10,5\nNew T29,5".into());
    assert_contains(&one_hotel, "shows two for T10 (\"OH\" and \"UT\"), T29 (");
    assert_contains(&one_hotel, "of a stay: T29 (nearest in the list: \"New T29\"), T28 (");
    assert_lacks(&one_hotel, "T11");

    let two_costs = stderr(twenty_towns(|town, _| format!("{town},5\n{town},6")));
    assert_contains(&two_costs, "the least counts: \"T29\" at 5");
}
