//! Runs the loop over the rows of one file. A classifier decides what each row is, and an
//! accumulator gathers its fares.

use super::accumulate::{CollectedFares, FareAccumulator};
use super::classify::RowClassifier;
use super::directions::Directions;
use super::options::{FareOptions, Keep};
use crate::limits::MAX_TABLE_BYTES;
use crate::plan::table::TableError;
use crate::plan::table::columns::{Layout, ReadLimits};
use crate::plan::table::filter::Filter;
use crate::plan::table::places::PlaceNumbers;
use crate::plan::table::rows::Rows;

/// The state that all the files of one table add to.
#[derive(Default)]
pub(crate) struct SharedByFiles {
    pub(crate) places: PlaceNumbers,
    pub(crate) directions: Directions,
}

/// Reads all the `rows` of one file, and returns their fares.
///
/// # Errors
///
/// Fails if a row is not valid, if the file's amounts or dates stay ambiguous, if the file is over
/// a limit, or if memory runs out.
pub(crate) fn collect(
    mut rows: Rows<'_>,
    layout: &Layout,
    options: &FareOptions<'_>,
    shared: &mut SharedByFiles,
) -> Result<CollectedFares, TableError> {
    let filter = Filter::new(layout, options.filters, &mut rows)?;
    let mut classifier = RowClassifier::new(layout, options, filter, &mut shared.places)?;
    let mut accumulator = FareAccumulator::new(layout, options, &mut shared.directions)?;
    // If every row is kept, memory grows with the length of the file, so that length is limited.
    let max_bytes: u64 = match options.keep {
        Keep::All => MAX_TABLE_BYTES,
        Keep::Cheapest => u64::MAX,
    };
    let limits = ReadLimits { max_bytes, thread_limit: options.thread_limit };
    let decoding = layout.read_rows(rows, limits, |row| {
        classifier.classify(row, |row, kind| accumulator.add(row, kind))
    })?;

    let format = accumulator.settle_format()?;
    let left_out = classifier.finish()?;
    accumulator.finish(format, left_out, layout.notes(decoding))
}
