//! Tests of reading lists of travellers and of stays, as people save them.

use std::fmt::Write;

use kticket::plan::table::{self, Options, TableError, lists};
use pretty_assertions::assert_eq;

use crate::support::assert_contains;

/// Reads a list of travellers, and returns each row as `name/home/free flights/head count`.
fn read_travellers(bytes: impl AsRef<[u8]>) -> Result<String, TableError> {
    let list = lists::read_travellers(bytes.as_ref(), &Options::default())?;
    let describe = |row: &lists::Listed| {
        format!("{}/{}/{:?}/{}", row.name, row.home, row.free_flights, row.count)
    };
    let rows: Vec<String> = list.rows.iter().map(describe).collect();
    Ok(rows.join(" "))
}

#[track_caller]
fn assert_travellers(text: &str, expected: &str) {
    let found = read_travellers(text).map_err(|error| error.to_string());
    assert_eq!(found.as_deref(), Ok(expected), "{text}");
}

#[track_caller]
fn assert_travellers_refused(text: &str, cause: &str) {
    assert_contains(&read_travellers(text).unwrap_err().to_string(), cause);
}

/// Reads a list of stays beside a table whose only fare is `fare`. Returns that fare, and then each
/// stay as `place=cost`, all in the unit of money that the list and the table come to share.
fn read_stays(fare: &str, text: &str) -> Result<String, TableError> {
    let options = Options::default();
    let stays = lists::read_stays(text.as_bytes(), &options)?;
    let table = table::read(format!("from;to;fare\nA;B;{fare}").as_bytes(), &options)?;
    let fitted = stays.fit(table)?;

    let unit = fitted.unit();
    let mut description = unit.number(fitted.network().flights()[0].fare.into());
    for night in &stays.rows {
        write!(description, " {}={}", night.place, unit.number(night.cost(unit))).unwrap();
    }
    Ok(description)
}

#[track_caller]
fn assert_stays(fare: &str, text: &str, expected: &str) {
    let found = read_stays(fare, text).map_err(|error| error.to_string());
    assert_eq!(found.as_deref(), Ok(expected), "{text}");
}

#[track_caller]
fn assert_stays_refused(fare: &str, text: &str, cause: &str) {
    assert_contains(&read_stays(fare, text).unwrap_err().to_string(), cause);
}

#[test]
fn travellers_read_the_same_however_they_are_saved() {
    let variants = [
        "name,from,free,count\nAn Li,Köln,1,3\nOps,Oslo,,",
        "\u{feff}sep=;\r\n\
         Offsite: from 3 May;;;\r\n\
         \r\n\
         Team;Home city;Free flights;People\r\n\
         An Li;Köln;1,0;3\r\n\
         ;;;\r\n\
         Ops;Oslo;;1\r\n\
         Total;;;4\r\n",
        "No\tHead count\tOrigin\tFirst name\tLast name\tk\n\
         1\t3.0\tKöln\tAn\tLi\t1\n\
         # later\n\
         2\t\tOslo\t\tOps",
        "```\n\
         | Attendee | HomeAirport | vouchers | pax |\n\
         |---|---|---|---|\n\
         | An Li | Köln | 1E+00 | 3 |\n\
         | Ops | Oslo | | |\n\
         ```",
        "Who    Travellers  Flying from  Free\n\
         An Li  3           Köln         1\n\
         Ops    1           Oslo",
        "Travellers,City,From,free_flights,Number of people\nAn Li,Bonn,Köln,1,3\nOps,Moss,Oslo",
    ];
    for text in variants {
        assert_travellers(text, "An Li/Köln/Some(1)/3 Ops/Oslo/None/1");
    }
}

#[test]
fn a_list_of_travellers_may_have_nothing_but_homes() {
    let in_windows_1252 = b"from\nK\xf6ln";
    assert_eq!(read_travellers(in_windows_1252).unwrap(), "/Köln/None/1");
    assert_travellers("Home\nPortland, OR", "/Portland, OR/None/1");
    assert_travellers("New York\nOslo\n", "/New York/None/1 /Oslo/None/1");
}

/// If the rows were split at their commas, the second row would be a header too.
#[test]
fn commas_in_notes_are_not_taken_for_the_delimiter() {
    let text = "from;notes\nOslo;works at, home, mostly\nMoss;by train, Bergen, maybe";
    assert_travellers(text, "/Oslo/None/1 /Moss/None/1");
}

