//! Turns a file system into listings, one directory at a time, on many threads.

mod admit;
mod exclude;
mod handles;
mod list;
mod metadata;
mod origin;
mod platform;
mod pool;
mod usage;

use std::{io, path::PathBuf, sync::Mutex, thread};

pub use exclude::{Patterns, is_tagged_cache};
use hashbrown::{HashMap, HashSet};
pub use metadata::Metadata;
pub use origin::{Context, Origin};
pub use platform::{descriptor_limit, is_kernel_fs};
use pool::{Pool, lock};

pub use usage::Usage;

use crate::{
    stop::StopOnDrop,
    text::{cause, escape_path},
    tree::{Inode, Leaf, Link, Progress},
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
    /// The inodes of the directories listed, by device. `None` if no directory can be met twice.
    visited: Option<Mutex<HashMap<u64, HashSet<u64>>>>,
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

    fn is_unvisited(&self, inode: Inode) -> bool {
        let visited = self.visited.as_ref().filter(|_| self.counts_once(inode));
        visited.is_some_and(|visited| {
            !lock(visited)
                .get(&inode.dev)
                .is_some_and(|seen| seen.contains(&inode.ino))
        })
    }

    fn first_visit(&self, inode: Inode) -> bool {
        let visited = self.visited.as_ref().filter(|_| self.counts_once(inode));
        visited.is_none_or(|visited| {
            lock(visited)
                .entry(inode.dev)
                .or_default()
                .insert(inode.ino)
        })
    }

    fn leaf(
        &self,
        &Metadata {
            kind,
            inode,
            stat,
            links,
        }: &Metadata,
    ) -> Leaf {
        let may_repeat = links > 1 || self.options.dereference || self.named_files.contains(&inode);
        Leaf {
            kind,
            stat,
            link: (may_repeat && self.counts_once(inode)).then_some(Link {
                inode,
                count: links,
            }),
            note: None,
        }
    }
}
