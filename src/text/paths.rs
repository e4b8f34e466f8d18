//! Cuts the paths of a list to one width, so that no two of them read alike.

use super::{Charset, fit::cut, names::common_start, width};

/// Paths that part in several places need a round for each.
const MOST_ROUNDS: usize = 12;

/// Cuts each path to `cells`. Paths that then read alike are cut again, to start near the place
/// where they differ.
pub fn cut_paths(paths: &[&str], cells: usize, charset: Charset) -> Vec<String> {
    // How many bytes are left out at the start of each.
    let mut skipped = vec![0; paths.len()];
    let show = |path: &str, skipped: usize| {
        let ellipsis = if skipped > 0 { charset.ellipsis() } else { "" };
        let text = [ellipsis, &path[skipped..]].concat();
        let at_slashes = cut_at_slashes(&text, cells, charset).filter(|_| skipped == 0);
        let cells_for_end = cells * 3 / 5;
        at_slashes.unwrap_or_else(|| cut(&text, cells, cells_for_end, charset))
    };
    let mut shown: Vec<String> = paths.iter().map(|path| show(path, 0)).collect();
    for _ in 0..MOST_ROUNDS {
        let before = shown.clone();
        for (index, path) in paths.iter().enumerate() {
            let others = paths.iter().zip(&before);
            let alike = others.filter(|&(other, text)| other != path && *text == before[index]);
            if let Some(parting) = alike.map(|(other, _)| common_start(path, other)).min() {
                skipped[index] = start_near(path, parting, skipped[index], cells / 4);
                shown[index] = show(path, skipped[index]);
            }
        }
        if shown == before {
            break;
        }
    }
    shown
}

/// Leaves out whole directories after the first ones. `None` if the name alone is too long for that.
fn cut_at_slashes(path: &str, cells: usize, charset: Charset) -> Option<String> {
    if width(path) <= cells {
        return Some(path.to_owned());
    }
    let room = cells.checked_sub(width(charset.ellipsis()))?;
    let slashes = || {
        path.trim_end_matches('/')
            .match_indices('/')
            .map(|(at, _)| at)
    };
    let longest_end = |room: usize| {
        slashes()
            .map(|at| &path[at..])
            .find(|end| width(end) <= room)
    };
    let longest_start = |room: usize| {
        let mut starts = slashes().map(|at| &path[..=at]);
        starts
            .rfind(|start| width(start) <= room)
            .unwrap_or_default()
    };
    let first_dir = slashes().next().map(|at| &path[..=at])?;
    // The end leaves room for the first directory if it can. The start gets the room that is left.
    let end = longest_end(room.saturating_sub(width(first_dir))).or_else(|| longest_end(room))?;
    Some([longest_start(room - width(end)), charset.ellipsis(), end].concat())
}

/// The byte to show a path from, so that a difference at the byte `parting` shows. It is the slash
/// before the difference, unless that slash is `reach` or more away, or is the start `tried` last.
fn start_near(path: &str, parting: usize, tried: usize, reach: usize) -> usize {
    let slash = path[..parting].rfind('/').unwrap_or(0);
    if parting - slash < reach && slash != tried {
        slash
    } else {
        path.floor_char_boundary(parting.saturating_sub(reach / 2))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::seeded::seeded;

    #[test]
    fn a_cut_keeps_both_ends_unless_the_difference_lies_between_them() {
        let paths = [
            "code/shop/frontend/packages/admin/node_modules/",
            "code/shop/frontend/services/admin/node_modules/",
            "videos/2024/the holidays at the sea/day-1.mp4",
        ];
        assert_eq!(
            cut_paths(&paths, 30, Charset::Unicode),
            [
                "…/packages/admin/node_modules/",
                "…/services/admin/node_modules/",
                "videos/2024/…/day-1.mp4"
            ]
        );
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn no_two_paths_read_alike(
            paths in prop::collection::btree_set(
                "(projects/|pröjects/)(frontend-[ab]-app/|packages/|日本語の資料/){0,6}(index.js|target/)",
                2..12,
            ),
            cells in 30..70usize,
        ) {
            let paths: Vec<&str> = paths.iter().map(String::as_str).collect();
            let shown = cut_paths(&paths, cells, Charset::Unicode);
            prop_assert!(shown.iter().all(|text| width(text) <= cells));
            prop_assert_eq!(BTreeSet::from_iter(&shown).len(), paths.len(), "{:#?}", shown);
        }
    }
}
