//! What lies in a trash, and the way back.

use std::{
    ffi::{OsStr, OsString},
    fs::{self, DirBuilder},
    io,
    os::unix::{
        ffi::OsStrExt,
        fs::{DirBuilderExt, MetadataExt, lchown},
    },
    path::{Component, Path, PathBuf},
};

use jiff::civil::DateTime;
use walkdir::cursor::Dir;

use super::{Trash, info::Info, rename::move_entry};
use crate::{
    system::Metadata,
    threads::Stop,
    tree::{Inode, Kind},
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub trash: Trash,
    /// Its name in the trash.
    name: OsString,
    /// It lies in `expunged` instead of `files`, so a `.trashinfo` of its name is not its own.
    is_expunged: bool,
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
        let mut items = Vec::new();
        for (path, is_expunged) in [(self.files(), false), (self.expunged(), true)] {
            let dir = match Dir::open(&path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                dir => dir?,
            };
            for entry in fs::read_dir(path)?.take_while(|_| !stop.is_requested()) {
                let name = entry?.file_name();
                let info = self.info_of(&name, is_expunged);
                let origin = info.path.and_then(|path| self.origin(path));
                items.push(Item {
                    is_expunged,
                    ..self.item(&dir, name, origin, info.date)
                });
            }
        }
        Ok(items)
    }

    fn info_of(&self, name: &OsStr, is_expunged: bool) -> Info {
        let info = Info::read(&self.info(name)).ok();
        info.filter(|_| !is_expunged).unwrap_or_default()
    }

    /// The item for an entry of `files`, which is the open directory that holds it in the trash.
    pub(super) fn item(
        &self,
        files: &Dir,
        name: OsString,
        origin: Option<PathBuf>,
        date: Option<DateTime>,
    ) -> Item {
        let metadata = Metadata::at(files, name.as_bytes()).ok();
        Item {
            trash: self.clone(),
            name,
            is_expunged: false,
            inode: metadata.map(|metadata| metadata.inode),
            is_dir: metadata.is_some_and(|metadata| metadata.kind == Kind::Dir),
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
        self.dir().join(&self.name)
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
        let files = self.open_dir_if_there()?;
        if let Some(top) = &self.trash.top
            && !parent.starts_with(top)
        {
            return Err(io::Error::other(
                "the trash says that it came from outside this file system",
            ));
        }
        self.make_dirs(parent)?;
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
            io::ErrorKind::CrossesDevices => from_elsewhere(),
            _ => error,
        })?;
        self.trash.forget(&self.place());
        parent.canonicalize()
    }

    /// Whether it is still in the trash, and nothing else has taken its name there.
    pub fn is_there(&self) -> bool {
        self.open_dir_if_there().is_ok()
    }

    fn dir(&self) -> PathBuf {
        if self.is_expunged {
            self.trash.expunged()
        } else {
            self.trash.files()
        }
    }

    /// Makes the missing directories of `path`. Their old permissions are not recorded, so they are
    /// made private, and given to the entry's owner.
    fn make_dirs(&self, path: &Path) -> io::Result<()> {
        let missing: Vec<&Path> = path.ancestors().take_while(|dir| !dir.exists()).collect();
        let Some(outermost) = missing.last() else {
            return Ok(());
        };
        let existing = fs::metadata(outermost.parent().unwrap_or(outermost))?;
        if existing.dev() != fs::metadata(self.dir())?.dev() {
            return Err(from_elsewhere());
        }
        let entry = fs::symlink_metadata(self.place())?;
        for dir in missing.into_iter().rev() {
            DirBuilder::new().mode(0o700).create(dir)?;
            // Only root can give a directory away, and others need not.
            _ = lchown(dir, Some(entry.uid()), Some(entry.gid()));
        }
        Ok(())
    }

    /// Opens the directory that holds the item in the trash, unless the item has left it.
    fn open_dir_if_there(&self) -> io::Result<Dir> {
        let holds_it = |files: &Dir| {
            let now = Metadata::at(files, self.name.as_bytes());
            now.is_ok_and(|now| Some(now.inode) == self.inode)
        };
        // An inode's number is used again at once, so the `.trashinfo` must agree too.
        let info = self.trash.info_of(&self.name, self.is_expunged);
        let has_same_origin = info.path.and_then(|path| self.trash.origin(path)) == self.origin;
        let files = Dir::open(self.dir()).ok();
        files
            .filter(|files| has_same_origin && holds_it(files))
            .ok_or_else(|| io::Error::other("it is no longer in the trash"))
    }
}

fn from_elsewhere() -> io::Error {
    io::Error::other("it came from another file system, and is never copied")
}
