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

use globset::{Glob, GlobSet};
use rustix::fs::OFlags;
use walkdir::{OpenOptions, cursor::Dir, os::unix::OpenOptionsExt};

use crate::text::{as_path, glob};

pub const CACHE_TAG: &str = "CACHEDIR.TAG";
const CACHE_SIGNATURE: &[u8] = b"Signature: 8a477f597d28d172789f06886806bc55";
const IGNORE_CASE: bool = false;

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

    /// Whether it starts at the root or at the working directory, and not at any directory.
    fn is_anchored(&self) -> bool {
        ["/", "./", "../"]
            .iter()
            .any(|start| self.text.starts_with(start))
    }

    /// The glob for the absolute paths that an anchored pattern stands for.
    fn absolute_glob(&self, working_dir: &Path) -> Result<Glob, globset::Error> {
        let mut escaped_dir = String::new();
        for char in working_dir.to_string_lossy().chars() {
            if "*?[\\".contains(char) {
                escaped_dir.push('\\');
            }
            escaped_dir.push(char);
        }
        let path = without_dots(&Path::new(&escaped_dir).join(&self.text));
        glob(&path.to_string_lossy(), IGNORE_CASE)
    }
}

/// Patterns, each of which may match a whole path or any tail of it after a `/`.
#[derive(Clone, Debug, Default)]
pub struct Patterns {
    patterns: Arc<[Pattern]>,
    /// For the paths as they are scanned.
    globs: Globs,
    /// For the same paths made absolute, so that an anchored pattern matches however the PATH was
    /// typed.
    absolute_globs: Globs,
    working_dir: PathBuf,
    /// The PATHs that are scanned under another name, each with the one that was typed.
    renamed: Vec<(PathBuf, PathBuf)>,
}

#[derive(Clone, Debug, Default)]
struct Globs {
    set: GlobSet,
    /// For each glob, the index of its pattern.
    patterns: Vec<usize>,
}

impl Globs {
    fn new(globs: Vec<(Glob, usize)>) -> Result<Globs, globset::Error> {
        let (globs, patterns): (Vec<_>, Vec<_>) = globs.into_iter().unzip();
        Ok(Globs {
            set: GlobSet::new(globs)?,
            patterns,
        })
    }
}

impl Patterns {
    pub fn new(patterns: Vec<Pattern>) -> Result<Patterns, globset::Error> {
        let working_dir = env::current_dir().unwrap_or_default();
        let mut globs = Vec::new();
        let mut absolute_globs = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            let text = pattern.text.trim_end_matches('/');
            globs.push((glob(text, IGNORE_CASE)?, index));
            globs.push((glob(&format!("*/{text}"), IGNORE_CASE)?, index));
            if pattern.is_anchored() {
                absolute_globs.push((pattern.absolute_glob(&working_dir)?, index));
            }
        }
        Ok(Patterns {
            patterns: patterns.into(),
            globs: Globs::new(globs)?,
            absolute_globs: Globs::new(absolute_globs)?,
            working_dir,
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

    /// Whether any pattern matches. Every pattern that does is marked, for [`Patterns::unmatched`].
    pub fn matches(&self, path: &[u8], is_dir: bool) -> bool {
        let path = as_path(path);
        let as_typed = |(now, typed): &(PathBuf, PathBuf)| {
            let below = path.strip_prefix(now).ok()?;
            Some(typed.iter().chain(below).collect::<PathBuf>())
        };
        let typed = self.renamed.iter().find_map(as_typed);
        let path = typed.as_deref().unwrap_or(path);
        let mut matches = self.match_among(&self.globs, path, is_dir);
        if !self.absolute_globs.set.is_empty() {
            let absolute = without_dots(&self.working_dir.join(path));
            matches |= self.match_among(&self.absolute_globs, &absolute, is_dir);
        }
        matches
    }

    /// The patterns of the command line that nothing has matched in any scan.
    pub fn unmatched(&self) -> Vec<&str> {
        let is_unmatched =
            |pattern: &&Pattern| pattern.is_typed && !pattern.has_matched.load(Relaxed);
        let unmatched = self.patterns.iter().filter(is_unmatched);
        unmatched.map(|pattern| pattern.text.as_str()).collect()
    }

    fn match_among(&self, globs: &Globs, path: &Path, is_dir: bool) -> bool {
        // This is the quicker question, and the answer is nearly always no.
        if !globs.set.is_match(path) {
            return false;
        }
        let mut matches = false;
        for index in globs.set.matches(path) {
            let pattern = &self.patterns[globs.patterns[index]];
            if is_dir || !pattern.is_for_dirs_only() {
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
