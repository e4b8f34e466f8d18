//! The used space of a file system that a scan of it does not find, and where that is.
//!
//! Each question is asked in two steps: what the tree knows is taken out of it, and then the system
//! is asked, which may take long.

mod covered;
mod deleted;
mod gap;
mod volume;

use std::{cmp::Reverse, io, path::PathBuf};

pub use deleted::DeletedFile;
pub use gap::{Gap, ScannedSpace};
use volume::Volume;

use crate::{
    remove::size_on_disk,
    system::FileSystem,
    text::as_path,
    threads::Stop,
    tree::{DirId, Note, Tree},
};

pub struct Missing {
    pub gap: Gap,
    /// The largest first.
    pub parts: Vec<Part>,
}

pub struct Part {
    pub size: u64,
    pub cause: Cause,
}

pub enum Cause {
    Deleted(DeletedFile),
    /// Files are hidden by what is mounted at `point`. Their own file system is mounted at `base`,
    /// and `inner` is the path from there to `point`.
    Covered {
        point: PathBuf,
        base: PathBuf,
        inner: PathBuf,
    },
    /// A flag kept the scan from so many entries, of which this is the largest.
    LeftOut {
        count: u64,
        largest: PathBuf,
    },
    Rest(Rest),
}

/// What could not be measured, and so may be in the rest.
pub struct Rest {
    pub kind: FileSystem,
    pub unreadable: u64,
    pub unchecked_mounts: u64,
    pub has_unseen_programs: bool,
}

/// What a scan has to say about what it did not count.
pub struct Uncounted {
    found: ScannedSpace,
    left_out: Vec<PathBuf>,
    unreadable: u64,
}

impl Uncounted {
    /// The tree must have no filter.
    pub fn in_tree(tree: &Tree, stop: &Stop) -> Uncounted {
        let mut left_out = Vec::new();
        let mut unreadable = 0;
        tree.walk_until(DirId::TOP, stop, |entry| {
            match entry.note {
                Some(Note::Unreadable(_)) => unreadable += 1,
                // With `-x`, another file system may be a subvolume of this one.
                Some(Note::Excluded | Note::Cache | Note::OtherFs) => {
                    left_out.push(as_path(&tree.path(entry.node)).to_owned());
                }
                _ => {}
            }
            true
        });
        Uncounted {
            found: ScannedSpace::in_tree(tree),
            left_out,
            unreadable,
        }
    }

    /// Measures each cause on the file system of the first PATH. The part of the gap that no cause
    /// explains becomes [`Cause::Rest`].
    pub fn explain(self, stop: &Stop) -> io::Result<Missing> {
        let volume = Volume::of(&self.found.first_path)?;
        let gap = self.found.gap_on(&volume)?;
        let (deleted, has_unseen_programs) = deleted::find(&volume, stop);
        let (covered, unchecked_mounts) = covered::find(&volume, stop);
        let mut parts = deleted;
        parts.extend(covered);
        parts.extend(measure_left_out(&self.left_out, &volume, stop));

        let explained = parts
            .iter()
            .map(|part| part.size)
            .fold(0, u64::saturating_add);
        let mut unexplained = gap.size().saturating_sub(explained);
        // A sparse image takes less than its length, so it gets no more than is still unexplained.
        for mut image in deleted::of_loop_devices(&volume) {
            image.size = image.size.min(unexplained);
            unexplained -= image.size;
            parts.push(image);
        }
        let rest = Rest {
            kind: volume.kind,
            unreadable: self.unreadable,
            unchecked_mounts,
            has_unseen_programs,
        };
        parts.push(Part {
            size: unexplained,
            cause: Cause::Rest(rest),
        });
        parts.sort_by_key(|part| Reverse(part.size));
        Ok(Missing { gap, parts })
    }
}

/// One part for all the entries that the scan left out, as far as they lie on the volume.
fn measure_left_out(paths: &[PathBuf], volume: &Volume, stop: &Stop) -> Option<Part> {
    let mut sizes = Vec::new();
    for path in paths.iter().take_while(|_| !stop.is_requested()) {
        if let Some(real) = volume.locate(path)
            && let Some(size) = size_on_disk(&real, stop)
        {
            sizes.push((size, path));
        }
    }
    let (_, largest) = sizes.iter().max()?;
    Some(Part {
        size: sizes
            .iter()
            .map(|&(size, _)| size)
            .fold(0, u64::saturating_add),
        cause: Cause::LeftOut {
            count: sizes.len() as u64,
            largest: largest.to_path_buf(),
        },
    })
}
