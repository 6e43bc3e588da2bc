//! Builds a sound workbook around any bytes, so that they reach the code that reads its sheets, styles
//! and number formats. It is then checked as a table of fares, or as a list.

use super::{fares, lists};
use crate::containers::{self, record};

/// The xls records that we read ourselves, and those that give a cell its value.
const RECORDS: [u16; 9] = [0x6, 0xbd, 0xe5, 0x203, 0x204, 0x205, 0x207, 0x208, 0x27e];

/// The first byte chooses the kind of workbook, its reader and the options. Returns whether it is read.
pub fn check(bytes: &[u8]) -> bool {
    let Some((&how, rest)) = bytes.split_first() else { return false };
    // The first line is a number format, and the others are the sheet.
    let (code, sheet) = rest.split_at(rest.iter().position(|&it| it == b'\n').unwrap_or(0));
    let code = String::from_utf8_lossy(code);
    let (formats, is_1904) = ([&*code, "h:mm", "d-m-y"], how & 4 > 0);
    let book = match how % 4 {
        _ if has_long_run(sheet) => return false,
        0 => containers::xlsx(sheet, &formats, is_1904),
        1 => containers::xls(&records(sheet.get(1..).unwrap_or_default()), &formats, is_1904, &[]),
        _ => containers::ods(sheet),
    };
    if how & 8 == 0 { fares::check_table(&book, how / 16) } else { lists::check(&book) }
}

/// Each record is its kind, its length, and its data. Its numbers of rows and columns are kept small.
fn records(mut bytes: &[u8]) -> Vec<u8> {
    let mut all = Vec::new();
    while let Some((&[kind, length], rest)) = bytes.split_first_chunk() {
        let (data, kind) = (
            rest.split_at(rest.len().min(usize::from(length % 64))),
            RECORDS[usize::from(kind) % RECORDS.len()],
        );
        let small = |(at, &byte): (usize, &u8)| {
            if (at < 4 && kind != 0x207) || kind == 0xe5 { [byte % 16, 0][at % 2] } else { byte }
        };
        all.extend(record(kind, &[&data.0.iter().enumerate().map(small).collect::<Vec<u8>>()]));
        bytes = data.1;
    }
    all
}

/// Whether it may repeat or merge hundreds of cells, which is only slow.
fn has_long_run(sheet: &[u8]) -> bool {
    let text = String::from_utf8_lossy(sheet);
    let mut counts =
        ["-repeated", "-spanned", "mergeCell"].into_iter().flat_map(|it| text.split(it).skip(1));
    counts.any(|rest| {
        let tag = rest.split('>').next().unwrap_or_default();
        tag.contains('&')
            || tag.split(|it: char| !it.is_ascii_digit()).any(|digits| digits.len() > 2)
    })
}
