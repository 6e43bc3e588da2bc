//! The sheets of an ods file. `calamine` would take memory for every empty cell before a far one.

use std::collections::HashSet;
use std::io::BufRead;

use calamine::Data;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::cell::{typed, unworked};
use super::sheet::{At, Sheet};
use super::{SheetInfo, damaged};
use crate::memory::Grow;
use crate::plan::table::TableError;
use crate::plan::table::cell::{CurrencySign, Value};

/// A run of spaces is stored as its length, and is cut short at this.
const MOST_SPACES: u32 = 100;

/// Every sheet in `content`, the file's content.xml.
pub(super) fn sheets(content: impl BufRead) -> Result<Vec<(SheetInfo, Sheet)>, TableError> {
    let (mut reader, mut buffer) = (Reader::from_reader(content), Vec::<u8>::new());
    (reader.config_mut().expand_empty_elements, reader.config_mut().check_end_names) =
        (true, false);
    let (mut sheets, mut merged) = (Vec::<(SheetInfo, Sheet)>::new(), Vec::<[At; 2]>::new());
    let (mut style, mut hidden_styles) = (None::<String>, HashSet::<Option<String>>::new());
    // Where the next cell is, and how many rows are like this one.
    let (mut at, mut rows): (At, u32) = ((0, 0), 1);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::End(tag) => {
                match (tag.name().as_ref(), sheets.last_mut()) {
                    ("table:table-row", _) => at = (at.0.saturating_add(rows), 0),
                    ("table:table", Some((_, sheet))) => {
                        merged.drain(..).try_for_each(|[at, last]| sheet.merge(at, last))?
                    }
                    _ => {}
                }
                continue;
            }
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match (tag.name().as_ref(), sheets.last_mut()) {
            ("style:style", _) => style = attribute(&tag, "style:name"),
            ("style:table-properties", _)
                if attribute(&tag, "table:display").is_some_and(|it| it == "false") =>
            {
                hidden_styles.extend(style.clone().map(Some))
            }
            ("table:table", _) => {
                let is_hidden = hidden_styles.contains(&attribute(&tag, "table:style-name"));
                let name = attribute(&tag, "table:name").unwrap_or_default();
                sheets.try_push((SheetInfo { name, is_hidden }, Sheet::default()))?;
                at = (0, 0);
            }
            ("table:table-row", _) => rows = count(&tag, "table:number-rows-repeated"),
            ("table:table-cell" | "table:covered-table-cell", Some((_, sheet))) => {
                let columns = count(&tag, "table:number-columns-repeated");
                let last = |rows: u32, columns: u32| {
                    (at.0.saturating_add(rows - 1), at.1.saturating_add(columns - 1))
                };
                if let Some(shown) = cell(&tag, text(&mut reader)?)? {
                    sheet.add(at, last(rows, columns), shown)?;
                    let spans = ["table:number-rows-spanned", "table:number-columns-spanned"]
                        .map(|it| count(&tag, it));
                    if spans != [1, 1] {
                        merged.try_push([at, last(spans[0], spans[1])])?;
                    }
                }
                at.1 = at.1.saturating_add(columns);
            }
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
}

/// An attribute that counts, from 1.
fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    let count = attribute(tag, name).and_then(|it| it.parse::<u64>().ok());
    count.map_or(1, |count| count.clamp(1, u32::MAX.into()) as u32)
}

/// The cell that starts with `tag` and shows `text`, unless it is empty.
fn cell(tag: &BytesStart<'_>, text: String) -> Result<Option<(String, Value)>, TableError> {
    let get = |name: &str| attribute(tag, name);
    let number =
        get("office:value").map(|it| it.parse().map(Data::Float)).transpose().map_err(damaged)?;
    let data = number
        .or_else(|| get("office:date-value").map(Data::DateTimeIso))
        .or_else(|| get("office:time-value").map(Data::DurationIso))
        .or_else(|| {
            get("office:boolean-value").map(|it| Data::Bool(it.eq_ignore_ascii_case("true")))
        })
        .or_else(|| get("office:string-value").filter(|it| !it.is_empty()).map(Data::String));
    let is_text = !text.is_empty() || get("office:value-type").is_some_and(|kind| kind == "string");
    let is_blank_result = !is_text && data.is_none() && get("table:formula").is_some();
    // A formula whose result is empty text has an empty paragraph, which `text` ends with a newline.
    let text = Some(text.trim_end().to_owned()).filter(|it| !it.is_empty());
    let mark = get("office:currency").and_then(|code| CurrencySign::new(&code));
    Ok(data
        .or(text.map(Data::String))
        .and_then(|data| typed(&data, mark))
        .or(is_blank_result.then(unworked)))
}

/// The paragraphs of the cell that has just started, each with a newline after it.
fn text(reader: &mut Reader<impl BufRead>) -> Result<String, TableError> {
    let (mut text, mut buffer) = (String::new(), Vec::<u8>::new());
    // The elements that are open within the cell, and whether the outermost is a paragraph.
    let (mut depth, mut is_paragraph): (usize, bool) = (0, false);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        if let (Event::Start(tag), 0) = (&event, depth) {
            is_paragraph = tag.name().as_ref() == "text:p";
        }
        let is_shown = is_paragraph && depth > 0;
        match event {
            Event::Start(tag) => {
                depth += 1;
                match tag.name().as_ref() {
                    "text:s" if is_shown => {
                        text += &" ".repeat(count(&tag, "text:c").min(MOST_SPACES) as usize)
                    }
                    "text:tab" if is_shown => text.push('\t'),
                    "text:line-break" if is_shown => text.push('\n'),
                    _ => {}
                }
            }
            Event::End(_) if depth == 0 => return Ok(text),
            Event::End(_) => {
                depth -= 1;
                text.extend((is_paragraph && depth == 0).then_some('\n'));
            }
            Event::Text(part) if is_shown => text += &part.xml10_content(),
            Event::GeneralRef(name) if is_shown => {
                text += &quick_xml::escape::unescape(&format!("&{};", name.xml10_content()))
                    .map_err(damaged)?
            }
            Event::Eof => return Err(damaged("a cell has no end")),
            _ => {}
        }
    }
}
