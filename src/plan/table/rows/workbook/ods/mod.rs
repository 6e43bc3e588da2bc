//! The sheets of an ods file. `calamine` would take memory for every empty cell before a far one, and
//! gives no number formats, merged cells or hidden rows.

mod styles;

use calamine::Data;
use jiff::civil::Date;

use super::SheetInfo;
use super::cell::{self, EPOCH_1900, Shown};
use super::number_format::NumberFormat;
use super::sheet::{At, Sheet};
use super::xml::{Archive, Step, Xml, damaged};
use crate::memory::Grow;
use crate::plan::table::TableError;
use crate::plan::table::cell::{CurrencySign, currency, is_error};
use styles::Styles;

/// A run of spaces is stored as its length, and is cut short at this.
const MOST_SPACES: u32 = 100;

pub(super) fn is_encrypted(archive: &mut Archive) -> bool {
    Xml::open(archive, "META-INF/manifest.xml").find("encryption-data").unwrap_or(false)
}

/// Every sheet in the file.
pub(super) fn sheets(archive: &mut Archive) -> Result<Vec<(SheetInfo, Sheet)>, TableError> {
    let (mut styles, mut xml) = (Styles::default(), Xml::open(archive, "styles.xml"));
    while let Ok(Some(step)) = xml.next() {
        styles.add(step, &xml);
    }
    drop(xml);
    let (mut xml, mut sheets, mut epoch) =
        (Xml::open(archive, "content.xml"), Vec::new(), EPOCH_1900);
    while let Some(step) = xml.next()? {
        match (step, &*xml.text) {
            (Step::Start, "null-date") => {
                epoch = xml.get("date-value").and_then(|it| it.parse().ok()).unwrap_or(epoch);
            }
            (Step::Start, "table") => {
                let is_hidden = xml.get("style-name").is_some_and(|it| styles.is_hidden(it));
                let name = xml.get("name").unwrap_or_default().into();
                sheets
                    .try_push((SheetInfo { name, is_hidden }, sheet(&mut xml, &styles, epoch)?))?;
            }
            _ => styles.add(step, &xml),
        }
    }
    Ok(sheets)
}

/// The table that has just started.
fn sheet(xml: &mut Xml<'_>, styles: &Styles, epoch: Date) -> Result<Sheet, TableError> {
    let (mut sheet, mut merged) = (Sheet::default(), Vec::<[At; 2]>::new());
    // A cell without a style has its row's, or else its column's. Each run of columns is
    // kept with the first column after it.
    let (mut of_row, mut of_columns) =
        (None::<NumberFormat>, Vec::<(u32, Option<NumberFormat>)>::new());
    // Where the next cell is, and how many rows are like this one.
    let (mut at, mut rows): (At, u32) = ((0, 0), 1);
    while let Some(step) = xml.next()? {
        let format = |name: &str| xml.get(name).map(|style| styles.format(style));
        let last = move |rows: u32, columns: u32| {
            (at.0.saturating_add(rows - 1), at.1.saturating_add(columns - 1))
        };
        match (step, &*xml.text) {
            (Step::End, "table") => break,
            (Step::End, "table-row") => at = (at.0.saturating_add(rows), 0),
            (Step::Start, "table-column") => {
                let end = of_columns
                    .last()
                    .map_or(0, |it| it.0)
                    .saturating_add(xml.count("number-columns-repeated"));
                of_columns.try_push((end, format("default-cell-style-name")))?;
            }
            (Step::Start, "table-row") => {
                (rows, of_row) =
                    (xml.count("number-rows-repeated"), format("default-cell-style-name"));
                if xml.get("visibility").is_some_and(|it| it != "visible") {
                    sheet.hide(at.0, last(rows, 1).0)?;
                }
            }
            (Step::Start, "table-cell" | "covered-table-cell") => {
                let of_column = of_columns
                    .get(of_columns.partition_point(|it| it.0 <= at.1))
                    .and_then(|it| it.1);
                let format = format("style-name").or(of_row).or(of_column).unwrap_or_default();
                let [columns, down, across] =
                    ["number-columns-repeated", "number-rows-spanned", "number-columns-spanned"]
                        .map(|it| xml.count(it));
                if let Some(shown) = cell(xml, format, epoch)? {
                    sheet.add(at, last(rows, columns), shown)?;
                    if [down, across] != [1, 1] {
                        merged.try_push([at, last(down, across)])?;
                    }
                }
                at.1 = at.1.saturating_add(columns);
            }
            _ => {}
        }
    }
    merged.into_iter().try_for_each(|[at, last]| sheet.merge(at, last)).map(|()| sheet)
}

