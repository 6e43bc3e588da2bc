//! `kticket plan`

mod args;
mod flights;
mod notes;
mod query;
mod refusal;
mod report;
mod report_json;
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
use report::Report;

pub use args::Args;

pub fn run(args: &Args) -> Result<Outcome> {
    let stay = args.stay()?;
    let table = table::read(args, stay.as_ref())?;
    notes::tell_all(args, &table);
    table::check_shown(args, &table)?;
    let group = query::group(args, &table)?;
    let (top, approach) = (args.top.get(), args.solving.approach());
    let ticker = Ticker::start("looking for the best places");
    let ranking = match Ranking::new(&table, &group.problem, stay.as_ref(), top, &approach) {
        Err(Failure::Error(Error::NoTimes)) => bail!(
            "{}--by, --until, --min-connection and --nights 0 need times, but the table does not \
             give both the time of departure and the time of arrival; if it has them, name \
             their columns with --when",
            if args.dates.max_layover.is_some() { "--max-layover, " } else { "" }
        ),
        ranking => ranking?,
    };
    ticker.stage("finding the flights");
    let (meetings, travellers) = (ranking.meetings().len(), group.names.len());
    let report = Report { args, table: &table, group: &group, ranking: &ranking };
    notes::tell_of_plan(args, &ranking)?;

    let why_not = || why_not::words(&table, &group, stay.as_ref(), &ranking.why_not()?);
    let itineraries = if args.json {
        let printed = report.print_json()?;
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
