//! The caches that a tool shares between projects. Each is known by its layout, wherever it lies.

use std::collections::HashSet;

use super::{Match, Origin, only, stray, stray_in};
use crate::{
    suggest::{
        Doubt,
        folder::{Folder, is_named},
    },
    tree::Entry,
};

const RULES: [fn(Folder) -> Option<Match>; 14] = [
    cargo_registry,
    cargo_git,
    go_modules,
    go_builds,
    npm,
    npx,
    pnpm,
    yarn,
    pip,
    uv,
    hugging_face,
    maven,
    gradle_caches,
    gradle_distributions,
];

/// Module paths and Maven's groups have a level for each of their parts, and none has so many.
const DEEPEST_PACKAGE: usize = 16;

pub fn recognise(folder: Folder) -> Option<Match> {
    RULES.iter().find_map(|rule| rule(folder))
}

fn cache(evidence: &'static str) -> Match {
    Match::new(Origin::Cache, evidence)
}

fn cargo_registry(folder: Folder) -> Option<Match> {
    let is_match = folder.is_named("registry")
        && folder.has_only(&["cache", "index", "src", "CACHEDIR.TAG"])
        && folder.has_dir("index")
        && folder.has_file("cache/*/*.crate");
    is_match.then(|| cache("cargo's downloads"))
}

fn cargo_git(folder: Folder) -> Option<Match> {
    if !folder.is_named("git") || !folder.has_only(&["db", "checkouts", "CACHEDIR.TAG"]) {
        return None;
    }
    // Cargo adds a hash of its address to the name of each clone.
    let has_hash = |name: &[u8]| {
        let last_part = name.rsplit(|&byte| byte == b'-').next();
        last_part.is_some_and(|hash| is_hex(hash, 16))
    };
    let clones = folder.subfolder("db")?;
    let is_match = clones.has_file("*/HEAD") && clones.entries().all(|clone| has_hash(clone.name));
    is_match.then(|| Match::new(Origin::Clones, "cargo's git clones"))
}

fn go_modules(folder: Folder) -> Option<Match> {
    let downloads = folder.subfolder("cache")?.subfolder("download")?;
    let hosts: HashSet<_> = downloads.subfolders().map(|host| host.name).collect();
    // All else in the cache was unpacked from a download, as `HOST/...` or `HOST@VERSION`.
    let is_unpacked = |name: &[u8]| {
        let first_part = name.split(|&byte| byte == b'@').next();
        first_part.is_some_and(|host| hosts.contains(host))
    };
    let is_match = folder
        .entries()
        .all(|entry| entry.name == b"cache" || is_unpacked(entry.name))
        && downloads.has_within(DEEPEST_PACKAGE, "@v");
    is_match.then(|| cache("Go's downloads").cleaned_by("go clean -modcache"))
}

/// Linters have caches of the same layout, which `go clean` leaves alone, so the name counts too.
fn go_builds(folder: Folder) -> Option<Match> {
    let is_match = folder.is_named("go-build")
        && folder.has_file("README")
        && folder.has_dir("00")
        && folder.has_dir("ff");
    // `fuzz` is not expected. It holds what `go test -fuzz` has found, which may have taken days.
    let is_expected = |entry: &Entry| {
        is_hex(entry.name, 2) || is_named(entry, &["README", "trim.txt", "testexpire.txt"])
    };
    let found = cache("Go's build cache").cleaned_by("go clean -cache");
    is_match.then(|| found.doubted(stray(folder, is_expected)))
}

fn npm(folder: Folder) -> Option<Match> {
    let is_match =
        folder.is_named("_cacache") && folder.has_dir("content-v2") && folder.has_dir("index-v5");
    let found = cache("npm's downloads").cleaned_by("npm cache clean --force");
    is_match.then(|| {
        found.doubted(only(
            folder,
            &["content-v2", "index-v5", "tmp", "_lastverified"],
        ))
    })
}

fn npx(folder: Folder) -> Option<Match> {
    let is_match = folder.is_named("_npx")
        && folder.entries().all(|entry| is_hex(entry.name, 16))
        && folder.has_dir("*/node_modules");
    is_match.then(|| cache("npx's downloads").cleaned_by("npm cache npx rm --force"))
}

/// Each version of the format has a directory of its own, such as `store/v10`.
fn pnpm(folder: Folder) -> Option<Match> {
    if !folder.is_named_as(&["v*"]) {
        return None;
    }
    let files = folder.subfolder("files")?;
    let is_match = files.has_dir("00")
        && files.has_dir("ff")
        && files.entries().all(|entry| is_hex(entry.name, 2));
    let expected = ["files", "index", "index.db*", "projects", "tmp"];
    let found = cache("pnpm's store").cleaned_by("pnpm store prune");
    is_match.then(|| found.doubted(only(folder, &expected)))
}

/// Yarn 1 unpacks its downloads, and later versions keep them as archives.
fn yarn(folder: Folder) -> Option<Match> {
    let expected: &[&str] = if folder.is_named_as(&["v*"]) && folder.has_dir("npm-*/node_modules") {
        &["npm-*", ".tmp"]
    } else if folder.is_named("cache") && folder.is_in("berry") && folder.has_file("*.zip") {
        &["*.zip", ".gitignore"]
    } else {
        return None;
    };
    let found = cache("Yarn's downloads").cleaned_by("yarn cache clean");
    Some(found.doubted(only(folder, expected)))
}

