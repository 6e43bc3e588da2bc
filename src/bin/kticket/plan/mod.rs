//! `kticket plan`

mod args;
mod flights;
mod lists;
mod names;
mod notes;
mod query;
mod refusal;
mod report;
mod report_csv;
mod report_json;
mod scope;
mod standings;
mod stays;
mod table;
mod why_not;

use anyhow::{Result, bail};
use kticket::Error;
use kticket::plan::Ranking;
use kticket::verify::Failure;

use crate::Outcome;
use crate::output::{print, tell};
use crate::progress::Ticker;
use crate::solving::{self, Printed};
use lists::Lists;
use report::Report;

pub use args::Args;

pub fn run(args: &Args) -> Result<Outcome> {
    let (stay, lists) = (args.dated_stay()?, Lists::read(args)?);
    let table = table::read(args, &lists, stay.as_ref())?;
    notes::tell_all(args, &lists, &table);
    table::check_shown(args, &table)?;
    let group = query::group(args, &lists, &table)?;
    let table = table.avoiding(&group.avoided)?;
    if let Some(stays) = &lists.stays {
        stays::tell_left_out(stays, &table, group.party.left_out(&group.problem));
    }
    let (top, approach) = (args.top.get(), args.solving.approach());
    let ticker = Ticker::start("looking for the best places");
    let ranked =
        Ranking::for_party(&table, &group.problem, &group.party, stay.as_ref(), top, &approach);
    let ranking = match ranked {
        Err(Failure::Error(Error::NoTimes)) => bail!(
            "{}--by, --until, --min-connection and --nights 0 need times, but the table does not \
             give both the time of departure and the time of arrival; if it has them, name \
             their columns with --when",
            if args.dates.max_layover.is_some() { "--max-layover, " } else { "" }
        ),
        ranking => ranking?,
    };
    ticker.stage("finding the flights");
    let (meetings, travellers) = (ranking.meetings().len(), group.members.len());
    let report = Report { args, table: &table, group: &group, ranking: &ranking };
    notes::tell_of_plan(args, &ranking)?;

    let why_not = || why_not::words(args, &table, &group, stay.as_ref(), &ranking.why_not()?);
    let itineraries = if args.json || args.csv {
        let printed = if args.json { report.print_json()? } else { report.print_csv()? };
        if meetings == 0 {
            tell(why_not()?);
        }
        printed * travellers
    } else if meetings == 0 {
        print(why_not()? + "\n")?;
        0
    } else {
        print(report.text()?)?;
        travellers
    };
    let days = ranking.by_day(0).map(|days| days.len());
    let unused = notes::unused(args, &table);
    solving::tell_proof(ranking.method(), &Printed { meetings, itineraries, days, unused });
    Ok(Outcome::Success)
}
