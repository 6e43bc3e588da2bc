//! Generates or reads the inputs on which a solution is tested.

use std::io::{self, Read};
use std::path::Path;
use std::{fmt, iter};

use anyhow::{Context, Result};
use kticket::format::contest::{self, Instance};
use kticket::generate::{HardCase, hard_cases, stress_recipe};

use crate::input;

/// One input for the solution under test.
pub struct Case {
    /// The name of the case as it stands in the middle of a sentence, such as "case 7".
    pub name: String,
    /// The shape of the network, if the case was generated.
    pub shape: Option<CaseShape>,
    pub instance: Instance,
    /// The bytes that the solution reads.
    pub text: Vec<u8>,
}

/// A description of a generated network, for reports.
#[derive(Clone, Copy)]
pub struct CaseShape {
    pub name: &'static str,
    /// A phrase that lists the algorithms which are slow on this shape, if there are any.
    pub defeats: Option<&'static str>,
}

impl Case {
    /// Returns a case whose text is `instance` in the contest format.
    pub fn new(name: String, shape: Option<CaseShape>, instance: Instance) -> Self {
        let text = instance.to_string().into_bytes();
        Case { name, shape, instance, text }
    }

    /// Reads a case from a file. The solution will get the file's bytes exactly as they are.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read, or does not hold an instance.
    pub fn read(path: &Path) -> Result<Self> {
        let input = input::open(path, "an instance")?;
        let name = format!("input {}", input.name);
        let mut reader = RecordingReader { reader: input.reader, recorded: Vec::new() };
        let instance = contest::read(&mut reader).context(input.name)?;
        Ok(Case { name, shape: None, instance, text: reader.recorded })
    }

    /// Returns the size of the instance in words, as in "n = 3, m = 8, k = 1".
    pub fn size(&self) -> String {
        let countries = self.instance.network().countries();
        let flights = self.instance.network().flights().len();
        let free_flights = self.instance.free_flights();
        format!("n = {countries}, m = {flights}, k = {free_flights}")
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.shape {
            Some(shape) => write!(out, "{} ({}, {})", self.name, shape.name, self.size()),
            None => write!(out, "{} ({})", self.name, self.size()),
        }
    }
}

/// Returns `count` random cases, followed by the fixed round of hard cases.
pub fn generated(seed: u64, count: u32) -> impl Iterator<Item = Result<Case>> {
    let random_cases = (0..count).map(move |index| random_case(seed, index, count));
    // The hard cases are large, so they are not built until the run reaches them.
    let lazy_hard_cases = iter::once_with(hard_cases).flatten();
    let hard_round = lazy_hard_cases.enumerate().map(|(index, hard)| Ok(hard_case(index, hard)));
    random_cases.chain(hard_round)
}

fn random_case(seed: u64, index: u32, count: u32) -> Result<Case> {
    let recipe = stress_recipe(seed, index, count);
    let shape = CaseShape { name: recipe.shape().name(), defeats: recipe.shape().defeats() };
    let instance = recipe.build()?;
    Ok(Case::new(format!("case {}", index + 1), Some(shape), instance))
}

fn hard_case(index: usize, hard: HardCase) -> Case {
    let shape = CaseShape { name: hard.name, defeats: Some(hard.defeats) };
    Case::new(format!("hard case {}", index + 1), Some(shape), hard.instance)
}

/// A reader that keeps a copy of all that is read through it.
///
/// Parsing while reading means that a file which is not an instance is refused early, before all
/// of it is in memory.
struct RecordingReader {
    reader: Box<dyn Read>,
    recorded: Vec<u8>,
}

impl Read for RecordingReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.recorded.try_reserve(count)?;
        self.recorded.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
