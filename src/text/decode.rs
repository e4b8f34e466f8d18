//! Text files as editors on any system save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {0} is neither UTF-8 nor UTF-16; save the file as UTF-8")]
pub struct UnknownEncoding(usize);

/// The encoding that the first bytes show, and the length of its byte order mark.
pub fn encoding_of(start: &[u8]) -> (&'static Encoding, usize) {
    // Without a mark, UTF-16 shows by the zero byte in an ASCII character at the start.
    Encoding::for_bom(start).unwrap_or(match start {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}

/// The text, with every line ended by `\n`. A legacy code page is refused, since its bytes could
/// mean anything.
pub fn decode(bytes: &[u8]) -> Result<String, UnknownEncoding> {
    let (encoding, mark_length) = encoding_of(bytes);
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // The decoder puts U+FFFD in place of bytes that it cannot read. A sound text may hold one too.
    let is_misread = |line: &str| {
        line.contains('\0') || (is_damaged && line.contains(char::REPLACEMENT_CHARACTER))
    };
    match text.lines().position(is_misread) {
        Some(line) => Err(UnknownEncoding(line + 1)),
        None => Ok(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_and_line_ends_make_no_difference() {
        let utf16: Vec<u8> = "\u{feff}é\r\nb"
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
        for bytes in [
            "é\nb".as_bytes(),
            "\u{feff}é\rb".as_bytes(),
            &utf16,
            &utf16[2..],
        ] {
            assert_eq!(decode(bytes).as_deref(), Ok("é\nb"));
        }
        assert_eq!(decode(b"a\n\xe9"), Err(UnknownEncoding(2)));
    }
}
