//! The part of a query that matches an entry's name and the directories above it.

use std::{
    env,
    os::unix::ffi::OsStrExt,
    path::{Component, Path, PathBuf},
};

use super::name::{Name, Plain};
use crate::{
    text::{as_path, escape, expand_home},
    tree::{DirId, Kind, Tree},
};

/// What a pattern is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Find,
    Filter,
    /// It follows a `!`.
    Exception,
}

/// Such as `report`, `*.log`, `logs/` or `lib/*.so`.
pub struct Pattern {
    pub text: String,
    /// Each must match a directory between the PATH and the entry, in this order.
    pub dirs: Vec<Name>,
    /// `None` for all that lies in those directories.
    last: Option<Name>,
    is_for_dirs_only: bool,
    /// For a pattern that starts at `/` or `~/`: what a relative PATH starts from.
    working_dir: Option<PathBuf>,
}

impl Pattern {
    /// `None` if the text names nothing, or is too complex to search for.
    pub fn new(text: &str, purpose: Purpose) -> Option<Pattern> {
        let path = expand_home(text).to_string_lossy().into_owned();
        let mut parts: Vec<&str> = path.split('/').filter(|part| !part.is_empty()).collect();
        // In a path `.` and `..` are passed over. Without a slash they are a part of a name.
        if text.contains('/') {
            parts.retain(|part| ![".", ".."].contains(part));
        }
        // An exception protects, so `!photos/` also stands for `Photos/`.
        let dir_name = |part: &str| match purpose {
            Purpose::Exception => Name::new(part, Plain::Whole),
            Purpose::Find | Purpose::Filter => Name::new(part, Plain::Exact),
        };
        let ends_in_dir = text.ends_with('/');
        let last = if !ends_in_dir {
            Some(Name::new(parts.pop()?, Plain::Part)?)
        } else if purpose == Purpose::Find {
            // To find `logs/` is to find that directory itself.
            Some(dir_name(parts.pop()?)?)
        } else if parts.is_empty() {
            return None;
        } else {
            // In a filter or an exception, `logs/` stands for all that lies in that directory.
            None
        };
        Some(Pattern {
            text: text.to_owned(),
            dirs: parts.into_iter().map(dir_name).collect::<Option<_>>()?,
            is_for_dirs_only: ends_in_dir && last.is_some(),
            last,
            working_dir: path
                .starts_with('/')
                .then(|| env::current_dir().unwrap_or_default()),
        })
    }

    /// Whether the directories that it names lie on the way to this one.
    pub fn applies_in(&self, tree: &Tree, dir: DirId) -> bool {
        if are_ancestors(&self.dirs, tree, dir) {
            return true;
        }
        self.dirs_after_path(tree, dir)
            .is_some_and(|rest| are_ancestors(rest, tree, dir))
    }

    pub fn matches(&self, name: &[u8], kind: Kind) -> bool {
        let has_name = self.last.as_ref().is_none_or(|last| last.matches(name));
        has_name && (kind == Kind::Dir || !self.is_for_dirs_only)
    }

    /// A path that was copied from a report or a shell starts with the PATH, so this gives the
    /// pattern's directories after the PATH. `None` if the pattern does not start with it.
    fn dirs_after_path(&self, tree: &Tree, dir: DirId) -> Option<&[Name]> {
        let is_absolute = self.working_dir.is_some();
        let is_one_relative_dir = self.dirs.len() == 1 && self.last.is_none() && !is_absolute;
        let scanned_one_dir = tree.root() != DirId::TOP;
        // In a scan of `logs` alone, `logs/` means a directory inside the PATH, and not the PATH.
        if is_one_relative_dir && scanned_one_dir {
            return None;
        }
        let root = tree.ancestors(dir).filter(|&up| up != DirId::TOP).last()?;
        let typed = as_path(tree.dir_name(root));
        let path = match &self.working_dir {
            Some(working_dir) => working_dir.join(typed),
            None if typed.is_absolute() => return None,
            None => typed.to_owned(),
        };
        let names = names_along(&path);
        let mut pairs = self.dirs.iter().zip(&names);
        if !pairs.all(|(dir, name)| dir.matches(name)) {
            return None;
        }
        // A pattern such as `/home/` may end above the PATH, and then covers all of it.
        let may_end_above_path = is_absolute && self.last.is_none();
        self.dirs
            .get(names.len()..)
            .or(may_end_above_path.then_some(&[]))
    }

    /// Such as "named *.so in a directory named lib".
    pub fn in_words(&self) -> String {
        let text = |name: &Name| escape(name.text.as_bytes());
        let mut words = Vec::from_iter(self.last.as_ref().map(|last| {
            if self.is_for_dirs_only {
                format!("that are directories named \"{}\"", text(last))
            } else if last.is_glob() {
                format!("named like \"{}\"", text(last))
            } else {
                format!("with \"{}\" in their name", text(last))
            }
        }));
        let innermost_first = self.dirs.iter().rev();
        let dirs: Vec<_> = innermost_first.map(text).collect();
        if !dirs.is_empty() {
            let dirs = dirs.join("\" below \"");
            words.push(format!("below a directory named \"{dirs}\""));
        }
        words.join(" ")
    }
}

/// The names in a path, where each `..` takes away the name before it.
fn names_along(path: &Path) -> Vec<&[u8]> {
    let mut names = Vec::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => names.push(name.as_bytes()),
            Component::ParentDir => _ = names.pop(),
            _ => {}
        }
    }
    names
}

/// Whether the names match directories on the way from the PATH down to `dir`, in this order. Other
/// directories may lie between them. `dir` itself counts, and the PATH does not.
fn are_ancestors(names: &[Name], tree: &Tree, dir: DirId) -> bool {
    let is_below_path = |&above: &DirId| tree.parent(above).is_some_and(|up| up != DirId::TOP);
    let mut ancestors = tree.ancestors(dir).take_while(is_below_path);
    let mut innermost_first = names.iter().rev();
    innermost_first.all(|name| ancestors.any(|above| name.matches(tree.dir_name(above))))
}
