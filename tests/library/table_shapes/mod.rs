//! Fare tables in the shapes that people really have, and what the reader says of them.

use std::io::{self, Read};

use kticket::jiff::civil::date;
use kticket::plan::table::{self, DateOrder, FareTable, Note, Options, Refusal, TableError};
use pretty_assertions::assert_eq;

use crate::fare_tables::flights;

pub fn from_arlo() -> Options {
    Options::default().with_homes(["Arlo"])
}

fn table(text: &str, options: &Options) -> FareTable {
    table::read_cheapest(text.as_bytes(), options)
        .unwrap_or_else(|error| panic!("{error}\nin {text}"))
}

fn refusal(text: &str, options: &Options) -> Refusal {
    match table::read_cheapest(text.as_bytes(), options) {
        Err(TableError::Refused(refusal)) => *refusal,
        other => panic!("{other:?}\nfrom {text}"),
    }
}

fn error(text: &str, options: &Options) -> String {
    table::read_cheapest(text.as_bytes(), options)
        .map(|table| flights(&table))
        .unwrap_err()
        .to_string()
}

#[test]
fn columns_are_found_from_the_evidence() {
    for text in [
        "startingAirport,destinationAirport,totalFare\nArlo,Cresk,20\nCresk,Arlo,21",
        "arrival_airport,departure_airport,actual_price,seats\nCresk,Arlo,20,9\nArlo,Cresk,21,9",
        "city2,city1,fare,nsmiles,Year\nCresk,Arlo,20,300,2024\nArlo,Cresk,21,300,2024",
        "id,src,dst,amount\n7,Arlo,Cresk,20\n8,Cresk,Arlo,21",
        "Tarife\nvon;nach;Preis\nArlo;Cresk;20\nCresk;Arlo;21",
        "出発,到着,運賃\nArlo,Cresk,20\nCresk,Arlo,21",
        "Z9,Arlo,Cresk,7:05,20\nZ9,Cresk,Arlo,7:05,21",
        "AAL12,Arlo,Cresk,2027-05-01,20\nAAL13,Cresk,Arlo,2027-05-02,21",
        "origin_code,origin_city,dest_code,dest_city,fare\nARL,Arlo,CRE,Cresk,20\nCRE,Cresk,ARL,Arlo,21",
        "from,to,one way fare,round trip fare\nArlo,Cresk,20,35\nCresk,Arlo,21,36",
        "from,to,fare_id,base_price,bag_price\nArlo,Cresk,1,20,5\nCresk,Arlo,2,21,5",
        "from,to,departure time,arrival time,total cost\nArlo,Cresk,9:00,10:00,20\nCresk,Arlo,9:00,10:00,21",
    ] {
        let table = table(text, &from_arlo());
        assert_eq!(flights(&table), "Arlo>Cresk 20 | Cresk>Arlo 21", "{text}");
        assert!(matches!(table.notes()[0], Note::Columns(_)), "{text}");
    }
}

#[test]
fn homes_are_looked_for_far_into_a_table() {
    let rows = "ARN,Arno,CRE,Cresk,5\nCRE,Cresk,ARN,Arno,5\n".repeat(5000);
    let text = format!("from code,from city,to code,to city,fare\n{rows}ARL,Arlo,CRE,Cresk,20\n");
    assert!(flights(&table(&text, &from_arlo())).ends_with("Arlo>Cresk 20"));
}

#[test]
fn pipes_spaces_and_comments_are_read() {
    for text in [
        "from|to|fare\nArlo|New Cresk|20\nNew Cresk|Arlo|21",
        "| from | to | fare |\n|---|---|--:|\n| Arlo | New Cresk | 20 |\n| New Cresk | Arlo | 21 |",
        "Arlo \"New Cresk\" 20\n  \"New Cresk\"   Arlo 21  ",
        "from       to         fare\nArlo       New Cresk  20\nNew Cresk  Arlo       21",
        "# fares as of 2027, from 3 to 9\nArlo|New Cresk|20\n#Arlo|New Cresk|2\nNew Cresk|Arlo|21",
        "# saved\n#from,to,fare\nArlo,New Cresk,20\n# next, \"maybe\n# see a, b, c, d\nNew Cresk,Arlo,21",
        "id|from|to|fare\n#1|Arlo|New Cresk|20\n#2|New Cresk|Arlo|21",
    ] {
        let table = table(text, &from_arlo());
        assert_eq!(flights(&table), "Arlo>New Cresk 20 | New Cresk>Arlo 21", "{text}");
        assert_eq!(table.skipped().first_row, None, "{text}");
    }
    assert_eq!(flights(&table("from,to,fare\n#1 Gate,B,5", &from_arlo())), "#1 Gate>B 5");
    let unpriced = table("id,from,to,fare\n#1,A,B,\n#2,B,C,5", &from_arlo());
    assert_eq!((unpriced.skipped().empty, unpriced.places().find("A")), (1, Some(0)));
}

