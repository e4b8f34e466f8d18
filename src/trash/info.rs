//! The `.trashinfo` file, which records where an entry came from, and when.

use std::{
    ffi::OsString,
    fs::File,
    io::{self, Read},
    os::unix::ffi::{OsStrExt, OsStringExt},
    path::{Path, PathBuf},
};

use jiff::civil::DateTime;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};
use rustix::fs::{Mode, OFlags};

use crate::text::decode;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'~');
/// Well over the longest path, with every byte of it escaped.
const MOST_BYTES: u64 = 64 * 1024;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Info {
    pub path: Option<PathBuf>,
    /// In local time.
    pub date: Option<DateTime>,
}

pub fn text(path: &Path, date: DateTime) -> String {
    let path = percent_encode(path.as_os_str().as_bytes(), ESCAPED);
    let date = date.strftime("%Y-%m-%dT%H:%M:%S");
    format!("[Trash Info]\nPath={path}\nDeletionDate={date}\n")
}

impl Info {
    pub fn read(path: &Path) -> io::Result<Info> {
        // A pipe in its place must hold nothing up.
        let flags = OFlags::NONBLOCK | OFlags::NOFOLLOW | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(path, flags, Mode::empty())?);
        let mut bytes = Vec::new();
        file.take(MOST_BYTES).read_to_end(&mut bytes)?;
        // Some programs leave the bytes of a name as they are, so what is no text is read as bytes.
        Ok(Info::parse(
            &decode(&bytes).map_or(bytes, String::into_bytes),
        ))
    }

    /// If two lines have the same key, the first one counts, as the specification says.
    fn parse(bytes: &[u8]) -> Info {
        let value = |key: &[u8]| {
            let mut lines = bytes.split(|byte| b"\r\n".contains(byte));
            lines.find_map(|line| line.strip_prefix(key))
        };
        let path = value(b"Path=").filter(|path| !path.is_empty());
        let date = value(b"DeletionDate=").and_then(|date| str::from_utf8(date).ok());
        Info {
            path: path.map(|path| OsString::from_vec(percent_decode(path).collect()).into()),
            date: date.and_then(|date| date.trim().parse().ok()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::as_path;

    #[test]
    fn any_path_is_read_as_it_was_written_whatever_the_line_ends() {
        let path = as_path(b"/a b/100%\n\xff\xc3\xa9");
        let date = jiff::civil::date(2031, 2, 3).at(4, 5, 6, 0);
        let expected = Info {
            path: Some(path.into()),
            date: Some(date),
        };
        let written = text(path, date) + "Path=/second\n";
        for end in ["\n", "\r\n", "\r"] {
            assert_eq!(Info::parse(written.replace('\n', end).as_bytes()), expected);
        }
        assert_eq!(Info::parse(b"Path=\nDeletionDate=soon"), Info::default());
    }
}
