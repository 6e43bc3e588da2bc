//! Finds the three columns that matter without plain headers: from the words of the headers, from
//! what the cells hold, and from where the homes occur.

use std::collections::HashSet;

use super::first_rows::{ColumnRole, FirstRows};
use super::headers::Header;
use super::options::ColumnOptions;
use super::profile::{CellType, Profile, keep_best};
use super::{fare, roles};
use crate::plan::table::cell::{Name, NameMatch};
use crate::plan::table::pairs::{End, Ends};
use crate::plan::table::rows::{Preview, Row, Rows};
use crate::plan::table::{Column, Question, Refusal, Role, TableError, message};

/// How far into a table the homes are looked for, in steps, until that settles the columns.
const LOOKAHEAD_BYTES: [usize; 3] = [64 << 10, 1 << 20, 16 << 20];

/// A question offers this many readings, or one for each fare, up to `MOST_FARES`.
pub(super) const MOST_READINGS: usize = 6;
const MOST_FARES: usize = 20;
/// No more columns than this are tried as places.
const MOST_PLACE_COLUMNS: usize = 64;

/// An origin and a destination.
type Pair<'a> = Ends<&'a Profile>;

/// The columns that the evidence points to.
pub(super) struct Inferred<'a> {
    pub(super) header: Header<'a>,
    /// Whether the places were found only by elimination, and the fare's header does not name
    /// money.
    pub(super) is_guess: bool,
}

/// Infers the origin, destination and fare columns, or fails with a question about them.
pub(super) fn weigh<'a>(
    head: &'a FirstRows,
    source: &mut Rows<'_>,
    options: &ColumnOptions<'_>,
) -> Result<Inferred<'a>, TableError> {
    let (header, body) = head.parts();
    let first =
        header.or(body.first().copied()).ok_or_else(|| TableError::table(&message::EMPTY, &[]))?;
    if body.is_empty() && first.width() >= 3 {
        return Err(TableError::table(&message::NO_ROWS_OF_FARES, &[]));
    }
    let mut profiles = head.profiles_of(header, &body);
    for &ColumnRole { column, role } in &head.given {
        if let Some(profile) = profiles.get_mut(column) {
            profile.given = Some(role);
        }
    }
    let is_headed =
        |name: &str| profiles.iter().any(|p| p.column.header.eq_ignore_ascii_case(name));
    if is_headed("fare_id")
        && (is_headed("origin_id") || is_headed("route_id"))
        && fare::candidates(&profiles, &[], false).is_empty()
    {
        return Err(Refusal::GtfsFareRules.into());
    }

    let homes: Vec<Name> = options.homes.iter().map(|home| Name::new(home)).collect();
    let (mut pairs, mut is_guess) = (Vec::new(), false);
    for bytes in LOOKAHEAD_BYTES {
        let Preview { rows, is_whole_table } = source.peek(bytes, head.delimiter)?;
        let rows = rows.filter(|row| body.first().is_some_and(|first| row.number >= first.number));
        let matches = HomeMatches::new(&profiles, &homes, rows);
        (pairs, is_guess) = places(&profiles, &matches)?;
        if (pairs.len() == 1 && (!is_guess || matches.score(pairs[0]) > 0))
            || homes.is_empty()
            || is_whole_table
        {
            break;
        }
    }

    let taken: Vec<usize> =
        pairs.iter().flat_map(|pair| pair.into_array()).map(Profile::index).collect();
    let given: Vec<&Profile> = profiles.iter().filter(|p| p.given == Some(Role::Fare)).collect();
    let is_given = !given.is_empty();
    let fares =
        if is_given { given } else { fare::candidates(&profiles, &taken, options.has_round_trips) };
    match (&pairs[..], &fares[..]) {
        ([pair], [fare, others @ ..]) if is_given || others.is_empty() => {
            let columns: Vec<usize> =
                pair.into_array().iter().chain(&fares).map(|profile| profile.index()).collect();
            let is_guess = is_guess && !fare.words.is_money();
            let header = Header::new(head, &columns, first, header.is_some());
            return Ok(Inferred { header, is_guess });
        }
        (_, []) if !options.has_round_trips => {
            if let Some(price) =
                profiles.iter().find(|p| p.kind == CellType::Amount && p.words.is_round_trip())
            {
                return Err(Refusal::RoundTripPrices(price.column.clone()).into());
            }
        }
        _ => {}
    }
    let mut question = question(first.number, &profiles, &pairs, &fares);
    if fare::are_rivals(&fares, &body) {
        let [_, _, fare_candidates] = &question.candidates;
        question.rivals = fare_candidates.clone();
    }
    Err(Refusal::UnclearColumns(question.into()).into())
}

