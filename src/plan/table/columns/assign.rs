//! Gives every column its role, once the places and the fare are known.

use super::layout::{Layout, Shape};
use super::profile::Profile;
use super::roles;
use super::schedule::Schedule;
use crate::plan::table::cell::currency;
use crate::plan::table::{Note, Options, Role, TableError};

impl Layout {
    /// Returns the columns of time, which have their roles too.
    pub(crate) fn assign(&mut self, options: &Options) -> Result<Schedule, TableError> {
        for profile in &mut self.profiles {
            profile.column.role = roles::of(profile);
        }
        let ignored: Vec<usize> = self.ignored(options);
        ignored.iter().for_each(|&column| self.give(column, Role::Ignored));
        if let Shape::List { ends, fares } = self.shape.clone() {
            if let Some(column) = ends.iter().chain(&fares).find(|column| ignored.contains(column))
            {
                return Err(TableError::read_and_ignored(*column));
            }
            self.give(ends[0], Role::Origin);
            self.give(ends[1], Role::Destination);
            fares.iter().for_each(|&fare| self.give(fare, Role::Fare));
            self.doubt_fares(options);
            self.keep_one_currency(fares[0]);
            self.dismiss_needless_returns(options);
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

    /// The columns that pass `test` are of no use after all.
    pub(super) fn demote(&mut self, test: impl Fn(&Profile) -> bool) {
        self.profiles
            .iter_mut()
            .filter(|it| test(it))
            .for_each(|it| it.column.role = Role::Unknown);
    }

    pub(super) fn keep_first(&mut self, role: Role) {
        self.keep_only(role, self.with_role(role).map(|column| column.index));
    }

    /// No column but `kept` keeps `role`.
    pub(super) fn keep_only(&mut self, role: Role, kept: Option<usize>) {
        self.demote(|it| it.column.role == role && Some(it.index()) != kept);
    }

    fn doubt_fares(&mut self, options: &Options) {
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

    /// The fare's currency is the column that is called just that, or else the nearest. A place's is
    /// not, nor any other where the fare's header names its own.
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
