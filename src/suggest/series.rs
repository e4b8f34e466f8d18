//! Numbered files that make a whole only together: tracks, frames, pages and parts of an archive.

use hashbrown::HashMap;

use super::loose::{is_among, split_extension, without_number};
use crate::tree::{DirId, Node, Tree};

/// Fewer files with like names may be so by chance.
const SHORTEST: usize = 3;
/// Cameras and phones number pictures that each stand alone.
#[rustfmt::skip]
const CAMERA_PREFIXES: &[&str] = &[
    "dji", "dsc", "dscf", "dscn", "gopr", "img", "mov", "mvi", "photo", "pxl", "screenshot", "vid",
];

/// The going files whose series would be left with a gap.
pub fn leaving_gaps(tree: &Tree, going: impl Iterator<Item = Node>) -> Vec<Node> {
    let mut by_dir = HashMap::<DirId, HashMap<Vec<u8>, Vec<Node>>>::new();
    for node in going {
        if let Some(series) = series_of(tree.name(node)) {
            let in_dir = by_dir.entry(node.parent).or_default();
            in_dir.entry(series).or_default().push(node);
        }
    }
    let mut leaving_gaps = Vec::new();
    for (dir, going_by_series) in by_dir {
        let mut lengths = HashMap::<Vec<u8>, usize>::new();
        let names = tree.unfiltered_entries(dir).map(|entry| entry.name);
        for series in names.filter_map(series_of) {
            *lengths.entry(series).or_default() += 1;
        }
        for (series, going) in going_by_series {
            let length = lengths.get(&series).copied().unwrap_or(0);
            let some_stay = going.len() < length;
            if length >= SHORTEST && some_stay {
                leaving_gaps.extend(going);
            }
        }
    }
    leaving_gaps
}

/// What the names of one series have in common. `None` for a name that belongs to none.
fn series_of(name: &[u8]) -> Option<Vec<u8>> {
    let (stem, extension) = split_extension(name);
    let first_word = stem.split(|byte| !byte.is_ascii_alphabetic()).next()?;
    // The number in `a (1).jpg` marks a second download, and no place in a series.
    let is_numbered = stem.iter().any(u8::is_ascii_digit) && without_number(name).is_none();
    if !is_numbered || is_among(first_word, CAMERA_PREFIXES) {
        return None;
    }
    // Tracks and chapters start with their number, and go on with a title of their own.
    let digits = stem.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if (1..=3).contains(&digits) {
        // Such files form one series for each extension. No name has a slash, so the key is unique.
        return Some([b"/", extension].concat());
    }
    let mut series = name.to_vec();
    series.retain(|byte| !byte.is_ascii_digit());
    Some(series)
}
