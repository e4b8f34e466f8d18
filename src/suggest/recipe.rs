//! Whether a project says how to make its output again.

use std::path::{Path, PathBuf};

use memchr::memmem;

use super::{Doubt, folder::Folder, read::read_if_there};
use crate::text::as_path;

/// The files that build output is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    /// It lies beside the output. A `*` stands for any text.
    pub manifest: &'static str,
    /// One of these fixes the versions. There are none if the tool has no such file.
    pub locks: &'static [&'static str],
}

impl Recipe {
    /// The lock files of the nearest directory that has any. A workspace keeps one for all of its
    /// projects, so the search goes up to the top of the checkout.
    pub fn find_locks(&self, project: &Path, top: &Path) -> Result<Vec<PathBuf>, Doubt> {
        if self.locks.is_empty() {
            return Ok(Vec::new());
        }
        for dir in project.ancestors().take_while(|dir| dir.starts_with(top)) {
            let paths = self.locks.iter().map(|name| dir.join(name));
            let found: Vec<_> = paths.filter(|path| path.is_file()).collect();
            if !found.is_empty() {
                return Ok(found);
            }
        }
        Err(Doubt::NoLock)
    }
}

/// A package that no lock file names was put there by hand, and an install does not bring it back.
pub fn check_packages(node_modules: Folder, locks: &[PathBuf]) -> Result<(), Doubt> {
    let mut packages = Vec::new();
    for folder in node_modules.subfolders() {
        if folder.name.starts_with(b"@") {
            let scoped = |package: Folder| [folder.name, b"/", package.name].concat();
            packages.extend(folder.subfolders().map(scoped));
        } else if !folder.name.starts_with(b".") {
            packages.push(folder.name.to_vec());
        }
    }
    packages.sort_unstable();
    for lock in locks {
        let text = read_if_there(lock).map_err(|_| Doubt::Unchecked("lock file"))?;
        drop_named(&mut packages, &text);
        check_archives(&text, lock.parent().unwrap_or(lock))?;
    }
    match packages.first() {
        Some(package) => Err(Doubt::NotInLock(package.clone())),
        None => Ok(()),
    }
}

/// Checks that each local archive that the lock file names, as in `file:../a.tgz`, still exists.
fn check_archives(lock: &[u8], dir: &Path) -> Result<(), Doubt> {
    const LOCAL: &[u8] = b"file:";
    for at in memmem::find_iter(lock, LOCAL) {
        let mut pieces = lock[at + LOCAL.len()..].split(|byte| b"\"'#,:}\r\n".contains(byte));
        let path = pieces.next().unwrap_or_default();
        if path.ends_with(b"gz") && !dir.join(as_path(path)).exists() {
            return Err(Doubt::SourceGone(path.to_vec()));
        }
    }
    Ok(())
}

/// Drops the packages that the lock file names. Lock files are sorted as the packages are, so each
/// search starts at the previous match, and only then at the beginning.
fn drop_named(packages: &mut Vec<Vec<u8>>, lock: &[u8]) {
    let mut last = 0;
    packages.retain(|package| {
        let found = find_name(lock, package, last).or_else(|| find_name(lock, package, 0));
        last = found.unwrap_or(last);
        found.is_none()
    });
}

/// Where `name` first stands as a whole word, at or after the offset `from`.
fn find_name(lock: &[u8], name: &[u8], from: usize) -> Option<usize> {
    let is_edge = |byte: Option<&u8>| {
        byte.is_none_or(|byte| !byte.is_ascii_alphanumeric() && !b"-_.".contains(byte))
    };
    let mut places = memmem::find_iter(&lock[from..], name).map(|at| from + at);
    places.find(|&at| is_edge(lock[..at].last()) && is_edge(lock.get(at + name.len())))
}
