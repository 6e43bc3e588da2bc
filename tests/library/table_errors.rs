//! A program can ask a `TableError` for its kind.
