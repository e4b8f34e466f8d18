//! What the names in a directory tell of it.

use super::{
    folder::with_slash,
    loose::{
        is_among, is_litter, is_loose_kind, is_named_as_copy, is_named_as_scrap, split_extension,
    },
};
use crate::tree::Kind;

pub const REPOSITORIES: [&str; 5] = [".git", ".hg", ".svn", ".jj", ".bzr"];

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

/// The names that programs and projects give to the directories in which they look for files.
#[rustfmt::skip]
const NAMES_OF_PARTS: &[&str] = &[
    "addons", "annotations", "assets", "attachments", "bin", "binaries", "build", "contents",
    "dataset", "datasets", "dist", "drive_c", "extensions", "figures", "fixtures", "htdocs",
    "include", "labels", "lib", "lib64", "libexec", "meta", "models", "mods", "plugins",
    "public_html", "res", "resources", "roms", "samples", "scripts", "share", "skins", "snap",
    "sounds", "sprites", "src", "static", "steamapps", "testdata", "textures", "themes", "train",
    "uploads", "www",
];
/// How the directories end that hold the parts of a saved web page or a recording.
const ENDINGS_OF_PARTS: [&str; 2] = ["_files", "_data"];

/// How the directories begin that are synced or shared. What goes from one goes elsewhere too.
#[rustfmt::skip]
const NAMES_OF_SHARES: &[&str] = &[
    "dropbox", "google drive", "googledrive", "icloud", "megasync", "nextcloud", "onedrive",
    "owncloud", "pcloud", "proton drive", "seafile", "synologydrive", "torrents", "yandex.disk",
];

/// A backup is of use only while it is whole, and later ones may build on it.
const NAMES_OF_BACKUPS: &[&str] = &["backup", "backups", "rsnapshot", "snapshots", "timeshift"];
/// This directory holds older versions as differences from the plain files around it.
const HISTORY_OF_MIRROR: &[u8] = b"rdiff-backup-data";

/// Systems leave these hidden directories on any disk.
const HARMLESS_HIDDEN_DIRS: &[&str] = &[
    ".Spotlight-V100",
    ".TemporaryItems",
    ".fseventsd",
    ".snapshots",
    ".thumbnails",
];
pub const DATABASES: &[&str] = &["db", "lrcat", "sqlite", "sqlite3"];
/// LevelDB and RocksDB, PostgreSQL, MySQL, MongoDB, Kafka and Mnesia each keep one of these beside
/// their data.
const SIGNS_OF_DATABASE: [&str; 6] = [
    "CURRENT",
    "PG_VERSION",
    "ibdata1",
    "WiredTiger",
    "leader-epoch-checkpoint",
    "schema.DAT",
];

/// Kafka's indexes, and Duplicati's lists of what its archives hold.
const ENDINGS_IN_DATABASE: [&str; 2] = [".timeindex", ".dlist.zip"];

#[derive(Default)]
pub struct Signs {
    pub has_git: bool,
    pub has_repository: bool,
    pub is_environment: bool,
    pub is_database: bool,
    pub has_tag: bool,
    /// A hidden directory or a database, as a program leaves that manages the files around it.
    pub manager: Option<Vec<u8>>,
    /// An entry that is not of the kind that people collect.
    pub stranger: Option<Vec<u8>>,
    has_settings: bool,
    is_used: bool,
    /// The names of entries that mean something only together with others.
    names: Vec<&'static str>,
}

