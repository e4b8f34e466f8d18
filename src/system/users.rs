//! The names of this machine's users. A look-up may ask a server, so it can take long.

use std::os::unix::ffi::OsStrExt;

use crate::text::escape;

/// The number stands in for a user who has no name.
pub fn user_name(id: u32) -> String {
    match uzers::get_user_by_uid(id) {
        Some(user) => escape(user.name().as_bytes()),
        None => id.to_string(),
    }
}

/// From a name or a number.
pub fn user_id(name: &str) -> Option<u32> {
    let named = || uzers::get_user_by_name(name).map(|user| user.uid());
    name.parse().ok().or_else(named)
}
