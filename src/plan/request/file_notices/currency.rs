//! Tells the user when a currency that only some files name is assumed for the others.

use crate::format::text::quoted_whole;
use crate::plan::request::collector::Notices;
use crate::plan::request::list_file::ListFile;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::request::wording::{input_title, join_with_and};
use crate::plan::table::lists::Stays;
use crate::plan::table::{FareTable, FileCurrency, Source};

/// Reports the files that name no currency, if another file names one.
pub(crate) fn report_assumed_currency(
    table: &FareTable,
    hotels: Option<&ListFile<Stays>>,
    notices: &mut Notices<'_>,
) {
    let Some(currency) = table.currency() else { return };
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
    notices.end_step();
}

/// Returns what to call a file of fares, which has no name if it is the only one.
fn fares_title(source: &Source) -> String {
    if source.name().is_empty() { "the table of fares".into() } else { input_title(source.name()) }
}
