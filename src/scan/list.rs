//! The work on one directory: read its names and stat them.

use std::{io, ops::Range, os::unix::ffi::OsStrExt, sync::Arc};

use walkdir::{
    cursor::{Dir, ReadDir, ReadDirBuffer},
    os::unix::DirEntryExt,
};

use super::{
    Scan,
    admit::{Arrival, Refusal, admit},
    handles::{Handle, Parent, Route},
    metadata::{Metadata, note},
    pool::Pool,
};
use crate::tree::{Head, Kind, Leaf, Note, Packer, Ticket, push_name};

/// A longer directory is listed in parts of this many entries, which several threads can stat at once.
const PART: usize = 4096;

pub struct Job {
    pub ticket: Ticket,
    work: Work,
}

enum Work {
    Enter(Route, Arrival),
    /// Read on in a long directory.
    Continue(Box<Reading>),
}

struct Reading {
    dir: Arc<Parent>,
    head: Head,
    reader: ReadDir,
}

impl Job {
    pub fn root(ticket: Ticket, route: Route) -> Job {
        Job {
            ticket,
            work: Work::Enter(route, Arrival::InTurn),
        }
    }

    /// The pool gives it its ticket.
    fn subdir(parent: &Arc<Parent>, name: &[u8], ino: u64, follow: bool) -> Job {
        let route = Route {
            parent: Some(parent.clone()),
            name: name.into(),
            follow,
        };
        Job {
            ticket: 0,
            work: Work::Enter(route, Arrival::Listed(ino)),
        }
    }
}

struct Name {
    bytes: Range<usize>,
    ino: u64,
    kind: Kind,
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
        let opened = admit(&pool.scan, &route, arrival).and_then(|(dir, head)| {
            let reader = dir.read_dir(self.buffer.take().unwrap_or_default());
            Ok((
                reader.map_err(|error| Refusal::Noted(head, note(&error)))?,
                head,
            ))
        });
        match opened {
            Ok((reader, head)) => self.list(
                pool,
                ticket,
                Reading {
                    dir: Parent::new(route, head.inode),
                    head,
                    reader,
                },
            ),
            Err(Refusal::PutOff { dev }) => {
                pool.put_off(
                    dev,
                    route.path(),
                    Job {
                        ticket,
                        work: Work::Enter(route, Arrival::InTurn),
                    },
                );
            }
            Err(Refusal::Noted(head, note)) => {
                self.packer.start(head);
                pool.deliver(Vec::new(), |batch| {
                    batch.push(ticket, &mut self.packer, Some(note), 0)
                });
            }
        }
    }

    fn list(
        &mut self,
        pool: &Pool,
        ticket: Ticket,
        Reading {
            dir,
            head,
            mut reader,
        }: Reading,
    ) {
        let mut failure = self.read_names(&mut reader).err();
        self.packer.start(head);
        let full = self.names.len() == PART;
        let handle = match full.then(|| reader.dir().try_clone()) {
            Some(Ok(copy)) => {
                // Two listings follow: this part, and what the next thread reads meanwhile.
                pool.deliver(Vec::new(), |batch| {
                    batch.push(ticket, &mut self.packer, None, 2)
                });
                pool.push(Job {
                    ticket,
                    work: Work::Continue(Box::new(Reading {
                        dir: dir.clone(),
                        head,
                        reader,
                    })),
                });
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
        pool.deliver(subdirs, |batch| {
            batch.push(ticket, &mut self.packer, note, 0)
        });
    }

    /// Reads up to one part's names. An error does not end that, as it may concern one entry only.
    fn read_names(&mut self, reader: &mut ReadDir) -> io::Result<()> {
        self.bytes.clear();
        self.names.clear();
        let mut result = Ok(());
        while self.names.len() < PART {
            match reader.next() {
                None => break,
                Some(Ok(entry)) => {
                    let start = self.bytes.len();
                    self.bytes.extend_from_slice(entry.file_name().as_bytes());
                    let kind = Kind::from(entry.file_type());
                    self.names.push(Name {
                        bytes: start..self.bytes.len(),
                        ino: entry.ino(),
                        kind,
                    });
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
        let exclude = &scan.options.exclude;
        let mut path = if exclude.is_empty() {
            Vec::new()
        } else {
            parent.route.path()
        };
        let (path_length, mut subdirs) = (path.len(), Vec::new());
        let mut is_excluded = |name| {
            path.truncate(path_length);
            push_name(&mut path, name);
            exclude.matches(&path, false)
        };
        for &Name {
            ref bytes,
            ino,
            kind,
        } in &self.names
        {
            let name = &self.bytes[bytes.clone()];
            let found = match kind {
                // A directory is left to its own job, so that a dead mount holds up nothing else.
                Kind::Dir => Found::Dir { follow: false },
                _ if !exclude.is_empty() && is_excluded(name) => Found::noted(kind, Note::Excluded),
                _ => look_up(scan, parent, dir, name)
                    .unwrap_or_else(|error| Found::noted(kind, note(&error))),
            };
            match found {
                Found::Leaf(Leaf {
                    note: Some(Note::Vanished),
                    ..
                }) => {}
                Found::Leaf(leaf) => self.packer.leaf(name, leaf),
                Found::Dir { follow } => {
                    self.packer.dir(name);
                    subdirs.push(Job::subdir(parent, name, ino, follow));
                }
            }
        }
        subdirs
    }
}

enum Found {
    Leaf(Leaf),
    Dir { follow: bool },
}

impl Found {
    fn noted(kind: Kind, note: Note) -> Found {
        Found::Leaf(Leaf {
            kind,
            note: Some(note),
            ..Leaf::default()
        })
    }
}

fn look_up(scan: &Scan, parent: &Parent, dir: &Dir, name: &[u8]) -> io::Result<Found> {
    let mut metadata = Metadata::at(dir, name, false)?;
    let follow = scan.options.dereference && metadata.kind == Kind::Symlink;
    if follow {
        match Metadata::at(dir, name, true) {
            Ok(target) => metadata = target,
            // A link that leads nowhere counts as itself. Only dangling is no error.
            Err(error) => {
                let note = Some(note(&error)).filter(|&note| note != Note::Vanished);
                return Ok(Found::Leaf(Leaf {
                    note,
                    ..scan.leaf(&metadata)
                }));
            }
        }
    }
    Ok(if metadata.kind == Kind::Dir {
        Found::Dir { follow }
    } else if scan.options.one_file_system && metadata.inode.dev != parent.inode.dev {
        Found::noted(metadata.kind, Note::OtherFs)
    } else {
        Found::Leaf(scan.leaf(&metadata))
    })
}
