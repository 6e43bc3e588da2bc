//! Writes a sheet as CSV text, and as an xlsx, an xls and an ods file.

use std::fmt::Write;

use kticket::jiff::SignedDuration;

use super::sheet::{Cell, DaysFormat, MONEY_FORMATS, Sheet};
use crate::containers::{self, record, record_kind, xls_string};

const SECONDS_PER_DAY: f64 = 86_400.0;

pub struct Workbook {
    pub extension: &'static str,
    pub bytes: Vec<u8>,
}

/// Returns the sheet as CSV text, which shows its hidden rows too.
pub fn as_text(sheet: &Sheet) -> String {
    let mut text = String::new();
    for row in &sheet.rows {
        let cells: Vec<String> = row.cells.iter().map(text_cell).collect();
        writeln!(text, "{}", cells.join(",")).unwrap();
    }
    text
}

fn text_cell(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => text.to_string(),
        Cell::Error(error) => error.text.to_string(),
        Cell::Money { amount, format } => {
            MONEY_FORMATS[*format].text.replace('#', &amount.to_string())
        }
        Cell::Days { text, .. } => text.clone(),
    }
}

/// Returns the sheet as a workbook of each kind.
pub fn as_workbooks(sheet: &Sheet) -> [Workbook; 3] {
    [
        Workbook { extension: "xlsx", bytes: as_xlsx(sheet) },
        Workbook { extension: "xls", bytes: as_xls(sheet) },
        Workbook { extension: "ods", bytes: as_ods(sheet) },
    ]
}

// Every workbook numbers its styles in the same way. Style 0 is plain. A style for each format of
// money follows it, then a style for a date with its time, and last a style for a time of day.

fn money_style(format: usize) -> usize {
    1 + format
}

fn days_style(format: DaysFormat) -> usize {
    match format {
        DaysFormat::PlainNumber => 0,
        DaysFormat::DateAndTime => MONEY_FORMATS.len() + 1,
        DaysFormat::TimeOfDay => MONEY_FORMATS.len() + 2,
    }
}

/// Returns the number format of each style from 1 on, for an xlsx or xls file.
fn format_codes() -> Vec<&'static str> {
    let money = MONEY_FORMATS.iter().map(|format| format.code);
    money.chain(["yyyy-mm-dd hh:mm", "hh:mm"]).collect()
}

