//! What one thread does with a job: it opens a directory, reads its names, and stats them.

use std::{
    ffi::CStr,
    io,
    ops::Range,
    os::{fd::AsFd, unix::ffi::OsStrExt},
    sync::Arc,
};

use rustix::{
    fs::{AtFlags, Stat, statat},
    io::{Errno, retry_on_intr},
};
use walkdir::{
    cursor::{Dir, ReadDir, ReadDirBuffer},
    os::unix::DirEntryExt,
};

use super::{
    admit::{Refusal, admit, is_plain},
    direct::{self, Ext4Sources},
    handles::{Handle, Parent, Route},
    job::{Arrival, DirJob, JobKind, Reading},
    known::Known,
    list::ListingBuilder,
    pool::Pool,
    shared::Scan,
};
use crate::{
    system::Metadata,
    tree::{DirId, Head, Kind, Note, Packer, Ticket},
};

/// A longer directory is listed in parts of this many entries, which several threads can stat at
/// once.
const PART: usize = 4096;
/// So many entries are asked about before the answers are packed.
const AT_ONCE: usize = 32;

pub struct Worker<'a> {
    scan: &'a Scan,
    pool: &'a Pool,
    direct: direct::Lister<'a>,
    known: Option<&'a Known>,
    buffer: Option<ReadDirBuffer>,
    /// The names of one part, end to end, each with a NUL after it.
    bytes: Vec<u8>,
    names: Vec<Name>,
    /// For the files that are asked about at once.
    stats: Vec<Result<Stat, Errno>>,
    packer: Packer,
}

struct Name {
    bytes: Range<usize>,
    ino: u64,
    kind: Kind,
}

