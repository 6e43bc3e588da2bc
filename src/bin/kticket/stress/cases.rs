//! The inputs of a run.

use std::fmt;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result};
use kticket::format::contest::{self, Instance};
use kticket::generate::{hard_cases, stress_recipe};

use crate::input;

pub struct Case {
    /// What to call it in the middle of a sentence.
    pub name: String,
    /// The name of its shape, and what that defeats, if it was generated.
    pub shape: Option<(&'static str, Option<&'static str>)>,
    pub instance: Instance,
    /// What the solution reads.
    pub text: Vec<u8>,
}

impl Case {
    pub fn new(name: String, instance: Instance) -> Self {
        Case { name, shape: None, text: instance.to_string().into_bytes(), instance }
    }

    /// The instance in a file, with its bytes as they are.
    pub fn read(path: &Path) -> Result<Self> {
        let input = input::open(Some(path), "an instance")?;
        let mut copying = Copying { reader: input.reader, text: Vec::new() };
        let instance = contest::read(&mut copying).with_context(|| input.name.clone())?;
        Ok(Case {
            name: format!("input {}", input.name),
            shape: None,
            instance,
            text: copying.text,
        })
    }

    pub fn size(&self) -> String {
        let (network, k) = (self.instance.network(), self.instance.free_flights());
        format!("n = {}, m = {}, k = {k}", network.countries(), network.flights().len())
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = self.shape.map_or(String::new(), |(name, _)| format!("{name}, "));
        write!(out, "{} ({shape}{})", self.name, self.size())
    }
}

/// The numbered cases, then the hard round.
pub fn generated(seed: u64, count: u32) -> impl Iterator<Item = Result<Case>> {
    let numbered = (0..count).map(move |index| {
        let recipe = stress_recipe(seed, index, count);
        let shape = Some((recipe.shape().name(), recipe.shape().defeats()));
        Ok(Case { shape, ..Case::new(format!("case {}", index + 1), recipe.build()?) })
    });
    let hard = (1..).zip(std::iter::once_with(hard_cases).flatten()).map(|(number, hard)| {
        let shape = Some((hard.name, Some(hard.defeats)));
        Ok(Case { shape, ..Case::new(format!("hard case {number}"), hard.instance) })
    });
    numbered.chain(hard)
}

/// Keeps what is read through it, so that what is no instance is refused before it is all read.
struct Copying {
    reader: Box<dyn Read>,
    text: Vec<u8>,
}

impl Read for Copying {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.text.try_reserve(count)?;
        self.text.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
