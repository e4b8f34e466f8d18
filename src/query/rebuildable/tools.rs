//! The caches that a tool shares between projects. Each is known by its layout, wherever it lies.

use std::collections::HashSet;

use super::{Folder, Reason};

const RULES: [fn(Folder) -> Option<Reason>; 12] = [
    cargo_registry,
    cargo_git,
    go_modules,
    go_builds,
    npm,
    npx,
    pip,
    uv,
    hugging_face,
    maven,
    gradle_caches,
    gradle_distributions,
];

/// Module paths and Maven's groups have a level for each of their parts, and none has so many.
const DEEPEST_PACKAGE: usize = 16;

const MAVEN_WARNING: &str = "What mvn install put here cannot be downloaded again. It comes back \
    only if you still have its source or its file.";

pub fn reason(folder: Folder) -> Option<Reason> {
    RULES.iter().find_map(|rule| rule(folder))
}

fn cargo_registry(folder: Folder) -> Option<Reason> {
    let is_match = folder.is_named("registry")
        && folder.has_only(&["cache", "index", "src", "CACHEDIR.TAG"])
        && folder.has_dir("index")
        && folder.has_file("cache/*/*.crate");
    is_match.then(|| Reason::new("cargo's downloads"))
}

fn cargo_git(folder: Folder) -> Option<Reason> {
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
    is_match.then(|| Reason::new("cargo's git clones"))
}

fn go_modules(folder: Folder) -> Option<Reason> {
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
    is_match.then(|| Reason::new("Go's downloads").cleaned_by("go clean -modcache"))
}

/// Linters have caches of the same layout, which `go clean` leaves alone, so the name counts too.
fn go_builds(folder: Folder) -> Option<Reason> {
    let is_match = folder.is_named("go-build")
        && folder.has_file("README")
        && folder.has_dir("00")
        && folder.has_dir("ff");
    is_match.then(|| Reason::new("Go's build cache").cleaned_by("go clean -cache"))
}

fn npm(folder: Folder) -> Option<Reason> {
    let is_match =
        folder.is_named("_cacache") && folder.has_dir("content-v2") && folder.has_dir("index-v5");
    is_match.then(|| Reason::new("npm's downloads").cleaned_by("npm cache clean --force"))
}

fn npx(folder: Folder) -> Option<Reason> {
    let is_match = folder.is_named("_npx")
        && folder.entries().all(|entry| is_hex(entry.name, 16))
        && folder.has_dir("*/node_modules");
    is_match.then(|| Reason::new("npx's downloads").cleaned_by("npm cache npx rm --force"))
}

fn pip(folder: Folder) -> Option<Reason> {
    if !folder.has_only(&["http", "http-v2", "wheels", "selfcheck", "selfcheck.json"]) {
        return None;
    }
    // These run a pip of their own, whose cache `pip cache purge` leaves alone.
    if folder.is_named("pipenv") || folder.is_named("pip-tools") {
        return None;
    }
    let mut is_match = false;
    for (name, digits) in [("http", 1), ("http-v2", 1), ("wheels", 2)] {
        let Some(part) = folder.subfolder(name) else {
            continue;
        };
        // Each part is a tree of the first digits of hashes.
        if !part.entries().all(|entry| is_hex(entry.name, digits)) {
            return None;
        }
        is_match |= part.has_dir("*/*/*/*");
    }
    is_match.then(|| Reason::new("pip's downloads").cleaned_by("pip cache purge"))
}

/// `~/.local/share/uv` has the same name, but no tag. It holds installed tools.
fn uv(folder: Folder) -> Option<Reason> {
    let is_match = folder.is_named("uv")
        && folder.has_file("CACHEDIR.TAG")
        && folder
            .subfolders()
            .any(|part| part.name.starts_with(b"archive-v"));
    is_match.then(|| Reason::new("uv's downloads").cleaned_by("uv cache clean"))
}

/// The directory above this one holds the user's token, so it is never listed as a whole.
fn hugging_face(folder: Folder) -> Option<Reason> {
    let is_download = |repository: Folder| {
        let name = repository.name;
        (name.starts_with(b"models--") || name.starts_with(b"datasets--"))
            && repository.has_dir("snapshots")
    };
    let is_match = folder.is_named("hub")
        && folder.is_in("huggingface")
        && folder.subfolders().any(is_download);
    is_match.then(|| Reason::new("Hugging Face's hub"))
}

/// A project may keep a repository of its own libraries, so Maven's records alone are not enough.
fn maven(folder: Folder) -> Option<Reason> {
    let is_default = folder.is_named("repository")
        && folder.is_in(".m2")
        && folder.has_within(DEEPEST_PACKAGE, "_remote.repositories");
    if !is_default && !is_moved_maven_repository(folder) {
        return None;
    }
    let evidence = if folder.has_within(DEEPEST_PACKAGE, "maven-metadata-local.xml") {
        "Maven + own installs"
    } else {
        "Maven's downloads"
    };
    Some(Reason {
        warning: Some(MAVEN_WARNING),
        ..Reason::new(evidence)
    })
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

fn gradle_caches(folder: Folder) -> Option<Reason> {
    let is_match = folder.is_named("caches") && folder.has_dir("modules-2/files-2.1");
    is_match.then(|| Reason::new("Gradle's caches"))
}

fn gradle_distributions(folder: Folder) -> Option<Reason> {
    let is_match = folder.is_named("dists")
        && folder.is_in("wrapper")
        && folder.has_file("*/*/*.zip.ok")
        && folder
            .subfolders()
            .all(|version| version.name.starts_with(b"gradle-"));
    is_match.then(|| Reason::new("Gradle's downloads"))
}

fn is_hex(name: &[u8], digits: usize) -> bool {
    name.len() == digits && name.iter().all(u8::is_ascii_hexdigit)
}
