//! Python's environments, and its compiled modules.

use super::{Match, Origin, only, stray_in};
use crate::suggest::{
    Doubt,
    folder::{Folder, is_named},
    recipe::Recipe,
};

const ENVIRONMENT_ENTRIES: &[&str] = &[
    "bin",
    "etc",
    "include",
    "lib",
    "lib64",
    "man",
    "share",
    "pyvenv.cfg",
    ".gitignore",
    ".lock",
    "CACHEDIR.TAG",
];
const ENVIRONMENT_NAMES: &[&str] = &[".venv*", "venv*", ".env", "env"];
/// What pipx and uv leave in the environment of a program that they install.
const RECEIPTS: [&str; 2] = ["pipx_metadata.json", "uv-receipt.toml"];

/// Each says which packages to install.
const LOCKS: [&str; 7] = [
    "uv.lock",
    "poetry.lock",
    "Pipfile.lock",
    "pdm.lock",
    "pylock*.toml",
    "requirements*.txt",
    "*requirements.txt",
];
const MANIFESTS: [&str; 3] = ["pyproject.toml", "setup.py", "Pipfile"];

pub fn recognise(folder: Folder) -> Option<Match> {
    compiled(folder).or_else(|| environment(folder))
}

pub fn has_manifest(folder: Folder) -> bool {
    let mut names = MANIFESTS.iter().chain(&LOCKS);
    names.any(|name| folder.has_file(name))
}

fn compiled(folder: Folder) -> Option<Match> {
    if !folder.is_named("__pycache__") || !folder.has_only(&["*.pyc"]) {
        return None;
    }
    Some(made_from(folder, "*.py", "compiled Python"))
}

fn environment(folder: Folder) -> Option<Match> {
    const EVIDENCE: &str = "has pyvenv.cfg";
    if !folder.has_file("pyvenv.cfg") {
        return None;
    }
    if RECEIPTS.iter().any(|name| folder.has_file(name)) {
        return Some(Match::new(Origin::Unknown, EVIDENCE).doubted(Some(Doubt::Installed)));
    }
    // An environment made in the project's own directory has the project's files in it too.
    let has_usual_name = folder.is_named_as(ENVIRONMENT_NAMES);
    let stray = stray_in_environment(folder);
    let looks_like_project = stray.is_some() && !has_usual_name;
    if looks_like_project || has_manifest(folder) || folder.has_entry(".git") {
        return None;
    }
    let beside = |names: &[&'static str]| names.iter().copied().find(|name| folder.is_beside(name));
    let found = match (beside(&LOCKS), beside(&MANIFESTS)) {
        (Some(lock), _) => made_from(folder, lock, EVIDENCE),
        (None, Some(manifest)) => {
            made_from(folder, manifest, EVIDENCE).doubted(Some(Doubt::NoLock))
        }
        // Environments are also kept far from their projects, as in `~/.virtualenvs`.
        (None, None) => Match::new(Origin::Unknown, EVIDENCE).doubted(Some(Doubt::NoProject)),
    };
    Some(found.doubted(stray))
}

fn stray_in_environment(folder: Folder) -> Option<Doubt> {
    let in_lib = |lib| stray_in(lib, |entry| is_named(entry, &["python*", "pypy*"]));
    only(folder, ENVIRONMENT_ENTRIES).or_else(|| folder.subfolder("lib").and_then(in_lib))
}

fn made_from(folder: Folder, manifest: &'static str, evidence: &'static str) -> Match {
    if !folder.is_beside(manifest) {
        return Match::new(Origin::Unknown, evidence).doubted(Some(Doubt::NoProject));
    }
    let recipe = Recipe {
        manifest,
        locks: &[],
    };
    Match::new(Origin::Project(recipe), evidence)
}
