//! What the user asks to leave out.

use std::io::Read;

use globset::{GlobSet, GlobSetBuilder};
use rustix::fs::OFlags;
use walkdir::{OpenOptions, cursor::Dir, os::unix::OpenOptionsExt};

use crate::text::{as_path, glob};

pub const CACHE_TAG: &str = "CACHEDIR.TAG";
const CACHE_SIGNATURE: &[u8] = b"Signature: 8a477f597d28d172789f06886806bc55";

/// Patterns, each of which may match a whole path or any tail of it after a `/`.
#[derive(Clone, Debug, Default)]
pub struct Patterns(GlobSet);

impl Patterns {
    pub fn new(patterns: &[String]) -> Result<Patterns, globset::Error> {
        let mut set = GlobSetBuilder::new();
        for pattern in patterns {
            set.add(glob(pattern, false)?)
                .add(glob(&format!("*/{pattern}"), false)?);
        }
        set.build().map(Patterns)
    }

    pub fn len(&self) -> usize {
        self.0.len() / 2
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn matches(&self, path: &[u8]) -> bool {
        self.0.is_match(as_path(path))
    }
}

/// Whether the directory holds a valid tag of the Cache Directory Tagging Specification.
pub fn is_tagged_cache(dir: &Dir) -> bool {
    // Opening a pipe or a device can block, or do things.
    if !dir
        .symlink_metadata(CACHE_TAG)
        .is_ok_and(|tag| tag.is_file())
    {
        return false;
    }
    let (mut options, mut start) = (OpenOptions::new(), [0; CACHE_SIGNATURE.len()]);
    options
        .read(true)
        .custom_flags((OFlags::NOFOLLOW | OFlags::NONBLOCK).bits() as i32);
    dir.open_file_with(CACHE_TAG, &options)
        .and_then(|mut tag| tag.read_exact(&mut start))
        .is_ok()
        && start == CACHE_SIGNATURE
}
