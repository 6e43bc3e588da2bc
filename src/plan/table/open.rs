//! Takes any table through its first three steps, and chooses a workbook's sheet.

use std::io::Read;

use super::bytes::{self, Content};
use super::columns::{self, Layout};
use super::rows::{Rows, Text};
use super::{Options, Refusal, TableError, role};

type Opened<'a> = Result<(Rows<'a>, Layout), TableError>;

pub(super) fn open<'a>(input: Box<dyn Read + 'a>, options: &Options) -> Opened<'a> {
    if let Some((_, role)) = options.roles.iter().find(|it| !options.kind.has(it.1)) {
        let (role, roles) = (role.name(), role::names(|it| options.kind.has(it)));
        return Err(TableError::Table(format!(
            "`{role}` is no role in this table, which may have {roles}"
        )));
    }
    match bytes::open(input, options.encoding)? {
        Content::Text(_) if options.sheet.is_some() && !options.is_one_of_many => {
            Err(Refusal::NotAWorkbook.into())
        }
        Content::Text(decoder) => {
            let is_legacy = decoder.is_legacy.clone();
            let (rows, mut layout) = with_layout(Rows::Text(Text::new(decoder)?), options)?;
            layout.is_legacy = is_legacy;
            Ok((rows, layout))
        }
        #[cfg(feature = "workbooks")]
        Content::Workbook(input) => choose_sheet(input, options),
        #[cfg(not(feature = "workbooks"))]
        Content::Workbook(_) => {
            Err(TableError::Table("this is a workbook, not text; save it as CSV".into()))
        }
    }
}

fn with_layout<'a>(mut rows: Rows<'a>, options: &Options) -> Opened<'a> {
    columns::detect(&mut rows, options).map(|layout| (rows, layout))
}

/// The sheet that is asked for, or else the first of the visible ones that fit best.
#[cfg(feature = "workbooks")]
fn choose_sheet<'a>(input: impl Read, options: &Options) -> Opened<'a> {
    use super::{Note, cell::key};

    let mut book = super::rows::workbook::Workbook::open(input)?;
    let sheets: Vec<String> = book.sheets.iter().map(|it| it.name.clone()).collect();
    if let Some(name) = options.sheet.clone() {
        let by_number = name.parse::<usize>().ok().filter(|it| (1..=sheets.len()).contains(it));
        let index =
            sheets.iter().position(|it| key(it) == key(&name)).or(by_number.map(|it| it - 1));
        let index = index.ok_or(Refusal::NoSuchSheet { name, sheets })?;
        return with_layout(Rows::Sheet(book.sheet(index)?), options);
    }
    let (mut best, is_list) = ((0, None), options.kind.is_list());
    let mut chosen: Option<Opened<'a>> = None;
    let visible: Vec<usize> = (0..sheets.len()).filter(|&it| !book.sheets[it].is_hidden).collect();
    for index in visible {
        let mut opened = with_layout(Rows::Sheet(book.sheet(index)?), options);
        let is_of_fares = |refusal: &Refusal| {
            !is_list && !matches!(refusal, Refusal::UnclearColumns(it) if it.readings.is_empty())
        };
        if let (Ok((_, layout)), 2..) = (&mut opened, sheets.len()) {
            layout.notes.insert(0, Note::Sheet(sheets[index].clone()));
        }
        let fit = match &opened {
            Ok((_, layout)) if !is_list && !layout.is_guess => return opened,
            Err(TableError::Refused(refusal)) if is_of_fares(refusal) => (3, None),
            Ok((_, layout)) => (2, is_list.then(|| layout.fit_as_list())),
            Err(_) => (u8::from(sheets.len() == 1 || is_list), None),
        };
        if fit > best {
            (best, chosen) = (fit, Some(opened));
        }
    }
    chosen.unwrap_or_else(|| Err(Refusal::NoSheetOfFares { sheets }.into()))
}
