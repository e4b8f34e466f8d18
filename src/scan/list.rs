//! The work on one directory: open it, decide whether it counts, read its names and stat them.

use std::{
    ffi::OsStr,
    io,
    ops::Range,
    os::unix::ffi::OsStrExt,
    sync::{Arc, Mutex},
};

use hashbrown::{HashMap, HashSet};
use rustix::io::Errno;
use walkdir::{
    FileType, Metadata,
    cursor::{Dir, ReadDir, ReadDirBuffer},
    os::unix::{DirEntryExt, MetadataExt},
};

use super::{
    Options,
    handles::{Handle, Handles, Parent, Route, retry},
    platform,
    pool::{Pool, lock},
};
use crate::tree::{Head, Inode, Kind, Leaf, Link, Listing, Note, Packer, Stat, Ticket};

/// A longer directory is listed in parts of this many entries, which several threads can stat at once.
const BATCH: usize = 4096;

/// What all threads of a scan share.
pub struct Scan {
    pub options: Options,
    handles: Handles,
    /// The inodes of the directories listed, by device.
    visited: Mutex<HashMap<u64, HashSet<u64>>>,
}

impl Scan {
    pub fn new(options: Options) -> Scan {
        let budget = (platform::descriptor_limit() / 4).clamp(1, 1024);
        Scan { options, handles: Handles::new(budget), visited: Mutex::default() }
    }

    fn first_visit(&self, inode: Inode) -> bool {
        // Some FUSE file systems give every entry inode 0.
        inode.ino == 0 || lock(&self.visited).entry(inode.dev).or_default().insert(inode.ino)
    }
}

pub struct Job {
    pub ticket: Ticket,
    work: Work,
}

enum Work {
    Enter(Route, Arrival),
    /// Read on in a long directory.
    Continue(Box<Reading>),
}

enum Arrival {
    /// From the parent's listing, which gave this inode number.
    Listed(u64),
    /// A PATH, or a directory whose turn has come after it was put off.
    InTurn,
}

struct Reading {
    dir: Arc<Parent>,
    head: Head,
    reader: ReadDir,
}

impl Job {
    pub fn root(ticket: Ticket, path: &[u8]) -> Job {
        Job { ticket, work: Work::Enter(Route { parent: None, name: path.into(), follow: true }, Arrival::InTurn) }
    }

    /// The pool gives it its ticket.
    fn subdir(parent: &Arc<Parent>, name: &[u8], ino: u64) -> Job {
        let route = Route { parent: Some(parent.clone()), name: name.into(), follow: false };
        Job { ticket: 0, work: Work::Enter(route, Arrival::Listed(ino)) }
    }
}

struct Name {
    bytes: Range<usize>,
    ino: u64,
    kind: Kind,
}

/// Why a directory is not read now.
enum Stop {
    Noted(Head, Note),
    /// A mount may show a directory that is also found elsewhere. Threads would race for it, so it waits its turn.
    PutOff {
        dev: u64,
    },
}

/// One thread's buffers.
#[derive(Default)]
pub struct Lister {
    buffer: Option<ReadDirBuffer>,
    bytes: Vec<u8>,
    names: Vec<Name>,
    packer: Packer,
}

impl Lister {
    pub fn run(&mut self, pool: &Pool, Job { ticket, work }: Job) {
        let (route, arrival) = match work {
            Work::Enter(route, arrival) => (route, arrival),
            Work::Continue(reading) => return self.list(pool, ticket, *reading),
        };
        let opened = open(&pool.scan, &route, arrival).and_then(|(dir, head)| {
            let reader = dir.read_dir(self.buffer.take().unwrap_or_default());
            Ok((reader.map_err(|error| Stop::Noted(head, note(&error)))?, head))
        });
        match opened {
            Ok((reader, head)) => {
                self.list(pool, ticket, Reading { dir: Parent::new(route, head.inode), head, reader })
            }
            Err(Stop::PutOff { dev }) => {
                pool.put_off(dev, route.path(), Job { ticket, work: Work::Enter(route, Arrival::InTurn) });
            }
            Err(Stop::Noted(head, note)) => {
                self.packer.start(head);
                pool.deliver(Listing { ticket, block: self.packer.take(), note: Some(note), sequels: 0 }, Vec::new());
            }
        }
    }

    fn list(&mut self, pool: &Pool, ticket: Ticket, Reading { dir, head, mut reader }: Reading) {
        let mut failure = self.read_names(&mut reader).err();
        self.packer.start(head);
        let full = self.names.len() == BATCH;
        let handle = match full.then(|| reader.dir().try_clone()) {
            Some(Ok(copy)) => {
                // Two listings follow: this batch, and what the next thread reads meanwhile.
                pool.deliver(Listing { ticket, block: self.packer.take(), note: None, sequels: 2 }, Vec::new());
                pool.push(Job { ticket, work: Work::Continue(Box::new(Reading { dir: dir.clone(), head, reader })) });
                Handle::Opened(copy)
            }
            last => {
                failure = failure.or(last.and_then(Result::err));
                self.buffer = reader.take_buffer();
                Handle::Read(reader)
            }
        };
        let subdirs = self.stat_names(&pool.scan, &dir, handle.dir());
        if !subdirs.is_empty() {
            pool.scan.handles.keep(&dir, Arc::new(handle));
        }
        let note = failure.as_ref().map(Note::from_error);
        pool.deliver(Listing { ticket, block: self.packer.take(), note, sequels: 0 }, subdirs);
    }

