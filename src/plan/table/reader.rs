//! Takes one file after another through the steps of reading, which the [parent module](super)
//! lists, and checks that the files go together.

use std::io::Read;

use super::cell::currency;
use super::choices::{Choices, ColumnChoices, Columns};
use super::columns::{self, ColumnOptions, Detection, Layout};
use super::fares::{self, FareOptions, Keep, SharedByFiles};
use super::join::{self, FileFares, TableSettings};
use super::money::{self, ChosenUnit, InTable, TableAmounts};
use super::open::{OpenTable, open};
use super::role::TableKind;
use super::{FareTable, Note, Options, Refusal, TableError, Unit, message};

/// Reads several files as one table, each as [`read_cheapest`](super::read_cheapest) would.
///
/// [`add`](Self::add) each file with its own options, and then call [`finish`](Self::finish).
///
/// - Each file may have its own layout, but all must have the same currency.
/// - A column that the options ignore or give a role must be in at least one of the files, but need
///   not be in all.
/// - The [given columns](Options::with_columns) must likewise be in at least one file. A file that
///   lacks them must have columns that the reader recognises by itself.
/// - The options of the first file decide whether the whole table is a
///   [timetable](Options::with_days), has [round trips](Options::with_round_trips), or may be flown
///   [both ways](Options::with_both_ways).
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
    mode: Mode,
    /// The settings of the first file, once one has been added.
    settings: Option<TableSettings>,
    /// The state that carries over from one file to the next, such as the places' numbers.
    shared: SharedByFiles,
    files: Vec<FileFares>,
    column_searches: ColumnSearches,
}

/// Whether a table is read from one file or from several.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    /// Any number of files are read, and only the cheapest of repeated flights is kept.
    #[default]
    SeveralFiles,
    /// One file is read, and either all of its rows or only the cheapest are kept.
    OneFile(Keep),
}

impl Mode {
    /// Returns which rows to keep when a flight is repeated.
    fn keep(self) -> Keep {
        match self {
            Mode::OneFile(keep) => keep,
            Mode::SeveralFiles => Keep::Cheapest,
        }
    }
}

impl Reader {
    /// Reads a table that has only one file.
    pub(super) fn read_alone(
        keep: Keep,
        input: impl Read,
        options: &Options,
    ) -> Result<FareTable, TableError> {
        let mut reader = Reader { mode: Mode::OneFile(keep), ..Reader::default() };
        reader.add("", input, options)?;
        reader.finish()
    }

    /// Reads one more file. Messages and [`Source::name`](super::Source::name) call it `name`.
    ///
    /// # Errors
    ///
    /// Fails as [`read_cheapest`](super::read_cheapest) does. Also fails if the file's currency
    /// differs from that of an earlier file, or if one of those two files gives times of day and
    /// the other does not.
    pub fn add(
        &mut self,
        name: impl Into<String>,
        input: impl Read,
        options: &Options,
    ) -> Result<(), TableError> {
        self.add_boxed(name.into(), Box::new(input), options)
    }

    /// Takes one file through the [four steps](super) of reading. The input is boxed so that the
    /// steps are compiled once, and not for each type of input.
    fn add_boxed(
        &mut self,
        name: String,
        input: Box<dyn Read + '_>,
        options: &Options,
    ) -> Result<(), TableError> {
        let Options { choices, needs, .. } = options;
        let settings: &TableSettings = self.settings.get_or_insert_with(|| TableSettings {
            days: needs.days.clone(),
            counts_stops: needs.counts_stops,
            has_round_trips: choices.has_round_trips,
            is_both_ways: choices.is_both_ways,
        });
        let Choices { file: file_choices, columns: column_choices, .. } = choices;
        let given_columns: Option<Columns> = column_choices.given_columns();

        // Steps 1 to 3 turn the bytes into rows, and fix the layout.
        let column_options = ColumnOptions {
            given_columns: given_columns.as_ref(),
            when: column_choices.when.as_ref(),
            homes: &needs.homes,
            is_timetable: settings.days.is_some(),
            has_round_trips: settings.has_round_trips,
            is_one_of_many: self.mode == Mode::SeveralFiles,
            ..ColumnOptions::new(TableKind::Fares, column_choices)
        };
        let OpenTable { rows, detection } = open(input, file_choices, &column_options)?;
        self.column_searches.look_in(&detection, column_choices, self.mode)?;
        let given_columns_error: Option<TableError> = detection.given_columns_error();
        let layout: Layout = columns::assign_roles(detection, &column_options)?;

        // Step 4 collects the fares.
        let fare_options = FareOptions {
            keep: self.mode.keep(),
            cells: choices.cells,
            filters: &column_choices.filters,
            columns_are_numbered: given_columns.as_ref().and_then(Columns::indices).is_some(),
            has_round_trips: settings.has_round_trips,
            days: settings.days.as_deref().unwrap_or_default(),
            arrival: needs.arrival.as_ref(),
            counts_stops: needs.counts_stops,
            avoided: &needs.avoided,
            thread_limit: choices.thread_limit,
        };
        let fares = fares::collect(rows, &layout, &fare_options, &mut self.shared)?;

        let file = FileFares { name, layout, fares };
        for earlier in &self.files {
            check_compatible(&file, earlier)?;
        }
        if let Some(columns) = given_columns {
            let error = given_columns_error.map(|error| error.in_file(&file.name));
            self.column_searches.record(Sought::PlacesAndFare(columns), error);
        }
        self.files.push(file);
        Ok(())
    }

