//! Verdicts on real directories. The tests of the whole program add real tools and mounts.

mod copies;
mod directories;
mod parts;

use std::{
    fs,
    os::unix::fs::{PermissionsExt, symlink},
    path::PathBuf,
};

use tempfile::TempDir;

use super::*;
use crate::{
    duplicates::{Candidates, ReadProgress},
    query::Query,
    scan::{self, Options, Pattern, Patterns},
    text::Charset,
    threads::Stop,
    tree::{DirId, Measure, Node, Tree, fixture::node as node_at},
};

const RUST: &str =
    "P/.git/HEAD P/.gitignore=/target P/Cargo.toml P/Cargo.lock P/target/debug/deps/a";
const NODE: &str = "P/.git/HEAD P/.gitignore=node_modules P/package.json \
    P/package-lock.json=\"node_modules/left-pad\" P/node_modules/left-pad/index.js";
const PYTHON: &str = "P/.git/HEAD P/requirements.txt P/.venv/pyvenv.cfg P/.venv/.gitignore=* \
    P/.venv/bin/python P/.venv/bin/python3.12";

struct Home {
    dir: TempDir,
    options: Options,
    is_unknown_system: bool,
}

impl Home {
    /// From words such as `dir/file`, `file=text`, `program*` and `link->target`. `TAG` is a valid
    /// `CACHEDIR.TAG`, and a file with no text has its own name in it.
    fn new(words: &str) -> Home {
        let home = Home {
            dir: tempfile::Builder::new().prefix("home").tempdir().unwrap(),
            options: Options::default(),
            is_unknown_system: false,
        };
        let words = words.replace(
            "TAG",
            "CACHEDIR.TAG=Signature:+8a477f597d28d172789f06886806bc55",
        );
        for word in words.split_whitespace().map(|word| word.replace('+', " ")) {
            let (name, text) = word.split_once('=').unwrap_or((&word, &word));
            let (name, target) = name.split_once("->").unwrap_or((name, ""));
            let path = home.path(name.trim_end_matches('*'));
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            if target.is_empty() {
                fs::write(&path, text.replace(';', "\n")).unwrap();
            } else {
                symlink(target.replace('~', home.path("").to_str().unwrap()), &path).unwrap();
            }
            if name.ends_with('*') {
                fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
            }
        }
        home
    }

    fn path(&self, name: &str) -> PathBuf {
        self.dir.path().canonicalize().unwrap().join(name)
    }

    fn host(&self) -> Host {
        Host {
            is_unknown_system: self.is_unknown_system,
            user_id: rustix::process::geteuid().as_raw(),
            home: Some(self.path("").components().collect()),
            cache_dirs: vec![self.path(".cache")],
            program_dirs: vec![self.path(".local/bin")],
            git_excludes: Some(self.path(".config/git/ignore")),
            ..Host::default()
        }
    }

    fn scan(&self, dir: &str) -> Tree {
        scan::whole_tree(self.path(dir).components().collect(), &self.options)
    }

    fn describe(&self, tree: &Tree, node: Node, verdict: &Verdict) -> String {
        let path = String::from_utf8(tree.path(node)).unwrap();
        let doubt = verdict
            .doubt()
            .map(|doubt| doubt.in_words(Charset::Unicode));
        let row = format!("{path}: {}", doubt.unwrap_or("safe".into()));
        row.replace(self.path("").to_str().unwrap(), "")
    }

    fn rows(&self, dir: &str, filter: &str) -> String {
        let tree = self.scan(dir);
        let filter = Query::for_filter(filter, Measure::Apparent).unwrap();
        let (measure, stop) = (Measure::Apparent, &Stop::default());
        let rows = rebuildable(
            &tree,
            DirId::TOP,
            measure,
            filter.as_deref(),
            &self.host(),
            stop,
        );
        let describe = |row: &Rebuildable| self.describe(&tree, row.node, &row.verdict);
        let mut rows: Vec<_> = rows.iter().map(describe).collect();
        rows.sort();
        rows.join("; ")
    }

    /// The copies of the file whose text is `same`.
    fn judged_set(&self, tree: &Tree) -> JudgedSet {
        let stop = &Stop::default();
        let mut found =
            Candidates::below(tree, DirId::TOP, stop).compare(&ReadProgress::default(), stop);
        found.sets.retain(|set| set.copies[0].metadata.length == 4);
        judge_copies(tree, found.locate(tree, stop), &self.host(), stop).remove(0)
    }

    /// Those copies with their verdicts, the best first.
    fn copies(&self, dir: &str) -> String {
        let tree = self.scan(dir);
        let judged = self.judged_set(&tree);
        let copies = judged.located.nodes.iter().zip(&judged.verdicts);
        let rows = copies.map(|(nodes, verdict)| self.describe(&tree, nodes[0], verdict));
        rows.collect::<Vec<_>>().join("; ")
    }
}

#[track_caller]
fn assert_rows(cases: &[(&str, &str)]) {
    for (words, expected) in cases {
        assert_eq!(Home::new(words).rows("", ""), *expected, "{words}");
    }
}

fn at(project: &str, place: &str) -> String {
    project.replace("P/", &format!("{place}/"))
}

fn without(project: &str, name: &str) -> String {
    let words = project.split_whitespace();
    let kept: Vec<_> = words.filter(|word| !word.contains(name)).collect();
    kept.join(" ")
}