/// The cell that has just started, unless it is empty.
fn cell(
    xml: &mut Xml<'_>,
    mut format: NumberFormat,
    epoch: Date,
) -> Result<Option<Shown>, TableError> {
    let get = |name: &str| xml.get(name).map(String::from);
    let number = xml.get("value").map(|it| it.parse().map(Data::Float)).transpose();
    let data = (number.map_err(damaged)?)
        .or_else(|| get("date-value").map(Data::DateTimeIso))
        .or_else(|| get("time-value").map(Data::DurationIso))
        .or_else(|| get("boolean-value").map(|it| Data::Bool(it.eq_ignore_ascii_case("true"))))
        .or_else(|| get("string-value").filter(|it| !it.is_empty()).map(Data::String));
    // The cell's own currency wins over a format that shows another. But LibreOffice may write a bare
    // sign there, which says less than the format's locale does.
    if let Some(code) = xml.get("currency").filter(|it| !it.is_empty()) {
        let stands = |shown: &CurrencySign| {
            !currency::is_listed(code) || currency::agree(shown.as_str(), code)
        };
        format.currency = format.currency.filter(stands).or(CurrencySign::new(code));
    }
    let (has_formula, is_string) =
        (xml.get("formula").is_some(), xml.all("value-type").any(|it| it == "string"));
    let says_error = xml.all("value-type").any(|it| it == "error");

    // A formula whose result is empty text has an empty paragraph, which `text` ends with a newline.
    let text = text(xml)?;
    if says_error || (has_formula && is_error(text.trim())) {
        return Ok(Some(cell::error(text.trim())));
    } else if has_formula && text.is_empty() && !is_string && data.is_none() {
        return Ok(Some(cell::unworked()));
    }
    let text = Some(text.trim_end()).filter(|it| !it.is_empty()).map(|it| Data::String(it.into()));
    Ok(data.or(text).and_then(|data| cell::typed(&data, format, epoch)))
}

/// The paragraphs and headings of the cell that has just started, each with a newline after it.
fn text(xml: &mut Xml<'_>) -> Result<String, TableError> {
    let (mut text, mut depth) = (String::new(), 0_usize);
    // The depths at which the paragraph started, and any comment, note or drawing.
    let (mut paragraph, mut aside): (Option<usize>, Option<usize>) = (None, None);
    loop {
        let step = xml.next()?.ok_or_else(|| damaged("a cell has no end"))?;
        let is_shown = paragraph.is_some() && aside.is_none();
        match (step, &*xml.text) {
            (Step::Text, part) if is_shown => text += part,
            (Step::Text, _) => {}
            (Step::End, _) if depth == 0 => return Ok(text),
            (Step::End, _) => {
                depth -= 1;
                aside.take_if(|it| *it == depth);
                text.extend(paragraph.take_if(|it| *it == depth).map(|_| '\n'));
            }
            (Step::Start, name) => {
                match name {
                    _ if aside.is_some() => {}
                    "p" | "h" => paragraph = paragraph.or(Some(depth)),
                    "annotation" | "note" | "ruby-text" | "frame" => aside = Some(depth),
                    _ if depth == 0 && name != "list" => aside = Some(depth),
                    "s" if is_shown => {
                        text += &" ".repeat(xml.count("c").min(MOST_SPACES) as usize)
                    }
                    "tab" if is_shown => text.push('\t'),
                    "line-break" if is_shown => text.push('\n'),
                    _ => {}
                }
                depth += 1;
            }
        }
    }
}
