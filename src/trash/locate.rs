//! Which trash an entry goes to, and which one it lies in.

use std::{
    fs::{self, DirBuilder},
    io,
    os::unix::fs::{DirBuilderExt, MetadataExt},
    path::{Path, PathBuf},
};

use rustix::{fs::CWD, process::geteuid};

use super::{Trash, is_path_on_volume};
use crate::{
    system::{Metadata, Mounts},
    text::{cause, escape_path},
    tree::Kind,
};

/// All paths here are canonical.
pub struct Trashes {
    /// The user's own trash, which need not exist yet.
    home: Option<PathBuf>,
    /// Under `sudo -E`, the home directory of the user who ran it.
    foreign_home: Option<PathBuf>,
    mounts: Mounts,
}

impl Trashes {
    pub fn new(home: Option<&Path>) -> Trashes {
        let home = home.and_then(resolve);
        let foreign_home = home.as_deref().and_then(foreign_home);
        Trashes {
            home,
            foreign_home,
            mounts: Mounts::read(),
        }
    }

    pub fn mounts(&self) -> &Mounts {
        &self.mounts
    }

    /// The trash for the entries of a directory. It is made if there is none.
    pub(super) fn for_entries_of(&self, dir: &Path) -> io::Result<Trash> {
        let top = self.mounts.top_of(dir);
        // An entry is never copied, so the home trash serves only its own file system.
        let home = self
            .home()
            .filter(|home| self.mounts.top_of(&home.dir) == top);
        // Both the home trash and a trash at the top may lie in the other user's home.
        if let Some(foreign) = &self.foreign_home
            && (home.is_some() || top.starts_with(foreign))
        {
            return Err(io::Error::other(
                "root makes no trash in another user's home; use sudo -H",
            ));
        }
        let trash = match home {
            Some(home) => home,
            None => make_at_top(top)?,
        };
        for part in [trash.files(), trash.infos()] {
            let made = DirBuilder::new().recursive(true).mode(0o700).create(part);
            made.map_err(|error| cannot_make(&trash.dir, &error))?;
        }
        Ok(trash)
    }

    /// The user's trashes that exist: the one at home, and those of the file systems that these
    /// directories lie on.
    pub fn existing(&self, dirs: &[PathBuf]) -> Vec<Trash> {
        let mut trashes = Vec::from_iter(self.home().filter(|_| self.foreign_home.is_none()));
        for dir in dirs {
            let at_top = places_at_top(self.mounts.top_of(dir));
            trashes.extend(at_top.filter(|trash| is_own_dir(&trash.dir)));
        }
        // A bind mount can show one trash in two places.
        let mut inodes = std::collections::HashSet::new();
        trashes.retain(|trash| {
            fs::metadata(&trash.dir).is_ok_and(|found| inodes.insert((found.dev(), found.ino())))
        });
        trashes
    }

    /// The trash, of any user, that a path is or lies in.
    pub fn holding(&self, path: &Path) -> Option<Trash> {
        // A trash that lies in another one is only an entry of that.
        let dir = path.ancestors().filter(|dir| self.is_trash(dir)).last()?;
        Some(Trash {
            dir: dir.to_owned(),
            top: None,
        })
    }

    pub fn is_trash(&self, dir: &Path) -> bool {
        let is_named_so = self.home.as_deref() == Some(dir) || has_name_of_trash(dir);
        is_named_so && dir.join("info").is_dir()
    }

    fn home(&self) -> Option<Trash> {
        let dir = self.home.clone()?;
        Some(Trash { dir, top: None })
    }
}

/// The canonical form of a path whose last parts may not exist.
fn resolve(path: &Path) -> Option<PathBuf> {
    path.ancestors().find_map(|above| {
        let mut resolved = above.canonicalize().ok()?;
        resolved.extend(path.strip_prefix(above).ok()?);
        Some(resolved)
    })
}

/// For root, the directory of another user in which this trash is or would be.
fn foreign_home(trash: &Path) -> Option<PathBuf> {
    // The home is three levels above `.local/share/Trash`.
    let home = trash
        .ancestors()
        .nth(3)
        .filter(|_| trash.ends_with(".local/share/Trash"));
    let nearest_existing = trash.ancestors().find(|above| above.exists());
    let is_foreign = |dir: &&Path| fs::metadata(dir).is_ok_and(|found| found.uid() != 0);
    let foreign = home.into_iter().chain(nearest_existing).find(is_foreign)?;
    geteuid().is_root().then(|| foreign.to_owned())
}

fn has_name_of_trash(dir: &Path) -> bool {
    dir.ends_with("share/Trash") || is_path_on_volume(dir)
}

/// Where the user's trash may be at the top of a file system, in the order of the specification.
fn places_at_top(top: &Path) -> impl Iterator<Item = Trash> {
    let uid = geteuid().as_raw();
    let shared = top.join(".Trash");
    let mut dirs = Vec::new();

    // Without the sticky bit, anyone could exchange another's trash.
    if Metadata::quick(CWD, &*shared)
        .is_ok_and(|found| found.kind == Kind::Dir && found.is_sticky())
    {
        dirs.push(shared.join(uid.to_string()));
    }
    dirs.push(top.join(format!(".Trash-{uid}")));
    dirs.into_iter().map(|dir| Trash {
        dir,
        top: Some(top.to_owned()),
    })
}

/// The first trash at the top of a file system that is the user's own, or can be made so.
fn make_at_top(top: &Path) -> io::Result<Trash> {
    let mut failure = io::Error::other("there is no trash on its file system");
    for trash in places_at_top(top) {
        let made = DirBuilder::new().mode(0o700).create(&trash.dir);
        if is_own_dir(&trash.dir) {
            return Ok(trash);
        }
        let error = match made {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                io::Error::other("something that is not the user's has that name")
            }
            Err(error) => error,
            Ok(()) => {
                _ = fs::remove_dir(&trash.dir);
                io::Error::other("the file system gives it to another user")
            }
        };
        failure = cannot_make(&trash.dir, &error);
    }
    Err(failure)
}

fn is_own_dir(path: &Path) -> bool {
    fs::symlink_metadata(path)
        .is_ok_and(|found| found.is_dir() && found.uid() == geteuid().as_raw())
}

fn cannot_make(trash: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!(
        "cannot make the trash {}: {}",
        escape_path(trash),
        cause(error)
    ))
}
