//! The trashes of the freedesktop.org specification.

use super::{Folder, Reason};

const WARNING: &str = "This was discarded, and nothing rebuilds it. The command empties every \
    trash of the user who runs it.";

pub fn reason(folder: Folder) -> Option<Reason> {
    if !has_trash_name(folder) || !folder.has_dir("info") {
        return None;
    }
    let holds_something = folder.subfolder("files")?.entries().next().is_some();
    holds_something.then(|| Reason {
        warning: Some(WARNING),
        ..Reason::new("discarded, in trash").cleaned_by("gio trash --empty")
    })
}

fn has_trash_name(folder: Folder) -> bool {
    folder.is_named("Trash")
        || folder.name.strip_prefix(b".Trash-").is_some_and(is_user_id)
        || (is_user_id(folder.name) && folder.is_in(".Trash"))
}

fn is_user_id(name: &[u8]) -> bool {
    !name.is_empty() && name.iter().all(u8::is_ascii_digit)
}
