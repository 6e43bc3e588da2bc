//! Matches the list of stays to the places of the fares.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::error::title;
use super::kinds::{self, RestsOn};
use super::names::Names;
use super::notice::{Level, Notices, Topic};
use super::regions::RegionCheck;
use crate::format::text::{at_most, counted, printable, quoted_whole as quoted};
use crate::plan::table::FareTable;
use crate::plan::table::lists::{Night, Stays};

pub(super) struct Lodging {
    file: String,
    list: Stays,
    /// For each place: which row of the list is its cheapest, and what one person pays for one night.
    cheapest: BTreeMap<u32, (usize, u64)>,
    /// The columns that were compared with the regions of the fares.
    compared: HashSet<usize>,
}

impl Lodging {
    pub(super) fn new((file, list): (String, Stays), names: &mut Names<'_, '_>) -> Self {
        names.notices.file = title(&file);
        let (table, mut regions) = (names.table, RegionCheck::new(names.table, &list.remarks));
        let (mut cheapest, mut several) =
            (BTreeMap::<u32, (usize, u64)>::new(), BTreeSet::<u32>::new());
        let mut elsewhere: Vec<&Night> = Vec::new();
        for (index, night @ Night { row, place, cells, .. }) in list.rows.iter().enumerate() {
            // A list of hotels may well cover more places than the fares do.
            if names.places.search(place).is_empty() {
                elsewhere.push(night);
            } else if let Some(at) = names.find(&format!("row {row}"), place) {
                let cost = night.cost(table.unit());
                let known = cheapest.entry(at).or_insert((index, cost));
                several.extend((cost != known.1).then_some(at));
                *known = if cost < known.1 { (index, cost) } else { *known };
                regions.add(*row, cells, &[at], names.notices);
            }
        }
        let several: Vec<&Night> =
            several.iter().map(|place| &list.rows[cheapest[place].0]).collect();
        if !several.is_empty() {
            let each = |it: &&Night| {
                format!(
                    "{} at {} in row {}",
                    quoted(&it.place),
                    table.unit().display(it.cost(table.unit())),
                    it.row
                )
            };
            let listed = at_most(10, &several.iter().map(each).collect::<Vec<String>>());
            let topic = Topic::SeveralCosts(several.iter().map(|it| it.row).collect());
            names.notices.add(
                Level::Warning,
                topic,
                format!("of several costs for one place, the least counts: {listed}"),
            );
        }
        let listed: Vec<String> =
            elsewhere.iter().map(|it| format!("{} in row {}", quoted(&it.place), it.row)).collect();
        let (listed, topic) = (
            at_most(5, &listed) + &names.advice,
            Topic::StaysWithoutFares(elsewhere.iter().map(|it| it.row).collect()),
        );
        match (elsewhere.len(), list.rows.len() - elsewhere.len()) {
            (0, 0) => names.notices.add(Level::Error, topic, "no row has a cost"),
            (0, _) => {}
            (_, 0) => names.notices.add(
                Level::Error,
                topic,
                format!("the fares have none of its places: {listed}"),
            ),
            _ => names.notices.add(Level::Note, topic, format!("the fares have no place {listed}")),
        }
        Lodging { compared: regions.compared, file, list, cheapest }
    }

    /// What one person pays for so many `nights` at each place.
    pub(super) fn costs(&self, nights: u32) -> impl Iterator<Item = (u32, u64)> {
        self.cheapest
            .iter()
            .map(move |(&place, &(_, cost))| (place, cost.saturating_mul(nights.into())))
    }

    /// `places` could host, but have no cost.
    pub(super) fn warn_of_no_cost(
        &self,
        table: &FareTable,
        places: Vec<u32>,
        notices: &mut Notices<'_>,
    ) {
        if !places.is_empty() {
            let names: Vec<String> =
                places.iter().filter_map(|&it| table.places().name(it)).map(printable).collect();
            let (count, names) = (counted(places.len(), "place"), at_most(5, &names));
            notices.file = title(&self.file);
            notices.add(
                Level::Warning,
                Topic::PlacesWithoutCost(places),
                format!("leaving out {count} with no cost of a stay: {names}"),
            );
        }
    }

    /// `best` is the place that wins, if one does.
    pub(super) fn warn_of_kinds(&self, best: Option<u32>, notices: &mut Notices<'_>) {
        let row = best.and_then(|place| self.cheapest.get(&place)).map(|it| &self.list.rows[it.0]);
        let cells = |column: usize| {
            row.iter()
                .flat_map(|it| &it.cells)
                .filter(|it| it.0 == column)
                .map(|it| it.1.as_str())
                .collect()
        };
        notices.file = title(&self.file);
        let rests_on = RestsOn::Rows("the stay to book has", &cells);
        kinds::warn(
            (&self.list.remarks.columns, &self.file),
            rests_on,
            |it| self.compared.contains(&it),
            notices,
        );
    }
}
