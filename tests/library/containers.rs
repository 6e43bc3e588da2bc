//! Builds the smallest xlsx, xls and ods files that hold a given sheet.
//!
//! The tests of the binary and the `workbooks` fuzz target compile this file too.

use std::io::{Cursor, Write};

use zip::CompressionMethod;
use zip::write::SimpleFileOptions;

/// The kinds of record in an xls file, under their names in Microsoft's specification.
pub mod record_kind {
    pub const FORMULA: u16 = 0x6;
    pub const EOF: u16 = 0xa;
    pub const DATE_1904: u16 = 0x22;
    pub const BOUND_SHEET: u16 = 0x85;
    pub const MUL_RK: u16 = 0xbd;
    pub const XF: u16 = 0xe0;
    pub const MERGE_CELLS: u16 = 0xe5;
    pub const NUMBER: u16 = 0x203;
    pub const LABEL: u16 = 0x204;
    pub const BOOL_ERR: u16 = 0x205;
    pub const STRING: u16 = 0x207;
    pub const ROW: u16 = 0x208;
    pub const RK: u16 = 0x27e;
    pub const FORMAT: u16 = 0x41e;
    pub const BOF: u16 = 0x809;
}

/// The id of a workbook's first custom number format. Lower ids are for Excel's built-in formats.
const FIRST_FORMAT_ID: u16 = 164;

const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// Returns an uncompressed zip archive. Each of `files` is a path and the bytes to store there.
pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let uncompressed = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for &(path, bytes) in files {
        archive.start_file(path, uncompressed).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Returns an xlsx file whose one `<worksheet>` element contains `sheet`.
///
/// Style 0 is plain, and styles 1, 2 and so on have the number formats in `formats`. Dates count
/// from 1904 if `is_1904`, and from 1900 otherwise.
pub fn xlsx(sheet: &[u8], formats: &[&str], is_1904: bool) -> Vec<u8> {
    let date_1904 = if is_1904 { "1" } else { "0" };
    let properties = format!(r#"<workbookPr date1904="{date_1904}"/>"#);
    let sheets = r#"<sheets><sheet name="S" sheetId="1" r:id="a"/></sheets>"#;
    let workbook =
        format!(r#"<workbook xmlns:r="{RELATIONSHIPS}">{properties}{sheets}</workbook>"#);
    let link_to_workbook = xlsx_relationship("officeDocument", "xl/workbook.xml");
    let link_to_sheet = xlsx_relationship("worksheet", "worksheets/s.xml");
    let worksheet = [b"<worksheet>", sheet, b"</worksheet>"].concat();
    zip(&[
        ("[Content_Types].xml", b"<Types/>"),
        ("_rels/.rels", link_to_workbook.as_bytes()),
        ("xl/workbook.xml", workbook.as_bytes()),
        ("xl/_rels/workbook.xml.rels", link_to_sheet.as_bytes()),
        ("xl/styles.xml", xlsx_styles(formats).as_bytes()),
        ("xl/worksheets/s.xml", &worksheet),
    ])
}

/// Returns a style sheet with a plain style, and then a style for each number format.
fn xlsx_styles(formats: &[&str]) -> String {
    let mut number_formats = String::new();
    let mut styles = String::from(r#"<xf numFmtId="0"/>"#);
    for (id, code) in (FIRST_FORMAT_ID..).zip(formats) {
        let escaped = code.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
        number_formats += &format!(r#"<numFmt numFmtId="{id}" formatCode="{escaped}"/>"#);
        styles += &format!(r#"<xf numFmtId="{id}"/>"#);
    }
    format!(
        "<styleSheet><numFmts>{number_formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>"
    )
}

/// Returns a list of relationships whose only entry points to the file `target`.
fn xlsx_relationship(kind: &str, target: &str) -> String {
    let entry =
        format!(r#"<Relationship Id="a" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>"#);
    format!("<Relationships>{entry}</Relationships>")
}

/// Returns an ods file whose styles and tables are `content`.
///
/// The content may use the namespaces `o` (office), `t` (table), `x` (text), `s` (style) and
/// `n` (number).
pub fn ods(content: &[u8]) -> Vec<u8> {
    let namespace = |prefix: &str, name: &str| {
        format!(r#" xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0""#)
    };
    let namespaces = [
        namespace("o", "office"),
        namespace("t", "table"),
        namespace("x", "text"),
        namespace("s", "style"),
        namespace("n", "datastyle"),
    ];
    let start_tag = format!("<o:document-content{}>", namespaces.concat());
    let document = [start_tag.as_bytes(), content, b"</o:document-content>"].concat();
    zip(&[("content.xml", &document)])
}

/// Returns an xls record: its kind, the length of its data, and then its `fields` as the data.
pub fn record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let data = fields.concat();
    let length = data.len() as u16;
    [&kind.to_le_bytes()[..], &length.to_le_bytes(), &data].concat()
}

/// Returns `text` as a field of an xls record: its length, a flag for UTF-16, and its code units.
pub fn xls_string(text: &str) -> Vec<u8> {
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let length = utf16.len() as u16 / 2;
    [&length.to_le_bytes()[..], &[1], &utf16].concat()
}

/// Returns an xls file with one sheet, which consists of the records in `sheet`.
///
/// `formats` and `is_1904` are as for [`xlsx`]. `global_records` are any further records that
/// belong to the workbook as a whole.
pub fn xls(sheet: &[u8], formats: &[&str], is_1904: bool, global_records: &[u8]) -> Vec<u8> {
    const GLOBALS: u8 = 5;
    const WORKSHEET: u8 = 0x10;
    let start_of = |section: u8| record(record_kind::BOF, &[&[0, 6, section, 0], &[0; 12]]);
    let end_of_section = record(record_kind::EOF, &[]);

    let mut stream = start_of(GLOBALS);
    stream.extend(global_records);
    stream.extend(record(record_kind::DATE_1904, &[&[is_1904.into(), 0]]));
    stream.extend(xls_styles(formats));
    // The sheet starts after the record that names it, of 13 bytes, and an end record of 4.
    let sheet_offset = stream.len() as u32 + 17;
    let sheet_name = [0, 0, 1, 0, b'S'];
    stream.extend(record(record_kind::BOUND_SHEET, &[&sheet_offset.to_le_bytes(), &sheet_name]));
    stream.extend(&end_of_section);

    stream.extend(start_of(WORKSHEET));
    stream.extend(sheet);
    stream.extend(&end_of_section);
    compound_file(stream)
}

/// Returns the records of the number formats, of a plain style, and of a style for each format.
fn xls_styles(formats: &[&str]) -> Vec<u8> {
    let style =
        |format_id: u16| record(record_kind::XF, &[&[0, 0], &format_id.to_le_bytes(), &[0; 16]]);
    let mut number_formats = Vec::new();
    let mut styles = style(0);
    for (id, code) in (FIRST_FORMAT_ID..).zip(formats) {
        number_formats.extend(record(record_kind::FORMAT, &[&id.to_le_bytes(), &xls_string(code)]));
        styles.extend(style(id));
    }
    [number_formats, styles].concat()
}

/// Returns the outer container of an xls file, around the stream of its records.
fn compound_file(mut stream: Vec<u8>) -> Vec<u8> {
    // A compound file stores a stream of under 4096 bytes in another way, in its "mini stream".
    stream.resize(stream.len().max(4096), 0);
    let buffer = Cursor::new(Vec::new());
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, buffer).unwrap();
    file.create_stream("/Workbook").unwrap().write_all(&stream).unwrap();
    file.into_inner().into_inner()
}
