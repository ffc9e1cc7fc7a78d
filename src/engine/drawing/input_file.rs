//! The bytes of one file of a drawing.

/// A file that has been read.
pub(crate) struct InputFile {
    /// Its name in messages, which is also its path.
    pub(crate) name: String,
    /// The same for every path that leads to this file.
    pub(crate) identity: String,
    pub(crate) bytes: Vec<u8>,
}
