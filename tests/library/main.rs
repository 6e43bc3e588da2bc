//! Tests of the library through its public interface. docs/testing.md describes the layers.

mod cases;
mod check;
mod contest_format;
mod differential;
mod exhaustive;
mod fare_tables;
mod gallery;
mod generator;
mod itineraries;
mod laws;
mod limits;
mod oracle;
mod support;
mod validate;
