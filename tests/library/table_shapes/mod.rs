//! Tests of fare tables in the shapes that people really have, and of what the reader says of them.
//!
//! These tests use `table::read_cheapest`, which streams a table. `dates.rs` covers the tables
//! that have dates or times, `encodings.rs` those with a given encoding, and `matrices.rs` and
//! `repeated_labels.rs` cover fare matrices.

mod dates;
mod encodings;
mod matrices;
mod repeated_labels;

use std::io::{self, Read};

use kticket::plan::table::{self, Note, Options, Refusal};
use pretty_assertions::assert_eq;

use crate::table_support::{accepted, flights_of, from_arlo, refusal};

#[test]
fn columns_are_found_from_the_evidence() {
    let variants = [
        "startingAirport,destinationAirport,totalFare\nArlo,Cresk,20\nCresk,Arlo,21",
        "arrival_airport,departure_airport,actual_price,seats\nCresk,Arlo,20,9\nArlo,Cresk,21,9",
        "city2,city1,fare,nsmiles,Year\nCresk,Arlo,20,300,2024\nArlo,Cresk,21,300,2024",
        "id,src,dst,amount\n7,Arlo,Cresk,20\n8,Cresk,Arlo,21",
        "Tarife\nvon;nach;Preis\nArlo;Cresk;20\nCresk;Arlo;21",
        "出発,到着,運賃\nArlo,Cresk,20\nCresk,Arlo,21",
        "Z9,Arlo,Cresk,7:05,20\nZ9,Cresk,Arlo,7:05,21",
        "AAL12,Arlo,Cresk,2027-05-01,20\nAAL13,Cresk,Arlo,2027-05-02,21",
        "origin_code,origin_city,dest_code,dest_city,fare\n\
         ARL,Arlo,CRE,Cresk,20\n\
         CRE,Cresk,ARL,Arlo,21",
        "from,to,one way fare,round trip fare\nArlo,Cresk,20,35\nCresk,Arlo,21,36",
        "from,to,fare_id,base_price,bag_price\nArlo,Cresk,1,20,5\nCresk,Arlo,2,21,5",
        "from,to,departure time,arrival time,total cost\n\
         Arlo,Cresk,9:00,10:00,20\n\
         Cresk,Arlo,9:00,10:00,21",
    ];
    for text in variants {
        let table = accepted(text, &from_arlo());
        assert_eq!(flights_of(&table), "Arlo>Cresk 20 | Cresk>Arlo 21", "{text}");
        assert!(matches!(table.notes()[0], Note::Columns(_)), "{text}");
    }
}

/// Only the last row shows that the traveller's home is a city, and not a code.
#[test]
fn homes_are_looked_for_far_into_a_table() {
    let rows = "ARN,Arno,CRE,Cresk,5\nCRE,Cresk,ARN,Arno,5\n".repeat(5000);
    let text = format!("from code,from city,to code,to city,fare\n{rows}ARL,Arlo,CRE,Cresk,20\n");
    let table = accepted(&text, &from_arlo());
    assert!(flights_of(&table).ends_with("Arlo>Cresk 20"));
}

#[test]
fn pipes_spaces_and_comments_are_read() {
    let variants = [
        "from|to|fare\nArlo|New Cresk|20\nNew Cresk|Arlo|21",
        "| from | to | fare |\n|---|---|--:|\n| Arlo | New Cresk | 20 |\n| New Cresk | Arlo | 21 |",
        "Arlo \"New Cresk\" 20\n  \"New Cresk\"   Arlo 21  ",
        "from       to         fare\nArlo       New Cresk  20\nNew Cresk  Arlo       21",
        "# fares as of 2027, from 3 to 9\nArlo|New Cresk|20\n#Arlo|New Cresk|2\nNew Cresk|Arlo|21",
        "# saved\n\
         #from,to,fare\n\
         Arlo,New Cresk,20\n\
         # next, \"maybe\n\
         # see a, b, c, d\n\
         New Cresk,Arlo,21",
        "id|from|to|fare\n#1|Arlo|New Cresk|20\n#2|New Cresk|Arlo|21",
    ];
    for text in variants {
        let table = accepted(text, &from_arlo());
        assert_eq!(flights_of(&table), "Arlo>New Cresk 20 | New Cresk>Arlo 21", "{text}");
        assert_eq!(table.skipped().first_row, None, "{text}");
    }
}

