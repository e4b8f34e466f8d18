//! Narrows the candidates down to sets: first by their samples, then by all of their content.

use std::{
    cmp::Reverse,
    io,
    sync::{Mutex, PoisonError},
};

use hashbrown::HashMap;

use super::{
    Candidates, DuplicateSets, FileCopy, ReadProgress, Set,
    candidates::Candidate,
    content::{ContentReader, Digest, sample_length},
    open::{FileOpener, LeftOut, OpenFile},
    storage::Storage,
};
use crate::{
    system::{FileSystem, cores, descriptor_limit},
    threads::{Stop, Workers, lock},
    tree::Inode,
};

/// A thread samples so many neighbours in a row, which mostly lie in the directory that it has
/// open.
const SAMPLES_IN_A_ROW: usize = 64;
const DIGESTS_IN_A_ROW: usize = 1;
/// A few threads keep a disk busy even on one core. Many would make a spinning disk seek all the
/// time.
const FEWEST_THREADS: usize = 4;
const MOST_THREADS: usize = 8;
/// A thread holds two descriptors, and most of the limit is left to the rest of the program.
const DESCRIPTORS_PER_THREAD: usize = 8;

/// A name that has been opened. No more than this is kept, as there may be millions.
struct Sampled<'a> {
    file: &'a Candidate,
    sample: u64,
    inode: Inode,
}

impl Sampled<'_> {
    /// Files that differ in this differ in content.
    fn likeness(&self) -> (u64, u64) {
        (self.file.length, self.sample)
    }
}

/// The names of an inode that has to be read in full. There is at least one.
type Names<'a> = &'a [Sampled<'a>];

/// An inode that has been read in full.
struct Digested {
    digest: Digest,
    file_system: FileSystem,
    copy: FileCopy,
}

/// What all threads of a comparison share.
struct Comparison<'a> {
    candidates: &'a Candidates,
    progress: &'a ReadProgress,
    stop: &'a Stop,
    unreadable: Mutex<Vec<(Vec<u8>, io::Error)>>,
}

/// What each thread has to itself.
struct Tools<'a> {
    opener: FileOpener<'a>,
    reader: ContentReader,
}

impl Candidates {
    /// Reads the files on several threads. A file that has changed since the scan in kind or
    /// length, or that changes while it is read, is left out. After a stop nothing is found.
    pub fn compare(self, progress: &ReadProgress, stop: &Stop) -> DuplicateSets {
        let comparison = Comparison {
            candidates: &self,
            progress,
            stop,
            unreadable: Mutex::default(),
        };
        let workers = Workers {
            threads: thread_count(self.threads),
            stop,
        };
        let new_tools = || Tools {
            opener: FileOpener::new(&self),
            reader: ContentReader::new(),
        };

        // Until samples have ruled files out, each file may have to be read in full too.
        let lengths = self.files.iter().map(|file| file.length);
        progress.plan(lengths.flat_map(|length| [sample_length(length), length]));
        let mut sampled =
            workers.filter_map(&self.files, SAMPLES_IN_A_ROW, new_tools, |tools, file| {
                comparison.sample(tools, file)
            });
        if stop.is_requested() {
            return DuplicateSets::default();
        }

        let alike = alike(&mut sampled);
        progress.plan(alike.iter().map(|names| names[0].file.length));
        let digested = workers.filter_map(&alike, DIGESTS_IN_A_ROW, new_tools, |tools, names| {
            comparison.digest(tools, names)
        });
        if stop.is_requested() {
            return DuplicateSets::default();
        }

        let unreadable = comparison.unreadable.into_inner();
        let mut unreadable = unreadable.unwrap_or_else(PoisonError::into_inner);
        unreadable.sort_by(|a, b| a.0.cmp(&b.0));
        DuplicateSets {
            sets: sets(digested),
            unreadable,
        }
    }
}

