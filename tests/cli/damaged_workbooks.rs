//! Tests what `plan` prints for a workbook that makes `calamine` panic.

use pretty_assertions::assert_eq;

use crate::containers::{self, record, record_kind};
use crate::support::Tables;

#[test]
fn a_panic_that_is_caught_leaves_only_the_error() {
    // The record promises nine merged ranges, but holds only one.
    let merged_cells = record(record_kind::MERGE_CELLS, &[&[9, 0], &[0; 8]]);
    let tables = Tables::new().with("f.xls", containers::xls(&merged_cells, &[], false, &[]));
    // The library gives this cause only for a panic.
    let expected =
        "error: f.xls: this is a workbook that cannot be read: its parts do not fit together\n";
    assert_eq!(tables.plan("f.xls --from A").refusal(), expected);
}
