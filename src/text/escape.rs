//! A name is any bytes. Shown raw, it could move the cursor, reverse the line or pass for another
//! name.

use std::{fmt::Write, os::unix::ffi::OsStrExt, path::Path};

use unicode_segmentation::UnicodeSegmentation;

use super::width;

/// Writes what is not plainly visible as `\n`, `\x1b` or `\u{202e}`, and a backslash as two.
pub fn escape(name: &[u8]) -> String {
    escape_unless(name, |grapheme| {
        width(grapheme) > 0 && !grapheme.chars().any(is_disruptive)
    })
}

/// Like [`escape`], for a terminal that shows nothing but ASCII.
pub fn escape_ascii(name: &[u8]) -> String {
    escape_unless(name, |_| false)
}

pub fn escape_path(path: &Path) -> String {
    escape(path.as_os_str().as_bytes())
}

/// Escapes all but printable ASCII and the other graphemes that `is_safe` accepts.
fn escape_unless(name: &[u8], is_safe: impl Fn(&str) -> bool) -> String {
    // Nearly every name is plain, and a frame shows hundreds.
    let is_plain = |&byte: &u8| matches!(byte, b' '..=b'~') && byte != b'\\';
    if name.iter().all(is_plain) {
        return String::from_utf8_lossy(name).into_owned();
    }
    let mut text = String::with_capacity(name.len());
    for chunk in name.utf8_chunks() {
        for grapheme in chunk.valid().graphemes(true) {
            if !grapheme.is_ascii() && is_safe(grapheme) {
                text.push_str(grapheme);
            } else {
                grapheme
                    .chars()
                    .for_each(|char| push_escaped(&mut text, char));
            }
        }
        for byte in chunk.invalid() {
            _ = write!(text, "\\x{byte:02x}");
        }
    }
    text
}

fn push_escaped(text: &mut String, char: char) {
    match char {
        '\\' | '\n' | '\r' | '\t' => text.extend(char.escape_default()),
        ' '..='~' => text.push(char),
        '\0'..='\x7f' => _ = write!(text, "\\x{:02x}", char as u8),
        _ => text.extend(char.escape_unicode()),
    }
}

/// Controls, line separators, bidirectional marks, and the two code points that XML forbids. The
/// backslash is among them so that it is escaped even with a combining mark on it.
pub fn is_disruptive(char: char) -> bool {
    char.is_control()
        || matches!(
            char,
            '\\' | '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
        )
        || matches!(char, '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hostile_names_become_plain_text() {
        assert_eq!(escape(b"a\x1b[2J\n\t\\\xff"), r"a\x1b[2J\n\t\\\xff");
        assert_eq!(
            escape("gpj.\u{202e}exe\u{85}\u{200b}".as_bytes()),
            r"gpj.\u{202e}exe\u{85}\u{200b}"
        );
    }

    #[test]
    fn ordinary_unicode_stays_unless_the_terminal_lacks_it() {
        let name = "cafe\u{301} 日本 👩‍👩‍👧";
        assert_eq!(escape(name.as_bytes()), name);
        assert_eq!(escape_ascii("é".as_bytes()), r"\u{e9}");
    }
}
