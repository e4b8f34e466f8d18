//! Fits a name into a tile: on two rows, or cut so that it still differs from its siblings.

use unicode_segmentation::UnicodeSegmentation;

use super::{Charset, cut_end, cut_name, fit::cut, width};

/// Neither row of a name that is broken inside a word is shorter than this.
const SHORTEST_PIECE: usize = 4;

/// The last byte at which a name reads well on two rows of these widths: at punctuation, or before
/// a capital.
pub fn break_at_punctuation(name: &str, first: usize, second: usize) -> Option<usize> {
    if width(name) > first + second {
        return None;
    }
    let is_break = |at: usize| match name.as_bytes()[at - 1..] {
        // A version stays in one piece.
        [b'.', next, ..] if next.is_ascii_digit() => {
            !name[..at - 1].ends_with(|char: char| char.is_ascii_digit())
        }
        [b'-' | b'_' | b' ' | b'/', next, ..] => next.is_ascii_alphanumeric(),
        [_, b'.', next, ..] => next.is_ascii_alphabetic(),
        [previous, next, ..] => previous.is_ascii_lowercase() && next.is_ascii_uppercase(),
        _ => false,
    };
    let fits = |at: usize| width(&name[..at]) <= first && width(&name[at..]) <= second;
    (3..name.len().saturating_sub(1))
        .rev()
        .find(|&at| is_break(at) && fits(at))
}

/// The last byte at which a name fits two rows of these widths, with a few characters on each.
pub fn break_in_word(name: &str, first: usize, second: usize) -> Option<usize> {
    let total = width(name);
    if total > first + second {
        return None;
    }
    // The slash of a directory is no part of the word.
    let shortest_end = SHORTEST_PIECE + usize::from(name.ends_with('/'));
    let mut used = 0;
    let mut found = None;
    for (at, grapheme) in name.grapheme_indices(true) {
        if (SHORTEST_PIECE..=first).contains(&used)
            && (shortest_end..=second).contains(&(total - used))
        {
            found = Some(at);
        }
        used += width(grapheme);
    }
    found
}

/// A whole name in pieces for rows of these widths, if it fits them.
pub fn wrap_name<'a>(name: &'a str, rows: &[usize]) -> Option<Vec<&'a str>> {
    let (&first, others) = rows.split_first()?;
    if width(name) <= first {
        return Some(vec![name]);
    }
    let rest = others.iter().sum();
    let breaks = [
        break_at_punctuation(name, first, rest),
        break_in_word(name, first, rest),
    ];
    breaks
        .into_iter()
        .flatten()
        .find_map(|at| Some([vec![&name[..at]], wrap_name(&name[at..], others)?].concat()))
}

/// Cuts a name so that what is left fits none of the others, if that can be done.
pub fn cut_among(name: &str, others: &[String], cells: usize, charset: Charset) -> String {
    if width(name) <= cells {
        return name.to_owned();
    }
    let ellipsis = charset.ellipsis();
    let is_telling = |text: &String| {
        let (head, tail) = text.split_once(ellipsis).unwrap_or((text, ""));
        !others
            .iter()
            .any(|other| other.starts_with(head) && other.ends_with(tail))
    };
    let usual = cut_name(name, cells, charset);
    if is_telling(&usual) {
        return usual;
    }
    // A single character after the ellipsis would differ, but mean nothing.
    let endings = (cells / 2).min(SHORTEST_PIECE)..cells.saturating_sub(1);
    let mut candidates = endings
        .chain([0])
        .map(|ending| cut(name, cells, ending, charset));
    candidates.find(is_telling).unwrap_or_else(|| {
        // The difference lies in the middle.
        let start = others
            .iter()
            .map(|other| common_start(name, other))
            .max()
            .unwrap_or(0);
        let word = name[..start]
            .rfind(['-', '_', '.', ' '])
            .map_or(0, |at| at + 1);
        let start = if width(&name[word..start]) + 3 <= cells {
            word
        } else {
            start
        };
        cut_end(&format!("{ellipsis}{}", &name[start..]), cells, charset)
    })
}

/// How many bytes two names start with alike, in whole graphemes.
fn common_start(name: &str, other: &str) -> usize {
    let pairs = name.graphemes(true).zip(other.graphemes(true));
    pairs
        .take_while(|(a, b)| a == b)
        .map(|(a, _)| a.len())
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_wrap_at_punctuation_and_keep_versions_whole() {
        let wrapped =
            |name, cells| break_at_punctuation(name, cells, cells).map(|at| name.split_at(at));
        assert_eq!(wrapped("third_party/", 8), Some(("third_", "party/")));
        assert_eq!(wrapped("kubectl.1.32", 10), Some(("kubectl.", "1.32")));
        assert_eq!(wrapped("holiday.mp4", 9), Some(("holiday", ".mp4")));
        assert_eq!(
            wrapped("libLLVMCodeGen.a", 12),
            Some(("libLLVMCode", "Gen.a"))
        );
        assert_eq!(wrapped("python3/", 5), None);
    }

    #[test]
    fn a_word_is_broken_only_into_pieces_that_can_be_read() {
        assert_eq!(break_in_word("python3/", 5, 5), None);
        assert_eq!(break_in_word("googlecloudsdk/", 13, 13), Some(10));
        assert_eq!(break_in_word("日本語日本語", 7, 7), Some(9));
    }

    #[test]
    fn a_long_name_takes_the_rows_that_it_needs() {
        let name = "librustc_driver-b5a96548c2d3.so";
        assert_eq!(
            wrap_name(name, &[13; 4]).unwrap(),
            ["librustc_", "driver-", "b5a96548c2d3", ".so"]
        );
        assert_eq!(wrap_name(name, &[13; 2]), None);
    }

    #[test]
    fn cut_names_still_differ() {
        let cut_all = |names: &[&str], cells| -> Vec<String> {
            let cut = |name: &&str| {
                let others: Vec<_> = names
                    .iter()
                    .filter(|other| *other != name)
                    .map(|other| other.to_string())
                    .collect();
                cut_among(name, &others, cells, Charset::Unicode)
            };
            names.iter().map(cut).collect()
        };
        assert_eq!(
            cut_all(&["kubectl.1.31", "kubectl.1.32"], 7),
            ["kub….31", "kub….32"]
        );
        assert_eq!(
            cut_all(&["backup-monday-full.tar", "backup-friday-full.tar"], 8),
            ["…monday…", "…friday…"]
        );
    }
}
