//! Recognises build output, caches and trashes. A name is never evidence on its own.
//!
//! A rule says what a directory is, and may have a doubt of its own. It never says that it is safe.

mod projects;
mod python;
mod tag;
#[cfg(test)]
mod tests;
mod tools;
mod trash;
mod user_cache;

pub use trash::{has_name_of_trash, recognise as recognise_trash};
use user_cache::UserCaches;
pub use user_cache::is_usual_home;

use super::{
    Doubt, Host,
    folder::{Folder, Folders, is_named, with_slash},
    recipe::Recipe,
};
use crate::tree::Entry;

/// What a rule found.
#[derive(Clone, Debug)]
pub struct Match {
    pub origin: Origin,
    pub evidence: &'static str,
    pub command: Option<&'static str>,
    pub doubt: Option<Doubt>,
}

/// Where the contents would come from again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The project beside it.
    Project(Recipe),
    /// It is made from a project, but none lies beside it.
    Unknown,
    /// A tool downloads or computes them when it needs them.
    Cache,
    /// A tool downloads them when it needs them, and the repositories among them are its own.
    Clones,
    /// Only its `CACHEDIR.TAG` says that they come back.
    Tag,
    Trash,
}

impl Match {
    fn new(origin: Origin, evidence: &'static str) -> Match {
        Match {
            origin,
            evidence,
            command: None,
            doubt: None,
        }
    }

    fn cleaned_by(self, command: &'static str) -> Match {
        Match {
            command: Some(command),
            ..self
        }
    }

    /// An earlier doubt stays.
    fn doubted(self, doubt: Option<Doubt>) -> Match {
        Match {
            doubt: self.doubt.or(doubt),
            ..self
        }
    }

    pub fn has_project(&self) -> bool {
        matches!(self.origin, Origin::Project(_))
    }
}

pub struct Rules<'a> {
    host: &'a Host,
    user_caches: UserCaches,
}

impl<'a> Rules<'a> {
    pub fn new(folders: &Folders, host: &'a Host) -> Rules<'a> {
        Rules {
            host,
            user_caches: UserCaches::new(folders, host),
        }
    }

    /// The rules that can say most come first.
    pub fn recognise(&self, folder: Folder) -> Option<Match> {
        // A user's cache directory is listed by program, even if it has a tag.
        if folder.is_empty() || self.user_caches.has(folder) {
            return None;
        }
        trash::recognise(folder)
            .or_else(|| tools::recognise(folder))
            .or_else(|| projects::recognise(folder))
            .or_else(|| python::recognise(folder))
            .or_else(|| self.user_caches.recognise(folder))
            .or_else(|| tag::recognise(folder, self.host))
    }
}

/// A doubt for the first of the entries at the top that is not expected there.
fn stray(folder: Folder, is_expected: impl Fn(&Entry) -> bool) -> Option<Doubt> {
    let strays = folder.entries().filter(|entry| !is_expected(entry));
    let first = strays.min_by_key(|entry| entry.name)?;
    Some(Doubt::AlsoHolds(match first.dir {
        Some(_) => with_slash(first.name),
        None => first.name.to_vec(),
    }))
}

/// A doubt if the directory has an entry with none of these names.
fn only(folder: Folder, names: &[&str]) -> Option<Doubt> {
    stray(folder, |entry| is_named(entry, names))
}

/// Like [`stray`], for a directory inside the one that is listed.
fn stray_in(inner: Folder, is_expected: impl Fn(&Entry) -> bool) -> Option<Doubt> {
    match stray(inner, is_expected)? {
        Doubt::AlsoHolds(name) => Some(Doubt::AlsoHolds([inner.name, b"/", &name].concat())),
        other => Some(other),
    }
}
