//! Turns a file system into listings, one directory at a time, on many threads.

mod admit;
mod exclude;
mod handles;
mod list;
mod metadata;
mod origin;
mod platform;
mod pool;
mod visits;

use std::{io, path::PathBuf, sync::Mutex, thread};

pub use exclude::{Pattern, Patterns, is_tagged_cache};
use hashbrown::HashSet;
pub use metadata::Metadata;
pub use origin::{Context, Origin};
pub use platform::{descriptor_limit, is_kernel_fs};
use pool::{Pool, lock};

use visits::Visits;

use crate::{
    stop::StopOnDrop,
    text::{cause, escape_path},
    tree::{Head, Inode, Leaf, Link, Progress},
};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub one_file_system: bool,
    pub count_links: bool,
    pub dereference: bool,
    /// Whether a PATH that is a symlink stands for its target.
    pub follow_paths: bool,
    pub exclude: Patterns,
    pub exclude_caches: bool,
    pub include_kernfs: bool,
    /// `None` starts with the cores, and adds threads while they wait for the disk.
    pub threads: Option<usize>,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read {}: {}", escape_path(.0), cause(.1))]
    Path(PathBuf, io::Error),
    #[error("cannot start a thread: {}", cause(.0))]
    Thread(io::Error),
}

/// Scans in the background, until the handle is dropped or `report` returns false. The first report names the PATHs.
///
/// Nothing here touches the file system on the caller's thread, since a mount may not answer.
pub fn start(
    origin: Origin,
    options: &Options,
    mut report: impl FnMut(Result<Progress, Error>) -> bool + Send + 'static,
) -> Result<StopOnDrop, Error> {
    let handle = StopOnDrop::default();
    let stop = handle.watcher();
    let options = options.clone();
    let run = move || {
        let pool = origin.prepare(&options).and_then(|start| {
            report(Ok(Progress {
                batch: start.batch,
                waiting_for: None,
                done: false,
            }));
            Pool::start(start.scan, start.roots).map_err(Error::Thread)
        });
        match pool {
            Ok(pool) => pool.supervise(&stop, |progress| report(Ok(progress))),
            Err(error) => _ = report(Err(error)),
        }
    };
    thread::Builder::new().spawn(run).map_err(Error::Thread)?;
    Ok(handle)
}

/// What all threads of a scan share.
struct Scan {
    options: Options,
    handles: handles::Handles,
    /// `None` if no directory can be met twice.
    visited: Option<Mutex<Visits>>,
    /// The files among several PATHs, which may also lie inside another.
    named_files: HashSet<Inode>,
}

impl Scan {
    fn new(options: &Options, may_repeat: bool, named_files: HashSet<Inode>) -> Scan {
        let handles = handles::Handles::new((platform::descriptor_limit() / 4).clamp(1, 1024));
        Scan {
            options: options.clone(),
            handles,
            visited: may_repeat.then(Mutex::default),
            named_files,
        }
    }

    /// With both flags du counts everything as often as it is met. Some FUSE file systems give every entry inode 0.
    fn counts_once(&self, inode: Inode) -> bool {
        inode.ino != 0 && !(self.options.count_links && self.options.dereference)
    }

    /// Asks the record of visits about a directory. `None` if there is no need to.
    fn with_visits<T>(&self, head: &Head, ask: impl FnOnce(&mut Visits) -> T) -> Option<T> {
        let visited = self
            .visited
            .as_ref()
            .filter(|_| self.counts_once(head.inode))?;
        Some(ask(&mut lock(visited)))
    }

    /// With `-l`, du counts in each PATH what it has counted in an earlier one.
    fn start_path(&self) {
        if let Some(visited) = self.visited.as_ref().filter(|_| self.options.count_links) {
            *lock(visited) = Visits::default();
        }
    }

    fn leaf(&self, file: &Metadata) -> Leaf {
        let inode = file.inode;
        let may_repeat =
            file.links > 1 || self.options.dereference || self.named_files.contains(&inode);
        let link = Link {
            inode,
            count: file.links,
        };
        Leaf {
            kind: file.kind,
            is_executable: file.is_executable,
            stat: file.stat,
            link: (may_repeat && self.counts_once(inode)).then_some(link),
            note: None,
        }
    }
}