impl Signs {
    pub fn of<'a>(entries: impl Iterator<Item = (&'a [u8], Kind)>) -> Signs {
        let mut signs = Signs::default();
        for (name, kind) in entries {
            signs.note_name(name);
            match kind {
                Kind::Dir => signs.note_dir(name),
                Kind::File | Kind::Special => signs.note_file(name),
                Kind::Symlink => {}
            }
        }
        signs
    }

    pub fn is_home(&self) -> bool {
        self.has_settings && self.is_used
    }

    pub fn is_maildir(&self) -> bool {
        self.has_all(["cur", "new"])
    }

    pub fn has_parts_of_trash(&self) -> bool {
        self.has_all(["files", "info"])
    }

    /// Whether it is the root of this machine, of a chroot or of another disk's system.
    pub fn is_root_of_system(&self) -> bool {
        self.has_all(["etc", "usr"])
    }

    /// As Docker and Podman store one.
    pub fn is_layer_of_image(&self) -> bool {
        self.has_all(["diff", "link"])
    }

    fn has_all(&self, names: [&str; 2]) -> bool {
        names.iter().all(|name| self.names.contains(name))
    }

    fn note_name(&mut self, name: &[u8]) {
        const PAIRED: [&str; 8] = ["cur", "new", "files", "info", "etc", "usr", "diff", "link"];
        let is = |known: &&str| known.as_bytes() == name;
        self.has_git |= name == b".git";
        self.has_repository |= REPOSITORIES.iter().any(is);
        self.is_environment |= name == b"pyvenv.cfg" || name == b"conda-meta";
        let has_ending = |ending: &&str| name.ends_with(ending.as_bytes());
        self.is_database |= SIGNS_OF_DATABASE.iter().any(is);
        self.is_database |= ENDINGS_IN_DATABASE.iter().any(has_ending);
        self.has_tag |= name == b"CACHEDIR.TAG";
        self.has_settings |= SETTINGS.iter().any(is);
        self.is_used |= SIGNS_OF_USE.iter().any(is);
        self.names.extend(PAIRED.into_iter().find(is));
    }

    fn note_dir(&mut self, name: &[u8]) {
        let is_harmless = name.starts_with(b".Trash") || is_among(name, HARMLESS_HIDDEN_DIRS);
        let is_hidden_by_program = name.starts_with(b".") && !is_harmless;
        if is_hidden_by_program || name == HISTORY_OF_MIRROR {
            keep_first(&mut self.manager, &with_slash(name));
        } else if is_among(name, NAMES_OF_PARTS) {
            keep_first(&mut self.stranger, &with_slash(name));
        }
    }

    fn note_file(&mut self, name: &[u8]) {
        // `bagit.txt` says that a manifest lists all the files around it, so it is no loose text.
        let is_loose = is_loose_kind(name) && name != b"bagit.txt";
        if is_loose || is_litter(name) {
            return;
        }
        if is_among(split_extension(name).1, DATABASES) {
            keep_first(&mut self.manager, name);
        }
        keep_first(&mut self.stranger, name);
    }
}

/// Whether a directory with this name is a part of a program, a project or a document.
pub fn is_named_as_part(name: &[u8]) -> bool {
    let is_bundle = is_named_as_bundle(name);
    let name = name.to_ascii_lowercase();
    let has_ending = |ending: &&str| name.ends_with(ending.as_bytes());
    // As in `$RECYCLE.BIN`, and in `#recycle` and `@eaDir` on a file server.
    let is_of_system = name.first().is_some_and(|first| b"$#@".contains(first));
    let is_shared = NAMES_OF_SHARES
        .iter()
        .any(|start| name.starts_with(start.as_bytes()));
    is_of_system
        || is_shared
        || is_among(&name, NAMES_OF_PARTS)
        || is_among(&name, NAMES_OF_BACKUPS)
        || is_bundle
        || ENDINGS_OF_PARTS.iter().any(has_ending)
}

/// A directory with an extension holds one document or program, as `Thesis.pages` does.
fn is_named_as_bundle(name: &[u8]) -> bool {
    let extension = split_extension(name).1;
    let is_word = extension.len() > 2 && extension.iter().all(u8::is_ascii_lowercase);
    is_word && !is_named_as_copy(extension) && !is_named_as_scrap(extension)
}

/// Keeps the name that is first in byte order, so that the same tree gives the same reason.
fn keep_first(kept: &mut Option<Vec<u8>>, name: &[u8]) {
    if kept.as_deref().is_none_or(|kept| name < kept) {
        *kept = Some(name.to_vec());
    }
}
