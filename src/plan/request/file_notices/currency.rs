//! Tells the user when a currency that only some files or cells name is assumed for the others.

use crate::format::text::{printable, quoted_whole};
use crate::plan::request::collector::{FileNotices, Notices};
use crate::plan::request::list_file::ListFile;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::request::wording::{input_title, join_with_and};
use crate::plan::table::lists::Stays;
use crate::plan::table::{FareTable, FileCurrency, Note, Source};

/// Reports the amounts that are taken to be in the currency that other amounts name.
pub(crate) fn report_assumed_currency(
    table: &FareTable,
    hotels: Option<&ListFile<Stays>>,
    notices: &mut Notices<'_>,
) {
    let Some(currency) = table.currency() else { return };
    for source in table.sources() {
        let mut file_notices = notices.about_file(printable(source.name()));
        warn_of_unknown_words(source.notes(), currency, &mut file_notices);
    }
    if let Some(file) = hotels {
        let mut file_notices = notices.about_file(input_title(&file.name));
        warn_of_unknown_words(&file.list.remarks.notes, currency, &mut file_notices);
    }
    report_files_without_currency(table, hotels, currency, notices);
    notices.end_step();
}

/// Warns of each word in a file's number formats that may be another currency than `currency`.
fn warn_of_unknown_words(notes: &[Note], currency: &str, notices: &mut FileNotices<'_, '_>) {
    for note in notes {
        let Note::WordInFormat { row, word } = note else { continue };
        let text = format!(
            "amounts that are shown with {}, starting at row {row}, are taken to be in {}; if that \
             word is another currency, convert them",
            quoted_whole(word),
            quoted_whole(currency)
        );
        notices.add(Level::Warning, Topic::Reading(vec![note.clone()]), text);
    }
}

/// Reports the files that name no currency, and so are taken to be in `currency`.
fn report_files_without_currency(
    table: &FareTable,
    hotels: Option<&ListFile<Stays>>,
    currency: &str,
    notices: &mut Notices<'_>,
) {
    let mut with_currency: Vec<String> = Vec::new();
    let mut without_currency: Vec<String> = Vec::new();
    for source in table.sources() {
        match source.currency {
            FileCurrency::Named => with_currency.push(fares_title(source)),
            FileCurrency::NotNamed => without_currency.push(fares_title(source)),
            FileCurrency::NoFares => {}
        }
    }
    if let Some(file) = hotels {
        if file.list.currency.is_some() {
            with_currency.push(input_title(&file.name));
        } else {
            without_currency.push(input_title(&file.name));
        }
    }
    if without_currency.is_empty() {
        return;
    }

    let verb = if with_currency.len() == 1 { "names" } else { "name" };
    let text = format!(
        "only {} {verb} a currency, so the amounts in {} are taken to be in {} too",
        join_with_and(&with_currency),
        join_with_and(&without_currency),
        quoted_whole(currency)
    );
    notices.about_request().add(Level::Note, Topic::AssumedCurrency(currency.into()), text);
}

/// Returns what to call a file of fares, which has no name if it is the only one.
fn fares_title(source: &Source) -> String {
    if source.name().is_empty() { "the table of fares".into() } else { input_title(source.name()) }
}