#[test]
fn a_matrix_has_a_row_for_each_origin() {
    let square = "A>B 1 | A>C 2 | B>A 3 | B>C 4 | C>A 5";
    for (text, expected) in [
        (",A,B,C\nA,0,1,2\nB,3,0,4\nC,5,,0", square),
        ("Fares\nFrom/To;A;B;C\nA;-;1;2\nB;3;x;4\nC;5;n/a;-", square),
        ("A B C\nA 0 1 2\nB 3 0 4\nC 5 - 0", square),
        (",A,B,C\nA\nB,3\nC,5,6", "B>A 3 | C>A 5 | C>B 6"),
        (",B,C\nA,1,2\nB,,4", "A>B 1 | A>C 2 | B>C 4"),
        (",A,B\nA,0,1\nB,3,0", "A>B 1 | B>A 3"),
        ("a,b\nX,A,1\nB,X,2\nA,X,3\nB,A,4", "X>A 1 | B>X 2 | A>X 3 | B>A 4"),
        (",1,2\n1,0,7\n2,8,0", "1>2 7 | 2>1 8"),
    ] {
        assert_eq!(flights(&table(text, &Options::default())), expected, "{text}");
    }
    assert!(error("A B C\nA 1 2\nB 4\nC 5 6 0", &from_arlo()).contains("spaces do not show"));
    assert!(
        error(",A,B,C\nA,0,1,2\nB,3,0,4o\nC,5,6,0", &from_arlo())
            .starts_with("row 3, column 4 (\"C\")")
    );
}

#[test]
fn words_for_no_fare_are_counted() {
    let rows: String = ["N/A", "null", "NaN", "-", "\\N", "#N/A", "5"]
        .map(|fare| format!("A,B,{fare}\n"))
        .concat();
    for text in [format!("from,to,fare\n{rows}"), rows] {
        let table = table(&text, &Options::default());
        assert_eq!((flights(&table), table.skipped().empty), ("A>B 5".into(), 6));
    }
}

#[test]
fn only_fares_that_cannot_be_exact_are_rounded() {
    for (text, expected, is_rounded) in [
        ("A,B,59.970000000000006\nB,A,60", "A>B 59.97 | B>A 60.00", true),
        ("A,B,214.3571429\nB,A,88.165", "A>B 214.36 | B>A 88.17", true),
        ("A,B,29.999999999999996", "A>B 30.00", true),
        ("A,B,88.165\nB,A,0.5", "A>B 88.165 | B>A 0.500", false),
    ] {
        let table = table(text, &Options::default());
        assert_eq!(flights(&table), expected);
        assert_eq!(matches!(table.notes(), [Note::Rounded { row: 1, .. }]), is_rounded);
    }
}

#[test]
fn what_is_not_read_is_refused_by_its_cause() {
    let refused = |text: &str| refusal(text, &from_arlo());
    assert_eq!(
        refused("[\n {\"from\": \"Arlo\", \"to\": \"B\", \"fare\": 5}\n]"),
        Refusal::OtherFormat("JSON")
    );
    assert_eq!(
        refused("{\"from\":\"Arlo\",\"to\":\"B\",\"fare\":5}"),
        Refusal::OtherFormat("JSON")
    );
    assert_eq!(
        refused("fare_id,route_id,origin_id,destination_id\nf1,,Arlo,B"),
        Refusal::GtfsFareRules
    );
    for text in [
        "route,price\nArlo-Cresk,20",
        "leg,carrier,price\nArlo to Cresk,Wren,20\nCresk to Arlo,Finch,9",
    ] {
        assert!(
            matches!(refused(text), Refusal::PlacesInOneCell(column) if column.index() == 0),
            "{text}"
        );
    }
    assert!(matches!(
        refused("from,to,Round-trip price,miles\nArlo,B,5,9"),
        Refusal::RoundTripPrices(_)
    ));
    for text in ["from,to,ticket id\nArlo,B,5", "from,to,distance\nArlo,B,5"] {
        assert!(
            matches!(refused(text), Refusal::UnclearColumns(it) if it.readings.is_empty()),
            "{text}"
        );
    }
}

