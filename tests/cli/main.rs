//! Tests the `kticket` binary from end to end.

mod assumptions;
mod columns;
#[cfg(target_os = "linux")]
#[allow(dead_code)]
#[path = "../library/containers.rs"]
mod containers;
#[cfg(target_os = "linux")]
mod damaged_workbooks;
mod dates;
mod generate;
mod groups;
#[cfg(target_os = "linux")]
mod memory;
mod names;
mod no_meeting;
mod plan;
mod readme;
mod repeated_rows;
mod samples;
mod several_files;
mod solve;
#[cfg(unix)]
mod stress;
mod suggestions;
mod support;
#[cfg(target_os = "linux")]
mod terminal;
mod unreadable_prices;
mod validate;
