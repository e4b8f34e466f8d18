//! Moves entries into the trash.

use std::{
    collections::HashMap,
    ffi::{OsStr, OsString},
    fs::{self, File},
    io::{self, Write},
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
};

use jiff::{Timestamp, tz::TimeZone};
use walkdir::cursor::Dir;

use super::{Item, Trash, Trashes, info, move_entry, shorten};
use crate::system::{FileSystem, LONGEST_PATH};

/// Remembers enough to keep the time linear in the number of entries.
pub struct Trasher<'a> {
    trashes: &'a Trashes,
    by_dir: HashMap<PathBuf, Trash>,
    /// For each name in each trash, the last number that was tried.
    numbers: HashMap<PathBuf, u64>,
    zone: TimeZone,
}

impl Trasher<'_> {
    pub fn new(trashes: &Trashes) -> Trasher<'_> {
        Trasher {
            trashes,
            by_dir: HashMap::new(),
            numbers: HashMap::new(),
            zone: TimeZone::system(),
        }
    }

    /// The trashes that entries were meant for. Each may have been made, also if no entry got
    /// there.
    pub fn trashes(&self) -> impl Iterator<Item = &Trash> {
        self.by_dir.values()
    }

    /// Writes an entry's `.trashinfo`, and then moves the entry into the trash.
    /// `origin` is the entry's canonical path, and `parent` the directory that holds it.
    pub fn put(&mut self, parent: &Dir, origin: &Path) -> io::Result<Item> {
        let trash = self.trash_for(origin)?;
        let files = Dir::open(trash.files())?;
        let old_name = origin.file_name().unwrap_or_default();
        let (name, mut file) = self.claim_name(&trash, old_name)?;

        let from_top = trash
            .top
            .as_ref()
            .and_then(|top| origin.strip_prefix(top).ok());
        let date = self.zone.to_datetime(Timestamp::now());
        let text = info::text(from_top.unwrap_or(origin), date);
        let moved = file
            .write_all(text.as_bytes())
            .and_then(|()| move_entry(parent, old_name.as_bytes(), &files, name.as_bytes()));
        if let Err(error) = moved {
            _ = fs::remove_file(trash.info(&name));
            return Err(explain(error, parent));
        }
        Ok(trash.item(&files, name, Some(origin.to_owned()), Some(date)))
    }

    /// The trash that the entry belongs in, or the reason why it cannot go to one.
    fn trash_for(&mut self, origin: &Path) -> io::Result<Trash> {
        // The record of an entry must hold a path by which any program can put it back.
        if origin.is_relative() {
            return Err(io::Error::other(
                "its whole path, which the trash records, cannot be found",
            ));
        }
        if origin.as_os_str().len() > LONGEST_PATH {
            return Err(io::Error::other("its path is too long for the trash"));
        }
        if self.trashes.holding(origin).is_some() {
            return Err(io::Error::other("it is in the trash already"));
        }
        if self.trashes.mounts().below(origin).next().is_some() {
            return Err(io::Error::other("there is a mount point in it"));
        }
        let dir = origin.parent().unwrap_or(origin);
        let trash = match self.by_dir.get(dir) {
            Some(trash) => trash.clone(),
            None => self.trashes.for_entries_of(dir)?,
        };
        self.by_dir.insert(dir.to_owned(), trash.clone());
        if trash.dir.starts_with(origin) {
            return Err(io::Error::other("it holds the trash"));
        }
        Ok(trash)
    }

    /// Claims the first free name of `NAME`, `NAME.2` and so on, by creating its `.trashinfo`.
    /// Returns that name and the open file.
    fn claim_name(&mut self, trash: &Trash, wanted: &OsStr) -> io::Result<(OsString, File)> {
        let stem = OsStr::from_bytes(shorten(wanted.as_bytes()));
        let number = self.numbers.entry(trash.dir.join(stem)).or_default();
        loop {
            *number += 1;
            let mut name = stem.to_owned();
            if *number > 1 {
                name.push(format!(".{number}"));
            }
            if fs::symlink_metadata(trash.files().join(&name)).is_ok() {
                continue;
            }
            match File::create_new(trash.info(&name)) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => return Ok((name, created?)),
            }
        }
    }
}

fn explain(error: io::Error, parent: &Dir) -> io::Error {
    if error.kind() != io::ErrorKind::CrossesDevices {
        error
    } else if FileSystem::of(parent).is_ok_and(|kind| kind == FileSystem::Overlay) {
        io::Error::other("a directory of a lower layer can be deleted, but not moved")
    } else {
        io::Error::other("it cannot be moved to the trash without being copied")
    }
}
