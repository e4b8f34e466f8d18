//! A user's cache directory, in which each program has a directory of its own.

use std::{
    collections::{HashMap, HashSet},
    os::unix::ffi::OsStrExt,
    path::Path,
};

use super::{Match, Origin};
use crate::{
    suggest::{
        Doubt, Host,
        folder::{Folder, Folders},
    },
    tree::DirId,
};

/// The programs that are known to keep only a cache there. Others keep unsent uploads,
/// conversations or whole environments.
#[rustfmt::skip]
const PROGRAMS: &[&str] = &[
    // Browsers
    "BraveSoftware", "chromium", "google-chrome", "google-chrome-beta", "librewolf",
    "microsoft-edge", "mozilla", "opera", "vivaldi",
    // Thumbnails, fonts and shaders
    "fontconfig", "mesa_shader_cache", "mesa_shader_cache_db", "nvidia", "qtshadercache-*",
    "radv_builtin_shaders", "thumbnails",
    // Compilers
    "ccache", "clangd", "gopls", "node-gyp", "sccache", "typescript", "zig",
    // Package managers
    "Homebrew", "composer", "pip", "pip-tools", "pipenv", "pipx", "pnpm", "uv", "virtualenv",
    "yarn",
];

/// Settings, credentials and a browser's profile, which are there if a program's whole home was
/// moved into its cache.
const PRIVATE_NAMES: [&str; 8] = [
    "auth.json",
    "ccache.conf",
    "credentials",
    "token",
    "Local State",
    "Login Data",
    "logins.json",
    "places.sqlite",
];
/// Such as `firefox/PROFILE/logins.json`.
const LEVELS_TO_PRIVATE: usize = 3;

/// From `/` down to `/home/NAME/.cache`.
const LEVELS_TO_CACHE: usize = 3;

pub struct UserCaches {
    /// The cache directories that the environment names.
    named: HashSet<DirId>,
    /// The PATHs that lie inside a cache directory, and whether each lies directly in it.
    paths_inside: HashMap<DirId, bool>,
}

impl UserCaches {
    pub fn new(folders: &Folders, host: &Host) -> UserCaches {
        let tree = folders.tree;
        let caches = &host.cache_dirs;
        let is_cache = |path: &Path| is_usual_place(path) || caches.iter().any(|dir| dir == path);
        let mut named = HashSet::new();
        let mut paths_inside = HashMap::new();
        for (&dir, path) in &folders.paths {
            // A cache directory may lie at or below this PATH.
            for relative in caches
                .iter()
                .filter_map(|cache| cache.strip_prefix(path).ok())
            {
                let names = relative.iter().map(|name| name.as_bytes());
                let (reached, is_whole_path_in_tree) = tree.descend(tree.dir_entry(dir), names);
                if is_whole_path_in_tree {
                    named.extend(reached.dir);
                }
            }
            // The PATH may also lie inside a cache directory.
            if let Some(dirs_between) = path.ancestors().skip(1).position(is_cache) {
                paths_inside.insert(dir, dirs_between == 0);
            }
        }
        UserCaches {
            named,
            paths_inside,
        }
    }

    /// Whether this is a user's cache directory.
    pub fn has(&self, folder: Folder) -> bool {
        self.named.contains(&folder.dir) || is_cache_of_home(folder)
    }

    /// For the directory of one program.
    pub fn recognise(&self, folder: Folder) -> Option<Match> {
        // A PATH that lies deeper in a cache is only a part of its program's directory.
        let is_whole = match folder.parent() {
            Some(parent) if self.has(parent) => true,
            Some(_) => return None,
            None => *self.paths_inside.get(&folder.dir)?,
        };
        let doubt = if is_whole && folder.is_named_as(PROGRAMS) {
            let mut names = PRIVATE_NAMES.iter();
            let private = names.find(|name| folder.has_within(LEVELS_TO_PRIVATE, name));
            private.map(|name| Doubt::AlsoHolds(name.as_bytes().to_vec()))
        } else if folder.is_named("huggingface") {
            Some(Doubt::Models)
        } else {
            Some(Doubt::UnknownProgram)
        };
        Some(Match::new(Origin::Cache, "in a user's cache").doubted(doubt))
    }
}

fn is_cache_of_home(folder: Folder) -> bool {
    if !folder.is_named(".cache") {
        return false;
    }
    let path = folder.path_within(LEVELS_TO_CACHE);
    path.is_some_and(|path| is_usual_place(&path))
        || folder.parent().is_some_and(|home| home.signs().is_home())
}

fn is_usual_place(path: &Path) -> bool {
    path.ends_with(".cache") && path.parent().is_some_and(is_usual_home)
}

pub fn is_usual_home(path: &Path) -> bool {
    path == Path::new("/root") || path.parent() == Some(Path::new("/home"))
}
