//! A list that has been read, together with the name of its file.

/// A list of travellers or of hotels, and the file that it was read from.
pub(super) struct ListFile<List> {
    /// The file's name, as the user gave it.
    pub(super) name: String,
    pub(super) list: List,
}
