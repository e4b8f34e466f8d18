//! What the user asks to leave out.

use std::{
    env,
    io::Read,
    path::{Component, Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use globset::{GlobSet, GlobSetBuilder};
use rustix::fs::OFlags;
use walkdir::{OpenOptions, cursor::Dir, os::unix::OpenOptionsExt};

use crate::text::{as_path, glob};

pub const CACHE_TAG: &str = "CACHEDIR.TAG";
const CACHE_SIGNATURE: &[u8] = b"Signature: 8a477f597d28d172789f06886806bc55";

#[derive(Debug)]
pub struct Pattern {
    text: String,
    /// It is on the command line. Those of the config file are meant for any scan, and often match
    /// nothing.
    is_typed: bool,
    has_matched: AtomicBool,
}

impl Pattern {
    pub fn new(text: String, is_typed: bool) -> Pattern {
        Pattern {
            text,
            is_typed,
            has_matched: AtomicBool::new(false),
        }
    }

    fn is_for_dirs_only(&self) -> bool {
        self.text.ends_with('/')
    }

    fn is_absolute(&self) -> bool {
        self.text.starts_with('/')
    }
}

/// Patterns, each of which may match a whole path or any tail of it after a `/`.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    patterns: Arc<[Pattern]>,
    /// Two for each pattern: for a whole path, and for a tail.
    globs: GlobSet,
    /// What a relative path starts from, if any pattern is absolute.
    working_dir: Option<PathBuf>,
    /// The PATHs that are scanned under another name, each with the one that was typed.
    renamed: Vec<(PathBuf, PathBuf)>,
}

impl Patterns {
    pub fn new(patterns: Vec<Pattern>) -> Result<Patterns, globset::Error> {
        let mut globs = GlobSetBuilder::new();
        for pattern in &patterns {
            let text = pattern.text.trim_end_matches('/');
            globs.add(glob(text, false)?);
            globs.add(glob(&format!("*/{text}"), false)?);
        }
        let has_absolute = patterns.iter().any(Pattern::is_absolute);
        Ok(Patterns {
            patterns: patterns.into(),
            globs: globs.build()?,
            working_dir: env::current_dir().ok().filter(|_| has_absolute),
            renamed: Vec::new(),
        })
    }

    /// Patterns go on matching the paths below a PATH as it was typed.
    pub fn rename_path(&mut self, typed: &Path, now: &Path) {
        self.renamed.push((now.to_owned(), typed.to_owned()));
    }

    pub fn len(&self) -> usize {
        self.patterns.len()
    }

    pub fn is_empty(&self) -> bool {
        self.patterns.is_empty()
    }

    pub fn matches(&self, path: &[u8], is_dir: bool) -> bool {
        let path = as_path(path);
        let as_typed = |(now, typed): &(PathBuf, PathBuf)| {
            let below = path.strip_prefix(now).ok()?;
            Some(typed.iter().chain(below).collect::<PathBuf>())
        };
        let typed = self.renamed.iter().find_map(as_typed);
        let path = typed.as_deref().unwrap_or(path);
        let applies = |pattern: &Pattern| is_dir || !pattern.is_for_dirs_only();
        let mut matches = self.match_among(path, applies);
        if let Some(working_dir) = self.working_dir.as_ref().filter(|_| path.is_relative()) {
            let absolute = without_dots(&working_dir.join(path));
            matches |= self.match_among(&absolute, |pattern| {
                pattern.is_absolute() && applies(pattern)
            });
        }
        matches
    }

    /// Those on the command line that no scan has met a match of.
    pub fn unmatched(&self) -> Vec<&str> {
        let is_unmatched =
            |pattern: &&Pattern| pattern.is_typed && !pattern.has_matched.load(Relaxed);
        let unmatched = self.patterns.iter().filter(is_unmatched);
        unmatched.map(|pattern| pattern.text.as_str()).collect()
    }

    fn match_among(&self, path: &Path, applies: impl Fn(&Pattern) -> bool) -> bool {
        // This is the quicker question, and the answer is nearly always no.
        if !self.globs.is_match(path) {
            return false;
        }
        let mut matches = false;
        for index in self.globs.matches(path) {
            let pattern = &self.patterns[index / 2];
            if applies(pattern) {
                pattern.has_matched.store(true, Relaxed);
                matches = true;
            }
        }
        matches
    }
}

fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        if component == Component::ParentDir {
            plain.pop();
        } else {
            plain.push(component);
        }
    }
    plain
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
    let mut options = OpenOptions::new();
    options.read(true);
    options.custom_flags((OFlags::NOFOLLOW | OFlags::NONBLOCK).bits() as i32);
    let Ok(mut tag) = dir.open_file_with(CACHE_TAG, &options) else {
        return false;
    };
    let mut start = [0; CACHE_SIGNATURE.len()];
    tag.read_exact(&mut start).is_ok() && start == CACHE_SIGNATURE
}
