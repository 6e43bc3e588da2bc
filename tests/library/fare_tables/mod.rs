//! Tests of `table::read`, which keeps every row of a fare table.
//!
//! This file covers encodings, columns, rows and places. `money.rs` covers the fares.

mod money;

use std::io;

use kticket::plan::table::{self, Columns, FareTable, Options};
use pretty_assertions::assert_eq;

use crate::support::{assert_contains, assert_starts_with};
use crate::table_support::flights_of;

fn with_columns(choice: &str) -> Options {
    Options::default().with_columns(choice.parse::<Columns>().unwrap())
}

fn read_table(text: &str) -> FareTable {
    table::read(text.as_bytes(), &Options::default()).unwrap()
}

/// Reads a table, and returns its flights on one line, or else the text of the error.
fn outcome_with(bytes: impl AsRef<[u8]>, options: &Options) -> String {
    match table::read(bytes.as_ref(), options) {
        Ok(table) => flights_of(&table),
        Err(error) => error.to_string(),
    }
}

/// Returns what [`outcome_with`] returns for the default options.
fn outcome(bytes: impl AsRef<[u8]>) -> String {
    outcome_with(bytes, &Options::default())
}

#[track_caller]
fn assert_refused(text: &str, start_of_message: &str) {
    assert_starts_with(&outcome(text), start_of_message);
}

/// Two fares in a plain CSV file.
const WITH_COMMAS: &str = "from,to,fare\nZürich,\"Portland, OR\",120\n\"Portland, OR\",Zürich,95\n";
/// The fares of [`WITH_COMMAS`], with another delimiter, other headers and other spellings.
const WITH_SEMICOLONS: &str =
    "FROM;To;Price (EUR)\nZürich;Portland, OR;120\nportland,  or;ZÜRICH;95";

/// Asserts that `bytes` are read as the two fares of [`WITH_COMMAS`].
#[track_caller]
fn assert_same_fares(bytes: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(bytes.as_ref());
    assert_eq!(outcome(&bytes), "Zürich>Portland, OR 120 | Portland, OR>Zürich 95", "{shown}");
}

#[test]
fn any_delimiter_and_line_ending_reads_the_same() {
    assert_same_fares(WITH_COMMAS);
    assert_same_fares(WITH_SEMICOLONS);
    assert_same_fares(format!("sep=;\n{WITH_SEMICOLONS}"));
    assert_same_fares(WITH_SEMICOLONS.replace(';', "\t"));
    assert_same_fares(WITH_COMMAS.replace('\n', "\r\n"));
    assert_same_fares(WITH_COMMAS.replace('\n', "\r"));
}

#[test]
fn any_encoding_reads_the_same() {
    assert_same_fares(format!("\u{feff}{WITH_COMMAS}"));

    let with_tabs = format!("\u{feff}{}", WITH_SEMICOLONS.replace(';', "\t"));
    let utf16: Vec<u8> = with_tabs.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_same_fares(utf16);

    let windows_1252: Vec<u8> = WITH_COMMAS.chars().map(|character| character as u8).collect();
    assert_same_fares(windows_1252);
}

#[test]
fn other_unicode_forms_of_a_name_are_the_same_place() {
    assert_same_fares(WITH_SEMICOLONS.replace("ZÜ", "\u{200b}ZU\u{308}"));
    assert_same_fares(WITH_SEMICOLONS.replace("ZÜRICH", "Ｚürich."));
}

#[test]
fn a_title_or_a_missing_header_changes_nothing() {
    let (_header, rows) = WITH_COMMAS.split_once('\n').unwrap();
    assert_same_fares(rows);
    assert_same_fares(format!("Fares from, and to, Zürich\nSpring 2025,,\n\n{WITH_COMMAS}"));
    assert_same_fares(format!("Spring fares\n\n{rows}"));
}

#[test]
fn empty_cells_spaces_and_other_columns_change_nothing() {
    assert_same_fares(WITH_COMMAS.replace('\n', ",,\n,,,,\n\n"));

    let spaced = WITH_COMMAS.replace(",\"", " , \"").replace("\",", "\" , ");
    assert_same_fares(spaced.replace('\n', " \n\u{a0}"));

    assert_same_fares(
        "note,Cost,Origin airport,Destination,Cost centre\n\
         \"two\nlines\",120,Zürich,\"Portland, OR\",7\n\
         5\" nail,95,\"Portland, OR\",Zürich",
    );
}

#[test]
fn columns_are_chosen_by_header_or_number() {
    let text = "Title\nid,Von,Nach,\"Preis, netto\",2025\n1,A,B,10,12\n2,B,A,20,22\n";
    for choice in ["von, NACH ,\"Preis, netto\"", "2,3,4", "Von,3,4"] {
        assert_eq!(outcome_with(text, &with_columns(choice)), "A>B 10 | B>A 20", "{choice}");
    }
    assert_eq!(outcome_with(text, &with_columns("Nach,Von,2025")), "B>A 12 | A>B 22");
    assert_eq!(outcome_with("x,A,B,10\ny,B,A,20", &with_columns("2,3,4")), "A>B 10 | B>A 20");
    assert_eq!(outcome_with("A,B,10,\nB,A,20,note", &with_columns("1,2,3")), "A>B 10 | B>A 20");
}

