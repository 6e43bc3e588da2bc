//! Each kind of column that changes the answer, in the spellings that tables have.

use kticket::jiff::civil::date;
use kticket::plan::Ranking;
use kticket::plan::table::{self, FareTable, Options, Refusal, Role, TableError};
use kticket::plan::timetable::Stay;
use kticket::{Approach, Problem, Traveller};
use pretty_assertions::assert_eq;

use crate::fare_tables::flights;

fn read(text: &str, options: &Options) -> Result<FareTable, TableError> {
    table::read_cheapest(text.as_bytes(), options)
}

/// 6 May 2031, a Tuesday.
fn stay() -> Stay {
    Stay::new(date(2031, 5, 6)..=date(2031, 5, 6))
}

fn dated() -> Options {
    Options::default().with_days(stay().days().unwrap()).with_arrival(stay().arrive())
}

/// Under each of `headers`, a cheap flight with the first of each of `cells` must be passed over
/// for a dear one with the second. `more` are further headers, and their cells out and back.
fn rules_out(headers: &str, cells: &[[&str; 2]], more: [&str; 3], options: &Options) {
    for (header, [bad, good]) in
        headers.split('|').flat_map(|it| cells.iter().map(move |cells| (it, cells)))
    {
        let [others, out, back] = more;
        let text = format!(
            "from;to;fare;{header};{others}\nA;C;5;{bad};{out}\nA;C;20;{good};{out}\nC;A;21;{good};{back}"
        );
        let table = read(&text, options).unwrap_or_else(|error| panic!("{error}\nin {text}"));
        let group = Problem::new(table.network().clone(), [Traveller::new(0, 0)]).unwrap();
        let (group, stay) = (group.with_max_stops(Some(0)), stay());
        let ranking =
            Ranking::new(&table, &group, Some(&stay), 1, &Approach::default().with_proof(true))
                .unwrap();
        assert_eq!(ranking.meetings().first().map(|it| it.total), Some(41), "{text}");
    }
}

const ALONE: [&str; 3] = [""; 3];
const DAILY: [&str; 3] = ["departure;arrival", "09:00;11:00", "10:00;12:00"];
const ON_DATES: [&str; 3] = ["date", "2031-05-06", "2031-05-07"];

#[test]
fn stops() {
    let options = Options::default().with_stops_counted(true);
    let counts = [
        ["2", "0"],
        ["one", "zero"],
        ["1.0", ""],
        ["yes", "no"],
        ["1 (ORD)", "0"],
        ["ORD", "none"],
    ];
    let words = [["1 stop", "nonstop"], ["2+-stop", "non-stop"], ["One stop via DEL", "Direct"]];
    rules_out(
        "stops|Total_Stops|No. of layovers|numTransfers",
        &[&counts[..], &words].concat(),
        ALONE,
        &options,
    );
    rules_out("escalas", &words, ALONE, &options);
    rules_out(
        "direct|isNonStop|non_stop",
        &[["no", "yes"], ["False", "True"], ["0", "1"]],
        ALONE,
        &options,
    );
    rules_out("via|layover airports", &[["ORD, DEN", ""], ["Oslo", "-"]], ALONE, &options);
    rules_out("segments", &[["2", "1"]], ALONE, &options);
    let unknown = "from,to,fare,stops\nA,B,1,0\nA,B,1,many";
    assert!(read(unknown, &options).unwrap_err().to_string().starts_with("row 3, column 4"));
    assert!(read(unknown, &Options::default()).is_ok());
}

