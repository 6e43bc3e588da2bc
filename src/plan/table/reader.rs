//! Takes one file after another through the four steps.

use std::io::Read;

use super::cell::currency;
use super::columns::Layout;
use super::fares::{FareCollector, Keep, SharedByFiles};
use super::join::{self, ReadFile};
use super::money::amounts;
use super::open::open;
use super::{FareTable, Note, Options, Refusal, Source, TableError};
use crate::format::text::printable;
use crate::limits::MAX_TABLE_BYTES;

/// Reads several files as one table, each as [`read_cheapest`](super::read_cheapest) would.
///
/// Each may have its own layout, but all have one currency. A column that is ignored need be in only
/// one of them, and so need those that are given, if the others have plain headers. Whether they
/// are timetables, round trips or flown both ways goes by the first.
///
/// ```
/// use kticket::plan::table::{Options, Reader};
///
/// let mut reader = Reader::default();
/// reader.add("out", "from,to,fare\nA,B,90".as_bytes(), &Options::default())?;
/// reader.add("back", "price;destination;origin\n7,50;A;B".as_bytes(), &Options::default())?;
/// let table = reader.finish()?;
/// assert_eq!(table.booking(1).unwrap().source().name(), "back");
/// assert_eq!(table.unit().number(table.network().flights()[1].fare.into()), "7.50");
/// # Ok::<(), kticket::plan::table::TableError>(())
/// ```
#[derive(Default)]
pub struct Reader {
    /// How to keep the fares of a file that is read alone.
    alone: Option<Keep>,
    options: Option<Options>,
    shared: SharedByFiles,
    files: Vec<ReadFile>,
    /// Each option that names columns, with its error until some file has those columns.
    unmet_options: Vec<(String, Option<TableError>)>,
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
            columns: options.needed_columns(),
            has_round_trips,
            is_one_of_many: self.alone.is_none(),
            ..options.clone()
        };
        let (rows, mut layout) = open(input, options)?;
        self.look_for_named(&layout, options)?;
        let schedule = layout.assign(options)?;

        let keep = self.alone.unwrap_or(Keep::Cheapest);
        let mut collector =
            FareCollector::new((&layout, &schedule), options, keep, &mut self.shared)?;
        let most_bytes = if keep == Keep::All { MAX_TABLE_BYTES } else { u64::MAX };
        layout.visit(rows, (most_bytes, options.threads), |row| collector.add(row))?;
        let parts = collector.finish()?;
        let file = ReadFile {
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
            self.note_option(format!("{:?}", options.columns), unmet.map(TableError::Table));
        }
        self.files.push(file);
        Ok(())
    }

    fn look_for_named(&mut self, layout: &Layout, options: &Options) -> Result<(), Refusal> {
        for name in options.ignored.iter().chain(options.roles.iter().map(|it| &it.0)) {
            let refusal =
                layout.named(name).is_empty().then(|| layout.column(name).err()).flatten();
            match refusal {
                Some(refusal) if self.alone.is_some() => return Err(refusal),
                refusal => self.note_option(name.clone(), refusal.map(Into::into)),
            }
        }
        Ok(())
    }

    fn note_option(&mut self, option: String, error: Option<TableError>) {
        match self.unmet_options.iter_mut().find(|(other, _)| *other == option) {
            Some((_, earlier)) => *earlier = earlier.take().filter(|_| error.is_some()),
            None => self.unmet_options.push((option, error)),
        }
    }

    fn check_match(&self, file: &ReadFile) -> Result<(), Refusal> {
        let has_times = |file: &ReadFile| file.timing.map(|timing| timing.has_times);
        let has_fares = |file: &&ReadFile| file.parts.format.has_fares();
        for earlier in self.files.iter().filter(|it| has_fares(it) && has_fares(&file)) {
            let table = || earlier.source.name().to_owned();
            if let (Some(own), Some(other)) = (&file.parts.currency, &earlier.parts.currency)
                && !currency::may_agree(own, other)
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
            .filter(|_| !self.shared.places.is_empty() && !self.files.is_empty())
            .ok_or_else(TableError::no_rows)?;
        let tables: Vec<_> = self.files.iter().map(|it| (&it.layout, &it.parts.format)).collect();
        let (unit, rounded) = amounts::unit(&tables).map_err(|(at, error)| match self.alone {
            Some(_) => error,
            None => {
                TableError::Table(format!("{}: {error}", printable(self.files[at].source.name())))
            }
        })?;
        if let Some((at, note)) = rounded {
            let notes = &mut self.files[at].parts.notes;
            notes.insert(
                notes.iter().take_while(|it| !matches!(it, Note::TwoPlaces { .. })).count(),
                note,
            );
        }
        self.unmet_options.into_iter().find_map(|(_, error)| error).map_or(Ok(()), Err)?;
        if self.files.iter().all(|file| file.parts.matched.is_err()) {
            self.files[0].parts.matched.clone()?;
        }
        join::table(self.files, self.shared, unit, &options)
    }
}
