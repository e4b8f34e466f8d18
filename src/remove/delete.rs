//! Deletes a subtree. A large directory is shared among threads.

use std::{
    io,
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread::{self, Scope, ScopedJoinHandle},
};

use rustix::{
    fs::{AtFlags, unlinkat},
    io::Errno,
};
use walkdir::cursor::Dir;

use super::{
    Error, Tally, Target,
    meter::Released,
    walk::{Visit, Walk, mount_point},
};
use crate::{
    system::{Metadata, OpenFiles, Unlocked},
    threads::lock,
    tree::Kind,
};

const MOST_HELPERS: usize = 7;
/// Less work than deleting so many files is not worth a thread. A directory counts for several.
const WORTH_SHARING: usize = 256;
const WORK_OF_DIR: usize = 32;

pub struct Deleter<'a> {
    tally: &'a Tally,
    open_files: &'a OpenFiles,
    idle_helpers: AtomicUsize,
    /// Two threads that each delete a link of one file must agree on who deleted the last.
    links: Mutex<()>,
}

/// What one thread did. The paths of its errors start with the target's name.
#[derive(Default)]
pub struct Deleted {
    pub released: Released,
    pub errors: Vec<Error>,
    /// A stop left something undone.
    pub is_cut_short: bool,
}

/// A directory that is being emptied.
struct Emptying<'scope> {
    /// How many errors there were before it was entered.
    errors_before: usize,
    unlocked: Option<Unlocked>,
    helpers: Vec<ScopedJoinHandle<'scope, Deleted>>,
}

