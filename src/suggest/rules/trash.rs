//! The trashes of the freedesktop.org specification.

use std::{os::unix::ffi::OsStrExt, path::Path};

use super::{Match, Origin};
use crate::suggest::folder::Folder;

pub fn recognise(folder: Folder) -> Option<Match> {
    if !is_name_of_trash(folder.name, || folder.is_in(".Trash")) || !folder.has_dir("info") {
        return None;
    }
    let found = Match::new(Origin::Trash, "discarded, in trash");
    (!folder.subfolder("files")?.is_empty()).then(|| found.cleaned_by("gio trash --empty"))
}

pub fn has_name_of_trash(path: &Path) -> bool {
    let is_in_shared_trash = || path.parent().is_some_and(|above| above.ends_with(".Trash"));
    path.file_name()
        .is_some_and(|name| is_name_of_trash(name.as_bytes(), is_in_shared_trash))
}

fn is_name_of_trash(name: &[u8], is_in_shared_trash: impl Fn() -> bool) -> bool {
    name == b"Trash"
        || name.strip_prefix(b".Trash-").is_some_and(is_user_id)
        || is_user_id(name) && is_in_shared_trash()
}

fn is_user_id(name: &[u8]) -> bool {
    !name.is_empty() && name.iter().all(u8::is_ascii_digit)
}
