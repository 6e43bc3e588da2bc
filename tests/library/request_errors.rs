//! A program can ask a `RequestError` for its kind.
