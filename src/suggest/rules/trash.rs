//! The trashes of the freedesktop.org specification.

use std::path::Path;

use super::{Match, Origin};
use crate::{
    suggest::folder::Folder,
    trash::{is_name_on_volume, is_path_on_volume},
};

/// The trash of a home has this name, wherever `XDG_DATA_HOME` puts it.
const IN_HOME: &str = "Trash";

pub fn recognise(folder: Folder) -> Option<Match> {
    let is_named_so = folder.name == IN_HOME.as_bytes()
        || is_name_on_volume(folder.name, || folder.is_in(".Trash"));
    if !is_named_so || !folder.has_dir("info") {
        return None;
    }
    let found = Match::new(Origin::Trash, "discarded, in trash");
    (!folder.subfolder("files")?.is_empty()).then(|| found.cleaned_by("gio trash --empty"))
}

pub fn has_name_of_trash(path: &Path) -> bool {
    path.ends_with(IN_HOME) || is_path_on_volume(path)
}
