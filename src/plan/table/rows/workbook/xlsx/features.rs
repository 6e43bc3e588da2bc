//! Finds out which features an xlsx file uses, by searching its unpacked bytes.
//!
//! Formulas, merged cells and hidden rows each take another pass over a sheet. Most files have none
//! of them, and are spared those passes.

use std::io::{self, Write};

/// The ends of a formula's element, without and with a namespace prefix.
const FORMULA_MARKERS: [&str; 2] = ["</f>", ":f>"];
const MERGED_CELL_MARKERS: [&str; 1] = ["mergeCell"];
const HIDDEN_MARKERS: [&str; 4] = ["hidden=\"1", "hidden=\"t", "hidden='", "hidden ="];
const RECALCULATION_MARKERS: [&str; 2] = ["fullCalcOnLoad=\"1", "fullCalcOnLoad=\"t"];

/// The number of bytes that are kept from one write to the next, because a marker may be split
/// between the two. No marker is longer than this.
const OVERLAP_BYTES: usize = 20;

/// The features that an xlsx file appears to use. To find them, write the unpacked bytes of all the
/// file's parts to this value, which implements `Write`.
#[derive(Default)]
pub(in super::super) struct UsedFeatures {
    pub(super) has_formulas: bool,
    pub(super) has_merged_cells: bool,
    /// Whether anything is hidden, which may be a row.
    pub(super) has_hidden_items: bool,
    /// Whether the file asks for its formulas to be calculated when it is opened.
    pub(super) needs_recalculation: bool,
    /// The bytes of the last write, after up to [`OVERLAP_BYTES`] from before it.
    window: Vec<u8>,
}

impl UsedFeatures {
    fn window_contains_any(&self, markers: &[&str]) -> bool {
        markers.iter().any(|marker| memchr::memmem::find(&self.window, marker.as_bytes()).is_some())
    }
}

impl Write for UsedFeatures {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let overlap_start = self.window.len().saturating_sub(OVERLAP_BYTES);
        self.window.drain(..overlap_start);
        self.window.extend_from_slice(bytes);

        self.has_formulas |= self.window_contains_any(&FORMULA_MARKERS);
        self.has_merged_cells |= self.window_contains_any(&MERGED_CELL_MARKERS);
        self.has_hidden_items |= self.window_contains_any(&HIDDEN_MARKERS);
        self.needs_recalculation |= self.window_contains_any(&RECALCULATION_MARKERS);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