#[test]
fn a_name_or_an_id_that_starts_with_a_hash_is_not_a_comment() {
    let with_name = accepted("from,to,fare\n#1 Gate,B,5", &from_arlo());
    assert_eq!(flights_of(&with_name), "#1 Gate>B 5");

    let with_ids = accepted("id,from,to,fare\n#1,A,B,\n#2,B,C,5", &from_arlo());
    assert_eq!(with_ids.skipped().empty, 1);
    assert_eq!(with_ids.places().find("A"), Some(0));
}

#[test]
fn words_for_no_fare_are_counted() {
    let fares = ["N/A", "null", "NaN", "-", "\\N", "#N/A", "5"];
    let rows = fares.map(|fare| format!("A,B,{fare}\n")).concat();
    for text in [format!("from,to,fare\n{rows}"), rows] {
        let table = accepted(&text, &Options::default());
        assert_eq!(flights_of(&table), "A>B 5");
        assert_eq!(table.skipped().empty, 6);
    }
}

#[test]
fn only_fares_that_cannot_be_exact_are_rounded() {
    let says_rounded = |notes: &[Note]| matches!(notes, [Note::Rounded { row: 1, .. }]);
    let assert_rounded = |text: &str, expected: &str| {
        let table = accepted(text, &Options::default());
        assert_eq!(flights_of(&table), expected);
        assert!(says_rounded(table.notes()), "{text}");
    };
    assert_rounded("A,B,59.970000000000006\nB,A,60", "A>B 59.97 | B>A 60.00");
    assert_rounded("A,B,214.3571429\nB,A,88.165", "A>B 214.36 | B>A 88.17");
    assert_rounded("A,B,29.999999999999996", "A>B 30.00");

    let exact = accepted("A,B,88.165\nB,A,0.5", &Options::default());
    assert_eq!(flights_of(&exact), "A>B 88.165 | B>A 0.500");
    assert!(!says_rounded(exact.notes()));
}

#[test]
fn another_format_is_refused_by_name() {
    let json_array = "[\n {\"from\": \"Arlo\", \"to\": \"B\", \"fare\": 5}\n]";
    let json_object = "{\"from\":\"Arlo\",\"to\":\"B\",\"fare\":5}";
    let gtfs = "fare_id,route_id,origin_id,destination_id\nf1,,Arlo,B";
    assert_eq!(refusal(json_array, &from_arlo()), Refusal::OtherFormat("JSON"));
    assert_eq!(refusal(json_object, &from_arlo()), Refusal::OtherFormat("JSON"));
    assert_eq!(refusal(gtfs, &from_arlo()), Refusal::GtfsFareRules);
}

#[test]
fn both_places_in_one_cell_are_refused() {
    let variants = [
        "route,price\nArlo-Cresk,20",
        "leg,carrier,price\nArlo to Cresk,Wren,20\nCresk to Arlo,Finch,9",
    ];
    for text in variants {
        let cause = refusal(text, &from_arlo());
        assert!(matches!(cause, Refusal::PlacesInOneCell(column) if column.index() == 0), "{text}");
    }
}

#[test]
fn a_table_without_a_one_way_fare_is_refused() {
    let cause = refusal("from,to,Round-trip price,miles\nArlo,B,5,9", &from_arlo());
    assert!(matches!(cause, Refusal::RoundTripPrices(_)));

    for text in ["from,to,ticket id\nArlo,B,5", "from,to,distance\nArlo,B,5"] {
        let Refusal::UnclearColumns(question) = refusal(text, &from_arlo()) else {
            panic!("the columns are not unclear in {text}");
        };
        assert!(question.readings.is_empty(), "{text}");
    }
}

