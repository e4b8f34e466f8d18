//! Fits a name into a tile: on two rows, or cut so that it still differs from its siblings.

use unicode_segmentation::UnicodeSegmentation;

use super::{Charset, cut_end, cut_name, fit::cut, width};

/// Less than this before or after an ellipsis means little.
const SHORTEST_PIECE: usize = 4;

/// Where a name reads best on two rows of these widths: at the last of its strongest punctuation.
pub fn break_at_punctuation(name: &str, first_row: usize, second_row: usize) -> Option<usize> {
    if width(name) > first_row + second_row {
        return None;
    }
    let bytes = name.as_bytes();
    // The break is before `at`, which is between the second and the third byte of each pattern.
    let strength = |at: usize| match bytes[at - 2..] {
        [_, b' ', next, ..] if next != b' ' => Some(3),
        // A date and a version stay in one piece.
        [b'0'..=b'9', b'-' | b'.', b'0'..=b'9', ..] => None,
        [_, b'-' | b'_' | b'/' | b'+' | b'@', next, ..] if next.is_ascii_alphanumeric() => Some(2),
        [_, _, b'.', next, ..] if next.is_ascii_alphabetic() => Some(2),
        [_, b'.', b'0'..=b'9', ..] => Some(1),
        _ => None,
    };
    let fits =
        |at: usize| width(name[..at].trim_end()) <= first_row && width(&name[at..]) <= second_row;
    // Each row gets at least a few bytes: three the first, and two the second.
    let breaks = (3..name.len().saturating_sub(1)).filter_map(|at| Some((strength(at)?, at)));
    breaks.filter(|&(_, at)| fits(at)).max().map(|(_, at)| at)
}

/// Cuts a name so that it keeps its start, and could not be a cut of any other name. `None` if
/// there is no such cut. `others` may include the name itself.
pub fn cut_tellingly(
    name: &str,
    others: &[String],
    cells: usize,
    charset: Charset,
) -> Option<String> {
    let is_telling = |text: &String| {
        let (head, tail) = text.split_once(charset.ellipsis()).unwrap_or((text, ""));
        let mut others = others.iter().filter(|other| *other != name);
        !others.any(|other| other.starts_with(head) && other.ends_with(tail))
    };
    // A single character after the ellipsis would differ, but mean nothing.
    let shortest = SHORTEST_PIECE.min(cells / 2);
    let ending_widths = shortest..cells.saturating_sub(shortest);
    // The usual cut is tried first, then ever longer endings, and last a cut with no ending.
    let other_cuts = ending_widths
        .chain([0])
        .map(|ending| cut(name, cells, ending, charset));
    let mut cuts = [cut_name(name, cells, charset)]
        .into_iter()
        .chain(other_cuts);
    cuts.find(is_telling)
}

/// Cuts a name so that it differs from the others, also if the difference lies in its middle.
pub fn cut_among(name: &str, others: &[String], cells: usize, charset: Charset) -> String {
    if let Some(text) = cut_tellingly(name, others, cells, charset) {
        return text;
    }
    let others = others.iter().filter(|other| *other != name);
    // The text is to start where the name parts from the most similar one, or at that word's start.
    let parting = others
        .map(|other| common_start(name, other))
        .max()
        .unwrap_or(0);
    let word_start = name[..parting]
        .rfind(['-', '_', '.', ' '])
        .map_or(0, |at| at + 1);
    // The two ellipses and the first character that differs take three cells.
    let start = if width(&name[word_start..parting]) + 3 <= cells {
        word_start
    } else {
        parting
    };
    cut_end(
        &format!("{}{}", charset.ellipsis(), &name[start..]),
        cells,
        charset,
    )
}

/// How many bytes two names start with alike, in whole graphemes.
pub(super) fn common_start(name: &str, other: &str) -> usize {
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
            wrapped("2024-07-09 Alps/", 13),
            Some(("2024-07-09 ", "Alps/"))
        );
        for name in ["libLLVMCodeGen/", "bundledpythonunix/", "2024-07-09/"] {
            assert_eq!(wrapped(name, 10), None, "{name}");
        }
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
