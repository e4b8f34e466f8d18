//! The least that a scan must do: list every directory and stat every entry, on one thread for each
//! core.

use std::{
    ffi::CString,
    mem::MaybeUninit,
    os::fd::OwnedFd,
    sync::{Arc, Condvar, Mutex},
    thread,
};

use rustix::fs::{AtFlags, FileType, Mode, OFlags, RawDir, fstat, open, openat, statat};

const DIRECTORY: OFlags = OFlags::DIRECTORY.union(OFlags::NOFOLLOW);

type Job = (Arc<OwnedFd>, CString);

pub fn run(root: &str) {
    let first = (
        Arc::new(open(root, DIRECTORY, Mode::empty()).unwrap()),
        c".".into(),
    );
    // The jobs, how many are unfinished, and the blocks so far.
    let state = Mutex::new((vec![first], 1, 0));
    let changed = Condvar::new();
    let work = || {
        let mut buffer = vec![MaybeUninit::uninit(); 1 << 17];
        let mut found = Vec::new();
        loop {
            let waiting = changed.wait_while(state.lock().unwrap(), |(jobs, unfinished, _)| {
                jobs.is_empty() && *unfinished > 0
            });
            let Some(job) = waiting.unwrap().0.pop() else {
                return;
            };
            let blocks = list(job, &mut buffer, &mut found);
            let (jobs, unfinished, total) = &mut *state.lock().unwrap();
            (*unfinished, *total) = (*unfinished + found.len() - 1, *total + blocks);
            if jobs.is_empty() {
                changed.notify_all();
            }
            jobs.append(&mut found);
        }
    };
    thread::scope(|scope| {
        (0..thread::available_parallelism().unwrap().get()).for_each(|_| _ = scope.spawn(work))
    });
    println!("{} blocks", state.lock().unwrap().2);
}

fn list((parent, name): Job, buffer: &mut [MaybeUninit<u8>], found: &mut Vec<Job>) -> i64 {
    let Ok(dir) = openat(&parent, &name, DIRECTORY, Mode::empty()).map(Arc::new) else {
        return 0;
    };
    let mut blocks = fstat(&dir).unwrap().st_blocks;
    let mut entries = RawDir::new(&dir, buffer);
    while let Some(Ok(entry)) = entries.next() {
        let name = entry.file_name();
        if name == c"." || name == c".." {
            continue;
        }
        if entry.file_type() == FileType::Directory {
            found.push((dir.clone(), name.into()));
        } else if let Ok(stat) = statat(&dir, name, AtFlags::SYMLINK_NOFOLLOW) {
            blocks += stat.st_blocks;
        }
    }
    blocks
}
