//! The errors that the readers of all three workbook formats share.

use crate::format::text::printable;
use crate::limits::MAX_WORKBOOK_BYTES;
use crate::plan::table::{Limit, Refusal, TableError};

/// Returns the error for a damaged workbook. The `cause` may quote the file, so it is made
/// printable.
pub(super) fn damaged(cause: impl ToString) -> TableError {
    let cause = printable(&cause.to_string());
    Refusal::DamagedWorkbook(cause).into()
}

/// Checks the size in `bytes` of a workbook's file, of its unpacked parts, or of a sheet as text.
///
/// # Errors
///
/// Fails if the size is above [`MAX_WORKBOOK_BYTES`].
pub(super) fn check_size(bytes: u64) -> Result<(), Refusal> {
    if bytes > MAX_WORKBOOK_BYTES {
        return Err(Refusal::OverLimit(Limit::Workbook));
    }
    Ok(())
}
