//! Gives every column its role, once those that the table needs are known.

use super::layout::{Layout, Shape};
use super::profile::Profile;
use super::roles;
use super::schedule::Schedule;
use super::words::Words;
use crate::plan::table::cell::{currency, has_digit};
use crate::plan::table::{Column, Note, Options, Refusal, Role, TableError};

impl Layout {
    /// Returns the columns of time, which have their roles too.
    pub(crate) fn assign(&mut self, options: &Options) -> Result<Schedule, TableError> {
        for profile in &mut self.profiles {
            profile.column.role = match (self.kind.is_list(), roles::of(profile)) {
                (true, role) if role != Role::Blank => Role::Unknown,
                (_, role) => role,
            };
        }
        let ignored: Vec<usize> = self.ignored(options);
        ignored.iter().for_each(|&column| self.give(column, Role::Ignored));
        self.give_roles(options, &ignored)?;
        if let Shape::Fares { fares, .. } = self.shape.clone() {
            self.note_odd_fares(options);
            self.keep_one_currency(fares[0]);
            self.dismiss_needless_returns(options);
        } else if self.kind.is_list() {
            self.check_list(options)?;
        }
        let schedule = Schedule::choose(self, options)?;
        self.keep_first(Role::Collected);
        self.keep_first(Role::Seats);
        for (name, _, is_wanted) in &options.filters {
            let index = self.filtered(name, *is_wanted)?.0.index;
            let Profile { column, given, .. } = &mut self.profiles[index];
            given.get_or_insert(Role::Filter);
            column.role = if column.role == Role::Unknown { Role::Filter } else { column.role };
        }
        let has_days = self
            .profiles
            .iter()
            .any(|it| matches!(it.column.role, Role::Weekdays | Role::RunsOn(_)));
        let unused: Vec<Column> =
            self.profiles_with(Role::Unknown).map(|it| it.column.clone()).collect();
        if schedule.timing.is_some_and(|it| it.is_daily) && !has_days && !unused.is_empty() {
            self.notes.push(Note::RunsDaily(unused));
        }
        Ok(schedule)
    }

    /// Gives the columns that were found their roles, and then those that `options` name.
    fn give_roles(&mut self, options: &Options, ignored: &[usize]) -> Result<(), TableError> {
        let named = options
            .roles
            .iter()
            .flat_map(|(name, role)| self.named(name).into_iter().map(|it| (it, *role)));
        let given: Vec<(usize, Role)> = named.filter(|it| it.0 < self.profiles.len()).collect();
        let all: Vec<(usize, Role)> = [&self.found[..], &given].concat();
        for &(column, role) in &all {
            let clash = all.iter().find(|it| it.0 == column && it.1 != role).map(|it| it.1.name());
            let may_repeat = roles::may_repeat(role);
            let twin = given.iter().find(|it| it.1 == role && it.0 != column && !may_repeat);
            let (number, name) = (column + 1, role.name());
            let message = match (clash, twin) {
                _ if ignored.contains(&column) => return Err(TableError::read_and_ignored(column)),
                (Some(other), _) => {
                    format!("column {number} cannot be both `{name}` and `{other}`")
                }
                (_, Some(other)) => {
                    format!("columns {number} and {} cannot both be `{name}`", other.0 + 1)
                }
                (None, None) => continue,
            };
            return Err(TableError::Table(message));
        }
        // Which date or time is the departure, and which the arrival, is settled later.
        let is_moment = |role: Role| matches!(role, Role::Departure | Role::Arrival);
        self.demote(|it| {
            !is_moment(it.column.role) && given.iter().any(|given| given.1 == it.column.role)
        });
        for (column, role) in all {
            self.give(column, if is_moment(role) { Role::Departure } else { role });
        }
        for (column, role) in given {
            let profile = &mut self.profiles[column];
            profile.given = Some(role);
            profile.kind = profile.numbers_as.filter(|_| is_moment(role)).unwrap_or(profile.kind);
        }
        Ok(())
    }

    /// The column that a filter tests, and whether its value is wanted. A header may itself end in
    /// the `!` of `!=`.
    pub(crate) fn filtered(&self, name: &str, is_wanted: bool) -> Result<(Column, bool), Refusal> {
        let whole = self.column(&format!("{name}!")).ok().filter(|_| !is_wanted);
        whole.map_or_else(|| Ok((self.column(name)?, is_wanted)), |it| Ok((it, true)))
    }

    /// The columns whose values may matter although they are not read, each with whether a few repeat.
    /// A `status code`, a `state` or a `service` only looks harmless.
    pub(crate) fn unexplained(&self) -> impl Iterator<Item = (usize, bool)> {
        let is_open = |it: &&Profile| match it.column.role {
            _ if it.given.is_some() => false,
            Role::Id | Role::Region => it.words.end().is_none() && !it.words.is_route(),
            Role::FlightNumber => !it.any(has_digit),
            role => role == Role::Unknown,
        };
        self.profiles.iter().filter(is_open).map(|it| (it.index(), it.has_repeats))
    }

    /// The columns that `options` dismiss.
    pub(crate) fn ignored(&self, options: &Options) -> Vec<usize> {
        options.ignored.iter().flat_map(|name| self.named(name)).collect()
    }

    pub(super) fn give(&mut self, column: usize, role: Role) {
        self.profiles.get_mut(column).into_iter().for_each(|profile| profile.column.role = role);
    }

    /// Takes the role away from each column that passes `test`, unless the user gave it.
    pub(super) fn demote(&mut self, test: impl Fn(&Profile) -> bool) {
        self.profiles
            .iter_mut()
            .filter(|it| !it.is_given() && test(it))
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
        let roles = super::headers::role_count(&self.found);
        let named = self.profiles.iter().filter(|it| !it.column.header.is_empty()).count();
        let unused = named.saturating_sub(self.found.len());
        (!self.is_headed_as_fares(), self.header().is_some(), roles, std::cmp::Reverse(unused))
    }

    /// Refuses a list that is a table of fares, or in which two columns could have one role.
    fn check_list(&self, options: &Options) -> Result<(), TableError> {
        if self.is_headed_as_fares() && options.roles.is_empty() {
            return Err(TableError::Table("this seems to be a table of fares".into()));
        }
        let is_settled =
            |role: Role| role == Role::Name || options.roles.iter().any(|it| it.1 == role);
        match self.found.windows(2).find(|it| it[0].1 == it[1].1 && !is_settled(it[0].1)) {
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
        let (row, columns) = (self.header().map_or(1, |header| header.number), self.columns());
        let candidates: Vec<Column> =
            candidates.filter_map(|it| columns.get(it).cloned()).collect();
        let all: Vec<(Column, Role)> = candidates.iter().map(|it| (it.clone(), role)).collect();
        let mut readings: Vec<Vec<(Column, Role)>> = all.chunks(1).map(Vec::from).collect();
        readings.extend((role == Role::HeadCount && all.len() > 1).then_some(all));
        Refusal::UnclearRole { row, role, candidates, columns, readings }.into()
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
