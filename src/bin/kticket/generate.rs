//! `kticket generate`

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use kticket::format::contest;
use kticket::generate::{self, Recipe, Shape};

use crate::input::name_of;
use crate::output::{print, tell};
use crate::{Outcome, args};

/// Write a random instance in the contest format, or a suite of tests
///
/// Whatever is not set is drawn from the seed, within the contest's limits. The same options and
/// seed give the same bytes on every platform.
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Args {
    /// The shape of the network
    #[arg(long, value_parser = args::one_of(Shape::ALL, Shape::name))]
    shape: Option<Shape>,
    /// The number of countries, n
    #[arg(long, value_name = "N")]
    countries: Option<u32>,
    /// The number of flights, m
    #[arg(long, value_name = "M")]
    flights: Option<u32>,
    /// The free flights on each ticket, k
    #[arg(long, value_name = "K")]
    free: Option<u32>,
    /// The lowest cost of a flight [default: 1]
    #[arg(long, value_name = "W")]
    min_cost: Option<u32>,
    /// The highest cost of a flight [default: 1000]
    #[arg(long, value_name = "W")]
    max_cost: Option<u32>,
    /// The seed [default: a new one, shown on standard error]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Write a suite of tests into this folder instead, as NN-name.in and NN-name.out
    #[arg(long, value_name = "DIR")]
    #[arg(conflicts_with_all = ["shape", "countries", "flights", "free", "min_cost", "max_cost"])]
    suite: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let seed = args.seed.unwrap_or_else(args::fresh_seed);
    let tell_seed = || args.seed.is_none().then(|| tell(format_args!("seed {seed}")));
    if let Some(folder) = &args.suite {
        tell_seed();
        return write_suite(folder, seed).map(|()| Outcome::Success);
    }
    let recipe = Recipe::new(seed)
        .with_shape(args.shape)
        .with_countries(args.countries)
        .with_flights(args.flights)
        .with_free_flights(args.free)
        .with_min_cost(args.min_cost)
        .with_max_cost(args.max_cost);
    let instance = recipe.build()?;
    tell_seed();
    print(instance).map(|()| Outcome::Success)
}

fn write_suite(folder: &Path, seed: u64) -> Result<()> {
    let cases = generate::suite(seed)?;
    let mut files: Vec<(PathBuf, String)> = Vec::new();
    for (number, case) in (1..).zip(&cases) {
        let path = |extension: &str| folder.join(format!("{number:02}-{}.{extension}", case.name));
        files.push((path("in"), case.instance.to_string()));
        files.push((path("out"), contest::answer(case.answer) + "\n"));
    }
    for (path, _) in &files {
        let is_free = path.symlink_metadata().is_err();
        ensure!(
            is_free,
            "{} exists already, so nothing was written; choose another folder",
            name_of(path)
        );
    }
    fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", name_of(folder)))?;
    for (path, text) in files {
        let written = File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
        written.with_context(|| format!("cannot write {}", name_of(&path)))?;
    }
    print(format_args!(
        "Wrote {} tests with verified answers to {}.\n",
        cases.len(),
        name_of(folder)
    ))
}
