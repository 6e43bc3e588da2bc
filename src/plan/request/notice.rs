//! The notes and warnings that go with a plan.

use std::collections::HashMap;
use std::fmt;
use std::mem::{self, Discriminant};

use crate::plan::table::{Column, Note, Skipped, Tally};

/// More notices than this on one topic become one, which shows this many.
pub(super) const MAX_LISTED: usize = 10;

/// Something that whoever asked for a plan should be told. It displays as `kticket plan` prints it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// How much it matters.
    pub level: Level,
    /// The files that it is about, safe to show. The only file of fares goes without a name.
    pub files: Vec<String>,
    /// What it is about.
    pub topic: Topic,
    /// The same in words, safe to show.
    pub text: String,
}

/// How much a [`Notice`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Level {
    /// It says what was chosen.
    Note,
    /// The plan may not be what was meant.
    Warning,
    /// There can be no plan.
    Error,
}

/// What a [`Notice`] is about. Its text may hold control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// What the reader chose or doubts.
    Reading(Vec<Note>),
    /// Rows without a fare were left out.
    NoFare(Skipped),
    /// Rows of a list that start with `#` were left out.
    Comments(Tally),
    /// These columns are not used.
    UnusedColumns(Vec<Column>),
    /// Only the latest prices count, by the days in this column.
    PriceHistory(Column),
    /// The costs of hotels are rounded to cents.
    RoundedCosts,
    /// This name is not exact, and fits these places. It is an error if there are several.
    NameMatch(String, Vec<u32>),
    /// This name is no place of the table.
    UnknownName(String),
    /// This traveller's homes are all avoided, or their free flights are no number.
    BadTraveller(String),
    /// These rows of the list of hotels have the least of several costs for their places.
    SeveralCosts(Vec<u64>),
    /// These columns are not used, but may [sort the rows into kinds](Column::kinds).
    KindsOfRow(Vec<Column>),
    /// This row of a list puts its place in a state or country where the fares do not.
    OtherRegion(u64),
    /// Only some of the files name this currency.
    AssumedCurrency(String),
    /// The fares have no place for these rows of the list of hotels.
    StaysWithoutFares(Vec<u64>),
    /// These places have no hotel cost, and so cannot host.
    PlacesWithoutCost(Vec<u32>),
    /// The best plan puts more people on the flight in this row than it has seats.
    TooFewSeats(u64),
    /// These rows of the best plan make stops that may be at an avoided place.
    UnnamedStops(Vec<u64>),
    /// Flights that leave a day earlier would land in time.
    OvernightFlights,
    /// Over ten notices on one topic.
    Many(Vec<Topic>),
}

impl Notice {
    /// Its text, after its files.
    pub fn message(&self) -> String {
        format!(
            "{}{}{}",
            self.files.join(", "),
            if self.files.is_empty() { "" } else { ": " },
            self.text
        )
    }

    /// Notices of the same kind may be summed up in one.
    fn kind(&self) -> (Level, Discriminant<Topic>, Option<Discriminant<Note>>) {
        let note = if let Topic::Reading(notes) = &self.topic { notes.first() } else { None };
        (self.level, mem::discriminant(&self.topic), note.map(mem::discriminant))
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.level {
            Level::Note => "note",
            Level::Warning => "warning",
            Level::Error => "error",
        };
        write!(out, "{level}: {}", self.message())
    }
}

/// Collects the notices of one step at a time, so that those which are alike are told together.
pub(super) struct Notices<'a> {
    /// The notes and warnings of the steps that have ended.
    told: Vec<Notice>,
    /// The notices of the current step.
    waiting: Vec<Notice>,
    /// The index of each notice in `waiting`.
    known: HashMap<NoticeKey, usize>,
    listener: &'a mut dyn FnMut(&Notice),
}

/// What two notices must share to be told as one.
#[derive(PartialEq, Eq, Hash)]
struct NoticeKey {
    /// The notice's file. It is empty for a warning, since one warning can name several files.
    file: String,
    text: String,
}

/// Adds notices that are all about the same file, or about no file.
pub(super) struct FileNotices<'a, 'listener> {
    notices: &'a mut Notices<'listener>,
    /// The name to show for the file, which is empty if the notices are to name none.
    file: String,
}

impl FileNotices<'_, '_> {
    /// Adds a notice to the current step, unless the step already has the same one.
    pub(super) fn add(&mut self, level: Level, topic: Topic, text: impl Into<String>) {
        let Notices { waiting, known, .. } = &mut *self.notices;
        let text: String = text.into();
        let key_file = if level == Level::Warning { String::new() } else { self.file.clone() };
        let key = NoticeKey { file: key_file, text: text.clone() };
        let index = *known.entry(key).or_insert(waiting.len());
        if index == waiting.len() {
            waiting.push(Notice { level, files: Vec::new(), topic, text });
        }
        let files = &mut waiting[index].files;
        if !self.file.is_empty() && files.last() != Some(&self.file) {
            files.push(self.file.clone());
        }
    }
}

impl<'a> Notices<'a> {
    pub(super) fn new(listener: &'a mut dyn FnMut(&Notice)) -> Self {
        Notices { told: Vec::new(), waiting: Vec::new(), known: HashMap::new(), listener }
    }

    /// Returns a way to add notices about `file`, which must be safe to show. If it is empty, as
    /// the name of the only file of fares is, the notices name no file.
    pub(super) fn about_file(&mut self, file: String) -> FileNotices<'_, 'a> {
        FileNotices { notices: self, file }
    }

    /// Returns a way to add notices that are about no one file.
    pub(super) fn about_request(&mut self) -> FileNotices<'_, 'a> {
        self.about_file(String::new())
    }

    /// Returns every note and warning that has been told, in order.
    pub(super) fn into_reported(self) -> Vec<Notice> {
        self.told
    }

    /// Ends a step. Tells the listener the step's notes and warnings, and returns its errors.
    pub(super) fn end_step(&mut self) -> Vec<Notice> {
        let mut by_kind: HashMap<_, Vec<(usize, Notice)>> = HashMap::new();
        self.known = HashMap::new();
        for (at, notice) in self.waiting.drain(..).enumerate() {
            by_kind.entry(notice.kind()).or_default().push((at, notice));
        }
        let mut all: Vec<(usize, Notice)> = by_kind.into_values().flat_map(summed_up).collect();
        all.sort_unstable_by_key(|&(at, _)| at);
        let all = all.into_iter().map(|(_, notice)| notice);
        let (errors, others): (Vec<Notice>, Vec<Notice>) =
            all.partition(|it| it.level == Level::Error);
        others.iter().for_each(&mut *self.listener);
        self.told.extend(others);
        errors
    }
}

/// Replaces many `alike` notices with one. Each notice is paired with its position in the step.
fn summed_up(alike: Vec<(usize, Notice)>) -> Vec<(usize, Notice)> {
    if alike.len() <= MAX_LISTED {
        return alike;
    }
    let what = match alike[0].1.topic {
        Topic::UnknownName(_) => "names are no place of the table",
        Topic::TooFewSeats(_) => "flights have too few seats",
        _ => "cases of one kind",
    };
    let lines: Vec<String> = alike[..MAX_LISTED].iter().map(|(_, it)| it.message()).collect();
    let text = format!("{} {what}; the first {MAX_LISTED}:\n  {}", alike.len(), lines.join("\n  "));
    let (at, level) = (alike[0].0, alike[0].1.level);
    let topic = Topic::Many(alike.into_iter().map(|(_, it)| it.topic).collect());
    vec![(at, Notice { level, files: Vec::new(), topic, text })]
}
