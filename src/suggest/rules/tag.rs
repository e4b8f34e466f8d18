//! Directories with a `CACHEDIR.TAG` that no other rule knows.

use walkdir::cursor::Dir;

use super::{Match, Origin, projects, python};
use crate::{
    scan::is_tagged_cache,
    suggest::{Doubt, Host, Source, folder::Folder, signs::REPOSITORIES},
};

pub fn recognise(folder: Folder, host: &Host) -> Option<Match> {
    if !folder.has_file("CACHEDIR.TAG") || is_project(folder) || host.source == Source::Snapshot {
        return None;
    }
    if !Dir::open(folder.real_path()).is_ok_and(|dir| is_tagged_cache(&dir)) {
        return None;
    }
    // Cargo can be told to build far from the project.
    if folder.has_file(".rustc_info.json") {
        let found = Match::new(Origin::Unknown, "has CACHEDIR.TAG");
        return Some(found.doubted(Some(Doubt::NoProject)));
    }
    // What lies beside a PATH was not scanned. It may be a project whose rule would have a doubt.
    let doubt = folder
        .parent()
        .is_none()
        .then_some(Doubt::Unchecked("a PATH"));
    Some(Match::new(Origin::Tag, "has CACHEDIR.TAG").doubted(doubt))
}

/// Whether it is a project or a Python environment, and so no cache despite its tag.
/// virtualenv and uv write the tag into any directory that they make an environment of.
fn is_project(folder: Folder) -> bool {
    REPOSITORIES.iter().any(|name| folder.has_entry(name))
        || folder.has_file("pyvenv.cfg")
        || folder.has_dir("src")
        || projects::has_manifest(folder)
        || python::has_manifest(folder)
}
