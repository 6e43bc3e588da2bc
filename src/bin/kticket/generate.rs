//! The `generate` command, which writes a random instance or a suite of tests.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use kticket::format::contest;
use kticket::generate::{self, Recipe, Shape};

use crate::input::name_of;
use crate::output::{print, tell};
use crate::{CommandStatus, args};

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

/// Prints an instance, or writes a suite of tests if `--suite` is given.
///
/// # Errors
///
/// Fails if a setting is out of range, if a file of the suite exists already, or if writing fails.
pub fn run(args: &Args) -> Result<CommandStatus> {
    let seed = args.seed.unwrap_or_else(args::random_seed);
    if let Some(folder) = &args.suite {
        tell_seed_if_random(args, seed);
        write_suite(folder, seed)?;
        return Ok(CommandStatus::Success);
    }
    let recipe = Recipe::new(seed)
        .with_shape(args.shape)
        .with_countries(args.countries)
        .with_flights(args.flights)
        .with_free_flights(args.free)
        .with_min_cost(args.min_cost)
        .with_max_cost(args.max_cost);
    let instance = recipe.build()?;
    tell_seed_if_random(args, seed);
    print(instance)?;
    Ok(CommandStatus::Success)
}

/// Shows a seed that the user did not choose, so that they can repeat the run.
fn tell_seed_if_random(args: &Args, seed: u64) {
    if args.seed.is_none() {
        tell(format_args!("seed {seed}"));
    }
}

/// The input or the answer of one test of a suite.
struct SuiteFile {
    path: PathBuf,
    text: String,
}

/// Writes the suite for `seed` into `folder`. If any of its files exists, nothing is written.
fn write_suite(folder: &Path, seed: u64) -> Result<()> {
    let cases = generate::suite(seed)?;
    let mut files: Vec<SuiteFile> = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let stem = format!("{:02}-{}", index + 1, case.name);
        let instance = case.instance.to_string();
        let answer = contest::answer(case.answer) + "\n";
        files.push(SuiteFile { path: folder.join(format!("{stem}.in")), text: instance });
        files.push(SuiteFile { path: folder.join(format!("{stem}.out")), text: answer });
    }

    for file in &files {
        // Unlike `Path::exists`, this also finds a symbolic link whose target is missing.
        let exists = file.path.symlink_metadata().is_ok();
        ensure!(
            !exists,
            "{} exists already, so nothing was written; choose another folder",
            name_of(&file.path)
        );
    }

    let folder_name = name_of(folder);
    fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {folder_name}"))?;
    for file in files {
        create_file(&file).with_context(|| format!("cannot write {}", name_of(&file.path)))?;
    }
    print(format_args!("Wrote {} tests with verified answers to {folder_name}.\n", cases.len()))
}

fn create_file(file: &SuiteFile) -> io::Result<()> {
    File::create_new(&file.path)?.write_all(file.text.as_bytes())
}