#[test]
fn days_of_collection() {
    let days = [
        ["2031-01-10 23:59", "2031-01-11 00:00"],
        ["13/01/2031", "02/02/2031"],
        ["1925000000", "1926000000"],
        ["", "2031-01-01"],
        ["01/02/2031", "01/03/2031"],
    ];
    for (more, options) in [(ALONE, Options::default()), (ON_DATES, dated())] {
        rules_out(
            "scraped_at|searchDate|As of|timestamp|price date|last_updated",
            &days,
            more,
            &options,
        );
    }
    let history = |rows: &str| read(&format!("from,to,fare,seen\n{rows}"), &Options::default());
    let gone =
        history("A,B,5,2031-01-01\nA,B,Sold out,2031-01-02\nB,A,6,2031-01-01\nB,A,4,2031-01-01");
    assert_eq!(flights(&gone.unwrap()), "B>A 4");
    let unclear = history("A,B,5,01/02/2031\nA,B,6,02/01/2031").unwrap_err();
    assert!(matches!(unclear, TableError::Refused(it) if matches!(*it, Refusal::DateOrder { .. })));
}

#[test]
fn currencies_and_return_dates() {
    let table = |header: &str, [one, other]: [&str; 2]| {
        read(&format!("from,to,fare,{header}\nA,B,5,{one}\nB,A,5,{other}"), &Options::default())
    };
    for header in ["unit", "moneda", "price_currency", "x"] {
        for cells in [["JPY", "USD"], ["¥", "$"], ["thb", "vnd"], ["Euro", "US Dollar"]] {
            assert!(table(header, cells).unwrap_err().to_string().contains("another currency"));
        }
        assert_eq!(
            table(header, ["EUR", "€"]).unwrap().sources()[0].columns()[3].role(),
            Role::Currency
        );
    }
    assert!(table("destination currency", ["JPY", "USD"]).is_ok());
    for header in ["return_date", "Return", "inboundDate", "return_at", "date back"] {
        let refused = table(header, ["", "9 May 2031"]).unwrap_err();
        assert!(
            matches!(refused, TableError::Refused(it) if matches!(*it, Refusal::ReturnDate { row: 3, .. }))
        );
        assert!(table(header, ["", "-"]).is_ok());
    }
    let two_prices = "from,to,price,return date,return price\nA,B,5,2031-05-09,6";
    assert!(read(two_prices, &Options::default()).is_ok());
}

#[test]
fn days_of_the_week() {
    let names = [
        ["Sat Sun", "Mon-Fri"],
        ["weekends", "weekdays"],
        ["Mon,Wed,Fri", "Tues and Wed"],
        ["Fri-Mon", "Su-We"],
        ["Daily except Tue", "every day"],
        ["M-W-F--", "MTWTFSS"],
        ["1.3.5..", "1234567"],
        ["MWF", "TuW"],
    ];
    rules_out("days|Days of operation|frequency|day|Verkehrstage", &names, DAILY, &dated());
    let digits =
        [["135", "2345"], ["1010100", "0110000"], ["6-7", "1-5"], ["1", "2,3"], ["X2", "X67"]];
    rules_out("days|dayOfWeek|operates", &digits, DAILY, &dated());
    rules_out(
        "Mon;Tue;Wed|runs_monday;runs_tuesday;runs_wednesday",
        &[["1;0;1", "0;1;1"], ["x;;x", ";x;x"], ["Y;N;Y", "N;Y;Y"]],
        DAILY,
        &dated(),
    );
    // The hours of Monday's timetable go on into Tuesday.
    rules_out(
        "days;departs;arrives",
        &[["Tue;24:30;26:00", "Mon Tue;24:30;26:00"]],
        ALONE,
        &dated(),
    );
}

#[test]
fn seasons_and_dates() {
    let seasons = [
        ["2031-05-07;2031-09-30", "2031-05-06;2031-05-07"],
        ["20310101;20310505", "20310101;99991231"],
        ["1 Jun;30 Sep", "1 Nov;31 May"],
        ["2031-05-07;", ";2031-05-07"],
        ["48000;48100", "47900;48000"],
    ];
    let headers = "valid_from;valid_to|start date;end date|effective;discontinued|first day;last day|season_start;season_end";
    rules_out(headers, &seasons, DAILY, &dated());
    let leaves = |header: &str, cells: &str| {
        let table = read(&format!("from;to;fare;{header}\nA;B;5;{cells}"), &dated()).unwrap();
        table.timetable().unwrap().departures().map(|it| it.departs.date()).collect::<Vec<_>>()
    };
    for (header, cells) in [
        ("year;month;day", "2031;5;6"),
        ("Date;Month;Year", "6;May;31"),
        ("MONTH;DAY_OF_MONTH;DAY_OF_WEEK", "5;6;2"),
        ("date", "47974"),
        ("departure", "47974.375"),
        ("date", "Tue, May 6"),
        ("when", "6 May"),
        ("start date;start time;end date;end time", "2031-05-06;23:00;2031-05-07;01:00"),
    ] {
        assert_eq!(leaves(header, cells), [date(2031, 5, 6)], "{header}");
    }
}