#[test]
fn a_doubtful_choice_of_the_fare_is_noted() {
    let with_columns = |choice: &str| from_arlo().with_columns(choice.parse().ok());
    let id_as_fare = accepted("fare_id,x,y\n1,Arlo,B", &with_columns("2,3,1"));
    assert!(matches!(id_as_fare.notes(), [Note::FareIsId(_)]));

    let round_trip_as_fare = accepted("x,y,Return fare\nArlo,B,5", &with_columns("1,2,3"));
    assert!(matches!(round_trip_as_fare.notes(), [Note::FareIsRoundTrip(_)]));
}

#[test]
fn ignored_dates_are_noted_only_if_they_are_days_of_travel() {
    let days_of_travel = accepted("from,to,fare,date\nArlo,B,5,9 Apr 2027", &from_arlo());
    assert!(matches!(days_of_travel.notes(), [Note::DatesIgnored(_)]));

    let text = "from,to,fare,searchDate,valid until\nArlo,B,5,2027-04-09,2027-05-09";
    assert_eq!(accepted(text, &from_arlo()).notes(), []);
}

#[test]
fn one_name_in_two_regions_is_noted() {
    let text = "from,from state,to,to state,fare\nArlo,N,B,East,5\nB,EAST,Arlo,,5\nB,West,Arlo,n,5";
    let expected = Note::TwoPlaces { place: 1, regions: ["East".into(), "West".into()] };
    assert_eq!(accepted(text, &from_arlo()).notes(), [expected]);
}

#[test]
fn filters_on_one_column_are_alternatives() {
    let text = "from,to,class,line,fare\n\
                A,B,First,Wren,9\n\
                A,C,ÉCO,Wren,2\n\
                A,D,Plus,Wren,3\n\
                A,E,Plus,Finch,4";
    let only_wren = || Options::default().with_filter("LINE", "wren");
    let two_classes = only_wren().with_filter("class", "éco").with_filter("3", "plus");
    assert_eq!(flights_of(&accepted(text, &two_classes)), "A>C 2 | A>D 3");

    let unknown_value = only_wren().with_filter("class", "coach");
    assert!(matches!(refusal(text, &unknown_value), Refusal::NoRowMatches { .. }));

    let unknown_column = only_wren().with_filter("cabin", "x");
    assert!(matches!(refusal(text, &unknown_column), Refusal::NoSuchColumn { .. }));
}

/// Whether 1.200 is below 900 depends on the decimal mark, which only the last row settles.
#[test]
fn the_first_of_the_cheapest_rows_is_kept_whichever_mark_wins() {
    let assert_kept = |last_fare: &str, row: u64, note: &str| {
        let text = format!(
            "from;to;fare;note\nA;B;1.200;a\n\nA;B;900;\"b\nb\"\nA;B;900;c\nB;A;{last_fare};d"
        );
        let table = accepted(&text, &from_arlo());
        assert_eq!(table.network().flights().len(), 2);
        let booking = table.booking(0).unwrap();
        assert_eq!(booking.row(), row);
        assert_eq!(booking.cells().last(), Some(note));
    };
    assert_kept("0.5", 2, "a");
    assert_kept("0,5", 4, "b\nb");
}

/// An input that gives an odd number of bytes at a time, so that the reader's blocks end anywhere.
struct OddPieces<'a> {
    bytes: &'a [u8],
}

impl Read for OddPieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(4099);
        self.bytes.read(&mut buffer[..length])
    }
}

/// Encodes a text that has only Latin-1 characters and the euro sign.
fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|character| if character == '€' { 0x80 } else { character as u8 }).collect()
}

/// Padding the header moves the ends of the blocks to each byte of a row in turn.
#[test]
fn a_table_of_many_blocks_reads_the_same_wherever_they_end() {
    let rows = "Zürich, \"Ñ, \"\"€\"\"\" ,7,\"two\r\nlines\"\r\n".repeat(12_000);
    for padding in 0..40 {
        let text = format!("from,to,fare,note{}\r\n{rows}Zürich,Köln,3,\r\n", " ".repeat(padding));
        for bytes in [text.as_bytes(), &windows_1252(&text)] {
            let table = table::read_cheapest(OddPieces { bytes }, &Options::default()).unwrap();
            assert_eq!(flights_of(&table), "Zürich>Ñ, \"€\" 7 | Zürich>Köln 3");
            assert_eq!(table.booking(1).unwrap().row(), 12_002);
        }
    }
}
