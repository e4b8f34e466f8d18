//! Turns a file system into listings, one directory at a time, on many threads.

mod admit;
mod exclude;
mod handles;
mod list;
mod metadata;
mod platform;
mod pool;
mod usage;

use std::{
    io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    sync::Mutex,
    thread,
};

pub use exclude::{Patterns, is_tagged_cache};
use hashbrown::{HashMap, HashSet};
pub use metadata::Metadata;
pub use platform::{has_mounts_below, is_mount_root};
use pool::{Pool, lock};
use rustix::fs::CWD;
pub use usage::Usage;
use walkdir::cursor::Dir;

use crate::{
    text::{cause, escape_path},
    tree::{Batch, Head, Inode, Kind, Leaf, Link, Note, Packer, Progress, Ticket},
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

/// Checks the paths, reports their names at once, and scans them in the background until `report` returns false.
///
/// The `claimed` directories are counted elsewhere.
pub fn start(
    paths: &[PathBuf],
    options: &Options,
    claimed: &[Inode],
    report: impl Fn(Progress) -> bool + Send + 'static,
) -> Result<(), Error> {
    let found = paths
        .iter()
        .map(|path| check(path, options).map_err(|error| Error::Path(path.clone(), error)));
    let found = found.collect::<Result<Vec<_>, _>>()?;
    let files = found
        .iter()
        .filter(|metadata| paths.len() > 1 && metadata.kind != Kind::Dir);
    let may_repeat = options.dereference
        || paths.len() > 1
        || !claimed.is_empty()
        || paths
            .iter()
            .any(|path| has_mounts_below(path) != Some(false));
    let scan = Scan::new(options, may_repeat, files.map(|file| file.inode).collect());

    claimed
        .iter()
        .for_each(|&inode| _ = scan.first_visit(inode));

    let (mut packer, mut roots) = (Packer::default(), Vec::new());
    packer.start(Head::default());
    for (path, metadata) in paths.iter().zip(&found) {
        let name = path.as_os_str().as_bytes();
        if metadata.kind == Kind::Dir {
            packer.dir(name);
            roots.push(list::Job::root(roots.len() as Ticket + 1, name));
        } else if options.exclude.matches(name) {
            packer.leaf(
                name,
                Leaf {
                    note: Some(Note::Excluded),
                    ..Leaf::default()
                },
            );
        } else {
            packer.leaf(name, scan.leaf(metadata));
        }
    }
    let mut batch = Batch::default();
    batch.push(0, &mut packer, None, 0);
    report(Progress {
        batch,
        waiting_for: None,
        done: false,
    });

    let pool = Pool::start(scan, roots).map_err(Error::Thread)?;
    thread::Builder::new()
        .spawn(move || pool.supervise(report))
        .map(drop)
        .map_err(Error::Thread)
}

fn check(path: &Path, options: &Options) -> io::Result<Metadata> {
    let target = (options.follow_paths || options.dereference)
        .then(|| Metadata::at(CWD, path, true).ok())
        .flatten();
    let metadata = target.map_or_else(|| Metadata::at(CWD, path, false), Ok)?;
    if metadata.kind == Kind::Dir {
        Dir::open(path)?;
    }
    Ok(metadata)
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
