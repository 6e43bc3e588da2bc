//! Takes one file after another through the four steps.

use std::io::Read;

use super::bytes::{self, Content};
use super::cell::currency;
use super::columns::{self, Layout};
use super::fares::{Gatherer, Keep, Shared, ledger};
use super::join::{self, File};
use super::rows::{Reading, RowError, Rows, Text};
use super::{FareTable, Note, Options, Refusal, Source, TableError};
use crate::limits::MAX_TABLE_BYTES;
use crate::text::printable;

/// Reads several files as one table, each as [`read_cheapest`](super::read_cheapest) would.
///
/// Each may have its own layout, but all have one currency. A column that is ignored need be in only
/// one of them, and so need those that are given, if the others have plain headers. Whether they
/// are timetables, round trips or flown both ways goes by the first.
///
/// ```
/// use kticket::format::fares::{Options, Reader};
///
/// let mut reader = Reader::default();
/// reader.add("out", "from,to,fare\nA,B,90".as_bytes(), &Options::default())?;
/// reader.add("back", "price;destination;origin\n7,50;A;B".as_bytes(), &Options::default())?;
/// let table = reader.finish()?;
/// assert_eq!(table.booking(1).unwrap().source().name(), "back");
/// assert_eq!(table.unit().number(table.network().flights()[1].fare.into()), "7.50");
/// # Ok::<(), kticket::format::fares::TableError>(())
/// ```
#[derive(Default)]
pub struct Reader {
    /// How to keep the fares of a file that is read alone.
    alone: Option<Keep>,
    options: Option<Options>,
    shared: Shared,
    files: Vec<File>,
    /// Each option that names columns, and its error for as long as no file has had them.
    wishes: Vec<(String, Option<TableError>)>,
}

impl Reader {
    pub(super) fn read_alone(
        keep: Keep,
        input: impl Read,
        options: &Options,
    ) -> Result<FareTable, TableError> {
        let mut reader = Reader { alone: Some(keep), ..Reader::default() };
        reader.add("", input, options)?;
        reader.finish()
    }

    /// Reads one more file, which is called `name`.
    ///
    /// # Errors
    ///
    /// As for [`read`](super::read), and if it does not go with the earlier ones.
    pub fn add(
        &mut self,
        name: impl Into<String>,
        input: impl Read,
        options: &Options,
    ) -> Result<(), TableError> {
        self.add_any(name.into(), Box::new(input), options)
    }

    fn add_any(
        &mut self,
        name: String,
        input: Box<dyn Read + '_>,
        options: &Options,
    ) -> Result<(), TableError> {
        let first = self.options.get_or_insert_with(|| options.clone());
        let (days, has_round_trips) = (first.days.clone(), first.has_round_trips);
        let options = &Options {
            days,
            has_round_trips,
            is_one_of_many: self.alone.is_none(),
            ..options.clone()
        };
        let (rows, mut layout) = open(input, options)?;
        self.look_for_ignored(&layout, options)?;
        let schedule = layout.assign(options)?;

        let keep = self.alone.unwrap_or(Keep::Cheapest);
        let mut gatherer = Gatherer::new((&layout, &schedule), options, keep, &mut self.shared)?;
        let worded =
            |error: RowError| error.worded(|row, column, why| layout.fault(row, column, why));
        let most_bytes = if keep == Keep::All { MAX_TABLE_BYTES } else { u64::MAX };
        let how = Reading { delimiter: layout.delimiter, most_bytes, threads: options.threads };
        rows.visit(how, |row| gatherer.add(row)).map_err(worded)?;
        let parts = gatherer.finish()?;
        let file = File {
            source: Source::new(name, &layout, &schedule),
            timing: schedule.timing,
            layout,
            parts,
        };
        self.check_match(&file)?;
        if options.columns.is_some() {
            let unmet = file
                .layout
                .unmet
                .as_ref()
                .map(|it| format!("{}: {it}", printable(file.source.name())));
            self.wish(format!("{:?}", options.columns), unmet.map(TableError::Table));
        }
        self.files.push(file);
        Ok(())
    }

