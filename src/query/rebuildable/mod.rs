//! Build output, caches and trashes. A name is never evidence on its own.

mod age;
mod folder;
mod projects;
#[cfg(test)]
mod tests;
mod tools;
mod trash;
mod user_cache;

use std::path::{Path, PathBuf};

use folder::{Folder, Folders};
use user_cache::UserCaches;

use crate::{
    stop::Stop,
    tree::{DirId, Measure, Node, Tree},
};

/// What a tree cannot tell, since it knows only names.
pub struct Host<'a> {
    /// The cache directories of the user who runs the program.
    pub cache_dirs: &'a [PathBuf],
    /// Makes a path absolute and free of symlinks.
    pub resolve: &'a dyn Fn(&Path) -> PathBuf,
    /// It is asked only about a directory that holds a `CACHEDIR.TAG`.
    pub has_valid_tag: &'a dyn Fn(Node) -> bool,
}

/// Why a directory is listed, and what to know before it goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason {
    pub evidence: &'static str,
    /// The tool's own way to clean it. It is only ever shown.
    pub command: Option<&'static str>,
    /// What would not come back.
    pub warning: Option<&'static str>,
    /// Whether it is made from the project beside it. It then has the age of that project.
    pub has_project: bool,
    /// The last change of the project, or else of the contents.
    pub changed: Option<i64>,
}

impl Reason {
    fn new(evidence: &'static str) -> Reason {
        Reason {
            evidence,
            command: None,
            warning: None,
            has_project: false,
            changed: None,
        }
    }

    fn cleaned_by(self, command: &'static str) -> Reason {
        Reason {
            command: Some(command),
            ..self
        }
    }
}

/// The outermost such directories below `dir`, largest first. If `dir` lies in one, it is that one.
pub fn rebuildable(
    tree: &Tree,
    dir: DirId,
    measure: Measure,
    stop: &Stop,
    host: &Host,
) -> Vec<(Node, Reason)> {
    let folders = Folders::new(tree, host);
    let mut rules = Rules {
        user_caches: UserCaches::new(&folders, host),
        folders: &folders,
        host,
    };
    let Some((around, reason)) = rules.around(dir) else {
        let mut found = rules.below(dir, stop);
        age::fill_in(tree, &mut found, stop);
        let sized = |node| (tree.entry(node).size(measure), node);
        found.sort_by(|a, b| super::order(tree, &sized(a.0), &sized(b.0)));
        return found;
    };
    // The age of a project leaves out all of its output, so the rest of that must be found too.
    let mut found = if reason.has_project {
        rules.below(around.parent, stop)
    } else {
        vec![(around, reason)]
    };
    age::fill_in(tree, &mut found, stop);
    found.retain(|&(node, _)| node == around);
    found
}

struct Rules<'a> {
    folders: &'a Folders<'a>,
    user_caches: UserCaches,
    host: &'a Host<'a>,
}

impl Rules<'_> {
    /// The outermost directory with a reason that is `dir` or holds it.
    fn around(&mut self, dir: DirId) -> Option<(Node, Reason)> {
        let folders = self.folders;
        let mut ancestors: Vec<_> = folders.tree.ancestors(dir).collect();
        // The top only holds the PATHs.
        ancestors.pop();
        ancestors.into_iter().rev().find_map(|above| {
            let folder = folders.get(&folders.tree.dir_entry(above))?;
            Some((folder.node, self.reason(folder)?))
        })
    }

    fn below(&mut self, dir: DirId, stop: &Stop) -> Vec<(Node, Reason)> {
        let mut found = Vec::new();
        let folders = self.folders;
        folders.tree.walk_until(dir, stop, |entry| {
            let Some(folder) = folders.get(entry) else {
                return false;
            };
            let Some(reason) = self.reason(folder) else {
                return true;
            };
            found.push((entry.node, reason));
            false
        });
        found
    }

    /// The rules that can say most come first.
    fn reason(&mut self, folder: Folder) -> Option<Reason> {
        // A user's cache directory is listed by program, even if it has a tag.
        if folder.is_empty() || self.user_caches.recognise(folder) {
            return None;
        }
        trash::reason(folder)
            .or_else(|| tools::reason(folder))
            .or_else(|| projects::reason(folder))
            .or_else(|| self.user_caches.reason(folder))
            .or_else(|| self.tagged(folder))
    }

    fn tagged(&self, folder: Folder) -> Option<Reason> {
        let is_tagged = folder.has_file("CACHEDIR.TAG") && (self.host.has_valid_tag)(folder.node);
        is_tagged.then(|| Reason::new("has CACHEDIR.TAG"))
    }
}
