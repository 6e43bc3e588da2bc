//! Tests of the dates and times that an xlsx file stores as text in ISO 8601.

use kticket::jiff::civil::date;
use kticket::plan::table;
use pretty_assertions::assert_eq;

use crate::containers;
use crate::table_support::from_arlo_in_2027;

/// Returns an xlsx file with one flight, whose times are `cells` under the `headers`.
fn xlsx_with_times(headers: &str, cells: &str) -> Vec<u8> {
    let text_cell = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    let text_cells = |csv: &str| -> String { csv.split(',').map(text_cell).collect() };
    let times: String =
        cells.split(',').map(|iso| format!(r#"<c t="d"><v>{iso}</v></c>"#)).collect();
    let header = text_cells(&format!("from,to,fare,{headers}"));
    let flight = text_cells("Arlo,Cresk,20");
    let xml = format!("<sheetData><row>{header}</row><row>{flight}{times}</row></sheetData>");
    containers::xlsx(xml.as_bytes(), &[], false)
}

#[test]
fn many_decimals_and_a_final_z_do_not_change_a_time() {
    let cases = [
        (
            "date,departs,arrives",
            "2027-05-04,10:59:59.99999999999840250,12:30:00.00000000000159872",
        ),
        ("date,departs,arrives", "2027-05-04Z,11:00:00Z,12:29:59.9999999999984025Z"),
        (
            "date,departs,arrives",
            "2027-05-04T00:00:00Z,1899-12-30T11:00:00Z,1899-12-31T12:30:00.0Z",
        ),
        ("departs,arrives", "2027-05-04T10:59:59.99999979045242400,2027-05-04T12:30:00.000Z"),
        ("date,departs,arrives", "2027-05-03T23:59:59.9999999999,11:00:00,12:30:00"),
    ];
    for (headers, cells) in cases {
        let bytes = xlsx_with_times(headers, cells);
        let table = table::read_cheapest(&bytes[..], &from_arlo_in_2027()).unwrap();
        let departure = table.timetable().unwrap().departures().next().unwrap();
        assert_eq!(departure.departs, date(2027, 5, 4).at(11, 0, 0, 0), "{cells}");
        assert_eq!(departure.arrives, date(2027, 5, 4).at(12, 30, 0, 0), "{cells}");
        assert!(!table.notes().contains(&table::Note::Utc), "{cells}");
    }
}

/// A flight that leaves at 22:30 lands on the next day only if it takes the full 90 minutes.
#[test]
fn many_decimals_do_not_shorten_a_duration() {
    for duration in ["01:29:59.99999999999840250", "PT1H29M59.99999999999840250S"] {
        let bytes = xlsx_with_times("departs,duration", &format!("2027-05-04T22:30:00,{duration}"));
        let table = table::read_cheapest(&bytes[..], &from_arlo_in_2027()).unwrap();
        let departure = table.timetable().unwrap().departures().next().unwrap();
        assert_eq!(departure.arrives.date(), date(2027, 5, 5), "{duration}");
    }
}