    fn look_for_ignored(&mut self, layout: &Layout, options: &Options) -> Result<(), Refusal> {
        for name in &options.ignored {
            let refusal =
                layout.named(name).is_empty().then(|| layout.column(name).err()).flatten();
            match refusal {
                Some(refusal) if self.alone.is_some() => return Err(refusal),
                refusal => self.wish(name.clone(), refusal.map(Into::into)),
            }
        }
        Ok(())
    }

    fn wish(&mut self, option: String, error: Option<TableError>) {
        match self.wishes.iter_mut().find(|(other, _)| *other == option) {
            Some((_, earlier)) => *earlier = earlier.take().filter(|_| error.is_some()),
            None => self.wishes.push((option, error)),
        }
    }

    fn check_match(&self, file: &File) -> Result<(), Refusal> {
        let has_times = |file: &File| file.timing.map(|timing| timing.has_times);
        let has_fares = |file: &&File| file.parts.account.has_fares();
        for earlier in self.files.iter().filter(|it| has_fares(it) && has_fares(&file)) {
            let table = || earlier.source.name().to_owned();
            if let (Some(own), Some(other)) = (&file.parts.currency, &earlier.parts.currency)
                && !currency::agree(own, other)
            {
                return Err(Refusal::OtherCurrency {
                    own: own.clone(),
                    table: table(),
                    other: other.clone(),
                });
            } else if has_times(file) != has_times(earlier) {
                return Err(Refusal::OtherTiming { table: table() });
            }
        }
        Ok(())
    }

    /// The table of all the files.
    ///
    /// # Errors
    ///
    /// If no file has a row that the filters keep, or has a column that is named, or if
    /// together they are past the [limits](crate::limits).
    pub fn finish(mut self) -> Result<FareTable, TableError> {
        let options = self
            .options
            .filter(|_| !self.shared.register.is_empty() && !self.files.is_empty())
            .ok_or_else(TableError::no_rows)?;
        let accounts: Vec<_> = self.files.iter().map(|file| &file.parts.account).collect();
        let (unit, rounded) = ledger::unit(&accounts).map_err(|(at, fault)| {
            let (file, error) = (&self.files[at], ledger::placed(fault, &self.files[at].layout));
            if self.alone.is_some() {
                error
            } else {
                TableError::Table(format!("{}: {error}", printable(file.source.name())))
            }
        })?;
        if let Some((at, note)) = rounded {
            let notes = &mut self.files[at].parts.notes;
            notes.insert(
                notes.iter().take_while(|it| !matches!(it, Note::TwoPlaces { .. })).count(),
                note,
            );
        }
        self.wishes.into_iter().find_map(|(_, error)| error).map_or(Ok(()), Err)?;
        if self.files.iter().all(|file| file.parts.matched.is_err()) {
            self.files[0].parts.matched.clone()?;
        }
        join::table(self.files, self.shared, unit, &options)
    }
}

/// The first three steps.
fn open<'a>(input: impl Read + 'a, options: &Options) -> Result<(Rows<'a>, Layout), TableError> {
    match bytes::open(input)? {
        Content::Text(_) if options.sheet.is_some() && !options.is_one_of_many => {
            Err(Refusal::NotAWorkbook.into())
        }
        Content::Text(decoder) => {
            let mut rows = Rows::Text(Text::new(decoder)?);
            columns::detect(&mut rows, options).map(|layout| (rows, layout))
        }
        #[cfg(feature = "workbooks")]
        Content::Workbook(input) => {
            super::sheets::choose(&mut super::rows::workbook::Workbook::open(input)?, options)
        }
        #[cfg(not(feature = "workbooks"))]
        Content::Workbook(_) => Err(TableError::no_workbooks()),
    }
}
