//! Turns a file system into listings, one directory at a time, on many threads.

mod handles;
mod list;
mod platform;
mod pool;

use std::{io, os::unix::ffi::OsStrExt, path::PathBuf, thread};

use walkdir::cursor::Dir;

use crate::{
    text::{cause, escape_path},
    tree::{Head, Listing, Packer, Ticket},
};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub one_file_system: bool,
    /// Whether a PATH that is a symlink stands for its target.
    pub follow_paths: bool,
    /// `None` starts with the cores, and adds threads while they wait for the disk.
    pub threads: Option<usize>,
}

/// What the scan has found since it last reported.
pub struct Progress {
    pub listings: Vec<Listing>,
    /// A directory that has not answered for a while.
    pub waiting_for: Option<Ticket>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {}", escape_path(.0), cause(.1))]
    Path(PathBuf, io::Error),
    #[error("cannot start a thread: {}", cause(.0))]
    Thread(io::Error),
}

/// Checks the paths, reports their names at once, and scans them in the background until `report` returns false.
pub fn start(
    paths: &[PathBuf],
    options: &Options,
    report: impl Fn(Progress) -> bool + Send + 'static,
) -> Result<(), Error> {
    let (mut packer, mut roots) = (Packer::default(), Vec::new());
    packer.start(Head::default());
    for path in paths {
        let refuse = |error| Error::Path(path.clone(), error);
        let name = path.as_os_str().as_bytes();
        let target = options.follow_paths.then(|| walkdir::metadata(path).ok()).flatten();
        let metadata = target.map_or_else(|| walkdir::symlink_metadata(path), Ok).map_err(refuse)?;
        if metadata.is_dir() {
            Dir::open(path).map_err(refuse)?;
            packer.dir(name);
            roots.push(list::Job::root(roots.len() as Ticket + 1, name));
        } else {
            packer.leaf(name, list::leaf(&metadata));
        }
    }
    let top = Listing { ticket: 0, block: packer.take(), note: None, sequels: 0 };
    report(Progress { listings: vec![top], waiting_for: None });

    let pool = pool::Pool::start(list::Scan::new(options.clone()), roots).map_err(Error::Thread)?;
    thread::Builder::new().spawn(move || pool.supervise(report)).map(drop).map_err(Error::Thread)
}