#[test]
fn landings() {
    let durations = [
        ["30h 15m", "3h 5m"],
        ["24:00", "23:59"],
        ["26 hr 30 min", "2 hr 30 min"],
        ["P1DT2H", "PT3H"],
        ["1440", "185"],
        ["26h30", "2h30"],
        ["1 day, 2:00:00", "0 days 02:30:00"],
        ["26.5", "2.17"],
        ["93600", "7200"],
    ];
    rules_out("duration|travelDuration|elapsed|flight time", &durations, ON_DATES, &dated());
    rules_out("Dauer", &durations[..1], ON_DATES, &dated());
    rules_out("duration_hours|hours", &[["26", "3"]], ON_DATES, &dated());
    let timed = ["date;departure;arrival", "2031-05-06;09:00;13:00", "2031-05-07;09:00;13:00"];
    rules_out("days_ahead|arrival day|next_day|+days", &[["1", "0"], ["+2", ""]], timed, &dated());
    rules_out("duration", &[["28:00", "4:00"], ["20h", "14h"]], timed, &dated());
    let times = [
        ["7:05p;7:05a", "7:05a;7:05 P"],
        ["23:10;25:40", "23:10;23:59"],
        ["2310;2540", "0705;905"],
        ["20:00-05:00;22:00+01:00", "10:00+01:00;08:00-05:00"],
    ];
    rules_out("departure;arrival|dep_time;arr_time", &times, ON_DATES, &dated());
}

#[test]
fn a_time_that_cannot_be_read_or_cannot_be_names_its_row() {
    for (headers, good, bad, complaint) in [
        ("departure,arrival", "soon,later", "soon,later", "row 2, column 4"),
        ("date,dep,arr", "2031-05-06,9:61,10:99", "2031-05-06,9:61,10:99", "row 2, column 5"),
        ("days", "Mon", "0", "row 3, column 4"),
        ("mon,tue", "1,0", "1,maybe", "row 3, column 5"),
        ("valid from,valid to", "2031-01-01,2031-02-01", "2031-01-01,autumn", "row 3, column 5"),
        (
            "valid from,valid to",
            "2031-01-01,2031-02-01",
            "2031-03-01,2031-02-01",
            "season end before",
        ),
        ("year,month,day", "2031,2,28", "2031,2,29", "row 3, column 6"),
        ("date,duration", "2031-05-06,3h", "2031-05-06,long", "row 3, column 5"),
        (
            "departs,arrives",
            "2031-01-02 12:00,2031-01-01 10:00",
            "2031-01-02 12:00,2031-01-01 09:59",
            "row 3, column 5",
        ),
        (
            "departs,arrives",
            "2031-01-02 12:00Z,2031-01-02 13:00+01:00",
            "2031-01-02 12:00Z,2031-01-02 12:59+01:00",
            "land before it leaves",
        ),
    ] {
        let text = format!("from,to,fare,{headers}\nA,B,5,{good}\nA,B,5,{bad}");
        let message = read(&text, &dated()).unwrap_err().to_string();
        assert!(message.contains(complaint), "{message}\nin {text}");
    }
    for text in ["from,to,fare,date", "from,to,fare,departs,arrives", "from,to,fare"] {
        assert_eq!(read(text, &dated()).unwrap_err().to_string(), "the table has no rows of fares");
    }
}

