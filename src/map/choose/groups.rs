//! Entries that are too small for a tile each: where to cut them, and what to call them.

use std::ops::Range;

use crate::{
    map::{Group, Subject},
    text::{count, escape},
    tree::{Entry, Kind, Ranking, Scope, Tree},
};

/// So many entries of a group are looked at to tell what it is.
const SAMPLE: usize = 200;
const LONGEST_EXTENSION: usize = 8;
/// Fewer entries are best called "+N more", since the tile can list them.
const FEWEST_ALIKE: usize = 4;

/// The entry or the group with these ranks in the scope. There must be at least one.
pub fn subject(tree: &Tree, scope: &Scope, ranking: &mut Ranking, ranks: Range<usize>) -> Subject {
    let largest = ranking.get(tree, ranks.start..ranks.start + 1)[0];
    if ranks.len() == 1 {
        return Subject::Entry(largest);
    }
    // `ranks` count from the start of the scope, but a group's own count in the whole directory.
    let start = scope.ranks.start + ranks.start;
    // The last group stays open-ended, to take in what the scan still finds.
    let end = if ranks.end == ranking.len() {
        scope.ranks.end
    } else {
        scope.ranks.start + ranks.end
    };
    let smallest = if end == usize::MAX {
        None
    } else {
        ranking.nth(tree, ranks.end - 1)
    };
    Subject::Group(Group {
        scope: Scope {
            dir: scope.dir,
            ranks: start..end,
        },
        count: ranks.len(),
        largest,
        smallest,
    })
}

/// Cuts some ranks into at most so many parts of about equal size.
pub fn equal_parts(
    tree: &Tree,
    ranking: &mut Ranking,
    ranks: Range<usize>,
    parts: usize,
) -> Vec<Range<usize>> {
    let total = ranking.size_of(tree, ranks.clone());
    // A binary search for the rank before which the entries come to `part` of the equal parts.
    let end_of = |part: usize| {
        let Range {
            start: mut low,
            end: mut high,
        } = ranks;
        let mut wanted = total / parts as u64 * part as u64;
        while high - low > 1 {
            let middle = low.midpoint(high);
            match wanted.checked_sub(ranking.size_of(tree, low..middle)) {
                Some(rest) => {
                    low = middle;
                    wanted = rest;
                }
                None => high = middle,
            }
        }
        low
    };
    let mut cuts = vec![ranks.start];
    cuts.extend((1..parts).map(end_of));
    cuts.push(ranks.end);
    cuts.dedup();
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// What the entries with these ranks are, such as `39 × *.gz`, if most of them are alike.
/// Otherwise a group that is one of several is called by their kind, such as `39 files`, since
/// "+39 more" would say nothing of it.
pub fn likeness(
    tree: &Tree,
    ranking: &mut Ranking,
    ranks: Range<usize>,
    is_one_of_several: bool,
) -> Option<String> {
    let how_many = count(ranks.len() as u64);
    let largest = ranking.get(tree, ranks.start..ranks.end.min(ranks.start + SAMPLE));
    let sample: Vec<Entry> = largest.into_iter().map(|node| tree.entry(node)).collect();
    let mut extensions: Vec<&[u8]> = sample.iter().filter_map(extension).collect();
    extensions.sort_unstable();
    let runs = extensions.chunk_by(|a, b| a == b);
    let usual = runs.max_by_key(|run| run.len()).unwrap_or_default();
    let is_three_quarters = 4 * usual.len() >= 3 * sample.len();
    if usual.len() >= FEWEST_ALIKE && is_three_quarters {
        let extension = escape(usual[0]);
        return Some(if usual.len() == sample.len() {
            format!("{how_many} × *.{extension}")
        } else {
            format!("{how_many}, most *.{extension}")
        });
    }
    let dirs = sample
        .iter()
        .filter(|entry| entry.kind == Kind::Dir)
        .count();
    let kind = match dirs {
        0 => "files",
        _ if dirs == sample.len() => "directories",
        _ => "entries",
    };
    is_one_of_several.then(|| format!("{how_many} {kind}"))
}

/// What follows the last dot of a file's name, if that is a short word and not the whole name.
fn extension<'a>(entry: &Entry<'a>) -> Option<&'a [u8]> {
    let dot = entry.name.iter().rposition(|&byte| byte == b'.')?;
    let extension = &entry.name[dot + 1..];
    let is_word = extension.len() <= LONGEST_EXTENSION
        && extension.iter().all(u8::is_ascii_alphanumeric)
        && extension.iter().any(u8::is_ascii_alphabetic);
    (is_word && dot > 0 && entry.kind != Kind::Dir).then_some(extension)
}
