//! Fare tables in workbooks. Those in tests/workbooks are made up, and the same if their names are.

use std::io::{Cursor, Write};

use kticket::jiff::civil::date;
use kticket::plan::table::{self, FareTable, Note, Options, TableError};
use pretty_assertions::assert_eq;

use crate::fare_tables::flights;
use crate::table_shapes::{from_arlo, in_2027};

fn read(name: &str, options: &Options) -> Result<FareTable, TableError> {
    let path = format!("{}/tests/workbooks/{name}", env!("CARGO_MANIFEST_DIR"));
    table::read_cheapest(std::fs::File::open(path).unwrap(), options)
}

#[test]
fn the_first_sheet_that_holds_fares_is_read_with_its_dates() {
    for name in ["fares.xlsx", "fares.xls", "fares.ods"] {
        let table = read(name, &in_2027()).unwrap();
        assert_eq!(table.notes()[0], Note::Sheet("Spring".into()), "{name}");
        let departures = table.timetable().unwrap().departures();
        let times: Vec<_> = departures.map(|it| (it.flight.fare, it.departs, it.arrives)).collect();
        let at = |day, hour, minute| date(2027, 5, day).at(hour, minute, 0, 0);
        assert_eq!(
            times,
            [(20_125, at(3, 7, 5), at(3, 9, 0)), (31_000, at(4, 0, 0), at(4, 1, 30))],
            "{name}"
        );
        assert_eq!(table.booking(0).unwrap().row(), 4, "{name}");

        let autumn = read(name, &from_arlo().with_sheet(Some("autumn".into()))).unwrap();
        assert_eq!(flights(&autumn), "Arlo>Cresk 7", "{name}");
        let missing = read(name, &from_arlo().with_sheet(Some("Winter".into()))).unwrap_err();
        assert!(missing.to_string().ends_with("\"Airports\", \"Spring\", \"Autumn\""), "{missing}");
    }
}

#[test]
fn one_that_unpacks_past_the_limit_or_is_damaged_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("[Content_Types].xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"<Types/>").unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    let refusal = |bytes: &[u8]| table::read(bytes, &Options::default()).unwrap_err().to_string();
    assert!(
        refusal(&bytes[..bytes.len() / 2]).starts_with("this is a workbook that cannot be read")
    );

    // The unpacked size, in the archive's directory.
    let entry = bytes.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    assert!(refusal(&bytes).contains("over the limit of 256 MiB"), "{}", refusal(&bytes));
}

#[test]
fn what_a_sheet_shows_is_what_is_read() {
    let plain = "Arlo>Cresk 20 | Arlo>Bemby 90 | Cresk>Arlo 21 | Bemby>Cresk 30 | Cresk>Bemby 31";
    let names = "hidden.xls hidden.ods note.xls note.ods far.xlsx far.ods mergedheader.xlsx \
                 mergedwide.xlsx onecurrency.xlsx formulaaside.xlsx";
    for name in names.split(' ') {
        let table = read(name, &from_arlo()).unwrap();
        assert_eq!((&*flights(&table), table.skipped().first_row), (plain, None), "{name}");
    }
    for name in ["merged.xls", "merged.ods"] {
        let filled =
            "Arlo>Cresk 20 | Arlo>Bemby 90 | Cresk>Arlo 21 | Cresk>Bemby 31 | Bemby>Cresk 30";
        assert_eq!(flights(&read(name, &from_arlo()).unwrap()), filled, "{name}");
    }
    assert_eq!(read("notematrix.xlsx", &from_arlo()).unwrap().network().flights().len(), 6);
    let hidden = read("hidden.ods", &from_arlo().with_sheet(Some("old".into()))).unwrap();
    assert!(flights(&hidden).starts_with("Arlo>Cresk 1 |"));
}

#[test]
fn what_a_sheet_cannot_tell_is_refused_by_its_cause() {
    for (names, cause) in [
        (
            "currencies.xls currencies.ods",
            "row 4, column 3 (\"fare\"): the fare \"21\" is in another currency",
        ),
        (
            "formulas.xls formulas.ods formulas.xlsx",
            "row 2, column 3: this formula was never worked out",
        ),
        ("far.xls", "a stray cell far from the rest"),
    ] {
        for name in names.split(' ') {
            let message = read(name, &from_arlo()).unwrap_err().to_string();
            assert!(message.starts_with(cause), "{name}: {message}");
        }
    }
}
