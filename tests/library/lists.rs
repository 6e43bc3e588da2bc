//! Lists of travellers and of stays, as people save them.

use kticket::plan::table::{self, Options, lists};
use pretty_assertions::assert_eq;

/// Each row as `name/home/free/count`, or the error.
fn travellers(bytes: impl AsRef<[u8]>) -> String {
    let written =
        |it: &lists::Listed| format!("{}/{}/{:?}/{}", it.name, it.home, it.free_flights, it.count);
    match lists::read_travellers(bytes.as_ref(), &Options::default()) {
        Ok(list) => list.rows.iter().map(written).collect::<Vec<_>>().join(" "),
        Err(error) => error.to_string(),
    }
}

/// A fare of `fare`, then each row's place and cost, in the unit that they share. Or the error.
fn stays(fare: &str, text: &str) -> String {
    let table = table::read(format!("from;to;fare\nA;B;{fare}").as_bytes(), &Options::default());
    let read = || {
        let stays = lists::read_stays(text.as_bytes(), &Options::default())?;
        let table = stays.fit(table?)?;
        let (unit, fare) = (table.unit(), table.network().flights()[0].fare.into());
        let nights =
            stays.rows.iter().map(|it| format!(" {}={}", it.place, unit.number(it.cost(unit))));
        Ok(unit.number(fare) + &nights.collect::<String>())
    };
    read().unwrap_or_else(|error: table::TableError| error.to_string())
}

#[test]
fn travellers_read_the_same_however_they_are_saved() {
    for text in [
        "name,from,free,count\nAn Li,Köln,1,3\nOps,Oslo,,",
        "\u{feff}sep=;\r\nOffsite: from 3 May;;;\r\n\r\nTeam;Home city;Free flights;People\r\nAn Li;Köln;1,0;3\r\n;;;\r\nOps;Oslo;;1\r\nTotal;;;4\r\n",
        "No\tHead count\tOrigin\tFirst name\tLast name\tk\n1\t3.0\tKöln\tAn\tLi\t1\n# later\n2\t\tOslo\t\tOps",
        "```\n| Attendee | HomeAirport | vouchers | pax |\n|---|---|---|---|\n| An Li | Köln | 1E+00 | 3 |\n| Ops | Oslo | | |\n```",
        "Who    Travellers  Flying from  Free\nAn Li  3           Köln         1\nOps    1           Oslo",
        "Travellers,City,From,free_flights,Number of people\nAn Li,Bonn,Köln,1,3\nOps,Moss,Oslo",
    ] {
        assert_eq!(travellers(text), "An Li/Köln/Some(1)/3 Ops/Oslo/None/1", "{text}");
    }
    assert_eq!(travellers(b"from\nK\xf6ln"), "/Köln/None/1");
    assert_eq!(travellers("Home\nPortland, OR"), "/Portland, OR/None/1");
    assert_eq!(travellers("New York\nOslo\n"), "/New York/None/1 /Oslo/None/1");
    // With commas, the second row would be a header too.
    let notes = "from;notes\nOslo;works at, home, mostly\nMoss;by train, Bergen, maybe";
    assert_eq!(travellers(notes), "/Oslo/None/1 /Moss/None/1");
}

#[test]
fn what_is_wrong_or_unclear_in_travellers_is_refused_with_its_place() {
    for (text, cause) in [
        ("name,from\nTotal Energies,", "row 2, column 2 (\"from\"): the place is empty"),
        ("name,from\nLi, An,Oslo", "row 2, column 3: \"Oslo\" is past the last column"),
        ("from,count\nOslo,0", "every row has a head count of 0"),
        ("from,count\nOslo,2.5", "\"2.5\" is not a head count"),
        ("from,count\nOslo,1.000", "\"1.000\" is not a head count"),
        ("from,free\nOslo,-1", "\"-1\" is not a number of free flights"),
        ("from,free\nOslo,yes", "\"yes\" is not a number of free flights"),
        ("from,home\nOslo,Moss", "row 1: `from` could be column 1 \"from\", 2 \"home\""),
        ("from,number\nOslo,4", "column 2 \"number\" could be a head count or an id"),
        ("from,name\nOslo,\"An\nMoss,Li", "row 2, column 2 (\"name\"): a quote is opened"),
        ("Ops,Oslo\nSales,Moss", "no row is a header"),
        ("from,to,fare\nOslo,Moss,3", "a table of fares"),
        ("name,from\n", "no rows below its header"),
        (&format!("from\n{}", "Oslo\n".repeat(100_001)), "over the limit of 100000 rows"),
    ] {
        assert!(travellers(text).contains(cause), "{cause} is not in {}", travellers(text));
    }
}

#[test]
fn stays_read_the_same_however_they_are_saved() {
    for text in [
        "place,cost\nKöln,1030.5\nMoss,\nOslo,0",
        "Hotels\nCity;Hotel;Price per night (€)\nKöln;Dom 2;1.030,5\nMoss;Sea;n/a\nOslo;Own;0",
        "Destination\tHotel\tCurrency\nKöln\t€1,030.5\tEUR\nOslo\t0\t",
        "Ort;Preis\nKöln;1030,5\nOslo;0",
        "Köln,1030.5\nOslo,0",
    ] {
        assert_eq!(stays("7 €", text), "7.0 Köln=1030.5 Oslo=0.0", "{text}");
    }
    assert_eq!(stays("7.25", "place,cost\nA,3"), "7.25 A=3.00");
    assert_eq!(stays("7", "place,cost\nA,33.333333"), "7.00 A=33.33");
}

#[test]
fn what_is_wrong_or_unclear_in_stays_is_refused_with_its_place() {
    for (fare, text, cause) in [
        (
            "$7",
            "place,cost\nA,1\nB,€2",
            "row 3: its currency is \"€\", but that of the fares is \"$\"",
        ),
        ("$7", "place,cost (GBP)\nA,1", "row 1: its currency is \"GBP\""),
        (
            "7",
            "place,cost,currency\nA,1,USD\nB,2,EUR",
            "row 3, column 3 (\"currency\"): \"EUR\" is another",
        ),
        ("7", "place,cost\nA,-1", "row 2, column 2 (\"cost\"): the cost \"-1\" is negative"),
        ("7", "place,cost\nA,cheap", "\"cheap\" is not an amount"),
        ("7", "place,cost\nA,1.500", "is ambiguous"),
        ("7", "place,cost\nA,12,50", "is past the last column"),
        ("7", "place,cost,price\nA,1,2", "`cost` could be column 2"),
        ("20000000", "place,cost\nA,0.25", "no fare may be over 10000000.00"),
    ] {
        assert!(stays(fare, text).contains(cause), "{cause} is not in {}", stays(fare, text));
    }
}

#[cfg(feature = "workbooks")]
#[test]
fn each_list_is_found_among_the_sheets_of_a_workbook() {
    let (book, options) = (&include_bytes!("../workbooks/offsite.xlsx")[..], Options::default());
    assert_eq!(travellers(book), "Sales/Arlo/Some(1)/2 Support/Bemby/None/3");
    let stays = lists::read_stays(book, &options).unwrap();
    assert_eq!(stays.remarks.sheet.as_deref(), Some("Hotels"));
    let table = stays.fit(table::read(book, &options).unwrap()).unwrap();
    assert_eq!(table.unit().number(stays.rows[0].cost(table.unit())), "30.5");
}