#[test]
fn doubtful_choices_are_noted() {
    let notes = |text: &str, columns: &str| {
        table(text, &from_arlo().with_columns(columns.parse().ok())).notes().to_vec()
    };
    assert!(matches!(notes("fare_id,x,y\n1,Arlo,B", "2,3,1")[..], [Note::FareIsId(_)]));
    assert!(matches!(notes("x,y,Return fare\nArlo,B,5", "1,2,3")[..], [Note::FareIsRoundTrip(_)]));
    assert!(matches!(
        notes("from,to,fare,date\nArlo,B,5,9 Apr 2027", "")[..],
        [Note::DatesIgnored(_)]
    ));
    assert_eq!(
        notes("from,to,fare,searchDate,valid until\nArlo,B,5,2027-04-09,2027-05-09", ""),
        []
    );
    let twice =
        "from,from state,to,to state,fare\nArlo,N,B,East,5\nB,EAST,Arlo,,5\nB,West,Arlo,n,5";
    assert_eq!(
        notes(twice, ""),
        [Note::TwoPlaces { place: 1, regions: ["East".into(), "West".into()] }]
    );
}

#[test]
fn filters_on_one_column_are_alternatives() {
    let text = "from,to,class,line,fare\nA,B,First,Wren,9\nA,C,ÉCO,Wren,2\nA,D,Plus,Wren,3\nA,E,Plus,Finch,4";
    let wren = Options::default().with_filter("LINE", "wren");
    assert_eq!(
        flights(&table(text, &wren.clone().with_filter("class", "éco").with_filter("3", "plus"))),
        "A>C 2 | A>D 3"
    );
    assert!(matches!(
        refusal(text, &wren.clone().with_filter("class", "coach")),
        Refusal::NoRowMatches { .. }
    ));
    assert!(matches!(refusal(text, &wren.with_filter("cabin", "x")), Refusal::NoSuchColumn { .. }));
}

#[test]
fn the_first_of_the_cheapest_rows_is_kept_whichever_mark_wins() {
    let kept = |last: &str| {
        let table = table(
            &format!("from;to;fare;note\nA;B;1.200;a\n\nA;B;900;\"b\nb\"\nA;B;900;c\nB;A;{last};d"),
            &from_arlo(),
        );
        let booking = table.booking(0).unwrap();
        (
            table.network().flights().len(),
            booking.row(),
            booking.cells().last().unwrap().to_string(),
        )
    };
    assert_eq!([kept("0.5"), kept("0,5")], [(2, 2, "a".into()), (2, 4, "b\nb".into())]);
}

/// Gives a few bytes at a time, so that blocks end anywhere.
struct Dribble<'a>(&'a [u8]);

impl Read for Dribble<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(4099);
        self.0.read(&mut buffer[..length])
    }
}

#[test]
fn a_table_of_many_blocks_reads_the_same_wherever_they_end() {
    let rows = "Zürich, \"Ñ, \"\"€\"\"\" ,7,\"two\r\nlines\"\r\n".repeat(12_000);
    for padding in 0..40 {
        let text = format!("from,to,fare,note{}\r\n{rows}Zürich,Köln,3,\r\n", " ".repeat(padding));
        let legacy: Vec<u8> = text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect();
        for bytes in [text.as_bytes(), &legacy] {
            let table = table::read_cheapest(Dribble(bytes), &Options::default()).unwrap();
            assert_eq!(flights(&table), "Zürich>Ñ, \"€\" 7 | Zürich>Köln 3");
            assert_eq!(table.booking(1).unwrap().row(), 12_002);
        }
    }
}

pub fn in_2027() -> Options {
    from_arlo().with_days([date(2027, 1, 1)..=date(2027, 12, 31)])
}

