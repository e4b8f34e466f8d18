//! Turns a file system into listings, one directory at a time, on many threads.
//!
//! [`origin`] makes the first jobs, [`pool`] hands jobs to workers, and a worker [`admit`]s a
//! directory and [`list`]s it, through the kernel or with [`direct`].

mod admit;
mod direct;
mod exclude;
mod handles;
mod job;
mod known;
mod list;

mod origin;
mod physical;
mod pool;
mod shared;
mod thread_count;
mod visits;
mod worker;

use std::{
    sync::{Arc, atomic::Ordering::Relaxed},
    thread,
};

pub use direct::could_read_directly;
pub use exclude::{Pattern, Patterns, is_tagged_cache};
use known::Known;

pub use origin::{Context, Error, Origin};
use pool::Pool;
use worker::Worker;

use crate::{
    system::{self, IS_LINUX},
    threads::{Stop, StopOnDrop},
    tree::Progress,
};

/// What a scan counts, and how it reads.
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
    /// Count shared blocks once, and compressed ones as they are stored.
    pub physical: bool,
    /// Read the tables of ext4 where that can be done.
    pub direct: bool,
    /// `None` starts with the cores, and adds threads while they wait for the disk.
    pub threads: Option<usize>,
}

/// Scans in the background, until the handle is dropped or `send` returns false. The first message
/// names the PATHs.
///
/// Nothing here touches the file system on the caller's thread, since a mount may not answer.
pub fn start(
    origin: Origin,
    options: &Options,
    mut send: impl FnMut(Result<Progress, Error>) -> bool + Send + 'static,
) -> Result<StopOnDrop, Error> {
    let handle = StopOnDrop::default();
    let stop = handle.watcher();
    let options = options.clone();
    let scan = move || {
        if let Err(error) = run(origin, &options, &stop, |progress| send(Ok(progress))) {
            send(Err(error));
        }
    };
    thread::Builder::new().spawn(scan).map_err(Error::Thread)?;
    Ok(handle)
}

/// Does the whole scan, with the calling thread as the supervisor of the workers.
fn run(
    origin: Origin,
    options: &Options,
    stop: &Stop,
    mut send: impl FnMut(Progress) -> bool,
) -> Result<(), Error> {
    let is_first_scan = matches!(origin, Origin::Paths(_));
    let start = origin.prepare(options)?;
    send(Progress {
        batch: start.batch,
        ..Progress::default()
    });

    let mut sources = direct::Ext4Sources::default();
    let remark = if IS_LINUX {
        options.direct.then(|| sources.open(&start.dirs)).flatten()
    } else {
        ignored_flags(options)
    };
    if remark.is_some() && is_first_scan {
        send(Progress {
            remark,
            ..Progress::default()
        });
    }
    let scan = Arc::new(start.scan);
    let is_known_tree_physical = start
        .known
        .as_ref()
        .is_some_and(|tree| tree.recorded().is_physical);
    let known = Arc::new(start.known.and_then(Known::new));
    let sources = Arc::new(sources);
    let cores = system::cores();
    let work = {
        let scan = scan.clone();
        move |pool: &Pool, index| {
            // The workers beyond the number of cores are there to wait for the disk. If the disk
            // answers at once, they would starve the interface.
            if index >= cores {
                system::lower_priority_of_thread();
            }
            let mut worker = Worker::new(&scan, &sources, (*known).as_ref(), pool);
            pool.work(index, |job| worker.run(job));
        }
    };
    let pool = Pool::start(start.roots, work).map_err(Error::Thread)?;
    let send = |mut progress: Progress| {
        progress.is_physical = is_known_tree_physical || scan.volumes.has_any.load(Relaxed);
        if progress.done {
            progress.remark = scan.volumes.remark();
        }
        send(progress)
    };
    pool.supervise(options.threads, stop, || scan.start_next_path(), send);
    Ok(())
}

/// A remark on the flags that need Linux. They are no error elsewhere, since they may stand in a
/// config file that is shared with Linux machines.
fn ignored_flags(options: &Options) -> Option<String> {
    let flags = match (options.direct, options.physical) {
        (true, true) => "--direct and --physical need",
        (true, false) => "--direct needs",
        (false, true) => "--physical needs",
        (false, false) => return None,
    };
    Some(format!("{flags} Linux, so this is a plain scan"))
}

/// Waits for the scan of one PATH.
#[cfg(test)]
pub fn whole_tree(path: std::path::PathBuf, options: &Options) -> crate::tree::Tree {
    let (sender, receiver) = std::sync::mpsc::channel();
    let send = move |progress| sender.send(progress).is_ok();
    let _running = start(Origin::Paths(vec![path]), options, send).unwrap();
    let (count_links, filter) = (false, None);
    let mut tree = crate::tree::Tree::new(count_links, filter);
    let mut intake = crate::tree::Intake::default();
    while !tree.is_finished() {
        intake.add(&mut tree, &receiver.recv().unwrap().unwrap().batch);
    }
    tree
}
