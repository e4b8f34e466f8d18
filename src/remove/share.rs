//! Lets duplicates share the blocks of a copy that stays, instead of deleting them.
//!
//! The kernel compares the bytes itself, and changes no name, owner or time. So nothing can be lost.

use std::{
    collections::{HashMap, HashSet},
    io,
    os::fd::{AsFd, OwnedFd},
    path::PathBuf,
    sync::Arc,
};

use rustix::io::Errno;
use walkdir::cursor::Dir;

use super::{EntryResult, Outcome, Tally, Target, meter::Meter, scanned_path::Opener};
use crate::{
    system::{Extent, Mounts, compressed_size, dedupe, extents, open_file, sync},
    text::as_path,
    threads::Stop,
    tree::{Claimed, Sharing},
};

/// Older kernels share no more in one call, and a stop is noticed between two.
const PIECE: u64 = 16 << 20;

/// What sharing would free.
#[derive(Clone, Copy, Debug, Default)]
pub struct Saving {
    pub least: u64,
    /// This figure includes what is compressed, or shared with some other file already.
    pub most: u64,
}

/// A duplicate, and a copy on its file system that stays.
struct Pair {
    dir: Arc<Dir>,
    file: OwnedFd,
    length: u64,
    kept: Dir,
    kept_path: PathBuf,
    device: String,
}

impl Saving {
    /// `None` unless all targets are duplicates, and some of them can share.
    pub fn of(targets: &[Target], stop: &Stop) -> Option<Saving> {
        if !targets.iter().all(|target| target.compared.is_some()) {
            return None;
        }
        let mounts = Mounts::read();
        let mut opener = Opener::default();
        let mut saving: Option<Saving> = None;
        let mut seen_inodes = HashSet::new();
        let mut claimed: HashMap<String, Claimed> = HashMap::new();
        for target in targets.iter().take_while(|_| !stop.is_requested()) {
            let inode = target.compared.as_ref().map(|it| it.metadata.inode);
            if seen_inodes.insert(inode)
                && let Ok(pair) = Pair::open(target, &mut opener, &mounts)
                && pair.can_share()
            {
                let claimed = claimed.entry(pair.device.clone()).or_insert_with(|| {
                    // btrfs knows whether it compresses data only once the data is written.
                    sync(&pair.file);
                    Claimed::default()
                });
                pair.add_saving(saving.get_or_insert_default(), claimed);
            }
        }
        saving.filter(|saving| saving.most > 0)
    }
}

/// Lets each target share the blocks of its copy, and measures the space that this frees.
pub fn share(targets: &[Target], tally: &Tally) -> Outcome {
    let mounts = Mounts::read();
    let mut opener = Opener::default();
    let mut meters: HashMap<String, Meter> = HashMap::new();
    let mut outcome = Outcome::default();
    for target in targets {
        if tally.is_stopped() {
            outcome.add(&target.path, Ok(EntryResult::Untouched));
            continue;
        }
        let result = Pair::open(target, &mut opener, &mounts).and_then(|pair| {
            let start = || Meter::start(pair.dir.clone());
            let meter = meters.entry(pair.device.clone()).or_insert_with(start);
            meter.released.of_files += target.compared.as_ref().map_or(0, |it| it.metadata.disk);
            let paths = [target.real_path(), pair.kept_path.clone()];
            let dirs = paths.iter().filter_map(|path| path.parent());
            outcome.changed_dirs.extend(dirs.map(PathBuf::from));
            pair.share(tally)
        });
        outcome.add(&target.path, result);
    }
    // No file is deleted, so it does not matter which programs have one open.
    let saw_all_programs = true;
    let freed = meters.values().map(|meter| meter.freed(saw_all_programs));
    outcome.freed = freed.sum();
    outcome
}

impl Pair {
    /// Opens the target, and the first copy that stays on the same file system.
    /// It fails if either file has changed since they were compared.
    fn open(target: &Target, opener: &mut Opener, mounts: &Mounts) -> io::Result<Pair> {
        let dir = target.find(opener)?;
        let device_of = |path: &PathBuf| mounts.holding(path).map(|mount| mount.device.clone());
        let device = device_of(&target.real_path());
        let compared = target.compared.as_ref();
        for (copy, metadata) in compared.into_iter().flat_map(|it| it.intact_copies()) {
            let kept_path = as_path(&copy.path).canonicalize()?;
            if device_of(&kept_path) == device {
                return Ok(Pair {
                    file: open_file(&dir, target.name())?,
                    dir,
                    length: metadata.length,
                    kept: copy.open()?.file,
                    kept_path,
                    device: device.unwrap_or_default(),
                });
            }
        }
        Err(io::Error::other("no copy stays on its file system"))
    }

    /// Asks to share the file with itself. Only a file system that can share, and a user who may, get
    /// as far as the complaint that the two ranges overlap.
    fn can_share(&self) -> bool {
        match dedupe(&self.file, &self.file, 0, self.length.min(PIECE)) {
            Ok(Err(error)) => Errno::from_io_error(&error) == Some(Errno::INVAL),
            other => other.is_ok(),
        }
    }

    /// Adds what sharing would free of the duplicate. `claimed` holds the shared extents that were
    /// met so far, so that each counts once.
    fn add_saving(&self, saving: &mut Saving, claimed: &mut Claimed) {
        let mut claim = |extent: Extent| {
            claimed.claim(&Sharing {
                extents: vec![extent.bytes()],
                ..Sharing::default()
            })
        };
        // The extents of the copy that stays are claimed first, so that they count as no saving.
        let of_kept = extents(self.kept.as_fd()).unwrap_or_default().into_iter();
        of_kept
            .filter(|it| it.is_shared)
            .for_each(|it| _ = claim(it));
        let own = extents(&self.file).unwrap_or_default();
        if let Some(stored) = compressed_size(self.file.as_fd(), &own) {
            saving.least += stored;
            saving.most += stored;
            return;
        }
        for extent in own {
            if extent.is_inline() {
                continue;
            }
            if extent.is_shared {
                // Some other file may keep the extent.
                saving.most += claim(extent);
            } else if extent.is_packed {
                // A compressed extent takes less than its length.
                saving.most += extent.length;
            } else {
                saving.least += extent.length;
                saving.most += extent.length;
            }
        }
    }

    fn share(&self, tally: &Tally) -> io::Result<EntryResult> {
        let mut done = 0;
        while done < self.length {
            if tally.is_stopped() {
                return Ok(EntryResult::Untouched);
            }
            let piece = PIECE.min(self.length - done);
            // The kernel tells how many bytes it has shared, or `None` if the two files differ.
            match dedupe(&self.kept, &self.file, done, piece)?? {
                None => return Err(io::Error::other("it has changed since it was compared")),
                Some(0) => break,
                Some(shared) => done += shared,
            }
        }
        tally.count_item();
        Ok(EntryResult::Shared)
    }
}
