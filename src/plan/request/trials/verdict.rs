//! Decides whether a trial failed because of the columns that its answer chose.

use crate::plan::table::{Column, Refusal, TableError, TableErrorKind};

/// The maximum number of answers that remain in a question.
pub(super) const MAX_ANSWERS: usize = 6;

/// Returns whether the `error` of a trial rules out its answer, which names the `chosen` columns.
/// If one of those is at fault, the error is recorded as its obstacle in `columns`.
///
/// A fault elsewhere in the file rules out nothing, because it would stop any answer. Nor does a
/// further question, such as which decimal mark the fares use.
pub(super) fn rules_out(error: &TableError, chosen: &[&Column], columns: &mut [Column]) -> bool {
    let Some(index) = column_at_fault(error) else {
        return rejects_options(error, chosen, columns);
    };
    if chosen.iter().all(|column| column.index != index) {
        return false;
    }
    if let Some(column) = columns.iter_mut().find(|column| column.index == index) {
        column.obstacle.get_or_insert_with(|| error.to_string());
    }
    true
}

/// Returns the index of the column whose cell has to be corrected, if `error` is about one.
fn column_at_fault(error: &TableError) -> Option<usize> {
    let number: usize = match error {
        TableError::Cell { message, .. } if message.contains("with --decimal-mark") => return None,
        // The text of the column starts with its number.
        TableError::Cell { column, .. } => column.split(' ').next()?.parse().ok()?,
        TableError::Refused(refusal) => match **refusal {
            Refusal::UnworkedFormula { column, .. } => column,
            _ => return None,
        },
        _ => return None,
    };
    number.checked_sub(1)
}

/// Returns whether `error` says that the `chosen` columns cannot be found or used together, or that
/// they leave nothing to read.
fn rejects_options(error: &TableError, chosen: &[&Column], columns: &[Column]) -> bool {
    use TableErrorKind::*;

    if let TableError::Refused(refusal) = error
        && let Refusal::NoSuchColumn { name, .. } = refusal.as_ref()
    {
        return chosen.iter().any(|column| column.reference(columns) == *name);
    }
    matches!(
        error.kind(),
        GivenColumnsNotFound
            | RepeatedColumn
            | ReadAndIgnored
            | ConflictingRoles
            | RepeatedRole
            | MixedCurrencies
            | NoRows
            | NoTravellers
    )
}
