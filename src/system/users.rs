//! The names of this machine's users. A look-up may ask a server, so it can take long.

use std::{
    os::unix::ffi::OsStrExt,
    process::{Command, Stdio},
};

use crate::text::escape;

/// A static binary cannot load the modules that ask LDAP and the like, so it lets `getent` ask.
const NEEDS_GETENT: bool = cfg!(target_feature = "crt-static");

struct User {
    name: Vec<u8>,
    id: u32,
}

/// The number stands in for a user who has no name.
pub fn user_name(id: u32) -> String {
    let number = id.to_string();
    let user = find(uzers::get_user_by_uid(id), &number);
    user.map_or(number, |user| escape(&user.name))
}

/// From a name or a number.
pub fn user_id(name: &str) -> Option<u32> {
    let named = || find(uzers::get_user_by_name(name), name).map(|user| user.id);
    name.parse().ok().or_else(named)
}

/// `known` is what the C library has said of that name or number.
fn find(known: Option<uzers::User>, key: &str) -> Option<User> {
    match known {
        Some(user) => Some(User {
            name: user.name().as_bytes().to_vec(),
            id: user.uid(),
        }),
        None if NEEDS_GETENT => ask_getent(key),
        None => None,
    }
}

fn ask_getent(key: &str) -> Option<User> {
    // getent would take it for a flag, and not every getent knows `--`.
    if key.starts_with('-') {
        return None;
    }
    let mut getent = Command::new("getent");
    getent.args(["passwd", key]).stdin(Stdio::null());
    let line = getent.output().ok()?.stdout;
    // The line starts with `name:password:id:`.
    let mut fields = line.split(|&byte| byte == b':');
    Some(User {
        name: fields.next()?.to_vec(),
        id: str::from_utf8(fields.nth(1)?).ok()?.parse().ok()?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_os = "linux")]
    fn getent_answers_for_a_name_and_a_number() {
        assert_eq!(ask_getent("root").unwrap().id, 0);
        assert_eq!(ask_getent("0").unwrap().name, b"root");
        for key in ["no such user", "--help", ""] {
            assert!(ask_getent(key).is_none(), "{key}");
        }
    }
}
