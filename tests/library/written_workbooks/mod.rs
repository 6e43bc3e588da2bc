//! Tests that the three kinds of workbook are read alike, and as the same table would be as text.

mod currencies;
mod iso_times;
mod matrices;
mod merged;
mod random;
mod sheet;
mod writer;

use kticket::jiff::civil::date;
use kticket::plan::table::{self, Note, Options, lists};
use kticket::plan::timetable::Stay;
use kticket::plan::{Input, Outcome, Request, Topic};
use pretty_assertions::assert_eq;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus as Rng;

use self::random::draw_sheet;
use self::sheet::{Cell, ErrorValue, Row, Sheet};
use self::writer::{as_text, as_workbooks};
use crate::containers::{self, record};
use crate::support::{assert_contains, case_seed};

/// The parts of a plan that must not depend on the kind of file.
#[derive(Debug, Default, PartialEq)]
struct Summary {
    /// Each meeting's place and total, with the row and the times of each of its flights.
    meetings: Vec<String>,
    /// The notices about the request, and about rows with error values.
    notices: Vec<String>,
    /// The number of hidden rows that the reader reports.
    hidden_rows: usize,
}

impl Summary {
    fn of(outcome: &Outcome) -> Summary {
        let mut summary = Summary::default();
        for (rank, meeting) in outcome.meetings().enumerate() {
            let mut description = format!("{} {}", meeting.place, meeting.total);
            for flight in &outcome.trips(rank).unwrap()[0].flights {
                let departure = flight.departure.expect("the plan has dates");
                description += &format!(", row {}: {departure:?}", flight.booking.row());
            }
            summary.meetings.push(description);
        }

        for notice in outcome.notices() {
            let Topic::Reading(notes) = &notice.topic else {
                summary.notices.push(notice.to_string());
                continue;
            };
            match &notes[0] {
                Note::HiddenRows(rows) => summary.hidden_rows = rows.count,
                Note::ErrorRows(_) => summary.notices.push(notice.to_string()),
                _ => {}
            }
        }
        summary
    }
}

/// Plans a meeting on 6 May 2031 for a traveller from Arlo. Returns `None` if the table is refused
/// for its currencies, and panics on any other error.
fn plan(bytes: &[u8]) -> Option<Summary> {
    let dates = Stay::new(date(2031, 5, 6)..=date(2031, 5, 6));
    let request = Request::new(Input::reader("table", bytes)).with_homes(["Arlo"]);
    match request.with_dates(dates).plan() {
        Ok(outcome) => Some(Summary::of(&outcome)),
        Err(error) => {
            assert_contains(&error.to_string(), "currency");
            None
        }
    }
}

/// Draws 200 sheets of fares with currencies, dates, times, error values and hidden rows. The
/// oracle for each kind of workbook is the plan from the same sheet as text.
#[test]
fn text_and_all_three_workbooks_give_one_plan() {
    let mut all_meetings = 0;
    let mut all_hidden_rows = 0;
    let mut refused_sheets = 0;
    for index in 0..200 {
        let sheet = draw_sheet(&mut Rng::seed_from_u64(case_seed(index)));
        let hidden_rows = sheet.rows.iter().filter(|row| row.is_hidden && !row.has_error()).count();
        all_hidden_rows += hidden_rows;

        // Text cannot hide a row, so the number of hidden rows has to come from the sheet.
        let from_text = plan(as_text(&sheet).as_bytes());
        let expected = from_text.map(|summary| Summary { hidden_rows, ..summary });
        for workbook in as_workbooks(&sheet) {
            let found = plan(&workbook.bytes);
            assert_eq!(found, expected, "{} of {:?}", workbook.extension, sheet.rows);
        }
        match expected {
            Some(summary) => all_meetings += summary.meetings.len(),
            None => refused_sheets += 1,
        }
    }
    assert!(all_meetings > 200, "only {all_meetings}");
    assert!(refused_sheets > 10, "only {refused_sheets}");
    assert!(all_hidden_rows > 100, "only {all_hidden_rows}");
}

/// Returns a list of travellers: four people from Arlo, and then a row with only `second_home`.
fn list_of_travellers(second_home: Cell) -> Sheet {
    let rows = vec![
        Row::visible([Cell::Text("from"), Cell::Text("count")]),
        Row::visible([Cell::Text("Arlo"), Cell::Money { amount: 4, format: 0 }]),
        Row::visible([second_home]),
    ];
    Sheet { rows, is_1904: false, merges_b2_and_b3: false }
}

#[track_caller]
fn assert_list_is_refused(sheet: &Sheet, cause: &str) {
    for workbook in as_workbooks(sheet) {
        let error = lists::read_travellers(&workbook.bytes[..], &Options::default()).unwrap_err();
        assert_contains(&error.to_string(), cause);
    }
}

#[test]
fn a_list_with_a_merged_head_count_is_refused() {
    let sheet = Sheet { merges_b2_and_b3: true, ..list_of_travellers(Cell::Text("Bemby")) };
    assert_list_is_refused(&sheet, "the head count in B2 is merged over several rows");
}

#[test]
fn a_list_with_an_error_for_a_home_is_refused() {
    let sheet = list_of_travellers(Cell::Error(ErrorValue::NOT_AVAILABLE));
    assert_list_is_refused(&sheet, "row 3, column 1 (\"from\"): \"#N/A\" is an error");
}

fn encrypted_ods() -> Vec<u8> {
    let namespace = "urn:oasis:names:tc:opendocument:xmlns:manifest:1.0";
    let manifest =
        format!(r#"<m:manifest xmlns:m="{namespace}"><m:encryption-data/></m:manifest>"#);
    containers::zip(&[("content.xml", b"\x8f\x01"), ("META-INF/manifest.xml", manifest.as_bytes())])
}

/// Returns an xls file with the record that says it is encrypted, and by which `method`.
fn encrypted_xls(method: u8) -> Vec<u8> {
    const FILE_PASS: u16 = 0x2f;
    let file_pass = record(FILE_PASS, &[&[method, 0, 1, 2, 3, 4]]);
    containers::xls(&[], &[], false, &file_pass)
}

#[test]
fn a_password_is_named_in_every_kind_of_workbook() {
    const XOR: u8 = 0;
    const RC4: u8 = 1;
    for bytes in [encrypted_ods(), encrypted_xls(XOR), encrypted_xls(RC4)] {
        let error = table::read(&bytes[..], &Options::default()).unwrap_err();
        assert_contains(&error.to_string(), "has a password");
    }
}
