//! A plan from one call, and what the older parts do when they are put together wrongly.

use kticket::jiff::civil::date;
use kticket::plan::table::{self, Options};
use kticket::plan::timetable::Stay;
use kticket::plan::why_not::Change;
use kticket::plan::{Input, Level, Ranking, Request, RequestError, Topic};
use kticket::verify::Failure;
use kticket::{Approach, Error, Problem, Traveller};
use pretty_assertions::assert_eq;

const DATED: &str = "from,to,date,fare,stops\nA,B,2031-05-06,$20,1\nA,B,2031-05-06,$50,0\n\
                     B,A,2031-05-08,$30,0\nA,C,2031-05-06,$1,0\nC,A,2031-05-08,$1,0";

fn input<'a>(name: &str, text: &'a str) -> Input<'a> {
    Input::reader(name, text.as_bytes())
}

fn sixth_of_may() -> Stay {
    Stay::new(date(2031, 5, 6)..=date(2031, 5, 6)).with_nights(2)
}

#[test]
fn a_request_works_out_the_days_the_stops_the_unit_and_what_to_avoid() {
    let outcome = Request::new(input("fares", DATED))
        .with_travellers(input("team", "name,from,count\nOps,a,2\nLi,A,"))
        .with_stays(input("hotels", "place,cost\nB,$10.25\nC,$1"))
        .with_dates(sixth_of_may())
        .with_max_stops(Some(0))
        .with_avoided(["c"])
        .plan()
        .unwrap();
    let best = outcome.meeting(0).unwrap();
    let sums = [best.total, best.fares, best.stay, best.mean].map(|it| it.to_string());
    assert_eq!((best.place, outcome.meetings().len(), outcome.people()), ("B", 1, 3));
    assert_eq!(sums, ["$301.50", "$240.00", "$61.50", "$100.50"]);
    let trips = outcome.trips(0).unwrap();
    let flights = trips[outcome.attendees()[1].trip].flights.iter();
    let flights: Vec<_> = flights.map(|it| (it.from, it.to, it.booking.row())).collect();
    assert_eq!(flights, [("A", "B", 3), ("B", "A", 4)]);
    assert_eq!(outcome.why_not(), Ok(None));
}

#[test]
fn no_meeting_is_an_outcome_and_no_traveller_an_error() {
    let request = || Request::new(input("fares", "A,B,1"));
    let outcome = request().with_homes(["A"]).plan().unwrap();
    let (change, place) = outcome.why_not().unwrap().unwrap().remedies[0];
    assert_eq!((change, outcome.name(place)), (Change::BothWays, "B"));
    assert!(matches!(
        request().plan(),
        Err(RequestError::Failure(Failure::Error(Error::NoTravellers)))
    ));
    let missing = Request::new(Input::path("no/such.csv")).plan().unwrap_err();
    assert!(missing.to_string().starts_with("cannot open no/such.csv: "), "{missing}");
}

#[test]
fn a_warning_for_several_files_is_given_once() {
    let back = input("back", "day of travel,from,to,fare\n2031-05-08,B,A,$3");
    let outcome =
        Request::new(input("out", DATED)).with_fares(back).with_homes(["A"]).plan().unwrap();
    let [notice] = outcome.notices() else { panic!("{:?}", outcome.notices()) };
    assert_eq!((notice.level, notice.files.join(" ")), (Level::Warning, "out back".into()));
    assert!(notice.text.contains("1 \"day of travel\" or 3 \"date\" are ignored"), "{notice}");
}

#[test]
fn thousands_of_one_fault_are_one_message() {
    let list = (0..3000).fold(String::from("from"), |list, it| list + &format!("\nNowhere {it}"));
    let request = Request::new(input("fares", DATED)).with_travellers(input("team", &list));
    let error = request.plan().unwrap_err();
    let text = error.to_string();
    assert!(text.starts_with("3000 names are no place of the table; the first 10:\n"), "{text}");
    assert_eq!((text.lines().count(), text.matches("the nearest are").count()), (11, 10));
    let RequestError::Names(faults) = error else { panic!("{error}") };
    assert!(matches!(&faults[0].topic, Topic::Many(all) if all.len() == 3000));
}

#[test]
fn a_search_finds_what_a_scan_of_the_names_would() {
    let names = ["Port", "Port A", "Pört B", "Port-A c", "Portal", "Por", "Pôrt", "Quay A"];
    let text: String = names.iter().map(|it| format!("{it},Zug,1\n")).collect();
    let table = table::read(text.as_bytes(), &Options::default()).unwrap();
    let found = |name: &str| {
        let places = table.places().search(name).into_iter();
        places.map(|it| table.places().name(it).unwrap()).collect::<Vec<_>>().join("/")
    };
    let typed = ["port", "pórt", "port a!", "port b", "quay", "qua", "!", "zz"];
    assert_eq!(typed.map(found), ["Port", "Port/Pôrt", "Port A", "Pört B", "Quay A", "", "", ""]);
}

#[test]
fn a_table_that_was_read_for_another_job_is_an_error() {
    let ranked = |options: Options, stay: Option<Stay>, max_stops: Option<u32>| {
        let table = table::read_cheapest(DATED.as_bytes(), &options).unwrap();
        let group = Problem::new(table.network().clone(), [Traveller::new(0, 0)]).unwrap();
        let group = group.with_max_stops(max_stops);
        match Ranking::new(&table, &group, stay.as_ref(), 5, &Approach::default()) {
            Ok(ranking) => Ok(ranking.meetings().len()),
            Err(Failure::Error(Error::TableMismatch(why))) => Err(why),
            Err(other) => panic!("{other}"),
        }
    };
    let dated = |stay: Stay| Options::default().with_days(stay.days().unwrap());
    assert_eq!(ranked(dated(sixth_of_may()), Some(sixth_of_may()), None), Ok(2));
    assert!(ranked(dated(sixth_of_may()), None, None).unwrap_err().contains("no Stay"));
    let other_days = dated(sixth_of_may().with_nights(5));
    assert!(ranked(other_days, Some(sixth_of_may()), None).unwrap_err().contains("with_days"));
    assert!(ranked(Options::default(), None, Some(0)).unwrap_err().contains("with_stops_counted"));
}
