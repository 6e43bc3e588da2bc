//! Tests what `plan` says that it assumed, and the options that settle it.

use pretty_assertions::assert_eq;
use serde_json::Value;

use crate::support::{Tables, assert_contains, assert_ends_with, parse_json};

/// Returns the total of the best meeting, "null" if there is no meeting, or else the error message.
fn total_or_error(tables: &Tables, line: &str) -> String {
    let run = tables.plan(&format!("{line} --json"));
    match serde_json::from_str::<Value>(&run.stdout) {
        Ok(document) => document["meetings"][0]["total"].to_string(),
        Err(_) => run.stderr,
    }
}

/// Returns the total or the error for one traveller from A, on the table `fares`.
fn result_of_fares(fares: &str, options: &str) -> String {
    let tables = Tables::new().with("f", fares);
    total_or_error(&tables, &format!("f --from A {options}"))
}

/// Returns the total or the error for the travellers in `list`, whose file is called `t`.
///
/// A round trip costs 20 from Arlo, and 80 from Bemby.
fn result_of_list(list: &str, options: &str) -> String {
    let fares = "from,to,fare\nArlo,Cresk,10\nCresk,Arlo,10\nBemby,Cresk,40\nCresk,Bemby,40";
    let tables = Tables::new().with("f", fares).with("t", list);
    total_or_error(&tables, &format!("f --travellers t {options}"))
}

#[test]
fn a_kind_that_shows_only_after_the_first_rows_is_warned_of_in_json_too() {
    let fares = format!("from,to,fare,état\n{}B,A,1,annulé", "A,B,5,prévu\n".repeat(300));
    let run = Tables::new().with("f", fares).plan("f --from A --json");
    let document = parse_json(&run.stdout);
    let warning = document["warnings"][0].as_str().unwrap();
    assert_contains(warning, "(booked: \"annulé\", \"prévu\")\n");
    assert_contains(&run.stderr, &format!("warning: {warning}"));
}

#[test]
fn any_column_can_be_the_origin_or_the_fare() {
    let two_fares = "from,to,price,netto\nA,B,9,5\nB,A,9,5";
    assert_contains(&result_of_fares(two_fares, "--role netto=fare"), "10");

    let unknown_headers = "x,y,z,w\nB,A,5,7\nA,B,1,8";
    let options = "--role y=from --role 4=fare --only B";
    assert_contains(&result_of_fares(unknown_headers, options), "15");
}

#[test]
fn any_column_can_be_the_number_of_stops() {
    let no_header = "B,A,5,1\nA,B,1,0\nA,B,9,0";
    assert_contains(&result_of_fares(no_header, "--role 4=stops --max-stops 0"), "null");

    let options = "--role e=stops --max-stops 1";
    let numbers = "from,to,fare,e\nA,B,1,2 escalas\nA,B,5,1 escala\nB,A,1,0";
    assert_contains(&result_of_fares(numbers, options), "6");
    let only_words = "from,to,fare,e\nA,B,1,sin escalas\nB,A,1,con escalas";
    assert_contains(&result_of_fares(only_words, options), "is not a number of stops");
}

#[test]
fn any_column_can_be_the_time_of_departure_or_arrival() {
    let fares = "from,to,fare,d,an,ab\n\
                 A,B,1,2031-05-06,11:00,9:00\n\
                 A,B,5,2031-05-06,9:30,8:00\n\
                 B,A,1,2031-05-07,9:30,8:00";
    let options = "--role an=arrives --role ab=departs --arrive 2031-05-06 --by 10:00";
    assert_contains(&result_of_fares(fares, options), "6");
}

#[test]
fn any_column_can_be_the_days_until_arrival() {
    let fares = "from,to,fare,departs,arrives,j\n\
                 A,B,1,8:00,9:00,1\n\
                 A,B,5,8:00,9:00,0\n\
                 B,A,1,8:00,9:00,0";
    let options = "--role j=days-ahead --arrive 2031-05-06 --by 10:00";
    assert_contains(&result_of_fares(fares, options), "6");
}

