//! The trash of the freedesktop.org specification. An entry is renamed into it and out of it, and
//! never copied.

mod info;
mod item;
mod locate;
mod name;
mod put;
mod rename;

use std::{
    ffi::OsStr,
    fs,
    path::{Path, PathBuf},
};

pub use item::Item;
pub use locate::Trashes;
pub use name::{is_name_on_volume, is_path_on_volume};
pub use put::Trasher;
pub use rename::{move_entry, shorten};

const INFO_SUFFIX: &str = ".trashinfo";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Trash {
    /// It holds `files` and `info`.
    pub dir: PathBuf,
    /// The top of the file system, from which its entries' paths are recorded. `None` for a trash
    /// in a home.
    top: Option<PathBuf>,
}

impl Trash {
    fn files(&self) -> PathBuf {
        self.dir.join("files")
    }

    /// Where GNOME moves entries that it is about to delete. What it could not delete stays there.
    fn expunged(&self) -> PathBuf {
        self.dir.join("expunged")
    }

    fn infos(&self) -> PathBuf {
        self.dir.join("info")
    }

    fn info(&self, name: &OsStr) -> PathBuf {
        let mut name = name.to_owned();
        name.push(INFO_SUFFIX);
        self.infos().join(name)
    }

    /// Removes the `.trashinfo` of an entry that has left the trash. If `deleted` is the whole
    /// `files` directory, all of them are removed.
    pub fn forget(&self, deleted: &Path) {
        let files = self.files();
        let mut infos = Vec::new();
        if deleted == files {
            let entries = fs::read_dir(self.infos()).into_iter().flatten().flatten();
            infos.extend(entries.map(|entry| entry.path()));
            let extension = INFO_SUFFIX.trim_start_matches('.');
            infos.retain(|info| info.extension() == Some(OsStr::new(extension)));
        } else if deleted.parent() == Some(&files) {
            infos.extend(deleted.file_name().map(|name| self.info(name)));
        }
        for info in infos {
            _ = fs::remove_file(info);
        }
    }
}
