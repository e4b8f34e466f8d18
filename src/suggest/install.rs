//! Notices what was edited or added after a package manager had installed its packages.

use super::loose::split_extension;
use crate::tree::{DirId, Entry, Tree};

/// Scripts that run after an install have ended within so many seconds.
const LONGEST_INSTALL: i64 = 600;

#[derive(Default)]
pub struct InstallTimes {
    /// When a package manager last wrote one of its records.
    installed: Option<i64>,
    /// The time and the name of the newest file.
    newest: Option<(i64, Vec<u8>)>,
}

impl InstallTimes {
    /// Notes the time of a file. It is called for each entry below `top`.
    pub fn note(&mut self, top: DirId, tree: &Tree, entry: &Entry) {
        let Some(time) = entry.newest().filter(|_| entry.dir.is_none()) else {
            return;
        };
        if is_record(entry.name) {
            self.installed = self.installed.max(Some(time));
        }
        let newest = self.newest.as_ref();
        let is_newest = newest.is_none_or(|(newest, name)| (time, entry.name) > (*newest, name));
        if !is_newest || is_compiled(tree, entry) {
            return;
        }
        let above = tree.ancestors(entry.node.parent);
        let outermost = above.take_while(|&dir| dir != top).last();
        let dir_name = outermost.map_or(&[][..], |dir| tree.dir_name(dir));
        // Bundlers and generators write into hidden directories such as `.vite` at any time.
        // `.pnpm` is hidden too, but it holds the packages themselves.
        let is_generated = dir_name.starts_with(b".") && dir_name != b".pnpm";
        if !is_generated {
            self.newest = Some((time, entry.name.to_vec()));
        }
    }

    pub fn edited_file(&self) -> Option<&[u8]> {
        let (time, name) = self.newest.as_ref()?;
        (*time > self.installed?.saturating_add(LONGEST_INSTALL)).then_some(name)
    }
}

/// Whether pip, uv, npm, pnpm or Yarn records an install in a file of this name.
fn is_record(name: &[u8]) -> bool {
    matches!(
        name,
        b"INSTALLER"
            | b".package-lock.json"
            | b".modules.yaml"
            | b".yarn-integrity"
            | b".yarn-state.yml"
    )
}

/// Python writes these whenever it runs.
fn is_compiled(tree: &Tree, file: &Entry) -> bool {
    split_extension(file.name).1 == b"pyc" || tree.dir_name(file.node.parent) == b"__pycache__"
}