#[test]
fn the_fare_is_never_chosen_among_numbers() {
    let rows = |cells: fn(u32) -> String| -> String {
        (0..40).map(|row| format!("P{},Q{},{}\n", row % 4, row % 5, cells(row))).collect()
    };
    let both: [fn(u32) -> String; 4] = [
        |row| format!("{},{}", row % 2 + 1, 20 + row % 4),
        |row| format!("0,{}", 20 + row),
        |row| format!("{},{}", row + 1, 20 + row % 7),
        |row| format!("{},{}", 900 + row, if row % 3 == 0 { "25" } else { "sold out" }),
    ];
    for (header, cells) in
        ["", "von,nach,x,y\n", "from,to,first class,zorp\n", "from,to,Finch Airlines,Wren\n"]
            .iter()
            .flat_map(|it| both.map(|cells| (it, cells)))
    {
        let text = format!("{header}{}", rows(cells));
        match read(&text, &Options::default()) {
            Err(TableError::Refused(it)) if matches!(&*it, Refusal::UnclearColumns(it) if it.readings.len() == 2) =>
                {}
            other => panic!("{:?}\nfrom {text}", other.map(|it| it.notes().to_vec())),
        }
    }
    for (text, ignored) in [
        ("von,nach,km,stops,Preis,x\nA,B,90,1,5,", "x"),
        ("von,nach,x,Preis\nA,B,90,5", "X"),
        ("A,B,90,5", "3"),
        ("from,to,price,fare\nA,B,90,5", "price"),
    ] {
        assert_eq!(
            flights(&read(text, &Options::default().with_ignored(ignored)).unwrap()),
            "A>B 5"
        );
    }
}

#[test]
fn tables_as_they_are_collected() {
    let flights = |text: &str, home: &str| {
        read(text, &Options::default().with_homes([home]))
            .map_or_else(|it| it.to_string(), |it| flights(&it))
    };
    assert_eq!(
        flights("from,to,fare,unit\nA,B,1,EUR\n\u{feff}From,To,Fare,Unit\nB,A,2,EUR", "A"),
        "A>B 1 | B>A 2"
    );
    assert_eq!(
        flights("from,to,fare,a.csv\nA,B,1,a.csv\nfrom,to,fare,b.csv\nB,A,2,b.csv", "A"),
        "A>B 1 | B>A 2"
    );
    for header in ["to,from,fare", "origin,destination,price (USD)"] {
        assert!(
            flights(&format!("from,to,fare\nA,B,1\n{header}\nB,A,2"), "A")
                .starts_with("row 3 is another header")
        );
    }
    assert!(
        flights("from,to,fare\nA,B,cheap\nB,A,dear", "A").contains("\"cheap\" is not an amount")
    );
    let two = ",,Arlo,Bemby\n,,AR,BE\nArlo,AR,-,1\nBemby,BE,2,-";
    assert_eq!(
        [flights(two, "Arlo"), flights(two, "be")],
        ["Arlo>Bemby 1 | Bemby>Arlo 2", "AR>BE 1 | BE>AR 2"]
    );
    let symmetric = flights(",X,B,C\nA,-,5,2\nB,5,-,3\nC,2,3,-", "A");
    assert!(symmetric.starts_with("A>B 5 | A>C 2 | "), "{symmetric}");
    for text in [
        ",,1,2\nNo,Name,Arlo,Bemby\n1,Arlo,0,1\n2,Bemby,2,0",
        "code,city,Arlo,Bemby\nAR,Arlo,0,1\nBE,Bemby,2,0",
        ",AR,BE\n,Arlo,Bemby\nArlo,0,1\nBemby,2,0",
    ] {
        assert_eq!(flights(text, "Arlo"), "Arlo>Bemby 1 | Bemby>Arlo 2", "{text}");
    }
    assert_eq!(
        flights(",A,B,C\nA,0,1,2\nB,1,0,Sold out\nC,2,3,0", "A"),
        "A>B 1 | A>C 2 | B>A 1 | C>A 2 | C>B 3"
    );
}
