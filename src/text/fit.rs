//! Shortens text to a number of cells, between graphemes.

use std::borrow::Cow;

use textwrap::{WordSeparator, WordSplitter, core::Word};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::Charset;

/// In display cells, grapheme by grapheme as the screen places them.
pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.graphemes(true).map(UnicodeWidthStr::width).sum()
    }
}

pub fn cut_end(text: &str, cells: usize, charset: Charset) -> String {
    cut(text, cells, 0, charset)
}

/// For paths, whose end matters most.
pub fn cut_start(text: &str, cells: usize, charset: Charset) -> String {
    cut(text, cells, cells.saturating_sub(1), charset)
}

/// Keeps a directory's slash, and a file's extension if that takes no more than half the room.
pub fn cut_name(name: &str, cells: usize, charset: Charset) -> String {
    // Names that differ in their version differ at its end, so the stem stays whole and the rest of
    // the room goes there.
    let room_after_ellipsis =
        stem_before_version(name).and_then(|stem| cells.checked_sub(width(stem) + 1));
    if let Some(ending) = room_after_ellipsis.filter(|&ending| ending > 1) {
        return cut(name, cells, ending, charset);
    }
    let ending = if name.ends_with('/') {
        1
    } else {
        extension(name).map_or(0, width)
    };
    // In fewer than four cells no ending is kept, not even a slash.
    let has_room_for_ending = 2 * ending.max(2) <= cells;
    cut(
        name,
        cells,
        if has_room_for_ending { ending } else { 0 },
        charset,
    )
}

/// `libc` for `libc-0.2.177/`. `None` if the name does not end in a version.
fn stem_before_version(name: &str) -> Option<&str> {
    let (stem, version) = name.trim_end_matches('/').rsplit_once('-')?;
    let is_in_version = |char: char| char.is_ascii_digit() || char == '.';
    (version.contains('.') && version.chars().all(is_in_version)).then_some(stem)
}

/// Breaks text into lines at spaces, and a long path after its slashes too.
pub fn wrap(text: &str, cells: usize) -> Vec<Cow<'_, str>> {
    // textwrap would drop the spaces with which a figure is aligned.
    if width(text) <= cells {
        return vec![text.into()];
    }
    let options = textwrap::Options::new(cells.max(1))
        .word_separator(WordSeparator::Custom(pieces))
        .word_splitter(WordSplitter::NoHyphenation);
    textwrap::wrap(text, options)
}

/// The pieces between which [`wrap`] may break a line.
fn pieces(text: &str) -> Box<dyn Iterator<Item = Word<'_>> + '_> {
    const LONGEST_UNBROKEN: usize = 24;
    let words = text.split_inclusive(' ').flat_map(|word| {
        let is_long = word.len() > LONGEST_UNBROKEN;
        word.split_inclusive(move |char| is_long && char == '/')
    });
    Box::new(words.map(Word::from))
}

/// The extension without its first dot, and with any version after it: `so.1.2` and `tar.gz` count
/// as one.
fn extension(name: &str) -> Option<&str> {
    const LONGEST_EXTENSION: usize = 8;
    let (stem, last) = name
        .trim_end_matches(|char: char| char.is_ascii_digit() || char == '.')
        .rsplit_once('.')?;
    let stem = stem.strip_suffix(".tar").unwrap_or(stem);
    (!stem.is_empty() && last.len() <= LONGEST_EXTENSION).then(|| &name[stem.len() + 1..])
}

/// Puts an ellipsis in place of what does not fit, keeping `ending` cells after it.
pub(super) fn cut(text: &str, cells: usize, ending: usize, charset: Charset) -> String {
    if width(text) <= cells {
        return text.to_owned();
    }
    let Some(room) = cells.checked_sub(1) else {
        return String::new();
    };
    let tail = &text[text.len() - bytes_within(text.graphemes(true).rev(), ending)..];
    let head = &text[..bytes_within(text.graphemes(true), room - ending)];
    [head, charset.ellipsis(), tail].concat()
}

/// The length in bytes of as many of the first graphemes as fit into `cells`.
fn bytes_within<'a>(graphemes: impl Iterator<Item = &'a str>, cells: usize) -> usize {
    let mut used = 0;
    let fits = |grapheme: &&str| {
        used += grapheme.width();
        used <= cells
    };
    graphemes.take_while(fits).map(str::len).sum()
}

#[cfg(test)]
mod tests {
    use super::{Charset::*, *};

    #[test]
    fn a_name_keeps_its_ending() {
        assert_eq!(cut_name("screencast.webm", 10, Unicode), "scree…webm");
        assert_eq!(cut_name("libLLVM-15.so.1", 10, Unicode), "libLL…so.1");
        assert_eq!(
            cut_name("dataset-2024.tar.zst", 14, Ascii),
            "datase~tar.zst"
        );
        assert_eq!(cut_name("node_modules/", 8, Unicode), "node_m…/");
        assert_eq!(cut_name("libc-0.2.177/", 9, Unicode), "libc…177/");
        assert_eq!(cut_name("screencast.webm", 5, Unicode), "scre…");
        assert_eq!(cut_start("/usr/share/doc", 8, Unicode), "…are/doc");
    }

    #[test]
    fn cuts_fall_between_graphemes_and_within_the_room() {
        let name = "日本語e\u{301}👩‍👩‍👧ファイル.txt";
        for cells in 0..width(name) {
            let cut = cut_name(name, cells, Unicode);
            assert!(
                width(&cut) <= cells && width(&cut) + 1 >= cells,
                "{cut} in {cells}"
            );
            assert!(
                cut.graphemes(true)
                    .all(|part| part == "…" || name.graphemes(true).any(|whole| whole == part))
            );
        }
    }
}
