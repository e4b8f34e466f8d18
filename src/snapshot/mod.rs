//! Snapshots in ncdu's JSON format: a file becomes the listings that a scan gives, and a tree becomes a file.

mod json;
mod open;
mod read;
#[cfg(test)]
mod tests;
mod write;

use std::{
    io,
    path::{Path, PathBuf},
    thread,
};

pub use write::export;

use crate::{
    text::{cause, escape_path},
    tree::Progress,
};

/// Levels of directories, or of anything else in the JSON.
const DEEPEST: usize = 16_384;
/// Bytes in a name or any other string.
const LONGEST_NAME: usize = 32_768;

#[derive(Debug, thiserror::Error)]
#[error("cannot import {}: {}", if .0 == Path::new("-") { "stdin".into() } else { escape_path(.0) }, cause(.1))]
pub struct Error(PathBuf, io::Error);

/// Reads the header, and the rest in the background until `report` returns false. Returns when the snapshot was
/// taken, if it says. `-` is stdin.
pub fn start(
    path: &Path,
    report: impl Fn(Result<Progress, Error>) -> bool + Send + 'static,
) -> Result<Option<i64>, Error> {
    let owned = path.to_owned();
    let start = || {
        let (reader, taken) = read::Reader::new(open::open(path)?)?;
        let read = move || {
            reader
                .run(|progress| report(Ok(progress)))
                .map_err(|error| report(Err(Error(owned, error))))
        };
        thread::Builder::new().spawn(read).map(|_| taken)
    };
    start().map_err(|error| Error(path.to_owned(), error))
}
