//! Narrows down a list of candidates by a preference.

/// Keeps only the `candidates` that pass `test`, unless none does.
pub(super) fn prefer<T: Copy>(candidates: &mut Vec<T>, test: impl Fn(T) -> bool) {
    if candidates.iter().any(|&candidate| test(candidate)) {
        candidates.retain(|&candidate| test(candidate));
    }
}