fn question(row: u64, profiles: &[Profile], pairs: &[Pair<'_>], fares: &[&Profile]) -> Question {
    let columns = |is_wanted: &dyn Fn(usize) -> bool| -> Vec<Column> {
        profiles.iter().filter(|p| is_wanted(p.index())).map(|p| p.column.clone()).collect()
    };
    let readings =
        pairs.iter().flat_map(|&Ends { from, to }| fares.iter().map(move |&fare| [from, to, fare]));
    Question {
        row,
        columns: columns(&|_| true),
        candidates: [
            columns(&|index| pairs.iter().any(|pair| pair.from.index() == index)),
            columns(&|index| pairs.iter().any(|pair| pair.to.index() == index)),
            columns(&|index| fares.iter().any(|fare| fare.index() == index)),
        ],
        readings: readings
            .take(MOST_READINGS.max(fares.len().min(MOST_FARES)))
            .map(|reading| reading.map(|p| p.column.clone()))
            .collect(),
        rivals: Vec::new(),
    }
}

/// How well each home is matched in each column.
struct HomeMatches(Vec<Vec<NameMatch>>);

impl HomeMatches {
    fn new(profiles: &[Profile], homes: &[Name], rows: impl Iterator<Item = Row>) -> Self {
        let mut best = vec![vec![NameMatch::None; homes.len()]; profiles.len()];
        let mut seen: Vec<HashSet<String>> = vec![HashSet::new(); profiles.len()];
        let columns: Vec<&Profile> =
            profiles.iter().filter(|p| may_be_place(p)).take(MOST_PLACE_COLUMNS).collect();
        for row in rows.take_while(|_| !homes.is_empty()) {
            for index in columns.iter().map(|profile| profile.index()) {
                let cell = row.cell(index);
                // A column with ever new values holds no places, and would fill the memory.
                if seen[index].len() < 20_000 && !seen[index].contains(cell) {
                    seen[index].insert(cell.into());
                    let name = Name::new(cell);
                    best[index]
                        .iter_mut()
                        .zip(homes)
                        .for_each(|(best, home)| *best = name.likeness(home).max(*best));
                }
            }
        }
        HomeMatches(best)
    }

    /// The more homes are in `pair`, and the more exactly, the higher.
    fn score(&self, Ends { from, to }: Pair<'_>) -> usize {
        let homes = self.0[from.index()].iter().zip(&self.0[to.index()]);
        homes.map(|(one, other)| *one.max(other) as usize).sum()
    }

    fn has_exactly(&self, profile: &Profile) -> bool {
        self.0[profile.index()].iter().any(|&likeness| likeness > NameMatch::Start)
    }
}

fn may_be_place(profile: &Profile) -> bool {
    let Profile { kind, words, has_currency, .. } = profile;
    // Zones and stops may go by number.
    *kind == CellType::Text || (*kind == CellType::Amount && !words.is_money() && !has_currency)
}

fn is_never_a_place(role: Role) -> bool {
    matches!(role, Role::Currency | Role::Stops | Role::Weekdays | Role::RunsOn(_) | Role::Link)
}

/// The likeliest pairs of places, and whether they are only the columns that are left.
fn places<'a>(
    profiles: &'a [Profile],
    matches: &HomeMatches,
) -> Result<(Vec<Pair<'a>>, bool), Refusal> {
    let is_named = |p: &Profile| p.flight_end().is_some() && (p.is_given() || !p.words.is_time());
    let is_place = |p: &&Profile| {
        if p.is_given() {
            return p.given != Some(Role::Fare) && p.flight_end().is_some();
        }
        let is_other = p.words.is_time()
            || p.words.is_carrier()
            || p.words.is_flight_number()
            || p.words.region().is_some()
            || (!is_named(p) && is_never_a_place(roles::of(p)));
        may_be_place(p)
            && (matches.has_exactly(p)
                || (!is_other && (p.kind == CellType::Text || is_named(p)))
                || (is_named(p) && p.words.region().is_some()))
    };
    let columns: Vec<&Profile> =
        profiles.iter().filter(is_place).take(MOST_PLACE_COLUMNS).collect();
    let mut all: Vec<Pair<'a>> = Vec::new();
    for (index, &left) in columns.iter().enumerate() {
        all.extend(columns[index + 1..].iter().filter_map(|&right| {
            match (left.flight_end(), right.flight_end()) {
                (Some(one), Some(other)) if one == other => None,
                (Some(End::To), _) | (_, Some(End::From)) => Some(Ends { from: right, to: left }),
                _ => Some(Ends { from: left, to: right }),
            }
        }));
    }
    let is_as_given = |profile: &Profile, role: Role| {
        profile.given == Some(role) || profiles.iter().all(|p| p.given != Some(role))
    };
    all.retain(|pair| {
        is_as_given(pair.from, Role::Origin) && is_as_given(pair.to, Role::Destination)
    });
    let both_named = |Ends { from, to }: Pair<'_>| is_named(from) && is_named(to);
    let share_values = |Ends { from, to }: Pair<'_>| {
        !from.values.is_disjoint(&to.values) && from.values.len().max(to.values.len()) > 1
    };
    let both_have_homes =
        |pair: Pair<'_>| pair.into_array().iter().all(|profile| matches.has_exactly(profile));

    let mut pairs = all.clone();
    pairs.retain(|&pair| both_named(pair) || share_values(pair) || both_have_homes(pair));
    let is_guess = pairs.is_empty();
    if is_guess {
        let is_joined =
            |profile: &&Profile| !matches.has_exactly(profile) && has_two_places(profile);
        if let Some(route) = profiles.iter().find(is_joined) {
            return Err(Refusal::PlacesInOneCell(route.column.clone()));
        }
        pairs = all;
    }
    keep_best(&mut pairs, |pair| matches.score(pair));
    keep_best(&mut pairs, |pair| usize::from(both_named(pair)));
    keep_best(&mut pairs, |pair| {
        usize::from(pair.into_array().iter().all(|p| p.words.region().is_none()))
    });
    keep_best(&mut pairs, |Ends { from, to }| {
        usize::from(!from.words.is_empty() && from.words.stem() == to.words.stem())
    });
    keep_best(&mut pairs, |pair| usize::from(share_values(pair) || both_have_homes(pair)));
    keep_best(&mut pairs, |pair| {
        usize::from(pair.into_array().iter().all(|p| p.kind == CellType::Text))
    });
    Ok((pairs, is_guess))
}

/// Whether most cells join two names, as `SEA-BOS` does.
fn has_two_places(profile: &Profile) -> bool {
    const JOINS: [&str; 10] = ["->", "→", " to ", " - ", "–", "—", ">", "-", "/", "_"];
    let halves = profile.values.iter().filter_map(|value| {
        let (left, right) = JOINS.iter().find_map(|join| value.split_once(join))?;
        [left, right]
            .iter()
            .all(|half| half.contains(char::is_alphabetic))
            .then_some((left.trim(), right.trim()))
    });
    let (lefts, rights): (Vec<&str>, Vec<&str>) = halves.unzip();
    profile.kind == CellType::Text
        && 2 * lefts.len() > profile.values.len()
        && (profile.words.is_route()
            || lefts.len() == profile.values.len()
            || lefts.iter().any(|left| rights.contains(left)))
}
