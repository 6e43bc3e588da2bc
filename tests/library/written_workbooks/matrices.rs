//! Tests of matrices in workbooks, where a word beside the fares may be a label or a note.

use kticket::plan::table;
use pretty_assertions::assert_eq;

use super::sheet::Sheet;
use super::writer::as_workbooks;
use crate::support::assert_starts_with;
use crate::table_support::{flights_of, from_arlo};

#[test]
fn repeated_labels_and_notes_are_not_fares() {
    let variants = [
        ",Arlo,Bemby,\nArlo,0,1,Arlo,,see Bemby\nBemby,2,0,Bemby\n,Arlo,Bemby\n,,,Prices of May",
        ",,Arlo,Bemby\nCity,Code,AR,BE\nArlo,AR,0,1,AR,Arlo\nBemby,BE,2,0,BE,Bemby\n,,AR,BE",
    ];
    for text in variants {
        for workbook in as_workbooks(&Sheet::from_csv(text)) {
            let table = table::read_cheapest(&workbook.bytes[..], &from_arlo()).unwrap();
            assert_eq!(flights_of(&table), "Arlo>Bemby 1 | Bemby>Arlo 2", "{text}");
        }
    }
}

#[test]
fn a_label_that_is_out_of_line_is_not_taken_for_a_note() {
    let cases = [
        (",Arlo,Bemby\nArlo,0,1,Bemby\nBemby,2,0,Arlo", "row 2, column 4: the label \"Bemby\""),
        (",Arlo,Bemby\nArlo,0,1\nBemby,2,0\n,Bemby,Arlo", "row 4, column 2 (\"Arlo\"): the label"),
    ];
    for (text, start) in cases {
        for workbook in as_workbooks(&Sheet::from_csv(text)) {
            let error = table::read_cheapest(&workbook.bytes[..], &from_arlo()).unwrap_err();
            assert_starts_with(&error.to_string(), start);
        }
    }
}