impl Comparison<'_> {
    fn sample<'a>(&self, tools: &mut Tools, file: &'a Candidate) -> Option<Sampled<'a>> {
        let sampled = tools.opener.open(file).and_then(|opened| {
            Ok(Sampled {
                file,
                sample: tools.reader.sample(&opened)?,
                inode: opened.metadata.inode,
            })
        });
        self.progress.advance(sample_length(file.length));
        self.note_if_unreadable(file, sampled)
    }

    /// Reads an inode in full and reports the progress. `None` if the inode is left out.
    fn digest(&self, tools: &mut Tools, names: Names) -> Option<Digested> {
        let mut reached = 0;
        let reach = |offset: u64| {
            self.progress.advance(offset - reached);
            reached = offset;
            if self.stop.is_requested() {
                Err(LeftOut::Stopped)
            } else {
                Ok(())
            }
        };
        let digested = self.open_any(tools, names).and_then(|(opened, names)| {
            let read = self.read(tools, &opened, names, reach);
            self.note_if_unreadable(names[0].file, read)
        });
        // The rest of the file counts as dealt with, also if the reading ended early.
        self.progress.advance(names[0].file.length - reached);
        digested
    }

    /// Opens an inode by the first name that still leads to it, and gives the names from that one
    /// on.
    fn open_any<'a>(&self, tools: &mut Tools, names: Names<'a>) -> Option<(OpenFile, Names<'a>)> {
        for (index, name) in names.iter().enumerate() {
            let opened = tools.opener.open(name.file);
            if let Some(opened) = self.note_if_unreadable(name.file, opened)
                && opened.metadata.inode == name.inode
            {
                return Some((opened, &names[index..]));
            }
        }
        None
    }

    /// Hashes an open file and finds where it is stored. An error if it has changed meanwhile.
    fn read(
        &self,
        tools: &mut Tools,
        opened: &OpenFile,
        names: Names,
        reach: impl FnMut(u64) -> Result<(), LeftOut>,
    ) -> Result<Digested, LeftOut> {
        let file_system = FileSystem::of(opened).unwrap_or(FileSystem::Other);
        let digest = tools.reader.digest(opened, file_system, reach)?;
        let path_of = |name: &Sampled| self.candidates.path(name.file);
        let paths: Vec<_> = names.iter().map(path_of).collect();
        let storage = Storage::of(opened, opened.metadata.inode, file_system);
        let metadata = opened.check_unchanged()?;
        Ok(Digested {
            digest,
            file_system,
            copy: FileCopy::new(paths, metadata, storage),
        })
    }

    fn note_if_unreadable<T>(&self, file: &Candidate, result: Result<T, LeftOut>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(LeftOut::Unreadable(error)) => {
                lock(&self.unreadable).push((self.candidates.path(file), error));
                None
            }
            Err(LeftOut::Changed | LeftOut::KernelFile | LeftOut::Stopped) => None,
        }
    }
}

/// `chosen` is the user's number.
fn thread_count(chosen: Option<usize>) -> usize {
    let wanted = chosen.unwrap_or(cores().clamp(FEWEST_THREADS, MOST_THREADS));
    wanted.min(descriptor_limit() / DESCRIPTORS_PER_THREAD)
}

/// The inodes that share their length and sample with another.
fn alike<'a>(sampled: &'a mut [Sampled<'a>]) -> Vec<Names<'a>> {
    sampled.sort_unstable_by_key(|name| (name.likeness(), name.inode.dev, name.inode.ino));
    let mut inodes = Vec::new();
    for group in sampled.chunk_by(|a, b| a.likeness() == b.likeness()) {
        let has_several_inodes = group.iter().any(|name| name.inode != group[0].inode);
        if has_several_inodes {
            inodes.extend(group.chunk_by(|a, b| a.inode == b.inode));
        }
    }
    // The order of inodes is roughly that on the disk.
    inodes.sort_unstable_by_key(|names| (names[0].inode.dev, names[0].inode.ino));
    // A file that changed between the samples of two of its names is here twice, and must not be a
    // copy of itself.
    inodes.dedup_by_key(|names| names[0].inode);
    inodes
}

/// Groups the files by content, and keeps the sets that are stored twice, the most wasteful first.
fn sets(digested: Vec<Digested>) -> Vec<Set> {
    let mut by_content = HashMap::<_, Vec<Digested>>::new();
    for file in digested {
        let content = (file.copy.metadata.length, file.digest);
        by_content.entry(content).or_default().push(file);
    }
    let sets = by_content.into_values().map(without_views).map(Set::new);
    let mut sets: Vec<Set> = sets.filter(Set::is_stored_twice).collect();
    sets.sort_by_cached_key(|set| (Reverse(set.wasted()), set.copies[0].paths[0].clone()));
    sets
}

/// An overlay, FUSE or the network can show a file once more, on another device. Removing that view
/// would remove the file. A view is known by having the file's inode number and time of change.
fn without_views(mut files: Vec<Digested>) -> Vec<FileCopy> {
    let identity = |file: &Digested| (file.copy.metadata.inode.ino, file.copy.metadata.changed);
    let may_be_view =
        |file: &Digested| matches!(file.file_system, FileSystem::Overlay | FileSystem::Other);
    // Possible views sort last, and are dropped if an earlier file has their identity.
    files.sort_by(|a, b| {
        let key = |file| (identity(file), may_be_view(file));
        key(a).cmp(&key(b)).then(a.copy.paths.cmp(&b.copy.paths))
    });
    files.dedup_by(|later, earlier| may_be_view(later) && identity(later) == identity(earlier));
    files.into_iter().map(|file| file.copy).collect()
}
