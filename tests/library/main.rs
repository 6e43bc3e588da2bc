//! Tests of the library through its public interface. docs/testing.md describes the layers.

#[cfg(feature = "workbooks")]
mod containers;
mod contest_format;
mod dated_oracle;
mod differential;
mod exhaustive;
mod fare_tables;
mod fuzzed;
mod gallery;
mod generator;
mod itineraries;
mod laws;
mod layers;
mod limits;
mod lists;
mod oracle;
mod own_solver;
mod parties;
mod released_paths;
mod request_errors;
mod requests;
mod roles;
mod shared_reading;
mod slow_gallery;
mod support;
mod table_errors;
mod table_shapes;
mod table_support;
mod timetables;
mod validate;
#[cfg(feature = "workbooks")]
mod workbooks;
mod written_kinds;
mod written_tables;
#[cfg(feature = "workbooks")]
mod written_workbooks;
