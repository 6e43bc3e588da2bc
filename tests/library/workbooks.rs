//! Tests of reading fare tables from the workbooks in `tests/workbooks`.
//!
//! Those workbooks are made up. Files whose names differ only in the extension hold the same table.

use std::fs::File;
use std::io::{Cursor, Write};

use kticket::jiff::civil::date;
use kticket::plan::table::{self, FareTable, Note, Options, TableError};
use pretty_assertions::assert_eq;

use crate::support::{assert_contains, assert_starts_with};
use crate::table_support::{flights_of, from_arlo, from_arlo_in_2027};

/// One workbook in each format. Its sheets are "Airports", "Spring" and "Autumn".
const THREE_SHEETS: [&str; 3] = ["fares.xlsx", "fares.xls", "fares.ods"];

fn read(name: &str, options: &Options) -> Result<FareTable, TableError> {
    let path = format!("{}/tests/workbooks/{name}", env!("CARGO_MANIFEST_DIR"));
    table::read_cheapest(File::open(path).unwrap(), options)
}

fn read_sheet(name: &str, sheet: &str) -> Result<FareTable, TableError> {
    read(name, &from_arlo().with_sheet(Some(sheet.into())))
}

#[test]
fn the_first_sheet_that_holds_fares_is_read_with_its_dates() {
    let in_may = |day, hour, minute| date(2027, 5, day).at(hour, minute, 0, 0);
    for name in THREE_SHEETS {
        let table = read(name, &from_arlo_in_2027()).unwrap();
        assert_eq!(table.notes()[0], Note::Sheet("Spring".into()), "{name}");
        assert_eq!(table.booking(0).unwrap().row(), 4, "{name}");

        let departures: Vec<_> = table.timetable().unwrap().departures().collect();
        let [first, second] = departures[..] else { panic!("{name}: {departures:?}") };
        assert_eq!(first.flight.fare, 20_125, "{name}");
        assert_eq!(first.departs, in_may(3, 7, 5), "{name}");
        assert_eq!(first.arrives, in_may(3, 9, 0), "{name}");
        assert_eq!(second.flight.fare, 31_000, "{name}");
        assert_eq!(second.departs, in_may(4, 0, 0), "{name}");
        assert_eq!(second.arrives, in_may(4, 1, 30), "{name}");
    }
}

#[test]
fn a_sheet_can_be_chosen_by_name() {
    for name in THREE_SHEETS {
        let autumn = read_sheet(name, "autumn").unwrap();
        assert_eq!(flights_of(&autumn), "Arlo>Cresk 7", "{name}");

        let message = read_sheet(name, "Winter").unwrap_err().to_string();
        assert!(message.ends_with("\"Airports\", \"Spring\", \"Autumn\""), "{message}");
    }
}

#[test]
fn a_hidden_sheet_is_read_if_it_is_chosen() {
    let table = read_sheet("hidden.ods", "old").unwrap();
    assert_starts_with(&flights_of(&table), "Arlo>Cresk 1 |");
}

/// Returns a zip archive with only the first file of an xlsx workbook.
fn tiny_archive() -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("[Content_Types].xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"<Types/>").unwrap();
    archive.finish().unwrap().into_inner()
}

fn error_for(bytes: &[u8]) -> String {
    table::read(bytes, &Options::default()).unwrap_err().to_string()
}

#[test]
fn a_damaged_workbook_is_refused() {
    let archive = tiny_archive();
    let first_half = &archive[..archive.len() / 2];
    assert_starts_with(&error_for(first_half), "this is a workbook that cannot be read");
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut archive = tiny_archive();
    // An entry of the archive's directory gives the file's unpacked size 24 bytes after its start.
    let entry = archive.windows(4).position(|signature| signature == b"PK\x01\x02").unwrap();
    let one_gibibyte: u32 = 1 << 30;
    archive[entry + 24..entry + 28].copy_from_slice(&one_gibibyte.to_le_bytes());
    assert_contains(&error_for(&archive), "over the limit of 256 MiB");
}

#[test]
fn what_a_sheet_shows_is_what_is_read() {
    let shown = "Arlo>Cresk 20 | Arlo>Bemby 90 | Cresk>Arlo 21 | Bemby>Cresk 30 | Cresk>Bemby 31";
    let names = [
        "hidden.xls",
        "hidden.ods",
        "note.xls",
        "note.ods",
        "far.xlsx",
        "far.ods",
        "mergedheader.xlsx",
        "mergedwide.xlsx",
        "onecurrency.xlsx",
        "formulaaside.xlsx",
    ];
    for name in names {
        let table = read(name, &from_arlo()).unwrap();
        assert_eq!(flights_of(&table), shown, "{name}");
        assert_eq!(table.skipped().first_row, None, "{name}");
    }
    let matrix = read("notematrix.xlsx", &from_arlo()).unwrap();
    assert_eq!(matrix.network().flights().len(), 6);
}

#[test]
fn a_merged_cell_counts_in_each_of_its_rows() {
    let filled = "Arlo>Cresk 20 | Arlo>Bemby 90 | Cresk>Arlo 21 | Cresk>Bemby 31 | Bemby>Cresk 30";
    for name in ["merged.xls", "merged.ods"] {
        let table = read(name, &from_arlo()).unwrap();
        assert_eq!(flights_of(&table), filled, "{name}");
    }
}

#[track_caller]
fn assert_all_refused(names: &[&str], cause: &str) {
    for name in names {
        let message = read(name, &from_arlo()).unwrap_err().to_string();
        assert!(message.starts_with(cause), "{name}: {message}");
    }
}

#[test]
fn what_a_sheet_cannot_tell_is_refused_by_its_cause() {
    assert_all_refused(
        &["currencies.xls", "currencies.ods"],
        "row 4, column 3 (\"fare\"): the fare \"21\" is in another currency",
    );
    assert_all_refused(
        &["formulas.xls", "formulas.ods", "formulas.xlsx"],
        "row 2, column 3: this formula was never worked out",
    );
    assert_all_refused(&["far.xls"], "a stray cell far from the rest");
}
