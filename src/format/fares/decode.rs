//! Turns a table's bytes into text with plain newlines.

use std::io::Read;

use encoding_rs::WINDOWS_1252;

use super::TableError;
use crate::format::text::unmarked;
use crate::limits::MAX_TABLE_BYTES;

/// What is not text shows within this many bytes, and is refused without reading on.
const HEAD_BYTES: u64 = 4096;

pub(super) fn text(input: impl Read) -> Result<String, TableError> {
    let mut input = unmarked(input)?.take(MAX_TABLE_BYTES + 1);
    let mut bytes: Vec<u8> = Vec::new();
    input.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
    // Workbooks are zip archives, or compound files if they are old.
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(TableError::Table("this is a workbook, not text; save it as CSV".into()));
    }
    if bytes.contains(&0) {
        return Err(TableError::Table(
            "this has zero bytes, so it is not UTF-8, UTF-16 or Windows-1252 text; save it as CSV"
                .into(),
        ));
    }
    input.read_to_end(&mut bytes)?;
    if input.limit() == 0 {
        let limit = MAX_TABLE_BYTES >> 20;
        return Err(TableError::Table(format!("the table is over the limit of {limit} MiB")));
    }

    let text = String::from_utf8(bytes).or_else(|error| legacy(error.as_bytes()))?;
    Ok(if text.contains('\r') { plain_newlines(&text) } else { text })
}

fn plain_newlines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Decodes what is not UTF-8 as Windows-1252, unless it is mostly UTF-8. One name could then be
/// spelled in two ways, and would become two places.
fn legacy(bytes: &[u8]) -> Result<String, TableError> {
    let chunks = || bytes.utf8_chunks();
    let sound = chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii()).count();
    if sound < chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned());
    }
    let before = plain_newlines(chunks().next().map_or("", |chunk| chunk.valid()));
    let line = before.matches('\n').count() + 1;
    Err(TableError::Table(format!(
        "line {line} is not UTF-8, though other text is; save the whole file in one encoding"
    )))
}
