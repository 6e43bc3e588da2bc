//! The check of the `workbooks` fuzz target.
//!
//! It builds a well-formed workbook around any bytes, so that they reach the code that reads
//! sheets, styles and number formats. The workbook is then checked as a table of fares or a list.

use super::{fares, lists};
use crate::containers::{self, record, record_kind};

/// The xls records that kticket reads itself, and the records that give a cell its value.
const RECORD_KINDS: [u16; 9] = [
    record_kind::FORMULA,
    record_kind::MUL_RK,
    record_kind::MERGE_CELLS,
    record_kind::NUMBER,
    record_kind::LABEL,
    record_kind::BOOL_ERR,
    record_kind::STRING,
    record_kind::ROW,
    record_kind::RK,
];

/// Checks a reader on the workbook that `bytes` stand for, and returns whether it is accepted.
///
/// From its lowest bit up, the first byte has two bits for the kind of workbook, one for the 1904
/// date system, one for the reader, and four for the reader's options. The rest of the first line
/// is a number format, and the other lines are the sheet.
pub fn check(bytes: &[u8]) -> bool {
    let Some((&mode, content)) = bytes.split_first() else { return false };
    let first_newline = content.iter().position(|&byte| byte == b'\n').unwrap_or(0);
    let (number_format, sheet) = content.split_at(first_newline);
    if may_have_long_run(sheet) {
        return false;
    }

    let number_format = String::from_utf8_lossy(number_format);
    let formats = [&*number_format, "h:mm", "d-m-y"];
    let is_1904 = mode & 4 != 0;
    let workbook = match mode % 4 {
        0 => containers::xlsx(sheet, &formats, is_1904),
        1 => {
            let after_newline = sheet.get(1..).unwrap_or_default();
            containers::xls(&decode_records(after_newline), &formats, is_1904, &[])
        }
        _ => containers::ods(sheet),
    };

    let is_fare_table = mode & 8 == 0;
    if is_fare_table { fares::check_table(&workbook, mode / 16) } else { lists::check(&workbook) }
}

/// Returns the xls records that `bytes` stand for. Each record takes a byte for its kind, a byte
/// for its length, and then its data.
fn decode_records(mut bytes: &[u8]) -> Vec<u8> {
    let mut records = Vec::new();
    while let Some((&[kind, length], rest)) = bytes.split_first_chunk() {
        let kind = RECORD_KINDS[usize::from(kind) % RECORD_KINDS.len()];
        let length = usize::from(length % 64).min(rest.len());
        let (data, later_records) = rest.split_at(length);
        records.extend(record(kind, &[&with_small_positions(kind, data)]));
        bytes = later_records;
    }
    records
}

/// Returns the data of a record, with each of its row and column numbers reduced to below 16.
fn with_small_positions(kind: u16, data: &[u8]) -> Vec<u8> {
    let position_bytes = match kind {
        record_kind::STRING => 0,
        record_kind::MERGE_CELLS => data.len(),
        _ => 4,
    };
    let mut data = data.to_vec();
    for (index, byte) in data.iter_mut().enumerate().take(position_bytes) {
        // A position is a little-endian number of two bytes.
        let is_low_byte = index % 2 == 0;
        *byte = if is_low_byte { *byte % 16 } else { 0 };
    }
    data
}

/// Returns whether a sheet may repeat or merge hundreds of cells, which would only be slow.
fn may_have_long_run(sheet: &[u8]) -> bool {
    let text = String::from_utf8_lossy(sheet);
    for keyword in ["-repeated", "-spanned", "mergeCell"] {
        for after_keyword in text.split(keyword).skip(1) {
            let rest_of_tag = after_keyword.split('>').next().unwrap_or_default();
            if may_have_large_number(rest_of_tag) {
                return true;
            }
        }
    }
    false
}

/// Returns whether XML has a number of over two digits, or an entity that could spell one.
fn may_have_large_number(xml: &str) -> bool {
    let mut numbers = xml.split(|character: char| !character.is_ascii_digit());
    xml.contains('&') || numbers.any(|digits| digits.len() > 2)
}