    /// Reads up to a batch of names. An error does not end that, as it may concern one entry only.
    fn read_names(&mut self, reader: &mut ReadDir) -> io::Result<()> {
        self.bytes.clear();
        self.names.clear();
        let mut result = Ok(());
        while self.names.len() < BATCH {
            match reader.next() {
                None => break,
                Some(Ok(entry)) => {
                    let start = self.bytes.len();
                    self.bytes.extend_from_slice(entry.file_name().as_bytes());
                    let kind = kind(entry.file_type());
                    self.names.push(Name { bytes: start..self.bytes.len(), ino: entry.ino(), kind });
                }
                Some(Err(error)) if note(&error) == Note::Vanished => {}
                Some(Err(error)) => result = Err(error),
            }
        }
        result
    }

    /// Packs the names, and returns the jobs for the subdirectories among them.
    fn stat_names(&mut self, scan: &Scan, parent: &Arc<Parent>, dir: &Dir) -> Vec<Job> {
        // Inode order is disk order, which matters when the cache is cold.
        self.names.sort_unstable_by_key(|name| name.ino);
        let mut subdirs = Vec::new();
        for &Name { ref bytes, ino, kind } in &self.names {
            let name = &self.bytes[bytes.clone()];
            // A directory is left to its own job, so that a dead mount holds up nothing else.
            let metadata = (kind != Kind::Dir).then(|| retry(|| dir.symlink_metadata(OsStr::from_bytes(name))));
            let leaf = match metadata {
                Some(Ok(metadata)) if !metadata.is_dir() => match leaf(&metadata) {
                    _ if scan.options.one_file_system && metadata.dev() != parent.inode.dev => {
                        Leaf { kind, note: Some(Note::OtherFs), ..Leaf::default() }
                    }
                    leaf => leaf,
                },
                Some(Err(error)) => match note(&error) {
                    Note::Vanished => continue,
                    note => Leaf { kind, note: Some(note), ..Leaf::default() },
                },
                _ => {
                    self.packer.dir(name);
                    subdirs.push(Job::subdir(parent, name, ino));
                    continue;
                }
            };
            self.packer.leaf(name, leaf);
        }
        subdirs
    }
}

fn open(scan: &Scan, route: &Route, arrival: Arrival) -> Result<(Dir, Head), Stop> {
    let failed = |error| Stop::Noted(Head::default(), note(&error));
    let parent = scan.handles.parent_of(route).map_err(failed)?;
    let parent_dev = route.parent.as_ref().map(|parent| parent.inode.dev);
    let crosses = |head: &Head| parent_dev.is_some_and(|dev| dev != head.inode.dev);
    let head_by_name = || {
        let dir = parent.as_ref()?.dir();
        retry(|| dir.symlink_metadata(OsStr::from_bytes(&route.name))).ok().map(|metadata| head(&metadata))
    };
    // Opening would trigger an automount.
    if scan.options.one_file_system
        && let Some(head) = head_by_name().filter(crosses)
    {
        return Err(Stop::Noted(head, Note::OtherFs));
    }
    let opened = route.open(parent.as_deref());
    let dir = opened.map_err(|error| Stop::Noted(head_by_name().unwrap_or_default(), note(&error)))?;
    let head = head(&retry(|| dir.self_metadata()).map_err(failed)?);
    if crosses(&head) && scan.options.one_file_system {
        return Err(Stop::Noted(head, Note::OtherFs));
    }
    if crosses(&head) && platform::is_kernel_fs(&dir) {
        return Err(Stop::Noted(head, Note::KernelFs));
    }
    // A listing gives the inode that lies under a mount, so only a mismatch is worth another call.
    if let Arrival::Listed(ino) = arrival
        && (crosses(&head) || ino != head.inode.ino && platform::is_mount_root(&dir))
    {
        return Err(Stop::PutOff { dev: head.inode.dev });
    }
    if scan.first_visit(head.inode) { Ok((dir, head)) } else { Err(Stop::Noted(head, Note::Repeated)) }
}

fn note(error: &io::Error) -> Note {
    // ENOTDIR is a directory that has been replaced by something else.
    let vanished = error.kind() == io::ErrorKind::NotFound || Errno::from_io_error(error) == Some(Errno::NOTDIR);
    if vanished { Note::Vanished } else { Note::from_error(error) }
}

pub fn leaf(metadata: &Metadata) -> Leaf {
    let link = (metadata.nlink() > 1).then(|| Link { inode: inode(metadata), count: metadata.nlink() });
    Leaf { kind: kind(metadata.file_type()), stat: stat(metadata), link, note: None }
}

fn head(metadata: &Metadata) -> Head {
    Head { inode: inode(metadata), stat: stat(metadata) }
}

pub fn inode(metadata: &Metadata) -> Inode {
    Inode { dev: metadata.dev(), ino: metadata.ino() }
}

fn stat(metadata: &Metadata) -> Stat {
    Stat { disk: metadata.blocks().saturating_mul(512), length: metadata.len(), mtime: metadata.mtime() }
}

fn kind(file_type: FileType) -> Kind {
    match file_type {
        _ if file_type.is_file() => Kind::File,
        _ if file_type.is_dir() => Kind::Dir,
        _ if file_type.is_symlink() => Kind::Symlink,
        _ => Kind::Special,
    }
}
