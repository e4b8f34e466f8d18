//! What lies in a trash, and the way back.

use std::{
    ffi::OsString,
    fs, io,
    os::unix::ffi::OsStrExt,
    path::{Component, PathBuf},
};

use jiff::civil::DateTime;
use walkdir::cursor::Dir;

use super::{Trash, info::Info, rename::move_entry};
use crate::{
    stop::Stop,
    system::Status,
    tree::{Inode, Kind},
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub trash: Trash,
    /// Its name in the trash.
    name: OsString,
    /// The name may be taken by another entry once this one has left the trash.
    inode: Option<Inode>,
    pub is_dir: bool,
    /// `None` if its `.trashinfo` is missing or damaged.
    pub origin: Option<PathBuf>,
    /// When it was trashed, in local time.
    pub date: Option<DateTime>,
}

impl Trash {
    pub fn items(&self, stop: &Stop) -> io::Result<Vec<Item>> {
        let files = match Dir::open(self.files()) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            files => files?,
        };
        let mut items = Vec::new();
        for entry in fs::read_dir(self.files())?.take_while(|_| !stop.is_requested()) {
            let name = entry?.file_name();
            let info = Info::read(&self.info(&name)).unwrap_or_default();
            let origin = info.path.and_then(|path| self.origin(path));
            items.push(self.item(&files, name, origin, info.date));
        }
        Ok(items)
    }

    /// `files` is the directory of that name.
    pub(super) fn item(
        &self,
        files: &Dir,
        name: OsString,
        origin: Option<PathBuf>,
        date: Option<DateTime>,
    ) -> Item {
        let status = Status::at(files, name.as_bytes()).ok();
        Item {
            trash: self.clone(),
            name,
            inode: status.map(|status| status.inode),
            is_dir: status.is_some_and(|status| status.kind == Kind::Dir),
            origin,
            date,
        }
    }

    /// A relative path starts at the directory that holds the trash, and may not lead out of it.
    fn origin(&self, recorded: PathBuf) -> Option<PathBuf> {
        if recorded
            .components()
            .any(|part| part == Component::ParentDir)
        {
            return None;
        }
        Some(self.top.as_deref().or(self.dir.parent())?.join(recorded))
    }
}

impl Item {
    /// Where it is now.
    pub fn place(&self) -> PathBuf {
        self.trash.files().join(&self.name)
    }

    /// What the user knows it by.
    pub fn path(&self) -> PathBuf {
        self.origin.clone().unwrap_or_else(|| self.place())
    }

    /// Moves it to where it came from, and makes the directories on the way that are missing.
    /// Returns the one that holds it.
    pub fn put_back(&self) -> io::Result<PathBuf> {
        let origin = self.origin.as_deref();
        let Some((parent, name)) = origin.and_then(|path| path.parent().zip(path.file_name()))
        else {
            return Err(io::Error::other(
                "the trash does not say where it came from",
            ));
        };
        let files = self.open_files()?;
        fs::create_dir_all(parent)?;
        let moved = move_entry(
            &files,
            self.name.as_bytes(),
            &Dir::open(parent)?,
            name.as_bytes(),
        );
        moved.map_err(|error| match error.kind() {
            io::ErrorKind::AlreadyExists => {
                io::Error::other("something else has its name now, so it stays in the trash")
            }
            io::ErrorKind::CrossesDevices => {
                io::Error::other("it came from another file system, and is never copied")
            }
            _ => error,
        })?;
        self.trash.forget(&self.place());
        parent.canonicalize()
    }

    /// Whether it is still in the trash, and nothing else has taken its name there.
    pub fn is_there(&self) -> bool {
        self.open_files().is_ok()
    }

    fn open_files(&self) -> io::Result<Dir> {
        let holds_it = |files: &Dir| {
            let now = Status::at(files, self.name.as_bytes());
            now.is_ok_and(|now| Some(now.inode) == self.inode)
        };
        // An inode's number is used again at once, so the record must agree too.
        let info = Info::read(&self.trash.info(&self.name)).unwrap_or_default();
        let has_same_origin = info.path.and_then(|path| self.trash.origin(path)) == self.origin;
        let files = Dir::open(self.trash.files()).ok();
        files
            .filter(|files| has_same_origin && holds_it(files))
            .ok_or_else(|| io::Error::other("it is no longer in the trash"))
    }
}
