//! Snapshots in ncdu's formats: a file becomes the listings that a scan gives, and a tree becomes a
//! file.

mod assemble;
mod binary;
mod item;
mod json;
mod limits;
mod source;
#[cfg(test)]
mod tests;

use std::{
    io,
    path::{Path, PathBuf},
    thread,
};

use assemble::Assembler;
pub use json::{Compression, export};
use source::{Decoded, Input};

use crate::{
    text::{cause, escape_path},
    threads::StopOnDrop,
    tree::Progress,
};

#[derive(Debug, thiserror::Error)]
#[error("cannot import {}: {}", name_of(.0), cause(.1))]
pub struct Error(PathBuf, io::Error);

fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "stdin".into()
    } else {
        escape_path(path)
    }
}

/// A snapshot whose header has been read.
pub enum Reader {
    Json(json::Reader),
    Binary(binary::Reader),
}

impl Reader {
    pub fn new(source: Input) -> io::Result<Reader> {
        match source::decode(source)? {
            Decoded::Json(text) => json::Reader::new(text).map(Reader::Json),
            Decoded::Binary(bytes) => binary::Reader::new(bytes).map(Reader::Binary),
        }
    }

    /// When it was taken, if it says.
    fn taken(&self) -> Option<i64> {
        match self {
            Reader::Json(reader) => reader.taken,
            Reader::Binary(_) => None,
        }
    }

    /// Reads to the end, or until `send` returns false.
    pub fn run(self, mut send: impl FnMut(Progress) -> bool) -> io::Result<()> {
        let assembler = Assembler::new(&mut send);
        match self {
            Reader::Json(reader) => reader.run(assembler),
            Reader::Binary(reader) => reader.run(assembler),
        }
    }
}

/// Reads the header, and the rest in the background, until the handle is dropped or `send`
/// returns false. Also returns when the snapshot was taken, if it says. `-` is stdin.
pub fn start(
    path: &Path,
    mut send: impl FnMut(Result<Progress, Error>) -> bool + Send + 'static,
) -> Result<(StopOnDrop, Option<i64>), Error> {
    let failed = |error| Error(path.to_owned(), error);
    let reader = source::open(path).and_then(Reader::new).map_err(failed)?;
    let taken = reader.taken();
    let handle = StopOnDrop::default();
    let stop = handle.watcher();
    let path = path.to_owned();
    let read = move || {
        if let Err(error) = reader.run(|progress| !stop.is_requested() && send(Ok(progress))) {
            send(Err(Error(path, error)));
        }
    };
    thread::Builder::new().spawn(read).map_err(failed)?;
    Ok((handle, taken))
}
