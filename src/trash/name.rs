//! The names of a trash at the top of a file system: `.Trash-UID`, and `UID` inside `.Trash`.

use std::{os::unix::ffi::OsStrExt, path::Path};

pub fn is_name_on_volume(name: &[u8], is_in_shared_trash: impl Fn() -> bool) -> bool {
    let is_private = name.strip_prefix(b".Trash-").is_some_and(is_user_id);
    is_private || is_user_id(name) && is_in_shared_trash()
}

pub fn is_path_on_volume(path: &Path) -> bool {
    let is_in_shared_trash = || path.parent().is_some_and(|above| above.ends_with(".Trash"));
    path.file_name()
        .is_some_and(|name| is_name_on_volume(name.as_bytes(), is_in_shared_trash))
}

fn is_user_id(name: &[u8]) -> bool {
    !name.is_empty() && name.iter().all(u8::is_ascii_digit)
}