/// When each flight of a table with these further columns departs and arrives.
fn times(headers: &str, rows: &[&str], options: &Options) -> Result<String, String> {
    let rows: String = rows.iter().map(|row| format!("A;B;5;{row}\n")).collect();
    let table = table::read_cheapest(format!("from;to;fare;{headers}\n{rows}").as_bytes(), options);
    let table = table.map_err(|error| error.to_string())?;
    let flights = table.timetable().unwrap().departures();
    let each = flights.map(|it| {
        format!("{} {}", it.departs.strftime("%m-%d %H:%M"), it.arrives.strftime("%m-%d %H:%M"))
    });
    Ok(each.collect::<Vec<_>>().join(" | "))
}

#[test]
fn dates_and_times_are_read_as_people_save_them() {
    for (headers, row) in [
        ("departure;arrival", "2027-04-19T19:05:00;2027-04-20T00:30:59.5"),
        ("departure;arrival", "2027-04-19T19:05:00.000-04:00;2027-04-20 00:30Z"),
        ("departs;arrives", "19/04/2027 7:05 PM;20/04/2027 12:30 am"),
        ("departs;arrives", "4/19/27 19:05;4/20/27 0:30"),
        ("depTime;arrTime", "Mon, 19 Apr 2027 19:05:00 +0200;April 20th, 2027 at 12:30 a.m."),
        ("date;dep;arr", "19.04.2027;19:05;00:30"),
        ("flightDate;dep_time;arr_time;duration", "20270419;1905;0030;5:25"),
        (
            "searchDate;flight date;departure time;arrival time",
            "2027-01-02;19-Apr-27;19h05;00:30+1",
        ),
        (
            "arrival date;arrival time;departure date;departure time",
            "2027/4/20;0:30;2027/4/19;7:05pm",
        ),
    ] {
        assert_eq!(
            times(headers, &[row], &in_2027()),
            Ok("04-19 19:05 04-20 00:30".into()),
            "{row}"
        );
    }
    assert_eq!(
        times("date;time", &["2027-04-19;19:05"], &in_2027()),
        Ok("04-19 00:00 04-19 00:00".into())
    );
    assert_eq!(
        times("departs;arrives", &["19:05;00:30"], &in_2027()),
        Ok("01-01 19:05 01-02 00:30".into())
    );
    let given = in_2027().with_when("x+y,z".parse().ok());
    assert_eq!(
        times("z;y;x", &["21:00;19:05;2027-04-19"], &given),
        Ok("04-19 19:05 04-19 21:00".into())
    );
}

#[test]
fn the_whole_column_settles_the_order_of_day_and_month() {
    let may = from_arlo().with_days([date(2027, 5, 1)..=date(2027, 5, 31)]);
    let days = |rows: &[&str], options: &Options| {
        times("date", rows, options).map(|all| all[..5].to_string())
    };
    assert_eq!(days(&["04/05/2027", "05/06/2027", "13/01/2027"], &may), Ok("05-04".into()));
    assert_eq!(days(&["04/05/2027", "05/06/2027", "01/13/2027"], &may), Ok("05-06".into()));
    assert_eq!(
        days(&["04/05/2027"], &may.clone().with_date_order(DateOrder::DayFirst)),
        Ok("05-04".into())
    );
    for (rows, complaint) in [
        (["05/05/2027", "04/05/2027"], "the date \"04/05/2027\" is ambiguous"),
        (["13/01/2027", "01/13/2027"], "in another order than \"13/01/2027\" in row 2"),
        (["2027-05-01", "2027-02-30"], "\"2027-02-30\" is not a date"),
        (["2027-05-01", ""], "\"\" is not a date"),
    ] {
        let message = days(&rows, &may).unwrap_err();
        assert!(
            message.starts_with("row 3, column 4 ") && message.contains(complaint),
            "{message}"
        );
    }
}

#[test]
fn other_dates_are_never_taken_for_the_day_of_travel() {
    for header in [
        "searchDate",
        "scraped_at",
        "Date of booking",
        "EFFECTIVE_DATE",
        "valid from",
        "price date",
        "start date",
    ] {
        let text = format!("from,to,fare,{header}\nA,B,5,2027-04-09");
        assert!(
            matches!(refusal(&text, &in_2027()), Refusal::NoDates { others } if others.len() == 1),
            "{header}"
        );
    }
    let two = "from,to,fare,fecha,dia\nA,B,5,2027-04-09,2027-04-10";
    assert!(matches!(refusal(two, &in_2027()), Refusal::UnclearDates { .. }));
}
