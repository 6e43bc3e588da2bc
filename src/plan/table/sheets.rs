//! Finds the sheet of a workbook that holds fares.

use super::cell::key;
use super::columns::{self, Layout};
use super::rows::Rows;
use super::rows::workbook::Workbook;
use super::{Note, Options, Refusal, TableError};

type Found<'a> = Result<(Rows<'a>, Layout), TableError>;

pub(super) fn choose<'a>(book: &mut Workbook, options: &Options) -> Found<'a> {
    let tabs = book.tabs.clone();
    let sheets: Vec<String> = tabs.iter().map(|tab| tab.name.clone()).collect();
    let mut try_sheet = |index: usize| {
        let mut rows = Rows::Sheet(book.sheet(index)?);
        let mut layout = columns::detect(&mut rows, options);
        if let (Ok(layout), None, 2..) = (&mut layout, &options.sheet, sheets.len()) {
            layout.notes.insert(0, Note::Sheet(sheets[index].clone()));
        }
        Ok::<_, TableError>(layout.map(|layout| (rows, layout)))
    };
    if let Some(wanted) = &options.sheet {
        return try_sheet(named(wanted, &sheets)?)?;
    }
    // A sheet that surely holds fares comes before one that only might, and that before the rest.
    let mut best: Option<(u8, Found<'a>)> = None;
    for index in (0..tabs.len()).filter(|&index| !tabs[index].is_hidden) {
        let found = try_sheet(index)?;
        let likelihood = match &found {
            Ok((_, layout)) if !layout.is_guess => return found,
            Err(TableError::Refused(refusal)) if refusal.is_about_fares() => 3,
            Ok(_) => 2,
            Err(_) => u8::from(sheets.len() == 1),
        };
        if best.as_ref().map_or(0, |(best, _)| *best) < likelihood {
            best = Some((likelihood, found));
        }
    }
    best.map_or_else(|| Err(Refusal::NoSheetOfFares { sheets }.into()), |(_, found)| found)
}

/// The index of the sheet that is `wanted`, by name or by number from 1.
pub(super) fn named(wanted: &str, sheets: &[String]) -> Result<usize, Refusal> {
    let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&it| it < sheets.len());
    let index = sheets.iter().position(|name| key(name) == key(wanted)).or_else(by_number);
    index.ok_or_else(|| Refusal::NoSuchSheet { name: wanted.into(), sheets: sheets.into() })
}
