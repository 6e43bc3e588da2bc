//! Collects a request's notices, and merges those that are alike.
//!
//! A request works in *steps*, such as reading one list or matching all the names. The notices of a
//! step are held back until it ends, so that a list with 500 unknown homes gives one short message.

use std::collections::HashMap;
use std::mem::{self, Discriminant};

use super::notice::{Level, Notice, Topic};
use crate::plan::table::Note;

/// The greatest number of notices of one kind that a step reports separately. If there are more,
/// they become one summary, which shows this many of them.
pub(super) const MAX_LISTED: usize = 10;

/// The notices of a request so far.
pub(super) struct Notices<'a> {
    /// The notes and warnings of the steps that have ended.
    reported: Vec<Notice>,
    /// The notices of the current step.
    pending: Vec<Notice>,
    /// The index of each notice in `pending`.
    pending_index: HashMap<NoticeKey, usize>,
    /// The function that is called with each note and warning when its step ends.
    listener: &'a mut dyn FnMut(&Notice),
}

/// The parts that two notices must share to be duplicates.
#[derive(PartialEq, Eq, Hash)]
struct NoticeKey {
    /// The notice's file. It is empty for a warning, since one warning can name several files.
    file: String,
    text: String,
}

/// The parts that notices must share to go into one summary.
#[derive(PartialEq, Eq, Hash)]
struct NoticeKind {
    level: Level,
    topic: Discriminant<Topic>,
    /// The variant of the first note, if the topic is [`Topic::Reading`].
    note: Option<Discriminant<Note>>,
}

/// A notice, and its position among those of its step.
struct NumberedNotice {
    position: usize,
    notice: Notice,
}

/// A handle for adding notices that are all about the same file, or about no file.
pub(super) struct FileNotices<'a, 'listener> {
    notices: &'a mut Notices<'listener>,
    /// The name to show for the file, which is empty if the notices are to name none.
    file: String,
}

impl<'a> Notices<'a> {
    pub(super) fn new(listener: &'a mut dyn FnMut(&Notice)) -> Self {
        Notices {
            reported: Vec::new(),
            pending: Vec::new(),
            pending_index: HashMap::new(),
            listener,
        }
    }

    /// Returns a handle for adding notices about `file`, which must be safe to print.
    ///
    /// If `file` is empty, the notices name no file. That is the case when a request has only one
    /// file of fares.
    pub(super) fn about_file(&mut self, file: String) -> FileNotices<'_, 'a> {
        FileNotices { notices: self, file }
    }

    /// Returns a handle for adding notices that are not about any one file.
    pub(super) fn about_request(&mut self) -> FileNotices<'_, 'a> {
        self.about_file(String::new())
    }

    /// Ends a step. Passes the step's notes and warnings to the listener, and returns its errors.
    pub(super) fn end_step(&mut self) -> Vec<Notice> {
        self.pending_index = HashMap::new();
        let pending = mem::take(&mut self.pending);
        let mut errors: Vec<Notice> = Vec::new();
        for NumberedNotice { notice, .. } in summarise_frequent_kinds(pending) {
            if notice.level == Level::Error {
                errors.push(notice);
            } else {
                (self.listener)(&notice);
                self.reported.push(notice);
            }
        }
        errors
    }

    /// Returns the notes and warnings of every step that has ended, in order.
    pub(super) fn into_reported(self) -> Vec<Notice> {
        self.reported
    }
}

impl FileNotices<'_, '_> {
    /// Adds a notice to the current step, unless the step already has the same one.
    ///
    /// If another file has a warning with the same text, that warning names this file too.
    pub(super) fn add(&mut self, level: Level, topic: Topic, text: impl Into<String>) {
        let Notices { pending, pending_index, .. } = &mut *self.notices;
        let text: String = text.into();
        let key_file = if level == Level::Warning { String::new() } else { self.file.clone() };
        let key = NoticeKey { file: key_file, text: text.clone() };
        let index = *pending_index.entry(key).or_insert(pending.len());
        let is_new = index == pending.len();
        if is_new {
            pending.push(Notice { level, files: Vec::new(), topic, text });
        }
        let files = &mut pending[index].files;
        if !self.file.is_empty() && files.last() != Some(&self.file) {
            files.push(self.file.clone());
        }
    }
}

impl NoticeKind {
    fn of(notice: &Notice) -> Self {
        let first_note: Option<&Note> = match &notice.topic {
            Topic::Reading(notes) => notes.first(),
            _ => None,
        };
        NoticeKind {
            level: notice.level,
            topic: mem::discriminant(&notice.topic),
            note: first_note.map(mem::discriminant),
        }
    }
}

/// Returns `notices` in their order, but with one summary for each kind that has more than
/// [`MAX_LISTED`] of them.
fn summarise_frequent_kinds(notices: Vec<Notice>) -> Vec<NumberedNotice> {
    let mut by_kind: HashMap<NoticeKind, Vec<NumberedNotice>> = HashMap::new();
    for (position, notice) in notices.into_iter().enumerate() {
        let kind = NoticeKind::of(&notice);
        by_kind.entry(kind).or_default().push(NumberedNotice { position, notice });
    }
    let mut kept: Vec<NumberedNotice> = Vec::new();
    for alike in by_kind.into_values() {
        if alike.len() > MAX_LISTED {
            kept.push(summarise(alike));
        } else {
            kept.extend(alike);
        }
    }
    kept.sort_unstable_by_key(|numbered| numbered.position);
    kept
}

/// Returns one notice that stands for all of `alike`, at the position of the first. There must be
/// more than [`MAX_LISTED`] of them.
fn summarise(alike: Vec<NumberedNotice>) -> NumberedNotice {
    let first = &alike[0];
    let position = first.position;
    let level = first.notice.level;
    let description = match first.notice.topic {
        Topic::UnknownName(_) => "names are no place of the table",
        Topic::TooFewSeats(_) => "flights have too few seats",
        Topic::OtherRegion(_) => "rows may be for other places than the fares are",
        Topic::SimilarPlaces(_) => "places may have several spellings",
        _ => "cases of one kind",
    };
    let messages: Vec<String> =
        alike[..MAX_LISTED].iter().map(|numbered| numbered.notice.message()).collect();
    let listed = messages.join("\n  ");
    let text = format!("{} {description}; the first {MAX_LISTED}:\n  {listed}", alike.len());
    let topics: Vec<Topic> = alike.into_iter().map(|numbered| numbered.notice.topic).collect();
    let notice = Notice { level, files: Vec::new(), topic: Topic::Many(topics), text };
    NumberedNotice { position, notice }
}