    /// Returns the table of all the files.
    ///
    /// # Errors
    ///
    /// Fails if no file has a row of fares that passes the filters, if the options name a column
    /// that no file has, or if the files together exceed the [limits](crate::limits).
    pub fn finish(mut self) -> Result<FareTable, TableError> {
        let has_rows = !self.shared.places.is_empty() && !self.files.is_empty();
        let settings: TableSettings = match self.settings.take() {
            Some(settings) if has_rows => settings,
            _ => return Err(TableError::table(&message::NO_ROWS_OF_FARES, &[])),
        };
        let unit: Unit = self.choose_unit()?;
        self.column_searches.finish()?;
        check_some_row_matches(&self.files)?;
        join::join(self.files, self.shared, unit, settings)
    }

    /// Returns the unit in which all the files' fares are counted. If the fares have to be rounded,
    /// the file with the most decimals gets a note.
    fn choose_unit(&mut self) -> Result<Unit, TableError> {
        let tables: Vec<TableAmounts<'_>> = self
            .files
            .iter()
            .map(|file| TableAmounts { layout: &file.layout, format: &file.fares.format })
            .collect();
        let ChosenUnit { unit, rounding_note } = match money::choose_unit(&tables) {
            Ok(chosen) => chosen,
            Err(InTable { table, value: error }) => {
                if self.mode == Mode::SeveralFiles {
                    return Err(error.in_file(&self.files[table].name));
                }
                return Err(error);
            }
        };
        if let Some(InTable { table, value: note }) = rounding_note {
            insert_rounding_note(&mut self.files[table].fares.notes, note);
        }
        Ok(unit)
    }
}

/// Inserts `rounding_note` before the first [`Note::TwoPlaces`], or else at the end of `notes`.
fn insert_rounding_note(notes: &mut Vec<Note>, rounding_note: Note) {
    let first_about_places = notes.iter().position(|note| matches!(note, Note::TwoPlaces { .. }));
    notes.insert(first_about_places.unwrap_or(notes.len()), rounding_note);
}

/// Fails if the filters leave no row in any of `files`. The error is the one that the filters gave
/// for the first file, so there must be at least one file.
fn check_some_row_matches(files: &[FileFares]) -> Result<(), Refusal> {
    if let Some(refusal) = &files[0].fares.filter_refusal
        && files.iter().all(|file| file.fares.filter_refusal.is_some())
    {
        return Err(refusal.clone());
    }
    Ok(())
}

/// Fails if `file` and an `earlier` file have different currencies, or if one gives times of day
/// and the other does not. A file without fares is compatible with any other.
fn check_compatible(file: &FileFares, earlier: &FileFares) -> Result<(), Refusal> {
    if !file.has_fares() || !earlier.has_fares() {
        return Ok(());
    }
    if let Some(own) = &file.fares.currency
        && let Some(other) = &earlier.fares.currency
        && !currency::may_agree(own, other)
    {
        return Err(Refusal::OtherCurrency {
            own: own.clone(),
            table: earlier.name.clone(),
            other: other.clone(),
        });
    }
    let has_times = |file: &FileFares| file.timing().map(|timing| timing.has_times);
    if has_times(file) != has_times(earlier) {
        return Err(Refusal::OtherTiming { table: earlier.name.clone() });
    }
    Ok(())
}

/// Tracks the columns that the options name, each of which must be in at least one of the files.
#[derive(Default)]
struct ColumnSearches {
    searches: Vec<ColumnSearch>,
}

/// The search through the files for one thing that the options name.
struct ColumnSearch {
    sought: Sought,
    /// The error from the first file that was searched, or `None` once any file has what is sought.
    error: Option<TableError>,
}

#[derive(PartialEq)]
enum Sought {
    /// A column that is ignored or given a role, by its header or its number.
    Column(String),
    /// The origin, destination and fare columns, which must all be in the same file.
    PlacesAndFare(Columns),
}

impl ColumnSearches {
    /// Looks in one file for each column that is ignored or given a role. If the table has no other
    /// file, a missing column is refused at once.
    fn look_in(
        &mut self,
        detection: &Detection,
        choices: &ColumnChoices,
        mode: Mode,
    ) -> Result<(), Refusal> {
        let with_roles = choices.roles.iter().map(|given| &given.column);
        for name in choices.ignored.iter().chain(with_roles) {
            let refusal: Option<Refusal> = match detection.check_has_column(name) {
                Ok(()) => None,
                Err(refusal) if mode == Mode::SeveralFiles => Some(refusal),
                Err(refusal) => return Err(refusal),
            };
            self.record(Sought::Column(name.clone()), refusal.map(TableError::from));
        }
        Ok(())
    }

    /// Records the result of a search in one file. An `error` of `None` means that the file has
    /// what is sought.
    fn record(&mut self, sought: Sought, error: Option<TableError>) {
        match self.searches.iter_mut().find(|search| search.sought == sought) {
            None => self.searches.push(ColumnSearch { sought, error }),
            Some(search) if error.is_none() => search.error = None,
            Some(_) => {}
        }
    }

    /// Fails with the error of the first search that succeeded in no file.
    fn finish(self) -> Result<(), TableError> {
        match self.searches.into_iter().find_map(|search| search.error) {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }
}
