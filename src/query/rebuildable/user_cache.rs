//! A user's cache directory, in which each program has a directory of its own.

use std::{collections::HashSet, os::unix::ffi::OsStrExt, path::Path};

use super::{Folder, Folders, Host, Reason};
use crate::tree::DirId;

/// A home has both the settings of a shell and signs of use. A collection of dotfiles has only the
/// settings.
const SETTINGS: [&str; 4] = [".bashrc", ".bash_profile", ".profile", ".zshrc"];
const SIGNS_OF_USE: [&str; 5] = [
    ".bash_history",
    ".zsh_history",
    ".bash_logout",
    ".Xauthority",
    ".local",
];

/// Some programs keep credentials or work among their caches: Hugging Face its token, JetBrains the
/// history of edits, and any tool whose whole home was moved here.
const PRIVATE_FILES: [&str; 7] = [
    "token",
    "stored_tokens",
    "credentials",
    "credentials.toml",
    ".crates.toml",
    "gradle.properties",
    "settings.xml",
];
const EDIT_HISTORY: &str = "LocalHistory";

/// From `/` down to `/home/NAME/.cache`.
const LEVELS_TO_CACHE: usize = 3;

pub struct UserCaches {
    /// The cache directories that the environment names, and those that have been met so far.
    known: HashSet<DirId>,
    /// The PATHs that lie inside a cache directory.
    paths_inside: HashSet<DirId>,
}

impl UserCaches {
    pub fn new(folders: &Folders, host: &Host) -> UserCaches {
        let tree = folders.tree;
        let caches: Vec<_> = host
            .cache_dirs
            .iter()
            .map(|dir| (host.resolve)(dir))
            .collect();
        let is_cache = |path: &Path| is_usual_place(path) || caches.iter().any(|dir| dir == path);
        let mut known = HashSet::new();
        let mut paths_inside = HashSet::new();
        for (&dir, path) in &folders.paths {
            for way in caches
                .iter()
                .filter_map(|cache| cache.strip_prefix(path).ok())
            {
                let names = way.iter().map(|name| name.as_bytes());
                if let (entry, true) = tree.descend(tree.dir_entry(dir), names) {
                    known.extend(entry.dir);
                }
            }
            let is_history = path.iter().any(|name| name == EDIT_HISTORY);
            if path.ancestors().skip(1).any(is_cache) && !is_history {
                paths_inside.insert(dir);
            }
        }
        UserCaches {
            known,
            paths_inside,
        }
    }

    /// Whether this is a user's cache directory. It must be asked before [`UserCaches::reason`] is
    /// asked about the directories in it.
    pub fn recognise(&mut self, folder: Folder) -> bool {
        if is_cache_of_home(folder) {
            self.known.insert(folder.dir);
        }
        self.known.contains(&folder.dir)
    }

    /// For the directory of one program.
    pub fn reason(&self, folder: Folder) -> Option<Reason> {
        let is_inside =
            self.known.contains(&folder.node.parent) || self.paths_inside.contains(&folder.dir);
        (is_inside && !is_private(folder)).then(|| Reason::new("in a user's cache"))
    }
}

fn is_cache_of_home(folder: Folder) -> bool {
    if !folder.is_named(".cache") {
        return false;
    }
    let path = folder.path_within(LEVELS_TO_CACHE);
    path.is_some_and(|path| is_usual_place(&path)) || folder.parent().is_some_and(is_home)
}

fn is_usual_place(path: &Path) -> bool {
    let Some(home) = path.parent() else {
        return false;
    };
    path.ends_with(".cache")
        && (home == Path::new("/root") || home.parent() == Some(Path::new("/home")))
}

fn is_home(folder: Folder) -> bool {
    let has_any = |names: &[&str]| names.iter().any(|name| folder.has_within(1, name));
    has_any(&SETTINGS) && has_any(&SIGNS_OF_USE)
}

fn is_private(folder: Folder) -> bool {
    PRIVATE_FILES.iter().any(|name| folder.has_file(name)) || folder.has_within(2, EDIT_HISTORY)
}
