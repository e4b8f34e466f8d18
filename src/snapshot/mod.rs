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
    stop::StopOnDrop,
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

/// Reads the header, and the rest in the background, until the handle is dropped or `report` returns false. Also
/// returns when the snapshot was taken, if it says. `-` is stdin.
pub fn start(
    path: &Path,
    mut report: impl FnMut(Result<Progress, Error>) -> bool + Send + 'static,
) -> Result<(StopOnDrop, Option<i64>), Error> {
    let failed = |error| Error(path.to_owned(), error);
    let (reader, taken) = open::open(path)
        .and_then(read::Reader::new)
        .map_err(failed)?;
    let handle = StopOnDrop::default();
    let stop = handle.watcher();
    let path = path.to_owned();
    let read = move || {
        if let Err(error) = reader.run(|progress| !stop.is_requested() && report(Ok(progress))) {
            report(Err(Error(path, error)));
        }
    };
    thread::Builder::new().spawn(read).map_err(failed)?;
    Ok((handle, taken))
}
