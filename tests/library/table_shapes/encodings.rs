//! Tests of tables whose encoding the user gives.

use kticket::plan::table::{self, Encoding, Options};
use pretty_assertions::assert_eq;

use crate::support::assert_starts_with;
use crate::table_support::flights_of;

/// The number of rows that it takes to fill the block from which the encoding is judged.
const FILLER_ROWS: usize = 12_000;

fn encoding(label: &str) -> Encoding {
    label.parse().unwrap()
}

/// Returns the flights of a table, or its error. Asserts that no encoding had to be assumed.
fn outcome(bytes: &[u8], encoding: Option<Encoding>) -> String {
    match table::read_cheapest(bytes, &Options::default().with_encoding(encoding)) {
        Ok(table) => {
            assert_eq!(table.notes(), []);
            flights_of(&table)
        }
        Err(error) => error.to_string(),
    }
}

/// Returns a table that starts as UTF-8, and has `last_rows` after its first block.
fn long_table(last_rows: &[u8]) -> Vec<u8> {
    let start = format!("from,to,fare\r\nKöln,A,1\r\n{}", "A,B,2\r\n".repeat(FILLER_ROWS));
    [start.as_bytes(), last_rows].concat()
}

#[test]
fn the_replacement_character_is_valid_text() {
    let text = String::from_utf8(long_table("B,x\u{fffd}y,3".as_bytes())).unwrap();
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (gb18030, _, _) = encoding_rs::GB18030.encode(&text);
    let expected = "Köln>A 1 | A>B 2 | B>x\u{fffd}y 3";
    for (bytes, label) in [(text.as_bytes(), "utf-8"), (&utf16, "utf-16le")] {
        assert_eq!(outcome(bytes, None), expected);
        assert_eq!(outcome(bytes, Some(encoding(label))), expected);
        assert_eq!(outcome(bytes, Some(encoding(label).or_unicode())), expected);
    }
    assert_eq!(outcome(&gb18030, Some(encoding("gb18030"))), expected);
}

#[test]
fn a_malformed_byte_is_refused_by_its_line() {
    let line = FILLER_ROWS + 4;
    for last_rows in [&b"B,\xef\xbf\xbd,3\rB,\xff,3\n"[..], b"B,C,3\nB,C,3\xc3"] {
        let message = outcome(&long_table(last_rows), Some(encoding("utf-8")));
        assert_starts_with(&message, &format!("line {line} is not UTF-8; "));
    }
    let message = outcome(&long_table(b"B,C,3\nB,\xff,3"), Some(encoding("sjis").or_unicode()));
    assert_starts_with(&message, &format!("line {line} is not Shift_JIS; "));
}

#[test]
fn late_bytes_that_are_not_utf8_are_read_in_the_given_encoding() {
    let cases: [(&str, &[u8], &str); 4] = [
        ("windows-1252", b"B,K\xf6ln,3\n", "B>Köln 3"),
        ("windows-1252", b"B,K\xc3\xb6ln\xa0,3\n", "B>Köln 3"),
        ("windows-1250", b"\xa3\xf3d\x9f,K\xc3\xb6ln,3\n", "Łódź>Köln 3"),
        ("shift_jis", b"\x93\x8c\x8b\x9e,K\xc3\xb6ln,3\n", "東京>Köln 3"),
    ];
    for (label, row, flight) in cases {
        // The rows run over several blocks, so that some of those end within a name.
        let bytes = long_table(&row.repeat(5 * FILLER_ROWS));
        let expected = format!("Köln>A 1 | A>B 2 | {flight}");
        assert_eq!(outcome(&bytes, Some(encoding(label).or_unicode())), expected);

        let with_byte_order_mark = ["\u{feff}".as_bytes(), &bytes].concat();
        assert_eq!(outcome(&with_byte_order_mark, Some(encoding(label))), expected);
    }
}