#[test]
fn any_column_can_be_the_days_of_the_week() {
    let fares = "from,to,fare,date,t\nA,B,1,2031-05-06,1\nA,B,5,2020-01-01,2\nB,A,1,2020-01-01,3";
    assert_contains(&result_of_fares(fares, "--role t=weekdays --arrive 2031-05-06"), "6");
}

#[test]
fn any_column_can_be_the_currency() {
    let fares = "from,to,fare,w\nA,B,1,x\nB,A,1,y";
    assert_contains(&result_of_fares(fares, "--role w=currency"), "is another currency");
}

#[test]
fn a_role_that_cannot_hold_is_refused_with_the_reason() {
    let day_only = result_of_fares("from,to,fare,t\nA,B,1,6", "--role t=day --arrive 2031-05-06");
    assert_contains(&day_only, "one for `month`");

    let error = |options| result_of_fares("from,to,fare\nA,B,1", options);
    assert_contains(&error("--role fare=count"), "`count` is no role in this table");
    assert_contains(&error("--role fare=price"), "expected one of the roles from, to,");
    assert_contains(&error("--role halt=stops"), "there is no column \"halt\"");

    let twice = result_of_fares("from,to,fare,a,b\nA,B,1,1,1", "--role a=seats --role b=seats");
    assert_contains(&twice, "cannot both be `seats`");
}

#[test]
fn the_first_row_of_a_list_is_a_header_only_if_it_is_not_a_traveller() {
    let with_homes_in_column_2 = |list| result_of_list(list, "--role t=2=from");
    assert_contains(&with_homes_in_column_2("Wer,Woher\nLi,Arlo\nJo,Bemby"), "100");
    assert_contains(&with_homes_in_column_2("Li,Arlo\nJo,Bemby"), "100");
    let misspelt = with_homes_in_column_2("Li,Arlu\nJo,Bemby");
    assert_contains(&misspelt, "row 1: the table has no place \"Arlu\"");

    let with_title = result_of_list("Fest\nWoher,count\nArlo,3\nBemby,1", "--role t=1=from");
    assert_contains(&with_title, "140");
    let unknown_header = result_of_list("Woher\nArlo", "");
    assert_contains(&unknown_header, "if this row is a header, add --role t=1=from");
}

#[test]
fn several_columns_of_counts_are_added_up() {
    let list = "from,a,b\nArlo,2,\nArlo,,\nBemby,0,0";
    assert_contains(&result_of_list(list, "--role a=count --role b=count"), "60");
    assert_contains(&result_of_list("from,count,Kinder\nArlo,2,1", "--role Kinder=count"), "60");
}

#[test]
fn a_row_without_a_home_is_refused_unless_it_is_an_unused_row_at_the_end() {
    let result = |list| result_of_list(list, "");
    let named = result("from,x\nArlo,Li\n,Jo");
    assert_contains(&named, "row 3, column 1 (\"from\"): the place is empty");
    assert_contains(&result("Nr,x,from\n1,Li,Arlo\n2,,\n3,,"), "20");
    assert_contains(&result("Nr,x,from\n1,Li,Arlo\n2,,\n3,Jo,Arlo"), "row 3, column 3");
}

#[test]
fn where_chooses_the_rows_of_a_list() {
    let bad_row_left_out = "from,count,ok\nArlo,1,ja\nOz,lots,nein,sorry";
    assert_contains(&result_of_list(bad_row_left_out, "--where t=ok!=nein"), "20");

    let shifted_row = "x,from,ok\nLi,Arlo,ja\nOde, Jo,Arlo,ja";
    assert_contains(&result_of_list(shifted_row, "--where t=ok=ja"), "is past the last column");

    let header_with_exclamation_mark = "from,Hot!\nArlo,a\nBemby,b";
    assert_contains(&result_of_list(header_with_exclamation_mark, "--where t=Hot!=a"), "20");

    assert_contains(&result_of_list("from,ok\nArlo,ja", "--where t=ok=yes"), "no row matches");
}