impl<'a> Deleter<'a> {
    pub fn new(tally: &'a Tally, open_files: &'a OpenFiles) -> Deleter<'a> {
        Deleter {
            tally,
            open_files,
            idle_helpers: AtomicUsize::new(MOST_HELPERS),
            links: Mutex::default(),
        }
    }

    pub fn delete(&self, parent: Arc<Dir>, target: &Target) -> Deleted {
        // A directory is checked once more when it is opened, so it must stay held until then.
        if !target.is_dir() {
            target.release_handle();
        }
        let deleted =
            thread::scope(|scope| self.run(scope, Walk::new(parent, target.name()), Some(target)));
        target.release_handle();
        deleted
    }

    /// Deletes all that the walk visits, and waits for the helpers that it has started.
    /// `target` is the first entry of the walk. A helper has none.
    fn run<'scope>(
        &'scope self,
        scope: &'scope Scope<'scope, '_>,
        mut walk: Walk<Emptying<'scope>>,
        mut target: Option<&Target>,
    ) -> Deleted {
        let mut done = Deleted::default();
        let mut helpers = Vec::new();
        loop {
            // After a stop the walk still goes back up, to lock the unlocked directories again.
            if self.tally.is_stopped() && !walk.remaining().is_empty() {
                done.is_cut_short = true;
                walk.skip_rest();
            }
            if let Some(helper) = self.share(scope, &mut walk) {
                // The helper must end before the current directory can be removed.
                let awaited = walk.notes().map_or(&mut helpers, |dir| &mut dir.helpers);
                awaited.push(helper);
            }
            let (name, result) = match walk.next() {
                Ok(None) => break,
                Ok(Some(Visit::Entry(name))) => {
                    let result = self.remove_or_enter(&mut walk, &name, target.take(), &mut done);
                    (name, result)
                }
                Ok(Some(Visit::Exit(name, emptying))) => {
                    let result = self.remove_emptied(walk.dir(), &name, emptying, &mut done);
                    (name, result)
                }
                Err(cause) => {
                    let path = walk.path_of(b"");
                    done.errors.push(Error { path, cause });
                    break;
                }
            };
            // An entry that is gone already is no error.
            if let Err(cause) = result
                && cause.kind() != io::ErrorKind::NotFound
            {
                let path = walk.path_of(&name);
                done.errors.push(Error { path, cause });
            }
        }
        done.wait_for(helpers);
        done
    }

    /// Gives half of what is left of the current directory to another thread, if that is worth it.
    fn share<'scope>(
        &'scope self,
        scope: &'scope Scope<'scope, '_>,
        walk: &mut Walk<Emptying<'scope>>,
    ) -> Option<ScopedJoinHandle<'scope, Deleted>> {
        if self.idle_helpers.load(Relaxed) == 0 {
            return None;
        }
        let sample = walk.remaining().iter().take(WORTH_SHARING);
        let work: usize = sample
            .map(|entry| if entry.is_dir { WORK_OF_DIR } else { 1 })
            .sum();
        if work < WORTH_SHARING {
            return None;
        }
        let take_one = |idle: usize| idle.checked_sub(1);
        self.idle_helpers
            .fetch_update(Relaxed, Relaxed, take_one)
            .ok()?;
        // The work is handed over only once there is a thread to do it.
        let (sender, half) = std::sync::mpsc::channel();
        let help = move || {
            let done = half.recv().map(|half| self.run(scope, half, None));
            self.idle_helpers.fetch_add(1, Relaxed);
            done.unwrap_or_default()
        };
        let helper = thread::Builder::new().spawn_scoped(scope, help).ok()?;
        _ = sender.send(walk.split());
        Some(helper)
    }

    /// Removes a file or an empty directory. Any other directory is unlocked and entered.
    fn remove_or_enter(
        &self,
        walk: &mut Walk<Emptying>,
        name: &[u8],
        target: Option<&Target>,
        done: &mut Deleted,
    ) -> io::Result<()> {
        let dir = walk.dir();
        let found = Metadata::quick(dir, name)?;
        // A target is deleted only as the kind that the user was shown, whatever is there now.
        let is_dir = target.map_or(found.kind == Kind::Dir, Target::is_dir);
        if !is_dir {
            return self.remove_file(dir, name, found, done);
        }
        match self.remove_dir(dir, name, &found, done) {
            Ok(()) => return Ok(()),
            // This tells a mount point also where the kernel is too old to be asked.
            Err(Errno::BUSY) => return Err(mount_point()),
            // Most likely it is not empty, so it is emptied and then tried again.
            Err(_) => {}
        }
        let unlocked = Unlocked::new(dir, name);
        let opened = walk.open(name).and_then(|opened| {
            target.map_or(Ok(()), |target| target.check(&opened.dir))?;
            Ok(opened)
        });
        match opened {
            Ok(opened) => {
                let emptying = Emptying {
                    errors_before: done.errors.len(),
                    unlocked,
                    helpers: Vec::new(),
                };
                walk.enter(name.to_vec(), opened, emptying);
                Ok(())
            }
            Err(error) => {
                if let Some(unlocked) = unlocked {
                    unlocked.lock_again(dir, name);
                }
                Err(error)
            }
        }
    }

    /// Removes a directory that the walk has left. If it stays, it gets its old permissions back.
    fn remove_emptied(
        &self,
        dir: &Dir,
        name: &[u8],
        emptying: Emptying,
        done: &mut Deleted,
    ) -> io::Result<()> {
        done.wait_for(emptying.helpers);
        let mut result = Ok(());
        // After an error or a stop inside, removing it would only add the error "not empty".
        let is_empty = done.errors.len() == emptying.errors_before && !done.is_cut_short;
        if is_empty {
            result = Metadata::quick(dir, name)
                .and_then(|found| Ok(self.remove_dir(dir, name, &found, done)?));
        }
        let stays = !is_empty || result.is_err();
        if stays && let Some(unlocked) = emptying.unlocked {
            unlocked.lock_again(dir, name);
        }
        result
    }

    fn remove_dir(
        &self,
        dir: &Dir,
        name: &[u8],
        found: &Metadata,
        done: &mut Deleted,
    ) -> Result<(), Errno> {
        unlinkat(dir, name, AtFlags::REMOVEDIR)?;
        self.tally.count_item();
        done.released.of_dirs += found.disk;
        Ok(())
    }

    fn remove_file(
        &self,
        dir: &Dir,
        name: &[u8],
        mut found: Metadata,
        done: &mut Deleted,
    ) -> io::Result<()> {
        let mut _turn = None;
        if found.links > 1 {
            // Another thread may be deleting another link, so the links are counted under the lock.
            _turn = Some(lock(&self.links));
            found = Metadata::quick(dir, name)?;
        }
        match unlinkat(dir, name, AtFlags::empty()) {
            Err(Errno::BUSY) => return Err(mount_point()),
            result => result?,
        }
        self.tally.count_item();
        // The space comes back only with the last link.
        if found.links > 1 {
            return Ok(());
        }
        if self.open_files.holders(found.inode).is_empty() {
            done.released.of_files += found.disk;
        } else {
            done.released.still_open += found.disk;
        }
        Ok(())
    }
}

impl Deleted {
    fn wait_for(&mut self, helpers: Vec<ScopedJoinHandle<Deleted>>) {
        for other in helpers.into_iter().filter_map(|helper| helper.join().ok()) {
            self.released.add(other.released);
            self.errors.extend(other.errors);
            self.is_cut_short |= other.is_cut_short;
        }
    }
}
