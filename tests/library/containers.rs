//! The smallest workbooks of each kind around some cells. The tests and a fuzz target use these.

use std::io::{Cursor, Write};

pub fn zip(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// `sheet` is what is inside the worksheet. Style 0 is plain, and each of `formats` is the next.
pub fn xlsx(sheet: &[u8], formats: &[&str], is_1904: bool) -> Vec<u8> {
    let (mut codes, mut styles) = (String::new(), String::new());
    for (id, code) in (164..).zip(formats) {
        let code = code.replace('&', "&amp;").replace('"', "&quot;").replace('<', "&lt;");
        codes += &format!(r#"<numFmt numFmtId="{id}" formatCode="{code}"/>"#);
        styles += &format!(r#"<xf numFmtId="{id}"/>"#);
    }
    let styles = format!(
        r#"<styleSheet><numFmts>{codes}</numFmts><cellXfs><xf numFmtId="0"/>{styles}</cellXfs></styleSheet>"#
    );
    let space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let related = |kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="a" Type="{space}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let book = format!(
        r#"<workbook xmlns:r="{space}"><workbookPr date1904="{}"/><sheets><sheet name="S" sheetId="1" r:id="a"/></sheets></workbook>"#,
        u8::from(is_1904)
    );
    zip(&[
        ("[Content_Types].xml", b"<Types/>"),
        ("_rels/.rels", related("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", related("worksheet", "worksheets/s.xml").as_bytes()),
        ("xl/styles.xml", styles.as_bytes()),
        ("xl/worksheets/s.xml", &[b"<worksheet>", sheet, b"</worksheet>"].concat()),
    ])
}

/// `content` has the styles and the tables. Each namespace has its initial for a prefix, but `x` is
/// for text.
pub fn ods(content: &[u8]) -> Vec<u8> {
    let spaces =
        [("o", "office"), ("t", "table"), ("x", "text"), ("s", "style"), ("n", "datastyle")];
    let spaces = spaces.map(|(prefix, name)| {
        format!(r#" xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0""#)
    });
    let start = format!("<o:document-content{}>", spaces.concat());
    zip(&[("content.xml", &[start.as_bytes(), content, b"</o:document-content>"].concat())])
}

pub fn record(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    let data = parts.concat();
    [&kind.to_le_bytes()[..], &(data.len() as u16).to_le_bytes(), &data].concat()
}

/// A text in an xls record.
pub fn wide(text: &str) -> Vec<u8> {
    let units: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    [&(units.len() as u16 / 2).to_le_bytes()[..], &[1], &units].concat()
}

/// As [`xlsx`], with the records of one sheet, and any `more` for the workbook.
pub fn xls(sheet: &[u8], formats: &[&str], is_1904: bool, more: &[u8]) -> Vec<u8> {
    let start = |kind: u8| record(0x809, &[&[0, 6, kind, 0], &[0; 12]]);
    let style = |id: u16| record(0xe0, &[&[0, 0], &id.to_le_bytes(), &[0; 16]]);
    let mut book = [start(5), more.into(), record(0x22, &[&[is_1904.into(), 0]])].concat();
    book.extend(
        (164_u16..)
            .zip(formats)
            .flat_map(|(id, code)| record(0x41e, &[&id.to_le_bytes(), &wide(code)])),
    );
    book.extend([0].into_iter().chain(164..164 + formats.len() as u16).flat_map(style));
    let (offset, end) = (book.len() as u32 + 17, record(0xa, &[]));
    book.extend(record(0x85, &[&offset.to_le_bytes(), &[0, 0, 1, 0, b'S']]));
    let mut book = [&book[..], &end, &start(0x10), sheet, &end].concat();
    book.resize(book.len().max(4096), 0);
    let mut file =
        cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream("/Workbook").unwrap().write_all(&book).unwrap();
    file.into_inner().into_inner()
}
