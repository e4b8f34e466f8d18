//! What a snapshot may hold, and how one that is refused is told of.

use std::io;

use crate::text::cause;

/// Levels of directories, or of anything else in the JSON.
pub const DEEPEST: usize = 16_384;
/// Bytes in a name or any other string.
pub const LONGEST_NAME: usize = 32_768;

pub fn too_deep() -> String {
    format!("it is nested deeper than the limit of {DEEPEST} levels")
}

pub fn too_long() -> String {
    format!("a name is longer than the limit of {LONGEST_NAME} bytes")
}

pub fn refusal(what: impl std::fmt::Display, offset: u64) -> io::Error {
    io::Error::other(format!("{what} at byte {offset}"))
}

/// An error of the file or its decoder, with the place where it came.
pub fn located(error: &io::Error, offset: u64) -> io::Error {
    if error.kind() == io::ErrorKind::UnexpectedEof {
        return refusal("it is cut short", offset);
    }
    refusal(cause(error), offset)
}