impl<'a> Worker<'a> {
    pub fn new(
        scan: &'a Scan,
        sources: &'a Ext4Sources,
        known: Option<&'a Known>,
        pool: &'a Pool,
    ) -> Worker<'a> {
        Worker {
            scan,
            pool,
            direct: direct::Lister::new(scan, sources),
            known,
            buffer: None,
            bytes: Vec::new(),
            names: Vec::new(),
            stats: Vec::new(),
            packer: Packer::default(),
        }
    }

    /// Lists a directory from the first of these that can: an earlier tree, the tables of ext4, or
    /// the kernel.
    pub fn run(&mut self, job: DirJob) {
        match job.kind {
            JobKind::Enter(route, Arrival::Listed(ino))
                if let Some(known) = self.known
                    && let Some(dir) = known.listed(&route, ino)
                    && is_plain(self.scan, &route, &known.tree.head(dir)) =>
            {
                self.list_known(job.ticket, route, known, dir);
            }
            JobKind::Enter(route, arrival) => {
                match self.direct.list(&route, arrival, &mut self.packer) {
                    Some(subdirs) => self.deliver(job.ticket, subdirs, None),
                    None => self.enter(job.ticket, route, arrival),
                }
            }
            JobKind::Continue(reading) => self.list_part(job.ticket, *reading),
        }
    }

    /// Opens a directory through the kernel, and lists it, puts it off or notes why it is not read.
    fn enter(&mut self, ticket: Ticket, route: Route, arrival: Arrival) {
        match self.open(&route, arrival) {
            Ok((_, head))
                if let Some(known) = self.known
                    && let Some(dir) = known.opened(&head) =>
            {
                self.list_known(ticket, route, known, dir);
            }
            Ok((reader, head)) => {
                let dir = Parent::new(route, head.inode);
                self.list_part(ticket, Reading { dir, head, reader });
            }
            Err(Refusal::PutOff { dev }) => {
                self.pool
                    .put_off(dev, route.path(), DirJob::in_turn(ticket, route))
            }
            Err(Refusal::Noted(head, note)) => {
                self.packer.start(head);
                self.deliver(ticket, Vec::new(), Some(note));
            }
        }
    }

    fn open(&mut self, route: &Route, arrival: Arrival) -> Result<(ReadDir, Head), Refusal> {
        let (dir, head) = admit(self.scan, route, arrival)?;
        match dir.read_dir(self.buffer.take().unwrap_or_default()) {
            Ok(reader) => Ok((reader, head)),
            Err(error) => Err(Refusal::Noted(head, Note::of_listed(&error))),
        }
    }

    /// Lists up to [`PART`] entries of an open directory, and leaves the rest to another job.
    fn list_part(&mut self, ticket: Ticket, mut reading: Reading) {
        let dir = reading.dir.clone();
        let mut failure = self.read_names(&mut reading.reader).err();
        self.packer.start(reading.head);
        let may_have_more = self.names.len() == PART;
        // The reader of a long directory goes to another thread, so this one stats through a copy.
        let handle = match may_have_more.then(|| reading.reader.dir().try_clone()) {
            Some(Ok(copy)) => {
                self.hand_on(ticket, reading);
                Handle::Opened(copy)
            }
            Some(Err(error)) => {
                failure.get_or_insert(error);
                Handle::Read(reading.reader)
            }
            None => {
                self.buffer = reading.reader.take_buffer();
                Handle::Read(reading.reader)
            }
        };
        let subdirs = self.stat_names(&dir, handle.dir());
        if !subdirs.is_empty() {
            self.scan.handles.keep(&dir, Arc::new(handle));
        }
        self.deliver(ticket, subdirs, failure.as_ref().map(Note::from_error));
    }

    /// Lists a directory from the earlier tree. A long one goes in parts, so that the interface
    /// can answer keys between them.
    fn list_known(&mut self, ticket: Ticket, route: Route, known: &Known, dir: DirId) {
        let head = known.tree.head(dir);
        let as_parent = Parent::new(route, head.inode);
        let mut entries = known.tree.unfiltered_entries(dir).peekable();
        self.packer.start(head);
        loop {
            let mut listing = ListingBuilder::new(self.scan, &as_parent, &mut self.packer);
            for entry in entries.by_ref().take(PART) {
                known.add(&entry, &mut listing);
            }
            let has_more = entries.peek().is_some();
            let parts_to_come = u8::from(has_more);
            self.pool.deliver(listing.subdirs, |batch| {
                batch.push(ticket, &mut self.packer, None, parts_to_come)
            });
            if !has_more {
                break;
            }
        }
    }

    /// Lets another thread read on. Two listings then follow: this thread's part, and what the
    /// other reads.
    fn hand_on(&mut self, ticket: Ticket, reading: Reading) {
        let parts_to_come = 2;
        self.pool.deliver(Vec::new(), |batch| {
            batch.push(ticket, &mut self.packer, None, parts_to_come)
        });
        self.pool.push(DirJob {
            ticket,
            kind: JobKind::Continue(Box::new(reading)),
        });
    }

    fn deliver(&mut self, ticket: Ticket, subdirs: Vec<DirJob>, note: Option<Note>) {
        let parts_to_come = 0;
        self.pool.deliver(subdirs, |batch| {
            batch.push(ticket, &mut self.packer, note, parts_to_come)
        });
    }

    /// Reads the names of one part. Reading goes on after an error, which may concern one entry
    /// only.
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
                    self.bytes.push(0);
                    self.names.push(Name {
                        bytes: start..self.bytes.len(),
                        ino: entry.ino(),
                        kind: entry.file_type().into(),
                    });
                }
                Some(Err(error)) if Note::of_listed(&error) == Note::Vanished => {}
                Some(Err(error)) => result = Err(error),
            }
        }
        result
    }

    /// Packs the names, and returns the jobs for the subdirectories among them.
    fn stat_names(&mut self, parent: &Arc<Parent>, dir: &Dir) -> Vec<DirJob> {
        // Inode order is disk order, which matters when the cache is cold.
        self.names.sort_unstable_by_key(|name| name.ino);
        let mut listing = ListingBuilder::new(self.scan, parent, &mut self.packer);
        let mut files = Vec::with_capacity(AT_ONCE);
        for entries in self.names.chunks(AT_ONCE) {
            files.clear();
            for entry in entries {
                let Ok(name) = CStr::from_bytes_with_nul(&self.bytes[entry.bytes.clone()]) else {
                    continue;
                };
                if entry.kind == Kind::Dir {
                    let follow = false;
                    listing.add_subdir(name.to_bytes(), entry.ino, follow);
                } else if !listing.exclude(name.to_bytes(), entry.kind) {
                    files.push((name, entry));
                }
            }
            stat_all(dir, files.iter().map(|&(name, _)| name), &mut self.stats);
            for (&(name, entry), stat) in files.iter().zip(&self.stats) {
                let found = stat.map(Metadata::from).map_err(io::Error::from);
                listing.add_found(dir, name.to_bytes(), entry.kind, entry.ino, found);
            }
        }
        listing.subdirs
    }
}

/// The kernel is about a sixth faster when no other code runs between two calls.
fn stat_all<'name>(
    dir: &Dir,
    names: impl Iterator<Item = &'name CStr>,
    stats: &mut Vec<Result<Stat, Errno>>,
) {
    let dir = dir.as_fd();
    let stat = |name| retry_on_intr(|| statat(dir, name, AtFlags::SYMLINK_NOFOLLOW));
    stats.clear();
    stats.extend(names.map(stat));
}
