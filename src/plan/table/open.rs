//! Opens a file: turns its bytes into rows, and finds its header and the columns that it must have.

use std::io::Read;

use super::bytes::{self, Content};
use super::choices::FileChoices;
use super::columns::{self, ColumnOptions, Detection};
use super::rows::{Rows, Text};
use super::{Refusal, TableError, message, role};

/// A table whose first rows have been examined, but whose rows are all still to be read.
pub(super) struct OpenTable<'a> {
    pub(super) rows: Rows<'a>,
    pub(super) detection: Detection,
}

/// Opens `input` as text or as a workbook, and looks at its first rows.
pub(super) fn open<'a>(
    input: Box<dyn Read + 'a>,
    file: &FileChoices,
    options: &ColumnOptions<'_>,
) -> Result<OpenTable<'a>, TableError> {
    check_roles(options)?;
    match bytes::open(input, file.encoding)? {
        Content::Text(decoder) => {
            // Among several files, the sheet may be meant for another file.
            if file.sheet.is_some() && !options.is_one_of_many {
                return Err(Refusal::NotAWorkbook.into());
            }
            detect(Rows::Text(Text::new(decoder)?), options)
        }
        #[cfg(feature = "workbooks")]
        Content::Workbook(input) => sheets::open(input, file.sheet.as_deref(), options),
        #[cfg(not(feature = "workbooks"))]
        Content::Workbook(_) => Err(TableError::table(&message::WORKBOOKS_DISABLED, &[])),
    }
}

/// Refuses a given role that this kind of table does not have.
fn check_roles(options: &ColumnOptions<'_>) -> Result<(), TableError> {
    let Some(given) = options.roles.iter().find(|given| !options.kind.has(given.role)) else {
        return Ok(());
    };
    let allowed: String = role::list_names(|role| options.kind.has(role));
    Err(TableError::table(&message::UNSUPPORTED_ROLE, &[&given.role.name(), &allowed]))
}

/// Finds the header and the needed columns among the first of `rows`.
fn detect<'a>(
    mut rows: Rows<'a>,
    options: &ColumnOptions<'_>,
) -> Result<OpenTable<'a>, TableError> {
    let detection: Detection = columns::detect(&mut rows, options)?;
    Ok(OpenTable { rows, detection })
}

/// Chooses the sheet of a workbook.
#[cfg(feature = "workbooks")]
mod sheets {
    use std::io::Read;

    use super::{OpenTable, detect};
    use crate::plan::table::cell::key;
    use crate::plan::table::columns::{ColumnOptions, ListFit};
    use crate::plan::table::rows::Rows;
    use crate::plan::table::rows::workbook::Workbook;
    use crate::plan::table::{Refusal, TableError, TableErrorKind};

    /// How likely a sheet is to be the one that the user means, from the least likely to the most.
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum SheetFit {
        /// The sheet cannot be read, and is never chosen.
        Unrelated,
        /// The sheet has nothing in it, which is reported only if no sheet has more.
        EmptyList,
        /// The sheet cannot be read, but its error is worth reporting if no sheet is better.
        Unreadable,
        /// The sheet can be read as fares, but only by a guess.
        GuessedFares,
        /// The sheet can be read as the list that is wanted, and fits it this well.
        List(ListFit),
        /// The sheet seems to hold fares, but was refused.
        RefusedFares,
        /// The sheet can be read as fares without a guess, so no later sheet needs to be opened.
        PlainFares,
    }

    /// Opens the sheet that is `wanted`, or else the first of the visible sheets that fit best.
    pub(super) fn open<'a>(
        input: impl Read,
        wanted: Option<&str>,
        options: &ColumnOptions<'_>,
    ) -> Result<OpenTable<'a>, TableError> {
        let mut book = Workbook::open(input)?;
        let names: Vec<String> = book.sheets.iter().map(|sheet| sheet.name.clone()).collect();
        if let Some(wanted) = wanted {
            let Some(index) = find_sheet(&names, wanted) else {
                return Err(Refusal::NoSuchSheet { name: wanted.into(), sheets: names }.into());
            };
            return detect(Rows::Sheet(book.sheet(index)?), options);
        }

        let has_several_sheets = names.len() > 1;
        let mut best_fit = SheetFit::Unrelated;
        let mut best: Option<Result<OpenTable<'a>, TableError>> = None;
        for (index, name) in names.iter().enumerate() {
            if book.sheets[index].is_hidden {
                continue;
            }
            let mut opened = detect(Rows::Sheet(book.sheet(index)?), options);
            if has_several_sheets && let Ok(OpenTable { rows, detection }) = opened {
                opened = Ok(OpenTable { rows, detection: detection.in_sheet(name) });
            }
            let fit: SheetFit = if options.kind.is_list() {
                fit_as_list(&opened)
            } else {
                fit_as_fares(&opened, names.len())
            };
            if fit == SheetFit::PlainFares {
                return opened;
            }
            if fit > best_fit {
                best_fit = fit;
                best = Some(opened);
            }
        }
        best.unwrap_or_else(|| Err(Refusal::NoSheetOfFares { sheets: names }.into()))
    }

    /// Returns how well a sheet fits as a list, given the result of opening it.
    fn fit_as_list(opened: &Result<OpenTable<'_>, TableError>) -> SheetFit {
        match opened {
            Ok(table) => SheetFit::List(table.detection.fit_as_list()),
            Err(error) if error.kind() == TableErrorKind::Empty => SheetFit::EmptyList,
            Err(_) => SheetFit::Unreadable,
        }
    }

    /// Returns how well one of `sheet_count` sheets fits as fares, given the result of opening it.
    fn fit_as_fares(opened: &Result<OpenTable<'_>, TableError>, sheet_count: usize) -> SheetFit {
        match opened {
            Ok(table) if table.detection.is_guess() => SheetFit::GuessedFares,
            Ok(_) => SheetFit::PlainFares,
            Err(error) if suggests_fares(error) => SheetFit::RefusedFares,
            Err(_) if sheet_count == 1 => SheetFit::Unreadable,
            Err(_) => SheetFit::Unrelated,
        }
    }

    /// Returns the index of the sheet whose name is `wanted`, or else of the sheet whose number
    /// from 1 is `wanted`.
    fn find_sheet(names: &[String], wanted: &str) -> Option<usize> {
        if let Some(index) = names.iter().position(|name| key(name) == key(wanted)) {
            return Some(index);
        }
        let number: usize = wanted.parse().ok()?;
        let index: usize = number.checked_sub(1)?;
        if index < names.len() { Some(index) } else { None }
    }

    /// Returns whether a sheet that failed with `error` seems to hold fares all the same.
    fn suggests_fares(error: &TableError) -> bool {
        let TableError::Refused(refusal) = error else { return false };
        match refusal.as_ref() {
            Refusal::UnclearColumns(question) => !question.readings.is_empty(),
            _ => true,
        }
    }
}
