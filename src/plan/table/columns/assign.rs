//! Gives every column its role, once those that the table needs are known.

use super::layout::{Layout, Shape};
use super::profile::Profile;
use super::roles;
use super::schedule::Schedule;
use super::words::Words;
use crate::plan::table::cell::currency;
use crate::plan::table::{Note, Options, Refusal, Role, TableError};

impl Layout {
    /// Returns the columns of time, which have their roles too.
    pub(crate) fn assign(&mut self, options: &Options) -> Result<Schedule, TableError> {
        for profile in &mut self.profiles {
            profile.column.role = match self.kind.is_list() {
                true if profile.column.header.is_empty() => Role::Blank,
                true => Role::Unknown,
                false => roles::of(profile),
            };
        }
        let ignored: Vec<usize> = self.ignored(options);
        ignored.iter().for_each(|&column| self.give(column, Role::Ignored));
        for (column, role) in self.found.clone() {
            if ignored.contains(&column) {
                return Err(TableError::read_and_ignored(column));
            }
            self.give(column, role);
        }
        if let Shape::Fares { fares, .. } = self.shape.clone() {
            self.note_odd_fares(options);
            self.keep_one_currency(fares[0]);
            self.dismiss_needless_returns(options);
        } else if self.kind.is_list() {
            self.check_list()?;
        }
        let schedule = Schedule::choose(self, options)?;
        self.keep_first(Role::Collected);
        self.keep_first(Role::Seats);
        for (name, _) in &options.filters {
            let column = self.column(name)?;
            if column.role == Role::Unknown {
                self.give(column.index, Role::Filter);
            }
        }
        Ok(schedule)
    }

    /// The columns that `options` dismiss.
    pub(crate) fn ignored(&self, options: &Options) -> Vec<usize> {
        options.ignored.iter().flat_map(|name| self.named(name)).collect()
    }

    pub(super) fn give(&mut self, column: usize, role: Role) {
        self.profiles.get_mut(column).into_iter().for_each(|profile| profile.column.role = role);
    }

    /// Takes the role away from each column that passes `test`.
    pub(super) fn demote(&mut self, test: impl Fn(&Profile) -> bool) {
        self.profiles
            .iter_mut()
            .filter(|it| test(it))
            .for_each(|it| it.column.role = Role::Unknown);
    }

    pub(super) fn keep_first(&mut self, role: Role) {
        self.keep_only(role, self.with_role(role).map(|column| column.index));
    }

    /// Takes `role` away from every column but `kept`.
    pub(super) fn keep_only(&mut self, role: Role, kept: Option<usize>) {
        self.demote(|it| it.column.role == role && Some(it.index()) != kept);
    }

    /// Whether its header names both ends of a flight, and a price.
    fn is_headed_as_fares(&self) -> bool {
        let has = |test: fn(&Words) -> bool| self.profiles.iter().any(|it| test(&it.words));
        has(|it| it.end() == Some(0)) && has(|it| it.end() == Some(1)) && has(Words::is_money)
    }

    /// How like a list it is: more is better.
    #[cfg(feature = "workbooks")]
    pub(crate) fn fit_as_list(&self) -> impl Ord + use<> {
        let roles = self.found.chunk_by(|one, other| one.1 == other.1).count();
        let named = self.profiles.iter().filter(|it| !it.column.header.is_empty()).count();
        let unused = named.saturating_sub(self.found.len());
        (!self.is_headed_as_fares(), self.header().is_some(), roles, std::cmp::Reverse(unused))
    }

    /// Refuses a list that is a table of fares, or in which two columns could have one role.
    fn check_list(&self) -> Result<(), TableError> {
        if self.is_headed_as_fares() {
            return Err(TableError::Table("this seems to be a table of fares".into()));
        }
        match self.found.windows(2).find(|it| it[0].1 == it[1].1 && it[0].1 != Role::Name) {
            Some(&[(_, role), _]) => Err(self.unclear(role, self.found_for(role))),
            _ => Ok(()),
        }
    }

    /// Asks which of `candidates` has `role`.
    pub(crate) fn unclear(
        &self,
        role: Role,
        candidates: impl Iterator<Item = usize>,
    ) -> TableError {
        let candidates = candidates.filter_map(|it| Some(self.profiles.get(it)?.column.clone()));
        let row = self.header().map_or(1, |header| header.number);
        Refusal::UnclearRole { row, role, candidates: candidates.collect() }.into()
    }

    fn note_odd_fares(&mut self, options: &Options) {
        let doubts = |fare: &Profile| {
            let is_round_trip = fare.words.is_round_trip() && !options.has_round_trips;
            let is_one_way =
                fare.words.is_one_way() && !fare.words.is_round_trip() && options.has_round_trips;
            [
                fare.is_like_id().then(|| Note::FareIsId(fare.column.clone())),
                is_round_trip.then(|| Note::FareIsRoundTrip(fare.column.clone())),
                is_one_way.then(|| Note::FareIsOneWay(fare.column.clone())),
            ]
        };
        let doubts: Vec<Note> = self.profiles_with(Role::Fare).flat_map(doubts).flatten().collect();
        let chosen = self.notes.iter().position(|note| matches!(note, Note::Columns(_)));
        let at = chosen.unwrap_or(self.notes.len());
        self.notes.splice(at..at, doubts);
    }

    /// Chooses the column of the fare's currency: the one called just "currency", or else the nearest.
    /// Only the former counts if the fare's header names a currency. A place's currency never does.
    fn keep_one_currency(&mut self, fare: usize) {
        let is_named = currency::of_header(self.header_of(fare)).is_some();
        let is_plain =
            |it: &Profile| it.words.is_only(&["currency ccy code"]) && it.words.has("currency ccy");
        let all = self.profiles_with(Role::Currency);
        let best = all
            .filter(|it| is_plain(it) || !(is_named || it.words.end().is_some()))
            .min_by_key(|it| (!is_plain(it), it.index().abs_diff(fare), it.index() < fare))
            .map(Profile::index);
        self.keep_only(Role::Currency, best);
    }

    /// A return date says nothing of a fare that is for one way: by its header, or as the way back
    /// has a price of its own.
    fn dismiss_needless_returns(&mut self, options: &Options) {
        let is_other_price = |it: &Profile| {
            it.is_numeric && it.words.is_money() && it.words.has("return ret inbound back")
        };
        let fares = || self.profiles_with(Role::Fare);
        let is_one_way = fares().all(|fare| fare.words.is_one_way())
            || (fares().all(|fare| !fare.words.is_round_trip() && !fare.words.has("total"))
                && self.profiles_with(Role::Unknown).any(is_other_price));
        if is_one_way && !options.has_round_trips {
            self.demote(|it| it.column.role == Role::Return);
        }
    }
}