#[test]
fn a_choice_of_columns_names_three_different_columns() {
    for choice in ["a,b", "a,b,c,d", "a,,c", "0,1,2", ""] {
        assert!(choice.parse::<Columns>().is_err(), "{choice}");
    }
    assert_contains(&outcome_with("A,B,1", &with_columns("1,1,3")), "three different columns");
}

#[test]
fn unclear_columns_are_asked_for() {
    assert_eq!(
        outcome("Title\nORIGIN_A,ORIGIN_B,to,price,cost\nA,A,B,1,2"),
        "cannot tell from row 2 which columns to read\n  \
         the origin could be 1 \"ORIGIN_A\", 2 \"ORIGIN_B\"\n  \
         the fare could be 4 \"price\", 5 \"cost\""
    );
    assert_eq!(
        outcome_with("a;b;c\nA;B;1", &with_columns("a,b,fare")),
        "cannot tell from row 1 which columns to read\n  \
         there is no column \"fare\"\n  \
         that row has 1 \"a\", 2 \"b\", 3 \"c\"\n\
         choose with --columns FROM,TO,FARE, by header or by number"
    );
    let unclear_tables = [
        "A,B,1,2\nB,A,3,4",
        "from,to,cost centre\nA,B,1",
        "origin city,origin abbrev,to,fare\nAa,A,B,1",
    ];
    for text in unclear_tables {
        assert_refused(text, "cannot tell from row 1 which columns");
    }
}

#[test]
fn an_unquoted_comma_in_a_fare_is_an_error() {
    assert_refused(
        "from,to,fare\nA,B,1,234.50",
        "row 2, column 4: found \"234.50\" in a row of over 3",
    );
    assert_refused(
        "from,to,fare,note\nA,B,$1,234,",
        "row 2, column 4 (\"note\"): found \"234\" in a row",
    );
}

#[test]
fn a_quote_that_is_not_closed_is_an_error() {
    assert_refused(
        "from,to,fare,note\nA,B,1,\"oops\nB,A,2,",
        "row 2, column 4 (\"note\"): a quote is opened",
    );
    assert_refused(
        "from,to,fare,note\nA,B,1,\"oops\nB,A,2,\"ok\"",
        "row 2, column 4 (\"note\"): a quote is",
    );
}

#[test]
fn an_empty_place_is_an_error() {
    assert_refused("from,to,fare\n\n\n,B,1", "row 4, column 1 (\"from\"): the origin is empty");
    assert_refused(
        "from,to,fare\r\n\"A\r\nA\",B,1\r\nA,,1",
        "row 3, column 2 (\"to\"): the destination is",
    );
}

#[test]
fn a_row_that_could_be_misread_is_an_error() {
    assert_refused("A,B,1\nfrom,to,fare\nG,A,1", "row 1, column 3: this fare is above the header");
    assert_refused(
        "from,to,fare,currency\nA,B,1,€\nA,B,1,eur\nA,B,1,USD",
        "row 4, column 4 (\"currency\")",
    );
    assert_refused("A,B,1\nB,A,2x", "row 2, column 3: the fare \"2x\" is not an amount");

    // A first row with a mistyped fare must not pass for a header.
    let message = outcome_with("A,B,1O0\nB,A,2", &with_columns("1,2,3"));
    assert_starts_with(&message, "row 1, column 3: the fare \"1O0\" is not");
}

#[test]
fn a_file_without_fares_is_an_error() {
    assert_refused("", "the table is empty");
    assert_refused("from,to,fare\n", "the table has no rows of fares");
    assert_refused("PK\x03\x04", "this is a workbook");
}

#[test]
fn a_mix_of_encodings_is_an_error() {
    let message = outcome(b"from,to,fare\nK\xc3\xb6ln,A,1\nA,K\xf6ln,1");
    assert_starts_with(&message, "line 3 is not UTF-8");
}

#[test]
fn endless_input_is_refused() {
    let error_for_endless =
        |byte: u8| table::read(io::repeat(byte), &Options::default()).unwrap_err().to_string();
    assert_contains(&error_for_endless(0), "zero bytes");
    assert_contains(&error_for_endless(b'a'), "over the limit of 256 MiB");
}

#[test]
fn rows_without_a_fare_are_counted_and_skipped() {
    let text = "from,to,fare\nA,B,5\nB,A,0.00\n\nB,C,\nC,A\n";
    let table = read_table(text);
    assert_eq!(flights_of(&table), "A>B 5.00");
    assert_eq!(table.skipped().empty, 2);
    assert_eq!(table.skipped().zero, 1);
    assert_eq!(table.skipped().first_row, Some(3));

    let zero_is_free = Options::default().with_zero_is_free(true);
    assert_eq!(outcome_with(text, &zero_is_free), "A>B 5.00 | B>A 0.00");
}

#[test]
fn places_are_numbered_by_name_and_found_loosely() {
    let table = read_table("Oslo,berlin,1\nGießen,\"Portland, OR\",1\nOrlando,Athens,1");
    let places = table.places();
    let names: Vec<_> = (0..).map_while(|place| places.name(place)).collect();
    assert_eq!(names, ["Athens", "berlin", "Gießen", "Orlando", "Oslo", "Portland, OR"]);
    assert_eq!(places.find(" GIESSEN "), Some(2));
    assert_eq!(places.find("Rome"), None);
    assert_eq!(places.nearest("Olso", 1), ["Oslo"]);
    assert_eq!(places.nearest("portland", 2), ["Portland, OR", "Orlando"]);
}
