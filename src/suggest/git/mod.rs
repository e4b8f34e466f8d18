//! What git ignores, and what it tracks. git itself is never run, since a repository's settings can
//! make it run any command.

mod index;

use std::{
    ffi::OsString,
    fs, io,
    os::unix::ffi::OsStrExt,
    path::{Path, PathBuf},
    rc::Rc,
};

use hashbrown::{HashMap, HashSet};
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::read::read_if_there;
use crate::text::as_path;

const SHA1_LENGTH: usize = 20;
const SHA256_LENGTH: usize = 32;

/// Remembers what it has read. `top` is always the top of a work tree.
#[derive(Default)]
pub struct Git {
    user_excludes: Option<PathBuf>,
    /// Many projects have the same rules, and compiling them takes longer than reading them.
    rules_by_text: HashMap<Vec<u8>, Rc<Gitignore>>,
    /// By the path of the top of the work tree.
    repositories: HashMap<OsString, Rc<Repository>>,
    /// By the path of the directory.
    dirs: HashMap<OsString, Rc<DirRules>>,
}

struct Repository {
    excludes: PathBuf,
    /// From the top of the work tree.
    tracked_dirs: HashSet<Vec<u8>>,
}

/// The rules that hold in one directory.
#[derive(Clone, Default)]
pub struct DirRules {
    /// It is ignored itself, or lies in a directory that is.
    is_ignored: bool,
    /// Each file of rules, with the length of the path that its rules start from. The nearest is
    /// last.
    files: Vec<(usize, Rc<Gitignore>)>,
}

impl DirRules {
    /// Whether git ignores an entry of this directory. The nearest file that mentions it decides.
    pub fn ignore(&self, path: &Path, is_dir: bool) -> bool {
        let path = path.as_os_str().as_bytes();
        let mut mentions = self.files.iter().rev().map(|(start, rules)| {
            let within = &path[*start..];
            rules.matched(as_path(within.strip_prefix(b"/").unwrap_or(within)), is_dir)
        });
        let nearest = mentions.find(|found| !found.is_none());
        self.is_ignored || nearest.is_some_and(|found| found.is_ignore())
    }
}

impl Git {
    pub fn new(user_excludes: Option<PathBuf>) -> Git {
        Git {
            user_excludes,
            ..Git::default()
        }
    }

    pub fn tracks_files_in(&mut self, top: &Path, dir: &Path) -> io::Result<bool> {
        let within = dir.strip_prefix(top).unwrap_or(dir).as_os_str();
        let repository = self.repository(top)?;
        Ok(repository.tracked_dirs.contains(within.as_bytes()))
    }

    /// The ignore rules that hold in `dir`, which lies in the work tree at `top`.
    pub fn rules_in(&mut self, top: &Path, dir: &Path) -> io::Result<Rc<DirRules>> {
        let mut unread = Vec::new();
        let mut above = None;
        // Go up to the nearest directory whose rules are known, and then read the rest downwards.
        for dir in dir.ancestors() {
            above = self.dirs.get(dir.as_os_str()).cloned();
            if above.is_none() {
                unread.push(dir);
            }
            if above.is_some() || dir.as_os_str() == top.as_os_str() {
                break;
            }
        }
        while let Some(dir) = unread.pop() {
            let rules = Rc::new(self.read_rules(dir, above.as_deref())?);
            self.dirs.insert(dir.into(), rules.clone());
            above = Some(rules);
        }
        Ok(above.unwrap_or_default())
    }

    /// Adds the rules of `dir` to those of its parent. `above` is `None` at the top of a work tree.
    fn read_rules(&mut self, dir: &Path, above: Option<&DirRules>) -> io::Result<DirRules> {
        let mut rules = above.cloned().unwrap_or_default();
        let mut files = Vec::new();
        match above {
            Some(above) => rules.is_ignored = above.ignore(dir, true),
            None => {
                files.extend(self.user_excludes.clone());
                files.push(self.repository(dir)?.excludes.clone());
            }
        }
        // git follows no symlink in a work tree.
        let own = dir.join(".gitignore");
        if !rules.is_ignored && own.symlink_metadata().is_ok_and(|found| found.is_file()) {
            files.push(own);
        }
        for file in files {
            let text = read_if_there(&file)?;
            if !text.is_empty() {
                rules
                    .files
                    .push((dir.as_os_str().len(), self.compiled(text)?));
            }
        }
        Ok(rules)
    }

    fn compiled(&mut self, text: Vec<u8>) -> io::Result<Rc<Gitignore>> {
        if let Some(known) = self.rules_by_text.get(&text) {
            return Ok(known.clone());
        }
        let rules = Rc::new(compile(&text).map_err(io::Error::other)?);
        self.rules_by_text.insert(text, rules.clone());
        Ok(rules)
    }

    fn repository(&mut self, top: &Path) -> io::Result<Rc<Repository>> {
        if let Some(known) = self.repositories.get(top.as_os_str()) {
            return Ok(known.clone());
        }
        let repository = Rc::new(Repository::read(top)?);
        self.repositories.insert(top.into(), repository.clone());
        Ok(repository)
    }
}

fn compile(text: &[u8]) -> Result<Gitignore, ignore::Error> {
    let text = String::from_utf8_lossy(text);
    let mut builder = GitignoreBuilder::new(".");
    for line in text.trim_start_matches('\u{feff}').lines() {
        // The crate would take braces for alternatives, which git does not have.
        let line = line.replace('{', "[{]").replace('}', "[}]");
        // A rule that cannot be understood matters only if it keeps something from being ignored.
        if let Err(error) = builder.add_line(None, &line)
            && line.starts_with('!')
        {
            return Err(error);
        }
    }
    builder.build()
}

impl Repository {
    fn read(top: &Path) -> io::Result<Repository> {
        // In a submodule or a second work tree, `.git` is a file that names the real directory.
        let mut own = top.join(".git");
        if !own.is_dir() {
            let text = read_if_there(&own)?;
            let named = text.strip_prefix(b"gitdir:");
            own = top.join(as_path(
                named.ok_or(io::ErrorKind::InvalidData)?.trim_ascii(),
            ));
        }
        // A second work tree shares the settings of the directory that `commondir` names.
        // Without that file, the name is empty and `common` is `own`.
        let common = own.join(as_path(read_if_there(&own.join("commondir"))?.trim_ascii()));
        Ok(Repository {
            tracked_dirs: tracked_dirs(&own, hash_length(&common)?)?,
            excludes: common.join("info/exclude"),
        })
    }
}

fn hash_length(git_dir: &Path) -> io::Result<usize> {
    let config = read_if_there(&git_dir.join("config"))?;
    let config = String::from_utf8_lossy(&config).to_lowercase();
    let names_sha256 = |line: &str| line.contains("objectformat") && line.contains("sha256");
    Ok(if config.lines().any(names_sha256) {
        SHA256_LENGTH
    } else {
        SHA1_LENGTH
    })
}

/// The directories with a tracked file below them. A split index keeps most of its entries in a
/// `sharedindex.*` file. All entries there count, even those that the index has since dropped.
fn tracked_dirs(git_dir: &Path, hash_length: usize) -> io::Result<HashSet<Vec<u8>>> {
    let mut dirs = HashSet::new();
    for entry in fs::read_dir(git_dir)? {
        let name = entry?.file_name();
        if name == "index" || name.as_bytes().starts_with(b"sharedindex.") {
            let bytes = read_if_there(&git_dir.join(name))?;
            index::add_tracked_dirs(&bytes, hash_length, &mut dirs)
                .ok_or(io::ErrorKind::InvalidData)?;
        }
    }
    Ok(dirs)
}