#[test]
fn a_faulty_cell_in_a_list_of_travellers_is_refused() {
    assert_travellers_refused(
        "name,from\nTotal Energies,",
        "row 2, column 2 (\"from\"): the place is empty",
    );
    assert_travellers_refused(
        "name,from\nLi, An,Oslo",
        "row 2, column 3: \"Oslo\" is past the last column",
    );
    assert_travellers_refused("from,count\nOslo,2.5", "\"2.5\" is not a head count");
    assert_travellers_refused("from,count\nOslo,1.000", "\"1.000\" is not a head count");
    assert_travellers_refused("from,free\nOslo,-1", "\"-1\" is not a number of free flights");
    assert_travellers_refused("from,free\nOslo,yes", "\"yes\" is not a number of free flights");
    assert_travellers_refused(
        "from,name\nOslo,\"An\nMoss,Li",
        "row 2, column 2 (\"name\"): a quote is opened",
    );
}

#[test]
fn a_list_of_travellers_with_unclear_columns_is_refused() {
    assert_travellers_refused(
        "from,home\nOslo,Moss",
        "row 1: `from` could be column 1 \"from\", 2 \"home\"",
    );
    assert_travellers_refused(
        "from,number\nOslo,4",
        "column 2 \"number\" could be a head count or an id",
    );
    assert_travellers_refused("Ops,Oslo\nSales,Moss", "no row is a header");
    assert_travellers_refused("from,to,fare\nOslo,Moss,3", "a table of fares");
}

#[test]
fn a_list_of_nobody_or_of_too_many_is_refused() {
    assert_travellers_refused("from,count\nOslo,0", "every row has a head count of 0");
    assert_travellers_refused("name,from\n", "no rows below its header");
    let too_long = format!("from\n{}", "Oslo\n".repeat(100_001));
    assert_travellers_refused(&too_long, "over the limit of 100000 rows");
}

#[test]
fn stays_read_the_same_however_they_are_saved() {
    let variants = [
        "place,cost\nKöln,1030.5\nMoss,\nOslo,0",
        "Hotels\nCity;Hotel;Price per night (€)\nKöln;Dom 2;1.030,5\nMoss;Sea;n/a\nOslo;Own;0",
        "Destination\tHotel\tCurrency\nKöln\t€1,030.5\tEUR\nOslo\t0\t",
        "Ort;Preis\nKöln;1030,5\nOslo;0",
        "Köln,1030.5\nOslo,0",
    ];
    for text in variants {
        assert_stays("7 €", text, "7.0 Köln=1030.5 Oslo=0.0");
    }
}

#[test]
fn fares_and_stays_share_the_finer_of_their_units() {
    assert_stays("7.25", "place,cost\nA,3", "7.25 A=3.00");
    assert_stays("7", "place,cost\nA,33.333333", "7.00 A=33.33");
    assert_stays_refused("20000000", "place,cost\nA,0.25", "no fare may be over 10000000.00");
}

#[test]
fn stays_in_another_currency_are_refused() {
    assert_stays_refused(
        "$7",
        "place,cost\nA,1\nB,€2",
        "row 3: its currency is \"€\", but that of the fares is \"$\"",
    );
    assert_stays_refused("$7", "place,cost (GBP)\nA,1", "row 1: its currency is \"GBP\"");
    assert_stays_refused(
        "7",
        "place,cost,currency\nA,1,USD\nB,2,EUR",
        "row 3, column 3 (\"currency\"): \"EUR\" is another",
    );
}

#[test]
fn a_faulty_or_unclear_cost_of_a_stay_is_refused() {
    assert_stays_refused(
        "7",
        "place,cost\nA,-1",
        "row 2, column 2 (\"cost\"): the cost \"-1\" is negative",
    );
    assert_stays_refused("7", "place,cost\nA,cheap", "\"cheap\" is not an amount");
    assert_stays_refused("7", "place,cost\nA,1.500", "is ambiguous");
    assert_stays_refused("7", "place,cost\nA,12,50", "is past the last column");
    assert_stays_refused("7", "place,cost,price\nA,1,2", "`cost` could be column 2");
}

#[cfg(feature = "workbooks")]
#[test]
fn each_list_is_found_among_the_sheets_of_a_workbook() {
    let workbook: &[u8] = include_bytes!("../workbooks/offsite.xlsx");
    assert_eq!(read_travellers(workbook).unwrap(), "Sales/Arlo/Some(1)/2 Support/Bemby/None/3");

    let stays = lists::read_stays(workbook, &Options::default()).unwrap();
    assert_eq!(stays.remarks.sheet.as_deref(), Some("Hotels"));

    let table = table::read(workbook, &Options::default()).unwrap();
    let fitted = stays.fit(table).unwrap();
    let unit = fitted.unit();
    assert_eq!(unit.number(stays.rows[0].cost(unit)), "30.5");
}