#[test]
fn an_encoding_is_for_the_files_that_are_not_utf_8() {
    let fares_in_windows_1250 = b"from,to,fare\n\xa3\xf3d\x9f,B,1\nB,\xa3\xf3d\x9f,2";
    let tables = Tables::new().with("f", fares_in_windows_1250).with("t", "from\nŁódź");
    let result = |line| total_or_error(&tables, line);
    assert_contains(&result("f --travellers t"), "name it with --encoding");
    assert_eq!(result("f --travellers t --encoding cp1250"), "3");
    assert_eq!(result("f --travellers t --encoding f=windows-1250"), "3");
    assert_contains(&result("f --from B --encoding utf-8"), "line 2 is not UTF-8");
    assert_contains(&result("f --from B --encoding polish"), "expected a label");
}

#[test]
fn an_unknown_place_gets_the_places_of_the_rows_that_name_it() {
    let error = |fares: &str, home: &str| {
        let tables = Tables::new().with("f", fares);
        total_or_error(&tables, &format!("f --from {home} --columns 1,3,4"))
    };
    let fares = "from,Stadt,to,fare\nSEA,Seattle,BOS,1\nBFI,Seattle,BOS,1\nBOS,Boston,SEA,1";
    assert_contains(&error(fares, "boston"), "column 2 \"Stadt\" has it in the rows of \"BOS\"");
    assert_contains(&error(fares, "seattle"), "in the rows of \"BFI\", \"SEA\"");

    let with_state = "from,origin city name,to,fare\nSEA,Seattle,BOS,1\nBFI,\"Seattle, WA\",BOS,1";
    assert_contains(&error(with_state, "seattle"), "in the rows of \"BFI\", \"SEA\"");
}

#[test]
fn a_reversed_flight_says_so_and_has_no_times() {
    let tables = Tables::new().with("f", "from,to,fare,departs\nA,B,5,08:15");
    assert_ends_with(
        &tables.plan("f --from A --both-ways").stdout,
        "row 2  08:15\n  back  B -> A  5  row 2         reversed by --both-ways\n",
    );
}

#[test]
fn the_list_to_book_adds_up_and_suits_excel() {
    let tables = Tables::new()
        .with("f", "from;to;date;fare\nA;B;2031-05-05;10,50\nB;A;2031-05-07;30")
        .with("t", "name,from,free,count\n\"Li,=1\",A,1,3")
        .with("s", "place,cost\nB,€7");
    let line = "f --travellers t --stay s --arrive 2031-05-06 --travel-days 2";
    assert_eq!(total_or_error(&tables, line), "73.5");

    let run = tables.plan(&format!("{line} --csv=excel"));
    let expected = "\u{feff}\
        name;count;way;from;to;departs;arrives;fare;free;file;row;details;pays;stay;currency\r\n\
        Li,'=1;3;out;A;B;2031-05-05;2031-05-05;10,50;no;;2;;31,50;42,00;€\r\n\
        Li,'=1;3;back;B;A;2031-05-07;2031-05-07;30,00;yes;;3;;0,00;0,00;€\r\n";
    assert_eq!(run.stdout, expected);
    assert_contains(
        &run.stderr,
        "note: only s names a currency, so the amounts in the table of fares are taken",
    );
}

#[test]
fn a_fare_has_no_last_day_only_if_the_whole_value_says_so() {
    let total_if_valid_to = |last_day: &str| {
        let fares = format!(
            "from,to,fare,valid from,valid to\nA,B,1,2020-01-01,{last_day}\nB,A,1,2020-01-01,"
        );
        result_of_fares(&fares, "--arrive 2031-05-06")
    };
    assert_eq!(total_if_valid_to("2031-03-31 23:59:59.9999"), "null");
    assert_eq!(total_if_valid_to("1899999999"), "null");
    assert_eq!(total_if_valid_to("31.12.9999"), "2");
    assert_eq!(total_if_valid_to("99999999"), "2");
}

#[test]
fn a_ground_trip_is_not_a_round_trip() {
    let tables = Tables::new().with("f", "from,to,ground trip fare\nA,B,1\nB,A,1");
    assert_contains(&tables.plan("f --from A").stdout, "for 2 in all");
}