fn as_xlsx(sheet: &Sheet) -> Vec<u8> {
    let mut xml = String::from("<sheetData>");
    for row in &sheet.rows {
        let cells: String = row.cells.iter().map(xlsx_cell).collect();
        write!(xml, r#"<row hidden="{}">{cells}</row>"#, row.is_hidden).unwrap();
    }
    xml += "</sheetData>";
    if sheet.merges_b2_and_b3 {
        xml += r#"<mergeCells><mergeCell ref="B2:B3"/></mergeCells>"#;
    }
    containers::xlsx(xml.as_bytes(), &format_codes(), sheet.is_1904)
}

fn xlsx_cell(cell: &Cell) -> String {
    let number = |value: f64, style: usize| format!(r#"<c s="{style}"><v>{value}</v></c>"#);
    match *cell {
        Cell::Text(text) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
        Cell::Error(error) => format!(r#"<c t="e"><v>{}</v></c>"#, error.text),
        Cell::Money { amount, format } => number(amount.into(), money_style(format)),
        Cell::Days { days, format, .. } => number(days, days_style(format)),
    }
}

fn as_xls(sheet: &Sheet) -> Vec<u8> {
    const HIDDEN: u8 = 1 << 5;
    let mut records = Vec::new();
    for (row_index, row) in (0_u16..).zip(&sheet.rows) {
        let flags = [if row.is_hidden { HIDDEN } else { 0 }, 1, 0, 0];
        records.extend(record(record_kind::ROW, &[&row_index.to_le_bytes(), &[0; 10], &flags]));
        for (column_index, cell) in (0_u16..).zip(&row.cells) {
            let position = [row_index.to_le_bytes(), column_index.to_le_bytes()].concat();
            records.extend(xls_cell(cell, &position));
        }
    }
    if sheet.merges_b2_and_b3 {
        // The record holds one range, of the rows 1 to 2 and the columns 1 to 1, counted from 0.
        records.extend(record(record_kind::MERGE_CELLS, &[&[1, 0, 1, 0, 2, 0, 1, 0, 1, 0]]));
    }
    containers::xls(&records, &format_codes(), sheet.is_1904, &[])
}

/// Returns the record of a cell. `position` is the bytes of its row and its column.
fn xls_cell(cell: &Cell, position: &[u8]) -> Vec<u8> {
    const PLAIN_STYLE: [u8; 2] = [0, 0];
    const IS_ERROR: u8 = 1;
    let number = |value: f64, style: usize| {
        record(record_kind::NUMBER, &[position, &[style as u8, 0], &value.to_le_bytes()])
    };
    match *cell {
        Cell::Text(text) => {
            record(record_kind::LABEL, &[position, &PLAIN_STYLE, &xls_string(text)])
        }
        Cell::Error(error) => {
            record(record_kind::BOOL_ERR, &[position, &PLAIN_STYLE, &[error.xls_code, IS_ERROR]])
        }
        Cell::Money { amount, format } => number(amount.into(), money_style(format)),
        Cell::Days { days, format, .. } => number(days, days_style(format)),
    }
}

fn as_ods(sheet: &Sheet) -> Vec<u8> {
    let mut xml = format!(r#"<t:null-date t:date-value="{}"/>"#, sheet.epoch().date());
    xml += &ods_styles();
    xml += r#"<t:table t:name="S">"#;
    for (row_index, row) in sheet.rows.iter().enumerate() {
        let visibility = if row.is_hidden { "filter" } else { "visible" };
        write!(xml, r#"<t:table-row t:visibility="{visibility}">"#).unwrap();
        for (column_index, cell) in row.cells.iter().enumerate() {
            let is_b2 = row_index == 1 && column_index == 1;
            let rows_spanned = if sheet.merges_b2_and_b3 && is_b2 { 2 } else { 1 };
            let attributes = ods_attributes(cell, sheet);
            let content = ods_content(cell);
            write!(xml, r#"<t:table-cell t:number-rows-spanned="{rows_spanned}" {attributes}>"#)
                .unwrap();
            write!(xml, "{content}</t:table-cell>").unwrap();
        }
        xml += "</t:table-row>";
    }
    xml += "</t:table>";
    containers::ods(xml.as_bytes())
}

/// Returns a number style, and a cell style that refers to it, for each style from 1 on.
fn ods_styles() -> String {
    let money = MONEY_FORMATS.iter().map(|format| format.ods_style);
    let contents = money.chain(["<n:day/>", "<n:hours/>"]);
    let mut xml = String::new();
    for (style, content) in (1..).zip(contents) {
        write!(xml, r#"<n:number-style s:name="N{style}">{content}</n:number-style>"#).unwrap();
        write!(xml, r#"<s:style s:name="{style}" s:data-style-name="N{style}"/>"#).unwrap();
    }
    xml
}

/// Returns the attributes that give a cell its style and its value.
fn ods_attributes(cell: &Cell, sheet: &Sheet) -> String {
    match *cell {
        Cell::Text(_) => String::new(),
        Cell::Error(_) => r#"t:formula="=x" o:value="0""#.into(),
        Cell::Money { amount, format } => {
            let style = money_style(format);
            let currency = MONEY_FORMATS[format].ods_currency;
            format!(r#"t:style-name="{style}" o:value="{amount}" o:currency="{currency}""#)
        }
        Cell::Days { days, format, .. } => {
            let style = days_style(format);
            let value = ods_days_value(days, format, sheet);
            format!(r#"t:style-name="{style}" {value}"#)
        }
    }
}

/// Returns the attribute for a number of days. An ods file has one for each way to show them.
fn ods_days_value(days: f64, format: DaysFormat, sheet: &Sheet) -> String {
    match format {
        DaysFormat::PlainNumber => format!(r#"o:value="{days}""#),
        DaysFormat::DateAndTime => {
            let moment = sheet.epoch() + SignedDuration::from_secs_f64(days * SECONDS_PER_DAY);
            format!(r#"o:date-value="{moment}""#)
        }
        DaysFormat::TimeOfDay => {
            let whole_days = days.floor();
            let seconds = days.fract() * SECONDS_PER_DAY;
            format!(r#"o:time-value="P{whole_days}DT{seconds}S""#)
        }
    }
}

/// Returns the elements inside a cell. A text has a comment too, which the reader must skip.
fn ods_content(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => {
            format!("<x:h><o:annotation><x:p>hm</x:p></o:annotation><x:span>{text}</x:span></x:h>")
        }
        Cell::Error(error) => format!("<x:p>{}</x:p>", error.text),
        Cell::Money { .. } | Cell::Days { .. } => String::new(),
    }
}