fn pip(folder: Folder) -> Option<Match> {
    const ENTRIES: &[&str] = &["http", "http-v2", "wheels", "selfcheck", "selfcheck.json"];
    if !folder.is_named("pip") && !folder.has_only(ENTRIES) {
        return None;
    }
    // These two tools run a pip of their own, whose cache `pip cache purge` leaves alone.
    if folder.is_named("pipenv") || folder.is_named("pip-tools") {
        return None;
    }
    let mut is_match = false;
    let mut doubt = only(folder, ENTRIES);
    // Each part is a deep tree of directories, the first of which are named by so many hex digits.
    for (name, digits) in [("http", 1), ("http-v2", 1), ("wheels", 2)] {
        let Some(part) = folder.subfolder(name) else {
            continue;
        };
        doubt = doubt.or_else(|| stray_in(part, |entry| is_hex(entry.name, digits)));
        let mut hashed = part.subfolders().filter(|first| is_hex(first.name, digits));
        is_match |= hashed.any(|first| first.has_dir("*/*/*"));
    }
    let found = cache("pip's downloads").cleaned_by("pip cache purge");
    is_match.then(|| found.doubted(doubt))
}

/// `~/.local/share/uv` has the same name, but no tag. It holds installed tools.
fn uv(folder: Folder) -> Option<Match> {
    let is_match = folder.is_named("uv")
        && folder.has_file("CACHEDIR.TAG")
        && folder
            .subfolders()
            .any(|part| part.name.starts_with(b"archive-v"));
    // Each part has the version of its format in its name, as `wheels-v5` does.
    let is_expected = |entry: &Entry| {
        let version = entry.name.rsplit(|&byte| byte == b'-').next();
        let has_version = version.is_some_and(|last| last.starts_with(b"v") && last != entry.name);
        has_version || is_named(entry, &[".gitignore", ".lock", ".tmp*", "CACHEDIR.TAG"])
    };
    let found = Match::new(Origin::Clones, "uv's downloads").cleaned_by("uv cache clean");
    is_match.then(|| found.doubted(stray(folder, is_expected)))
}

/// A model may be withdrawn, or be behind a licence that was granted once.
fn hugging_face(folder: Folder) -> Option<Match> {
    let is_download = |repository: Folder| {
        let name = repository.name;
        (name.starts_with(b"models--") || name.starts_with(b"datasets--"))
            && repository.has_dir("snapshots")
    };
    let is_match = folder.is_named("hub") && folder.subfolders().any(is_download);
    is_match.then(|| cache("Hugging Face's hub").doubted(Some(Doubt::Models)))
}

/// A project may keep a repository of its own libraries, so Maven's records alone are not enough.
fn maven(folder: Folder) -> Option<Match> {
    let is_default = folder.is_named("repository")
        && folder.is_in(".m2")
        && folder.has_within(DEEPEST_PACKAGE, "_remote.repositories");
    if !is_default && !is_moved_maven_repository(folder) {
        return None;
    }
    let doubt = has_unrecorded_jar(folder, DEEPEST_PACKAGE).then_some(Doubt::OwnInstalls);
    Some(cache("Maven's downloads").doubted(doubt))
}

/// Maven records where it got each file, so a library with no record was copied there by hand.
fn has_unrecorded_jar(folder: Folder, levels: usize) -> bool {
    let is_unrecorded = folder.has_file("*.jar") && !folder.has_file("_remote.repositories");
    let has_any = |inner| has_unrecorded_jar(inner, levels - 1);
    is_unrecorded || levels > 0 && folder.subfolders().any(has_any)
}

/// Maven downloads its own plugins into any local repository, and keeps no files at the top of one.
fn is_moved_maven_repository(folder: Folder) -> bool {
    folder.entries().all(|entry| entry.dir.is_some())
        && folder.has_file("org/apache/maven/plugins/*/*/_remote.repositories")
        && folder.subfolders().all(|group| {
            // The hidden ones are Maven's locks and indexes.
            [".cache", ".locks", ".meta"]
                .iter()
                .any(|name| group.is_named(name))
                || group.has_within(DEEPEST_PACKAGE, "_remote.repositories")
                || group.has_within(DEEPEST_PACKAGE, "resolver-status.properties")
        })
}

fn gradle_caches(folder: Folder) -> Option<Match> {
    let is_match = folder.is_named("caches") && folder.has_dir("modules-2/files-2.1");
    is_match.then(|| cache("Gradle's caches"))
}

fn gradle_distributions(folder: Folder) -> Option<Match> {
    let is_match = folder.is_named("dists")
        && folder.is_in("wrapper")
        && folder.has_file("*/*/*.zip.ok")
        && folder
            .subfolders()
            .all(|version| version.name.starts_with(b"gradle-"));
    is_match.then(|| cache("Gradle's downloads"))
}

fn is_hex(name: &[u8], digits: usize) -> bool {
    name.len() == digits && name.iter().all(u8::is_ascii_hexdigit)
}
